package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Value;

/** The named values at the top of a problem file. Each may use those above it. Names differ by case, as R and r do in a formula. */
public final class Parameters {
    private static final int MOST = 1000;
    private static final Pattern NUMBER_BEFORE_UNIT =
            Pattern.compile("\\d++(?:\\.\\d++)?+(?:[eE][+-]?\\d++)?+(?= *+\\p{L})");

    /** In a model file, where neither names nor prefixes are read. */
    static final Parameters NONE = new Parameters(List.of(), Symbols.NONE, List.of(), Map.of());

    /** In a problem file that defines none. */
    static final Parameters EMPTY =
            new Parameters(List.of(), new Symbols(Map.of(), Set.of(), true), List.of(), Map.of());

    /** {@code derived} marks a parameter that follows from one with a tolerance, or from any other that may be replaced. */
    private record Definition(String name, PlacedValue place, double nominal, boolean derived, boolean varying) {}

    private final List<Definition> definitions;
    private final Symbols symbols;
    private final List<ParameterRange> tolerances;
    private final Map<String, Dimension> dimensions;

    private Parameters(
            List<Definition> definitions,
            Symbols symbols,
            List<ParameterRange> tolerances,
            Map<String, Dimension> dimensions) {
        this.definitions = definitions;
        this.symbols = symbols;
        this.tolerances = tolerances;
        this.dimensions = dimensions;
    }

    public static Parameters read(PlacedValue place) {
        Keys keys = new Keys(place).refuseRepeats(String::strip);
        List<String> names = keys.names();
        if (names.size() > MOST) {
            throw place.refusal("there are more than " + MOST + " parameters; keep those that the models use");
        }
        Pattern word = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*+");
        List<Definition> definitions = new ArrayList<>();
        List<ParameterRange> tolerances = new ArrayList<>();
        Map<String, Double> values = new LinkedHashMap<>();
        Set<String> varying = new HashSet<>();
        Map<String, Dimension> dimensions = new HashMap<>();
        List<PlacedValue> places = keys.children();
        for (int k = 0; k < names.size(); k++) {
            String name = names.get(k);
            PlacedValue child = places.get(k);
            if (!word.matcher(name).matches() || Set.of("s", "pi", "exp").contains(name)) {
                throw child.refusal(
                        "this cannot name a parameter; use letters, digits and _, start with a letter, and avoid s, pi and exp");
            }
            QuantityReader reader = new QuantityReader(name, above(values, names, name), dimensions, child::warn);
            ParameterValue value = ParameterValue.read(child, reader);
            Set<String> used = reader.used();
            boolean followsTolerance = used.stream().anyMatch(varying::contains);
            if (value.varies() && followsTolerance) {
                throw child.refusal(
                        "this has a tolerance and also depends on a parameter that has one; put its own on a"
                                + " factor, as in k: 1 +-10%, and multiply by that");
            }
            if (value.varies()) {
                tolerances.add(new ParameterRange(name, value.nominal(), value.low(), value.high()));
            }
            if (value.varies() || followsTolerance) {
                varying.add(name);
            }
            // A bare number may stand for anything.
            dimensions.put(
                    name, value.dimension().seconds() == 0 ? value.dimension().uncertain() : value.dimension());
            values.put(name, value.nominal());
            definitions.add(new Definition(name, child, value.nominal(), !used.isEmpty(), varying.contains(name)));
        }
        return new Parameters(
                definitions, new Symbols(values, values.keySet(), true), List.copyOf(tolerances), dimensions);
    }

    private static Symbols above(Map<String, Double> values, List<String> names, String own) {
        Set<String> others = new HashSet<>(names);
        others.remove(own);
        return new Symbols(values, others, true);
    }

    /** With these values in place of the nominal ones, and the parameters that follow from them computed again. */
    public Parameters with(Map<String, Double> replacements) {
        replacements.forEach((name, value) -> {
            if (!symbols.values().containsKey(name)) {
                throw new IllegalArgumentException("there is no parameter " + name);
            }
            Checks.finite("the parameter " + name, value);
        });
        List<String> names = List.copyOf(symbols.values().keySet());
        Map<String, Double> values = new LinkedHashMap<>();
        for (Definition definition : definitions) {
            String name = definition.name();
            double value = !replacements.containsKey(name) && definition.derived()
                    ? ParameterValue.read(
                                    definition.place(),
                                    new QuantityReader(above(values, names, name), dimensions, ignored -> {}))
                            .nominal()
                    : replacements.getOrDefault(name, definition.nominal());
            values.put(name, value);
        }
        return new Parameters(definitions, new Symbols(values, values.keySet(), true), tolerances, dimensions);
    }

    /** In the order of the file. */
    public List<ParameterRange> tolerances() {
        return tolerances;
    }

    /** The text of a time or frequency whose unit changes its number, as {@code 8 min} and {@code 2 kHz} do. */
    public Optional<String> typedOnOtherScale(String name) {
        for (Definition definition : definitions) {
            if (definition.name().equals(name)
                    && dimensions.getOrDefault(name, Dimension.UNKNOWN).seconds() != 0
                    && definition.place().value() instanceof Value.Scalar typed) {
                Matcher number = NUMBER_BEFORE_UNIT.matcher(typed.text());
                return Optional.of(typed.text())
                        .filter(text ->
                                number.lookingAt() && Double.parseDouble(number.group()) != definition.nominal());
            }
        }
        return Optional.empty();
    }

    Symbols symbols() {
        return symbols;
    }

    /** Whether any of these has a tolerance, or follows from one that has. */
    boolean anyVaries(Set<String> names) {
        return definitions.stream().anyMatch(definition -> definition.varying() && names.contains(definition.name()));
    }

    Map<String, Dimension> dimensions() {
        return dimensions;
    }
}
