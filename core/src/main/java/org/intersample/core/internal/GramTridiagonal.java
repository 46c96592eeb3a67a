package org.intersample.core.internal;

import org.intersample.core.NoSolutionException;

/**
 * The real tridiagonal form T = Qᴴ·MᴴM·Q of a small complex matrix M, by Householder's reflections (Golub and Van Loan, Matrix Computations,
 * section 8.3), and the singular values that follow from it. Those far below the largest are accurate only to its rounding, as their squares are formed. EJML has no
 * complex SVD, and ojAlgo's is several times slower at these sizes.
 */
public final class GramTridiagonal {
    private static final int MAX_LAGUERRE_STEPS = 100;
    private static final int MAX_QL_STEPS = 60;
    /** A column this short needs no reflection, and would underflow in one. */
    private static final double NEGLIGIBLE = 1e-100;

    private final int n;
    /** M is divided by this, so that no square overflows. */
    private final double size;

    private final double[] diagonal;
    private final double[] squaredOff;
    private final double[][] rowsRe;
    private final double[][] rowsIm;

    /** For M listed row by row. The further rows are multiplied by Q in place. */
    public GramTridiagonal(int n, double[] re, double[] im, double[][] rowsRe, double[][] rowsIm) {
        this.n = n;
        this.rowsRe = rowsRe;
        this.rowsIm = rowsIm;
        this.diagonal = new double[n];
        this.squaredOff = new double[n];
        this.size = size(re, im);
        if (!(size >= Double.MIN_NORMAL && Double.isFinite(size))) {
            return;
        }
        double[][] gramRe = new double[n][];
        double[][] gramIm = new double[n][];
        double scale = 1 / size;
        for (int i = 0; i < n; i++) {
            gramRe[i] = new double[i + 1];
            gramIm[i] = new double[i + 1];
        }
        double[] scaledRe = new double[n];
        double[] scaledIm = new double[n];
        for (int first = 0; first < re.length; first += n) {
            for (int i = 0; i < n; i++) {
                scaledRe[i] = re[first + i] * scale;
                scaledIm[i] = im[first + i] * scale;
                addMultiple(gramRe[i], gramIm[i], scaledRe[i], -scaledIm[i], scaledRe, scaledIm);
            }
        }
        reduce(gramRe, gramIm);
    }

    /** σ̄ of a matrix listed row by row; infinite if an entry is not finite. */
    public static double largestSingularValue(int columns, double[] re, double[] im) {
        if (columns == 1) {
            double square = RowKernels.dot(re, re) + RowKernels.dot(im, im);
            if (square > NEGLIGIBLE && square < 1 / NEGLIGIBLE) {
                return Math.sqrt(square);
            }
        }
        GramTridiagonal form = new GramTridiagonal(columns, re, im, new double[0][], new double[0][]);
        return Double.isFinite(form.size)
                ? form.size * Math.sqrt(largestEigenvalue(form.diagonal, form.squaredOff))
                : Double.POSITIVE_INFINITY;
    }

    private static double size(double[] re, double[] im) {
        double sum = 0;
        for (int k = 0; k < re.length; k++) {
            sum += Math.abs(re[k]) + Math.abs(im[k]);
        }
        return sum;
    }

    private static void addMultiple(double[] re, double[] im, double a, double b, double[] otherRe, double[] otherIm) {
        for (int j = 0; j < re.length; j++) {
            re[j] += a * otherRe[j] - b * otherIm[j];
            im[j] += a * otherIm[j] + b * otherRe[j];
        }
    }

