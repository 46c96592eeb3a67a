package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;

/** Orthonormal bases by Gram–Schmidt done twice (Giraud, Langou and Rozložník, Comput. Math. Appl. 50, 2005). */
public final class Orthonormal {
    private Orthonormal() {}

    /** Orthonormal rows that span the matrix's to within a share of the longest one. Empty if that takes more than {@code most}. */
    public static Optional<Matrix> rowBasis(Matrix matrix, double share, int most) {
        double[][] rest = matrix.toArray();
        double[] squares =
                Arrays.stream(rest).mapToDouble(row -> RowKernels.dot(row, row)).toArray();
        double negligible = share * share * Arrays.stream(squares).max().orElse(0);
        List<double[]> basis = new ArrayList<>();
        while (true) {
            int pivot = IntStream.range(0, rest.length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> squares[i]))
                    .orElseThrow();
            if (!(squares[pivot] > negligible)) {
                return Optional.of(Matrix.of(basis.size(), matrix.columns(), (i, j) -> basis.get(i)[j]));
            }
            if (basis.size() == most) {
                return Optional.empty();
            }
            double[] next = rest[pivot].clone();
            basis.forEach(earlier -> RowKernels.add(next, 0, -RowKernels.dot(next, earlier), earlier));
            RowKernels.scale(next, 1 / Math.sqrt(RowKernels.dot(next, next)));
            basis.add(next);
            for (int i = 0; i < rest.length; i++) {
                RowKernels.add(rest[i], 0, -RowKernels.dot(rest[i], next), next);
                squares[i] = RowKernels.dot(rest[i], rest[i]);
            }
        }
    }

    /** Orthonormal columns with the same span. A dependent column becomes zero. */
    public static ComplexMatrix columns(ComplexMatrix matrix) {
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
