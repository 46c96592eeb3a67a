package org.intersample.io.internal.script.flow;

import org.intersample.io.internal.script.value.Datum;

/** A Python module of the user's. */
public record Namespace(Scope scope) implements Datum {}
