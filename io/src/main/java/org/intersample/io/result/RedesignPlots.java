package org.intersample.io.result;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.Model;
import org.intersample.fastsample.Convergence;
import org.intersample.fastsample.Reading;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.lifting.Margins;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.Trajectory;
import org.intersample.redesign.Behaviour;
import org.intersample.redesign.Design;
import org.intersample.redesign.LoadStep;
import org.intersample.redesign.Redesign;

/** The plots of a redesign. Only stable designs are drawn, and they start with the analog loop, Tustin and the recommended design. */
final class RedesignPlots {
    private static final int MOST_CHANNELS = 4;
    private static final int MOST_PERIODS = 20_000;
    private static final int TIME_POINTS = 600;
    /** A band covers the nominal plant and this many of the worst others. */
    private static final int MOST_IN_BAND = 32;

    private final RedesignRows rows;
    private final Redesign problem;
    private final double nyquist;
    private final double lowest;
    private final int outputs;
    private final int controls;

    RedesignPlots(RedesignRows rows) {
        this.rows = rows;
        this.problem = rows.problem;
        this.nyquist = Math.PI / problem.period();
        this.lowest = Math.min(problem.analogLoop().bandwidth(), 1 / problem.period()) / 300;
        this.outputs = problem.analogLoop().controller().inputs();
        this.controls = problem.analogLoop().controller().outputs();
    }

    /** What engineers judge a loop by. The two plots of a pair share what they compute. */
    Report addResponses(Report start) {
        Report report = start.heading(
                "Responses to steps" + (rows.plants() > 1 ? ", with bands for the spread over the plants" : ""));
        for (int i = 0; i < Math.min(MOST_CHANNELS, outputs); i++) {
            int channel = i;
            Map<Behaviour, Trajectory> runs = new ConcurrentHashMap<>();
            report = report.plot(() -> step(channel, false, runs)).plot(() -> step(channel, true, runs));
        }
        for (int i = 0; i < Math.min(MOST_CHANNELS, controls); i++) {
            int input = i;
            Map<Behaviour, Trajectory> runs = new ConcurrentHashMap<>();
            report = report.plot(() -> load(input, false, runs)).plot(() -> load(input, true, runs));
        }
        report = report.heading("Degradation and sensitivity")
                .plot(this::degradation)
                .plot(this::sensitivity)
                .heading("Bode plots");
        for (int i = 0; i < Math.min(MOST_CHANNELS, controls); i++) {
            int input = i;
            Map<Behaviour, Bode> curves = new ConcurrentHashMap<>();
            report = report.plot(() -> loop(input, false, curves)).plot(() -> loop(input, true, curves));
        }
        report = report.plot(() -> controller(false));
        return outputs * controls == 1 ? report.plot(() -> controller(true)) : report;
    }

    Report addExactError(Report start) {
        Optional<LoopRow> recommended =
                rows.recommended.filter(row -> row.error().isPresent());
        if (recommended.isEmpty()) {
            return start;
        }
        return start.plot(this::errorGain).plot(this::closedLoopGain).plot(() -> {
            LoopRow row = recommended.get();
            Convergence convergence = Convergence.of(row.design().orElseThrow().errorLoop());
            Function<Reading, List<Convergence.Row>> readings =
                    reading -> row.attempt("convergence in N", () -> Plots.convergenceRows(convergence, reading))
                            .orElse(List.of());
            return Plots.convergence(
                    "Fast sampling against the exact error gain of " + row.name(),
                    readings.apply(Reading.SAMPLED),
                    readings.apply(Reading.AVERAGED));
        });
    }

    /** One series for each design that gives one, and the analog loop's on top. */
    private Plot with(Plot plot, boolean withAnalog, Function<LoopRow, List<Series>> curves) {
        return Plots.with(
                plot,
                Stream.concat(rows.stable().stream(), Stream.of(rows.analog).filter(row -> withAnalog))
                        .flatMap(row ->
                                row.attempt("curves of a plot", () -> curves.apply(row)).orElse(List.of()).stream()
                                        .map(series -> row.design().isEmpty()
                                                ? series.asReference()
                                                : series.withStyle(Plots.style(row.name())))
                                        .map(series -> rows.isLeading(row) ? series : series.hidden())));
    }

