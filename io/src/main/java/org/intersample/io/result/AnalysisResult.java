package org.intersample.io.result;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.fastsample.Approximant;
import org.intersample.fastsample.AprioriEstimate;
import org.intersample.fastsample.Convergence;
import org.intersample.fastsample.Reading;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;
import org.intersample.lifting.FrOperator;
import org.intersample.lifting.Margins;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.Signal;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;

/** What one sampled-data loop does, and how fast an approximant of it must be. */
final class AnalysisResult {
    private static final int MOST_MEASURED = 64;
    private static final int ALIASES = 8;

    private final SampledLoop loop;
    private final double tolerance;
    private final OptionalInt upsampling;
    private final Lazy<Findings> findings = new Lazy<>(this::find);

    private record Findings(
            double h2,
            Margins margins,
            StepFigures step,
            List<FrOperator.AliasShare> shares,
            AprioriEstimate estimate,
            OptionalInt estimated,
            OptionalInt sampled,
            OptionalInt averaged,
            List<Convergence.Row> sampledRows,
            List<Convergence.Row> averagedRows) {}

    AnalysisResult(SampledLoop loop, double tolerance, OptionalInt upsampling) {
        this.loop = loop;
        this.tolerance = tolerance;
        this.upsampling = upsampling;
    }

    Result result() {
        // This also refuses an unfiltered loop, stable or not.
        boolean stable = Double.isFinite(loop.hinfNorm().upper());
        return stable
                ? new Result(
                        this::report,
                        this::json,
                        () -> List.of(SynthesisResult.export(loop.plant(), loop.controller())),
                        this::approximant)
                : new Result(
                        () -> Report.of("Sampled-data analysis")
                                .warning(
                                        "The loop is unstable, with spectral radius "
                                                + Text.number(loop.spectralRadius())
                                                + ", so it has no finite norm. The controller is applied as u = +K y: check its sign."),
                        this::stability,
                        List::of,
                        List::of);
    }

    private Findings find() {
        Convergence convergence = Convergence.of(loop);
        AprioriEstimate estimate = AprioriEstimate.of(loop);
        ContinuousModel model = loop.plant().model();
        int aliases = Math.max(model.inputs(), model.outputs()) > 32 ? 3 : ALIASES;
        return new Findings(
                loop.h2Norm(),
                loop.margins(),
                loop.stepFigures(0, 0),
                loop.frOperator(loop.hinfNorm().frequency()).worstCase(aliases),
                estimate,
                estimate.upsampling(tolerance),
                convergence.leastUpsampling(tolerance, Reading.SAMPLED, MOST_MEASURED),
                convergence.leastUpsampling(tolerance, Reading.AVERAGED, MOST_MEASURED),
                Plots.convergenceRows(convergence, Reading.SAMPLED),
                Plots.convergenceRows(convergence, Reading.AVERAGED));
    }

    private int savedUpsampling() {
        return upsampling.orElseGet(() -> findings.get().sampled().orElse(MOST_MEASURED));
    }

    private Report report() {
        Findings found = findings.get();
        List<String> step = Figures.step(found.step());
        Report report = Report.of("Sampled-data analysis")
                .fact("loop", "stable, spectral radius " + Text.number(loop.spectralRadius()))
                .fact(
                        "period and delay",
                        Text.number(loop.plant().period()) + " s, "
                                + Text.number(loop.plant().delay()) + " s")
                .fact("L2-induced norm", Figures.norm(loop.hinfNorm()))
                .fact(
                        "H2 norm",
                        Double.isFinite(found.h2()) ? Text.number(found.h2()) : "infinite, as w feeds through to z")
                .fact("gain margin (dB)", Figures.gainMargin(found.margins()))
                .fact("phase margin (deg)", Figures.brief(found.margins().phase()))
                .fact("delay margin (s)", Figures.brief(found.margins().delay()))
                .fact(
                        "step from w1 to z1",
                        "final value " + step.get(0) + ", overshoot " + step.get(1) + "%, settling time (s) "
                                + step.get(2))
                .fact(
                        "upsampling N",
                        count(found.sampled(), MOST_MEASURED) + ", for a gain within " + Figures.brief(100 * tolerance)
                                + "% of the norm");
        return report.details(() -> details(found));
    }

