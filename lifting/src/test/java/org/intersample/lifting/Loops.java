package org.intersample.lifting;

import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.Random;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;

/** Loops with known norms. The lag is from the MathWorks documentation of sdhinfnorm; motor, control-weight, unstable-static and ship-in-waves are from K. Polyakov's DirectSD 3.0 manual. */
public final class Loops {
    private static final ContinuousModel LAG = ss(
            Matrix.of(new double[][] {{-30.0, 0.0}, {1.0, 0.0}}),
            Matrix.of(new double[][] {{1.0, 1.0}, {0.0, 0.0}}),
            Matrix.of(new double[][] {{0.0, 30.0}, {0.0, 30.0}}),
            Matrix.of(new double[][] {{0.0, 0.0}, {0.0, 0.0}}));

    private Loops() {}

    public static SampledLoop named(String name) {
        return switch (name) {
            case "lag-slow" ->
                SampledPlant.of(LAG, 1, 1, 0.75)
                        .close(tf(new double[] {-0.950212931632136}, new double[] {1, -0.049787068367863944}, 0.75));
            case "lag-fast" ->
                SampledPlant.of(LAG, 1, 1, 0.2)
                        .close(tf(new double[] {-0.5506710358827784}, new double[] {1, -0.44932896411722156}, 0.2));
            case "motor" ->
                SampledPlant.of(
                                ss(
                                        Matrix.of(new double[][] {{-1.0, 0.0}, {1.0, 0.0}}),
                                        Matrix.of(new double[][] {{1.0, 1.0}, {0.0, 0.0}}),
                                        Matrix.of(new double[][] {{0.0, 1.0}, {0.0, -1.0}}),
                                        Matrix.of(new double[][] {{0.0, 0.0}, {0.0, 0.0}})),
                                1,
                                1,
                                0.1)
                        .close(tf(new double[] {380.0, -171.0}, new double[] {1.0, 0.89}, 0.1));
            case "control-weight" ->
                SampledPlant.of(
                                ss(
                                        Matrix.of(new double[][] {{-0.2, 0.0}, {1.0, 0.0}}),
                                        Matrix.of(new double[][] {{1.0, 1.0}, {0.0, 0.0}}),
                                        Matrix.of(new double[][] {{0.0, -0.2}, {0.0, 0.0}, {0.0, -0.2}}),
                                        Matrix.of(new double[][] {{0.0, 0.0}, {0.0, 1.0}, {0.0, 0.0}})),
                                1,
                                1,
                                1)
                        .close(tf(new double[] {3.2523, -2.24603838}, new double[] {1.0, 0.409}, 1));
            case "unstable-static" ->
                SampledPlant.of(
                                ss(
                                        Matrix.of(new double[][] {{1.0}}),
                                        Matrix.of(new double[][] {{1.0, 1.0}}),
                                        Matrix.of(new double[][] {{1.0}, {-1.0}}),
                                        Matrix.of(new double[][] {{0.0, 0.0}, {0.0, 0.0}})),
                                1,
                                1,
                                1)
                        .close(tf(new double[] {1.5993}, new double[] {1}, 1));
            case "ship-in-waves" ->
                SampledPlant.of(
                                ss(
                                        Matrix.of(new double[][] {
                                            {-0.4793988682450461, -1.359411637437318, 0.0, 0.0},
                                            {1.0, 0.0, 0.0, 0.0},
                                            {0.0, 0.2751363298439521, -0.04, 0.0},
                                            {0.0, 0.0, 1.0, 0.0}
                                        }),
                                        Matrix.of(new double[][] {{1.0, 0.0}, {0.0, 0.0}, {0.0, 1.0}, {0.0, 0.0}}),
                                        Matrix.of(new double[][] {
                                            {0.0, 0.0, 0.0, 0.0020399999999999997},
                                            {0.0, 0.0, 0.0, 0.0},
                                            {0.0, 0.0, 0.0, -0.0020399999999999997}
                                        }),
                                        Matrix.of(new double[][] {{0.0, 0.0}, {0.0, 0.31622776601683794}, {0.0, 0.0}})),
                                1,
                                1,
                                1)
                        .close(tf(
                                new double[] {76.1295, -120.42925604999999, 93.36798839120999, -43.648735392045},
                                new double[] {1.0, 0.70496, 0.116774022, 0.045812646},
                                1));
            case "fractional-delay" ->
                SampledPlant.of(LAG, 1, 1, 0.2)
                        .withDelay(0.27)
                        .close(tf(new double[] {-0.5506710358827784}, new double[] {1, -0.44932896411722156}, 0.2));
            case "unstable-loop" ->
                SampledPlant.of(LAG, 1, 1, 0.2).close(tf(new double[] {-30.0}, new double[] {1.0}, 0.2));
            case "stiff" ->
                SampledPlant.of(
                                ss(
                                        Matrix.of(new double[][] {
                                            {-1.0, 1.0, 0.0}, {0.0, -100000.0, 0.0}, {2.0, 0.0, -20.0}
                                        }),
                                        Matrix.of(new double[][] {{1.0, 0.0}, {0.0, 100000.0}, {0.0, 0.0}}),
                                        Matrix.of(new double[][] {{1.0, 0.0, 0.0}, {0.0, 0.3, 0.0}, {0.0, 0.0, 10.0}}),
                                        Matrix.of(new double[][] {{0.0, 0.0}, {0.0, 0.0}, {0.0, 0.0}})),
                                1,
                                1,
                                0.1)
                        .close(tf(new double[] {-2.0, 0.5}, new double[] {1.0, -0.2}, 0.1));
            case "two-by-two-feedthrough" ->
                SampledPlant.of(
                                ss(
                                        Matrix.of(new double[][] {
                                            {-2.65, 0.82, 0.33, -1.3, 0.91},
                                            {0.45, -3.54, 0.58, 0.36, 0.29},
                                            {0.03, 0.55, -3.74, -0.16, -0.48},
                                            {0.6, 0.04, -0.29, -3.78, -0.26},
                                            {0.01, -0.28, 1.29, 1.01, -5.71}
                                        }),
                                        Matrix.of(new double[][] {
                                            {2.04, 0.65, 0.66, -0.51},
                                            {-1.65, 0.17, 0.11, -1.23},
                                            {-0.68, -0.07, -0.94, -0.1},
                                            {0.1, 0.04, -0.51, 0.59},
                                            {0.89, 0.32, -0.82, 0.73}
                                        }),
                                        Matrix.of(new double[][] {
                                            {-0.5, 0.88, -1.07, 0.91, -0.02},
                                            {-1.25, -0.31, 0.05, 0.27, -0.98},
                                            {-1.11, 0.2, -0.47, 0.24, 0.76},
                                            {-1.65, 0.25, 1.22, -0.3, -0.81}
                                        }),
                                        Matrix.of(new double[][] {
                                            {-0.76, -0.07, -0.17, 0.08},
                                            {0.09, 0.85, -0.44, -0.15},
                                            {0.0, 0.0, 0.0, 0.0},
                                            {0.0, 0.0, 0.0, 0.0}
                                        })),
                                2,
                                2,
                                0.3)
                        .close(ss(
                                Matrix.of(new double[][] {{0.22, 0.08}, {0.27, -0.1}}),
                                Matrix.of(new double[][] {{-1.48, -0.11}, {-0.45, 0.78}}),
                                Matrix.of(new double[][] {{0.06, -0.49}, {-0.36, 0.26}}),
                                Matrix.of(new double[][] {{0.2, -0.19}, {0.0, 0.14}}),
                                0.3));
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** A stable loop with random sizes, feedthrough and delay. */
    public static SampledLoop random(int seed) {
        Random random = new Random(seed * 7919L);
        for (int attempt = 0; attempt < 100; attempt++) {
            int n = 1 + random.nextInt(5);
            int m = 1 + random.nextInt(2);
            int l = 1 + random.nextInt(2);
            int w = 1 + random.nextInt(2);
            int z = 1 + random.nextInt(2);
            double period = 0.1 + random.nextDouble();
            double direct = seed % 3 == 0 ? 0.3 : 0;
            ContinuousModel model = ss(
                    gaussian(random, n, n).times(2).minus(Matrix.identity(n).times(2)),
                    gaussian(random, n, w + m),
                    gaussian(random, z + l, n),
                    Matrix.of(z + l, w + m, (i, j) -> i >= z ? 0 : random.nextGaussian() * (j < w ? direct : 0.3)));
            DiscreteModel controller = ss(
                    gaussian(random, 2, 2).times(0.4),
                    gaussian(random, 2, l),
                    gaussian(random, m, 2).times(0.5),
                    gaussian(random, m, l).times(0.5),
                    period);
            SampledLoop loop = SampledPlant.of(model, m, l, period)
                    .withDelay(seed % 2 == 0 ? 0 : 2.5 * period * random.nextDouble())
                    .close(controller);
            if (loop.spectralRadius() < 0.98) {
                return loop;
            }
        }
        throw new IllegalStateException("no stable loop for seed " + seed);
    }

    public static Matrix gaussian(Random random, int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** z = x and y = w − x, around x′ = u. */
    static SampledPlant integrator(double period) {
        return SampledPlant.of(
                ss(Matrix.row(0), Matrix.row(0, 1), Matrix.column(1, -1), Matrix.of(new double[][] {{0, 0}, {1, 0}})),
                1,
                1,
                period);
    }
}
