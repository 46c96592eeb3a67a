package org.intersample.io.internal.script;

/** A model of scipy.signal, whose attributes are laid out otherwise than python-control's. */
record SciPySystem(LinearModel model) implements Datum {}
