package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Value;

/**
 * Reads a digital controller from difference equations, such as those that a report prints. Each equation becomes a transposed direct form
 * II, with one state for each sample of its memory.
 */
final class Recurrence {
    private static final int LONGEST = 200_000;
    private static final String SOURCE = "difference equation";

    private final Map<String, SampleEquation> equations = new LinkedHashMap<>();

    private Recurrence() {}

    /** The text, or the list of texts, if it starts with a difference equation. */
    static Optional<String> textOf(Value value) {
        List<Value> items = value instanceof Value.Sequence list ? list.items() : List.of(value);
        if (items.isEmpty()
                || !items.stream()
                        .allMatch(item -> item instanceof Value.Scalar scalar
                                && scalar.text().indexOf('=') > 0)) {
            return Optional.empty();
        }
        String text = items.stream().map(item -> ((Value.Scalar) item).text()).collect(Collectors.joining("\n"));
        return text.lines()
                        .anyMatch(line -> line.contains("=")
                                && SampleEquation.mentionsSample(line.substring(0, line.indexOf('='))))
                ? Optional.of(text)
                : Optional.empty();
    }

    /** Refusals carry no place. */
    static <M extends Model<M>> ModelGrid<M> read(String text, PlacedValue field, TimeDomain<M> domain) {
        if (domain.variable() != 'z') {
            throw new BadInputException(
                    "this is a difference equation, but a continuous model is needed; give the model in s, and the equation under digital_controller");
        }
        if (text.length() > LONGEST) {
            throw new BadInputException(
                    "the equations are past the limit of " + LONGEST + " characters; give coefficients or matrices");
        }
        Recurrence system = new Recurrence();
        for (String statement : statements(text)) {
            SampleEquation equation = SampleEquation.parse(statement, field.symbols());
            if (system.equations.put(equation.signal(), equation) != null) {
                throw new BadInputException(equation.signal() + " is defined twice; keep one equation for each signal");
            }
        }
        List<String> inputs = system.inputs();
        List<String> outputs = system.outputs();
        String head = inputs.get(0).substring(0, inputs.get(0).length() - 1);
        if (inputs.get(0).matches(".*\\p{L}") && field.symbols().declared().contains(head)) {
            throw new BadInputException(inputs.get(0) + " may be a signal, or " + head + " times one; write * after "
                    + head + ", or rename the signal");
        }
        if (inputs.get(0).matches("y\\d*+") && outputs.get(0).matches("u\\d*+")) {
            field.warn("the input " + inputs.get(0)
                    + " is taken for the error e = r - y; if it is the measurement, write -e in its place");
        }
        return ModelGrid.of(system.model(inputs, outputs, domain), SOURCE);
    }

    /** A line without = continues the one above it. Comments are dropped, and so is a title that ends in a colon. */
    private static List<String> statements(String text) {
        List<StringBuilder> statements = new ArrayList<>();
        text.lines()
                .map(line -> line.replaceFirst("(?:#|//).*", "").strip())
                .filter(line -> !line.endsWith(":"))
                .flatMap(line -> Arrays.stream(line.split(";")))
                .filter(part -> !part.isBlank())
                .forEach(part -> {
                    if (part.contains("=") || statements.isEmpty()) {
                        statements.add(new StringBuilder(part.strip()));
                    } else {
                        statements.get(statements.size() - 1).append(' ').append(part.strip());
                    }
                });
        return statements.stream().map(StringBuilder::toString).toList();
    }

    private List<String> inputs() {
        List<String> free = equations.values().stream()
                .flatMap(equation -> equation.weights().keySet().stream())
                .map(SampleEquation.Sample::signal)
                .filter(signal -> !equations.containsKey(signal))
                .distinct()
                .toList();
        return channels(free)
                .orElseThrow(
                        () -> new BadInputException(
                                (free.isEmpty()
                                                ? "the equations have no input"
                                                : "no equation defines " + Messages.quoted(String.join(", ", free)))
                                        + "; write the controller in terms of the error e[k] = r[k] - y[k] alone, or of e1[k], e2[k] and so on"));
    }

    /** Those named u, or else those that no other equation uses. */
    private List<String> outputs() {
        List<String> named = equations.keySet().stream()
                .filter(signal -> signal.matches("u\\d*+"))
                .toList();
        List<String> unused = equations.keySet().stream()
                .filter(signal -> equations.values().stream()
                        .filter(equation -> !equation.signal().equals(signal))
                        .noneMatch(equation -> equation.weights().keySet().stream()
                                .anyMatch(sample -> sample.signal().equals(signal))))
                .toList();
        return channels(named.isEmpty() ? unused : named)
                .filter(equations.keySet()::containsAll)
                .orElseThrow(() -> new BadInputException(
                        "it is unclear which signal is the output; name it u, or name several u1, u2 and so on"));
    }