    /** The curve on the nominal plant and, for the leading rows, the band over the plants. */
    private List<Series> withSpread(LoopRow row, Function<Behaviour, Curve> curve, Function<Curve, Series> draw) {
        Curve nominal = curve.apply(row.nominal());
        if (rows.plants() == 1 || !rows.isLeading(row)) {
            return List.of(draw.apply(nominal));
        }
        return List.of(
                draw.apply(nominal),
                nominal.band(
                        row.name(),
                        row.worstFirst().stream().limit(MOST_IN_BAND).map(curve).toList()));
    }

    private Plot step(int channel, boolean control, Map<Behaviour, Trajectory> runs) {
        int input = Math.min(channel, controls - 1);
        double duration = duration(rows.analog
                .steps()
                .map(steps -> steps.get(channel).settlingTime().orElse(0))
                .orElse(0.0));
        String cause = " after a unit step on reference" + number(channel, outputs);
        Plot plot = control
                ? Plots.overTime(
                        "control" + suffix(channel, outputs),
                        "Control" + number(input, controls) + cause,
                        "Control (plant input units)")
                : Plots.overTime(
                        "step" + suffix(channel, outputs),
                        "Output" + number(channel, outputs) + cause,
                        "Output (reference units)");
        return overTime(
                plot,
                kept(runs, plant -> plant.stepResponse(channel, duration, TIME_POINTS)),
                control,
                control ? input : channel);
    }

    private Plot load(int input, boolean control, Map<Behaviour, Trajectory> runs) {
        Optional<LoadStep> analog = rows.analog.loadSteps().map(steps -> steps.get(input));
        int output = analog.map(LoadStep::output).orElse(0);
        double duration =
                duration(analog.map(step -> 0.7 * step.recoveryTime().orElse(0)).orElse(0.0));
        String cause = " after a unit load at the plant's input" + number(input, controls);
        Plot plot = control
                ? Plots.overTime(
                        "load-control" + suffix(input, controls),
                        "Control" + number(input, controls) + cause,
                        "Control (plant input units)")
                : Plots.overTime(
                        "load-step" + suffix(input, controls),
                        "Output" + number(output, outputs) + cause,
                        "Output (reference units)");
        return overTime(
                plot,
                kept(runs, plant -> plant.loadResponse(input, duration, TIME_POINTS)),
                control,
                control ? input : output);
    }

    private static <T> Function<Behaviour, T> kept(Map<Behaviour, T> known, Function<Behaviour, T> work) {
        return plant -> known.computeIfAbsent(plant, work);
    }

    private Plot overTime(Plot plot, Function<Behaviour, Trajectory> simulate, boolean control, int channel) {
        return with(
                plot,
                true,
                row -> withSpread(
                        row,
                        plant -> {
                            Trajectory run = simulate.apply(plant);
                            return new Curve(run.times(), control ? run.control(channel) : run.output(channel));
                        },
                        curve -> control && row.design().isPresent()
                                ? Series.stairs(row.name(), curve.x, curve.y)
                                : curve.line(row.name())));
    }

    /** Twice the time that the analog loop takes, within 15 and 200 of its time constants. */
    private double duration(double settling) {
        double bandwidth = problem.analogLoop().bandwidth();
        return Math.min(
                MOST_PERIODS * problem.period(),
                Math.max(12 * problem.period(), Math.min(200 / bandwidth, Math.max(15 / bandwidth, 2 * settling))));
    }

    private Plot degradation() {
        return with(
                overFrequency("degradation", "Degradation: the error over the analog loop's", "Degradation (ratio)")
                        .logY(),
                true,
                row -> withSpread(
                        row, plant -> Curve.of(frequencies(row), plant::degradation), curve -> curve.line(row.name())));
    }

    private Plot sensitivity() {
        return with(
                overFrequency("sensitivity", "Sensitivity at the plant's input", "Sensitivity (dB)"),
                true,
                row -> withSpread(
                        row,
                        plant -> Curve.of(frequencies(row), frequency -> decibels(plant.sensitivity(frequency))),
                        curve -> curve.line(row.name())));
    }

