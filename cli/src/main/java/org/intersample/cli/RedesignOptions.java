package org.intersample.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.intersample.core.Progress;
import org.intersample.redesign.Method;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code redesign} and {@code sweep}. */
final class RedesignOptions {
    @Option(
            names = "--method",
            split = ",",
            paramLabel = "NAME",
            description = "Any of tustin, zoh, matched, fir-first-order, fir, iir, truncation, low-order.")
    private List<String> methods = new ArrayList<>();

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            description = "For fir-first-order: lmi (default), cutting-plane or kyp.")
    private String solver = "lmi";

    @Option(
            names = "--upsampling",
            paramLabel = "N",
            description = "Replaces the measured N. With it, iir is designed by fast sampling.")
    private @Nullable Integer upsampling;

    @Option(names = "--taps", paramLabel = "L", description = "Replaces the file's taps.")
    private @Nullable Integer taps;

    @Option(
            names = "--order",
            paramLabel = "R",
            description = "Replaces the file's order, for truncation and low-order.")
    private @Nullable Integer order;

    @Option(names = "--keep-dc-gain", description = "Keeps the analog controller's DC gain, or its integrators.")
    private boolean keepDcGain;

    /** Empty if none was named. */
    List<Method> methods() {
        return Flags.choices("--method", methods, List.of(Method.values()));
    }

    Redesign apply(Redesign fromFile, Progress progress) {
        Redesign problem =
                fromFile.withProgress(progress).withSolver(Flags.choice("--solver", solver, List.of(Solver.values())));
        problem = override(problem, "--upsampling", upsampling, Redesign::withUpsampling);
        problem = override(problem, "--taps", taps, Redesign::withTaps);
        problem = override(problem, "--order", order, Redesign::withOrder);
        return keepDcGain ? problem.withKeepDcGain(true) : problem;
    }

    private static Redesign override(
            Redesign problem, String flag, @Nullable Integer value, BiFunction<Redesign, Integer, Redesign> setter) {
        return value == null ? problem : Flags.checked(flag, () -> setter.apply(problem, value));
    }
}
