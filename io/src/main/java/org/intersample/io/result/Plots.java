package org.intersample.io.result;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.fastsample.Convergence;
import org.intersample.fastsample.Reading;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Series;
import org.intersample.lifting.SampledLoop;
import org.intersample.redesign.Method;

/** Plots that several reports share. */
final class Plots {
    private Plots() {}

    static Plot gain(String fileName, String title) {
        return Plot.of(fileName, title, "Frequency (rad/s)", "Gain (ratio)")
                .logX()
                .logY();
    }

    static Plot overTime(String fileName, String title, String yLabel) {
        return Plot.of(fileName, title, "Time (s)", yLabel);
    }

    static Plot with(Plot plot, Stream<Series> series) {
        Plot whole = plot;
        for (Series added : series.toList()) {
            whole = whole.with(added);
        }
        return whole;
    }

    /** From the given frequency to π/h, with the loop's own resonances among them. */
    static double[] frequencies(SampledLoop loop, double from) {
        return DoubleStream.concat(
                        Arrays.stream(FrequencyGrid.logarithmic(
                                from, Math.PI / loop.plant().period(), 240)),
                        Arrays.stream(loop.frequencies()).filter(frequency -> frequency > from))
                .sorted()
                .toArray();
    }

    static Series liftedGain(String name, SampledLoop loop, double from) {
        double[] frequencies = frequencies(loop, from);
        return Series.line(name, frequencies, loop.gains(frequencies));
    }

    /** The lifted gain, from below the slowest pole but over at most six decades. */
    static Plot gainCurve(SampledLoop loop) {
        double[] frequencies = frequencies(
                loop, Math.max(loop.frequencies()[0], 1e-6 / loop.plant().period()));
        double[] gains = loop.gains(frequencies);
        double peak = loop.hinfNorm().upper();
        Plot plot = gain("gain", "Lifted gain").with(Series.line("loop", frequencies, gains));
        // An optimal loop is all-pass, and its last digits should not fill the plot.
        return peak > 0 && Arrays.stream(gains).allMatch(gain -> gain > peak / 2)
                ? plot.yRange(peak / 2, 1.2 * peak)
                : plot;
    }

    static Plot convergence(String title, List<Convergence.Row> sampled, List<Convergence.Row> averaged) {
        BiFunction<String, List<Convergence.Row>, Series> series = (name, rows) -> Series.line(
                name,
                rows.stream().mapToDouble(Convergence.Row::upsampling).toArray(),
                rows.stream().mapToDouble(row -> 100 * row.deviation()).toArray());
        return Plot.of(
                        "convergence",
                        title,
                        "Upsampling factor N (steps per period)",
                        "Largest deviation (% of the norm)")
                .logX()
                .logY()
                .with(series.apply("sampled", sampled))
                .with(series.apply("averaged", averaged));
    }

    static List<Convergence.Row> convergenceRows(Convergence convergence, Reading reading) {
        return IntStream.of(1, 2, 3, 5, 10, 20)
                .mapToObj(steps -> convergence.at(steps, reading))
                .toList();
    }

    /** Each method keeps its colour in every plot. */
    static int style(String method) {
        int index = Stream.of(Method.values()).map(Method::toString).toList().indexOf(method);
        return index < 0 ? Method.values().length : index;
    }
}