    /** One name, or names such as e1, e2, e3 up to the highest number among them. */
    private static Optional<List<String>> channels(List<String> names) {
        if (names.size() <= 1) {
            return names.isEmpty() ? Optional.empty() : Optional.of(names);
        }
        String stem = names.get(0).replaceFirst("\\d++$", "");
        if (!names.stream().allMatch(name -> name.matches(stem + "[1-9]\\d?"))) {
            return Optional.empty();
        }
        int count = names.stream()
                .map(name -> Integer.parseInt(name.substring(stem.length())))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return count > Limits.channels()
                ? Optional.empty()
                : Optional.of(
                        IntStream.rangeClosed(1, count).mapToObj(k -> stem + k).toList());
    }

    private <M extends Model<M>> M model(List<String> inputs, List<String> outputs, TimeDomain<M> domain) {
        long order =
                equations.values().stream().mapToLong(SampleEquation::memory).sum();
        boolean single = equations.size() == 1 && inputs.size() == 1;
        int limit = single ? domain.orderLimit() : Limits.order();
        if (Math.max(order, equations.size()) > limit) {
            throw new BadInputException("the equations are past the limit of " + limit + " states; check the indices");
        }
        if (!single) {
            return domain.matrices(realization(inputs, outputs, (int) order));
        }
        double[] numerator = new double[(int) order + 1];
        double[] denominator = new double[(int) order + 1];
        denominator[0] = 1;
        equations.values().iterator().next().weights().forEach((sample, weight) -> {
            if (inputs.contains(sample.signal())) {
                numerator[sample.age()] = weight;
            } else {
                denominator[sample.age()] = -weight;
            }
        });
        return domain.coefficients(numerator, denominator);
    }

    /** Each signal, and each next state, is a row of weights on [states; inputs]. */
    private Realization realization(List<String> inputs, List<String> outputs, int order) {
        int width = order + inputs.size();
        Map<String, double[]> rows = new LinkedHashMap<>();
        for (String input : inputs) {
            rows.computeIfAbsent(input, name -> new double[width])[order + inputs.indexOf(input)] = 1;
        }
        Map<String, Integer> firstState = new LinkedHashMap<>();
        int states = 0;
        for (SampleEquation equation : equations.values()) {
            firstState.put(equation.signal(), states);
            states += equation.memory();
        }
        List<SampleEquation> open = new ArrayList<>(equations.values());
        while (!open.isEmpty()) {
            SampleEquation next = open.stream()
                    .filter(equation -> equation.weights().keySet().stream()
                            .allMatch(sample -> sample.age() > 0 || rows.containsKey(sample.signal())))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            "the equations of " + open.get(0).signal()
                                    + " and others need each other's newest samples; write a last value as in x[k-1]"));
            rows.put(next.signal(), row(next, 0, firstState, rows, width));
            open.remove(next);
        }
        List<double[]> updates = new ArrayList<>();
        for (SampleEquation equation : equations.values()) {
            for (int age = 1; age <= equation.memory(); age++) {
                updates.add(row(equation, age, firstState, rows, width));
            }
        }
        List<double[]> results = outputs.stream().map(rows::get).toList();
        return new Realization(
                Matrix.of(order, order, (i, j) -> updates.get(i)[j]),
                Matrix.of(order, inputs.size(), (i, j) -> updates.get(i)[order + j]),
                Matrix.of(outputs.size(), order, (i, j) -> results.get(i)[j]),
                Matrix.of(outputs.size(), inputs.size(), (i, j) -> results.get(i)[order + j]));
    }

    /** The terms of one age, taken now, plus the state that holds the older ones. */
    private static double[] row(
            SampleEquation equation, int age, Map<String, Integer> firstState, Map<String, double[]> rows, int width) {
        double[] row = new double[width];
        if (age < equation.memory()) {
            row[Objects.requireNonNull(firstState.get(equation.signal())) + age] = 1;
        }
        equation.weights().forEach((sample, weight) -> {
            if (sample.age() == age) {
                double[] signal = Objects.requireNonNull(rows.get(sample.signal()));
                Arrays.setAll(row, k -> row[k] + weight * signal[k]);
            }
        });
        return row;
    }
}
