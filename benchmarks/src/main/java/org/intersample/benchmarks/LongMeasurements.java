package org.intersample.benchmarks;

import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.fit.TimeLog;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.zoh.Discretization;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Fits 100,000 points with 1% of noise, and finds the fit's alternatives. The plant has a lag, a resonance and a dead time. */
public class LongMeasurements extends Timed {
    private static final int POINTS = 100_000;
    private static final double PERIOD = 1e-3;
    private static final ContinuousModel PLANT = tf("exp(-0.0025s)*40(s^2+8s+14400)/((s+20)(s^2+10s+22500))");

    /** The random input of the last kind changes in every row, and its times are uneven. */
    @Param({"sweep", "sampled sweep", "log of steps", "log of a random input"})
    public String kind = "sweep";

    private Fitting fitting = Fitting.of(sweep(PLANT, 8));

    @Setup
    public void measure() {
        fitting = switch (kind) {
            case "sweep" -> Fitting.of(sweep(PLANT, POINTS));
            case "sampled sweep" ->
                Fitting.of(sweep(Discretization.zoh(PLANT, PERIOD), POINTS)).withSampling(PERIOD, 0);
            default -> Fitting.of(log(kind.equals("log of steps")));
        };
    }

    @Benchmark
    public List<ContinuousModel> fit() {
        return fitting.fit().alternatives();
    }

    private static FrequencyResponse sweep(Model<?> plant, int points) {
        Random random = new Random(1);
        double[] frequencies = new double[points];
        Arrays.setAll(frequencies, i -> Math.pow(3000, i / (points - 1.0)));
        return FrequencyResponse.of(
                frequencies,
                Arrays.stream(frequencies)
                        .mapToObj(w -> plant.response(w)
                                .get(0, 0)
                                .times(new Complex(random.nextGaussian(), random.nextGaussian())
                                        .times(0.007)
                                        .exp()))
                        .toList());
    }

    private static TimeLog log(boolean ofSteps) {
        Random random = new Random(1);
        double tick = ofSteps ? PERIOD / 10 : PERIOD / 2;
        DiscreteModel held = Discretization.zoh(PLANT.withDelay(0), tick);
        int late = (int) Math.round(PLANT.delay() / tick);
        double[] applied = new double[3 * POINTS + late];
        double[][] log = new double[3][POINTS];
        double[] state = new double[held.order()];
        for (int i = 0, ticks = 0; i < POINTS; i++) {
            log[0][i] = ticks * tick;
            log[1][i] = i < 100 ? 0 : ofSteps ? (i / 25_000 + 1) % 2 : random.nextGaussian();
            log[2][i] = held.c().times(state)[0] + 0.01 * random.nextGaussian();
            for (int k = ofSteps ? 1 : 1 + random.nextInt(3); k > 0; k--, ticks++) {
                applied[ticks + late] = log[1][i];
                state = held.a().times(state);
                for (int j = 0; j < state.length; j++) {
                    state[j] += held.b().get(j, 0) * applied[ticks];
                }
            }
        }
        return TimeLog.of(log[0], log[1], log[2]);
    }
}
