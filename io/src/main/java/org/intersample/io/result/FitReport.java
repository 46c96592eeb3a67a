package org.intersample.io.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.redesign.AnalogLoop;

/** What a result says about a plant that was fitted to a measured response. */
final class FitReport {
    /** The loop still depends on the plant this many times below its bandwidth. */
    private static final double BELOW_BANDWIDTH = 10;
    /** Data that end within this factor of a frequency count as reaching it. */
    private static final double NEARLY = 1.1;

    private static final int CURVE_POINTS = 600;

    private final String name;
    private final Fit fit;
    private final double bandwidth;
    private final double nyquist;
    private final Lazy<Curves> curves = new Lazy<>(this::curves);

    /**
     * Describes one fit.
     *
     * @param name {@code plant}, or the name of a variant
     * @param bandwidth of the analog loop, in rad/s
     * @param nyquist π/period
     */
    FitReport(String name, Fit fit, double bandwidth, double nyquist) {
        this.name = name;
        this.fit = fit;
        this.bandwidth = bandwidth;
        this.nyquist = nyquist;
    }

    /** One for each plant of the loop that was fitted. */
    static List<FitReport> all(AnalogLoop loop, double period) {
        return loop.fits().entrySet().stream()
                .map(fit -> new FitReport(
                        fit.getKey().equals(loop.behaviours().get(0).plant()) ? "plant" : fit.getKey(),
                        fit.getValue(),
                        loop.bandwidth(),
                        Math.PI / period))
                .toList();
    }

    /** One line without the name, such as "order 2, fitted from 100 Hz to 1 MHz with an error of 0.5%". */
    String summary() {
        return form() + ", fitted from " + hertz(fit.band().lower()) + " to "
                + hertz(fit.band().upper()) + " with an error of " + error();
    }

    /** Sentences that name the plant: where the data stop short of what the design relies on, and the fit's own notes. */
    List<String> warnings() {
        List<String> messages = new ArrayList<>();
        double highest = fit.band().upper();
        double lowest = fit.band().lower();
        if (NEARLY * highest < bandwidth) {
            messages.add("the data end at " + frequency(highest) + ", below the loop's bandwidth of "
                    + frequency(bandwidth) + ", so stability and every figure rest on an extrapolation; measure up to "
                    + frequency(Math.max(nyquist, bandwidth)));
        } else if (NEARLY * highest < nyquist) {
            messages.add("the data end at " + frequency(highest)
                    + ", but the design relies on the plant up to the Nyquist frequency, " + frequency(nyquist)
                    + "; measure that far to rule out a resonance");
        }
        if (lowest > NEARLY * bandwidth / BELOW_BANDWIDTH && bandwidth > 0) {
            messages.add("the data start at " + frequency(lowest)
                    + ", but the loop relies on the plant down to a tenth of its bandwidth, "
                    + frequency(bandwidth / BELOW_BANDWIDTH)
                    + "; measure that low to confirm the gain and the integrators");
        }
        messages.addAll(fit.notes());
        return messages.stream()
                .map(message -> "In the fit of " + title() + ", " + message + ".")
                .toList();
    }

    /** For {@link Report#section}. It leaves the warnings to the caller, who shows them beside the decision. */
    Report section() {
        Report report = Report.of("The fit of " + title());
        return report.fact(
                        "data",
                        fit.data().values().size() + " points, used from "
                                + frequency(fit.band().lower()) + " to "
                                + frequency(fit.band().upper()))
                .fact("model", form())
                .fact("error", error() + " (root mean square of the relative error, noise included)")
                .fact("saved as", fileName() + ".yaml, with --out")
                .preformatted(modelText())
                .plot(() -> plot(
                        "magnitude", "Magnitude", "Magnitude (dB)", curves.get().magnitude()))
                .plot(() ->
                        plot("phase", "Phase", "Phase (degrees)", curves.get().phase()))
                .plot(this::errorPlot);
    }

    Json json() {
        return new Json()
                .put("name", name)
                .put("points", fit.data().values().size())
                .put("band", new double[] {fit.band().lower(), fit.band().upper()})
                .put("order", fit.model().order())
                .put("integrators", integrators())
                .put("zeros", fit.roots().zeros())
                .put("poles", fit.roots().poles())
                .put("gain", fit.roots().gain())
                .put("delay", fit.model().delay())
                .put("error", fit.error())
                .put("warnings", warnings());
    }

    /** The model with every digit, for {@code plant: {file: ...}}. */
    OutputFile model() {
        return OutputFile.of(
                fileName() + ".yaml", "# A model of " + summary() + ". Roots are in rad/s.\n" + modelText() + "\n");
    }

    private String modelText() {
        return Figures.roots(fit.roots())
                + (fit.model().delay() > 0 ? "\ndelay: " + fit.model().delay() : "");
    }

    /** A name that had to be changed gets its hash, since "C +30%" and "C -30%" must not share a file. */
    private String fileName() {
        String plain = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return "fit-"
                + (plain.equals(name) && plain.length() <= 40
                        ? plain
                        : (plain.substring(0, Math.min(40, plain.length())) + "-"
                                        + Integer.toHexString(name.hashCode()))
                                .replace("--", "-"));
    }

