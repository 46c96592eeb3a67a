package org.intersample.io.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Norm;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.io.report.Report;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;

/** Numbers and models as reports show them. */
final class Figures {
    static final String EACH_DESIGN = "Each design in detail";

    private static final int MOST_PRINTED_STATES = 12;

    private static final int MOST_LINES_ON_SCREEN = 10;

    private Figures() {}

    /** Rounded up, so that it is still a bound. */
    static String upper(double value) {
        return rounded(value, 7, RoundingMode.CEILING);
    }

    static String lower(double value) {
        return rounded(value, 7, RoundingMode.FLOOR);
    }

    /** Four digits. */
    static String brief(double value) {
        return Double.isFinite(value)
                ? Text.number(new BigDecimal(value).round(new MathContext(4)).doubleValue())
                : "none";
    }

    static String norm(Norm norm) {
        return "between " + lower(norm.lower()) + " and " + upper(norm.upper()) + ", peak at " + brief(norm.frequency())
                + " rad/s";
    }

    private static String rounded(double value, int digits, RoundingMode mode) {
        return Text.decimal(new BigDecimal(value).round(new MathContext(digits, mode)));
    }

    static String cost(DiscreteModel controller) {
        return controller.multiplications()
                + (controller.multiplications() == 1 ? " multiplication" : " multiplications") + " per sample";
    }

    static String list(List<?> values) {
        return values.isEmpty() ? "none" : values.stream().map(Object::toString).collect(Collectors.joining(", "));
    }

    /** Every digit. */
    static String exact(Complex value) {
        return value.im() == 0
                ? Double.toString(value.re())
                : value.re() + (value.im() < 0 ? "-" : "+") + Math.abs(value.im()) + "j";
    }

    static String gainMargin(Margins margins) {
        String increase = Double.isFinite(margins.gainIncrease())
                ? "+" + brief(20 * Math.log10(margins.gainIncrease()))
                : "no limit";
        return margins.gainDecrease() > 0 ? brief(20 * Math.log10(margins.gainDecrease())) + ", " + increase : increase;
    }

    static List<String> step(StepFigures step) {
        return List.of(
                brief(step.finalValue()),
                String.format(Locale.ROOT, "%.1f", 100 * step.overshoot()),
                step.settlingTime().isPresent() ? brief(step.settlingTime().getAsDouble()) : "not reached");
    }

    /** A continuous model as a ratio of polynomials where that is short. */
    static String formula(ContinuousModel model) {
        if (!model.isScalar() || model.order() > 4) {
            return model.toString();
        }
        ZeroPoleGain roots = model.zeroPoleGain();
        return model.order() == 0
                ? polynomial(roots.numerator())
                : polynomial(roots.numerator()) + "/" + polynomial(roots.denominator());
    }

    private static String polynomial(double[] p) {
        List<String> terms = IntStream.range(0, p.length)
                .filter(i -> p[i] != 0)
                .mapToObj(i -> {
                    int power = p.length - 1 - i;
                    return (p[i] == 1 && power > 0 ? "" : Text.number(p[i]))
                            + (power == 0 ? "" : power == 1 ? "s" : "s^" + power);
                })
                .toList();
        String sum = String.join(" + ", terms).replace("+ -", "- ");
        return terms.size() > 1 ? "(" + sum + ")" : sum;
    }

    /** The controller at full precision, in the keys of a problem file. An FIR part is given as its taps, and the rest is added to it. */
    static String coefficients(DiscreteModel controller) {
        List<Matrix> taps = controller.taps();
        if (taps.size() == 1) {
            return recursion(controller);
        }
        String fir = controller.isScalar()
                ? entry("taps", taps.stream().map(tap -> tap.get(0, 0)))
                : entry("taps", taps.stream());
        return controller.recursivePart().order() == 0 ? fir : fir + "\nplus\n" + recursion(controller.recursivePart());
    }

