package org.intersample.io.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.TimeLog;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;

/** Draws a fit over its data. */
final class FitPlots {
    private static final int CURVE_POINTS = 600;

    private final Fit fit;
    private final String fileName;
    private final String subject;
    private final double bandwidth;
    private final double nyquist;
    private final Lazy<Curves> curves = new Lazy<>(this::curves);

    /** The two frequencies are in rad/s, and are marked unless they are 0. */
    FitPlots(Fit fit, String fileName, String subject, double bandwidth, double nyquist) {
        this.fit = fit;
        this.fileName = fileName;
        this.subject = subject;
        this.bandwidth = bandwidth;
        this.nyquist = nyquist;
    }

    Report addedTo(Report report) {
        if (fit.log().isPresent()) {
            return withLog(
                    report, fit.log().get(), fit.simulatedLog().orElseThrow().output());
        }
        return report.plot(() -> plot(
                        "magnitude", "Magnitude", "Magnitude (dB)", curves.get().magnitude()))
                .plot(() ->
                        plot("phase", "Phase", "Phase (degrees)", curves.get().phase()))
                .plot(this::errorPlot);
    }

    private Report withLog(Report report, TimeLog log, double[] fitted) {
        double[] times = log.times();
        double[] measured = log.output();
        double[] errors = new double[times.length];
        Arrays.setAll(errors, i -> measured[i] - fitted[i]);
        return report.plot(() -> overTime("output", "Output of " + subject + ": the fit over the log", "Output")
                        .with(Series.markers("measured", times, measured).withStyle(6))
                        .with(Series.line("fit", times, fitted).withStyle(1)))
                .plot(() -> overTime("input", "Input of " + subject + " in the log", "Input")
                        .with(Series.stairs("input", times, log.input()).withStyle(1)))
                .plot(() -> overTime("error", "Error of the fit of " + subject, "Measured less fitted")
                        .with(Series.markers("error", times, errors).withStyle(1)));
    }

    private Plot overTime(String suffix, String title, String quantity) {
        return Plot.of(fileName + "-" + suffix, title, "Time (s)", quantity + " (unit of the log)");
    }

    private record Pair(Series measured, Series fitted) {}

    private record Curves(Pair magnitude, Pair phase, Series error) {}

    /** The model is drawn as far as the design relies on it, so that an extrapolation shows. */
    private Curves curves() {
        double[] points = fit.data().frequencies();
        double from = bandwidth > 0 ? Math.min(points[0], bandwidth / FitReport.BELOW_BANDWIDTH) : points[0];
        double to = Math.max(points[points.length - 1], nyquist);
        double[] grid = DoubleStream.concat(
                        Arrays.stream(FrequencyGrid.logarithmic(from, to, CURVE_POINTS)),
                        fit.roots().poles().stream().mapToDouble(Complex::im).filter(peak -> peak > from && peak < to))
                .sorted()
                .toArray();
        List<Complex> curve = Arrays.stream(grid).mapToObj(this::logarithm).toList();
        List<Complex> errors = new ArrayList<>();
        List<Complex> data = new ArrayList<>();
        for (int i = 0; i < points.length; i++) {
            // The data's phase is unwrapped along the model's.
            Complex model = logarithm(points[i]);
            Complex value = fit.data().values().get(i);
            errors.add(new Complex(
                    Math.log(value.abs()) - model.re(), Math.IEEEremainder(value.arg() - model.im(), 2 * Math.PI)));
            data.add(model.plus(errors.get(i)));
        }
        Function<ToDoubleFunction<Complex>, Pair> pair = figure -> new Pair(
                Series.markers("measured", points, map(data, figure)), Series.line("fit", grid, map(curve, figure)));
        return new Curves(
                pair.apply(value -> 20 * value.re() / Math.log(10)),
                pair.apply(value -> Math.toDegrees(value.im())),
                Series.markers("error", points, map(errors, error -> 100 * error.abs())));
    }

    /** ln G(jω), as a sum over the factors. So it keeps its digits where G is tiny, and its phase is continuous in the frequency. */
    private Complex logarithm(double frequency) {
        double level = Math.log(Math.abs(fit.roots().gain()));
        double phase = -frequency * fit.model().delay();
        boolean negative = fit.roots().gain() < 0;
        Complex s = new Complex(0, frequency);
        for (int power : new int[] {1, -1}) {
            for (Complex root : power > 0 ? fit.roots().zeros() : fit.roots().poles()) {
                level += power * Math.log(s.minus(root).abs());
                phase += power * (root.abs() == 0 ? s : Complex.ONE.minus(s.dividedBy(root))).arg();
                negative ^= root.re() > 0;
            }
        }
        return new Complex(level, negative ? phase - Math.PI : phase);
    }

    private static double[] map(List<Complex> values, ToDoubleFunction<Complex> figure) {
        return values.stream().mapToDouble(figure).toArray();
    }

    private Plot plot(String suffix, String quantity, String label, Pair pair) {
        return frame(suffix, quantity + " of " + subject + ": the fit over the data", label)
                .with(pair.measured().withStyle(6))
                .with(pair.fitted().withStyle(1));
    }

    private Plot errorPlot() {
        return frame("error", "Error of the fit of " + subject, "Relative error (%)")
                .with(curves.get().error().withStyle(1));
    }

    private Plot frame(String suffix, String title, String label) {
        Plot plot = Plot.of(fileName + "-" + suffix, title, "Frequency (rad/s)", label)
                .logX();
        plot = bandwidth > 0 ? plot.marking(bandwidth, "bandwidth") : plot;
        return nyquist > 0 ? plot.marking(nyquist, "Nyquist") : plot;
    }
}
