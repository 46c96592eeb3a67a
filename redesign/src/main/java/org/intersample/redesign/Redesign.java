package org.intersample.redesign;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.SampledPlant;

/**
 * The search for a digital controller whose closed loop is nearest to an analog one. Every design is judged by the exact
 * error ‖(T(K) − T(K′))R‖, the L2-induced norm with the behaviour between samples included. Immutable and safe to share between threads.
 *
 * <pre>{@code
 * var problem = Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)")).period(0.314);
 * Design fir = problem.fir(8);
 * System.out.println(problem.compare(fir, problem.tustin()));
 * }</pre>
 */
public final class Redesign {
    private final AnalogLoop analog;
    private final SampledProblem problem;
    private final Settings settings;

    Redesign(AnalogLoop analog, double period, double computationDelay, Settings settings) {
        this(analog, new SampledProblem(analog.wiring(), period, computationDelay), settings);
    }

    private Redesign(AnalogLoop analog, SampledProblem problem, Settings settings) {
        this.analog = analog;
        this.problem = problem;
        this.settings = settings;
    }

    /** The loop of a plant, which may have a dead time, and an analog controller u = K(r − y). */
    public static AnalogLoop of(ContinuousModel plant, ContinuousModel controller) {
        return new AnalogLoop(plant, controller, null, false, null);
    }

    /** At another sample period, with the same weight. */
    public Redesign withPeriod(double seconds) {
        return new Redesign(analog.resolving(seconds), seconds, problem.computationDelay, settings);
    }

    /** With this many seconds from each sample to its control, in the digital loop only. */
    public Redesign withComputationDelay(double seconds) {
        return new Redesign(analog, problem.period, Checks.nonNegative("computation_delay", seconds), settings);
    }

    /** With this many taps in FIR designs, in place of 16. */
    public Redesign withTaps(int taps) {
        Checks.inRange(
                "taps",
                taps,
                1,
                Math.max(1, Limits.taps() / (problem.wiring.controls() * problem.wiring.measurements())));
        return with(copy -> copy.taps = taps);
    }

    /** With this order in truncations and low-order designs. By default the first halves the analog controller's stable order, and the second keeps its order. */
    public Redesign withOrder(int order) {
        return with(copy -> copy.order = Checks.inRange("order", order, 0, Limits.order()));
    }

    /** With this bound on the peak gain of the FIR part. */
    public Redesign withGainLimit(double limit) {
        return with(copy -> copy.gainLimit = Checks.positive("gain_limit", limit));
    }

    /** With this N in place of the measured one. The optimal IIR controller is then designed by fast sampling too, as in the paper. */
    public Redesign withUpsampling(int upsampling) {
        return with(copy -> copy.upsampling = Checks.inRange("upsampling", upsampling, 1, Limits.upsampling()));
    }

    /** With this solver for the first-order FIR design. */
    public Redesign withSolver(Solver solver) {
        return with(copy -> copy.solver = solver);
    }

    /** Whether designs keep the analog controller's DC gain or, if it has integrators, those with their gains. By default they are free to change it. */
    public Redesign withKeepDcGain(boolean keep) {
        return with(copy -> copy.keepDcGain = keep);
    }

    public Redesign withProgress(Progress progress) {
        return with(copy -> copy.progress = progress);
    }

    private Redesign with(Consumer<Settings> change) {
        return new Redesign(analog, problem, settings.with(change));
    }

    public AnalogLoop analogLoop() {
        return analog;
    }

    public double period() {
        return problem.period;
    }

    public int taps() {
        return settings.taps;
    }

    /** The order of low-order designs. */
    public int order() {
        return designer().order();
    }

    /** As given, or 4 times the larger of the peak gain of K's stable part and K's gain at the bandwidth. */
    public double gainLimit() {
        return designer().gainLimit();
    }

    /** As given, or the least N up to 32 whose approximant is within 1% of the exact peak gain at every frequency. */
    public int upsampling() {
        return designer().upsampling();
    }

    /** A lower bound on the error of every digital controller at this period. It ignores causality, so it may lie well below the optimum. */
    public double floor() {
        return problem.floor.get();
    }

