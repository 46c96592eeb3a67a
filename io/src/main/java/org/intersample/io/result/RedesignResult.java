package org.intersample.io.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.Design;
import org.intersample.redesign.EqualCost;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Redesign;

/** The comparison of designs. */
final class RedesignResult {
    private final Redesign problem;
    private final Comparison comparison;
    private final List<EqualCost> equalCosts;
    private final List<Design> stable;
    private final int channels;
    private final Lazy<List<Behaviour>> behaviours;

    /** What a stable design's loop does: its margins, and its step from each reference to the output of the same number. */
    private record Behaviour(Design design, Margins margins, List<StepFigures> steps) {}

    RedesignResult(Redesign problem, Comparison comparison, List<EqualCost> equalCosts) {
        this.problem = problem;
        this.comparison = comparison;
        this.equalCosts = equalCosts;
        this.stable = comparison.outcomes().stream()
                .flatMap(outcome -> outcome.stableDesign().stream())
                .toList();
        this.channels = problem.errorPlant().measurements();
        this.behaviours = new Lazy<>(() -> Parallel.map(
                stable,
                design -> new Behaviour(
                        design,
                        design.errorLoop().margins(),
                        IntStream.range(0, channels)
                                .mapToObj(i -> design.trackingLoop().stepFigures(i, i))
                                .toList())));
    }

    Result result() {
        return new Result(
                this::report,
                this::json,
                () -> stable.stream()
                        .map(design -> export(design.method(), design, problem))
                        .toList(),
                List::of);
    }

    static ControllerExport export(String name, Design design, Redesign problem) {
        return ControllerExport.of(name, design.controller())
                .withComment("The input is the error e = r - y, after the anti-aliasing filter if there is one.")
                .certifiedBy(
                        rounded -> problem.assess(name, rounded).stableDesign().map(Design::error));
    }

    private Report report() {
        AnalogLoop analog = problem.analogLoop();
        Report report = Report.of("Digital redesign")
                .paragraph(recommendation())
                .fact("period", Text.number(problem.period()) + " s")
                .fact("bandwidth of the analog loop", Figures.brief(analog.bandwidth()) + " rad/s")
                .fact("weight on the reference", Figures.formula(analog.weight()))
                .fact("upsampling N", Integer.toString(upsampling()))
                .fact("FIR taps and gain limit", problem.taps() + ", " + Text.number(problem.gainLimit()))
                .fact("no controller's error is below", Figures.lower(problem.floor()));
        report = Figures.withParagraphs(report, analog.assumptions())
                .heading("Exact error, between the samples too")
                .table(errors());
        report = Figures.withParagraphs(
                report,
                comparison.outcomes().stream().flatMap(RedesignResult::remarks).toList());
        if (!stable.isEmpty()) {
            report = RedesignPlots.add(
                    report.heading("Margins and step response").table(behaviour()),
                    problem,
                    stable,
                    comparison.recommendation().orElseThrow());
        }
        if (!equalCosts.isEmpty()) {
            report = report.heading("FIR against truncation at equal cost")
                    .table(new Table(
                            List.of(
                                    "order",
                                    "multiplications",
                                    "truncation's error",
                                    "taps",
                                    "multiplications",
                                    "FIR's error"),
                            equalCosts.stream()
                                    .map(pair -> Figures.row(
                                            pair.order(),
                                            costAndError(pair.truncation()),
                                            pair.taps(),
                                            costAndError(pair.fir())))
                                    .toList()));
        }
        for (Design design : stable) {
            report = report.heading("Coefficients of " + design.method())
                    .preformatted(Figures.coefficients(design.controller()));
        }
        return report;
    }

    /** That of the first-order design, which may have raised the problem's. */
    private int upsampling() {
        return comparison.outcomes().stream()
                .flatMapToInt(
                        outcome -> outcome instanceof Design design ? design.upsampling().stream() : IntStream.empty())
                .max()
                .orElseGet(problem::upsampling);
    }

    private String recommendation() {
        return comparison
                .recommendation()
                .map(design -> "Recommended: " + design.method() + ", with an error of at most "
                        + Figures.upper(design.error().upper()) + " for " + Figures.cost(design.controller()) + "."
                        + (stable.size() > 1
                                ? " It is the cheapest sound design within 10% of the least error here."
                                : "")
                        + (design.error().lower()
                                        > problem.analogLoop()
                                                        .weight()
                                                        .peakGain()
                                                        .lower()
                                                / 2
                                ? " But its error is over half the weight's peak gain, so the loop hardly resembles the analog one: shorten the period."
                                : ""))
                .orElse(
                        "None of these controllers stabilizes the true sampled-data loop. Try a shorter period, or the methods fir, low-order and iir.");
    }

    private Table errors() {
        return new Table(
                List.of(
                        "method",
                        "loop",
                        "error at least",
                        "at most",
                        "peak (rad/s)",
                        "to optimum",
                        "order",
                        "multiplications"),
                comparison.outcomes().stream()
                        .map(outcome -> {
                            if (!(outcome instanceof Design design)) {
                                return Figures.row(outcome.method(), "failed", Collections.nCopies(6, "-"));
                            }
                            OptionalDouble ratio = comparison.ratioToOptimum(design);
                            List<String> error = design.isStable()
                                    ? List.of(
                                            Figures.lower(design.error().lower()),
                                            Figures.upper(design.error().upper()),
                                            Figures.brief(design.error().frequency()),
                                            ratio.isPresent()
                                                    ? String.format(Locale.ROOT, "%.3f", ratio.getAsDouble())
                                                    : "-")
                                    : Collections.nCopies(4, "-");
                            return Figures.row(
                                    design.method(),
                                    design.isStable() ? "stable" : "UNSTABLE",
                                    error,
                                    design.controller().order(),
                                    design.multiplications());
                        })
                        .toList());
    }

