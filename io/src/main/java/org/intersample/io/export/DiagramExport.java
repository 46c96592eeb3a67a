package org.intersample.io.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.internal.InputSums;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.c.CFiles;
import org.intersample.io.export.internal.c.CodeGenerator;
import org.intersample.io.export.internal.c.DiagramTexts;
import org.intersample.io.export.internal.routine.Cascade;
import org.intersample.io.export.internal.routine.CheckedRoutines;
import org.intersample.io.export.internal.routine.DiagramRanges;
import org.intersample.io.export.internal.routine.RoutinePlan;
import org.intersample.io.export.internal.vendor.CoefficientsHeader;
import org.intersample.io.report.OutputFile;
import org.intersample.lifting.task.Task;

/**
 * Exports the tasks of a diagram as one C file with a step function for each. Immutable: each option returns a new export.
 *
 * <pre>{@code
 * DiagramExport.of("drive", tasks, List.of("r")).withLimits("v", new OutputLimits(-24, 24)).all();
 * }</pre>
 */
public final class DiagramExport {
    private final ControllerName name;
    private final List<Task> tasks;
    private final List<String> references;
    private final Options options;

    /** Never changed once an export holds it. */
    private static final class Options {
        NumberType type = NumberType.DOUBLE;
        SignalRanges common = SignalRanges.UNKNOWN;
        final Map<String, ActuatorRange> limits = new HashMap<>();
        final Map<String, ActuatorRange> rates = new HashMap<>();
        DiagramTexts texts = DiagramTexts.NONE;
        Optional<Function<List<Task>, LoopCheck>> wholeLoop = Optional.empty();
    }

    private DiagramExport(ControllerName name, List<Task> tasks, List<String> references, Options options) {
        this.name = name;
        this.tasks = tasks;
        this.references = references;
        this.options = options;
    }

    /**
     * An export in double precision, with no limits and no loop.
     *
     * @param references the diagram's inputs that tasks read. They tell a task that commands another from one that only filters for it.
     */
    public static DiagramExport of(String name, List<Task> tasks, List<String> references) {
        if (tasks.isEmpty() || tasks.stream().map(Task::name).distinct().count() < tasks.size()) {
            throw new BadInputException("the tasks are "
                    + tasks.stream().map(Task::name).toList() + "; give at least one, and each its own name");
        }
        for (Task task : tasks) {
            if (Set.copyOf(task.inputs()).size() < task.inputs().size()) {
                throw new BadInputException(
                        "the task " + task.name() + " reads a signal twice; add those two columns of its controller");
            }
        }
        return new DiagramExport(
                new ControllerName(name, ""), List.copyOf(tasks), List.copyOf(references), new Options());
    }

    public List<Task> tasks() {
        return tasks;
    }

    public DiagramExport withPrecision(Precision precision) {
        return with(changed -> changed.type = NumberType.valueOf(precision.name()));
    }

    /**
     * Clamps a task's output, which also stops the windup of that task and of those outside it. For another signal that a task reads, this
     * is the range that it stays in. Fixed point needs limits for every signal.
     */
    public DiagramExport withLimits(String signal, OutputLimits limits) {
        requireAmong(
                signal, tasks.stream().flatMap(task -> Stream.concat(task.inputs().stream(), Stream.of(task.name()))));
        return with(changed -> changed.limits.put(signal, limits.asRange()));
    }

    /** Limits how fast a task's output changes. The limits are the fastest fall and rise per second, as in −50 and 50. */
    public DiagramExport withRateLimits(String task, OutputLimits perSecond) {
        requireAmong(task, tasks.stream().map(Task::name));
        return with(changed -> changed.rates.put(task, perSecond.asRates()));
    }

    /**
     * With the options of a lone controller's export: its precision, its limits for each task that no other task reads, and its input range
     * for each signal that is read and has no limits.
     */
    public DiagramExport withOptionsOf(UnaryOperator<ControllerExport> adjustment) {
        ControllerExport lone =
                adjustment.apply(ControllerExport.of(name.name(), tasks.get(0).controller())
                        .withPrecision(Precision.valueOf(options.type.name())));
        return with(changed -> {
            changed.type = lone.type();
            changed.common = lone.ranges();
        });
    }

    /** Has the header list the design's gains as macros, and quote each task's equation, which is given under the task's name. */
    public DiagramExport quoting(Map<String, Double> gains, Map<String, String> equations) {
        gains.forEach((gain, value) -> Checks.finite("the gain " + gain, value));
        return with(changed -> changed.texts = new DiagramTexts(new LinkedHashMap<>(gains), Map.copyOf(equations)));
    }

