package org.intersample.core.internal;

/**
 * The first half of the discrete Fourier transform Xₖ = Σ xⱼ·exp(−2πijk/n) of a real sequence, by Cooley and Tukey's method (Math. Comp. 19, 1965)
 * on its even and odd samples as one complex sequence. ojAlgo's transform makes an object of each value; {@code SmallKernels} measures both.
 */
public final class RealFourier {
    private final int half;
    /** exp(−iπk/m) at index m + k, for each power of two m up to n/2 and each k below it. */
    private final double[] turnRe;

    private final double[] turnIm;

    /** For a length that is a power of two, and at least 4. */
    public RealFourier(int length) {
        if (length < 4 || Integer.bitCount(length) != 1) {
            throw new IllegalArgumentException("the length " + length + " is not a power of two from 4 on");
        }
        this.half = length / 2;
        this.turnRe = new double[length];
        this.turnIm = new double[length];
        for (int i = 1; i < length; i++) {
            int m = Integer.highestOneBit(i);
            turnRe[i] = Math.cos(Math.PI * (i - m) / m);
            turnIm[i] = -Math.sin(Math.PI * (i - m) / m);
        }
    }

    /** The real parts and the imaginary parts of X₀ to X_{n/2}. */
    public double[][] transform(double[] x) {
        double[] re = new double[half + 1];
        double[] im = new double[half + 1];
        int unusedBits = Integer.numberOfLeadingZeros(half) + 1;
        for (int j = 0; j < half; j++) {
            int reversed = Integer.reverse(j) >>> unusedBits;
            re[reversed] = x[2 * j];
            im[reversed] = x[2 * j + 1];
        }
        for (int m = 1; m < half; m *= 2) {
            combine(re, im, m);
        }
        separate(re, im);
        return new double[][] {re, im};
    }

    /** Joins each pair of transforms of length m. */
    private void combine(double[] re, double[] im, int m) {
        for (int pair = 0; pair < half / 2; pair++) {
            int k = pair & (m - 1);
            int a = 2 * pair - k;
            int b = a + m;
            double turnedRe = re[b] * turnRe[m + k] - im[b] * turnIm[m + k];
            double turnedIm = re[b] * turnIm[m + k] + im[b] * turnRe[m + k];
            re[b] = re[a] - turnedRe;
            im[b] = im[a] - turnedIm;
            re[a] += turnedRe;
            im[a] += turnedIm;
        }
    }

    /** The even samples gave the conjugate-symmetric part, and the odd samples the rest. */
    private void separate(double[] re, double[] im) {
        re[half] = re[0];
        im[half] = im[0];
        for (int k = 0; k <= half / 2; k++) {
            int mirror = half - k;
            double evenRe = (re[k] + re[mirror]) / 2;
            double evenIm = (im[k] - im[mirror]) / 2;
            double oddRe = (im[k] + im[mirror]) / 2;
            double oddIm = (re[mirror] - re[k]) / 2;
            double turnedRe = oddRe * turnRe[half + k] - oddIm * turnIm[half + k];
            double turnedIm = oddRe * turnIm[half + k] + oddIm * turnRe[half + k];
            re[k] = evenRe + turnedRe;
            im[k] = evenIm + turnedIm;
            re[mirror] = evenRe - turnedRe;
            im[mirror] = turnedIm - evenIm;
        }
    }
}
