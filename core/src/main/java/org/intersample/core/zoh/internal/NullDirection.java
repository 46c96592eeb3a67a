package org.intersample.core.zoh.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;

/** The state and input columns with [zero·I − A, −B; C, D]·[state; input] = 0. The largest input is 1, unless the direction is a mode that needs no input. */
public record NullDirection(ComplexMatrix state, ComplexMatrix input) {
    public static NullDirection of(Realization model, Complex zero) {
        double[] scales = Balancing.scales(model.a(), model.b(), model.c());
        Realization scaled = model.scaled(scales);
        int n = model.order();
        int inputs = model.inputs();
        boolean atPole = Eigenvalues.of(scaled.a()).stream()
                .anyMatch(pole -> pole.minus(zero).abs() <= 1e-9 * zero.abs());
        NullDirection direction = inputs == 1 && !atPole
                ? new NullDirection(
                        ComplexMatrix.of(Matrix.identity(n))
                                .times(zero)
                                .minus(ComplexMatrix.of(scaled.a()))
                                .solve(ComplexMatrix.of(scaled.b())),
                        ComplexMatrix.of(Matrix.row(1)))
                : bySingularVector(scaled, zero);
        return new NullDirection(ComplexMatrix.of(Matrix.diagonal(scales)).times(direction.state), direction.input);
    }

    private static NullDirection bySingularVector(Realization model, Complex zero) {
        int n = model.order();
        int size = n + model.inputs();
        double typical = Math.max(model.a().norm1(), zero.abs());
        double in = Balancing.nearestPowerOfTwo(typical / model.b().norm1());
        double out = Balancing.nearestPowerOfTwo(typical / model.c().norm1());
        Matrix real = Matrix.blocks(
                model.shifted(-zero.re()).a(),
                model.b().times(in),
                model.c().times(out),
                model.d().times(in * out));
        Matrix imaginary = Matrix.of(real.rows(), size, (i, j) -> i == j && i < n ? -zero.im() : 0);
        double[] last = Svd.of(Matrix.blocks(real, imaginary.times(-1), imaginary, real))
                .v()
                .transpose()
                .toArray()[2 * size - 1];
        ComplexMatrix vector =
                ComplexMatrix.of(size, 1, Arrays.copyOf(last, size), Arrays.copyOfRange(last, size, 2 * size));
        boolean driven = vector.block(n, size, 0, 1).norm2() > 1e-9;
        Complex lead = IntStream.range(driven ? n : 0, size)
                .mapToObj(i -> vector.get(i, 0))
                .max(Comparator.comparingDouble(Complex::abs))
                .orElseThrow();
        ComplexMatrix unit = vector.times(Complex.real(driven ? 1 / in : 1).dividedBy(lead));
        return new NullDirection(
                unit.block(0, n, 0, 1), unit.block(n, size, 0, 1).times(Complex.real(driven ? in : 0)));
    }
}
