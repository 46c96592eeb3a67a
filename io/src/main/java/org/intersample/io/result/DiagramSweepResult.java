package org.intersample.io.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.DiagramSweep;
import org.intersample.redesign.Method;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Sweep;

/** A sweep of a diagram, and with a goal how slowly its tasks may run. */
final class DiagramSweepResult {
    private final DiagramSweep sweep;
    private final DiagramRedesign problem;
    private final OptionalDouble goal;
    private final Lazy<List<Limit>> limits = new Lazy<>(this::findLimits);

    /** The slowest point for one task, or for all together if it is empty. */
    private record Limit(Method method, Optional<String> task, Optional<DiagramSweep.Point> slowest) {}

    DiagramSweepResult(DiagramSweep sweep, OptionalDouble goal) {
        this.sweep = sweep;
        this.problem = sweep.problem();
        this.goal = goal;
    }

    Result result() {
        return new Result(this::report, this::json, List::of, List::of);
    }

    private boolean isOverPeriods() {
        return sweep.axis() == Sweep.Axis.PERIOD;
    }

    private List<Limit> findLimits() {
        if (goal.isEmpty() || !isOverPeriods()) {
            return List.of();
        }
        List<Optional<String>> scaled = new ArrayList<>(List.of(sweep.task()));
        if (sweep.task().isEmpty() && problem.tasks().size() > 1) {
            problem.tasks().forEach(task -> scaled.add(Optional.of(task)));
        }
        return Parallel.map(
                scaled.stream()
                        .flatMap(task ->
                                sweep.methods().stream().map(method -> new Limit(method, task, Optional.empty())))
                        .toList(),
                wanted -> new Limit(
                        wanted.method(),
                        wanted.task(),
                        wanted.task().isPresent()
                                ? sweep.slowest(wanted.method(), wanted.task().get(), goal.getAsDouble())
                                : sweep.slowest(wanted.method(), goal.getAsDouble())));
    }

    private String axisLabel() {
        return isOverPeriods()
                ? sweep.task()
                                .map(task -> "period of " + task)
                                .orElse(problem.tasks().size() > 1 ? "shortest period" : "period")
                        + " (s)"
                : "noise limit";
    }

    private Report report() {
        Report report = Report.of("Sweep over "
                + (isOverPeriods()
                        ? sweep.task().map(task -> "the period of " + task).orElse("all periods together")
                        : "the noise limit"));
        if (!limits.get().isEmpty()) {
            report = report.paragraph(
                            "The slowest periods with a degradation of at most " + Text.number(goal.orElseThrow())
                                    + " and no fault, looked for up to 64 times the present ones. Where one task is slowed, the others keep their periods.")
                    .table(new Table(
                            List.of("slowed", "method", "periods", "gains"),
                            limits.get().stream().map(this::cells).toList()));
            report = Figures.withParagraphs(
                    report,
                    limits.get().stream()
                            .flatMap(limit -> retuned(limit).stream()
                                    .flatMap(design -> design.notes().stream())
                                    .map(note ->
                                            "On " + limit.method() + " with " + slowed(limit) + " slowed: " + note))
                            .toList());
        }
        return report.table(table())
                .paragraph(
                        "Each cell is the degradation: the peak ratio of the error to the analog loop's. A star marks a design with a fault."
                                + (isOverPeriods()
                                        ? " The computation delays stay as they are, so lengthen any that grows with its period."
                                        : "")
                                + (isOverPeriods()
                                                && !problem.diagram()
                                                        .digitalController()
                                                        .isEmpty()
                                        ? " The digital_controller belongs to its own periods, so these designs start from Tustin's conversion."
                                        : ""))
                .plot(this::plot);
    }

    private String slowed(Limit limit) {
        return limit.task()
                .orElse(problem.tasks().size() > 1 ? "all" : problem.tasks().get(0));
    }

    private static Optional<DiagramDesign> retuned(Limit limit) {
        return limit.slowest()
                .filter(point -> GainTable.isRetuned(point.method().toString()))
                .flatMap(DiagramSweep.Point::design);
    }

    private List<String> cells(Limit limit) {
        return List.of(
                slowed(limit),
                limit.method().toString(),
                limit.slowest()
                        .map(point -> limit.task().map(List::of).orElse(problem.tasks()).stream()
                                .map(task -> (limit.task().isPresent() ? "" : task + ": ")
                                        + Text.time(point.problem().period(task)))
                                .collect(Collectors.joining(", ")))
                        .orElse("none found"),
                retuned(limit)
                        .map(design -> GainTable.line(design.parameters()))
                        .orElse("-"));
    }

    private List<DiagramSweep.Point> points(Method method) {
        return sweep.points().stream().filter(point -> point.method() == method).toList();
    }

    private Table table() {
        List<List<DiagramSweep.Point>> columns =
                sweep.methods().stream().map(this::points).toList();
        return new Table(
                Figures.row(axisLabel(), sweep.methods()),
                IntStream.range(0, columns.get(0).size())
                        .mapToObj(k -> Figures.row(
                                Figures.brief(columns.get(0).get(k).value()),
                                columns.stream()
                                        .map(column -> column.get(k)
                                                .design()
                                                .map(DiagramSweepResult::degradation)
                                                .orElse("none found"))
                                        .toList()))
                        .toList());
    }

    private static String degradation(DiagramDesign design) {
        return design.isStable()
                ? Figures.ratio(design.degradation().value()) + (design.faults().isEmpty() ? "" : "*")
                : "unstable";
    }

    private Plot plot() {
        return Plots.with(
                Plot.of(
                                "sweep-degradation",
                                "Degradation",
                                Figures.sentence(axisLabel()).replaceFirst("\\.$", ""),
                                "Degradation (ratio)")
                        .logX()
                        .logY(),
                sweep.methods().stream()
                        .map(method -> Series.line(
                                        method.toString(),
                                        points(method).stream()
                                                .mapToDouble(DiagramSweep.Point::value)
                                                .toArray(),
                                        points(method).stream()
                                                .mapToDouble(point -> point.design()
                                                        .map(design -> design.degradation()
                                                                .value())
                                                        .orElse(Double.NaN))
                                                .toArray())
                                .withStyle(Plots.style(method.toString()))));
    }

    private Json json() {
        Json json = new Json()
                .put("over", sweep.axis())
                .put("task", sweep.task())
                .put("points", sweep.points().stream().map(this::json).toList());
        return goal.isEmpty()
                ? json
                : json.put("max_degradation", goal)
                        .put(
                                "slowest",
                                limits.get().stream()
                                        .flatMap(limit ->
                                                limit
                                                        .slowest()
                                                        .map(point ->
                                                                json(point).put("task", limit.task()))
                                                        .stream())
                                        .toList());
    }

    private Json json(DiagramSweep.Point point) {
        Json periods = new Json();
        problem.tasks().forEach(task -> periods.put(task, point.problem().period(task)));
        return point.design()
                .map(DiagramJson::figures)
                .orElseGet(
                        () -> Outcomes.json(new Outcome.Failure(point.method().toString(), "no design was found")))
                .put(isOverPeriods() ? "period" : "noise_limit", point.value())
                .put("periods", periods);
    }
}
