package org.intersample.io.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Behaviour;
import org.intersample.redesign.Design;
import org.intersample.redesign.EqualCost;
import org.intersample.redesign.Method;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Peak;
import org.intersample.redesign.Redesign;

/** All that a comparison has to say beyond its summary. */
final class RedesignDetails {
    /** The table of plants shows the worst ones. */
    private static final int MOST_PLANTS = 12;

    private static final int MOST_HANKEL_VALUES = 10;

    private final RedesignRows rows;
    private final Redesign problem;
    private final List<EqualCost> equalCosts;

    RedesignDetails(RedesignRows rows, List<EqualCost> equalCosts) {
        this.rows = rows;
        this.problem = rows.problem;
        this.equalCosts = equalCosts;
    }

    Report report() {
        rows.complete();
        RedesignPlots plots = new RedesignPlots(rows);
        Report report = plots.addResponses(Report.of("Details"))
                .heading(
                        rows.plants() > 1
                                ? "Every design at its worst over the plants"
                                : "Every design on the whole loop")
                .table(wholeLoop());
        if (rows.plants() > 1) {
            report =
                    report.heading("Degradation on each plant, the worst first").table(plants());
        }
        report = report.heading("Margins and steps" + (rows.plants() > 1 ? " on the nominal plant" : ""))
                .table(margins())
                .table(loadSteps());
        for (FitReport fit : rows.fits) {
            report = report.section(fit.section());
        }
        report = problem.hasExactError()
                ? plots.addExactError(exactError(report))
                : Figures.withParagraphs(report, problem.analogLoop().assumptions());
        if (!equalCosts.isEmpty()) {
            report = report.heading("FIR against truncation at equal cost")
                    .table(equalCostTable())
                    .paragraph("A * after a degradation marks a design with a fault.");
        }
        report = report.heading(Figures.EACH_DESIGN);
        for (Outcome outcome : rows.comparison.outcomes()) {
            report = report.subsection(section(outcome));
        }
        return report;
    }

    private Table wholeLoop() {
        return new Table(
                List.of(
                        "method",
                        "loop",
                        "degradation (at rad/s)",
                        "noise ratio",
                        "peak sensitivity",
                        "order",
                        "mult.",
                        "faults"),
                Stream.concat(
                                Stream.of(Figures.row(
                                        LoopRow.ANALOG,
                                        "stable",
                                        "1",
                                        "1",
                                        peak(rows.analog.peakSensitivity()),
                                        problem.analogLoop().controller().order(),
                                        "-",
                                        "-")),
                                rows.comparison.outcomes().stream()
                                        .map(outcome -> outcome instanceof Design design
                                                ? Figures.row(
                                                        design.method(),
                                                        design.isStable() ? "stable" : "UNSTABLE",
                                                        peak(design.degradation()),
                                                        peak(design.noiseRatio()),
                                                        peak(design.peakSensitivity()),
                                                        design.controller().order(),
                                                        design.multiplications(),
                                                        design.faults().size())
                                                : Figures.row(outcome.method(), "failed", Collections.nCopies(6, "-"))))
                        .toList());
    }

    private static String peak(Peak peak) {
        return Double.isFinite(peak.value())
                ? Figures.brief(peak.value())
                        + (Double.isFinite(peak.frequency()) ? " (" + Text.rough(peak.frequency()) + ")" : "")
                : "-";
    }

    private Report section(Outcome outcome) {
        Report section = Report.of(outcome.method());
        if (!(outcome instanceof Design design)) {
            return section.paragraph(Figures.sentence(((Outcome.Failure) outcome).reason()));
        }
        List<String> remarks = remarks(design);
        section = remarks.isEmpty() ? section : section.paragraph(String.join(" ", remarks));
        return design.isStable() ? section.preformatted(Figures.coefficients(design.controller())) : section;
    }

    private List<String> remarks(Design design) {
        List<String> remarks = new ArrayList<>(design.faults());
        if (!design.isStable()) {
            remarks.add(
                    "The spectral radius is " + Text.number(design.spectralRadius()) + ": do not use this controller.");
        } else if (rows.plants() > 1) {
            remarks.add("The degradation is worst on \"" + design.degradation().plant() + "\", the noise on \""
                    + design.noiseRatio().plant() + "\", and the peak sensitivity on \""
                    + design.peakSensitivity().plant() + "\".");
        }
        design.objective()
                .ifPresent(bounds -> remarks.add("The optimum of its own first-order objective lies between "
                        + Figures.lower(bounds.lower()) + " and " + Figures.upper(bounds.upper()) + "."));
        remarks.addAll(rows.row(design).notes());
        if (!design.hankelValues().isEmpty()) {
            remarks.add("Weighted Hankel values: "
                    + Figures.list(design.hankelValues().stream()
                            .limit(MOST_HANKEL_VALUES)
                            .map(Figures::brief)
                            .toList())
                    + (design.hankelValues().size() > MOST_HANKEL_VALUES ? ", ..." : "."));
        }
        return remarks;
    }

