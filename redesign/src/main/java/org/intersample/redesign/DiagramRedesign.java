package org.intersample.redesign;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.zoh.Discretization;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.loop.DiagramInput;
import org.intersample.redesign.internal.loop.LoopChecks;
import org.intersample.redesign.internal.loop.TaskTimes;
import org.intersample.redesign.internal.method.DiagramMethods;
import org.intersample.redesign.internal.method.DiagramProblem;
import org.intersample.redesign.internal.method.Settings;
import org.intersample.redesign.internal.objective.DiagramError;
import org.intersample.redesign.internal.structure.NamedGains;
import org.intersample.redesign.internal.verdict.Contender;
import org.intersample.redesign.internal.verdict.DiagramView;

/**
 * The search for digital tasks that can take the place of a diagram's analog ones. Each task has its own period and delay, and every design is judged on
 * the true sampled-data loop. Times are in seconds. Immutable and safe to share between threads.
 *
 * <pre>{@code
 * var comparison = DiagramRedesign.of(drive, Map.of("iref", 1e-3, "v", 1e-4))
 *         .withComputationDelay("v", 1e-4)
 *         .withTune("kpi", "kii", "kpw", "kiw")
 *         .compare();
 * System.out.println(comparison.recommendation().orElseThrow().parameters());
 * }</pre>
 */
public final class DiagramRedesign {
    private static final String GIVEN = "digital_controller";

    private final Plants plants;
    private final Timed timed;
    private final Choices choices;
    private final Lazy<Optional<DiagramError>> exactError =
            new Lazy<>(() -> methods().problem().exactError(weight()));
    private final Lazy<DiagramMethods.Drafted> retuned =
            new Lazy<>(() -> methods().retuned());

    /** What every timing shares. */
    private static final class Plants {
        final DiagramInput given;
        final Lazy<CheckedDiagram> checked;
        final Lazy<List<DiagramBehaviour>> behaviours;

        Plants(DiagramInput given) {
            this.given = given;
            this.checked = new Lazy<>(given::check);
            this.behaviours = new Lazy<>(() -> {
                double timeScale = 1 / checked.get().bandwidth();
                return checked.get().plants().stream()
                        .map(plant -> new DiagramBehaviour(new DiagramView.Analog(plant, timeScale / 2), timeScale))
                        .toList();
            });
        }
    }

    /** What every design shares. Equations in z hold only at the periods that were given first. */
    private record Timed(TaskTimes timing, boolean atGivenPeriods, Lazy<DiagramProblem> problem) {
        Timed(Plants plants, TaskTimes timing, boolean atGivenPeriods) {
            this(timing, atGivenPeriods, new Lazy<>(() -> new DiagramProblem(plants.checked.get(), timing)));
        }
    }

    private record Choices(
            Settings settings,
            Optional<ContinuousModel> weight,
            Optional<NamedGains> gains,
            Function<Map<String, Double>, Diagram> withGains) {}

    private DiagramRedesign(Plants plants, Timed timed, Choices choices) {
        this.plants = plants;
        this.timed = timed;
        this.choices = choices;
    }

    /**
     * With a period for each task, by its name. The analog loop is checked on first use.
     *
     * @throws BadInputException if an equation is wrong, or a task has no period
     */
    public static DiagramRedesign of(Diagram diagram, Map<String, Double> periods) {
        return of(DiagramInput.of(diagram), periods, OptionalDouble.empty());
    }

    /** With one period for all tasks. */
    public static DiagramRedesign of(Diagram diagram, double period) {
        return of(DiagramInput.of(diagram), Map.of(), OptionalDouble.of(period));
    }

    private static DiagramRedesign of(DiagramInput given, Map<String, Double> periods, OptionalDouble byDefault) {
        Plants plants = new Plants(given);
        List<Double> all = TaskTimes.ofTasks(given.parsed(), "period", periods, byDefault);
        all.forEach(period -> Checks.positive("period", period));
        return new DiagramRedesign(
                plants,
                new Timed(plants, new TaskTimes(given.parsed(), all, Collections.nCopies(all.size(), 0.0)), true),
                new Choices(new Settings(), Optional.empty(), Optional.empty(), given.diagram()::withParameters));
    }

    /** With these periods, by the tasks' names, in place of their own. The delays stay as they are, and the digital controller is left out. */
    public DiagramRedesign withPeriods(Map<String, Double> periods) {
        Map<String, Double> all = new HashMap<>();
        tasks().forEach(task -> all.put(task, period(task)));
        periods.forEach((task, period) -> all.put(task, Checks.positive("period", period)));
        TaskTimes timing = new TaskTimes(
                parsed(),
                TaskTimes.ofTasks(parsed(), "period", all, OptionalDouble.empty()),
                timed.timing().delays());
        return new DiagramRedesign(plants, new Timed(plants, timing, false), choices);
    }

