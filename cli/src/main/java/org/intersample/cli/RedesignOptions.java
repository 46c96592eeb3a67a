package org.intersample.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.intersample.core.Progress;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.FirObjective;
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
            description =
                    "Any of tustin, tustin-prewarped, zoh, matched, fir-first-order, fir, iir, truncation, low-order, tuned, tuned-lead, retuned, retuned-lead.")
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

    @Option(
            names = "--keep-dc-gain",
            description =
                    "Keeps the analog controller's DC gain, integrators and resonators in the designs on the exact error.")
    private boolean keepDcGain;

    @Option(
            names = "--objective",
            paramLabel = "NAME",
            description = "What fir minimizes: error (default) or degradation.")
    private String objective = "error";

    @Option(names = "--noise-limit", paramLabel = "RATIO", description = "Replaces the file's noise_limit.")
    private @Nullable Double noiseLimit;

    @Option(names = "--sensitivity-limit", paramLabel = "PEAK", description = "Replaces the file's sensitivity_limit.")
    private @Nullable Double sensitivityLimit;

    @Option(
            names = "--prewarp",
            paramLabel = "W",
            description =
                    "Replaces the file's prewarp: the frequency at which tustin is exact, in rad/s or as in \"50 Hz\".")
    private @Nullable String prewarp;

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
        problem = override(problem, "--noise-limit", noiseLimit, Redesign::withNoiseLimit);
        problem = override(problem, "--sensitivity-limit", sensitivityLimit, Redesign::withSensitivityLimit);
        problem = override(problem, "--prewarp", prewarp(), Redesign::withPrewarp);
        problem = problem.withFirObjective(Flags.choice("--objective", objective, List.of(FirObjective.values())));
        return keepDcGain ? problem.withKeepDcGain(true) : problem;
    }

    /** The flags of the methods that need a plain loop have nothing to act on. */
    DiagramRedesign apply(DiagramRedesign fromFile, Progress progress) {
        DiagramRedesign problem =
                override(fromFile.withProgress(progress), "--noise-limit", noiseLimit, DiagramRedesign::withNoiseLimit);
        problem = override(problem, "--sensitivity-limit", sensitivityLimit, DiagramRedesign::withSensitivityLimit);
        return override(problem, "--prewarp", prewarp(), DiagramRedesign::withPrewarp);
    }

    private @Nullable Double prewarp() {
        return prewarp == null ? null : Flags.frequency("--prewarp", prewarp);
    }

    private static <P, T> P override(P problem, String flag, @Nullable T value, BiFunction<P, T, P> setter) {
        return value == null ? problem : Flags.checked(flag, () -> setter.apply(problem, value));
    }
}
