package org.intersample.io.internal.script.value;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** A real or complex scalar, vector or matrix, stored column by column. */
public final class Numeric implements Datum {
    /** Entries of a computed array. One that is typed out may be as large as the largest model. */
    public static final int MOST_ENTRIES = 1 << 20;

    public static final Numeric EMPTY = new Numeric(0, 0, new double[0], null, Kind.REAL, Rank.MATRIX);

    /** In rising order of precedence. Tools list roots in different orders, so nothing may rely on the order of UNORDERED. */
    public enum Kind {
        LOGICAL,
        INTEGER,
        /** Whole numbers that NumPy may hold as integers or as floats, as it does python-control's coefficients. */
        MAYBE_INTEGER,
        REAL,
        UNORDERED
    }

    /** NumPy's number of dimensions, in rising order of precedence. A vector is stored as a row. In MATLAB all is a MATRIX. */
    public enum Rank {
        SCALAR,
        VECTOR,
        MATRIX,
        /** numpy.matrix, for which * is the matrix product. */
        NUMPY_MATRIX
    }

    public interface Entries {
        Complex at(int row, int column);
    }

    private final int rows;
    private final int columns;
    private final double[] re;
    private final double @Nullable [] im;
    private final Kind kind;
    private final Rank rank;

    private Numeric(int rows, int columns, double[] re, double @Nullable [] im, Kind kind, Rank rank) {
        this.rows = rows;
        this.columns = columns;
        this.re = re;
        this.im = im;
        this.kind = kind;
        this.rank = rank;
    }

    public static Numeric of(double value) {
        return new Numeric(1, 1, new double[] {value}, null, Kind.REAL, Rank.SCALAR);
    }

    public static Numeric of(Complex value) {
        return of(1, 1, (i, j) -> value).as(Rank.SCALAR);
    }

    /** Refuses any other kind of value. */
    public static Numeric from(Datum value) {
        if (value instanceof Numeric numbers) {
            return numbers;
        }
        throw NotEvaluated.wanting("a number or a matrix", value);
    }

    public static Numeric whole(long value) {
        return of((double) value).as(Kind.INTEGER);
    }

    public static Numeric logical(boolean value) {
        return of(value ? 1 : 0).as(Kind.LOGICAL);
    }

    /** Keeps the array. */
    public static Numeric row(double... values) {
        return new Numeric(1, values.length, values, null, Kind.REAL, Rank.VECTOR);
    }

    /** A column in no known order. */
    public static Numeric roots(List<Complex> roots) {
        return of(roots.size(), 1, (i, j) -> roots.get(i)).as(roots.size() > 1 ? Kind.UNORDERED : Kind.REAL);
    }

    public static Numeric of(Matrix matrix) {
        return typed(matrix.rows(), matrix.columns(), (i, j) -> Complex.real(matrix.get(i, j)));
    }

    public static Numeric of(int rows, int columns, Entries entries) {
        requireSize(rows, columns);
        return typed(rows, columns, entries);
    }

    public static void requireSize(long rows, long columns) {
        if (rows > MOST_ENTRIES || columns > MOST_ENTRIES || rows * columns > MOST_ENTRIES) {
            throw new NotEvaluated("an array is past the limit of " + MOST_ENTRIES + " entries");
        }
    }

    /** For a caller that has bounded the size. */
    static Numeric typed(int rows, int columns, Entries entries) {
        double[] re = new double[rows * columns];
        double[] im = null;
        for (int k = 0; k < re.length; k++) {
            Complex entry = entries.at(k % rows, k / rows);
            re[k] = entry.re();
            if (entry.im() != 0) {
                im = im == null ? new double[re.length] : im;
                im[k] = entry.im();
            }
        }
        return new Numeric(rows, columns, re, im, Kind.REAL, Rank.MATRIX);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public int size() {
        return re.length;
    }

    public Kind kind() {
        return kind;
    }

    public Rank rank() {
        return rank;
    }

    public boolean isReal() {
        return im == null;
    }

    public boolean isScalar() {
        return re.length == 1;
    }

    public boolean isVector() {
        return rows <= 1 || columns <= 1;
    }

    public String shape() {
        return rows + "x" + columns;
    }

    public Numeric as(Kind other) {
        return new Numeric(rows, columns, re, im, other, rank);
    }

    public Numeric as(Rank other) {
        return new Numeric(rows, columns, re, im, kind, other);
    }

    public Numeric like(Numeric other) {
        return new Numeric(rows, columns, re, im, other.kind, other.rank);
    }

    public Complex at(int index) {
        return new Complex(re[index], im == null ? 0 : im[index]);
    }

    public Complex at(int row, int column) {
        return at(column * rows + row);
    }

    /** With a single row or column repeated as far as needed. */
    Complex broadcast(int row, int column) {
        return at(rows == 1 ? 0 : row, columns == 1 ? 0 : column);
    }

    public List<Complex> entries() {
        return IntStream.range(0, size()).mapToObj(this::at).toList();
    }

    public Numeric map(UnaryOperator<Complex> function) {
        return typed(rows, columns, (i, j) -> function.apply(at(i, j)))
                .as(kind == Kind.UNORDERED ? kind : Kind.REAL)
                .as(rank);
    }

    public Numeric transposed() {
        return typed(columns, rows, (i, j) -> at(j, i)).like(this);
    }

    /** The same entries, column by column, in another shape. */
    public Numeric reshaped(int newRows, int newColumns) {
        if (newRows < 0 || newColumns < 0 || (long) newRows * newColumns != size()) {
            throw new NotEvaluated("a " + shape() + " array cannot be reshaped to " + newRows + "x" + newColumns);
        }
        return new Numeric(newRows, newColumns, re, im, kind, rank);
    }

    /** This, for a use that depends on the order of its entries. */
    public Numeric ordered() {
        if (kind == Kind.UNORDERED) {
            throw new NotEvaluated("this relies on the order of computed roots, which differs between tools");
        }
        return this;
    }

    public double real() {
        if (!isScalar() || im != null) {
            throw new NotEvaluated("one real number is needed here");
        }
        return re[0];
    }

    public int integer() {
        double value = real();
        if (value != Math.rint(value) || Math.abs(value) > Integer.MAX_VALUE) {
            throw new NotEvaluated("a whole number is needed here");
        }
        return (int) value;
    }

    /** The entries of a real vector. */
    public double[] vector() {
        if (!isVector() || im != null) {
            throw new NotEvaluated("a vector of real numbers is needed here");
        }
        return ordered().re.clone();
    }

    public Matrix matrix() {
        if (im != null) {
            throw new NotEvaluated("the matrix is complex, and a real one is needed here");
        }
        ordered();
        return Matrix.of(rows, columns, (i, j) -> re[j * rows + i]);
    }

    /** As a condition: not empty, and no entry is 0. */
    public boolean holds() {
        for (int k = 0; k < size(); k++) {
            if (re[k] == 0 && (im == null || im[k] == 0)) {
                return false;
            }
        }
        return size() > 0;
    }
}