    /** The generalized plant whose closed-loop norm is the exact error. */
    public SampledPlant errorPlant() {
        return problem.exact;
    }

    public Design tustin() {
        return design(Method.TUSTIN);
    }

    public Design zoh() {
        return design(Method.ZOH);
    }

    public Design matched() {
        return design(Method.MATCHED);
    }

    /** The paper's design. It may destabilize the true loop: check {@link Design#isStable}. */
    public Design firFirstOrder(int taps) {
        return withTaps(taps).design(Method.FIR_FIRST_ORDER);
    }

    /**
     * An FIR controller that is locally optimal for the exact error.
     *
     * @throws NoSolutionException if no stabilizing one is found
     */
    public Design fir(int taps) {
        return withTaps(taps).design(Method.FIR);
    }

    /** The best that any causal controller can do at this period. */
    public Design iir() {
        return design(Method.IIR);
    }

    /** It may destabilize the true loop: check {@link Design#isStable}. */
    public Design truncation(int order) {
        return withOrder(order).design(Method.TRUNCATION);
    }

    /** Never worse than a stable Tustin controller or truncation of this order. */
    public Design lowOrder(int order) {
        return withOrder(order).design(Method.LOW_ORDER);
    }

    /** One method with this problem's taps and order. */
    public Design design(Method method) {
        return new Design(method.toString(), designer().draft(method), problem);
    }

    /** Judges a controller from elsewhere, from e = r − y to u, by the same error. */
    public Design assess(String name, DiscreteModel controller) {
        return new Design(name, Draft.of(controller, List.of()), problem);
    }

    /** Every method, on all cores. */
    public Comparison compare() {
        return compare(List.of(Method.values()));
    }

    /** These methods, on all cores. One that fails becomes a row with its reason. */
    public Comparison compare(List<Method> methods) {
        // The optimum takes longest and others start from it, so it goes first.
        List<Method> schedule = methods.stream()
                .distinct()
                .sorted(Comparator.comparing(method -> method != Method.IIR))
                .toList();
        List<Outcome> outcomes = Parallel.map(schedule, this::attempt);
        return new Comparison(methods.stream()
                .distinct()
                .map(method -> outcomes.get(schedule.indexOf(method)))
                .toList());
    }

    /** Designs of this problem that were already made. */
    public Comparison compare(Design... designs) {
        return new Comparison(List.of()).with(designs);
    }

    /** FIR against truncation at equal multiplications per sample, for stable orders 1, 2, 4, … of the analog controller, at most five. */
    public List<EqualCost> equalCosts() {
        int kept = problem.controllerParts.get().selected().order();
        int all = problem.wiring.controller().order();
        int entries = problem.wiring.controls() * problem.wiring.measurements();
        List<Integer> orders = IntStream.of(1, 2, 4, 8, 16)
                .map(stable -> Math.min(all, kept + stable))
                .distinct()
                .boxed()
                .toList();
        return Parallel.map(orders, order -> {
            Outcome truncation = withOrder(order).attempt(Method.TRUNCATION);
            int cost = truncation instanceof Design design ? design.multiplications() : entries * (2 * order + 1);
            int beside =
                    problem.discrete(problem.hold(problem.controllerParts.get().selected()))
                                    .multiplications()
                            - entries;
            int taps = Math.max(1, (cost - beside) / entries);
            return new EqualCost(order, truncation, taps, withTaps(taps).attempt(Method.FIR));
        });
    }

    /** The design with its certificate computed, or the reason why there is none. */
    Outcome attempt(Method method) {
        try {
            Design design = design(method);
            settings.progress.report(design.method() + " at period " + Text.number(period()) + " s: "
                    + (design.isStable() ? "error " + Text.number(design.error().upper()) : "unstable"));
            return design;
        } catch (NoSolutionException | BadInputException failure) {
            return new Outcome.Failure(method.toString(), String.valueOf(failure.getMessage()));
        }
    }

    private Designer designer() {
        return new Designer(problem, settings);
    }
}
