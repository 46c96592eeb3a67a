package org.intersample.core.linalg.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.jspecify.annotations.Nullable;
import org.netlib.lapack.Dgebal;
import org.netlib.lapack.Dgehd2;
import org.netlib.lapack.Dlahqr;
import org.netlib.lapack.Dlamch;
import org.netlib.lapack.Dorghr;
import org.netlib.lapack.Dtrsen;
import org.netlib.lapack.Dtrsyl;
import org.netlib.util.doubleW;
import org.netlib.util.intW;

/**
 * The only caller of LAPACK. The translation to Java exits the process on an illegal argument, stalls on NaN, and
 * shares static state between some routines, so arguments are checked here and those routines are locked. The drivers
 * (dgees, dgeev) are avoided: they are too large for HotSpot to compile.
 */
final class Lapack {
    private static final Object SHARED_STATE = new Object();

    static {
        // Concurrent first use of dlamch can hang.
        Dlamch.dlamch("E");
    }

    private Lapack() {}

    /** A = Q·form·Qᵀ with Q orthogonal. */
    record Similarity(Matrix q, Matrix form) {}

    /** The diagonal s for which diag(s)⁻¹·A·diag(s) has rows and columns of like size. */
    static double[] balancingScales(Matrix a) {
        int n = a.rows();
        double[] scales = new double[n];
        if (n > 0) {
            Dgebal.dgebal("S", n, pack(a), 0, n, new intW(0), new intW(0), scales, 0, new intW(0));
        }
        return scales;
    }

    static Similarity hessenberg(Matrix a) {
        int n = a.rows();
        if (n == 0) {
            return new Similarity(a, a);
        }
        double[] h = pack(a);
        double[] q = new double[n * n];
        reduce(n, h, q);
        return new Similarity(unpack(n, n, q), unpack(n, n, h));
    }

    static Similarity schur(Matrix a) {
        int n = a.rows();
        if (n == 0) {
            return new Similarity(a, a);
        }
        double[] t = pack(a);
        double[] q = new double[n * n];
        reduce(n, t, q);
        iterate(n, t, q);
        return new Similarity(unpack(n, n, q), Matrix.of(n, n, (i, j) -> i > j + 1 ? 0 : t[i + j * n]));
    }

    static List<Complex> eigenvalues(Matrix a) {
        double[] h = pack(a);
        reduce(a.rows(), h, null);
        return iterate(a.rows(), h, null);
    }

    /** Moves the selected eigenvalues of a real Schur form to its top left. */
    static Similarity reorder(Similarity schur, boolean[] selected) {
        int n = selected.length;
        if (n == 0) {
            return schur;
        }
        double[] t = pack(schur.form());
        double[] q = pack(schur.q());
        intW info = new intW(0);
        synchronized (SHARED_STATE) {
            Dtrsen.dtrsen(
                    "N",
                    "V",
                    selected,
                    0,
                    n,
                    t,
                    0,
                    n,
                    q,
                    0,
                    n,
                    new double[n],
                    0,
                    new double[n],
                    0,
                    new intW(0),
                    new doubleW(0),
                    new doubleW(0),
                    new double[n],
                    0,
                    n,
                    new int[1],
                    0,
                    1,
                    info);
        }
        if (info.val != 0) {
            throw new NoSolutionException("two groups of poles lie too close together to be separated");
        }
        return new Similarity(unpack(n, n, q), unpack(n, n, t));
    }

    /** The X with S·X + X·T = C, for S and T in real Schur form. */
    static Matrix sylvester(Matrix s, Matrix t, Matrix c) {
        int m = s.rows();
        int n = t.rows();
        if (c.rows() != m || c.columns() != n) {
            throw new BadInputException("the right side is " + c.shape() + " but must be " + m + "x" + n);
        }
        if (m == 0 || n == 0) {
            return c;
        }
        double[] x = pack(c);
        doubleW scale = new doubleW(1);
        intW info = new intW(0);
        synchronized (SHARED_STATE) {
            Dtrsyl.dtrsyl("N", "N", 1, m, n, pack(s), 0, m, pack(t), 0, n, x, 0, m, scale, info);
        }
        if (info.val != 0) {
            throw new NoSolutionException(
                    "a Sylvester equation is singular: two of its eigenvalues cancel to working precision");
        }
        return unpack(m, n, x).times(1 / scale.val);
    }

    private static void reduce(int n, double[] a, double @Nullable [] q) {
        if (n == 0 || a.length != n * n) {
            throw new BadInputException("eigenvalues need a square matrix");
        }
        double[] tau = new double[n];
        double[] work = new double[n];
        Dgehd2.dgehd2(n, 1, n, a, 0, n, tau, 0, work, 0, new intW(0));
        if (q != null) {
            System.arraycopy(a, 0, q, 0, a.length);
            Dorghr.dorghr(n, 1, n, q, 0, n, tau, 0, work, 0, n, new intW(0));
        }
        for (int j = 0; j < n - 2; j++) {
            Arrays.fill(a, j * n + j + 2, (j + 1) * n, 0);
        }
    }

    private static List<Complex> iterate(int n, double[] h, double @Nullable [] q) {
        double[] re = new double[n];
        double[] im = new double[n];
        intW info = new intW(0);
        // dlahqr allows 30 sweeps for each eigenvalue, too few for some defective ones. It can resume where it stopped.
        int unsolved = n;
        for (int attempt = 0; attempt < 20 && unsolved > 0; attempt++) {
            Dlahqr.dlahqr(
                    q != null,
                    q != null,
                    n,
                    1,
                    unsolved,
                    h,
                    0,
                    n,
                    re,
                    0,
                    im,
                    0,
                    1,
                    n,
                    q == null ? new double[1] : q,
                    0,
                    n,
                    info);
            unsolved = info.val;
        }
        if (unsolved != 0) {
            throw new NoSolutionException("the QR iteration for eigenvalues reached its limit; rescale the model");
        }
        return IntStream.range(0, n).mapToObj(i -> new Complex(re[i], im[i])).toList();
    }

    private static double[] pack(Matrix a) {
        if (!a.isFinite()) {
            throw new NoSolutionException("a computation overflowed; rescale the model or shorten the period");
        }
        int rows = a.rows();
        double[] packed = new double[rows * a.columns()];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < a.columns(); j++) {
                packed[i + j * rows] = a.get(i, j);
            }
        }
        return packed;
    }

    private static Matrix unpack(int rows, int columns, double[] packed) {
        return Matrix.of(rows, columns, (i, j) -> packed[i + j * rows]);
    }
}
