package org.intersample.core.inversion;

import org.intersample.core.lti.DiscreteModel;

/** The hold model as H = H₁H₂, with the signal path u → H₂ → H₁ → y. H₁ holds the gain. */
public record Decomposition(DiscreteModel h1, DiscreteModel h2) {}
