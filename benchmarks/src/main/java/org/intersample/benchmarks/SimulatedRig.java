package org.intersample.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.fit.TimeLog;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Redesign;

/** A seeded random loop, and noisy measurements of it. They come from state-space models, which share no code with the fit. */
final class SimulatedRig {
    enum Kind {
        PLANT,
        LOOP,
        CLOSED_LOOP,
        SAMPLED,
        HUM,
        LOG
    }

    private final Random random;
    /** In rad/s, near enough to the mains for hum to fall into the sweep. */
    private final double crossover;

    private final double period;
    private final double computationDelay;
    private ContinuousModel plant = lag(1);
    private ContinuousModel controller = lag(1);
    /** That of Tustin's controller on the true plant. */
    final double peakSensitivity;

    /** Draws loops until one is stable, with a peak sensitivity below 3. */
    SimulatedRig(long seed) {
        random = new Random(new Random(seed).nextLong() ^ seed);
        crossover = between(100, 1500);
        period = between(0.05, 0.3) / crossover;
        computationDelay = random.nextDouble() * period / 2;
        int family = random.nextInt(4);
        double peak = Double.POSITIVE_INFINITY;
        for (int tries = 0; !(peak < 3); tries++) {
            if (tries == 1000) {
                throw new IllegalStateException("no stable loop for the seed " + seed);
            }
            plant = randomPlant(family).times(between(0.01, 100));
            controller = randomController();
            try {
                peak = problem(Redesign.of(plant, controller))
                        .tustin()
                        .peakSensitivity()
                        .value();
            } catch (BadInputException unstable) {
                peak = Double.POSITIVE_INFINITY;
            }
        }
        peakSensitivity = peak;
    }

    ContinuousModel plant() {
        return plant;
    }

    ContinuousModel controller() {
        return controller;
    }

    Redesign problem(AnalogLoop loop) {
        return loop.period(period).withComputationDelay(computationDelay);
    }