    /** The same with all periods scaled by one factor, so that the shortest is this one. */
    public DiagramRedesign withShortestPeriod(double seconds) {
        return withPeriods(tasks().stream()
                .collect(Collectors.toMap(task -> task, task -> seconds * (period(task) / shortestPeriod()))));
    }

    double shortestPeriod() {
        return Collections.min(timed.timing().periods());
    }

    /** With this time from each of a task's samples until its output changes. By default it is 0. */
    public DiagramRedesign withComputationDelay(String task, double seconds) {
        TaskTimes.requireTask(parsed(), "computation_delay", task);
        return with(timed.timing().withDelays(Map.of(task, Checks.nonNegative("computation_delay", seconds))));
    }

    /** With a range for a task's delay, which adds a side to the box of tolerances. */
    public DiagramRedesign withDelayTolerance(String task, double low, double high) {
        Checks.nonNegative("computation_delay", low);
        return with(plants.given.withDelayRange(AnalogLoop.range(new Tolerance(task, low, high))));
    }

    /** With a further plant: this diagram with other parameters, blocks or equations for its plant. The tasks keep their nominal values. */
    public DiagramRedesign withVariant(String name, Diagram variant) {
        return with(plants.given.withVariant(name, variant));
    }

    /** With the plant at every corner of a box of parameters, and at 16 seeded points inside it. The tasks keep their nominal values. */
    public DiagramRedesign withTolerances(List<Tolerance> tolerances) {
        tolerances.forEach(tolerance -> parameter("parameters", tolerance.name()));
        return withTolerances(tolerances, diagram()::withParameters);
    }

    /** The same where other parameters or blocks follow from these, so that a function builds the diagram from a value for each name. */
    public DiagramRedesign withTolerances(List<Tolerance> tolerances, Function<Map<String, Double>, Diagram> build) {
        return with(plants.given.withRanges(
                tolerances.stream().map(AnalogLoop::range).toList(), build));
    }

    /** With the parameters that the firmware takes as gains. {@link Method#RETUNED} changes these alone, and only in the tasks. */
    public DiagramRedesign withTune(String... gains) {
        Map<String, Double> present = new LinkedHashMap<>();
        Stream.of(gains).forEach(name -> present.put(name, parameter("tune", name)));
        return withTune(present, diagram()::withParameters);
    }

    /** The same where other parameters or blocks follow from the gains, so that a function builds the diagram from a value for each. */
    public DiagramRedesign withTune(Map<String, Double> present, Function<Map<String, Double>, Diagram> build) {
        NamedGains gains = NamedGains.of(present);
        gains.requireEffect(build.andThen(parsed()::firmwareLaws));
        return with(new Choices(choices.settings(), choices.weight(), Optional.of(gains), build));
    }

    private double parameter(String key, String name) {
        Double value = diagram().parameters().get(name);
        if (value == null) {
            throw NamedGains.unknown(key, name, diagram().parameters().keySet());
        }
        return value;
    }

    /** With a weight on the references in the exact error, in place of the step-like ω_b/(s + ω_b/100). A scalar weight applies to each. */
    public DiagramRedesign withWeight(ContinuousModel weight) {
        if (!LoopChecks.onEveryChannel("weight", weight, weight.outputs()).d().isZero()) {
            throw new BadInputException(
                    "weight",
                    "a task samples the reference unfiltered, so the error is infinite; give a strictly proper weight");
        }
        return with(new Choices(choices.settings(), Optional.of(weight), choices.gains(), choices.withGains()));
    }

    /** With Tustin's conversion exact at this frequency in rad/s, in every task whose Nyquist frequency lies above it. */
    public DiagramRedesign withPrewarp(double frequency) {
        // The conversion of a gain makes the checks, at no cost.
        Discretization.tustin(Models.gain(Matrix.row(1)), shortestPeriod(), frequency);
        return with(copy -> copy.prewarp = frequency);
    }

    /** As {@link Redesign#withNoiseLimit}. */
    public DiagramRedesign withNoiseLimit(double limit) {
        return with(copy -> copy.setNoiseLimit(limit));
    }

    /** As {@link Redesign#withSensitivityLimit}, for each task. */
    public DiagramRedesign withSensitivityLimit(double limit) {
        return with(copy -> copy.setSensitivityLimit(limit));
    }

    public DiagramRedesign withProgress(Progress progress) {
        return with(copy -> copy.progress = progress);
    }

    private DiagramRedesign with(Consumer<Settings> change) {
        return with(
                new Choices(choices.settings().with(change), choices.weight(), choices.gains(), choices.withGains()));
    }

    private DiagramRedesign with(Choices others) {
        return new DiagramRedesign(plants, timed, others);
    }

    private DiagramRedesign with(TaskTimes timing) {
        return new DiagramRedesign(plants, new Timed(plants, timing, timed.atGivenPeriods()), choices);
    }

