package org.intersample.core.fit;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.intersample.core.linalg.Complex;

/**
 * The frequencies that a sampler folds onto each point of a sweep. Between a hold and a sampler of rate Ω, a plant G responds with
 * Σ path(ω + kΩ)·G(ω + kΩ) over all k, where the path is the hold with all else that is known (Åström and Wittenmark, Computer-Controlled
 * Systems, chapter 7). Image 0 is ω itself, and the next are those of k = −1, 1, −2 and so on.
 */
final class Images {
    /** Of a sweep that was not sampled. */
    static final Images NONE = new Images(0, 1, new Complex[0][]);

    private static final int SUMMED = 6;

    private final double rate;
    private final int count;
    private final Complex[][] shares;

    private Images(double rate, int count, Complex[][] shares) {
        this.rate = rate;
        this.count = count;
        this.shares = shares;
    }

    /** All frequencies are in the unit of the samples. */
    static Images of(double[] frequencies, double rate, DoubleFunction<Complex> path) {
        Images images = new Images(rate, SUMMED, new Complex[frequencies.length][SUMMED]);
        for (int i = 0; i < frequencies.length; i++) {
            Complex own = path.apply(frequencies[i]);
            for (int image = 0; image < SUMMED; image++) {
                images.shares[i][image] =
                        path.apply(frequencies[i] + images.shift(image)).dividedBy(own);
            }
        }
        return images;
    }

    int count() {
        return count;
    }

    /** kΩ. */
    double shift(int image) {
        int k = image % 2 == 0 ? image / 2 : -(image + 1) / 2;
        return k * rate;
    }

    /** path(ω + kΩ)/path(ω). */
    Complex share(int point, int image) {
        return shares[point][image];
    }

    /** e^(−jkΩ·delay) for each image. */
    Complex[] turns(double delay) {
        Complex[] turns = new Complex[count];
        Arrays.setAll(turns, image -> Complex.polar(1, -shift(image) * delay));
        return turns;
    }

    /** The sum over these images at a point, in units of the point's own path. */
    Complex sum(Factored model, int point, double frequency) {
        Complex sum = Complex.ZERO;
        for (int image = 0; image < count; image++) {
            sum = sum.plus(share(point, image).times(model.at(frequency + shift(image))));
        }
        return sum;
    }

    Images only(int[] points) {
        return count == 1
                ? this
                : new Images(
                        rate,
                        count,
                        Arrays.stream(points).mapToObj(i -> shares[i]).toArray(Complex[][]::new));
    }
}
