package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.core.internal.RowKernels;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.GridResponse;

/** The powers of z⁻¹ at the points of a grid, and the sums over them that the taps of an FIR filter need. */
final class TapSums {
    private final int taps;
    private double[][] cosines = {};
    private double[][] sines = {};
    /** z⁻¹ and z⁻ᴸ at each point, for L taps. */
    private ComplexRows shifts = new ComplexRows(2, 0);

    TapSums(int taps) {
        this.taps = taps;
    }

    /** Adds points at these angles. */
    void extend(double[] angles) {
        int before = cosines.length;
        cosines = Arrays.copyOf(cosines, before + angles.length);
        sines = Arrays.copyOf(sines, cosines.length);
        shifts = shifts.widened(cosines.length);
        for (int p = before; p < cosines.length; p++) {
            double angle = angles[p - before];
            double cosine = Math.cos(angle);
            double sine = Math.sin(angle);
            shifts.set(0, p, cosine, -sine);
            shifts.set(1, p, Math.cos(taps * angle), -Math.sin(taps * angle));
            cosines[p] = new double[taps];
            sines[p] = new double[taps];
            cosines[p][0] = 1;
            for (int j = 1; j < taps; j++) {
                cosines[p][j] = cosines[p][j - 1] * cosine - sines[p][j - 1] * sine;
                sines[p][j] = sines[p][j - 1] * cosine + cosines[p][j - 1] * sine;
            }
        }
    }

    /** The filters whose taps x lists entry by entry, at every point, by Horner's rule. */
    ComplexRows firValues(double[] x, int entries) {
        ComplexRows fir = new ComplexRows(entries, cosines.length);
        for (int e = 0; e < entries; e++) {
            for (int j = taps - 1; j >= 0; j--) {
                GridResponse.multiply(fir.re[e], fir.im[e], shifts.re[0], shifts.im[0], x[e * taps + j]);
            }
        }
        return fir;
    }

    /** Re Σ w·z⁻ʲ over the points, for j below the number of taps. */
    double[] moments(double[] re, double[] im) {
        double[] sums = new double[taps];
        if (taps == 1) {
            sums[0] = total(re);
            return sums;
        }
        RowKernels.accumulate(sums, re, cosines, 0, cosines.length, 0);
        RowKernels.accumulate(sums, im, sines, 0, cosines.length, 0);
        return sums;
    }

    /** The same for j below twice the number of taps, less one. */
    double[] longMoments(double[] re, double[] im) {
        double[] sums = Arrays.copyOf(moments(re, im), 2 * taps);
        if (taps > 1) {
            double[] turnedRe = re.clone();
            double[] turnedIm = im.clone();
            GridResponse.multiply(turnedRe, turnedIm, shifts.re[1], shifts.im[1], 0);
            System.arraycopy(moments(turnedRe, turnedIm), 0, sums, taps, taps);
        }
        return sums;
    }

    static double total(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
