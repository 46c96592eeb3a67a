package org.intersample.examples;

import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.Discretization;
import org.intersample.core.zoh.SampledZero;
import org.intersample.core.zoh.SamplingZeros;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;

/** Sections I and IV and Figure 1 of Sogo and Adachi, A limiting property of the inverse of sampled-data systems on a finite-time interval (2001). */
public final class FiniteIntervalExample {
    private static final ContinuousModel G1 = tf("(s-1)/s^2");
    private static final ContinuousModel G2 = tf("(2s-3)/((s+1)(s+2)(s+3))");
    private static final ContinuousModel DEGREE_THREE = tf("100(s+5)/((s+1)(s+2)(s+3)(s+4))");
    private static final double DURATION = 5;
    private static final int POINTS = 25;

    private FiniteIntervalExample() {}

    public static void main(String[] arguments) {
        Runners.run("finite-interval", FiniteIntervalExample::report, arguments);
    }

    public static Report report() {
        SamplingZeros first = SamplingZeros.of(G1, 0.5);
        Table expansions = Table.of("Zero of G2", "Limit", "Slope in h");
        for (SampledZero zero : SamplingZeros.of(G2, 0.01).zeros()) {
            expansions = expansions.row(
                    zero.kind().toString(),
                    zero.limit().toString(),
                    zero.slope().toString());
        }
        Table gaps = Table.of("Period (s)", "G1", "G2", "Relative degree 3");
        for (int samples = 10; samples <= 320; samples *= 2) {
            gaps = gaps.row(
                    Text.number(DURATION / samples), gap(G1, samples), gap(G2, samples), gap(DEGREE_THREE, samples));
        }
        return Report.of("The inverse on a finite interval (Sogo and Adachi 2001)")
                .paragraph(
                        "G1 = (s-1)/s^2 and G2 = (2s-3)/((s+1)(s+2)(s+3)) each have an unstable zero. The target is the response to the input 5t + 1 from 0 s to 5 s.")
                .heading("Sampled zeros (section I)")
                .fact("Gain of G1 at h = 0.5 s", Text.number(first.gain()))
                .fact("Zero of G1 at h = 0.5 s", first.zeros().get(0).value().toString())
                .table(expansions)
                .heading("Largest gap between the inverse and 5t + 1 (section IV)")
                .paragraph(
                        "The gap closes for relative degree 1 and 2. The last column shows that it does not for 100(s+5)/((s+1)(s+2)(s+3)(s+4)).")
                .table(gaps)
                .plot(FiniteIntervalExample::inputs)
                .plot(FiniteIntervalExample::errors);
    }

    /** The response from rest to a held input, at {@code points} even steps in each period. */
    private static double[] response(ContinuousModel plant, double[] input, int points) {
        int steps = (input.length - 1) * points;
        DiscreteModel held = Discretization.zoh(plant, DURATION / steps);
        double[] output = new double[steps + 1];
        Matrix state = Matrix.zeros(held.order(), 1);
        for (int k = 0; k < steps; k++) {
            state = held.a().times(state).plus(held.b().times(input[k / points]));
            output[k + 1] = held.c().times(state).get(0, 0);
        }
        return output;
    }

    /** 5t + 1 is the step response of (s + 5)/s. */
    private static double[] target(ContinuousModel plant, int steps) {
        return response(tf("(s+5)/s").then(plant), new double[] {1, 1}, steps);
    }

    private static double[] inverse(ContinuousModel plant, int samples) {
        return Inversion.finiteInterval(plant, DURATION / samples, target(plant, samples));
    }

    private static double[] ramp(int steps) {
        return Arrays.stream(Runners.times(DURATION, steps))
                .map(time -> 5 * time + 1)
                .toArray();
    }

    private static String gap(ContinuousModel plant, int samples) {
        try {
            return Text.number(Runners.largestGap(inverse(plant, samples), ramp(samples), 1));
        } catch (NoSolutionException overflow) {
            return "overflows";
        }
    }

    private static Plot inputs() {
        Plot plot = Runners.overTime("input", "The inverse of G2 (Figure 1, left)", "Input");
        for (int samples : new int[] {10, 20}) {
            double[] input = inverse(G2, samples);
            input[samples] = input[samples - 1];
            plot = plot.with(
                    Series.stairs("h = " + DURATION / samples + " s", Runners.times(DURATION, samples), input));
        }
        return plot.with(
                Series.line("5t + 1", Runners.times(DURATION, 1), ramp(1)).asReference());
    }

    private static Plot errors() {
        Plot plot = Runners.overTime("error", "Its ripple between samples (Figure 1, right)", "Output less target");
        for (int samples : new int[] {10, 20}) {
            double[] output = response(G2, inverse(G2, samples), POINTS);
            double[] target = target(G2, samples * POINTS);
            plot = plot.with(Series.line(
                    "h = " + DURATION / samples + " s",
                    Runners.times(DURATION, samples * POINTS),
                    IntStream.range(0, output.length)
                            .mapToDouble(k -> output[k] - target[k])
                            .toArray()));
        }
        return plot;
    }
}
