package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import org.intersample.core.internal.RealFourier;
import org.intersample.redesign.internal.structure.ComplexRows;

/**
 * The sums for a long filter at any angles in [0, π], each by one FFT. A Gaussian spreads each point over a uniform mesh, and its transform is divided
 * out of the taps (Greengard and Lee, Accelerating the nonuniform fast Fourier transform, SIAM Review 46(3), 2004).
 */
final class FourierSums extends TapSums {
    private static final int NODES_PER_TAP = 8;
    /** The nodes on each side of a point. With the mesh above, both the cut tails and the aliases are below 1e-16. */
    private static final int REACH = 14;
    /** The Gaussian is exp(−DECAY·d²) at a distance of d nodes. */
    private static final double DECAY = Math.PI * (1 - 1.0 / NODES_PER_TAP) / REACH;

    private final int nodes;
    private final RealFourier fourier;
    /** The reciprocal of the Gaussian's transform, at each tap. */
    private final double[] correction;
    /** For each point, the node below it, and the Gaussian from REACH − 1 nodes below that one on. */
    private int[] below = {};

    private double[][] weights = {};

    FourierSums(int taps) {
        super(taps);
        this.nodes = Math.max(4 * Integer.highestOneBit(REACH), 2 * Integer.highestOneBit(NODES_PER_TAP * taps - 1));
        this.fourier = new RealFourier(nodes);
        this.correction = new double[taps];
        Arrays.setAll(correction, j -> Math.sqrt(DECAY / Math.PI) * Math.exp(Math.pow(Math.PI * j / nodes, 2) / DECAY));
    }

    @Override
    void prepare(int first, double[] angles) {
        below = Arrays.copyOf(below, points());
        weights = Arrays.copyOf(weights, points());
        for (int p = first; p < points(); p++) {
            double position = angles[p - first] / (2 * Math.PI) * nodes;
            below[p] = (int) position;
            weights[p] = new double[2 * REACH];
            for (int k = 0; k < 2 * REACH; k++) {
                double distance = position - below[p] + (REACH - 1 - k);
                weights[p][k] = Math.exp(-DECAY * distance * distance);
            }
        }
    }

    @Override
    ComplexRows firValues(double[] x, int entries) {
        ComplexRows fir = new ComplexRows(entries, points());
        double[] meshRe = new double[meshLength()];
        double[] meshIm = new double[meshLength()];
        for (int e = 0; e < entries; e++) {
            double[] corrected = new double[nodes];
            for (int j = 0; j < taps; j++) {
                corrected[j] = x[e * taps + j] * correction[j];
            }
            double[][] spectrum = fourier.transform(corrected);
            for (int i = 0; i < meshRe.length; i++) {
                int upper = Math.min(node(i), nodes - node(i));
                meshRe[i] = spectrum[0][upper];
                meshIm[i] = upper == node(i) ? spectrum[1][upper] : -spectrum[1][upper];
            }
            for (int p = 0; p < below.length; p++) {
                double[] gaussian = weights[p];
                double re = 0;
                double im = 0;
                for (int k = 0, i = below[p]; k < gaussian.length; k++, i++) {
                    re += gaussian[k] * meshRe[i];
                    im += gaussian[k] * meshIm[i];
                }
                fir.set(e, p, re, im);
            }
        }
        return fir;
    }

    @Override
    double[] moments(double[] re, double[] im) {
        double[] meshRe = new double[meshLength()];
        double[] meshIm = new double[meshLength()];
        for (int p = 0; p < below.length; p++) {
            double[] gaussian = weights[p];
            double real = re[p];
            double imaginary = im[p];
            for (int k = 0, i = below[p]; k < gaussian.length; k++, i++) {
                meshRe[i] += gaussian[k] * real;
                meshIm[i] += gaussian[k] * imaginary;
            }
        }
        // The cosines see only the even part of a real sequence, and the sines only the odd part, so one sequence holds
        // both.
        double[] folded = new double[nodes];
        for (int i = 0; i < meshRe.length; i++) {
            folded[node(i)] += (meshRe[i] + meshIm[i]) / 2;
            folded[-node(i) & (nodes - 1)] += (meshRe[i] - meshIm[i]) / 2;
        }
        double[][] spectrum = fourier.transform(folded);
        double[] sums = new double[taps];
        for (int j = 0; j < taps; j++) {
            sums[j] = (spectrum[0][j] - spectrum[1][j]) * correction[j];
        }
        return sums;
    }

    /** The mesh runs over the upper half of the circle, and as far past its ends as a Gaussian reaches. */
    private int meshLength() {
        return nodes / 2 + 2 * REACH;
    }

    private int node(int meshIndex) {
        return (meshIndex - REACH + 1) & (nodes - 1);
    }
}