    /** Evenly distributed on a logarithmic scale. */
    private double between(double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    private static ContinuousModel lag(double corner) {
        return Models.tf(new double[] {1}, new double[] {1 / corner, 1});
    }

    private static double[] quadratic(double frequency, double damping) {
        return new double[] {1 / (frequency * frequency), 2 * damping / frequency, 1};
    }

    /** A process with one or two lags, an integrating one, a power converter, or a drive with a resonance. */
    private ContinuousModel randomPlant(int family) {
        ContinuousModel integrator = Models.tf(new double[] {crossover}, new double[] {1, 0});
        double delay = between(0.03, 0.5) / crossover;
        if (family < 2) {
            ContinuousModel slow = family == 0 ? lag(crossover / between(1, 15)) : integrator;
            return (random.nextBoolean() ? slow : slow.then(lag(crossover * between(1, 10)))).withDelay(delay);
        }
        if (family == 2) {
            return Models.tf(
                    new double[] {1 / (crossover * between(2, 20)), 1},
                    quadratic(crossover / between(1.5, 6), between(0.08, 0.7)));
        }
        double resonance = crossover * between(2, 10);
        double damping = between(0.003, 0.1);
        double[] zeros =
                random.nextInt(3) == 0 ? new double[] {1} : quadratic(resonance * (1 - between(0.005, 0.4)), damping);
        return integrator
                .then(lag(crossover * between(3, 20)))
                .then(Models.tf(zeros, quadratic(resonance, damping)))
                .withDelay(delay / 3);
    }

    /** A PI controller, with the lead that a phase margin of 40° to 70° needs. */
    private ContinuousModel randomController() {
        ContinuousModel pi = Models.tf(new double[] {1, crossover / between(3, 10)}, new double[] {1, 0});
        double margin = at(plant, crossover).times(at(pi, crossover)).times(-1).arg();
        double lead = Math.min(1.2, Math.toRadians(between(40, 70)) - margin);
        double ratio = Math.sqrt((1 + Math.sin(lead)) / (1 - Math.sin(lead)));
        ContinuousModel shape = lead < 0.1
                ? pi
                : pi.then(Models.tf(new double[] {ratio / crossover, 1}, new double[] {1 / (ratio * crossover), 1}));
        return shape.times(
                1 / (at(shape, crossover).abs() * at(plant, crossover).abs()));
    }

    private static Complex at(Model<?> model, double frequency) {
        return model.response(frequency).get(0, 0);
    }

    private Complex noise(double size) {
        return new Complex(random.nextGaussian(), random.nextGaussian()).times(size / Math.sqrt(2));
    }

    /** One measurement of this kind, ready to fit. */
    Fitting measured(Kind kind) {
        if (kind == Kind.LOG) {
            return Fitting.of(log((int) between(300, 2000)));
        }
        double nyquist = Math.PI / period;
        double step = Math.pow(10, 1 / between(15, 100));
        double[] frequencies = DoubleStream.iterate(
                        crossover / between(20, 50),
                        w -> w < (kind == Kind.SAMPLED ? 0.98 : 1.5) * nyquist,
                        w -> w * step)
                .toArray();
        double relative = between(0.002, 0.03);
        double floor = random.nextBoolean() ? 0 : between(3e-4, 0.01);
        DoubleFunction<Complex> read = size -> noise(relative * size).plus(noise(floor));
        DiscreteModel held = Discretization.zoh(plant.withDelay(plant.delay() + computationDelay), period);
        double sign = random.nextBoolean() ? 1 : -1;
        List<Complex> values = new ArrayList<>();
        for (double w : frequencies) {
            Complex sensitivity =
                    Complex.ONE.dividedBy(Complex.ONE.plus(at(plant, w).times(at(controller, w))));
            Complex closed = Complex.ONE.minus(sensitivity);
            Complex bare = at(kind == Kind.SAMPLED ? held : plant, w);
            double scale = plant.gain(crossover);
            values.add(
                    switch (kind) {
                        // An analyser divides the signals on the two sides of its injection.
                        case LOOP ->
                            closed.plus(read.apply(closed.abs()))
                                    .dividedBy(sensitivity.plus(noise(floor)))
                                    .times(sign);
                        case CLOSED_LOOP -> closed.plus(read.apply(closed.abs()));
                        default -> bare.plus(read.apply(bare.abs() / scale).times(scale));
                    });
        }
        if (kind == Kind.HUM) {
            int above = -Arrays.binarySearch(frequencies, 2 * Math.PI * (random.nextBoolean() ? 50 : 60)) - 1;
            for (int i = above - 1; i <= above; i++) {
                values.set(
                        i,
                        values.get(i)
                                .times(Complex.ONE.plus(
                                        Complex.polar(between(0.1, 0.8), 2 * Math.PI * random.nextDouble()))));
            }
        }
        FrequencyResponse data = FrequencyResponse.of(frequencies, values);
        return switch (kind) {
            case LOOP -> Fitting.ofLoop(data, controller);
            case CLOSED_LOOP -> Fitting.ofClosedLoop(data, controller);
            case SAMPLED -> Fitting.of(data).withSampling(period, computationDelay);
            default -> Fitting.of(data);
        };
    }

    /** One to four steps, with offsets and with noise of 0.1% to 3% of the response. Half of the logs have uneven times. */
    private TimeLog log(int rows) {
        double slowest = plant.poles().stream()
                .mapToDouble(pole -> -pole.re())
                .filter(rate -> rate > 0)
                .min()
                .orElse(crossover);
        int steps = 1 + random.nextInt(4);
        double duration =
                (1 + steps) / 2.0 * between(4, 8) * Math.max(3 / crossover, Math.min(15 / crossover, 1 / slowest));
        double tick = duration / rows / 3;
        DiscreteModel held = Discretization.zoh(plant, tick);
        boolean uneven = random.nextBoolean();
        double[][] log = new double[3][rows];
        double[] state = new double[held.order()];
        double input = 0;
        for (int i = 0, ticks = 0; i < rows; i++) {
            int sinceFirst = i - rows / 10;
            if (sinceFirst >= 0 && sinceFirst % (9 * rows / 10 / steps + 2) == 0) {
                input = (input > 0 ? -1 : 1) * between(0.5, 1);
            }
            log[0][i] = ticks * tick;
            log[1][i] = input;
            log[2][i] = held.c().times(state)[0];
            for (int k = uneven ? 2 + random.nextInt(3) : 3; k > 0; k--, ticks++) {
                state = held.a().times(state);
                for (int j = 0; j < state.length; j++) {
                    state[j] += held.b().get(j, 0) * input;
                }
            }
        }
        var extremes = Arrays.stream(log[2]).summaryStatistics();
        double range = extremes.getMax() - extremes.getMin();
        double noise = between(0.001, 0.03) * range;
        double offset = 5 * range * random.nextDouble();
        return TimeLog.of(
                log[0],
                Arrays.stream(log[1]).map(value -> value + 2).toArray(),
                Arrays.stream(log[2])
                        .map(value -> value + offset + noise * random.nextGaussian())
                        .toArray());
    }
}
