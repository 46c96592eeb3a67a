package org.intersample.core.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.ComplexKernels;
import org.intersample.core.internal.GramTridiagonal;
import org.intersample.core.internal.RowKernels;

/** An immutable complex matrix, such as a frequency response. */
public final class ComplexMatrix {
    private final int rows;
    private final int columns;
    private final double[] re;
    private final double[] im;

    private ComplexMatrix(int rows, int columns, double[] re, double[] im) {
        this.rows = rows;
        this.columns = columns;
        this.re = re;
        this.im = im;
    }

    private ComplexMatrix(int rows, int columns) {
        this(rows, columns, new double[rows * columns], new double[rows * columns]);
    }

    /** A copy of real and imaginary parts that are listed row by row. */
    public static ComplexMatrix of(int rows, int columns, double[] re, double[] im) {
        if (re.length != rows * columns || im.length != re.length) {
            throw new BadInputException(
                    "a " + rows + "x" + columns + " matrix needs " + rows * columns + " real and imaginary parts");
        }
        return new ComplexMatrix(rows, columns, Arrays.copyOf(re, re.length), Arrays.copyOf(im, im.length));
    }

    public static ComplexMatrix of(Matrix real) {
        ComplexMatrix result = new ComplexMatrix(real.rows(), real.columns());
        for (int i = 0; i < result.rows; i++) {
            for (int j = 0; j < result.columns; j++) {
                result.re[i * result.columns + j] = real.get(i, j);
            }
        }
        return result;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public Complex get(int i, int j) {
        return new Complex(re(i, j), im(i, j));
    }

    public double re(int i, int j) {
        return re[i * columns + Objects.checkIndex(j, columns)];
    }

    public double im(int i, int j) {
        return im[i * columns + Objects.checkIndex(j, columns)];
    }

    public ComplexMatrix block(int fromRow, int toRow, int fromColumn, int toColumn) {
        Objects.checkFromToIndex(fromRow, toRow, rows);
        Objects.checkFromToIndex(fromColumn, toColumn, columns);
        ComplexMatrix part = new ComplexMatrix(toRow - fromRow, toColumn - fromColumn);
        for (int i = 0; i < part.rows; i++) {
            System.arraycopy(re, (fromRow + i) * columns + fromColumn, part.re, i * part.columns, part.columns);
            System.arraycopy(im, (fromRow + i) * columns + fromColumn, part.im, i * part.columns, part.columns);
        }
        return part;
    }

    public ComplexMatrix plus(ComplexMatrix other) {
        return plusMultiple(1, other);
    }

    public ComplexMatrix minus(ComplexMatrix other) {
        return plusMultiple(-1, other);
    }

    private ComplexMatrix plusMultiple(double factor, ComplexMatrix other) {
        requireFit(rows == other.rows && columns == other.columns, "add", other);
        ComplexMatrix sum =
                new ComplexMatrix(rows, columns, Arrays.copyOf(re, re.length), Arrays.copyOf(im, im.length));
        RowKernels.add(sum.re, 0, factor, other.re);
        RowKernels.add(sum.im, 0, factor, other.im);
        return sum;
    }

    public ComplexMatrix times(Complex factor) {
        ComplexMatrix scaled = new ComplexMatrix(rows, columns);
        for (int k = 0; k < re.length; k++) {
            scaled.re[k] = re[k] * factor.re() - im[k] * factor.im();
            scaled.im[k] = re[k] * factor.im() + im[k] * factor.re();
        }
        return scaled;
    }

    public ComplexMatrix times(ComplexMatrix other) {
        requireFit(columns == other.rows, "multiply", other);
        int width = other.columns;
        ComplexMatrix product = new ComplexMatrix(rows, width);
        for (int i = 0; i < rows; i++) {
            for (int k = 0; k < columns; k++) {
                double a = re[i * columns + k];
                double b = im[i * columns + k];
                for (int j = 0; j < width; j++) {
                    product.re[i * width + j] += a * other.re[k * width + j] - b * other.im[k * width + j];
                    product.im[i * width + j] += a * other.im[k * width + j] + b * other.re[k * width + j];
                }
            }
        }
        return product;
    }

    /** The conjugate transpose. */
    public ComplexMatrix adjoint() {
        ComplexMatrix turned = new ComplexMatrix(/* rows= */ columns, /* columns= */ rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                turned.re[j * rows + i] = re[i * columns + j];
                turned.im[j * rows + i] = -im[i * columns + j];
            }
        }
        return turned;
    }

    /**
     * The X with this·X = rightSide.
     *
     * @throws NoSolutionException if this matrix is singular
     */
    public ComplexMatrix solve(ComplexMatrix rightSide) {
        requireFit(rows == columns && rows == rightSide.rows, "solve with", rightSide);
        int width = rows + rightSide.columns;
        double[][] real = new double[rows][width];
        double[][] imaginary = new double[rows][width];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(re, i * rows, real[i], 0, rows);
            System.arraycopy(im, i * rows, imaginary[i], 0, rows);
            System.arraycopy(rightSide.re, i * rightSide.columns, real[i], rows, rightSide.columns);
            System.arraycopy(rightSide.im, i * rightSide.columns, imaginary[i], rows, rightSide.columns);
        }
        if (!ComplexKernels.solve(real, imaginary, rows)) {
            throw new NoSolutionException(
                    "a " + rows + "x" + rows + " complex matrix is singular to working precision");
        }
        ComplexMatrix solution = new ComplexMatrix(rows, rightSide.columns);
        for (int i = 0; i < rows; i++) {
            System.arraycopy(real[i], rows, solution.re, i * solution.columns, solution.columns);
            System.arraycopy(imaginary[i], rows, solution.im, i * solution.columns, solution.columns);
        }
        return solution;
    }

    /** The largest singular value; infinite if an entry is not finite. */
    public double norm2() {
        return rows < columns ? adjoint().norm2() : GramTridiagonal.largestSingularValue(columns, re, im);
    }

    private void requireFit(boolean fits, String action, ComplexMatrix other) {
        if (!fits) {
            throw new BadInputException("cannot " + action + " a " + rows + "x" + columns + " and a " + other.rows + "x"
                    + other.columns + " matrix; make the sizes agree");
        }
    }

    @Override
    public String toString() {
        return IntStream.range(0, rows)
                .mapToObj(i ->
                        IntStream.range(0, columns).mapToObj(j -> get(i, j)).toList())
                .toList()
                .toString();
    }
}
