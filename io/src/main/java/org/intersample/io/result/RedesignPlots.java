package org.intersample.io.result;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.fastsample.Convergence;
import org.intersample.fastsample.Reading;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.Signal;
import org.intersample.lifting.Trajectory;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Design;
import org.intersample.redesign.Redesign;

/** The plots of a redesign. Only stable designs are drawn. */
final class RedesignPlots {
    private static final int MOST_CHANNELS = 4;
    private static final int MOST_PERIODS = 20_000;

    private final Redesign problem;
    private final List<Design> designs;
    private final double lowest;

    private RedesignPlots(Redesign problem, List<Design> designs) {
        this.problem = problem;
        this.designs = designs;
        this.lowest = Math.min(problem.analogLoop().bandwidth(), 1 / problem.period()) / 300;
    }

    static Report add(Report start, Redesign problem, List<Design> designs, Design recommended) {
        RedesignPlots plots = new RedesignPlots(problem, designs);
        Report report = start.heading("Gains")
                .plot(plots::errorGain)
                .plot(plots::closedLoopGain)
                .heading("Step responses");
        for (int i = 0; i < Math.min(MOST_CHANNELS, problem.errorPlant().measurements()); i++) {
            int channel = i;
            report = report.plot(() -> plots.step(channel, false)).plot(() -> plots.step(channel, true));
        }
        return report.heading("Convergence in N").plot(() -> {
            Convergence convergence = Convergence.of(recommended.errorLoop());
            return Plots.convergence(
                    "Fast sampling against the exact error gain of " + recommended.method(),
                    Plots.convergenceRows(convergence, Reading.SAMPLED),
                    Plots.convergenceRows(convergence, Reading.AVERAGED));
        });
    }

    private Plot withDesigns(Plot plot, Function<Design, Series> curve) {
        return Plots.with(
                plot, designs.stream().map(design -> curve.apply(design).withStyle(Plots.style(design.method()))));
    }

    private Plot errorGain() {
        return withDesigns(
                Plots.gain("error-gain", "Gain of the weighted error"),
                design -> Plots.liftedGain(design.method(), design.errorLoop(), lowest));
    }

    /** Without a strictly proper filter the lifted gain is infinite, so the response at the input's own frequency is drawn. */
    private Plot closedLoopGain() {
        SampledPlant plant = designs.get(0).trackingLoop().plant();
        int outputs = plant.measurements();
        boolean filtered = plant.model().d().rows(outputs, 2 * outputs).isZero();
        ContinuousModel analog = problem.analogLoop().closedLoop();
        double[] grid = Plots.frequencies(designs.get(0).errorLoop(), 10 * lowest);
        return withDesigns(
                        Plots.gain(
                                "closed-loop-gain",
                                filtered
                                        ? "Closed-loop gain, aliases included"
                                        : "Closed-loop gain at the input's own frequency"),
                        design -> {
                            SampledLoop loop = design.trackingLoop();
                            double[] frequencies = Plots.frequencies(loop, 10 * lowest);
                            return Series.line(
                                    design.method(),
                                    frequencies,
                                    filtered
                                            ? loop.gains(frequencies)
                                            : Arrays.stream(frequencies)
                                                    .map(frequency -> loop.frOperator(frequency)
                                                            .gain(0))
                                                    .toArray());
                        })
                .with(Series.line(
                                "analog",
                                grid,
                                Arrays.stream(grid).map(analog::gain).toArray())
                        .asReference());
    }

    private Plot step(int channel, boolean control) {
        AnalogLoop analog = problem.analogLoop();
        int outputs = problem.errorPlant().measurements();
        int input = Math.min(channel, problem.errorPlant().controls() - 1);
        double span = Math.max(
                12 * problem.period(),
                Math.min(
                        200 / analog.bandwidth(),
                        Math.max(
                                15 / analog.bandwidth(),
                                2 * analog.stepFigures(channel).settlingTime().orElse(0))));
        double duration = Math.min(span, MOST_PERIODS * problem.period());
        int points = (int) Math.ceil(1000 * problem.period() / duration);
        String suffix = outputs == 1 ? "" : "-" + (channel + 1);
        String which = outputs == 1 ? "" : " " + (channel + 1);
        Plot plot = control
                ? Plots.overTime(
                        "control" + suffix,
                        "Control" + (outputs == 1 ? "" : " " + (input + 1)) + " after a unit step on reference" + which,
                        "Control (plant input units)")
                : Plots.overTime(
                        "step" + suffix,
                        "Output" + which + " after a unit step on reference" + which,
                        "Output (reference units)");
        Trajectory reference = analog.stepResponse(channel, duration, 1000);
        return withDesigns(plot, design -> {
                    Trajectory run = design.trackingLoop().simulate(Signal.step(channel), duration, points);
                    // The analog control is drawn before the plant's dead time, so the digital one is too.
                    double deadTime = problem.errorPlant().model().delay();
                    return control
                            ? Series.stairs(
                                    design.method(),
                                    Arrays.stream(run.times())
                                            .map(time -> Math.max(0, time - deadTime))
                                            .toArray(),
                                    run.control(input))
                            : Series.line(design.method(), run.times(), run.output(channel));
                })
                .with(Series.line("analog", reference.times(), reference.output(control ? outputs + input : channel))
                        .asReference());
    }
}
