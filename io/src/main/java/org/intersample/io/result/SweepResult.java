package org.intersample.io.result;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;
import org.intersample.redesign.Method;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Sweep;
import org.jspecify.annotations.Nullable;

/** Error against the period, the taps or the order. */
final class SweepResult {
    private final Sweep sweep;
    private final @Nullable Double maxError;
    private final List<Method> methods;
    private final String axis;
    private final Lazy<List<Optional<Sweep.Point>>> slowest;

    SweepResult(Sweep sweep, @Nullable Double maxError) {
        this.sweep = sweep;
        this.maxError = maxError;
        this.methods = sweep.methods();
        this.axis = sweep.axis().toString();
        this.slowest = new Lazy<>(() -> maxError == null || sweep.axis() != Sweep.Axis.PERIOD
                ? List.of()
                : Parallel.map(methods, method -> sweep.slowestPeriod(method, maxError)));
    }

    Result result() {
        return new Result(
                this::report,
                this::json,
                () -> cheapest().stream()
                        .map(point -> RedesignResult.export(
                                "cheapest",
                                point.outcome().stableDesign().orElseThrow(),
                                sweep.problem().withPeriod(point.period())))
                        .toList(),
                List::of);
    }

    private Optional<Sweep.Point> cheapest() {
        return maxError == null
                ? Optional.empty()
                : Stream.concat(
                                sweep.cheapest(maxError).stream(),
                                slowest.get().stream().flatMap(Optional::stream))
                        .min(Comparator.comparingDouble(Sweep.Point::multiplicationsPerSecond));
    }

    private Report report() {
        List<Double> values =
                sweep.points().stream().map(Sweep.Point::value).distinct().toList();
        String heading = sweep.axis() == Sweep.Axis.PERIOD ? "period (s)" : axis;
        Report report = Report.of("Exact error against the " + axis)
                .fact(
                        "weight on the reference",
                        Figures.formula(sweep.problem().analogLoop().weight()))
                .fact("FIR gain limit", Text.number(sweep.problem().gainLimit()));
        report = Figures.withParagraphs(report, sweep.problem().analogLoop().assumptions())
                .table(new Table(
                        Figures.row(heading, methods),
                        IntStream.range(0, values.size())
                                .mapToObj(i -> Figures.row(
                                        Text.number(values.get(i)),
                                        methods.stream()
                                                .map(method -> RedesignResult.error(sweep.points(method)
                                                        .get(i)
                                                        .outcome()))
                                                .toList()))
                                .toList()))
                .plot(this::plot);
        report = Figures.withParagraphs(
                report,
                methods.stream()
                        .flatMap(method -> sweep.points(method).stream()
                                .filter(point -> point.outcome() instanceof Outcome.Failure)
                                .limit(1))
                        .map(point -> point.outcome().method() + " at " + axis + " " + Text.number(point.value()) + ": "
                                + ((Outcome.Failure) point.outcome()).reason() + ".")
                        .toList());
        if (maxError == null) {
            return report;
        }
        report = report.heading("For an error of at most " + Text.number(maxError));
        if (!slowest.get().isEmpty()) {
            report = report.table(new Table(
                    List.of("method", "slowest period found (s)", "error at most", "multiplications per second"),
                    IntStream.range(0, methods.size())
                            .mapToObj(i -> Figures.row(
                                    methods.get(i),
                                    slowest.get()
                                            .get(i)
                                            .map(point -> List.of(
                                                    Figures.lower(point.period()),
                                                    RedesignResult.error(point.outcome()),
                                                    Figures.brief(point.multiplicationsPerSecond())))
                                            .orElse(List.of("none", "-", "-"))))
                            .toList()));
        }
        return report.paragraph(cheapest()
                .map(point -> "Cheapest: " + point.outcome().method() + " with " + axis + " "
                        + Text.number(point.value()) + ", at " + Figures.brief(point.multiplicationsPerSecond())
                        + " multiplications per second and an error of at most " + RedesignResult.error(point.outcome())
                        + ".")
                .orElse("No controller in this sweep meets that error; try shorter periods, or more taps or states."));
    }

    private Plot plot() {
        Plot plot = Plot.of(
                        "sweep",
                        "Exact error against the " + axis,
                        switch (sweep.axis()) {
                            case PERIOD -> "Period (s)";
                            case TAPS -> "Taps (count)";
                            case ORDER -> "Order (states)";
                        },
                        "Error (ratio)")
                .logY();
        plot = Plots.with(
                sweep.axis() == Sweep.Axis.ORDER ? plot : plot.logX(),
                methods.stream().map(method -> {
                    List<Sweep.Point> points = sweep.points(method);
                    return Series.line(
                                    method.toString(),
                                    points.stream()
                                            .mapToDouble(Sweep.Point::value)
                                            .toArray(),
                                    points.stream()
                                            .mapToDouble(point -> point.outcome()
                                                    .stableDesign()
                                                    .map(design ->
                                                            design.error().upper())
                                                    .orElse(Double.NaN))
                                            .toArray())
                            .withStyle(Plots.style(method.toString()));
                }));
        List<Sweep.Point> all = sweep.points();
        return maxError == null
                ? plot
                : plot.with(Series.line(
                                "allowed",
                                new double[] {
                                    all.get(0).value(), all.get(all.size() - 1).value()
                                },
                                new double[] {maxError, maxError})
                        .asReference());
    }

    private Json json() {
        Json json = new Json()
                .put("over", axis)
                .put("points", sweep.points().stream().map(this::point).toList());
        return maxError == null
                ? json
                : json.put("max_error", maxError)
                        .put(
                                "slowest",
                                slowest.get().stream()
                                        .flatMap(Optional::stream)
                                        .map(this::point)
                                        .toList())
                        .put("cheapest", cheapest().map(this::point));
    }

    private Json point(Sweep.Point point) {
        Json json = RedesignResult.summary(point.outcome()).put("period", point.period());
        return sweep.axis() == Sweep.Axis.PERIOD ? json : json.put(axis, (int) point.value());
    }
}