    private static String recursion(DiscreteModel model) {
        if (model.isScalar() && model.order() <= 2) {
            ZeroPoleGain roots = model.zeroPoleGain();
            return entry("num", Arrays.stream(roots.numerator()).boxed()) + "\n"
                    + entry("den", Arrays.stream(roots.denominator()).boxed());
        }
        if (model.order() > MOST_PRINTED_STATES) {
            return model.order() + " states: --json and --out give the matrices.";
        }
        if (model.isScalar()) {
            return roots(model.zeroPoleGain());
        }
        return String.join(
                "\n", matrix("A", model.a()), matrix("B", model.b()), matrix("C", model.c()), matrix("D", model.d()));
    }

    static String roots(ZeroPoleGain roots) {
        return entry("zeros", roots.zeros().stream().map(Figures::exact)) + "\n"
                + entry("poles", roots.poles().stream().map(Figures::exact)) + "\ngain: " + roots.gain();
    }

    private static String matrix(String name, Matrix matrix) {
        return entry(
                name,
                Arrays.stream(matrix.toArray()).filter(row -> row.length > 0).map(Arrays::toString));
    }

    /** A YAML list, broken after commas. */
    static String entry(String name, Stream<?> items) {
        StringBuilder text = new StringBuilder(name).append(": [");
        String separator = "";
        for (Object item : items.toList()) {
            boolean full = !separator.isEmpty()
                    && text.length() - text.lastIndexOf("\n") + item.toString().length() > 96;
            text.append(full ? ",\n" + " ".repeat(name.length() + 3) : separator)
                    .append(item.equals(-0.0) ? 0.0 : item);
            separator = ", ";
        }
        return text.append(']').toString();
    }

    /** The first words of a decision. */
    static String verdict(String design, boolean withoutDoubt) {
        return (withoutDoubt ? "Recommended: " : "Recommended only with care: ") + design + ". ";
    }

    static Report withWarnings(Report report, List<String> warnings) {
        Report whole = report;
        for (String warning : warnings) {
            whole = whole.warning(warning);
        }
        return whole;
    }

    static Report withParagraphs(Report report, List<String> paragraphs) {
        Report whole = report;
        for (String paragraph : paragraphs) {
            whole = whole.paragraph(paragraph);
        }
        return whole;
    }

    /** A message of the library as a sentence. */
    static String sentence(String message) {
        return Character.toUpperCase(message.charAt(0)) + message.substring(1) + (message.endsWith(".") ? "" : ".");
    }

    static List<String> row(Object... cells) {
        return Stream.of(cells)
                .flatMap(cell -> cell instanceof List<?> list ? list.stream() : Stream.of(cell))
                .map(Object::toString)
                .toList();
    }

    /** A ratio near 1 with two decimals, and a large one with three digits. */
    static String ratio(double value) {
        return value < 10
                ? String.format(Locale.ROOT, "%.2f", value)
                : Double.isFinite(value) ? Text.rough(value) : "-";
    }

    /** The opening, then the coefficients, then the details. Coefficients that would not fit the screen count as detail. */
    static Report withCoefficients(Report opening, String coefficients, Report details) {
        return coefficients.lines().count() <= MOST_LINES_ON_SCREEN
                ? opening.heading("Coefficients").preformatted(coefficients).details(() -> details)
                : opening.paragraph(
                                "The coefficients are too many to show here; --verbose, --json and --out give them.")
                        .details(() -> details.heading("Coefficients").preformatted(coefficients));
    }

    /** The header of a column for the nominal plant, in a table whose other columns are the worst over this many plants. */
    static String nominal(String header, int plants) {
        return plants > 1 ? header + "*" : header;
    }

    /** The sentence that explains the marks of {@link #nominal}, after a space. */
    static String nominalLegend(int plants) {
        return plants > 1 ? " Columns with a * are for the nominal plant alone." : "";
    }
}
