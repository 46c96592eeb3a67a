package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.redesign.internal.structure.ComplexRows;

/**
 * The orthonormal vectors cos((j + ½)·θᵢ) over the L taps j, with θᵢ = πi/L (DCT-II). They are the eigenvectors of the second difference with free ends.
 * Taps are listed entry by entry, and coefficients angle by angle.
 */
final class CosineBasis {
    private final int taps;
    private final int entries;
    private final TapSums sums;
    /** exp(−iθᵢ/2), over the length of the vector. */
    private final ComplexRows halfShift;

    CosineBasis(int taps, int entries) {
        this.taps = taps;
        this.entries = entries;
        this.sums = TapSums.of(taps);
        this.halfShift = new ComplexRows(1, taps);
        double[] angles = new double[taps];
        Arrays.setAll(angles, i -> Math.PI * i / taps);
        sums.extend(angles);
        for (int i = 0; i < taps; i++) {
            double scale = Math.sqrt((i == 0 ? 1.0 : 2.0) / taps);
            halfShift.set(0, i, scale * Math.cos(angles[i] / 2), -scale * Math.sin(angles[i] / 2));
        }
    }

    /** For each coefficient, the eigenvalue 2 − 2·cos θᵢ. */
    double[] eigenvalues() {
        double[] values = new double[taps * entries];
        for (int i = 0; i < taps; i++) {
            Arrays.fill(values, i * entries, (i + 1) * entries, Math.pow(2 * Math.sin(Math.PI * i / (2 * taps)), 2));
        }
        return values;
    }

    /** The coefficients of an entry's first or last tap alone. */
    double[] ofEdge(int entry, boolean last) {
        double[] coefficients = new double[taps * entries];
        for (int i = 0; i < taps; i++) {
            coefficients[i * entries + entry] = halfShift.re[0][i] * (last && i % 2 == 1 ? -1 : 1);
        }
        return coefficients;
    }

    /** Of the taps at the start of x. */
    double[] coefficients(double[] x) {
        ComplexRows values = sums.firValues(x, entries);
        double[] coefficients = new double[taps * entries];
        for (int e = 0; e < entries; e++) {
            for (int i = 0; i < taps; i++) {
                coefficients[i * entries + e] =
                        values.re[e][i] * halfShift.re[0][i] - values.im[e][i] * halfShift.im[0][i];
            }
        }
        return coefficients;
    }

    double[] taps(double[] coefficients) {
        double[] x = new double[taps * entries];
        double[] re = new double[taps];
        double[] im = new double[taps];
        for (int e = 0; e < entries; e++) {
            for (int i = 0; i < taps; i++) {
                re[i] = coefficients[i * entries + e] * halfShift.re[0][i];
                im[i] = coefficients[i * entries + e] * halfShift.im[0][i];
            }
            System.arraycopy(sums.moments(re, im), 0, x, e * taps, taps);
        }
        return x;
    }
}