    /** With several controls, the loop is opened at one while the others stay closed. */
    private Plot loop(int input, boolean phase, Map<Behaviour, Bode> curves) {
        String where = controls == 1 ? "" : " at control " + (input + 1);
        Plot plot = phase
                ? overFrequency(
                        "loop-phase" + suffix(input, controls),
                        "Phase of the loop" + where + ", with the phase margin",
                        "Phase (degrees)")
                : overFrequency(
                        "loop-gain" + suffix(input, controls),
                        "Gain of the loop" + where + ", with the gain margin",
                        "Gain (dB)");
        return with(plot, true, row -> {
            Function<Behaviour, Bode> bode = kept(
                    curves,
                    plant -> Bode.of(
                            frequencies(row),
                            frequency -> Bode.openedAt(input, plant.loopGain(frequency)),
                            problem.analogLoop().bandwidth()));
            Bode nominal = bode.apply(row.nominal());
            Margins margins = row.nominal().margins(input);
            return withSpread(
                    row,
                    plant -> phase ? bode.apply(plant).phase : bode.apply(plant).gain,
                    curve -> phase
                            ? nominal.withPhaseMargin(row.name(), margins)
                            : nominal.withGainMargin(row.name(), margins));
        });
    }

    private Plot controller(boolean phase) {
        Plot plot = phase
                ? overFrequency("controller-phase", "Phase of the controller", "Phase (degrees)")
                : overFrequency(
                        "controller-gain",
                        (outputs * controls == 1 ? "Gain" : "Largest gain") + " of the controller",
                        "Gain (dB)");
        return with(plot, true, row -> {
            Model<?> model = row.design()
                    .<Model<?>>map(Design::controller)
                    .orElse(problem.analogLoop().controller());
            double[] frequencies = Arrays.stream(frequencies(row))
                    .filter(frequency -> Double.isFinite(model.gain(frequency)))
                    .toArray();
            Curve curve = phase
                    ? Bode.of(
                                    frequencies,
                                    frequency ->
                                            model.response(frequency).get(0, 0).times(new Complex(0, -1)),
                                    problem.analogLoop().bandwidth())
                            .phase
                            .plus(90)
                    : Curve.of(frequencies, frequency -> decibels(model.gain(frequency)));
            return List.of(curve.line(row.name()));
        });
    }

    private Plot overFrequency(String fileName, String title, String label) {
        return Plot.of(fileName, title, "Frequency (rad/s)", label).logX();
    }

    /** Up to just below Nyquist, where Tustin's zeros would take the gain to nothing, with the row's own resonances among them. */
    private double[] frequencies(LoopRow row) {
        double highest = 0.99 * nyquist;
        return DoubleStream.concat(
                        Arrays.stream(FrequencyGrid.logarithmic(3 * lowest, highest, 240)),
                        Arrays.stream(row.nominal().frequencies())
                                .filter(frequency -> frequency > 3 * lowest && frequency < highest))
                .sorted()
                .distinct()
                .toArray();
    }

    private Plot errorGain() {
        return with(
                Plots.gain("error-gain", "Gain of the weighted error"),
                false,
                row -> List.of(
                        Plots.liftedGain(row.name(), row.design().orElseThrow().errorLoop(), lowest)));
    }

    /** Without a strictly proper filter the lifted gain is infinite, so the response at the input's own frequency is drawn. */
    private Plot closedLoopGain() {
        SampledPlant plant = rows.recommended
                .flatMap(LoopRow::design)
                .orElseThrow()
                .trackingLoop()
                .plant();
        boolean filtered = plant.model().d().rows(outputs, 2 * outputs).isZero();
        return with(
                Plots.gain(
                        "closed-loop-gain",
                        filtered
                                ? "Closed-loop gain, aliases included"
                                : "Closed-loop gain at the input's own frequency"),
                true,
                row -> {
                    if (row.design().isEmpty()) {
                        return List.of(Curve.of(
                                        FrequencyGrid.logarithmic(10 * lowest, nyquist, 400),
                                        problem.analogLoop().closedLoop()::gain)
                                .line(row.name()));
                    }
                    SampledLoop loop = row.design().get().trackingLoop();
                    double[] frequencies = Plots.frequencies(loop, 10 * lowest);
                    return List.of((filtered
                                    ? new Curve(frequencies, loop.gains(frequencies))
                                    : Curve.of(
                                            frequencies,
                                            frequency ->
                                                    loop.frOperator(frequency).gain(0)))
                            .line(row.name()));
                });
    }

    private static double decibels(double gain) {
        return 20 * Math.log10(gain);
    }

    private static String number(int channel, int count) {
        return count == 1 ? "" : " " + (channel + 1);
    }

    private static String suffix(int channel, int count) {
        return number(channel, count).replace(' ', '-');
    }
}
