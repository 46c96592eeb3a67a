package org.intersample.io.internal.script.value;

/** A model of scipy.signal, whose attributes are laid out otherwise than python-control's. */
public record SciPySystem(LinearModel model) implements Datum {}
