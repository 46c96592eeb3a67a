package org.intersample.io.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;
import org.intersample.lifting.Margins;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.DiagramBehaviour;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.fault.DesignFault;

/** All that a diagram's comparison holds beyond its summary. */
record DiagramDetails(DiagramRows rows) {
    private static final int MOST_PLANTS = 12;

    Report report() {
        rows.complete();
        DiagramPlots plots = new DiagramPlots(rows);
        Report report = withWires(Report.of("Details"))
                .heading("Each task's loop")
                .paragraph(
                        "A task's figures are those of the loop that is broken at its output, with all other loops closed. Peak sensitivities are the worst over all plants, and margins are nominal."
                                + (rows.hasSeveralRates()
                                        ? " With several rates the gain and delay margins are exact, and the phase margin is approximate."
                                        : ""))
                .table(margins());
        report = plots.addFrequencyResponses(report);
        report = plots.addTimeResponses(report.heading("Steps")
                .paragraph("These are unit steps on the nominal plant, between the samples too.")
                .table(steps()));
        if (rows.analog.plants().size() > 1) {
            report = report.heading("Plants")
                    .paragraph("The degradation on the plants where it is highest.")
                    .table(plants());
        }
        for (FitReport fit : rows.fits) {
            report = report.section(fit.section());
        }
        report = report.heading(Figures.EACH_DESIGN);
        for (DiagramRow row : rows.designs) {
            report = report.subsection(section(row));
        }
        return report;
    }

    private Report withWires(Report report) {
        return report.heading("The diagram as it was read")
                .paragraph("A sign is that of the signal's lasting effect on the equation.")
                .table(new Table(
                        List.of("part", "equation", "reads"),
                        DiagramPicture.of(rows.problem).boxes().stream()
                                .map(box -> List.of(
                                        box.label(),
                                        box.text(),
                                        box.inputs().entrySet().stream()
                                                .map(input ->
                                                        (input.getValue() > 0 ? "+" : input.getValue() < 0 ? "-" : "")
                                                                + input.getKey())
                                                .collect(Collectors.joining(" "))))
                                .toList()));
    }

    private Table margins() {
        List<List<String>> cells = new ArrayList<>();
        for (String task : rows.problem.tasks()) {
            for (DiagramRow row : rows.complete()) {
                Optional<Margins> margins = row.margins(task);
                cells.add(List.of(
                        task,
                        row.name(),
                        Figures.ratio(row.peakSensitivity(task).value()),
                        margins.map(Figures::gainMargin).orElse("-"),
                        margins.map(found -> Figures.brief(found.phase())).orElse("-"),
                        margins.map(found ->
                                        Figures.brief(found.phaseFrequency().orElse(Double.NaN)))
                                .orElse("-"),
                        margins.map(found -> Figures.brief(found.delay())).orElse("-")));
            }
        }
        return new Table(
                List.of("task", "design", "peak sens.", "gain (dB)", "phase (deg)", "at (rad/s)", "delay (s)"), cells);
    }

    private Table steps() {
        List<List<String>> cells = new ArrayList<>();
        List<String> references = rows.problem.references();
        for (int k = 0; k < references.size() + rows.problem.loads().size(); k++) {
            int index = k;
            for (DiagramRow row : rows.complete()) {
                if (k < references.size()) {
                    row.steps()
                            .flatMap(steps -> steps.get(index))
                            .map(Figures::step)
                            .ifPresent(step -> cells.add(List.of(
                                    references.get(index), row.name(), step.get(1), "-", step.get(2), step.get(0))));
                } else {
                    row.loadSteps()
                            .map(steps -> steps.get(index - references.size()))
                            .ifPresent(step -> cells.add(List.of(
                                    rows.problem.loads().get(index - references.size()),
                                    row.name(),
                                    "-",
                                    Figures.brief(step.peak()) + " in "
                                            + rows.problem.diagram().errors().get(step.output()),
                                    step.recoveryTime().isPresent()
                                            ? Figures.brief(step.recoveryTime().getAsDouble())
                                            : "not reached",
                                    Figures.brief(step.offset()))));
                }
            }
        }
        return new Table(List.of("step in", "design", "overshoot (%)", "peak", "settles in (s)", "final value"), cells);
    }

    private Table plants() {
        List<DiagramBehaviour> lead = rows.recommended
                .orElse(rows.designs.isEmpty() ? rows.analog : rows.designs.get(0))
                .plants();
        return new Table(
                Figures.row("plant", rows.designs.stream().map(DiagramRow::name).toList()),
                IntStream.range(0, lead.size())
                        .boxed()
                        .sorted(Comparator.comparingDouble(
                                k -> -lead.get(k).degradation().value()))
                        .limit(MOST_PLANTS)
                        .map(k -> Figures.row(
                                lead.get(k).plant(),
                                rows.designs.stream()
                                        .map(row -> row.plants().get(k))
                                        .map(plant -> plant.isStable()
                                                ? Figures.ratio(
                                                        plant.degradation().value())
                                                : "unstable")
                                        .toList()))
                        .toList());
    }

    private static Report section(DiagramRow row) {
        DiagramDesign design = row.design().orElseThrow();
        Report report = Figures.withWarnings(
                Report.of(row.name()),
                design.faults().stream().map(DesignFault::sentence).toList());
        report = Figures.withParagraphs(report, row.notes())
                .fact("spectral radius over a frame", Text.number(design.spectralRadius()))
                .fact("multiplications per second", Figures.brief(design.multiplicationsPerSecond()));
        if (row.error().isPresent()) {
            report =
                    report.fact("exact error, nominal", Figures.norm(row.error().get()));
        }
        for (Task task : design.tasks()) {
            report = report.paragraph("The task " + task.name() + ", from " + String.join(", ", task.inputs()) + ":")
                    .preformatted(Figures.coefficients(task.controller()));
        }
        return report;
    }
}
