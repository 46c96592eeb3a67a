package org.intersample.io.result;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.export.internal.DifferenceEquation;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;
import org.intersample.lifting.StepFigures;
import org.intersample.redesign.Design;
import org.intersample.redesign.LoadStep;
import org.intersample.redesign.Method;
import org.intersample.redesign.Outcome;

/** The decision on one screen: the recommendation and why, a short table, and the controller's equation. */
final class RedesignSummary {
    /** Rows beside the analog loop's, unless the user's own design needs another. */
    private static final int MOST_ROWS = 4;

    private static final int MOST_EQUATION_LINES = 6;

    private final RedesignRows rows;

    RedesignSummary(RedesignRows rows) {
        this.rows = rows;
    }

    Report report() {
        Report report = Report.of("Digital redesign at a period of " + Text.number(rows.problem.period()) + " s")
                .paragraph(rows.recommended
                                .map(row -> Figures.verdict(
                                        row.name(),
                                        row.design().orElseThrow().faults().isEmpty()
                                                && rows.problem.warnings().isEmpty()
                                                && rows.bench.sound()))
                                .orElse("")
                        + rows.comparison.advice()
                        + rows.bench.sentences());
        report = Figures.withWarnings(
                report,
                rows.fits.stream().flatMap(fit -> fit.warnings().stream()).toList());
        report = Figures.withWarnings(
                report, rows.problem.warnings().stream().map(Figures::sentence).toList());
        report = Figures.withWarnings(report, failures());
        report = report.table(table())
                .paragraph("Degradation and noise are the peak ratios of error and of control to the analog loop's. "
                        + rows.robustness() + worstPlant() + Figures.nominalLegend(rows.plants()) + omitted());
        Map<String, Map<String, Double>> retuned = new LinkedHashMap<>();
        rows.stable().stream()
                .filter(row -> GainTable.isRetuned(row.name()))
                .forEach(row ->
                        retuned.put(row.name(), row.design().orElseThrow().parameters()));
        if (rows.recommended.isEmpty() || !retuned.isEmpty()) {
            return Figures.withParagraphs(
                    GainTable.addTo(report, rows.problem.tunedGains(), retuned, rows.recommended.map(LoopRow::name)),
                    rows.recommended.filter(row -> GainTable.isRetuned(row.name())).stream()
                            .flatMap(row -> row.notes().stream().map(note -> "On " + row.name() + ": " + note))
                            .toList());
        }
        DiscreteModel controller = rows.recommended.get().design().orElseThrow().controller();
        List<String> lines = controller.order() > 64 ? List.of() : DifferenceEquation.lines(controller);
        return lines.isEmpty() || lines.size() > MOST_EQUATION_LINES
                ? report.paragraph("The controller has " + controller.order()
                        + " states, too many to show here; --verbose, --json and --out give its coefficients.")
                : report.paragraph("The controller, from the error e = r - y to the control u:")
                        .preformatted(String.join("\n", lines));
    }

    /** The reasons of the methods that the decision would have needed, or of all if only a few were asked for. */
    private List<String> failures() {
        boolean few = isFew(rows.comparison.outcomes().size());
        return rows.comparison.outcomes().stream()
                .filter(outcome -> outcome instanceof Outcome.Failure
                        && (few
                                || outcome.method()
                                        .equals((rows.problem.tunedGains().isEmpty() ? Method.TUNED : Method.RETUNED)
                                                .toString())))
                .map(outcome -> outcome.method() + ": " + ((Outcome.Failure) outcome).reason() + ".")
                .toList();
    }

    private boolean isFew(int count) {
        return count + rows.comparison.omitted().size() <= MOST_ROWS;
    }

    private String omitted() {
        List<String> names =
                rows.comparison.omitted().stream().map(Method::toString).toList();
        int last = names.size() - 1;
        return names.isEmpty()
                ? ""
                : " --verbose adds " + (last > 0 ? String.join(", ", names.subList(0, last)) + " and " : "")
                        + names.get(last) + ".";
    }

    private String worstPlant() {
        return rows.recommended
                .filter(row -> rows.plants() > 1)
                .map(row -> " The worst plant for " + row.name() + " is \""
                        + row.design().orElseThrow().degradation().plant() + "\".")
                .orElse("");
    }

    /** Tustin, the recommended design and a user's own, and then the best of the other sound ones that beat one of these. */
    private List<LoopRow> shown() {
        Set<String> methods = Stream.of(Method.values()).map(Method::toString).collect(Collectors.toSet());
        Predicate<LoopRow> needed =
                row -> rows.isLeading(row) || !methods.contains(row.name()) || GainTable.isRetuned(row.name());
        long room = Math.max(0, MOST_ROWS - rows.designs.stream().filter(needed).count());
        double worstNeeded = rows.designs.stream()
                .filter(needed)
                .mapToDouble(RedesignSummary::degradation)
                .max()
                .orElse(Double.POSITIVE_INFINITY);
        List<LoopRow> others = rows.designs.stream()
                .filter(needed.negate())
                .filter(row -> isFew(rows.designs.size())
                        || row.design().orElseThrow().faults().isEmpty()
                        || rows.recommended.isEmpty())
                .filter(row -> isFew(rows.designs.size()) || degradation(row) < 0.99 * worstNeeded)
                .sorted(Comparator.comparingDouble(RedesignSummary::degradation))
                .limit(room)
                .toList();
        return Stream.concat(rows.designs.stream().filter(needed), others.stream())
                .toList();
    }

    private static double degradation(LoopRow row) {
        return row.design().orElseThrow().degradation().value();
    }

    private Table table() {
        List<LoopRow> shown =
                Stream.concat(Stream.of(rows.analog), shown().stream()).toList();
        return new Table(
                List.of(
                        "design",
                        "degradation",
                        "noise",
                        "peak sens.",
                        Figures.nominal("phase margin", rows.plants()),
                        Figures.nominal("overshoot", rows.plants()),
                        Figures.nominal("load peak", rows.plants()),
                        "mult.",
                        "faults"),
                Parallel.map(shown, RedesignSummary::cells));
    }

    /** With several channels, the overshoot and the load peak are the largest. */
    private static List<String> cells(LoopRow row) {
        Optional<Design> design = row.design();
        Object cost = design.<Object>map(Design::multiplications).orElse("-");
        if (!row.isStable()) {
            return Figures.row(row.name(), Collections.nCopies(6, "-"), cost, "UNSTABLE");
        }
        return Figures.row(
                row.name(),
                design.map(found -> Figures.ratio(found.degradation().value())).orElse("1"),
                design.map(found -> Figures.ratio(found.noiseRatio().value())).orElse("1"),
                Figures.ratio(row.peakSensitivity().value()),
                row.margins()
                        .map(margins ->
                                Double.isFinite(margins.phase()) ? Math.round(margins.phase()) + " deg" : "no limit")
                        .orElse("-"),
                row.steps()
                        .map(steps ->
                                Math.round(100
                                                * steps.stream()
                                                        .mapToDouble(StepFigures::overshoot)
                                                        .max()
                                                        .orElseThrow()) + "%")
                        .orElse("-"),
                row.loadSteps()
                        .map(steps -> Text.rough(
                                steps.stream().mapToDouble(LoadStep::peak).max().orElseThrow()))
                        .orElse("-"),
                cost,
                design.map(found -> found.faults().isEmpty()
                                ? "none"
                                : Integer.toString(found.faults().size()))
                        .orElse("-"));
    }
}
