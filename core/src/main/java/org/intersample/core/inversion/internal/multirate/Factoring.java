package org.intersample.core.inversion.internal.multirate;

import java.util.List;

/**
 * A split H = H₁H₂ of the hold model. H₁ is inverted by the multirate rule and H₂ by stable inversion.
 *
 * @param order the states of H₁
 * @param zeros the positions of its zeros among those of H
 */
public record Factoring(int order, List<Integer> zeros) {}
