package org.intersample.io.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.SamplingZeros;
import org.intersample.core.zoh.ZeroDirection;
import org.intersample.core.zoh.ZeroLocus;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;
import org.intersample.lifting.LiftedZeros;

/** The zeros that sampling gives a plant. */
final class ZerosResult {
    private static final int HIDDEN_PERIODS = 4;
    private static final int MOST_LOCUS_ORDER = 24;

    private final double period;
    private final SamplingZeros sampled;
    private final List<String> warnings = new ArrayList<>();
    private final Optional<ZeroLocus> locus;
    private final Optional<List<Complex>> remaining;
    private final List<Complex> lifted;

    ZerosResult(ContinuousModel plant, double period) {
        this.period = period;
        this.sampled = SamplingZeros.of(plant, period);
        this.lifted = LiftedZeros.of(plant, period).stream()
                .map(LiftedZeros.Zero::value)
                .toList();
        this.locus = beside("The locus", () -> {
            if (plant.order() > MOST_LOCUS_ORDER) {
                throw new NoSolutionException(
                        "it is slow above order " + MOST_LOCUS_ORDER + "; a script can call ZeroLocus.of");
            }
            return ZeroLocus.around(plant, period);
        });
        this.remaining = beside("The two-delay output", () -> LiftedZeros.remaining(plant, period, 0.5));
    }

    /** A side result, whose failure must not cost the zeros themselves. */
    private <T> Optional<T> beside(String what, Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (NoSolutionException | BadInputException failure) {
            warnings.add(what + " is left out: " + failure.getMessage() + ".");
            return Optional.empty();
        }
    }

    Result result() {
        return new Result(this::report, this::json, List::of, List::of);
    }

    private Report report() {
        Report report = Report.of("Sampling zeros")
                .fact("period", Text.number(period) + " s")
                .fact("relative degree", Integer.toString(sampled.relativeDegree()))
                .fact("gain of the hold model", Text.number(sampled.gain()));
        report = sampled.zeros().isEmpty()
                ? report.paragraph("The hold model has no zeros.")
                : report.table(new Table(
                        List.of("zero", "kind", "unit circle", "limit", "first order in h"),
                        sampled.zeros().stream()
                                .map(zero -> Figures.row(
                                        readable(zero.value()),
                                        zero.kind(),
                                        zero.isOnCircle() ? "on" : zero.isOutside() ? "OUTSIDE" : "inside",
                                        zero.limit(),
                                        zero.firstOrder(period)))
                                .toList()));
        report = report.fact("zeros of the lifted plant", Figures.list(lifted));
        if (remaining.isPresent()) {
            report = report.fact("left by a second sample at h/2", Figures.list(remaining.get()));
        }
        return Figures.withWarnings(report, warnings).details(this::details);
    }

    private Report details() {
        Report report = Report.of("Details");
        if (sampled.zeros().isEmpty()) {
            return report;
        }
        report = report.heading("Zeros with every digit")
                .preformatted(Figures.entry("zeros", sampled.zeros().stream().map(zero -> Figures.exact(zero.value())))
                        + "\ngain: " + sampled.gain());
        return locus.isPresent() ? withLocus(report, locus.get()).plot(this::hiddenOutput) : report;
    }

    /** Six digits, which near z = 1 are those of the distance from it. */
    private static String readable(Complex zero) {
        Complex offset = zero.minus(Complex.ONE);
        return offset.abs() < 1e-3 && offset.abs() > 0 ? "1 + (" + offset + ")" : zero.toString();
    }

