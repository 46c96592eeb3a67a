package org.intersample.examples;

import static org.intersample.core.lti.Models.ss;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.SampledZero;
import org.intersample.core.zoh.SamplingZeros;
import org.intersample.core.zoh.ZeroDirection;
import org.intersample.core.zoh.ZeroLocus;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.lifting.LiftedZeros;

/** Examples 1 and 2 and Figures 1 and 2 of Yamamoto, Yamamoto and Niculescu, A renewed look at zeros of sampled-data systems (2017). */
public final class LiftedZerosExample {
    private static final ContinuousModel ALL_PASS = ss(Matrix.row(-1), Matrix.row(2), Matrix.row(-1), Matrix.row(1));
    private static final ContinuousModel THIRD_ORDER =
            ss(Matrix.diagonal(-1, -2, -3), Matrix.column(1, 1, 1), Matrix.row(0.5, -1, 0.5), Matrix.row(0));
    private static final double PERIOD = 0.5;

    private LiftedZerosExample() {}

    public static void main(String[] arguments) {
        Runners.run("lifted-zeros", LiftedZerosExample::report, arguments);
    }

    public static Report report() {
        LiftedZeros.Zero lifted = LiftedZeros.of(ALL_PASS, PERIOD).get(0);
        SamplingZeros sampled = SamplingZeros.of(THIRD_ORDER, PERIOD);
        SampledZero unstable = sampled.zeros().get(0);
        ZeroDirection direction = sampled.direction(unstable);
        ZeroLocus locus = ZeroLocus.of(THIRD_ORDER, 0.01, 3);
        return Report.of("Zeros of the lifted plant (Yamamoto, Yamamoto and Niculescu 2017)")
                .heading("Example 1: (s-1)/(s+1) at h = 0.5 s")
                .fact("Lifted zero, exp(h)", lifted.value().toString())
                .fact("Its state for the input exp(t)", lifted.state().get(0, 0).toString())
                .fact(
                        "Zero of the hold model",
                        SamplingZeros.of(ALL_PASS, PERIOD)
                                .zeros()
                                .get(0)
                                .value()
                                .toString())
                .heading("Example 2: 1/((s+1)(s+2)(s+3)) at h = 0.5 s")
                .fact(
                        "Zeros of the hold model",
                        Runners.list(
                                sampled.zeros().stream().map(SampledZero::value).toList()))
                .fact("Limit of the unstable one", unstable.limit().toString())
                .fact(
                        "Critical period (s)",
                        Text.number(locus.criticalPeriods().get(0).period()))
                .fact(
                        "Its state for u[0] = 1",
                        Runners.list(IntStream.range(0, 3)
                                .mapToObj(i -> direction.state().get(i, 0))
                                .toList()))
                .fact("Output halfway to the next sample", direction.output(0.5).toString())
                .fact("Zeros left with that sample too", Runners.list(LiftedZeros.remaining(THIRD_ORDER, PERIOD, 0.5)))
                .fact("Lifted zeros", Runners.list(LiftedZeros.of(THIRD_ORDER, PERIOD)))
                .paragraph(
                        "The paper prints the unstable zero as -1.867, but its own equation 12 gives the value above.")
                .plot(() -> locus(locus))
                .plot(() -> hiddenOutput(direction));
    }

    private static Plot locus(ZeroLocus locus) {
        double[] periods =
                locus.periods().stream().mapToDouble(period -> period).toArray();
        Plot plot = Plot.of("locus", "Zeros of the hold model (Figure 1)", "Period (s)", "Zero");
        for (ZeroLocus.Branch branch : locus.branches()) {
            plot = plot.with(Series.line(
                    "from " + branch.limit(),
                    periods,
                    branch.values().stream().mapToDouble(Complex::re).toArray()));
        }
        return plot.with(Series.line("unit circle", new double[] {0, 3}, new double[] {-1, -1})
                .asReference());
    }

    private static Plot hiddenOutput(ZeroDirection direction) {
        DoubleUnaryOperator output = time -> direction.output(time / PERIOD).re();
        double[] fine = Runners.times(5, 400);
        double[] samples = Runners.times(5, 10);
        return Runners.overTime("hidden-output", "The output that the unstable zero hides (Figure 2)", "Output")
                .with(Series.line(
                        "continuous", fine, Arrays.stream(fine).map(output).toArray()))
                .with(Series.markers(
                        "at the samples",
                        samples,
                        Arrays.stream(samples).map(output).toArray()));
    }
}
