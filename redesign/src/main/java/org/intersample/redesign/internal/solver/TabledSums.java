package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.core.internal.RowKernels;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.GridResponse;

/** The sums for a short filter, by Horner's rule and from a table of all powers at all points. */
final class TabledSums extends TapSums {
    private double[][] cosines = {};
    private double[][] sines = {};
    /** z⁻¹ at each point. */
    private ComplexRows shift = new ComplexRows(1, 0);

    TabledSums(int taps) {
        super(taps);
    }

    @Override
    void prepare(int first, double[] angles) {
        cosines = Arrays.copyOf(cosines, points());
        sines = Arrays.copyOf(sines, points());
        shift = shift.widened(points());
        for (int p = first; p < points(); p++) {
            double cosine = Math.cos(angles[p - first]);
            double sine = Math.sin(angles[p - first]);
            shift.set(0, p, cosine, -sine);
            cosines[p] = new double[taps];
            sines[p] = new double[taps];
            cosines[p][0] = 1;
            for (int j = 1; j < taps; j++) {
                cosines[p][j] = cosines[p][j - 1] * cosine - sines[p][j - 1] * sine;
                sines[p][j] = sines[p][j - 1] * cosine + cosines[p][j - 1] * sine;
            }
        }
    }

    @Override
    ComplexRows firValues(double[] x, int entries) {
        ComplexRows fir = new ComplexRows(entries, points());
        for (int e = 0; e < entries; e++) {
            for (int j = taps - 1; j >= 0; j--) {
                GridResponse.multiply(fir.re[e], fir.im[e], shift.re[0], shift.im[0], x[e * taps + j]);
            }
        }
        return fir;
    }

    @Override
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
}