    private Report withLocus(Report start, ZeroLocus found) {
        List<Double> periods = found.periods();
        Report report = start.heading("Crossings of the unit circle from h = " + Figures.brief(periods.get(0))
                + " s to " + Figures.brief(periods.get(periods.size() - 1)) + " s");
        report = found.criticalPeriods().isEmpty()
                ? report.paragraph("None.")
                : report.table(new Table(
                        List.of("period (s)", "at", "zeros outside below", "above"),
                        found.criticalPeriods().stream()
                                .map(crossing -> Figures.row(
                                        String.format(Locale.ROOT, "%.10g", crossing.period()),
                                        crossing.zero(),
                                        crossing.outsideBelow(),
                                        crossing.outsideAbove()))
                                .toList()));
        return report.plot(() -> {
                    double[] re = sampled.zeros().stream()
                            .mapToDouble(zero -> zero.value().re())
                            .toArray();
                    double[] im = sampled.zeros().stream()
                            .mapToDouble(zero -> zero.value().im())
                            .toArray();
                    return withBranches(
                                    Plot.of(
                                                    "locus",
                                                    "Zero locus near the unit circle",
                                                    "Real part of z",
                                                    "Imaginary part of z")
                                            .withUnitCircle()
                                            .xRange(-4, 2)
                                            .yRange(-1.5, 1.5),
                                    found,
                                    (name, values) ->
                                            Series.line(name, parts(values, Complex::re), parts(values, Complex::im)))
                            .with(Series.markers("h = " + Text.number(period) + " s", re, im));
                })
                .plot(() -> {
                    double[] grid =
                            periods.stream().mapToDouble(Double::doubleValue).toArray();
                    return withBranches(
                                    Plot.of(
                                                    "moduli",
                                                    "Modulus of each zero against the period",
                                                    "Period (s)",
                                                    "|z| (ratio)")
                                            .logX()
                                            .logY()
                                            .yRange(1e-3, 1e3),
                                    found,
                                    (name, values) -> Series.line(name, grid, parts(values, Complex::abs)))
                            .with(Series.line(
                                            "unit circle",
                                            new double[] {grid[0], grid[grid.length - 1]},
                                            new double[] {1, 1})
                                    .asReference());
                });
    }

    private static Plot withBranches(Plot plot, ZeroLocus found, BiFunction<String, List<Complex>, Series> curve) {
        return Plots.with(
                plot,
                IntStream.range(0, Math.min(12, found.branches().size()))
                        .mapToObj(i -> curve.apply(
                                        found.branches().get(i).kind() + " " + (i + 1),
                                        found.branches().get(i).values())
                                .withStyle(i)));
    }

    private static double[] parts(List<Complex> values, ToDoubleFunction<Complex> part) {
        return values.stream().mapToDouble(part).toArray();
    }

    /** Each curve is scaled to a peak of 1, as the zeros differ in size by orders of magnitude. */
    private Plot hiddenOutput() {
        double[] periods = IntStream.rangeClosed(0, 50 * HIDDEN_PERIODS)
                .mapToDouble(k -> k / 50.0)
                .toArray();
        return Plots.with(
                Plots.overTime(
                        "hidden-output",
                        "The output that each zero hides from the samples",
                        "Output (share of its peak)"),
                sampled.zeros().stream()
                        .filter(zero -> zero.value().im() >= 0)
                        .limit(10)
                        .map(zero -> {
                            ZeroDirection direction = sampled.direction(zero);
                            double[] output = Arrays.stream(periods)
                                    .map(time -> direction.output(time).re())
                                    .toArray();
                            return Series.line(
                                    "z = " + zero.value(),
                                    Polynomials.scaled(periods, period),
                                    Polynomials.scaled(
                                            output,
                                            1
                                                    / Arrays.stream(output)
                                                            .map(Math::abs)
                                                            .max()
                                                            .orElseThrow()));
                        }));
    }

    private Json json() {
        return new Json()
                .put("period", period)
                .put("relative_degree", sampled.relativeDegree())
                .put("gain", sampled.gain())
                .put(
                        "zeros",
                        sampled.zeros().stream()
                                .map(zero -> Json.of(zero.value())
                                        .put("kind", zero.kind())
                                        .put("minus_one", zero.minusOne())
                                        .put("limit", zero.limit())
                                        .put("slope", zero.slope()))
                                .toList())
                .put(
                        "critical_periods",
                        locus.map(found -> found.criticalPeriods().stream()
                                .map(crossing -> new Json()
                                        .put("period", crossing.period())
                                        .put("zero", crossing.zero())
                                        .put("outside_below", crossing.outsideBelow())
                                        .put("outside_above", crossing.outsideAbove()))
                                .toList()))
                .put("lifted_zeros", lifted)
                .put("two_delay_zeros", remaining)
                .put("warnings", warnings);
    }
}
