package org.intersample.io.internal.script.flow;

import java.util.Map;
import org.intersample.io.internal.script.value.Datum;

/** A function of the script, with the scope that it was made in and the default values of its parameters. */
public record Closure(Statement.Define function, Scope scope, Map<String, Datum> defaults) implements Datum {}
