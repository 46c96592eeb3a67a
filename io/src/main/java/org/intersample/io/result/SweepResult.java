package org.intersample.io.result;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;
import org.intersample.redesign.Design;
import org.intersample.redesign.Method;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Sweep;

/** Degradation and exact error against the period, the taps, the order or the noise limit. */
final class SweepResult {
    private final Sweep sweep;
    private final Optional<Goal> goal;
    private final List<Method> methods;
    private final String axis;
    private final List<FitReport> fits;
    private final Lazy<List<Optional<Sweep.Point>>> slowest;

    /** The most that the exact error, or else the degradation, may be. */
    record Goal(double most, boolean ofError) {
        String figure() {
            return ofError ? "error" : "degradation";
        }

        String inWords() {
            return (ofError ? "an " : "a ") + figure() + " of at most ";
        }

        String cell(Outcome outcome) {
            return ofError ? Outcomes.error(outcome) : Outcomes.degradation(outcome);
        }
    }

    SweepResult(Sweep sweep, Optional<Goal> goal) {
        this.sweep = sweep;
        this.goal = goal;
        this.methods = sweep.methods();
        this.axis =
                sweep.axis() == Sweep.Axis.NOISE ? "noise limit" : sweep.axis().toString();
        this.fits = FitReport.all(sweep);
        this.slowest = new Lazy<>(() -> goal.filter(wanted -> sweep.axis() == Sweep.Axis.PERIOD)
                .map(wanted -> Parallel.map(
                        methods,
                        method -> wanted.ofError()
                                ? sweep.slowestPeriod(method, wanted.most())
                                : sweep.slowestPeriodByDegradation(method, wanted.most())))
                .orElse(List.of()));
    }

    Result result() {
        return new Result(
                this::report,
                this::json,
                () -> cheapest().stream()
                        .map(point -> Outcomes.export(
                                "cheapest",
                                point.outcome().stableDesign().orElseThrow(),
                                sweep.axis() == Sweep.Axis.NOISE
                                        ? sweep.problem().withNoiseLimit(point.value())
                                        : sweep.problem().withPeriod(point.period())))
                        .toList(),
                () -> fits.stream().map(FitReport::model).toList());
    }

    private Optional<Sweep.Point> cheapest() {
        return goal.flatMap(wanted -> Stream.concat(
                        (wanted.ofError() ? sweep.cheapest(wanted.most()) : sweep.cheapestByDegradation(wanted.most()))
                                .stream(),
                        slowest.get().stream().flatMap(Optional::stream))
                .min(Comparator.comparingDouble(Sweep.Point::multiplicationsPerSecond)));
    }

    /** The figure of the goal leads, and the degradation without one. */
    private Report report() {
        boolean errorLeads = goal.filter(Goal::ofError).isPresent();
        Report report = Report.of((errorLeads ? "Exact error" : "Degradation") + " against the " + axis);
        report = goal.isPresent() ? report.paragraph(decision(goal.get())) : report;
        report = Figures.withWarnings(
                report, fits.stream().flatMap(fit -> fit.warnings().stream()).toList());
        report = errorLeads ? report.table(table(Outcomes::error)) : withDegradation(report);
        report = Figures.withWarnings(
                report,
                sweep.problem().warnings().stream().map(Figures::sentence).toList());
        if (sweep.axis() == Sweep.Axis.NOISE) {
            report = report.heading("Noise ratio reached")
                    .table(table(outcome -> outcome.stableDesign()
                            .map(design -> Figures.ratio(design.noiseRatio().value()))
                            .orElse("-")));
        }
        if (goal.isPresent() && !slowest.get().isEmpty()) {
            report = report.table(slowestTable(goal.get()));
        }
        return report.details(() -> details(errorLeads));
    }

    private Report withDegradation(Report report) {
        return report.table(table(Outcomes::degradation))
                .paragraph(
                        "Degradations are the worst ratios of the error to the analog loop's, and * marks a design with a fault. "
                                + RedesignRows.robustness(sweep.problem().analogLoop()));
    }

    private String decision(Goal wanted) {
        return "For " + wanted.inWords() + Text.number(wanted.most()) + ": "
                + cheapest()
                        .map(point -> "the cheapest is " + point.outcome().method() + " with " + axis + " "
                                + Text.number(point.value()) + ", at " + Figures.brief(point.multiplicationsPerSecond())
                                + " multiplications per second and "
                                + (wanted.ofError() ? wanted.inWords() : "a degradation of ")
                                + wanted.cell(point.outcome()) + ".")
                        .orElse("no " + (wanted.ofError() ? "" : "sound ")
                                + "controller in this sweep meets it; "
                                + (!wanted.ofError() && wanted.most() <= 1
                                        ? "the analog loop itself has a degradation of 1, so allow more, such as 1.5."
                                        : "try shorter periods, or more taps or states."));
    }

    private Report details(boolean errorLeads) {
        Redesign problem = sweep.problem();
        Report report = Report.of("Details").plot(() -> plot(false));
        report = errorLeads ? withDegradation(report.heading("Degradation")) : report;
        if (problem.hasExactError()) {
            Parallel.map(sweep.points(), point -> Outcomes.exactError(point.outcome()));
            report = report.heading("Exact error, between the samples too")
                    .fact(
                            "weight on the reference",
                            Figures.formula(problem.analogLoop().weight()))
                    .fact("FIR gain limit", Text.number(problem.gainLimit()));
            report = (errorLeads ? report : report.table(table(Outcomes::error))).plot(() -> plot(true));
        }
        report = Figures.withParagraphs(report, problem.analogLoop().assumptions());
        report = Figures.withParagraphs(
                report,
                methods.stream()
                        .flatMap(method -> sweep.points(method).stream()
                                .flatMap(this::trouble)
                                .limit(1))
                        .toList());
        for (FitReport fit : fits) {
            report = report.section(fit.section());
        }
        return report;
    }

