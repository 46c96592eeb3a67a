package org.intersample.io.internal.script.value;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.internal.decode.MatrixText;

/** Products, solves and concatenation of a script's arrays. */
public final class Matrices {
    private static final int LARGEST_SIDE = Limits.order() + Limits.taps() + Limits.delaySamples();
    private static final int LARGEST_POWER = 1000;

    private Matrices() {}

    public static Numeric product(Numeric a, Numeric b, Budget budget) {
        if (a.columns() != b.rows()) {
            throw new NotEvaluated("a " + a.shape() + " and a " + b.shape() + " matrix cannot be multiplied");
        }
        a.ordered();
        b.ordered();
        budget.flops(4.0 * a.size() * b.columns());
        return Numeric.of(a.rows(), b.columns(), (i, j) -> {
            Complex sum = Complex.ZERO;
            for (int k = 0; k < a.columns(); k++) {
                sum = sum.plus(a.at(i, k).times(b.at(k, j)));
            }
            return sum;
        });
    }

    /** The x with a·x = b, for a square a. */
    public static Numeric solve(Numeric a, Numeric b, Budget budget) {
        int n = side(a);
        if (b.rows() != n) {
            throw new NotEvaluated("a " + a.shape() + " and a " + b.shape() + " matrix cannot be divided");
        }
        budget.flops(2.0 * n * n * (n + b.columns()));
        if (a.isReal() && b.isReal()) {
            return Numeric.of(a.matrix().solve(b.matrix()));
        }
        ComplexMatrix x = complex(a).solve(complex(b));
        return Numeric.of(x.rows(), x.columns(), x::get);
    }

    private static ComplexMatrix complex(Numeric a) {
        List<Complex> byRows = a.ordered().transposed().entries();
        return ComplexMatrix.of(
                a.rows(),
                a.columns(),
                byRows.stream().mapToDouble(Complex::re).toArray(),
                byRows.stream().mapToDouble(Complex::im).toArray());
    }

    public static Numeric inverse(Numeric a, Budget budget) {
        return solve(a, identity(side(a), side(a)), budget);
    }

    public static Numeric power(Numeric a, int exponent, Budget budget) {
        if (Math.abs(exponent) > LARGEST_POWER) {
            throw new NotEvaluated("the power of a matrix is past the limit of " + LARGEST_POWER);
        }
        Numeric factor = exponent < 0 ? inverse(a, budget) : a;
        Numeric result = identity(side(a), side(a));
        for (int k = 0; k < Math.abs(exponent); k++) {
            budget.step(1);
            result = product(result, factor, budget);
        }
        return result;
    }

