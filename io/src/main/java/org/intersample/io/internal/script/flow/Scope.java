package org.intersample.io.internal.script.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.jspecify.annotations.Nullable;

/** The variables of a script, a module or one call of a function. */
public final class Scope {
    public final Map<String, Datum> variables = new LinkedHashMap<>();
    /** MATLAB keeps functions apart from variables. */
    public final Map<String, Closure> functions = new HashMap<>();
    /** The names that were declared to live in another scope. */
    public final Map<String, Scope> homes = new HashMap<>();
    /** The modules of Python's "from … import *", latest first. */
    public final List<String> opened = new ArrayList<>();

    public final @Nullable Scope parent;
    /** The name of the file, if it is not the script itself. */
    public final String file;
    /** What may have set variables that are not listed. */
    public @Nullable Unknown unlisted;

    public Scope(@Nullable Scope parent, String file) {
        this.parent = parent;
        this.file = file;
    }

    public Scope inner() {
        return new Scope(this, file);
    }

    public Scope outermost() {
        return parent == null ? this : parent.outermost();
    }

    /** Here or in an enclosing scope. */
    public @Nullable Datum find(String name) {
        Datum value = homes.getOrDefault(name, this).variables.get(name);
        return value != null || parent == null ? value : parent.find(name);
    }

    public @Nullable Closure function(String name) {
        Closure found = functions.get(name);
        return found != null || parent == null ? found : parent.function(name);
    }

    public void put(String name, Datum value) {
        homes.getOrDefault(name, this).variables.put(name, value);
    }

    public void forget(String name, Unknown cause) {
        put(name, cause.model(Datum.mayBeModel(find(name))));
    }

    /** Makes every variable unknown, but for the modules and functions that Python keeps among them. */
    public void forgetAll(Unknown cause) {
        Stream.concat(variables.keySet().stream(), homes.keySet().stream())
                .filter(name -> !(find(name) instanceof Library))
                .toList()
                .forEach(name -> forget(name, cause));
        unlisted = cause;
    }
}
