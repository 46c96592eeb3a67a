package org.intersample.io.internal.script.flow;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Mutable;

/** Which model variables were built from the loose ones, such as num and den. That decides which model a script means if none is named. */
public final class Lineage {
    /** Stands among the sources of a closed loop, a discretized model, or what an unknown function makes of a model. */
    public static final String BY_PRODUCT = "(by-product)";

    private static final Set<String> LOOSE = Set.of("a", "num", "den", "z", "p", "k", "poles");
    private static final Set<String> DERIVING = Set.of("feedback", "c2d", "sample_system", "sample");

    private final Map<String, Set<String>> sources = new HashMap<>();
    private final Map<String, Integer> lines = new HashMap<>();
    private Set<String> current = new HashSet<>();

    void startStatement() {
        current = new HashSet<>();
    }

    void read(String name, Datum value) {
        current.addAll(sources(name));
        Datum plain = value instanceof Mutable mutable ? mutable.content() : value;
        if (plain instanceof Fields || LOOSE.contains(name.toLowerCase(Locale.ROOT))) {
            current.add(name);
        }
    }

    /** {@code ofA} says whether the first argument is the variable A itself, and not something like A - B*K. */
    public void called(String function, boolean ofA) {
        if (DERIVING.contains(function) || (!ofA && (function.equals("ss") || function.equals("StateSpace")))) {
            markByProduct();
        }
    }

    public void markByProduct() {
        current.add(BY_PRODUCT);
    }

    void assigned(String name, int line) {
        sources.put(name, current);
        lines.put(name, line);
    }

    public Set<String> sources(String name) {
        return sources.getOrDefault(name, Set.of());
    }

    public int line(String name) {
        return lines.getOrDefault(name, 0);
    }
}
