package org.intersample.io.result;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.core.inversion.Feedforward;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.InversionMethod;
import org.intersample.core.inversion.Ranking;
import org.intersample.core.inversion.Tracking;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;

/** Feedforward methods ranked on one reference. */
final class InversionResult {
    private static final int MOST_POINTS = 20_000;

    private final Inversion inversion;
    private final Ranking ranking;

    InversionResult(Inversion inversion, Ranking ranking) {
        this.inversion = inversion;
        this.ranking = ranking;
    }

    Result result() {
        return new Result(
                this::report,
                this::json,
                List::of,
                () -> ranking.ranked().stream().map(this::inputFile).toList());
    }

    private Report report() {
        List<Feedforward> ranked = ranking.ranked();
        Report report = Report.of("Feedforward by inversion")
                .fact("period and samples", Text.number(inversion.period()) + " s, " + inversion.samples())
                .paragraph((ranked.isEmpty()
                                ? ""
                                : "The least error between the samples is that of "
                                        + ranked.get(0).method() + ". ")
                        + "The order holds for this reference only; no method is best in general.")
                .table(new Table(
                        List.of(
                                "method",
                                "L2 error",
                                "peak error",
                                "at samples, rms",
                                "peak",
                                "peak input",
                                "pre-actuation (s)"),
                        ranked.stream()
                                .map(one -> Figures.row(
                                        one.method(),
                                        DoubleStream.of(
                                                        one.error().l2(),
                                                        one.error().sup(),
                                                        one.error().sampleRms(),
                                                        one.error().sampleMax(),
                                                        one.peakInput(),
                                                        one.preActuation())
                                                .mapToObj(Figures::brief)
                                                .toList()))
                                .toList()));
        report = Figures.withParagraphs(
                report,
                ranking.refused().stream()
                        .map(refusal -> refusal.method() + " is refused: " + refusal.reason() + ".")
                        .toList());
        report = Figures.withWarnings(
                Figures.withWarnings(report, ranking.warnings()),
                ranked.stream()
                        .flatMap(one -> one.warnings().stream().map(warning -> one.method() + ": " + warning))
                        .toList());
        return report.details(() -> details(ranked));
    }

    private Report details(List<Feedforward> ranked) {
        Report report = Figures.withParagraphs(
                Report.of("Details"),
                ranked.stream()
                        .flatMap(one -> one.split().stream()
                                .map(split -> one.method() + ": H1 has order " + split.order()
                                        + (split.zeros().isEmpty()
                                                ? " and no zeros."
                                                : " and the zeros "
                                                        + Figures.list(split.zeros().stream()
                                                                .map(inversion.zeros()::get)
                                                                .toList())
                                                        + ".")))
                        .toList());
        for (int i = 0; !ranked.isEmpty() && i < Math.min(4, ranked.get(0).channels()); i++) {
            report = withPlots(report, i);
        }
        return report;
    }

    private Report withPlots(Report report, int channel) {
        Feedforward best = ranking.ranked().get(0);
        // A diverging input would flatten every other curve.
        List<Feedforward> shown = ranking.ranked().stream()
                .filter(one -> one.peakInput() <= 100 * best.peakInput())
                .toList();
        List<Feedforward> close = shown.stream()
                .filter(one -> one.error().sup() <= 30 * best.error().sup())
                .toList();
        String suffix = best.channels() == 1 ? "" : "-" + (channel + 1);
        return report.plot(() -> curves(
                                Plots.overTime(
                                        "output" + suffix,
                                        "Output and reference" + suffix.replace('-', ' '),
                                        "Output (reference units)"),
                                shown,
                                (name, signals) -> Series.line(name, signals.times(), signals.output(channel)))
                        .with(Series.line(
                                        "reference",
                                        signals(best).times(),
                                        signals(best).reference(channel))
                                .asReference()))
                .plot(() -> curves(
                        Plots.overTime(
                                "error" + suffix,
                                "Tracking error" + suffix.replace('-', ' ')
                                        + (close.size() < ranking.ranked().size()
                                                ? " of the methods within 30 times the best"
                                                : ""),
                                "Error (reference units)"),
                        close,
                        (name, signals) -> Series.line(name, signals.times(), signals.error(channel))))
                .plot(() -> curves(
                        Plots.overTime(
                                "input" + suffix, "Held input" + suffix.replace('-', ' '), "Input (plant input units)"),
                        shown,
                        (name, signals) -> Series.stairs(name, signals.times(), signals.input(channel))));
    }

    private Plot curves(Plot plot, List<Feedforward> methods, BiFunction<String, Tracking, Series> curve) {
        return Plots.with(
                plot,
                methods.stream()
                        .map(one -> curve.apply(one.method().toString(), signals(one))
                                .withStyle(List.of(InversionMethod.values()).indexOf(one.method()))));
    }

    private Tracking signals(Feedforward one) {
        int points = Math.min(16, MOST_POINTS / inversion.samples());
        return points > 0
                ? one.tracking(points)
                : one.tracking(0, inversion.samples() * inversion.period(), MOST_POINTS);
    }

    private OutputFile inputFile(Feedforward one) {
        List<double[]> inputs =
                IntStream.range(0, one.channels()).mapToObj(one::input).toList();
        StringBuilder csv = new StringBuilder("time");
        IntStream.range(0, inputs.size()).forEach(i -> csv.append(",u").append(i + 1));
        for (int k = 0; k < inversion.samples(); k++) {
            csv.append('\n').append(k * inversion.period());
            for (double[] input : inputs) {
                csv.append(',').append(input[k]);
            }
        }
        return OutputFile.of("u-" + one.method() + ".csv", csv.append('\n').toString());
    }

    private Json json() {
        return new Json()
                .put("period", inversion.period())
                .put("samples", inversion.samples())
                .put(
                        "methods",
                        ranking.ranked().stream()
                                .map(one -> new Json()
                                        .put("method", one.method())
                                        .put("l2", one.error().l2())
                                        .put("sup", one.error().sup())
                                        .put("sample_rms", one.error().sampleRms())
                                        .put("sample_max", one.error().sampleMax())
                                        .put("peak_input", one.peakInput())
                                        .put("pre_actuation", one.preActuation())
                                        .put(
                                                "split",
                                                one.split()
                                                        .map(split -> new Json()
                                                                .put("order", split.order())
                                                                .put(
                                                                        "zeros",
                                                                        split.zeros().stream()
                                                                                .map(inversion.zeros()::get)
                                                                                .toList())))
                                        .put("warnings", one.warnings())
                                        .put(
                                                "input",
                                                one.channels() == 1
                                                        ? one.input(0)
                                                        : Matrix.of(IntStream.range(0, one.channels())
                                                                        .mapToObj(one::input)
                                                                        .toArray(double[][]::new))
                                                                .transpose()))
                                .toList())
                .put(
                        "refused",
                        ranking.refused().stream()
                                .map(refusal -> new Json()
                                        .put("method", refusal.method())
                                        .put("reason", refusal.reason()))
                                .toList())
                .put("warnings", ranking.warnings());
    }
}
