package org.intersample.examples;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.io.report.OutputFolder;
import org.intersample.io.report.Plot;
import org.intersample.io.report.Report;

/** What the runners share. */
final class Runners {
    private Runners() {}

    /** Prints the report, and saves it if the arguments name a folder. */
    static void run(String name, Supplier<Report> source, String[] arguments) {
        try {
            Optional<OutputFolder> folder =
                    Arrays.stream(arguments).findFirst().map(path -> OutputFolder.open(Path.of(path), name));
            Report report = source.get();
            System.out.print(report.text());
            folder.ifPresent(target -> System.out.println("Saved " + target.write(report, List.of())));
        } catch (BadInputException refused) {
            System.err.println(refused.getMessage());
            System.exit(2);
        }
    }

    static Plot overTime(String fileName, String title, String yLabel) {
        return Plot.of(fileName, title, "Time (s)", yLabel);
    }

    /** Evenly spaced from 0 to the end. */
    static double[] times(double end, int steps) {
        return IntStream.rangeClosed(0, steps).mapToDouble(k -> end * k / steps).toArray();
    }

    static String list(List<?> values) {
        return values.isEmpty() ? "none" : values.stream().map(Object::toString).collect(Collectors.joining(", "));
    }

    /** The largest gap between a held input and a curve that is given at {@code points} even steps in each period. */
    static double largestGap(double[] held, double[] curve, int points) {
        int samples = (curve.length - 1) / points;
        return IntStream.range(0, samples)
                .boxed()
                .flatMapToDouble(k ->
                        Arrays.stream(curve, k * points, (k + 1) * points + 1).map(value -> Math.abs(value - held[k])))
                .max()
                .orElseThrow();
    }
}
