package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.GridResponse;

/** The sums of powers of z⁻¹, over the taps of an FIR filter or over the points of a grid. */
abstract sealed class TapSums permits TabledSums, FourierSums {
    /** From this many taps on, fast transforms and the structure of the Hessian beat tables and dense factors. */
    static final int MANY_TAPS = 256;

    final int taps;
    /** z⁻ᴸ at each point, for L taps. */
    private ComplexRows fullShift = new ComplexRows(1, 0);

    TapSums(int taps) {
        this.taps = taps;
    }

    /** With no points yet. */
    static TapSums of(int taps) {
        return taps < MANY_TAPS ? new TabledSums(taps) : new FourierSums(taps);
    }

    /** Adds points at these angles. */
    final void extend(double[] angles) {
        int before = points();
        fullShift = fullShift.widened(before + angles.length);
        for (int p = 0; p < angles.length; p++) {
            fullShift.set(0, before + p, Math.cos(taps * angles[p]), -Math.sin(taps * angles[p]));
        }
        prepare(before, angles);
    }

    final int points() {
        return fullShift.re[0].length;
    }

    /** Takes in the new points, which have the indices from {@code first} on. */
    abstract void prepare(int first, double[] angles);

    /** The filters whose taps x lists entry by entry, at every point. */
    abstract ComplexRows firValues(double[] x, int entries);

    /** Re Σ w·z⁻ʲ over the points, for j below the number of taps. */
    abstract double[] moments(double[] re, double[] im);

    /** The same for j below twice the number of taps, less one. */
    final double[] longMoments(double[] re, double[] im) {
        double[] sums = Arrays.copyOf(moments(re, im), 2 * taps);
        if (taps > 1) {
            double[] turnedRe = re.clone();
            double[] turnedIm = im.clone();
            GridResponse.multiply(turnedRe, turnedIm, fullShift.re[0], fullShift.im[0], 0);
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