    private Report details(Findings found) {
        AprioriEstimate estimate = found.estimate();
        Report report = Report.of("Details")
                .plot(() -> Plots.gainCurve(loop))
                .plot(this::stepPlot)
                .heading("Aliases in the worst case")
                .table(new Table(
                        List.of("alias", "frequency (rad/s)", "share of input (%)", "share of output (%)"),
                        found.shares().stream()
                                .filter(share -> Math.max(share.input(), share.output()) > 1e-4)
                                .map(share -> Figures.row(
                                        share.alias(),
                                        Figures.brief(share.frequency()),
                                        percent(share.input()),
                                        percent(share.output())))
                                .toList()))
                .heading("Upsampling factor N for a gain within " + Figures.brief(100 * tolerance) + "% of the norm")
                .fact("measured, z sampled", count(found.sampled(), MOST_MEASURED))
                .fact("measured, z averaged", count(found.averaged(), MOST_MEASURED))
                .fact("estimated a priori", count(found.estimated(), 16_384))
                .fact("C0 and aliases M", Figures.brief(estimate.c0()) + ", " + count(estimate.aliases(tolerance), 99))
                .table(new Table(
                        List.of(
                                "N",
                                "norm, sampled",
                                "deviation (%)",
                                "norm, averaged",
                                "deviation (%)",
                                "estimated error",
                                "shifted"),
                        IntStream.range(0, found.sampledRows().size())
                                .mapToObj(i -> {
                                    Convergence.Row sampled =
                                            found.sampledRows().get(i);
                                    Convergence.Row averaged =
                                            found.averagedRows().get(i);
                                    return Figures.row(
                                            sampled.upsampling(),
                                            Text.number(sampled.norm()),
                                            Figures.brief(100 * sampled.deviation()),
                                            Text.number(averaged.norm()),
                                            Figures.brief(100 * averaged.deviation()),
                                            Figures.brief(estimate.samplingError(sampled.upsampling())),
                                            Figures.brief(estimate.shiftedSamplingError(sampled.upsampling())));
                                })
                                .toList()))
                .plot(() -> Plots.convergence(
                        "Fast sampling against the exact gain", found.sampledRows(), found.averagedRows()));
        return estimate.brokenAssumptions().isEmpty()
                ? report
                : report.paragraph("The loop breaks assumptions of the a priori estimate. "
                        + String.join(" ", estimate.brokenAssumptions()));
    }

    private Plot stepPlot() {
        double period = loop.plant().period();
        double periods = Math.min(
                20_000, Math.max(20, 2 * findings.get().step().settlingTime().orElse(100 * period) / period));
        Trajectory run = loop.simulate(Signal.step(0), periods * period, (int) Math.ceil(1000 / periods));
        int outputs = Math.min(8, loop.plant().model().outputs() - loop.plant().measurements());
        return Plots.with(
                Plots.overTime("step", "Response to a unit step on w1", "z (units of w1)"),
                IntStream.range(0, outputs).mapToObj(i -> Series.line("z" + (i + 1), run.times(), run.output(i))));
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f", 100 * share);
    }

    private static String count(OptionalInt value, int limit) {
        return value.isPresent() ? Integer.toString(value.getAsInt()) : "more than " + limit;
    }

    private List<OutputFile> approximant() {
        ControllerExport export = ControllerExport.of(
                        "approximant",
                        Approximant.of(loop.plant(), savedUpsampling(), Reading.SAMPLED)
                                .model())
                .withComment("The fast-sampled plant with N = " + savedUpsampling()
                        + ", from [w_1 ... w_N, u] to [z_1 ... z_N, y].");
        return List.of(export.json(), export.mat(), export.matlab(), export.python());
    }

    private Json stability() {
        return new Json()
                .put("stable", loop.isStable())
                .put("spectral_radius", loop.spectralRadius())
                .put("hinf", Json.of(loop.hinfNorm()))
                .put("h2", loop.isStable() ? findings.get().h2() : null);
    }

    private Json json() {
        Findings found = findings.get();
        return stability()
                .put("margins", Json.of(found.margins()))
                .put("step", Json.of(found.step()))
                .put(
                        "aliases",
                        found.shares().stream()
                                .map(share -> new Json()
                                        .put("alias", share.alias())
                                        .put("frequency", share.frequency())
                                        .put("input", share.input())
                                        .put("output", share.output()))
                                .toList())
                .put(
                        "upsampling",
                        new Json()
                                .put("tolerance", tolerance)
                                .put("sampled", found.sampled())
                                .put("averaged", found.averaged())
                                .put("a_priori", found.estimated())
                                .put("c0", found.estimate().c0())
                                .put("aliases", found.estimate().aliases(tolerance))
                                .put("broken_assumptions", found.estimate().brokenAssumptions()))
                .put(
                        "convergence",
                        new Json()
                                .put("sampled", rows(found.sampledRows()))
                                .put("averaged", rows(found.averagedRows())));
    }

    private static List<Json> rows(List<Convergence.Row> rows) {
        return rows.stream()
                .map(row -> new Json()
                        .put("upsampling", row.upsampling())
                        .put("norm", row.norm())
                        .put("deviation", row.deviation()))
                .toList();
    }
}
