package org.intersample.lifting.internal;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;

/**
 * A lower bound on the norm that any controller, causal or not, can reach: at each frequency the part of G₁₁ that the hold
 * cannot produce or the sampler cannot see stays in the loop (Parrott, J. Funct. Anal. 30(3), 1978).
 */
public final class Floor {
    private Floor() {}

    public static double of(FiniteLifting lifting) {
        HeldPlant plant = lifting.plant();
        List<Complex> poles = plant.poles().stream()
                .map(pole -> pole.times(plant.period()).exp())
                .toList();
        return Angles.peaks(Angles.grid(poles, 32), angle -> at(lifting.blocks(angle)))
                .get(0)
                .value();
    }

    /** The bound at one frequency. */
    public static double at(FiniteLifting.Blocks blocks) {
        ComplexMatrix g = blocks.g11();
        ComplexMatrix produced = orthonormal(blocks.g12());
        ComplexMatrix seen = orthonormal(blocks.g21().adjoint());
        double left = g.minus(produced.times(produced.adjoint().times(g))).norm2();
        double right = g.minus(g.times(seen).times(seen.adjoint())).norm2();
        // Near a pole of G₁₁ the remainder may be mere rounding.
        double floor = Math.max(left, right) - 1e-11 * g.norm2();
        return floor > 0 ? floor : 0;
    }

    /** Orthonormal columns with the same span, by Gram–Schmidt done twice. A dependent column becomes zero. */
    public static ComplexMatrix orthonormal(ComplexMatrix matrix) {
        int rows = matrix.rows();
        int columns = matrix.columns();
        double[] re = new double[rows * columns];
        double[] im = new double[re.length];
        for (int j = 0; j < columns; j++) {
            ComplexMatrix column = matrix.block(0, rows, j, j + 1);
            double before = column.norm2();
            for (int pass = 0; pass < 2 && j > 0; pass++) {
                ComplexMatrix basis = ComplexMatrix.of(rows, columns, re, im);
                column = column.minus(basis.times(basis.adjoint().times(column)));
            }
            double after = j == 0 ? before : column.norm2();
            for (int i = 0; i < rows && after > 1e-20 * before && j < rows; i++) {
                re[i * columns + j] = column.re(i, 0) / after;
                im[i * columns + j] = column.im(i, 0) / after;
            }
        }
        return ComplexMatrix.of(rows, columns, re, im);
    }
}
