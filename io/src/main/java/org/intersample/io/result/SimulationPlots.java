package org.intersample.io.result;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.io.bench.BenchRun;
import org.intersample.io.bench.LimitCycle;
import org.intersample.io.bench.Recording;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;
import org.intersample.io.report.Series;
import org.intersample.io.report.Table;

/** The plots of runs on the bench, and their samples as CSV files. */
record SimulationPlots(List<BenchRun> runs) {
    /** A curve keeps the lowest and highest sample of each of this many parts. */
    private static final int PARTS = 2000;

    private static final int PERIODS_SHOWN = 6;
    /** The analog loop has no limits. Where it leaves the designs' range by more than this share, the plot is cut there. */
    private static final double ROOM = 0.25;

    private static boolean isUsed(Recording recording, String input) {
        return recording.lowest(input) != 0 || recording.highest(input) != 0;
    }

    Report addedTo(Report details) {
        Set<String> names = new HashSet<>();
        Report report = details;
        for (BenchRun run : runs) {
            if (run.limitCycle().isPresent()) {
                LimitCycle cycle = run.limitCycle().get();
                report = report.heading("Limit cycle of " + SimulationResult.label(run));
                for (String signal : Stream.concat(Stream.of(cycle.signal()), run.outputs().stream())
                        .toList()) {
                    String name = fileName("cycle " + stem(run) + " " + signal, names);
                    report = report.plot(() -> cycle(name, run, cycle, signal));
                }
            }
        }
        Map<String, List<BenchRun>> byPlant =
                runs.stream().collect(Collectors.groupingBy(BenchRun::plant, LinkedHashMap::new, Collectors.toList()));
        for (List<BenchRun> group : byPlant.values()) {
            BenchRun first = group.get(0);
            boolean nominal = SimulationResult.isNominal(first);
            report = report.heading(nominal ? "On the nominal plant" : "On the plant " + first.plant());
            for (String signal : first.recording().signals()) {
                if (!first.recording().inputs().contains(signal) || (nominal && isUsed(first.recording(), signal))) {
                    String name = fileName((nominal ? "signal " : "worst ") + signal, names);
                    report = report.plot(() -> overTime(name, signal, group));
                }
            }
        }
        return report;
    }

    /** A file for each run, and one for the analog loop on the nominal plant. */
    List<OutputFile> samples() {
        Set<String> names = new HashSet<>();
        return Stream.concat(
                        Stream.of(csv(
                                fileName("samples analog", names), runs.get(0).analog())),
                        runs.stream().map(run -> csv(fileName("samples " + stem(run), names), run.recording())))
                .toList();
    }

    private static Plot overTime(String name, String signal, List<BenchRun> group) {
        BenchRun first = group.get(0);
        Plot plot = Plots.overTime(
                name, signal + (SimulationResult.isNominal(first) ? "" : " on the plant " + first.plant()), signal);
        if (first.recording().inputs().contains(signal)) {
            return plot.with(curve(signal, first.analog(), signal, 0, Double.POSITIVE_INFINITY));
        }
        // A loop that is lost would hide the others.
        List<BenchRun> framed = group.stream().anyMatch(BenchRun::recovers)
                ? group.stream().filter(BenchRun::recovers).toList()
                : group;
        double low = framed.stream()
                .mapToDouble(run -> run.recording().lowest(signal))
                .min()
                .orElseThrow();
        double high = framed.stream()
                .mapToDouble(run -> run.recording().highest(signal))
                .max()
                .orElseThrow();
        double room = ROOM * (high - low);
        List<Recording> all = Stream.concat(
                        Stream.of(first.analog()), group.stream().map(BenchRun::recording))
                .toList();
        double lowest = all.stream()
                .mapToDouble(recording -> recording.lowest(signal))
                .min()
                .orElseThrow();
        double highest = all.stream()
                .mapToDouble(recording -> recording.highest(signal))
                .max()
                .orElseThrow();
        if (room > 1e-9 * Math.max(-low, high) && highest - lowest > 2 * (high - low)) {
            plot = plot.yRange(Math.max(low - room, lowest - room / 4), Math.min(high + room, highest + room / 4));
        }
        return Plots.with(
                        plot,
                        group.stream()
                                .map(run -> curve(run.method(), run.recording(), signal, 0, Double.POSITIVE_INFINITY)
                                        .withStyle(Plots.style(run.method()))))
                .with(curve("analog, without limits", first.analog(), signal, 0, Double.POSITIVE_INFINITY)
                        .asReference());
    }

    /** The last few periods before the next step. */
    private static Plot cycle(String name, BenchRun run, LimitCycle cycle, String signal) {
        Recording recording = run.recording();
        double[] times = recording.times();
        int end = IntStream.range(0, times.length)
                .filter(k -> times[k] < cycle.until())
                .max()
                .orElse(0);
        double from = Math.max(
                (cycle.after() + times[end]) / 2, times[Math.max(0, end - 50)] - PERIODS_SHOWN * cycle.period());
        return Plots.overTime(name, "Limit cycle of " + SimulationResult.label(run), signal)
                .with(curve(run.method(), recording, signal, from, times[end]).withStyle(Plots.style(run.method())));
    }

    private static Series curve(String name, Recording recording, String signal, double from, double to) {
        double[] times = recording.times();
        double[] values = recording.samples(signal);
        int[] within = IntStream.range(0, times.length)
                .filter(k -> times[k] >= from && times[k] <= to)
                .toArray();
        int part = (within.length + PARTS - 1) / PARTS;
        IntStream.Builder kept = IntStream.builder();
        for (int start = 0; start < within.length; start += part) {
            int lowest = within[start];
            int highest = lowest;
            int last = within[Math.min(within.length, start + part) - 1];
            for (int k = lowest; k <= last; k++) {
                lowest = values[k] < values[lowest] ? k : lowest;
                highest = values[k] > values[highest] ? k : highest;
            }
            IntStream.of(within[start], lowest, highest, last)
                    .sorted()
                    .distinct()
                    .forEach(kept);
        }
        int[] points = kept.build().toArray();
        return Series.line(
                name,
                Arrays.stream(points).mapToDouble(k -> times[k]).toArray(),
                Arrays.stream(points).mapToDouble(k -> values[k]).toArray());
    }

    private static OutputFile csv(String name, Recording recording) {
        List<String> signals = recording.signals();
        StringBuilder text = new StringBuilder(
                new Table(Stream.concat(Stream.of("time (s)"), signals.stream()).toList(), List.of()).csv());
        double[] times = recording.times();
        List<double[]> columns = signals.stream().map(recording::samples).toList();
        for (int k = 0; k < times.length; k++) {
            text.append(times[k]);
            for (double[] column : columns) {
                text.append(',').append(column[k]);
            }
            text.append('\n');
        }
        return OutputFile.of(name + ".csv", text.toString());
    }

    private static String stem(BenchRun run) {
        return run.method() + (SimulationResult.isNominal(run) ? "" : " worst");
    }

    /** Names that differ only in case or in their signs get a number. */
    private static String fileName(String words, Set<String> taken) {
        String wanted = new ControllerName(words.replace(" - ", " minus "), "")
                .identifier()
                .replace('_', '-');
        String name = wanted;
        for (int count = 2; !taken.add(name); count++) {
            name = wanted + "-" + count;
        }
        return name;
    }
}
