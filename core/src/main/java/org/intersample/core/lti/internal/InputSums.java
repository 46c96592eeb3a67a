package org.intersample.core.lti.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.structure.internal.StructureChoice;

/**
 * A controller K with one output, factored as K′·W. Each row of W adds and subtracts inputs, so that code forms r − y once and an
 * integrator sums exactly that difference.
 *
 * <p>In modal form, each mode and each tap is a row of weights on the inputs. Since a·p + b·q = a·(p − q) + (a + b)·q, replacing p by
 * p − q clears every weight b = −a. That step is repeated while it leaves fewer weights.
 *
 * @param weights W, of 0 and ±1, with a column for each input of K
 * @param controller K′, with an input for each row of W
 */
public record InputSums(Matrix weights, DiscreteModel controller) {
    /** What a change of coordinates leaves of two weights that cancel, as a share of them. */
    private static final double TRACE = 1e-11;

    public static InputSums of(DiscreteModel controller) {
        if (controller.inputs() == 1 || controller.outputs() > 1) {
            return new InputSums(Matrix.identity(controller.inputs()), controller);
        }
        Realization modal = StructureChoice.modal(controller.taps(), Realizations.of(controller.recursivePart()));
        int order = modal.order();
        Matrix rows = Matrix.stack(modal.b(), Matrix.stack(controller.taps().toArray(Matrix[]::new)));
        Factors factors = new Factors(rows, Matrix.identity(controller.inputs()), order);
        // Each step clears a weight, so this ends.
        for (Optional<Factors> next = factors.simpler(); next.isPresent(); next = factors.simpler()) {
            factors = next.get();
        }
        Factors used = factors.withoutIdleSums();
        List<Matrix> taps = IntStream.range(order, rows.rows())
                .mapToObj(row -> used.rows.rows(row, row + 1))
                .toList();
        Realization recursion =
                new Realization(modal.a(), used.rows.rows(0, order), modal.c(), Matrix.zeros(1, used.rows.columns()));
        return new InputSums(
                used.sums, Realizations.discrete(Realization.fir(taps).plus(recursion.pruned()), controller.period()));
    }

    /** A row of W in the names of the inputs, with these words between them. */
    public static String spelt(Matrix weights, int row, IntFunction<String> input, String plus, String minus) {
        StringBuilder sum = new StringBuilder();
        for (int j = 0; j < weights.columns(); j++) {
            double weight = weights.get(row, j);
            if (weight != 0) {
                sum.append(sum.isEmpty() ? "" : weight > 0 ? plus : minus).append(input.apply(j));
            }
        }
        return sum.toString();
    }

    /** Another K′, such as a rounded one, as a controller of the inputs of K. */
    public DiscreteModel expanded(DiscreteModel ofSums) {
        return Realizations.discrete(Realization.gain(weights).then(Realizations.of(ofSums)), ofSums.period());
    }

    /** The first {@code order} rows are those of the modes. */
    private record Factors(Matrix rows, Matrix sums, int order) {
        Optional<Factors> simpler() {
            Factors best = this;
            for (int p = 0; p < sums.rows(); p++) {
                for (int q = 0; q < sums.rows(); q++) {
                    for (int sign = -1; sign <= 1 && !share(p, q); sign += 2) {
                        Factors joined = joined(p, q, sign);
                        best = joined.cost() < best.cost() ? joined : best;
                    }
                }
            }
            return best.cost() < cost() ? Optional.of(best) : Optional.empty();
        }

        private boolean share(int p, int q) {
            return IntStream.range(0, sums.columns()).anyMatch(j -> sums.get(p, j) != 0 && sums.get(q, j) != 0);
        }

        /** With the sum p replaced by p + sign·q. */
        private Factors joined(int p, int q, int sign) {
            return new Factors(
                    Matrix.of(rows.rows(), rows.columns(), (i, j) -> {
                        double left = rows.get(i, q) - sign * rows.get(i, p);
                        return j != q ? rows.get(i, j) : Math.abs(left) <= TRACE * Math.abs(rows.get(i, p)) ? 0 : left;
                    }),
                    Matrix.of(
                            sums.rows(),
                            sums.columns(),
                            (i, j) -> sums.get(i, j) + (i == p ? sign * sums.get(q, j) : 0)),
                    order);
        }

        /** A mode's weight counts double, since an integrator of a difference is worth a further tap. */
        private int cost() {
            int cost = 0;
            for (int i = 0; i < rows.rows(); i++) {
                for (int j = 0; j < rows.columns(); j++) {
                    cost += rows.get(i, j) == 0 ? 0 : i < order ? 2 : 1;
                }
            }
            return cost;
        }

        /** Each sum then starts with an input that is added. A controller that is zero keeps one input. */
        Factors withoutIdleSums() {
            int[] kept = IntStream.range(0, sums.rows())
                    .filter(j -> !rows.columns(j, j + 1).isZero() || (j == 0 && rows.isZero()))
                    .toArray();
            double[] signs = Arrays.stream(kept)
                    .mapToDouble(j -> Arrays.stream(sums.toArray()[j])
                            .filter(weight -> weight != 0)
                            .findFirst()
                            .orElseThrow())
                    .toArray();
            return new Factors(
                    Matrix.of(rows.rows(), kept.length, (i, j) -> signs[j] * rows.get(i, kept[j]) + 0.0),
                    Matrix.of(kept.length, sums.columns(), (i, j) -> signs[i] * sums.get(kept[i], j) + 0.0),
                    order);
        }
    }
}
