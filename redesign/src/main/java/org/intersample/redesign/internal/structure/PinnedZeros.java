package org.intersample.redesign.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;

/**
 * Holds a zero of the controller exactly on each deep notch. As a limit, such a notch is a curved valley too narrow for Newton's method. But K is
 * linear in its taps and in B, so two of those for each notch, the pivots, can follow from all the other coefficients.
 */
final class PinnedZeros {
    /** The effect of a coefficient at a notch is weighed against its largest at these angles. */
    private static final double[] PROBES = {0.001, 0.01, 0.1, 0.3, 1, 2, 3};

    private static final double INDEPENDENT = 1e-6;

    private final List<GuardingNotch> notches;
    private final double period;
    private final List<Integer> pivots;

    private PinnedZeros(List<GuardingNotch> notches, double period, List<Integer> pivots) {
        this.notches = notches;
        this.period = period;
        this.pivots = pivots;
    }

    /** Takes as pivots the candidates that act most on the notches and least elsewhere, by pivoted Gram–Schmidt. Empty if too few of them act. */
    static Optional<PinnedZeros> choose(
            ControllerStructure structure,
            double[] x,
            List<Integer> candidates,
            List<GuardingNotch> notches,
            double period) {
        Matrix slopes = new PinnedZeros(notches, period, List.of()).jacobian(structure, x);
        List<Matrix> elsewhere = Arrays.stream(PROBES)
                .boxed()
                .flatMap(angle ->
                        notches.stream().map(notch -> structure.slopesOfEntry(x, angle, notch.output(), notch.input())))
                .toList();
        Map<Integer, Matrix> left = new LinkedHashMap<>();
        for (int k : candidates) {
            double size = elsewhere.stream()
                    .mapToDouble(probe -> probe.columns(k, k + 1).norm1())
                    .reduce(Double.MIN_NORMAL, Math::max);
            left.put(k, slopes.columns(k, k + 1).times(1 / size));
        }
        List<Integer> pivots = new ArrayList<>();
        while (pivots.size() < slopes.rows()) {
            Optional<Map.Entry<Integer, Matrix>> best = left.entrySet().stream()
                    .max(Comparator.comparingDouble(column -> column.getValue().norm1()))
                    .filter(column -> column.getValue().norm1() > INDEPENDENT);
            if (best.isEmpty()) {
                return Optional.empty();
            }
            Matrix taken = best.get().getValue();
            Matrix along = taken.times(taken.transpose())
                    .times(1 / taken.transpose().times(taken).get(0, 0));
            pivots.add(best.get().getKey());
            left.replaceAll((k, column) -> column.minus(along.times(column)));
        }
        return pivots.isEmpty() ? Optional.empty() : Optional.of(new PinnedZeros(notches, period, List.copyOf(pivots)));
    }

    /** The derivatives in x of the real and imaginary parts of K at the notches. */
    private Matrix jacobian(ControllerStructure structure, double[] x) {
        return notches.stream()
                .map(notch -> structure.slopesOfEntry(x, notch.frequency() * period, notch.output(), notch.input()))
                .reduce(Matrix.zeros(0, x.length), Matrix::stack);
    }

    /** The change of the pivots that undoes each column's effect on the notches. None if the pivots have lost their effect; the limit on the notch then refuses the step. */
    private Matrix undoing(Matrix jacobian, Matrix changes) {
        Matrix chosen = Matrix.of(jacobian.columns(), pivots.size(), (i, k) -> i == pivots.get(k) ? 1 : 0);
        try {
            return chosen.times(jacobian.times(chosen).solve(jacobian.times(changes)))
                    .times(-1);
        } catch (NoSolutionException singular) {
            return changes.times(0);
        }
    }

    double[] pinned(ControllerStructure structure, double[] x) {
        // K is the sum of its linear coefficients, each times its slope.
        Matrix linear = Matrix.of(x.length, 1, (i, j) -> structure.isInputGain(i) ? x[i] : 0);
        return Matrix.column(x)
                .plus(undoing(jacobian(structure, x), linear))
                .transpose()
                .toArray()[0];
    }

    /** The given directions, among which each pivot has the column of its own index, made to keep the zeros. */
    Matrix directions(ControllerStructure structure, double[] x, Matrix allowed) {
        int[] others = IntStream.range(0, allowed.columns())
                .filter(k -> !pivots.contains(k))
                .toArray();
        Matrix moving = Matrix.of(allowed.rows(), others.length, (i, k) -> allowed.get(i, others[k]));
        return moving.plus(undoing(jacobian(structure, x), moving));
    }
}
