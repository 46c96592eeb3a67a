package org.intersample.examples;

import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.core.inversion.Feedforward;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.InversionMethod;
import org.intersample.core.inversion.Reference;
import org.intersample.core.inversion.Split;
import org.intersample.core.inversion.Tracking;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;

/** Section VII and Figures 4 to 6 of van Zundert, Ohnishi, Fujimoto and Oomen, System inversion for sampled-data feedforward control (2019). */
public final class BalancedInversionExample {
    private static final ContinuousModel PLANT = tf("0.3125(s^2+15s+1500)/(s^2(s^2+37.5s+3750))");
    private static final double PERIOD = 0.02;
    private static final double START = 0.4;
    private static final double DISTANCE = 0.001;
    /** H₁ has order 2 and the zero at −0.842. */
    private static final Split PAPER = Split.of(2, 0);

    private BalancedInversionExample() {}

    public static void main(String[] arguments) {
        Runners.run("balanced-inversion", BalancedInversionExample::report, arguments);
    }

    public static Report report() {
        Inversion fast = outAndBack(0.06, 0.08, 2.4);
        ZeroPoleGain held = Discretization.zoh(PLANT, PERIOD).zeroPoleGain();
        Table errors = Table.of("Move (s)", "Stable", "Multirate", "Order 2", "Best split", "Optimal");
        errors = withErrors(errors, "0.06", fast);
        errors = withErrors(errors, "0.24", outAndBack(0.24, 0.16, 2.4));
        errors = withErrors(errors, "0.8", outAndBack(0.8, 0.4, 3.6));
        return Report.of("Balanced inversion of a motion system (van Zundert et al. 2019)")
                .paragraph("The plant is 0.3125(s^2+15s+1500)/(s^2(s^2+37.5s+3750)), sampled every 0.02 s.")
                .heading("Hold model (equation 25, Figure 4)")
                .fact("Gain", Text.number(held.gain()))
                .fact("Zeros", Runners.list(held.zeros()))
                .fact("Poles", Runners.list(held.poles()))
                .plot(BalancedInversionExample::gains)
                .heading("L2 errors in m·√s (Figures 5 and 6)")
                .paragraph(
                        "The paper gives no formula for its reference. Ours moves 1 mm out and back along a polynomial of degree 7. The paper's split of order 2 beats stable inversion only on the fastest move, which excites the zero at -0.842. The plots show that move.")
                .table(errors)
                .plot(() -> signal(
                        "reference",
                        "Reference (Figure 5)",
                        "Position (mm)",
                        fast.solve(InversionMethod.STABLE),
                        run -> run.reference(0)))
                .plot(() -> error("stable", "Stable inversion (Figure 6a)", fast.solve(InversionMethod.STABLE)))
                .plot(() ->
                        error("multirate", "Multirate inversion (Figure 6b)", fast.solve(InversionMethod.MULTIRATE)))
                .plot(() -> error("balanced", "The split of order 2 (Figure 6c)", fast.solve(PAPER)));
    }

    private static Inversion outAndBack(double move, double rest, double duration) {
        double[] out = {-20, 70, -84, 35, 0, 0, 0, 0};
        Arrays.setAll(out, i -> DISTANCE * out[i] / Math.pow(move, 7 - i));
        double[] back = Arrays.stream(out).map(coefficient -> -coefficient).toArray();
        back[7] = DISTANCE;
        double turn = START + move + rest;
        return Inversion.of(
                PLANT,
                PERIOD,
                duration,
                Reference.pieces(
                        Reference.Piece.of(START, START + move, out),
                        Reference.Piece.of(START + move, turn, DISTANCE),
                        Reference.Piece.of(turn, turn + move, back)));
    }

    private static Table withErrors(Table table, String move, Inversion inversion) {
        Stream<Feedforward> results = Stream.of(
                inversion.solve(InversionMethod.STABLE),
                inversion.solve(InversionMethod.MULTIRATE),
                inversion.solve(PAPER),
                inversion.solve(InversionMethod.BALANCED),
                inversion.solve(InversionMethod.OPTIMAL));
        return table.row(Stream.concat(
                        Stream.of(move),
                        results.map(result -> String.format(
                                Locale.ROOT, "%.3e", result.error().l2())))
                .toArray(String[]::new));
    }

    private static Plot gains() {
        double[] frequencies = Arrays.stream(Runners.times(1, 400))
                .map(share -> Math.pow(Math.PI / PERIOD, share))
                .toArray();
        return Plot.of("gain", "The plant and its hold model (Figure 4b)", "Frequency (rad/s)", "Gain (m/N)")
                .logX()
                .logY()
                .with(Series.line(
                        "hold model",
                        frequencies,
                        Arrays.stream(frequencies)
                                .map(Discretization.zoh(PLANT, PERIOD)::gain)
                                .toArray()))
                .with(Series.line(
                                "plant",
                                frequencies,
                                Arrays.stream(frequencies).map(PLANT::gain).toArray())
                        .asReference());
    }

    private static Plot error(String fileName, String title, Feedforward result) {
        return signal(fileName, title, "Error (mm)", result, run -> run.error(0))
                .yRange(-0.15, 0.15);
    }

    private static Plot signal(
            String fileName, String title, String label, Feedforward result, Function<Tracking, double[]> metres) {
        Function<Tracking, double[]> millimetres = metres.andThen(
                values -> Arrays.stream(values).map(value -> 1000 * value).toArray());
        Tracking fine = result.tracking(20);
        Tracking samples = result.tracking(1);
        return Runners.overTime(fileName, title, label)
                .xRange(0.3, 1)
                .with(Series.line("continuous", fine.times(), millimetres.apply(fine)))
                .with(Series.markers("at the samples", samples.times(), millimetres.apply(samples)));
    }
}
