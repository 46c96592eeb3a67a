package org.intersample.core.linalg;

import java.util.Arrays;
import java.util.Objects;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.jspecify.annotations.Nullable;

/** An immutable real matrix. Either dimension may be 0. Indices start at 0, and ranges exclude their end. */
public final class Matrix {
    private final double[][] data;
    private final int columns;

    /** The entry in row i and column j. */
    @FunctionalInterface
    public interface Entries {
        double at(int i, int j);
    }

    private Matrix(double[][] data, int columns) {
        this.data = data;
        this.columns = columns;
    }

    /** A copy of the given rows. */
    public static Matrix of(double[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != columns) {
                throw new BadInputException("row " + (i + 1) + " of the matrix has " + rows[i].length
                        + " entries but row 1 has " + columns + "; give every row the same length");
            }
        }
        return new Matrix(copy(rows), columns);
    }

    public static Matrix of(int rows, int columns, Entries entries) {
        double[][] data = new double[rows][columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                data[i][j] = entries.at(i, j);
            }
        }
        return new Matrix(data, columns);
    }

    public static Matrix row(double... values) {
        return new Matrix(new double[][] {values.clone()}, values.length);
    }

    public static Matrix column(double... values) {
        return row(values).transpose();
    }

    public static Matrix zeros(int rows, int columns) {
        return new Matrix(new double[rows][columns], columns);
    }

    public static Matrix identity(int size) {
        double[][] data = new double[size][size];
        for (int i = 0; i < size; i++) {
            data[i][i] = 1;
        }
        return new Matrix(data, size);
    }

    public static Matrix diagonal(double... values) {
        return of(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
    }

    /** The blocks side by side: [a b …]. */
    public static Matrix beside(Matrix... blocks) {
        return join(blocks, false, true);
    }

    /** The blocks one above another: [a; b; …]. */
    public static Matrix stack(Matrix... blocks) {
        return join(blocks, true, false);
    }

    public static Matrix blockDiagonal(Matrix... blocks) {
        return join(blocks, true, true);
    }

    /** [a b; c d]. */
    public static Matrix blocks(Matrix a, Matrix b, Matrix c, Matrix d) {
        return stack(beside(a, b), beside(c, d));
    }

    private static Matrix join(Matrix[] blocks, boolean down, boolean across) {
        int rows = 0;
        int columns = 0;
        for (Matrix block : blocks) {
            blocks[0].requireFit(
                    (down || block.rows() == blocks[0].rows()) && (across || block.columns == blocks[0].columns),
                    "join",
                    block);
            rows = block.rows() + (down ? rows : 0);
            columns = block.columns + (across ? columns : 0);
        }
        double[][] data = new double[rows][columns];
        int top = 0;
        int left = 0;
        for (Matrix block : blocks) {
            for (int i = 0; i < block.rows(); i++) {
                System.arraycopy(block.data[i], 0, data[top + i], left, block.columns);
            }
            top += down ? block.rows() : 0;
            left += across ? block.columns : 0;
        }
        return new Matrix(data, columns);
    }

    public int rows() {
        return data.length;
    }

    public int columns() {
        return columns;
    }

    public double get(int i, int j) {
        return data[i][j];
    }

    /** A copy of the rows. */
    public double[][] toArray() {
        return copy(data);
    }

    public Matrix block(int fromRow, int toRow, int fromColumn, int toColumn) {
        Objects.checkFromToIndex(fromRow, toRow, rows());
        Objects.checkFromToIndex(fromColumn, toColumn, columns);
        double[][] part = new double[toRow - fromRow][];
        for (int i = fromRow; i < toRow; i++) {
            part[i - fromRow] = Arrays.copyOfRange(data[i], fromColumn, toColumn);
        }
        return new Matrix(part, toColumn - fromColumn);
    }

    public Matrix rows(int from, int to) {
        return block(from, to, 0, columns);
    }

    public Matrix columns(int from, int to) {
        return block(0, rows(), from, to);
    }

    public Matrix plus(Matrix other) {
        return plusMultiple(1, other);
    }

    public Matrix minus(Matrix other) {
        return plusMultiple(-1, other);
    }

    private Matrix plusMultiple(double factor, Matrix other) {
        requireFit(rows() == other.rows() && columns == other.columns, "add", other);
        double[][] sum = copy(data);
        for (int i = 0; i < sum.length; i++) {
            RowKernels.add(sum[i], 0, factor, other.data[i]);
        }
        return new Matrix(sum, columns);
    }

    public Matrix times(double factor) {
        double[][] scaled = copy(data);
        for (double[] row : scaled) {
            RowKernels.scale(row, factor);
        }
        return new Matrix(scaled, columns);
    }

    public Matrix times(Matrix other) {
        requireFit(columns == other.rows(), "multiply", other);
        return new Matrix(RowKernels.product(data, other.data, other.columns), other.columns);
    }

    /** The product with a column vector. */
    public double[] times(double[] vector) {
        if (vector.length != columns) {
            throw new BadInputException(
                    "cannot multiply a " + shape() + " matrix and a vector of length " + vector.length);
        }
        double[] result = new double[rows()];
        for (int i = 0; i < result.length; i++) {
            result[i] = RowKernels.dot(data[i], vector);
        }
        return result;
    }

    public Matrix transpose() {
        double[][] turned = new double[columns][rows()];
        for (int i = 0; i < data.length; i++) {
            for (int j = 0; j < columns; j++) {
                turned[j][i] = data[i][j];
            }
        }
        return new Matrix(turned, rows());
    }

    /**
     * The X with this·X = rightSide.
     *
     * @throws NoSolutionException if this matrix is singular
     */
    public Matrix solve(Matrix rightSide) {
        requireFit(rows() == columns && rows() == rightSide.rows(), "solve with", rightSide);
        double[][] solution = copy(rightSide.data);
        if (!RowKernels.solve(copy(data), solution)) {
            throw new NoSolutionException("a " + shape() + " matrix is singular to working precision");
        }
        return new Matrix(solution, rightSide.columns);
    }

    /** The largest column sum of absolute values. */
    public double norm1() {
        double[] sums = new double[columns];
        for (double[] row : data) {
            for (int j = 0; j < columns; j++) {
                sums[j] += Math.abs(row[j]);
            }
        }
        double largest = 0;
        for (double sum : sums) {
            largest = Math.max(largest, sum);
        }
        return largest;
    }

    public boolean isFinite() {
        return Double.isFinite(norm1());
    }

    public boolean isZero() {
        return norm1() == 0;
    }

    /** The size, such as {@code 2x3}. */
    public String shape() {
        return rows() + "x" + columns;
    }

    private void requireFit(boolean fits, String action, Matrix other) {
        if (!fits) {
            throw new BadInputException(
                    "cannot " + action + " a " + shape() + " and a " + other.shape() + " matrix; make the sizes agree");
        }
    }

    private static double[][] copy(double[][] rows) {
        double[][] copy = new double[rows.length][];
        for (int i = 0; i < rows.length; i++) {
            // Until the code is hot, clone would be a slow call into the virtual machine.
            copy[i] = Arrays.copyOf(rows[i], rows[i].length);
        }
        return copy;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix matrix && columns == matrix.columns && Arrays.deepEquals(data, matrix.data);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(data);
    }

    @Override
    public String toString() {
        return Arrays.deepToString(data);
    }
}
