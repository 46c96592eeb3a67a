package org.intersample.core.linalg.internal;

import java.util.Arrays;
import java.util.Optional;
import org.intersample.core.internal.ComplexKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;

/** C(sI − A)⁻¹B + D at many points, from one Hessenberg form (Laub, IEEE TAC 26(2), 1981). Empty results mark a pole. */
public final class Resolvent {
    private final int n;
    private final double[][] negatedRows;
    private final double[][] c;
    private final double[][] d;
    private final int inputs;

    public Resolvent(Realization model) {
        Realization balanced = model.balanced();
        Lapack.Similarity hessenberg = Lapack.hessenberg(balanced.a());
        n = model.order();
        inputs = model.inputs();
        negatedRows = Matrix.beside(
                        hessenberg.form().times(-1), hessenberg.q().transpose().times(balanced.b()))
                .toArray();
        c = balanced.c().times(hessenberg.q()).toArray();
        d = model.d().toArray();
    }

    /** For a discrete model, in the variable z − 1, which keeps the digits of poles near 1. Evaluate it at {@link #onCircle}. */
    public static Resolvent discrete(Realization model) {
        return new Resolvent(model.shifted(-1));
    }

    /** e^{jθ} − 1. */
    public static Complex onCircle(double angle) {
        return new Complex(0, angle).expm1();
    }

    public Optional<ComplexMatrix> at(Complex s) {
        double[][] re = new double[n][];
        double[][] im = new double[n][n + inputs];
        for (int i = 0; i < n; i++) {
            re[i] = Arrays.copyOf(negatedRows[i], n + inputs);
            re[i][i] += s.re();
            im[i][i] = s.im();
        }
        return output(re, im, 1, c.length, inputs);
    }

    /** For thousands of points in a row. */
    public Sweeper sweeper() {
        return new Sweeper();
    }

    /** Evaluates in arrays of its own, so it makes no garbage and belongs to one thread. */
    public final class Sweeper {
        private final double[][] re = new double[n][n + inputs];
        private final double[][] im = new double[n][n + inputs];
        private final double[][] rowsRe = new double[c.length][n + inputs];
        private final double[][] rowsIm = new double[c.length][n + inputs];

        private Sweeper() {}

        /** Goes to a point, or just beside it if a pole lies exactly there. */
        public void moveTo(double real, double imaginary) {
            if (!solve(real, imaginary)) {
                solve(real, imaginary + 1e-12 * (Math.abs(imaginary) + 1e-3));
            }
        }

        private boolean solve(double real, double imaginary) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n + inputs; j++) {
                    re[i][j] = negatedRows[i][j];
                    im[i][j] = 0;
                }
                re[i][i] += real;
                im[i][i] = imaginary;
            }
            for (int i = 0; i < c.length; i++) {
                for (int j = 0; j < n + inputs; j++) {
                    rowsRe[i][j] = j < n ? c[i][j] : 0;
                    rowsIm[i][j] = 0;
                }
            }
            return ComplexKernels.complement(re, im, 1, rowsRe, rowsIm);
        }

        public double re(int output, int input) {
            return d[output][input] - rowsRe[output][n + input];
        }

        public double im(int output, int input) {
            return -rowsIm[output][n + input];
        }
    }

    /**
     * The response with u = K·y closed on the last inputs and outputs, which must have no feedthrough to y. State and
     * control are solved together, so open-loop poles at s cause no cancellation.
     */
    public Optional<ComplexMatrix> closedAt(Complex s, ComplexMatrix k) {
        int controls = k.rows();
        int w = inputs - controls;
        int z = c.length - k.columns();
        int size = n + controls;
        double[][] re = new double[size][size + w];
        double[][] im = new double[size][size + w];
        // [−K·C₂, I; sI − A, −B₂]·[x; u] = [0; B₁]
        for (int i = 0; i < controls; i++) {
            for (int y = 0; y < k.columns(); y++) {
                for (int j = 0; j < n; j++) {
                    re[i][j] -= k.re(i, y) * c[z + y][j];
                    im[i][j] -= k.im(i, y) * c[z + y][j];
                }
            }
            re[i][n + i] = 1;
        }
        for (int i = 0; i < n; i++) {
            double[] row = re[controls + i];
            System.arraycopy(negatedRows[i], 0, row, 0, n);
            System.arraycopy(negatedRows[i], n, row, size, w);
            for (int j = 0; j < controls; j++) {
                row[n + j] = -negatedRows[i][n + w + j];
            }
            row[i] += s.re();
            im[controls + i][i] = s.im();
        }
        return output(re, im, controls + 1, z, w);
    }

    /** C·x + D₂·u + D₁ for the solution of the rows, in which any unknowns after the states are the controls u. */
    private Optional<ComplexMatrix> output(double[][] re, double[][] im, int subdiagonals, int rows, int columns) {
        int size = re.length;
        double[][] rowsRe = new double[rows][size + columns];
        double[][] rowsIm = new double[rows][size + columns];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(c[i], 0, rowsRe[i], 0, n);
            System.arraycopy(d[i], columns, rowsRe[i], n, size - n);
        }
        if (!ComplexKernels.complement(re, im, subdiagonals, rowsRe, rowsIm)) {
            return Optional.empty();
        }
        double[] outRe = new double[rows * columns];
        double[] outIm = new double[rows * columns];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                outRe[i * columns + j] = d[i][j] - rowsRe[i][size + j];
                outIm[i * columns + j] = 0 - rowsIm[i][size + j];
            }
        }
        return Optional.of(ComplexMatrix.of(rows, columns, outRe, outIm));
    }
}
