package org.intersample.io.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.ZeroPoleGain;

/** A model in a few words, by which its owner can tell that it is the right one. */
public final class ModelSummary {
    /** Beyond this order the roots take longer to find than a summary is worth. */
    private static final int MOST_FACTORED = 60;
    /** A root this near the origin, relative to the largest, is taken to lie on it. Rounding splits a double root by about 1e-8. */
    private static final double AT_ORIGIN = 1e-7;

    private static final int LONGEST_SOURCE = 32;

    private ModelSummary() {}

    public static String of(Model<?> model, String source) {
        String size = model.isScalar() ? "" : model.outputs() + "x" + model.inputs() + ", ";
        String delay = model instanceof ContinuousModel analog
                ? (analog.isProper() ? "" : ", ideal derivative")
                        + (analog.delay() == 0 ? ", no delay" : ", delay " + brief(analog.delay()) + " s")
                : "";
        return shortened(source) + "; " + size + "order " + model.order() + ", " + gain(model) + delay;
    }

    /** Of a transfer matrix whose entries differ in their dead times. */
    public static String of(ModelGrid<ContinuousModel> grid) {
        double[] delays = ModelGrid.delays(grid.rows());
        int order = grid.rows().stream()
                .flatMap(List::stream)
                .mapToInt(Model::order)
                .sum();
        return shortened(grid.source()) + "; " + grid.outputs() + "x" + grid.inputs() + ", order " + order + ", first "
                + gain(grid.entry(0, 0)) + ", delays " + brief(delays[0]) + " to " + brief(delays[delays.length - 1])
                + " s";
    }

    private static String shortened(String source) {
        return source.length() <= LONGEST_SOURCE
                ? source
                : "..." + source.substring(source.length() - LONGEST_SOURCE + 3);
    }

    /** The response at low frequency: a number, or with integrators a term such as 10/s. */
    private static String gain(Model<?> model) {
        try {
            return lowFrequencyTerm(model);
        } catch (NoSolutionException | BadInputException overflow) {
            return "gain out of range";
        }
    }

    private static String lowFrequencyTerm(Model<?> model) {
        if (!model.isScalar() || model.order() > MOST_FACTORED) {
            double size = model.gain(0);
            return Double.isFinite(size)
                    ? (model.isScalar() ? "gain " : "largest gain ") + brief(size)
                    : "integrating gain";
        }
        ZeroPoleGain roots = model.zeroPoleGain();
        boolean discrete = model instanceof DiscreteModel;
        Complex origin = discrete ? Complex.ONE : Complex.ZERO;
        double scale = roots.poles().stream()
                .mapToDouble(pole -> pole.minus(origin).abs())
                .max()
                .orElse(0);
        // Roots that were typed are exact, and a slow one among fast ones is no integrator.
        boolean exact = !discrete && Double.isFinite(model.gain(0)) && model.gain(0) > 0;
        double width = exact || roots.poles().contains(origin) ? 0 : AT_ORIGIN * scale;
        Complex gain = Complex.real(roots.gain());
        int integrators = 0;
        for (Complex zero : roots.zeros()) {
            boolean atOrigin = origin.minus(zero).abs() <= width;
            integrators -= atOrigin ? 1 : 0;
            gain = atOrigin ? gain : gain.times(origin.minus(zero));
        }
        for (Complex pole : roots.poles()) {
            boolean atOrigin = origin.minus(pole).abs() <= width;
            integrators += atOrigin ? 1 : 0;
            gain = atOrigin ? gain : gain.dividedBy(origin.minus(pole));
        }
        String power = (discrete ? "(z-1)" : "s") + (Math.abs(integrators) > 1 ? "^" + Math.abs(integrators) : "");
        return "gain " + brief(gain.re()) + (integrators == 0 ? "" : (integrators > 0 ? "/" : "*") + power);
    }

    static String brief(double value) {
        return Double.isFinite(value)
                ? Text.number(
                        BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue())
                : "out of range";
    }
}
