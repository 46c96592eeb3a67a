package org.intersample.io.internal.script.value;

import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/**
 * The dead times of a model, each as a matrix with an entry for every channel: MATLAB's three properties, and what algebra carried over.
 * Which property holds the last is MATLAB's own choice, so the properties of such a model are not evaluated. Discrete ones count samples.
 *
 * @param parts how many separate delays make up the carried one
 */
public record Delays(Matrix input, Matrix output, Matrix entry, Matrix carried, int parts) {
    public static Delays none(int outputs, int inputs) {
        return carrying(Matrix.zeros(outputs, inputs), 0);
    }

    public static Delays carrying(Matrix total, int parts) {
        Matrix zero = Matrix.zeros(total.rows(), total.columns());
        return new Delays(zero, zero, zero, total, total.isZero() ? 0 : parts);
    }

    public Matrix total() {
        return input.plus(output).plus(entry).plus(carried);
    }

    public boolean isZero() {
        return total().isZero();
    }

    /** The number of separate delays, each of which gets its own Padé approximant in MATLAB. */
    int count() {
        return parts
                + (int) Stream.of(input, output, entry)
                        .filter(part -> !part.isZero())
                        .count();
    }

    /** One of inputdelay, outputdelay and iodelay. */
    public Numeric property(String name) {
        requireOwn();
        return Numeric.of(
                switch (name) {
                    case "inputdelay" -> input.rows(0, 1).transpose();
                    case "outputdelay" -> output.columns(0, 1);
                    default -> entry;
                });
    }

    public Delays with(String name, Numeric value) {
        Numeric old = property(name);
        boolean fits = name.equals("iodelay")
                ? value.shape().equals(old.shape())
                : value.isVector() && value.size() == old.size();
        if (!value.isScalar() && !fits) {
            throw new NotEvaluated("the delays are " + value.shape() + ", but must be one number or " + old.shape());
        }
        Numeric given = value.isScalar() ? value.ordered() : value.ordered().reshaped(old.rows(), old.columns());
        Matrix each = Matrix.of(entry.rows(), entry.columns(), (i, j) -> {
            Complex delay = name.equals("inputdelay") ? given.broadcast(j, 0) : given.broadcast(i, j);
            return Checks.nonNegative("a delay", Numeric.of(delay).real());
        });
        return new Delays(
                name.equals("inputdelay") ? each : input,
                name.equals("outputdelay") ? each : output,
                name.equals("iodelay") ? each : entry,
                carried,
                parts);
    }

    private void requireOwn() {
        if (!carried.isZero()) {
            throw new NotEvaluated("the model has a delay from algebra, and it is unclear which property holds that");
        }
    }
}
