package org.intersample.examples;

import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import org.intersample.core.internal.Text;
import org.intersample.core.inversion.ContinuousInverse;
import org.intersample.core.inversion.Feedforward;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.InversionMethod;
import org.intersample.core.inversion.Reference;
import org.intersample.core.inversion.Tracking;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.Discretization;
import org.intersample.core.zoh.SampledZero;
import org.intersample.core.zoh.SamplingZeros;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;

/** Example 1, Table 1 and Figures 1 and 2 of Sogo, Inversion of sampled-data system approximates the continuous-time counterpart in a noncausal framework (2008). */
public final class NoncausalInversionExample {
    private static final ContinuousModel PLANT = tf("100(s+5)/((s+1)(s+2)(s+3)(s+4))");
    /** (1 − (t − 5)²)⁵ from 4 s to 6 s. */
    private static final Reference BUMP =
            Reference.pieces(Reference.Piece.of(4, 6, -1, 10, -40, 80, -80, 32, 0, 0, 0, 0, 0));

    private static final double DURATION = 10;
    private static final int POINTS = 40;

    private NoncausalInversionExample() {}

    public static void main(String[] arguments) {
        Runners.run("noncausal-inversion", NoncausalInversionExample::report, arguments);
    }

    public static Report report() {
        Feedforward causal = solve(InversionMethod.CAUSAL, 0.5);
        return Report.of("Noncausal inversion (Sogo 2008)")
                .paragraph(
                        "The plant is 100(s+5)/((s+1)(s+2)(s+3)(s+4)), and the reference is (1 - (t-5)^2)^5 from 4 s to 6 s.")
                .heading("Hold models (equations 7 and 8)")
                .table(holdModels())
                .heading("Limits of the discretization zeros (Table 1)")
                .table(limits())
                .heading("The causal inverse diverges (Figure 1)")
                .fact("Peak input", Text.number(causal.peakInput()))
                .fact("Peak error", Text.number(causal.error().sup()))
                .plot(() -> outputs("causal-output", "Causal inversion: output", InversionMethod.CAUSAL, 0.5))
                .plot(() -> inputs("causal-input", "Causal inversion: input", InversionMethod.CAUSAL, 0.5))
                .heading("The noncausal inverse converges (Figure 2)")
                .table(convergence())
                .plot(() ->
                        outputs("noncausal-output", "Noncausal inversion: output", InversionMethod.STABLE, 0.5, 0.25))
                .plot(() -> inputs("noncausal-input", "Noncausal inversion: input", InversionMethod.STABLE, 0.5, 0.25));
    }

    private static Feedforward solve(InversionMethod method, double period) {
        return Inversion.of(PLANT, period, DURATION, BUMP).solve(method);
    }

    private static double[] continuousInput(double[] times) {
        return ContinuousInverse.of(PLANT, BUMP).inputs(times).transpose().toArray()[0];
    }

    private static Table holdModels() {
        Table table = Table.of("Period (s)", "Gain", "Zeros", "Poles");
        for (double period : new double[] {0.5, 0.25}) {
            ZeroPoleGain held = Discretization.zoh(PLANT, period).zeroPoleGain();
            table = table.row(
                    Text.number(period),
                    Text.number(held.gain()),
                    Runners.list(held.zeros()),
                    Runners.list(held.poles()));
        }
        return table;
    }

    private static Table limits() {
        Table table = Table.of("Relative degree", "Limits");
        for (int degree = 2; degree <= 6; degree++) {
            table = table.row(
                    Integer.toString(degree),
                    Runners.list(SamplingZeros.of(tf("1/s^" + degree), 1).zeros().stream()
                            .map(SampledZero::limit)
                            .toList()));
        }
        return table;
    }

    private static Table convergence() {
        Table table = Table.of("Period (s)", "Largest gap to the continuous inverse", "Peak error");
        for (int samples = 20; samples <= 320; samples *= 2) {
            Feedforward stable = solve(InversionMethod.STABLE, DURATION / samples);
            double gap = Runners.largestGap(
                    stable.input(0), continuousInput(Runners.times(DURATION, samples * POINTS)), POINTS);
            table = table.row(
                    Text.number(DURATION / samples),
                    Text.number(gap),
                    Text.number(stable.error().sup()));
        }
        return table;
    }

    private static Plot outputs(String fileName, String title, InversionMethod method, double... periods) {
        Plot plot = Runners.overTime(fileName, title, "Output");
        for (double period : periods) {
            Tracking run = solve(method, period).tracking(POINTS);
            plot = plot.with(Series.line("h = " + period + " s", run.times(), run.output(0)));
        }
        double[] times = Runners.times(DURATION, 1000);
        return plot.with(Series.line(
                        "reference",
                        times,
                        Arrays.stream(times).map(BUMP::value).toArray())
                .asReference());
    }

    private static Plot inputs(String fileName, String title, InversionMethod method, double... periods) {
        Plot plot = Runners.overTime(fileName, title, "Input");
        for (double period : periods) {
            Tracking run = solve(method, period).tracking(1);
            plot = plot.with(Series.stairs("h = " + period + " s", run.times(), run.input(0)));
        }
        double[] times = Runners.times(DURATION, 1000);
        return plot.with(
                Series.line("continuous inverse", times, continuousInput(times)).asReference());
    }
}
