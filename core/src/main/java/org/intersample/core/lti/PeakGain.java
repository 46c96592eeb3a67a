package org.intersample.core.lti;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * The L∞ norm of a continuous model by level sets (Bruinsma and Steinbuch, Systems and Control Letters 14, 1990). The
 * gain is evaluated between all Hamiltonian eigenvalues near the axis, so no tight threshold decides which lie on it.
 */
final class PeakGain {
    private static final int MAX_LEVELS = 60;

    private PeakGain() {}

    static Norm infinite(double frequency) {
        return new Norm(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, frequency);
    }

    static Norm of(Realization model, List<Complex> poles, DoubleUnaryOperator gain, double tolerance) {
        for (Complex pole : poles) {
            if (pole.re() == 0) {
                return infinite(Math.abs(pole.im()));
            }
        }
        PeakSearch.Peak best = highest(
                gain,
                poles.stream()
                        .flatMapToDouble(pole ->
                                DoubleStream.of(Math.abs(pole.im()), pole.abs(), 0.37 * pole.abs(), 2.9 * pole.abs())));
        double atInfinity = ComplexMatrix.of(model.d()).norm2();
        if (atInfinity > best.value()) {
            best = new PeakSearch.Peak(Double.POSITIVE_INFINITY, atInfinity);
        }
        Realization balanced = model.balanced();
        for (int round = 0; round < MAX_LEVELS; round++) {
            Checks.notInterrupted();
            double level = best.value() * (1 + tolerance);
            if (level == 0 || Double.isInfinite(level)) {
                return new Norm(level, level, best.at());
            }
            double[] crossings = Eigenvalues.of(hamiltonian(balanced, level)).stream()
                    .filter(value -> value.im() > 0 && Math.abs(value.re()) < 0.1 * value.im())
                    .mapToDouble(Complex::im)
                    .sorted()
                    .toArray();
            PeakSearch.Peak next = highest(
                    gain,
                    IntStream.range(0, crossings.length)
                            .mapToObj(i ->
                                    DoubleStream.of(crossings[i], ((i == 0 ? 0 : crossings[i - 1]) + crossings[i]) / 2))
                            .flatMapToDouble(points -> points));
            if (next.value() <= level) {
                return new Norm(best.value(), level, best.at());
            }
            best = next;
        }
        throw new NoSolutionException(
                "the H-infinity norm did not converge in " + MAX_LEVELS + " levels; rescale the model");
    }

    private static PeakSearch.Peak highest(DoubleUnaryOperator gain, DoubleStream frequencies) {
        double[] grid = DoubleStream.concat(DoubleStream.of(0), frequencies)
                .sorted()
                .distinct()
                .toArray();
        return PeakSearch.peaks(gain, grid, Arrays.stream(grid).map(gain).toArray(), 0.5, 3, 1e-9)
                .get(0);
    }

    /** Has the eigenvalue jω exactly where the level is a singular value of G(jω). */
    private static Matrix hamiltonian(Realization model, double level) {
        Matrix b = model.b().times(1 / Math.sqrt(level));
        Matrix c = model.c().times(1 / Math.sqrt(level));
        Matrix d = model.d().times(1 / level);
        Matrix slack = Matrix.identity(d.columns()).minus(Symmetric.gram(d));
        Matrix feedback = slack.solve(d.transpose().times(c));
        Matrix a = model.a().plus(b.times(feedback));
        return Matrix.blocks(
                a,
                b.times(slack.solve(b.transpose())),
                c.transpose().times(c.plus(d.times(feedback))).times(-1),
                a.transpose().times(-1));
    }
}