    /** On the lower triangle, from the last row up, so that each step works on whole rows of what is left. */
    private void reduce(double[][] re, double[][] im) {
        double[] pRe = new double[n];
        double[] pIm = new double[n];
        double phaseRe = 1;
        double phaseIm = 0;
        for (int k = n - 1; k > 0; k--) {
            diagonal[k] = re[k][k];
            // The row holds the conjugate of the column above the diagonal, which becomes the reflection's vector v.
            double[] vRe = re[k];
            double[] vIm = im[k];
            double square = 0;
            for (int i = 0; i < k; i++) {
                vIm[i] = -vIm[i];
                square += vRe[i] * vRe[i] + vIm[i] * vIm[i];
            }
            squaredOff[k - 1] = square;
            double norm = Math.sqrt(square);
            double head = Math.sqrt(vRe[k - 1] * vRe[k - 1] + vIm[k - 1] * vIm[k - 1]);
            double unitRe = head < NEGLIGIBLE ? 1 : vRe[k - 1] / head;
            double unitIm = head < NEGLIGIBLE ? 0 : vIm[k - 1] / head;
            double sign = 1;
            if (k > 1 && square > NEGLIGIBLE) {
                vRe[k - 1] += norm * unitRe;
                vIm[k - 1] += norm * unitIm;
                reflect(re, im, k, 1 / (norm * (norm + head)), pRe, pIm);
                sign = -1;
            }
            // The next column takes the phase that makes the entry beside the diagonal real.
            double turned = sign * (phaseRe * unitRe - phaseIm * unitIm);
            phaseIm = sign * (phaseRe * unitIm + phaseIm * unitRe);
            phaseRe = turned;
            for (int r = 0; r < rowsRe.length; r++) {
                double real = rowsRe[r][k - 1] * phaseRe - rowsIm[r][k - 1] * phaseIm;
                rowsIm[r][k - 1] = rowsRe[r][k - 1] * phaseIm + rowsIm[r][k - 1] * phaseRe;
                rowsRe[r][k - 1] = real;
            }
        }
        diagonal[0] = re[0][0];
    }

    /** A ← A − v·p* − p·v* on the first k rows, with p = βAv − (β²/2)(v*Av)v and v in row k. */
    private void reflect(double[][] re, double[][] im, int k, double beta, double[] pRe, double[] pIm) {
        double[] vRe = re[k];
        double[] vIm = im[k];
        for (int i = 0; i < k; i++) {
            double[] rowRe = re[i];
            double[] rowIm = im[i];
            double ownRe = vRe[i];
            double ownIm = vIm[i];
            double a = rowRe[i] * ownRe;
            double b = rowRe[i] * ownIm;
            for (int j = 0; j < i; j++) {
                double c = rowRe[j];
                double d = rowIm[j];
                a += c * vRe[j] - d * vIm[j];
                b += c * vIm[j] + d * vRe[j];
                pRe[j] += c * ownRe + d * ownIm;
                pIm[j] += c * ownIm - d * ownRe;
            }
            pRe[i] = a;
            pIm[i] = b;
        }
        double overlap = 0;
        for (int i = 0; i < k; i++) {
            overlap += vRe[i] * pRe[i] + vIm[i] * pIm[i];
        }
        for (int i = 0; i < k; i++) {
            pRe[i] = beta * (pRe[i] - beta * overlap / 2 * vRe[i]);
            pIm[i] = beta * (pIm[i] - beta * overlap / 2 * vIm[i]);
            double a = pRe[i];
            double b = pIm[i];
            double c = vRe[i];
            double d = vIm[i];
            double[] rowRe = re[i];
            double[] rowIm = im[i];
            for (int j = 0; j <= i; j++) {
                rowRe[j] -= c * pRe[j] + d * pIm[j] + a * vRe[j] + b * vIm[j];
                rowIm[j] -= d * pRe[j] - c * pIm[j] + b * vRe[j] - a * vIm[j];
            }
        }
        for (int r = 0; r < rowsRe.length; r++) {
            double a = 0;
            double b = 0;
            for (int j = 0; j < k; j++) {
                a += rowsRe[r][j] * vRe[j] - rowsIm[r][j] * vIm[j];
                b += rowsRe[r][j] * vIm[j] + rowsIm[r][j] * vRe[j];
            }
            for (int j = 0; j < k; j++) {
                rowsRe[r][j] -= beta * (a * vRe[j] + b * vIm[j]);
                rowsIm[r][j] -= beta * (b * vRe[j] - a * vIm[j]);
            }
        }
    }