    private String title() {
        return name.equals("plant") ? "the plant" : "'" + name + "'";
    }

    private int integrators() {
        return (int)
                fit.roots().poles().stream().filter(pole -> pole.abs() == 0).count();
    }

    private String form() {
        List<String> parts = new ArrayList<>();
        if (integrators() > 0) {
            parts.add(integrators() == 1 ? "an integrator" : integrators() + " integrators");
        }
        if (fit.model().delay() > 0) {
            parts.add("a dead time of " + Figures.brief(fit.model().delay()) + " s");
        }
        return "order " + fit.model().order() + (parts.isEmpty() ? "" : " with " + String.join(" and ", parts));
    }

    private String error() {
        return fit.error() < 1e-4 ? "under 0.01%" : rounded(100 * fit.error(), 2) + "%";
    }

    private static String frequency(double radiansPerSecond) {
        return rounded(radiansPerSecond, 3) + " rad/s (" + hertz(radiansPerSecond) + ")";
    }

    private static String hertz(double radiansPerSecond) {
        double hertz = Double.parseDouble(rounded(radiansPerSecond / (2 * Math.PI), 3));
        return hertz >= 1e6
                ? rounded(hertz / 1e6, 3) + " MHz"
                : hertz >= 1e3 ? rounded(hertz / 1e3, 3) + " kHz" : rounded(hertz, 3) + " Hz";
    }

    private static String rounded(double value, int digits) {
        return Text.number(
                Double.isFinite(value) ? new BigDecimal(value, new MathContext(digits)).doubleValue() : value);
    }

    private record Pair(Series measured, Series fitted) {}

    private record Curves(Pair magnitude, Pair phase, Series error) {}

    /** The model is drawn as far as the design relies on it, so that an extrapolation shows. */
    private Curves curves() {
        double[] points = fit.data().frequencies();
        double from = bandwidth > 0 ? Math.min(points[0], bandwidth / BELOW_BANDWIDTH) : points[0];
        double to = Math.max(points[points.length - 1], nyquist);
        double[] grid = DoubleStream.concat(
                        Arrays.stream(Plots.logarithmic(from, to, CURVE_POINTS)),
                        fit.roots().poles().stream().mapToDouble(Complex::im).filter(peak -> peak > from && peak < to))
                .sorted()
                .toArray();
        List<Complex> curve = Arrays.stream(grid).mapToObj(this::logarithm).toList();
        List<Complex> errors = new ArrayList<>();
        List<Complex> data = new ArrayList<>();
        for (int i = 0; i < points.length; i++) {
            // The data's phase is unwrapped along the model's.
            Complex model = logarithm(points[i]);
            Complex value = fit.data().values().get(i);
            errors.add(new Complex(
                    Math.log(value.abs()) - model.re(), Math.IEEEremainder(value.arg() - model.im(), 2 * Math.PI)));
            data.add(model.plus(errors.get(i)));
        }
        Function<ToDoubleFunction<Complex>, Pair> pair = figure -> new Pair(
                Series.markers("measured", points, map(data, figure)), Series.line("fit", grid, map(curve, figure)));
        return new Curves(
                pair.apply(value -> 20 * value.re() / Math.log(10)),
                pair.apply(value -> Math.toDegrees(value.im())),
                Series.markers("error", points, map(errors, error -> 100 * error.abs())));
    }

    /** ln G(jω), as a sum over the factors. So it keeps its digits where G is tiny, and its phase is continuous in the frequency. */
    private Complex logarithm(double frequency) {
        double level = Math.log(Math.abs(fit.roots().gain()));
        double phase = -frequency * fit.model().delay();
        boolean negative = fit.roots().gain() < 0;
        Complex s = new Complex(0, frequency);
        for (int power : new int[] {1, -1}) {
            for (Complex root : power > 0 ? fit.roots().zeros() : fit.roots().poles()) {
                level += power * Math.log(s.minus(root).abs());
                phase += power * (root.abs() == 0 ? s : Complex.ONE.minus(s.dividedBy(root))).arg();
                negative ^= root.re() > 0;
            }
        }
        return new Complex(level, negative ? phase - Math.PI : phase);
    }

    private static double[] map(List<Complex> values, ToDoubleFunction<Complex> figure) {
        return values.stream().mapToDouble(figure).toArray();
    }

    private Plot plot(String suffix, String quantity, String label, Pair pair) {
        return frame(suffix, quantity + " of " + title() + ": the fit over the data", label)
                .with(pair.measured().withStyle(6))
                .with(pair.fitted().withStyle(1));
    }

    private Plot errorPlot() {
        return frame("error", "Error of the fit of " + title(), "Relative error (%)")
                .with(curves.get().error().withStyle(1));
    }

    private Plot frame(String suffix, String title, String label) {
        return Plot.of(fileName() + "-" + suffix, title, "Frequency (rad/s)", label)
                .logX()
                .marking(bandwidth, "bandwidth")
                .marking(nyquist, "Nyquist");
    }
}
