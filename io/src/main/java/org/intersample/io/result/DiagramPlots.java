package org.intersample.io.result;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Lazy;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;
import org.intersample.redesign.DiagramBehaviour;
import org.intersample.redesign.DiagramRedesign;

/** The plots of a diagram's comparison, on the nominal plant. */
record DiagramPlots(DiagramRows rows) {
    private static final int FREQUENCIES = 160;
    private static final int TIMES = 600;

    /** Of each kind. The tables and the JSON have every task and input. */
    private static final int MOST_PLOTS = 6;

    Report addFrequencyResponses(Report opening) {
        DiagramRedesign problem = rows.problem;
        double slowest =
                problem.tasks().stream().mapToDouble(problem::period).max().orElseThrow();
        Report report = opening.plot(() -> overFrequency(
                Plots.gain("degradation", "Error over the analog loop's, for the worst input"),
                Math.PI / slowest,
                DiagramBehaviour::degradation));
        for (String task : problem.tasks().stream().limit(MOST_PLOTS).toList()) {
            report = report.plot(() -> overFrequency(
                    Plots.gain("sensitivity-" + (problem.tasks().indexOf(task) + 1), "Sensitivity at " + task),
                    Math.PI / problem.period(task),
                    (plant, frequency) -> plant.sensitivity(task, frequency)));
        }
        return report;
    }

    private Plot overFrequency(Plot plot, double nyquist, BiFunction<DiagramBehaviour, Double, Double> ratio) {
        double lowest = Math.min(rows.problem.bandwidth(), nyquist) / 30;
        return Plots.with(plot, rows.complete().stream().map(row -> {
            double[] frequencies = DoubleStream.concat(
                            Arrays.stream(FrequencyGrid.logarithmic(lowest, nyquist, FREQUENCIES)),
                            Arrays.stream(row.nominal().frequencies()).filter(at -> at > lowest && at < nyquist))
                    .sorted()
                    .toArray();
            return styled(
                    row,
                    Series.line(
                            row.name(),
                            frequencies,
                            Arrays.stream(frequencies)
                                    .map(at -> ratio.apply(row.nominal(), at))
                                    .toArray()));
        }));
    }

    private static Series styled(DiagramRow row, Series series) {
        return row.design().isEmpty() ? series.asReference() : series.withStyle(Plots.style(row.name()));
    }

    /** For each step: the errors, and after the first of each kind the tasks' outputs too. */
    Report addTimeResponses(Report opening) {
        Report report = opening;
        for (boolean isReference : new boolean[] {true, false}) {
            List<String> inputs = isReference ? rows.problem.references() : rows.problem.loads();
            for (int k = 0; k < Math.min(inputs.size(), MOST_PLOTS / 2); k++) {
                report = addStep(
                        report,
                        inputs.get(k),
                        (isReference ? "step-" : "load-") + (k + 1),
                        duration(isReference, k),
                        isReference && k == 0);
            }
        }
        return report;
    }

    private Report addStep(Report opening, String input, String file, double duration, boolean withTasks) {
        Lazy<Map<DiagramRow, Trajectory>> runs = new Lazy<>(() -> {
            Map<DiagramRow, Trajectory> all = new LinkedHashMap<>();
            rows.complete()
                    .forEach(row -> row.attempt("response", () -> row.nominal().response(input, duration, TIMES))
                            .ifPresent(run -> all.put(row, run)));
            return all;
        });
        Report report = opening;
        List<String> errors = rows.problem.diagram().errors();
        for (int k = 0; k < Math.min(errors.size(), MOST_PLOTS / 2); k++) {
            int error = k;
            report = report.plot(() -> overTime(
                    file + "-error-" + (error + 1),
                    input,
                    errors.get(error),
                    runs.get(),
                    run -> run.output(error),
                    false));
        }
        List<String> tasks = rows.problem.tasks();
        for (int k = 0; withTasks && k < Math.min(tasks.size(), MOST_PLOTS); k++) {
            int task = k;
            report = report.plot(() -> overTime(
                    file + "-task-" + (task + 1), input, tasks.get(task), runs.get(), run -> run.control(task), true));
        }
        return report;
    }

    private static Plot overTime(
            String file,
            String input,
            String signal,
            Map<DiagramRow, Trajectory> runs,
            Function<Trajectory, double[]> values,
            boolean held) {
        return Plots.with(
                Plots.overTime(file, signal + " after a unit step in " + input, signal),
                runs.entrySet().stream()
                        .map(run -> styled(
                                run.getKey(),
                                held && run.getKey().design().isPresent()
                                        ? Series.stairs(
                                                run.getKey().name(),
                                                run.getValue().times(),
                                                values.apply(run.getValue()))
                                        : Series.line(
                                                run.getKey().name(),
                                                run.getValue().times(),
                                                values.apply(run.getValue())))));
    }

    /** A little longer than the slowest loop takes to settle, but at most three times as long as the analog one does. */
    private double duration(boolean isReference, int index) {
        double scale = 1 / rows.problem.bandwidth();
        double[] times = rows.complete().stream()
                .mapToDouble(row -> (isReference
                                ? row.steps().flatMap(steps -> steps.get(index)).map(StepFigures::settlingTime)
                                : row.loadSteps().map(steps -> steps.get(index).recoveryTime()))
                        .orElse(OptionalDouble.empty())
                        .orElse(20 * scale))
                .toArray();
        return Math.max(
                5 * scale,
                1.3 * Math.min(3 * times[0], Arrays.stream(times).max().orElseThrow()));
    }
}
