package org.intersample.io.internal.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/**
 * Writes a model object as the keys that a user would type, in seconds. As in MATLAB, the delays of a discrete model count samples.
 *
 * @param period in the model's unit of time: 0 if it is continuous, and negative if it is discrete at a period left open
 * @param unit the model's unit of time, in seconds
 */
record ModelKeys(double period, double unit, int line, FileLimits limits) {
    /** The period that Octave gives a static gain, which suits both time domains. */
    private static final double ANY_PERIOD = -2;
    /** So many characters of an expression take the memory of one value. */
    private static final int CHARACTERS_PER_VALUE = 100;

    static Value.Entry entry(String key, Matrix matrix, int line) {
        return new Value.Entry(key, line, Value.Numbers.of(matrix, line));
    }

    static void requireChannels(int outputs, int inputs) {
        if (Math.min(outputs, inputs) < 1 || Math.max(outputs, inputs) > Limits.channels()) {
            throw new BadInputException("the model has " + outputs + " outputs and " + inputs
                    + " inputs; save one with 1 to " + Limits.channels() + " of each");
        }
    }

    /** The transfer matrix with a delay for each entry. Entries count column by column. */
    Value transferMatrix(IntFunction<TransferEntry> entries, Matrix delays) {
        if (delays.rows() == 1 && delays.columns() == 1) {
            List<Value.Entry> keys =
                    new ArrayList<>(timed(entries.apply(0), delays.get(0, 0)).keys(line));
            if (period == 0) {
                keys.add(entry("delay", delays.times(unit), line));
            }
            return model(keys);
        }
        List<Value> rows = new ArrayList<>();
        for (int i = 0; i < delays.rows(); i++) {
            List<Value> row = new ArrayList<>();
            for (int j = 0; j < delays.columns(); j++) {
                double delay = delays.get(i, j);
                String text = timed(entries.apply(i + j * delays.rows()), delay).expression(period == 0 ? 's' : 'z')
                        + (period == 0 && delay > 0 ? "*exp(-" + delay * unit + "*s)" : "");
                limits.count(1 + text.length() / CHARACTERS_PER_VALUE, 0, line);
                row.add(new Value.Scalar(text, line));
            }
            rows.add(new Value.Sequence(row, line));
        }
        return model(List.of(new Value.Entry("tf", line, new Value.Sequence(rows, line))));
    }

    private TransferEntry timed(TransferEntry entry, double delay) {
        return period == 0 ? entry.inSeconds(unit) : entry.delayed(samples(delay));
    }

    /** The fields a, b, c, d and e, with a delay for each input and each output. Large matrices stay packed where they can. */
    Value stateSpace(ObjectFields fields, double[] inputDelays, double[] outputDelays) {
        Matrix inputs = Matrix.row(inputDelays);
        Matrix outputs = Matrix.row(outputDelays);
        if (period != 0 && !(inputs.isZero() && outputs.isZero())) {
            return withDelayLines(fields, inputDelays, outputDelays);
        }
        double rate = period == 0 ? 1 / unit : 1;
        List<Value.Entry> keys = new ArrayList<>(List.of(
                scaled("A", fields.numbers("a"), rate),
                scaled("B", fields.numbers("b"), rate),
                scaled("C", fields.numbers("c"), 1),
                scaled("D", fields.numbers("d"), 1),
                scaled("E", fields.numbers("e"), 1)));
        if (!inputs.isZero()) {
            keys.add(entry("InputDelay", inputs.times(unit), line));
        }
        if (!outputs.isZero()) {
            keys.add(entry("OutputDelay", outputs.times(unit), line));
        }
        return model(keys);
    }

    private Value.Entry scaled(String key, Value.Numbers numbers, double factor) {
        return new Value.Entry(
                key,
                numbers.line(),
                new Value.Numbers(
                        numbers.rows(),
                        numbers.columns(),
                        () -> numbers.real().get().times(factor),
                        numbers.imaginary(),
                        numbers.line()));
    }

    /** Shift registers before and after the model, so the states are [inputs; model; outputs] and E is diag(I, E, I). */
    private Value withDelayLines(ObjectFields fields, double[] inputDelays, double[] outputDelays) {
        int n = fields.numbers("a").rows();
        int m = inputDelays.length;
        int p = outputDelays.length;
        int before = Arrays.stream(inputDelays).mapToInt(ModelKeys::samples).sum();
        int after = Arrays.stream(outputDelays).mapToInt(ModelKeys::samples).sum();
        if (n > Limits.order() || before + after > Limits.delaySamples()) {
            throw new BadInputException("the model is past the limit of " + Limits.order() + " states and "
                    + Limits.delaySamples() + " samples of delay; reduce it");
        }
        Lazy<Realization> whole = new Lazy<>(() -> delayLines(inputDelays)
                .then(new Realization(
                        fields.matrix("a", n, n),
                        fields.matrix("b", n, m),
                        fields.matrix("c", p, n),
                        fields.matrix("d", p, m)))
                .then(delayLines(outputDelays)));
        int order = before + n + after;
        List<Value.Entry> keys = new ArrayList<>(List.of(
                deferred("A", order, order, () -> whole.get().a()),
                deferred("B", order, m, () -> whole.get().b()),
                deferred("C", p, order, () -> whole.get().c()),
                deferred("D", p, m, () -> whole.get().d())));
        if (!fields.get("e").isEmpty()) {
            keys.add(deferred(
                    "E",
                    order,
                    order,
                    () -> Matrix.blockDiagonal(
                            Matrix.identity(before), fields.matrix("e", n, n), Matrix.identity(after))));
        }
        return model(keys);
    }

    private Value.Entry deferred(String key, int rows, int columns, Supplier<Matrix> matrix) {
        return new Value.Entry(key, line, new Value.Numbers(rows, columns, matrix, null, line));
    }

    private static Realization delayLines(double[] delays) {
        return Arrays.stream(delays)
                .mapToObj(delay -> Realization.delay(samples(delay), 1))
                .reduce(Realization::append)
                .orElseThrow();
    }

    private static int samples(double delay) {
        if (delay != Math.rint(delay) || delay > Limits.delaySamples()) {
            throw new BadInputException("the discrete model is delayed by " + Text.number(delay)
                    + " samples; give it a whole number, up to " + Limits.delaySamples());
        }
        return (int) delay;
    }

    private Value model(List<Value.Entry> keys) {
        List<Value.Entry> all = new ArrayList<>(keys);
        all.add(SavedObjects.MARK);
        if (period != ANY_PERIOD) {
            all.add(entry("Ts", Matrix.row(period < 0 ? period : period * unit), line));
        }
        return new Value.Mapping(all, line);
    }
}