    /** By Gaussian elimination with row exchanges. */
    static double determinant(Numeric a, Budget budget) {
        int n = side(a);
        budget.cubic(n);
        double[][] rows = a.matrix().toArray();
        double product = 1;
        for (int k = 0; k < n && product != 0; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(rows[i][k]) > Math.abs(rows[pivot][k]) ? i : pivot;
            }
            Collections.swap(Arrays.asList(rows), k, pivot);
            product *= pivot == k ? rows[k][k] : -rows[k][k];
            for (int i = k + 1; i < n; i++) {
                double factor = rows[i][k] / rows[k][k];
                for (int j = k; j < n; j++) {
                    rows[i][j] -= factor * rows[k][j];
                }
            }
        }
        return product;
    }

    /** A square matrix of finite reals, paid for as an eigenvalue problem. */
    public static Matrix square(Numeric a, Budget budget) {
        budget.cubic(side(a));
        Matrix matrix = a.matrix();
        if (!matrix.isFinite()) {
            throw new NotEvaluated("a number here is not finite");
        }
        return matrix;
    }

    private static int side(Numeric a) {
        if (a.rows() != a.columns()) {
            throw new NotEvaluated("a square matrix is needed here, and this one is " + a.shape());
        }
        return a.rows();
    }

    public static Numeric identity(int rows, int columns) {
        return Numeric.of(rows, columns, (i, j) -> i == j ? Complex.ONE : Complex.ZERO);
    }

    public static Numeric filled(int rows, int columns, double value) {
        Complex entry = Complex.real(value);
        return Numeric.of(Math.max(0, rows), Math.max(0, columns), (i, j) -> entry);
    }

    /** The matrix with a vector on the diagonal that lies {@code offset} above the main one. */
    public static Numeric diagonal(Numeric vector, int offset) {
        Numeric.requireSize(vector.ordered().size() + Math.abs((long) offset), 1);
        int n = vector.size() + Math.abs(offset);
        return Numeric.of(n, n, (i, j) -> j - i == offset ? vector.at(Math.min(i, j)) : Complex.ZERO)
                .as(vector.kind());
    }

    public static Numeric diagonalOf(Numeric matrix) {
        return Numeric.of(Math.min(matrix.rows(), matrix.columns()), 1, (i, j) -> matrix.at(i, i))
                .as(matrix.kind());
    }

    static Numeric blockDiagonal(Numeric a, Numeric b) {
        return Numeric.of(a.ordered().rows() + b.ordered().rows(), a.columns() + b.columns(), (i, j) -> {
            if (i < a.rows() != j < a.columns()) {
                return Complex.ZERO;
            }
            return i < a.rows() ? a.at(i, j) : b.at(i - a.rows(), j - a.columns());
        });
    }

    public static Numeric kronecker(Numeric a, Numeric b) {
        Numeric.requireSize((long) a.ordered().rows() * b.ordered().rows(), (long) a.columns() * b.columns());
        return Numeric.of(
                a.rows() * b.rows(),
                a.columns() * b.columns(),
                (i, j) -> a.at(i / b.rows(), j / b.columns()).times(b.at(i % b.rows(), j % b.columns())));
    }

    /** The blocks one above another, or side by side. Empty ones are left out. */
    public static Numeric joined(List<Numeric> given, boolean stacked) {
        List<Numeric> blocks = given.stream().filter(block -> block.size() > 0).toList();
        if (blocks.size() <= 1) {
            return blocks.isEmpty() ? Numeric.EMPTY : blocks.get(0);
        }
        int across = stacked ? blocks.get(0).columns() : blocks.get(0).rows();
        long length = 0;
        Numeric.Kind kind = Numeric.Kind.LOGICAL;
        for (int k = 0; k < blocks.size(); k++) {
            Numeric block = blocks.get(k);
            int found = stacked ? block.columns() : block.rows();
            if (found != across && stacked) {
                MatrixText.requireLength(k + 1, found, across);
            } else if (found != across) {
                throw new NotEvaluated("blocks with " + across + " and " + found + " rows cannot stand side by side");
            }
            length += block.size() / across;
            kind = block.kind().compareTo(kind) > 0 ? block.kind() : kind;
        }
        if (Math.max(length, across) > LARGEST_SIDE) {
            Numeric.requireSize(length, across);
        }
        Numeric[] owner = new Numeric[(int) length];
        int[] place = new int[owner.length];
        int next = 0;
        for (Numeric block : blocks) {
            for (int k = 0; k < block.size() / across; k++, next++) {
                owner[next] = block;
                place[next] = k;
            }
        }
        return (stacked
                        ? Numeric.typed(owner.length, across, (i, j) -> owner[i].at(place[i], j))
                        : Numeric.typed(across, owner.length, (i, j) -> owner[j].at(i, place[j])))
                .as(kind);
    }

    /** The entries in these rows and columns, counted from 0. */
    public static Numeric selected(Numeric a, int[] rows, int[] columns) {
        a.ordered();
        return Numeric.of(rows.length, columns.length, (i, j) -> a.at(rows[i], columns[j]))
                .like(a);
    }

    /** With these entries replaced, and grown with zeros where they lie outside. */
    public static Numeric replaced(Numeric a, int[] rows, int[] columns, Numeric values) {
        int height = Math.max(a.ordered().rows(), Arrays.stream(rows).max().orElse(-1) + 1);
        int width = Math.max(a.columns(), Arrays.stream(columns).max().orElse(-1) + 1);
        Numeric.requireSize(height, width);
        int[] fromRow = positions(rows, height);
        int[] fromColumn = positions(columns, width);
        values.ordered();
        return Numeric.of(height, width, (i, j) -> {
            if (fromRow[i] >= 0 && fromColumn[j] >= 0) {
                return values.broadcast(fromRow[i], fromColumn[j]);
            }
            return i < a.rows() && j < a.columns() ? a.at(i, j) : Complex.ZERO;
        });
    }

    /** For each place, the last position at which it is listed, or −1. */
    private static int[] positions(int[] listed, int length) {
        int[] positions = new int[length];
        Arrays.fill(positions, -1);
        for (int k = 0; k < listed.length; k++) {
            positions[listed[k]] = k;
        }
        return positions;
    }

    public static int[] all(int length) {
        return IntStream.range(0, length).toArray();
    }
}
