package org.intersample.redesign.internal.solver;

import org.intersample.redesign.internal.structure.ComplexRows;

/**
 * The Hessian between the taps. Between tap j of one entry of K and tap k of another it is Re Σ toeplitz·z^{j−k} + hankel·z^{−j−k}, so 3L sums over
 * the grid give L² entries.
 */
final class TapHessian {
    final int entries;
    final int taps;
    private final TapSums sums;
    private final Derivatives local;
    /** For each pair of entries, the sums by k − j from 0 on, and those by j + k. */
    private final double[][] toeplitz;

    private final double[][] hankel;

    TapHessian(TapSums sums, Derivatives local) {
        this.entries = local.gradient.re.length;
        this.taps = sums.taps;
        this.sums = sums;
        this.local = local;
        this.toeplitz = new double[entries * entries][];
        this.hankel = new double[entries * entries][];
        for (int pair = 0; pair < toeplitz.length; pair++) {
            int mirror = pair % entries * entries + pair / entries;
            toeplitz[pair] = sums.moments(local.toeplitz.re[pair], local.toeplitz.im[pair]);
            hankel[pair] =
                    mirror < pair ? hankel[mirror] : sums.longMoments(local.hankel.re[pair], local.hankel.im[pair]);
        }
    }

    int size() {
        return entries * taps;
    }

    /** Writes it into the first rows and columns. */
    void fill(double[][] hessian) {
        for (int e = 0; e < entries; e++) {
            for (int f = e; f < entries; f++) {
                double[] bySum = hankel[e * entries + f];
                for (int j = 0; j < taps; j++) {
                    for (int k = 0; k < taps; k++) {
                        double value = bySum[j + k] + toeplitz(e, f, k - j);
                        hessian[e * taps + j][f * taps + k] = value;
                        if (e != f) {
                            hessian[f * taps + k][e * taps + j] = value;
                        }
                    }
                }
            }
        }
    }

    /** The mean of the diagonal over an entry's taps, but for the Hankel part, which is no larger. */
    double scale(int entry) {
        return Math.abs(toeplitz(entry, entry, 0));
    }

    /** The row of an entry's first or last tap, less the row that a tap just beyond it would have. */
    double[] edge(int entry, boolean last) {
        int j = last ? taps - 1 : 0;
        int beyond = last ? taps : -1;
        double[] row = new double[size()];
        for (int f = 0; f < entries; f++) {
            for (int k = 0; k < taps; k++) {
                row[f * taps + k] = (toeplitz(entry, f, k - j) - toeplitz(entry, f, k - beyond))
                        + (hankel(entry, f, k + j) - hankel(entry, f, k + beyond));
            }
        }
        return row;
    }

    /** A sum that no pair of taps has cancels in the displacement, so its neighbour stands in for it. */
    private double toeplitz(int e, int f, int lag) {
        return toeplitz[lag >= 0 ? e * entries + f : f * entries + e][Math.min(Math.abs(lag), taps - 1)];
    }

    private double hankel(int e, int f, int sum) {
        return hankel[e * entries + f][Math.max(0, Math.min(sum, 2 * taps - 2))];
    }

    /** The product with the taps at the start of x. It is formed point by point, so the rounding of a nearly active constraint spares the others. */
    double[] times(double[] x) {
        ComplexRows fir = sums.firValues(x, entries);
        ComplexRows weights = local.weighted(e -> fir.re[e], e -> fir.im[e]);
        double[] product = new double[size()];
        for (int e = 0; e < entries; e++) {
            System.arraycopy(sums.moments(weights.re[e], weights.im[e]), 0, product, e * taps, taps);
        }
        return product;
    }
}