    /**
     * Has the C code and each table of coefficients judged in the whole loop, against the tasks before rounding.
     *
     * @param check the figures of the loop with given tasks, over all plants
     */
    public DiagramExport judgedBy(Function<List<Task>, LoopCheck> check) {
        return with(changed -> changed.wholeLoop = Optional.of(check));
    }

    /**
     * The C code with its self-test, and for each task its controller as data and its coefficients for other libraries' blocks. If the C
     * code is refused, a warning says why and the other files remain.
     *
     * @throws BadInputException if fixed point lacks the range of a signal
     */
    public ExportedDiagram all() {
        DiagramRanges ranges =
                new DiagramRanges(options.limits, options.rates, options.common.limits(), options.common.input());
        List<RoutinePlan> plans = Cascade.plans(tasks, references, ranges, options.type);
        LoopComparison loop = new LoopComparison(
                tasks.stream().map(Task::controller).toList(),
                Optional.empty(),
                options.wholeLoop.map(check -> rounded -> check.apply(IntStream.range(0, tasks.size())
                        .mapToObj(i -> tasks.get(i).withController(rounded.get(i)))
                        .toList())));
        List<OutputFile> files = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        List<String> warnings;
        try {
            CFiles code =
                    CodeGenerator.generate(name, CheckedRoutines.of(plans, options.type, loop::ofCode), options.texts);
            files.addAll(List.of(code.header(), code.source(), code.selfTest()));
            notes.addAll(code.notes());
            warnings = code.warnings();
        } catch (NoSolutionException | BadInputException refusal) {
            warnings = List.of("No C code was written for " + name.name() + ": " + refusal.getMessage() + ".");
        }
        Set<String> identifiers = new HashSet<>();
        for (Task task : tasks) {
            String own = name.name() + " " + task.name();
            if (!identifiers.add(new ControllerName(own, "").identifier())) {
                own = "task " + (tasks.indexOf(task) + 1) + " of " + name.name();
            }
            ControllerExport data = ControllerExport.of(own, task.controller())
                    .withComment("Its inputs are " + String.join(", ", task.inputs()) + ".");
            CoefficientsHeader tables = tables(own, task, ranges, loop);
            files.addAll(List.of(data.json(), data.mat(), data.matlab(), data.python(), tables.file()));
            notes.addAll(tables.notes());
        }
        return new ExportedDiagram(name.name(), files, warnings, notes);
    }

    /** A task of one difference, such as a PI on r − y, fits the blocks of other libraries. */
    private CoefficientsHeader tables(String own, Task task, DiagramRanges ranges, LoopComparison loop) {
        InputSums sums = InputSums.of(task.controller());
        List<String> inputs = IntStream.range(0, sums.weights().rows())
                .mapToObj(row -> InputSums.spelt(sums.weights(), row, task.inputs()::get, " + ", " - "))
                .toList();
        Map<String, ActuatorRange> known = ranges.bySignal(tasks);
        return CoefficientsHeader.of(
                new ControllerName(
                        own,
                        "Its input e is " + String.join(", ", inputs) + ", and its output u is " + task.name() + "."),
                new Rounding(sums.controller()),
                new SignalRanges(
                        known.keySet().containsAll(task.inputs())
                                ? OptionalDouble.of(Cascade.largestSum(task, sums.weights(), 0, known))
                                : OptionalDouble.empty(),
                        Optional.ofNullable(known.get(task.name()))),
                rounded -> loop.ofTable(tasks.stream()
                        .map(other -> other.equals(task) ? sums.expanded(rounded) : other.controller())
                        .toList()));
    }

    private static void requireAmong(String signal, Stream<String> known) {
        List<String> names = known.distinct().toList();
        if (!names.contains(signal)) {
            throw new BadInputException(
                    "the code has no such limit for '" + signal + "'; choose from " + String.join(", ", names));
        }
    }

    private DiagramExport with(Consumer<Options> change) {
        Options changed = new Options();
        changed.type = options.type;
        changed.common = options.common;
        changed.limits.putAll(options.limits);
        changed.rates.putAll(options.rates);
        changed.texts = options.texts;
        changed.wholeLoop = options.wholeLoop;
        change.accept(changed);
        return new DiagramExport(name, tasks, references, changed);
    }
}
