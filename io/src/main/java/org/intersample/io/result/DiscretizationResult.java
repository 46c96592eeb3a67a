package org.intersample.io.result;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.export.internal.DifferenceEquation;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;

/** One conversion of a model alone. */
final class DiscretizationResult {
    /** Longer equations are left to the exported files. */
    private static final int MOST_STATES_IN_EQUATIONS = 12;

    /** Up to this order, the equation fits the screen beside the coefficients. */
    private static final int MOST_STATES_ON_SCREEN = 4;

    private DiscretizationResult() {}

    static Result of(String method, ContinuousModel analog, DiscreteModel discrete) {
        List<String> warnings = Discretization.warnings(analog, discrete);
        return new Result(
                () -> report(method, analog, discrete, warnings),
                () -> json(method, discrete, warnings),
                () -> List.of(ControllerExport.of(method, discrete)),
                List::of);
    }

    private static Report report(String method, ContinuousModel analog, DiscreteModel discrete, List<String> warnings) {
        Report report = Report.of("Discretization by " + method)
                .fact("period", Text.number(discrete.period()) + " s")
                .fact("multiplications per sample", Integer.toString(discrete.multiplications()));
        Report details = Report.of("Details");
        String coefficients = Figures.coefficients(discrete);
        if (discrete.isScalar()) {
            ZeroPoleGain roots = discrete.zeroPoleGain();
            coefficients = Figures.entry("num", Arrays.stream(roots.numerator()).boxed()) + "\n"
                    + Figures.entry("den", Arrays.stream(roots.denominator()).boxed());
            details = details.heading("Roots").preformatted(Figures.roots(roots));
        }
        if (discrete.order() <= MOST_STATES_IN_EQUATIONS) {
            String equations = String.join("\n", DifferenceEquation.lines(discrete));
            boolean brief = discrete.isScalar() && discrete.order() <= MOST_STATES_ON_SCREEN;
            coefficients += brief ? "\n\n" + equations : "";
            details = brief ? details : details.heading("Equations").preformatted(equations);
        }
        report = Figures.withWarnings(
                report.paragraph("This conversion ignores the plant. The command redesign checks it in the true loop."),
                warnings);
        return Figures.withCoefficients(report, coefficients, details).plot(() -> {
            double nyquist = Math.PI / discrete.period();
            double slowest = Stream.concat(analog.poles().stream(), analog.zeros().stream())
                    .mapToDouble(Complex::abs)
                    .filter(size -> size > 1e-9 * nyquist)
                    .reduce(nyquist / 10, Math::min);
            double[] frequencies = FrequencyGrid.logarithmic(slowest / 10, 0.98 * nyquist, 400);
            return Plots.gain("gain", "Gain before and after conversion")
                    .with(Series.line(
                            method,
                            frequencies,
                            Arrays.stream(frequencies).map(discrete::gain).toArray()))
                    .with(Series.line(
                                    "analog",
                                    frequencies,
                                    Arrays.stream(frequencies).map(analog::gain).toArray())
                            .asReference());
        });
    }

    private static Json json(String method, DiscreteModel discrete, List<String> warnings) {
        Optional<ZeroPoleGain> roots = discrete.isScalar() ? Optional.of(discrete.zeroPoleGain()) : Optional.empty();
        return new Json()
                .put("method", method)
                .put("num", roots.map(ZeroPoleGain::numerator))
                .put("den", roots.map(ZeroPoleGain::denominator))
                .put("zeros", discrete.zeros())
                .put("poles", discrete.poles())
                .put("gain", roots.map(ZeroPoleGain::gain))
                .put("warnings", warnings)
                .put("controller", Json.of(discrete));
    }
}
