package org.intersample.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.io.ProblemFile;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.DiagramSweep;
import org.intersample.redesign.Method;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Sweep;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Shows the degradation and the exact error against the period, the taps, the order or the noise limit.")
final class SweepCommand extends ExportingCommand {
    @Mixin
    private RedesignOptions options = new RedesignOptions();

    @Option(names = "--over", paramLabel = "WHAT", description = "period (default), taps, order or noise.")
    private String over = "period";

    @Option(
            names = "--values",
            split = ",",
            paramLabel = "V",
            description =
                    "The values to try. By default: a quarter of the period to four times it, 2 to 64 taps, orders up to the controller's, or noise limits from 1.1 to 3.")
    private List<String> values = new ArrayList<>();

    @Option(
            names = "--task",
            paramLabel = "NAME",
            description = "In a diagram, sweeps this task's period alone. Otherwise all periods are scaled together.")
    private @Nullable String task;

    @Option(
            names = "--max-error",
            paramLabel = "E",
            description = "Finds the slowest period and the cheapest controller that meet this error.")
    private @Nullable Double maxError;

    @Option(
            names = "--max-degradation",
            paramLabel = "D",
            description = "The same for a degradation, such as 1.5. Only a design without faults meets it.")
    private @Nullable Double maxDegradation;

    @Override
    Result solve(ProblemFile file) {
        Double error = maxError;
        if (error != null) {
            Flags.checked("--max-error", () -> Checks.positive("the error", error));
        }
        Double degradation = maxDegradation;
        if (degradation != null) {
            Flags.checked("--max-degradation", () -> Checks.positive("the degradation", degradation));
        }
        if (error != null && degradation != null) {
            throw new BadInputException("--max-error and --max-degradation set two goals; give one of them");
        }
        Optional<DiagramRedesign> diagram = file.diagram();
        if (diagram.isPresent()) {
            return Results.diagramSweep(
                    sweep(options.apply(diagram.get(), progress())),
                    degradation == null ? OptionalDouble.empty() : OptionalDouble.of(degradation));
        }
        if (task != null && !task.equals("u")) {
            throw new BadInputException("--task: a plain loop has only the task u; leave the flag out");
        }
        Redesign problem = options.apply(file.redesign(), progress());
        boolean retunes = !problem.tunedGains().isEmpty();
        if (error != null && !problem.hasExactError()) {
            throw new BadInputException(
                    "--max-error: this plant has no exact error, because of its dead times; use --max-degradation");
        }
        Sweep sweep = switch (Flags.choice("--over", over, List.of(Sweep.Axis.values()))) {
            case PERIOD -> {
                List<Method> methods = retunes
                        ? methods(Method.TUSTIN, Method.RETUNED)
                        : methods(
                                Method.TUSTIN,
                                Method.ZOH,
                                Method.FIR,
                                Method.IIR,
                                Method.LOW_ORDER,
                                Method.TUNED,
                                Method.TUNED_LEAD);
                double[] periods = values.isEmpty()
                        ? IntStream.rangeClosed(-4, 4)
                                .mapToDouble(k -> problem.period() * Math.pow(2, k / 2.0))
                                .toArray()
                        : values.stream()
                                .mapToDouble(value -> Flags.period("--values", value))
                                .toArray();
                yield Flags.checked("--values", () -> Sweep.overPeriods(problem, methods, periods));
            }
            case TAPS -> {
                List<Method> methods = methods(Method.FIR);
                yield Flags.checked(
                        "--values", () -> Sweep.overTaps(problem, methods, counts(IntStream.of(2, 4, 8, 16, 32, 64))));
            }
            case NOISE -> {
                List<Method> methods = retunes
                        ? methods(Method.TUSTIN, Method.RETUNED)
                        : methods(Method.TUSTIN, Method.TUNED, Method.TUNED_LEAD);
                yield Flags.checked("--values", () -> Sweep.overNoiseLimits(problem, methods, noiseLimits()));
            }
            case ORDER -> {
                List<Method> methods = methods(Method.TRUNCATION, Method.LOW_ORDER);
                int highest = Math.max(3, problem.order());
                yield Flags.checked(
                        "--values",
                        () -> Sweep.overOrders(
                                problem,
                                methods,
                                counts(IntStream.of(1, 2, 3, 4, 6, 8, 12, 16, 24, highest)
                                        .filter(order -> order <= highest))));
            }
        };
        return error != null
                ? Results.sweep(sweep, error)
                : degradation != null ? Results.sweepByDegradation(sweep, degradation) : Results.sweep(sweep);
    }

    private DiagramSweep sweep(DiagramRedesign problem) {
        if (maxError != null) {
            throw new BadInputException("--max-error: a diagram is swept by its degradation; use --max-degradation");
        }
        List<Method> methods =
                problem.tunedGains().isEmpty() ? methods(Method.TUSTIN) : methods(Method.TUSTIN, Method.RETUNED);
        if (Flags.choice("--over", over, List.of(Sweep.Axis.PERIOD, Sweep.Axis.NOISE)) == Sweep.Axis.NOISE) {
            return Flags.checked("--values", () -> DiagramSweep.overNoiseLimits(problem, methods, noiseLimits()));
        }
        String one = task;
        if (one != null) {
            Flags.checked("--task", () -> problem.period(one));
        }
        double[] periods = values.stream()
                .mapToDouble(value -> Flags.period("--values", value))
                .toArray();
        return Flags.checked(
                "--values",
                () -> one == null
                        ? DiagramSweep.overPeriods(problem, methods, periods)
                        : DiagramSweep.overPeriods(problem, one, methods, periods));
    }

    private double[] noiseLimits() {
        return ratios(1.1, 1.2, 1.4, 1.7, 2, 3);
    }

    private List<Method> methods(Method... byDefault) {
        return options.methods().isEmpty() ? List.of(byDefault) : options.methods();
    }

    private double[] ratios(double... byDefault) {
        try {
            return values.isEmpty()
                    ? byDefault
                    : values.stream()
                            .mapToDouble(value -> new BigDecimal(value.strip()).doubleValue())
                            .toArray();
        } catch (NumberFormatException malformed) {
            throw new BadInputException(values + " are not all numbers; write them as in 1.2,1.5,2");
        }
    }

    private int[] counts(IntStream byDefault) {
        try {
            return values.isEmpty()
                    ? byDefault.toArray()
                    : values.stream()
                            .map(String::strip)
                            .mapToInt(Integer::parseInt)
                            .toArray();
        } catch (NumberFormatException malformed) {
            throw new BadInputException(values + " are not all whole numbers; write them as in 2,4,8");
        }
    }
}
