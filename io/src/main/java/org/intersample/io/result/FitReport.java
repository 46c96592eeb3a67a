package org.intersample.io.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.TimeLog;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Report;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.Design;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Sweep;

/** What a result says about a plant that was fitted to a measurement. */
final class FitReport {
    /** The loop still depends on the plant this many times below its bandwidth. */
    static final double BELOW_BANDWIDTH = 10;
    /** Data that end within this factor of a frequency count as reaching it. */
    private static final double NEARLY = 1.1;
    /** A log should last this many times 1/bandwidth, and have rows that reach this many times the bandwidth. */
    private static final double AROUND_BANDWIDTH = 3;

    /** A resonance is open if a plant that fits as well differs there by this share. */
    private static final double OPEN = 0.5;

    private final String name;
    private final boolean variant;
    private final Fit fit;
    private final double bandwidth;
    private final double nyquist;
    private final Lazy<List<String>> doubts;

    /**
     * Describes one fit.
     *
     * @param name {@code plant} for the nominal one, or the name of a block
     * @param bandwidth of the analog loop, in rad/s; 0 without a loop
     * @param nyquist π/period; 0 without a period
     */
    FitReport(String name, Fit fit, double bandwidth, double nyquist) {
        this(name, false, fit, bandwidth, nyquist, () -> openResonances(fit, nyquist));
    }

    /** Where the alternatives cannot be tried on the loop, each resonance is named that they leave open. */
    private static List<String> openResonances(Fit fit, double nyquist) {
        List<Double> open = new ArrayList<>();
        for (ContinuousModel other : fit.alternatives()) {
            for (Complex pole : other.poles()) {
                double at = pole.im();
                if (at > 10 * Math.abs(pole.re())
                        && at < nyquist
                        && open.stream().noneMatch(named -> Math.abs(named - at) < at / 10)
                        && other.response(at)
                                        .get(0, 0)
                                        .dividedBy(fit.model().response(at).get(0, 0))
                                        .minus(Complex.ONE)
                                        .abs()
                                > OPEN) {
                    open.add(at);
                }
            }
        }
        return open.stream()
                .sorted()
                .map(at -> "the data leave a resonance near " + frequency(at)
                        + " open by more than half; if the loop has gain there, measure more points around it")
                .toList();
    }

    private FitReport(
            String name, boolean variant, Fit fit, double bandwidth, double nyquist, Supplier<List<String>> doubts) {
        this.name = name;
        this.variant = variant;
        this.fit = fit;
        this.bandwidth = bandwidth;
        this.nyquist = nyquist;
        this.doubts = new Lazy<>(doubts);
    }

    /** One for each fitted plant of the loop. Its doubts are those about the recommended design, Tustin's and the user's own, or else the first. */
    static List<FitReport> all(Redesign problem, Comparison comparison) {
        return all(problem.analogLoop(), problem.period(), fit -> {
            List<Design> designs = comparison.outcomes().stream()
                    .filter(Design.class::isInstance)
                    .map(Design.class::cast)
                    .toList();
            return problem.doubts(
                    fit,
                    Stream.concat(
                                    comparison
                                            .recommendation()
                                            .or(() -> designs.stream().findFirst())
                                            .stream(),
                                    designs.stream()
                                            .filter(design -> List.of("tustin", "digital_controller")
                                                    .contains(design.method())))
                            .distinct()
                            .toArray(Design[]::new));
        });
    }

    /** The same with the doubts about the sweep's first point. */
    static List<FitReport> all(Sweep sweep) {
        Sweep.Point first = sweep.points().get(0);
        return all(
                sweep.problem().analogLoop(),
                first.period(),
                fit -> sweep.problem()
                        .withPeriod(first.period())
                        .doubts(fit, first.outcome().stableDesign().stream().toArray(Design[]::new)));
    }

    private static List<FitReport> all(AnalogLoop loop, double period, Function<Fit, List<String>> doubts) {
        return loop.fits().entrySet().stream()
                .map(fit -> {
                    boolean variant =
                            !fit.getKey().equals(loop.behaviours().get(0).plant());
                    return new FitReport(
                            variant ? fit.getKey() : "plant",
                            variant,
                            fit.getValue(),
                            loop.bandwidth(),
                            Math.PI / period,
                            () -> doubts.apply(fit.getValue()));
                })
                .toList();
    }

    /** One for each fit, under its key in a problem file, where there is no loop to judge it by. */
    static List<FitReport> all(Map<String, Fit> fits) {
        return fits.entrySet().stream()
                .map(fit -> new FitReport(
                        fit.getKey().equalsIgnoreCase("plant")
                                ? "plant"
                                : fit.getKey().replaceFirst("^\\w+\\.", ""),
                        fit.getKey().contains("."),
                        fit.getValue(),
                        0,
                        0,
                        List::of))
                .toList();
    }

