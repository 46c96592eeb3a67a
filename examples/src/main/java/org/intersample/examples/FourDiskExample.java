package org.intersample.examples;

import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;
import org.intersample.lifting.SampledLoop;
import org.intersample.redesign.Design;
import org.intersample.redesign.Redesign;

/**
 * Section 5 and Figures 5 and 6 of Yamamoto, Anderson and Nagahara, Approximating sampled-data systems with applications to
 * digital redesign (2002). The plant and its LQG controller are those of Madievski and Anderson (1995), as given in Octave's control package.
 */
public final class FourDiskExample {
    private static final ContinuousModel PLANT = ss(
            Matrix.of(new double[][] {
                {0, 1.0, 0, 0, 0, 0, 0, 0},
                {0, 0, 0, 0, 0, 0, 0, 0},
                {0, 0, -0.015, 0.765, 0, 0, 0, 0},
                {0, 0, -0.765, -0.015, 0, 0, 0, 0},
                {0, 0, 0, 0, -0.028, 1.41, 0, 0},
                {0, 0, 0, 0, -1.41, -0.028, 0, 0},
                {0, 0, 0, 0, 0, 0, -0.04, 1.85},
                {0, 0, 0, 0, 0, 0, -1.85, -0.04}
            }),
            Matrix.column(0.026, -0.251, 0.033, -0.886, -4.017, 0.145, 3.604, 0.28),
            Matrix.row(-0.996, -0.105, 0.261, 0.009, -0.001, -0.043, 0.002, -0.026),
            Matrix.row(0));
    private static final ContinuousModel CONTROLLER = ss(
            Matrix.of(new double[][] {
                {-0.4077, 0.9741, 0.1073, 0.0131, 0.0023, -0.0186, -0.0003, -0.0098},
                {-0.0977, -0.175, 0.0215, -0.0896, -0.026, 0.0057, 0.0109, -0.0105},
                {0.0011, 0.0218, -0.0148, 0.7769, 0.0034, -0.0013, -0.0014, 0.0011},
                {-0.0361, -0.5853, -0.7701, -0.3341, -0.0915, 0.0334, 0.0378, -0.029},
                {-0.1716, -2.6546, -0.021, -1.4467, -0.4428, 1.5611, 0.1715, -0.1318},
                {-0.002, 0.095, 0.0029, 0.0523, -1.395, -0.0338, -0.0062, 0.0045},
                {0.1607, 2.3824, 0.017, 1.2979, 0.3721, -0.1353, -0.1938, 1.9685},
                {-0.0006, 0.1837, 0.0048, 0.101, 0.0289, -0.0111, -1.8619, -0.0311}
            }),
            Matrix.column(-0.4105, -0.0868, -0.0004, 0.0036, 0.0081, -0.0085, -0.0004, -0.0132),
            Matrix.row(-0.0447, -0.6611, -0.0047, -0.3601, -0.1033, 0.0375, 0.0427, -0.0329),
            Matrix.row(0));
    private static final int TAPS = 64;

    private FourDiskExample() {}

    public static void main(String[] arguments) {
        Runners.run("four-disk", FourDiskExample::report, arguments);
    }

    /** The paper's setting. It prints neither the period nor the filter; these reproduce its analog curve. */
    static Redesign problem() {
        return Redesign.of(PLANT, CONTROLLER)
                .withFilter(tf("5/(s+5)"))
                .withFilterInAnalogLoop(true)
                .withWeight(tf("1"))
                .period(0.1)
                .withGainLimit(2)
                .withUpsampling(5);
    }

    public static Report report() {
        Redesign problem = problem();
        Map<String, Design> drawn = new LinkedHashMap<>();
        drawn.put("FIR of order 63", problem.firFirstOrder(TAPS));
        drawn.put("optimal IIR", problem.iir());
        drawn.put("truncation to order 2", problem.truncation(2));
        List<String> printed = List.of("0.260", "0.234", "3.86");
        Table table = Table.of("Controller", "Exact error", "Read from Figure 5", "Multiplications");
        List<String> names = List.copyOf(drawn.keySet());
        for (int i = 0; i < names.size(); i++) {
            table = row(table, names.get(i), Objects.requireNonNull(drawn.get(names.get(i))), printed.get(i));
        }
        table = row(table, "FIR refined on the exact error", problem.fir(TAPS), "-");
        for (int order : new int[] {4, 6}) {
            table = row(table, "truncation to order " + order, problem.truncation(order), "-");
        }
        table = row(row(table, "low-order, order 2", problem.lowOrder(2), "-"), "Tustin", problem.tustin(), "-");
        double[] frequencies = IntStream.rangeClosed(0, 1200)
                .mapToDouble(i -> 0.01 * Math.pow(1000 * Math.PI, i / 1200.0))
                .toArray();
        ContinuousModel analog = problem.analogLoop().closedLoop();
        return Report.of("Digital redesign of the four-disk loop (Yamamoto, Anderson and Nagahara 2002)")
                .paragraph(
                        "The period is 0.1 s, the filter 5/(s+5) stands in both loops, and N = 5. At this period Tustin is within 2% of the optimum, and truncation does far better than the paper shows.")
                .table(table)
                .plot(() -> gains("figure-5", "Figure 5: gain of the error", drawn, Design::errorLoop, frequencies))
                .plot(() -> gains(
                                "figure-6",
                                "Figure 6: gain of the closed loop",
                                drawn,
                                Design::trackingLoop,
                                frequencies)
                        .with(Series.line(
                                        "analog",
                                        frequencies,
                                        Arrays.stream(frequencies)
                                                .map(analog::gain)
                                                .toArray())
                                .asReference()));
    }

    private static Table row(Table table, String name, Design design, String printed) {
        return table.row(
                name, Text.number(design.error().upper()), printed, Integer.toString(design.multiplications()));
    }

    private static Plot gains(
            String fileName,
            String title,
            Map<String, Design> designs,
            Function<Design, SampledLoop> loop,
            double[] frequencies) {
        Plot plot = Plot.of(fileName, title, "Frequency (rad/s)", "Gain (ratio)")
                .logX()
                .logY();
        for (Map.Entry<String, Design> design : designs.entrySet()) {
            plot = plot.with(Series.line(
                    design.getKey(), frequencies, loop.apply(design.getValue()).gains(frequencies)));
        }
        return plot;
    }
}