    /**
     * The eigenvalues of MᴴM in no particular order, by the QL iteration with Wilkinson's shift. The further rows end up multiplied by the eigenvectors.
     *
     * @throws NoSolutionException if M is not finite, or an eigenvalue does not settle within the limit of steps
     */
    public double[] diagonalize() {
        double[] d = diagonal.clone();
        double[] e = new double[n];
        double largest = 0;
        for (int i = 0; i < n; i++) {
            e[i] = Math.sqrt(squaredOff[i]);
            largest = Math.max(largest, d[i] + e[i]);
        }
        for (int first = 0, steps = 0; first < n; ) {
            int last = first;
            while (last < n - 1 && Math.abs(e[last]) > Math.ulp(largest)) {
                last++;
            }
            if (!Double.isFinite(size) || steps > MAX_QL_STEPS) {
                throw new NoSolutionException("a singular value decomposition did not converge; rescale the model");
            }
            if (last == first) {
                d[first] = Math.max(0, d[first]) * size * size;
                first++;
                steps = 0;
            } else {
                chaseBulge(d, e, first, last);
                steps++;
            }
        }
        return d;
    }

    private void chaseBulge(double[] d, double[] e, int first, int last) {
        double ratio = (d[first + 1] - d[first]) / (2 * e[first]);
        double lead = d[last] - d[first] + e[first] / (ratio + Math.copySign(Math.sqrt(ratio * ratio + 1), ratio));
        double sine = 1;
        double cosine = 1;
        double moved = 0;
        for (int i = last - 1; i >= first; i--) {
            double bulge = sine * e[i];
            double off = cosine * e[i];
            double length = Math.sqrt(bulge * bulge + lead * lead);
            e[i + 1] = length;
            sine = length == 0 ? 0 : bulge / length;
            cosine = length == 0 ? 1 : lead / length;
            double below = d[i + 1] - moved;
            double mixed = (d[i] - below) * sine + 2 * cosine * off;
            moved = sine * mixed;
            d[i + 1] = below + moved;
            lead = cosine * mixed - off;
            for (int r = 0; r < rowsRe.length; r++) {
                rotate(rowsRe[r], i, cosine, sine);
                rotate(rowsIm[r], i, cosine, sine);
            }
        }
        d[first] -= moved;
        e[first] = lead;
        e[last] = 0;
    }

    private static void rotate(double[] row, int i, double cosine, double sine) {
        double next = row[i + 1];
        row[i + 1] = sine * row[i] + cosine * next;
        row[i] = cosine * row[i] - sine * next;
    }

    /** Laguerre's iteration from above, which falls monotonically because every root is real. */
    private static double largestEigenvalue(double[] diagonal, double[] squaredOff) {
        int n = diagonal.length;
        double x = 0;
        for (int i = 0; i < n; i++) {
            x = Math.max(x, diagonal[i] + Math.sqrt(squaredOff[i]) + (i > 0 ? Math.sqrt(squaredOff[i - 1]) : 0));
        }
        for (int iteration = 0; iteration < MAX_LAGUERRE_STEPS; iteration++) {
            // With pivots q of xI − T: first = Σ1/(x−λ) = Σq′/q and second = Σ1/(x−λ)² = Σ(q′/q)² − q″/q.
            double pivot = 1;
            double slope = 0;
            double curvature = 0;
            double first = 0;
            double second = 0;
            for (int i = 0; i < n; i++) {
                double coupling = i > 0 ? squaredOff[i - 1] / pivot : 0;
                pivot = x - diagonal[i] - coupling;
                if (!(pivot > 0)) {
                    return x;
                }
                curvature = coupling * (curvature - 2 * slope * slope) / pivot;
                slope = (1 + coupling * slope) / pivot;
                first += slope;
                second += slope * slope - curvature;
            }
            double step = n / (first + Math.sqrt(Math.max(0, (n - 1) * (n * second - first * first))));
            if (!(step > 4e-16 * x)) {
                return x;
            }
            x -= step;
        }
        throw new NoSolutionException(
                "the largest singular value did not converge in " + MAX_LAGUERRE_STEPS + " steps");
    }
}