    /** Each fit's section, followed by its warnings. */
    static Report sections(List<FitReport> fits) {
        Report report = Report.of("Fits");
        for (FitReport fit : fits) {
            report = Figures.withWarnings(report.section(fit.section()), fit.warnings());
        }
        return report;
    }

    /** One line without the name, such as "order 2, fitted from 100 Hz to 1 MHz with an error of 0.5%". */
    String summary() {
        String data = fit.log()
                .map(log -> "to " + log)
                .orElseGet(() -> "from " + hertz(fit.band().lower()) + " to "
                        + hertz(fit.band().upper()));
        return form() + ", fitted " + data + " with an error of " + error();
    }

    /** Sentences that name the plant: where the data stop short of what the design relies on, the fit's own notes, and what it leaves in doubt. */
    List<String> warnings() {
        return Stream.of(fit.log().isPresent() ? gapsOfLog() : gapsOfSweep(), fit.notes(), doubts.get())
                .flatMap(List::stream)
                .map(message -> "In the fit of " + title() + ", " + message + ".")
                .toList();
    }

    /** A plant that has settled shows its gain, however short the log. One that seems to integrate may only be slow. */
    private List<String> gapsOfLog() {
        List<String> messages = new ArrayList<>();
        if (fit.band().upper() < AROUND_BANDWIDTH * bandwidth) {
            messages.add(
                    "the log's rows are " + Figures.brief(Math.PI / fit.band().upper())
                            + " s apart, which is too coarse for a loop with a bandwidth of " + frequency(bandwidth)
                            + "; log at least every " + Figures.brief(1 / (AROUND_BANDWIDTH * bandwidth)) + " s");
        }
        if (integrators() > 0 && bandwidth > 0 && AROUND_BANDWIDTH * fit.band().lower() > bandwidth) {
            messages.add("the log ends " + Figures.brief(1 / fit.band().lower())
                    + " s after its step, which is too short to tell an integrator from a lag"
                    + " that matters to the loop; log for " + Figures.brief(BELOW_BANDWIDTH / bandwidth) + " s");
        }
        return messages;
    }

    private List<String> gapsOfSweep() {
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
        return messages;
    }

    /** For {@link Report#section}. It leaves the warnings to the caller, who shows them beside the decision. */
    Report section() {
        Report report = Report.of("The fit of " + title())
                .fact(
                        "data",
                        fit.log()
                                .map(TimeLog::toString)
                                .orElseGet(() -> points() + " points, used from "
                                        + frequency(fit.band().lower()) + " to "
                                        + frequency(fit.band().upper())))
                .fact("model", form())
                .fact(
                        "error",
                        error()
                                + (fit.log().isPresent()
                                        ? " (root mean square, as a share of the response, noise included)"
                                        : " (root mean square of the relative error, noise included)"));
        if (!fit.assumptions().isEmpty()) {
            report = report.fact("concluded", String.join("; ", fit.assumptions()));
        }
        report = report.fact("saved as", fileName() + ".yaml, with --out").preformatted(modelText());
        return new FitPlots(fit, fileName(), title(), bandwidth, nyquist).addedTo(report);
    }

    private int points() {
        return fit.log()
                .map(log -> log.times().length)
                .orElseGet(() -> fit.data().values().size());
    }

    Json json() {
        return new Json()
                .put("name", name)
                .put("nominal", isNominal())
                .put("data", fit.log().isPresent() ? "log" : "response")
                .put("points", points())
                .put("band", new double[] {fit.band().lower(), fit.band().upper()})
                .put("order", fit.model().order())
                .put("integrators", integrators())
                .put("zeros", fit.roots().zeros())
                .put("poles", fit.roots().poles())
                .put("gain", fit.roots().gain())
                .put("delay", fit.model().delay())
                .put("error", fit.error())
                .put("assumptions", fit.assumptions())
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

    /** A name that had to be changed gets its hash, since "C +30%" and "C -30%" must not share a file. So does a variant that is called plant. */
    private String fileName() {
        String plain = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return "fit-"
                + (plain.equals(name) && plain.length() <= 40 && (isNominal() || !name.equals("plant"))
                        ? plain
                        : (plain.substring(0, Math.min(40, plain.length())) + "-"
                                        + Integer.toHexString(name.hashCode()))
                                .replace("--", "-"));
    }

    private String title() {
        return isNominal() ? "the plant" : "'" + name + "'";
    }

    private boolean isNominal() {
        return !variant && name.equals("plant");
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
}