    private DiagramRedesign with(DiagramInput given) {
        Plants others = new Plants(given);
        return new DiagramRedesign(others, new Timed(others, timed.timing(), timed.atGivenPeriods()), choices);
    }

    public Diagram diagram() {
        return plants.given.diagram();
    }

    /** The names of the tasks that act on the loop, in the order of their equations. */
    public List<String> tasks() {
        return parsed().taskNames();
    }

    public double period(String task) {
        return timed.timing().periods().get(DiagramBehaviour.indexOf(task, tasks(), "task"));
    }

    /** The nominal one. */
    public double computationDelay(String task) {
        return timed.timing().delays().get(DiagramBehaviour.indexOf(task, tasks(), "task"));
    }

    /** The range of a task's delay, if it has one. */
    public Optional<Tolerance> delayTolerance(String task) {
        return plants.given.delayRanges().stream()
                .filter(range -> range.name().equals(task))
                .map(range -> new Tolerance(task, range.low(), range.high()))
                .findFirst();
    }

    /** The inputs that a task reads. */
    public List<String> references() {
        return checked().references().stream().map(parsed().sources()::get).toList();
    }

    /** The other inputs. If there are none, a load at each actuator stands in, under the name "load at TASK". */
    public List<String> loads() {
        return checked().loads().stream().map(parsed().sources()::get).toList();
    }

    /** The present values of the gains that {@link #withTune} named. */
    public Map<String, Double> tunedGains() {
        return choices.gains().map(NamedGains::present).orElse(Map.of());
    }

    public double noiseLimit() {
        return choices.settings().noiseLimit();
    }

    public double sensitivityLimit() {
        return choices.settings().sensitivityLimit;
    }

    /** ω_b in rad/s: where the analog loop stops following its first reference. */
    public double bandwidth() {
        return checked().bandwidth();
    }

    /** The analog loop on each plant, the nominal one first. */
    public List<DiagramBehaviour> analog() {
        return plants.behaviours.get();
    }

    /** What is doubtful about the loop, such as a wrong sign, or a notch above its task's Nyquist frequency. */
    public List<String> warnings() {
        return timed.problem().get().warnings();
    }

    /** A sentence for each signal that nothing uses. */
    public List<String> unusedSignals() {
        return parsed().doubts().stream().map(ParsedDiagram.Doubt::text).toList();
    }

    /**
     * A conversion of each task at its own period, or one of the retuned designs.
     *
     * @throws NoSolutionException if the method needs a plain loop, or finds no stable design
     */
    public DiagramDesign design(Method method) {
        DiagramMethods methods = methods();
        DiagramMethods.Drafted draft = switch (method) {
            case TUSTIN -> methods.tustin();
            case TUSTIN_PREWARPED -> methods.prewarped();
            case ZOH -> methods.converted(Discretization::zoh, List.of());
            case MATCHED -> methods.matched();
            case RETUNED -> retuned.get();
            case RETUNED_LEAD -> methods.retunedWithLeads(retuned.get());
            default ->
                throw new NoSolutionException(
                        "it needs a plain loop, u = K(r - y) at one period; name the firmware's gains under tune, and use retuned");
        };
        return new DiagramDesign(method.toString(), method.origin(), draft, this);
    }

    /** The diagram's digital controller, if it has one. */
    public Optional<DiagramDesign> digitalController() {
        return !methods().hasDigital()
                ? Optional.empty()
                : Optional.of(
                        new DiagramDesign(GIVEN, Contender.Origin.OWN, methods().given(), this));
    }

    /** Judges tasks from elsewhere by the same figures. They have this problem's names, periods and delays. */
    public DiagramDesign assess(String name, List<Task> tasks) {
        DiagramProblem problem = timed.problem().get();
        return new DiagramDesign(
                name,
                Contender.Origin.OWN,
                new DiagramMethods.Drafted(problem.assess(problem.fitted(tasks)), Map.of(), List.of()),
                this);
    }

    /** The {@link #digitalController} and the conversions, and the retuned designs if gains were named. */
    public DiagramComparison compare() {
        return compare(DiagramComparison.usualMethods(this));
    }

    /** The {@link #digitalController} and these methods, on all cores. One that fails becomes a row with its reason. */
    public DiagramComparison compare(List<Method> methods) {
        return DiagramComparison.of(this, methods);
    }

    private Optional<ContinuousModel> weight() {
        return choices.weight();
    }

    Optional<DiagramError> exactError() {
        return exactError.get();
    }

    DiagramMethods methods() {
        return new DiagramMethods(
                timed.problem().get(),
                diagram(),
                timed.atGivenPeriods() && !diagram().digitalController().isEmpty(),
                choices.settings(),
                choices.gains(),
                choices.withGains());
    }

    private ParsedDiagram parsed() {
        return plants.given.parsed();
    }

    private CheckedDiagram checked() {
        return plants.checked.get();
    }
}
