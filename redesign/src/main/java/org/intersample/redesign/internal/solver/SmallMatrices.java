package org.intersample.redesign.internal.solver;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;

/**
 * Complex matrices of a few rows as plain arrays, row by row, with each real part followed by its imaginary part. A design with several channels
 * handles millions of them, and spent most of its time making objects for them.
 */
final class SmallMatrices {
    private SmallMatrices() {}

    static double[] of(ComplexMatrix matrix) {
        double[] flat = new double[2 * matrix.rows() * matrix.columns()];
        for (int cell = 0; 2 * cell < flat.length; cell++) {
            flat[2 * cell] = matrix.re(cell / matrix.columns(), cell % matrix.columns());
            flat[2 * cell + 1] = matrix.im(cell / matrix.columns(), cell % matrix.columns());
        }
        return flat;
    }

    /** The product of a matrix with this many rows and another. */
    static double[] times(double[] a, int rows, double[] b) {
        int inner = a.length / rows;
        int width = 2 * b.length / inner;
        double[] product = new double[rows * width];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < width; j += 2) {
                double re = 0;
                double im = 0;
                for (int left = i * inner, right = j; right < b.length; left += 2, right += width) {
                    re += a[left] * b[right] - a[left + 1] * b[right + 1];
                    im += a[left] * b[right + 1] + a[left + 1] * b[right];
                }
                product[i * width + j] = re;
                product[i * width + j + 1] = im;
            }
        }
        return product;
    }

    static double[] adjoint(double[] a, int rows) {
        int columns = a.length / (2 * rows);
        double[] turned = new double[a.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                turned[2 * (j * rows + i)] = a[2 * (i * columns + j)];
                turned[2 * (j * rows + i) + 1] = -a[2 * (i * columns + j) + 1];
            }
        }
        return turned;
    }

    /** Of a square matrix of this size. */
    static double[] block(double[] a, int size, int fromRow, int toRow, int fromColumn, int toColumn) {
        int width = 2 * (toColumn - fromColumn);
        double[] part = new double[(toRow - fromRow) * width];
        for (int i = fromRow; i < toRow; i++) {
            for (int j = 0; j < width; j++) {
                part[(i - fromRow) * width + j] = a[2 * (i * size + fromColumn) + j];
            }
        }
        return part;
    }

    /** Re tr(A·B) for square matrices of this size. */
    static double traceOfProduct(double[] a, double[] b, int size) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                sum += a[2 * (i * size + j)] * b[2 * (j * size + i)]
                        - a[2 * (i * size + j) + 1] * b[2 * (j * size + i) + 1];
            }
        }
        return sum;
    }

    /** Inverts a square matrix in place by Gauss and Jordan with partial pivoting, and returns its determinant. A singular one ends as NaN. */
    static Complex invert(double[] a, int size) {
        int width = 2 * size;
        int[] pivots = new int[size];
        Complex determinant = Complex.ONE;
        for (int k = 0; k < size; k++) {
            int pivot = k;
            for (int i = k + 1; i < size; i++) {
                pivot = magnitude(a, i * width + 2 * k) > magnitude(a, pivot * width + 2 * k) ? i : pivot;
            }
            pivots[k] = pivot;
            for (int j = 0; j < width && pivot != k; j++) {
                swap(a, k * width + j, pivot * width + j);
            }
            int own = k * width + 2 * k;
            double sign = pivot == k ? 1 : -1;
            determinant = determinant.times(new Complex(sign * a[own], sign * a[own + 1]));
            double scale = 1 / (a[own] * a[own] + a[own + 1] * a[own + 1]);
            double inverseRe = a[own] * scale;
            double inverseIm = -a[own + 1] * scale;
            a[own] = 1;
            a[own + 1] = 0;
            for (int j = k * width; j < (k + 1) * width; j += 2) {
                double re = a[j] * inverseRe - a[j + 1] * inverseIm;
                a[j + 1] = a[j] * inverseIm + a[j + 1] * inverseRe;
                a[j] = re;
            }
            for (int i = 0; i < size; i++) {
                if (i != k) {
                    clear(a, i * width, k * width, 2 * k, width);
                }
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            for (int i = 0; i < size && pivots[k] != k; i++) {
                swap(a, i * width + 2 * k, i * width + 2 * pivots[k]);
                swap(a, i * width + 2 * k + 1, i * width + 2 * pivots[k] + 1);
            }
        }
        return determinant;
    }

    private static void clear(double[] a, int row, int pivotRow, int column, int width) {
        double re = a[row + column];
        double im = a[row + column + 1];
        a[row + column] = 0;
        a[row + column + 1] = 0;
        for (int j = 0; j < width; j += 2) {
            a[row + j] -= re * a[pivotRow + j] - im * a[pivotRow + j + 1];
            a[row + j + 1] -= re * a[pivotRow + j + 1] + im * a[pivotRow + j];
        }
    }

    private static double magnitude(double[] a, int index) {
        return Math.abs(a[index]) + Math.abs(a[index + 1]);
    }

    private static void swap(double[] a, int i, int j) {
        double held = a[i];
        a[i] = a[j];
        a[j] = held;
    }
}