    private static Stream<String> remarks(Outcome outcome) {
        List<String> remarks = new ArrayList<>();
        if (outcome instanceof Outcome.Failure failure) {
            remarks.add(Figures.sentence(failure.reason()));
        }
        if (outcome instanceof Design design) {
            if (!design.isStable()) {
                remarks.add("The loop is unstable, with spectral radius "
                        + Text.number(design.errorLoop().spectralRadius()) + ": do not use this controller.");
            }
            design.objective()
                    .ifPresent(bounds -> remarks.add("The optimum of its own first-order objective lies between "
                            + Figures.lower(bounds.lower()) + " and " + Figures.upper(bounds.upper()) + "."));
            remarks.addAll(design.notes());
            if (!design.hankelValues().isEmpty()) {
                remarks.add("Weighted Hankel values: "
                        + Figures.list(design.hankelValues().stream()
                                .limit(10)
                                .map(Figures::brief)
                                .toList()) + (design.hankelValues().size() > 10 ? ", ..." : "."));
            }
        }
        return remarks.isEmpty() ? Stream.empty() : Stream.of(outcome.method() + ": " + String.join(" ", remarks));
    }

    private Table behaviour() {
        List<List<String>> rows = new ArrayList<>();
        for (int i = 0; i < channels; i++) {
            String output = channels == 1 ? "" : ", output " + (i + 1);
            rows.add(Figures.row(
                    "analog" + output,
                    "-",
                    "-",
                    "-",
                    Figures.step(problem.analogLoop().stepFigures(i))));
            for (Behaviour one : behaviours.get()) {
                rows.add(Figures.row(
                        one.design().method() + output,
                        Figures.gainMargin(one.margins()),
                        Figures.brief(one.margins().phase()),
                        Figures.brief(one.margins().delay()),
                        Figures.step(one.steps().get(i))));
            }
        }
        return new Table(
                List.of(
                        "method",
                        "gain (dB)",
                        "phase (deg)",
                        "delay (s)",
                        "final value",
                        "overshoot (%)",
                        "settling (s)"),
                rows);
    }

    private static List<String> costAndError(Outcome outcome) {
        return List.of(
                outcome instanceof Design design ? Integer.toString(design.multiplications()) : "-", error(outcome));
    }

    static String error(Outcome outcome) {
        return outcome.stableDesign()
                .map(design -> Figures.upper(design.error().upper()))
                .orElse(outcome instanceof Design ? "unstable" : "none found");
    }

    private Json json() {
        ContinuousModel weight = problem.analogLoop().weight();
        return new Json()
                .put("period", problem.period())
                .put("upsampling", upsampling())
                .put("bandwidth", problem.analogLoop().bandwidth())
                .put(
                        "weight",
                        new Json()
                                .put("A", weight.a())
                                .put("B", weight.b())
                                .put("C", weight.c())
                                .put("D", weight.d()))
                .put("taps", problem.taps())
                .put("gain_limit", problem.gainLimit())
                .put("floor", problem.floor())
                .put("assumptions", problem.analogLoop().assumptions())
                .put("recommendation", comparison.recommendation().map(Design::method))
                .put(
                        "designs",
                        comparison.outcomes().stream().map(this::details).toList())
                .put(
                        "equal_costs",
                        equalCosts.stream()
                                .map(pair -> new Json()
                                        .put("order", pair.order())
                                        .put("truncation", summary(pair.truncation()))
                                        .put("taps", pair.taps())
                                        .put("fir", summary(pair.fir())))
                                .toList());
    }

    static Json summary(Outcome outcome) {
        Json json = new Json()
                .put("method", outcome.method())
                .put("stable", outcome.stableDesign().isPresent())
                .put("error", outcome.stableDesign().map(design -> Json.of(design.error())));
        return outcome instanceof Design design
                ? json.put("multiplications", design.multiplications())
                : json.put("failure", ((Outcome.Failure) outcome).reason());
    }

    private Json details(Outcome outcome) {
        Json json = summary(outcome);
        if (!(outcome instanceof Design design)) {
            return json.put("controller", null);
        }
        Optional<Behaviour> behaviour = behaviours.get().stream()
                .filter(one -> one.design().equals(design))
                .findFirst();
        json.put("ratio_to_optimum", comparison.ratioToOptimum(design))
                .put("spectral_radius", design.errorLoop().spectralRadius())
                .put("order", design.controller().order())
                .put("margins", behaviour.map(one -> Json.of(one.margins())))
                .put(
                        "steps",
                        behaviour.map(one -> one.steps().stream().map(Json::of).toList()));
        design.objective()
                .ifPresent(bounds -> json.put(
                        "objective", new Json().put("lower", bounds.lower()).put("upper", bounds.upper())));
        design.upsampling().ifPresent(steps -> json.put("upsampling", steps));
        if (!design.hankelValues().isEmpty()) {
            json.put("hankel_values", design.hankelValues());
        }
        return json.put("notes", design.notes()).put("controller", Json.of(design.controller()));
    }
}
