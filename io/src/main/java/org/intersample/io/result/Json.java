package org.intersample.io.result;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.intersample.core.Norm;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;
import org.intersample.redesign.LoadStep;
import org.intersample.redesign.Peak;
import org.jspecify.annotations.Nullable;

/** A JSON object under construction. Numbers read back exactly, and one that is absent or not finite is null. */
final class Json {
    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    Json put(String name, @Nullable Object value) {
        fields.put(name, value);
        return this;
    }

    /** Null for the infinite norm of an unstable loop. */
    static @Nullable Json of(Norm norm) {
        return Double.isFinite(norm.upper())
                ? new Json()
                        .put("lower", norm.lower())
                        .put("upper", norm.upper())
                        .put("frequency", norm.frequency())
                : null;
    }

    static Json of(DiscreteModel model) {
        return new Json()
                .put("A", model.a())
                .put("B", model.b())
                .put("C", model.c())
                .put("D", model.d())
                .put("period", model.period());
    }

    static Json of(Map<String, Double> values) {
        Json json = new Json();
        values.forEach(json::put);
        return json;
    }

    static Json of(Complex value) {
        return new Json().put("re", value.re()).put("im", value.im());
    }

    static Json of(Margins margins) {
        return new Json()
                .put("gain_decrease", margins.gainDecrease())
                .put("gain_increase", margins.gainIncrease())
                .put("phase", margins.phase())
                .put("delay", margins.delay())
                .put("gain_decrease_frequency", margins.gainDecreaseFrequency())
                .put("gain_increase_frequency", margins.gainIncreaseFrequency())
                .put("phase_frequency", margins.phaseFrequency());
    }

    static Json of(LoadStep step) {
        return new Json()
                .put("output", step.output())
                .put("peak", step.peak())
                .put("recovery_time", step.recoveryTime())
                .put("offset", step.offset());
    }

    /** The figure under its name, and its frequency beside it. Both are null for an unstable loop. */
    Json putPeak(String name, Peak peak) {
        return put(name, peak.value())
                .put(name + "_frequency", Double.isFinite(peak.value()) ? peak.frequency() : null);
    }

    static Json of(StepFigures step) {
        return new Json()
                .put("final_value", step.finalValue())
                .put("overshoot", step.overshoot())
                .put("settling_time", step.settlingTime());
    }

    String text() {
        StringBuilder text = new StringBuilder();
        write(text, this, "\n");
        return text.append('\n').toString();
    }

    private static void write(StringBuilder text, @Nullable Object value, String newLine) {
        if (value instanceof Json object) {
            boolean flat = object.fields.size() <= 4
                    && object.fields.values().stream()
                            .allMatch(field -> field == null || field instanceof Number || field instanceof Boolean);
            writeAll(text, "{}", List.copyOf(object.fields.entrySet()), flat, newLine);
        } else if (value instanceof Map.Entry<?, ?> field) {
            write(text, field.getKey(), newLine);
            write(text.append(": "), field.getValue(), newLine);
        } else if (value instanceof List<?> list) {
            writeAll(text, "[]", list, list.stream().allMatch(Number.class::isInstance), newLine);
        } else if (value instanceof Matrix matrix) {
            write(text, matrix.columns() == 0 ? List.of() : Arrays.asList(matrix.toArray()), newLine);
        } else if (value instanceof double[] numbers) {
            write(text, Arrays.stream(numbers).boxed().toList(), newLine);
        } else if (value instanceof Complex number) {
            write(text, of(number), newLine);
        } else if (value instanceof Optional<?> optional) {
            write(text, optional.orElse(null), newLine);
        } else if (value instanceof OptionalDouble optional) {
            write(text, optional.orElse(Double.NaN), newLine);
        } else if (value instanceof OptionalInt optional) {
            text.append(optional.isPresent() ? Integer.toString(optional.getAsInt()) : "null");
        } else if (value instanceof Double number) {
            text.append(Double.isFinite(number) ? number.toString() : "null");
        } else if (value == null || value instanceof Integer || value instanceof Boolean) {
            text.append(value);
        } else {
            text.append('"')
                    .append(JsonStringEncoder.getInstance().quoteAsString(value.toString()))
                    .append('"');
        }
    }

    private static void writeAll(StringBuilder text, String brackets, List<?> items, boolean flat, String newLine) {
        text.append(brackets.charAt(0));
        for (int i = 0; i < items.size(); i++) {
            write(
                    text.append(i == 0 ? "" : flat ? ", " : ",").append(flat ? "" : newLine + "  "),
                    items.get(i),
                    newLine + "  ");
        }
        text.append(flat ? "" : newLine).append(brackets.charAt(1));
    }
}
