package org.intersample.redesign.internal.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.junit.jupiter.api.Test;

class GridResponseTest {
    private static ComplexMatrix dense(Realization model, Complex s) {
        ComplexMatrix shifted =
                ComplexMatrix.of(Matrix.identity(model.order())).times(s).minus(ComplexMatrix.of(model.a()));
        return ComplexMatrix.of(model.c()).times(shifted.solve(ComplexMatrix.of(model.b())));
    }

    @Test
    void valuesAndSlopesMatchADenseSolve() {
        Random random = new Random(3);
        int n = 5;
        Matrix system = Matrix.of(
                n + 2,
                n + 3,
                (i, j) -> (i < n && j < i - 1) || (i == 3 && j == 2) || (i >= n && j >= n) ? 0 : random.nextGaussian());
        Function<Matrix, Realization> parts = all -> new Realization(
                all.block(0, n, 0, n), all.block(0, n, n, n + 3), all.block(n, n + 2, 0, n), Matrix.zeros(2, 3));
        Complex s = new Complex(-0.3, 0.8);
        ComplexRows at = new ComplexRows(1, 1);
        at.set(0, 0, s.re(), s.im());
        GridResponse response = new GridResponse(parts.apply(system), at);
        assertThat(response.values()
                        .matrix(2, 0)
                        .minus(dense(parts.apply(system), s))
                        .norm2())
                .isLessThan(1e-12);
        for (var position : List.of(
                new ControllerStructure.Position(1, 0),
                new ControllerStructure.Position(2, 4),
                new ControllerStructure.Position(3, n + 2),
                new ControllerStructure.Position(n + 1, 2))) {
            Matrix step = Matrix.of(n + 2, n + 3, (i, j) -> i == position.row() && j == position.column() ? 1e-6 : 0);
            ComplexMatrix expected = dense(parts.apply(system.plus(step)), s)
                    .minus(dense(parts.apply(system.minus(step)), s))
                    .times(Complex.real(5e5));
            for (int entry = 0; entry < 6; entry++) {
                assertThat(response.slopes(entry, List.of(position))
                                .matrix(1, 0)
                                .get(0, 0)
                                .minus(expected.get(entry / 3, entry % 3))
                                .abs())
                        .isLessThan(1e-7);
            }
        }
    }
}