    /** For Tustin, the tuned designs and the recommended one, in the order of that one's degradation. */
    private Table plants() {
        List<LoopRow> shown = rows.designs.stream()
                .filter(row -> rows.isLeading(row)
                        || row.name().startsWith(Method.TUNED.toString())
                        || rows.designs.size() <= 4)
                .toList();
        LoopRow leading = rows.recommended.or(() -> shown.stream().findFirst()).orElse(rows.analog);
        List<List<String>> cells = new ArrayList<>();
        for (Behaviour plant : leading.worstFirst().stream().limit(MOST_PLANTS).toList()) {
            int index = leading.plants().indexOf(plant);
            cells.add(Figures.row(
                    plant.plant() + (plant.isInsideBox() ? " (inside)" : ""),
                    shown.stream()
                            .map(row -> row.plants().get(index))
                            .map(loop -> loop.isStable()
                                    ? Figures.brief(loop.degradation().value())
                                    : "UNSTABLE")
                            .toList()));
        }
        if (rows.plants() > MOST_PLANTS) {
            cells.add(Figures.row(
                    (rows.plants() - MOST_PLANTS) + " more are in the JSON", Collections.nCopies(shown.size(), "")));
        }
        return new Table(Figures.row("plant", shown.stream().map(LoopRow::name).toList()), cells);
    }

    private Table margins() {
        int outputs = problem.analogLoop().controller().inputs();
        return new Table(
                List.of(
                        "method",
                        "gain (dB)",
                        "phase (deg)",
                        "delay (s)",
                        "final value",
                        "overshoot (%)",
                        "settling (s)"),
                byChannel(
                        outputs,
                        "output",
                        (row, i) -> Figures.row(
                                row.margins()
                                        .map(margins -> List.of(
                                                Figures.gainMargin(margins),
                                                Figures.brief(margins.phase()),
                                                Figures.brief(margins.delay())))
                                        .orElse(Collections.nCopies(3, "-")),
                                row.steps()
                                        .map(steps -> Figures.step(steps.get(i)))
                                        .orElse(Collections.nCopies(3, "-")))));
    }

    private Table loadSteps() {
        ContinuousModel controller = problem.analogLoop().controller();
        return new Table(
                List.of("method", "peak after a unit load", "recovery (s)", "final offset"),
                byChannel(
                        controller.outputs(),
                        "input",
                        (row, i) -> row.loadSteps()
                                .map(steps -> steps.get(i))
                                .map(step -> List.of(
                                        Figures.brief(step.peak())
                                                + (controller.inputs() > 1 ? " at output " + (step.output() + 1) : ""),
                                        step.recoveryTime().isPresent()
                                                ? Figures.brief(
                                                        step.recoveryTime().getAsDouble())
                                                : "not reached",
                                        Figures.brief(step.offset())))
                                .orElse(Collections.nCopies(3, "-"))));
    }

    private List<List<String>> byChannel(int channels, String kind, BiFunction<LoopRow, Integer, List<String>> cells) {
        return IntStream.range(0, channels)
                .boxed()
                .flatMap(i -> rows.complete().stream()
                        .map(row -> Figures.row(
                                row.name() + (channels == 1 ? "" : ", " + kind + " " + (i + 1)), cells.apply(row, i))))
                .toList();
    }

    private Report exactError(Report start) {
        AnalogLoop analog = problem.analogLoop();
        Report report = start.heading("Exact error" + (rows.plants() > 1 ? " on the nominal plant" : "")
                        + ", between the samples too")
                .fact("bandwidth of the analog loop", Figures.brief(analog.bandwidth()) + " rad/s")
                .fact("weight on the reference", Figures.formula(analog.weight()))
                .fact(
                        "upsampling N",
                        rows.upsampling().stream()
                                .mapToObj(Integer::toString)
                                .findFirst()
                                .orElse("-"))
                .fact("FIR taps and gain limit", problem.taps() + ", " + Text.number(problem.gainLimit()))
                .fact(
                        "no controller's error is below",
                        rows.floor().map(Figures::lower).orElse("-"));
        return Figures.withParagraphs(report, analog.assumptions())
                .table(new Table(
                        List.of("method", "error at least", "at most", "peak (rad/s)", "to optimum"),
                        rows.stable().stream()
                                .map(row -> {
                                    OptionalDouble ratio = rows.comparison.ratioToOptimum(
                                            row.design().orElseThrow());
                                    return Figures.row(
                                            row.name(),
                                            row.error()
                                                    .map(error -> List.of(
                                                            Figures.lower(error.lower()),
                                                            Figures.upper(error.upper()),
                                                            Figures.brief(error.frequency())))
                                                    .orElse(Collections.nCopies(3, "-")),
                                            ratio.isPresent()
                                                    ? String.format(Locale.ROOT, "%.3f", ratio.getAsDouble())
                                                    : "-");
                                })
                                .toList()));
    }

    private Table equalCostTable() {
        String error = rows.plants() > 1 ? " nominal error" : " error";
        String worst = rows.plants() > 1 ? "worst degradation" : "degradation";
        return new Table(
                List.of("order", "mult.", "truncation's" + error, worst, "taps", "mult.", "FIR's" + error, worst),
                equalCosts.stream()
                        .map(pair -> Figures.row(
                                pair.order(),
                                costAndFigures(pair.truncation()),
                                pair.taps(),
                                costAndFigures(pair.fir())))
                        .toList());
    }

    private static List<String> costAndFigures(Outcome outcome) {
        return List.of(
                outcome instanceof Design design ? Integer.toString(design.multiplications()) : "-",
                Outcomes.error(outcome),
                Outcomes.degradation(outcome));
    }
}