    private Stream<String> trouble(Sweep.Point point) {
        Stream<String> reasons = point.outcome() instanceof Design design
                ? design.faults().stream().limit(1)
                : Stream.of(Figures.sentence(((Outcome.Failure) point.outcome()).reason()));
        return reasons.map(
                reason -> point.outcome().method() + " at " + axis + " " + Text.number(point.value()) + ": " + reason);
    }

    private Table table(Function<Outcome, String> cell) {
        List<Double> values =
                sweep.points().stream().map(Sweep.Point::value).distinct().toList();
        return new Table(
                Figures.row(sweep.axis() == Sweep.Axis.PERIOD ? "period (s)" : axis, methods),
                IntStream.range(0, values.size())
                        .mapToObj(i -> Figures.row(
                                Text.number(values.get(i)),
                                methods.stream()
                                        .map(method -> cell.apply(
                                                sweep.points(method).get(i).outcome()))
                                        .toList()))
                        .toList());
    }

    private Table slowestTable(Goal wanted) {
        return new Table(
                List.of(
                        "method",
                        "slowest period found (s)",
                        wanted.ofError() ? "error at most" : "degradation",
                        "multiplications per second"),
                IntStream.range(0, methods.size())
                        .mapToObj(i -> Figures.row(
                                methods.get(i),
                                slowest.get()
                                        .get(i)
                                        .map(point -> List.of(
                                                Figures.lower(point.period()),
                                                wanted.cell(point.outcome()),
                                                Figures.brief(point.multiplicationsPerSecond())))
                                        .orElse(List.of("none", "-", "-"))))
                        .toList());
    }

    private Plot plot(boolean ofError) {
        String xLabel = switch (sweep.axis()) {
            case PERIOD -> "Period (s)";
            case TAPS -> "Taps (count)";
            case ORDER -> "Order (states)";
            case NOISE -> "Noise limit (ratio)";
        };
        Plot plot = (ofError
                        ? Plot.of("sweep", "Exact error against the " + axis, xLabel, "Error (ratio)")
                        : Plot.of(
                                "sweep-degradation", "Degradation against the " + axis, xLabel, "Degradation (ratio)"))
                .logY();
        plot = Plots.with(
                sweep.axis() == Sweep.Axis.ORDER ? plot : plot.logX(),
                methods.stream()
                        .flatMap(method -> curves(method, ofError)
                                .map(series -> series.withStyle(Plots.style(method.toString())))));
        List<Sweep.Point> all = sweep.points();
        Optional<Double> allowed =
                goal.filter(wanted -> wanted.ofError() == ofError).map(Goal::most);
        return allowed.isEmpty()
                ? plot
                : plot.with(Series.line(
                                "allowed",
                                new double[] {
                                    all.get(0).value(), all.get(all.size() - 1).value()
                                },
                                new double[] {allowed.get(), allowed.get()})
                        .asReference());
    }

    /** The worst figure and, with several plants, the band from there down to the best plant's. */
    private Stream<Series> curves(Method method, boolean ofError) {
        List<Sweep.Point> points = sweep.points(method);
        double[] x = points.stream().mapToDouble(Sweep.Point::value).toArray();
        Function<Function<Design, Optional<Double>>, double[]> values = figure -> points.stream()
                .mapToDouble(
                        point -> point.outcome().stableDesign().flatMap(figure).orElse(Double.NaN))
                .toArray();
        double[] worst = values.apply(design -> ofError
                ? Outcomes.exactError(design).map(Norm::upper)
                : Optional.of(design.degradation().value()));
        Series line = Series.line(method.toString(), x, worst);
        return ofError || sweep.problem().analogLoop().behaviours().size() == 1
                ? Stream.of(line)
                : Stream.of(
                        line,
                        Series.band(
                                method.toString(),
                                x,
                                values.apply(design -> design.behaviours().stream()
                                        .map(plant -> plant.degradation().value())
                                        .min(Double::compare)),
                                worst));
    }

    private Json json() {
        Json json = new Json()
                .put("over", sweep.axis().toString())
                .put("warnings", sweep.problem().warnings())
                .put("robustness", RedesignRows.robustness(sweep.problem().analogLoop()))
                .put("fits", fits.stream().map(FitReport::json).toList())
                .put("points", Parallel.map(sweep.points(), this::point));
        return goal.isEmpty()
                ? json
                : json.put("max_" + goal.get().figure(), goal.get().most())
                        .put(
                                "slowest",
                                slowest.get().stream()
                                        .flatMap(Optional::stream)
                                        .map(this::point)
                                        .toList())
                        .put("cheapest", cheapest().map(this::point));
    }

    private Json point(Sweep.Point point) {
        Json json = Outcomes.json(point.outcome()).put("period", point.period());
        point.outcome()
                .stableDesign()
                .ifPresent(design ->
                        json.put("degradation_plant", design.degradation().plant()));
        return switch (sweep.axis()) {
            case PERIOD -> json;
            case NOISE -> json.put("noise_limit", point.value());
            case TAPS, ORDER -> json.put(axis, (int) point.value());
        };
    }
}
