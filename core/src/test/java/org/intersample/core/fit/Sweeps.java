package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;

/** Simulated measurements. The values come from the state-space response, which shares no code with the fit. */
final class Sweeps {
    private Sweeps() {}

    static double[] grid(double from, double to, int points) {
        return IntStream.range(0, points)
                .mapToDouble(i -> from * Math.pow(to / from, i / (points - 1.0)))
                .toArray();
    }

    /** With complex Gaussian noise of the given relative size. */
    static FrequencyResponse measure(ContinuousModel plant, double[] frequencies, double noise, long seed) {
        Random random = new Random(seed);
        return FrequencyResponse.of(
                frequencies,
                Arrays.stream(frequencies)
                        .mapToObj(
                                w -> at(plant, w).times(gaussian(random, noise).exp()))
                        .toList());
    }

    static Complex gaussian(Random random, double size) {
        return new Complex(random.nextGaussian(), random.nextGaussian()).times(size / Math.sqrt(2));
    }

    static Complex at(ContinuousModel model, double frequency) {
        return model.response(frequency).get(0, 0);
    }

    /** The largest relative difference. */
    static double distance(ContinuousModel model, ContinuousModel truth, double[] frequencies) {
        return Arrays.stream(frequencies)
                .map(w ->
                        at(model, w).dividedBy(at(truth, w)).minus(Complex.ONE).abs())
                .max()
                .orElseThrow();
    }

    /** Strictly proper, with lags, resonances, zeros on either side, integrators and a dead time, all visible from 1 to 1000 rad/s. */
    static ContinuousModel randomPlant(Random random) {
        List<Complex> poles = new ArrayList<>();
        List<Complex> zeros = new ArrayList<>();
        for (int k = random.nextInt(5) - 2; k > 0; k--) {
            poles.add(Complex.ZERO);
        }
        for (int k = 1 + random.nextInt(2); k > 0; k--) {
            poles.add(Complex.real(-corner(random)));
        }
        for (int k = random.nextInt(3); k > 0; k--) {
            addPair(poles, random);
            if (random.nextBoolean()) {
                addPair(zeros, random);
            }
        }
        if (poles.size() > zeros.size() + 1 && random.nextBoolean()) {
            zeros.add(Complex.real((random.nextInt(3) == 0 ? 1 : -1) * corner(random)));
        }
        double delay = random.nextBoolean() ? 0 : 1e-3 * Math.pow(30, random.nextDouble());
        return Models.zpk(new ZeroPoleGain(zeros, poles, Math.pow(1e6, random.nextDouble())))
                .withDelay(delay);
    }

    private static double corner(Random random) {
        return 3 * Math.pow(100, random.nextDouble());
    }

    private static void addPair(List<Complex> roots, Random random) {
        double damping = 0.01 * Math.pow(70, random.nextDouble());
        Complex root = new Complex(-damping, Math.sqrt(1 - damping * damping)).times(corner(random));
        roots.add(root);
        roots.add(root.conjugate());
    }
}
