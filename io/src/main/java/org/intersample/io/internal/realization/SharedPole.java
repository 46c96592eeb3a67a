package org.intersample.io.internal.realization;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;

/**
 * The least realization of the partial fractions that the entries of a transfer matrix have at one pole, from the Hankel matrix of their
 * Markov parameters about that pole (Ho and Kalman, Regelungstechnik 14, 1966).
 */
final class SharedPole {
    private static final double RANK_TOLERANCE = 1e-10;
    static final double AGREEMENT = 1e-6;
    private static final int SCALING_SWEEPS = 40;

    /** Row by row, with the pole's real part taken off A. */
    private final List<Realization> fractions;

    private final int outputs;
    private final int inputs;
    private final boolean repeatedReal;

    /** With {@code repeatedReal}, all the poles are one real number, so each fraction's A is nilpotent. */
    SharedPole(List<Realization> fractions, int inputs, boolean repeatedReal) {
        this.fractions = fractions;
        this.outputs = fractions.size() / inputs;
        this.inputs = inputs;
        this.repeatedReal = repeatedReal;
    }

    /** With time in units of 1/rate. Empty if that unit leaves some term too small to be seen. */
    Optional<Realization> realize(double rate) {
        Realization least = leastOrder(rate);
        return (repeatedReal ? triangular(least, rate) : Optional.of(least))
                .filter(merged -> IntStream.range(0, fractions.size())
                        .allMatch(k -> agrees(
                                fractions.get(k),
                                merged.channels(k / inputs, k / inputs + 1, k % inputs, k % inputs + 1),
                                rate)));
    }

    /** With H = U·S·Vᵀ and H₁ its shift, A = rate·S^−½·Uᵀ·H₁·V·S^−½. */
    private Realization leastOrder(double rate) {
        int blocks = fractions.stream().mapToInt(Realization::order).max().orElse(0) + 2;
        double[][] markov = fractions.stream()
                .map(part -> Arrays.copyOf(markov(part, rate, repeatedReal ? part.order() : 2 * blocks), 2 * blocks))
                .toArray(double[][]::new);
        double[] sizes = Arrays.stream(markov)
                .mapToDouble(series -> Matrix.row(series).norm1())
                .toArray();
        // Outputs and inputs are scaled by turns to a geometric mean of 1, so that their units do not decide the rank.
        double[] rows = new double[outputs];
        double[] columns = DoubleStream.generate(() -> 1).limit(inputs).toArray();
        for (int sweep = 0; sweep < SCALING_SWEEPS; sweep++) {
            Arrays.setAll(rows, i -> typical(inputs, j -> sizes[i * inputs + j] / columns[j]));
            Arrays.setAll(columns, j -> typical(outputs, i -> sizes[i * inputs + j] / rows[i]));
        }
        Matrix wide = Matrix.of(
                blocks * outputs,
                (blocks + 1) * inputs,
                (i, j) -> markov[i % outputs * inputs + j % inputs][i / outputs + j / inputs]
                        / rows[i % outputs]
                        / columns[j % inputs]);
        Svd svd = Svd.of(wide.columns(0, blocks * inputs));
        int n = svd.rank(RANK_TOLERANCE * svd.values().get(0));
        double[] weights =
                svd.values().stream().limit(n).mapToDouble(Math::sqrt).toArray();
        Matrix core = svd.u()
                .columns(0, n)
                .transpose()
                .times(wide.columns(inputs, wide.columns()))
                .times(svd.v().columns(0, n));
        return new Realization(
                Matrix.of(n, n, (i, j) -> rate * core.get(i, j) / weights[i] / weights[j]),
                Matrix.of(n, inputs, (i, j) -> weights[i] * svd.v().get(j, i) * columns[j]),
                Matrix.of(outputs, n, (i, j) -> rows[i] * svd.u().get(i, j) * weights[j]),
                Matrix.zeros(outputs, inputs));
    }

    /** Rounding would split a k-fold pole by its k-th root. Turning the null space of A to the front, block by block, leaves exact zeros on and below the diagonal. */
    private static Optional<Realization> triangular(Realization given, double rate) {
        Realization model = given;
        int n = model.order();
        for (int done = 0; done < n; ) {
            int from = done;
            Svd svd = Svd.of(model.a().block(from, n, from, n));
            done = n - svd.rank(100 * RANK_TOLERANCE * rate);
            if (done == from) {
                return Optional.empty();
            }
            int to = done;
            Matrix turn = Matrix.blockDiagonal(
                    Matrix.identity(from),
                    Matrix.of(n - from, n - from, (i, j) -> svd.v().get(i, n - from - 1 - j)));
            Realization turned = model.projected(turn.transpose(), turn);
            model = turned.withA(Matrix.of(
                    n, n, (i, j) -> i >= from && j < to ? 0 : turned.a().get(i, j)));
        }
        return Optional.of(model);
    }

    /** At a repeated real pole the last Markov parameters rule the response near it, however small they are. */
    private boolean agrees(Realization fraction, Realization merged, double rate) {
        double[] wanted = markov(fraction, rate, fraction.order());
        double[] found = markov(merged, rate, fraction.order());
        double size = repeatedReal ? 0 : Matrix.row(wanted).norm1();
        for (int k = wanted.length - 1; k >= 0; k--) {
            size = Math.max(size, Math.abs(wanted[k]));
            if (size > 0 && Math.abs(found[k] - wanted[k]) > AGREEMENT * size) {
                return false;
            }
        }
        return true;
    }

    private static double typical(int count, IntToDoubleFunction size) {
        return Math.exp(IntStream.range(0, count)
                .mapToDouble(size)
                .filter(value -> value > 0)
                .map(Math::log)
                .average()
                .orElse(0));
    }

    /** c·(A/rate)ᵏ·b. */
    private static double[] markov(Realization part, double rate, int count) {
        double[] series = new double[count];
        Matrix state = part.b();
        for (int k = 0; k < count && part.order() > 0; k++) {
            series[k] = part.c().times(state).get(0, 0);
            state = part.a().times(state).times(1 / rate);
        }
        return series;
    }
}
