package org.intersample.redesign;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.core.zoh.internal.Prewarping;
import org.intersample.lifting.SampledPlant;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.Instability;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.loop.LoopInput;
import org.intersample.redesign.internal.method.DesignTask;
import org.intersample.redesign.internal.method.Draft;
import org.intersample.redesign.internal.method.FirstOrderFirMethod;
import org.intersample.redesign.internal.method.RetunedLoop;
import org.intersample.redesign.internal.method.SampledProblem;
import org.intersample.redesign.internal.method.Settings;
import org.intersample.redesign.internal.structure.NamedGains;

/**
 * The search for a digital controller that can take an analog one's place. Every design is judged on the true sampled-data loop, with the behaviour
 * between samples included: by its degradation, noise and peak sensitivity on every plant, and by the exact error ‖(T(K) − T(K′))R‖ on the
 * nominal one. Immutable and safe to share between threads.
 *
 * <pre>{@code
 * var problem = Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)")).period(0.314);
 * Design tuned = problem.tuned();
 * System.out.println(problem.compare(tuned, problem.tustin()).advice());
 * }</pre>
 */
public final class Redesign {
    private final AnalogLoop analog;
    private final SampledProblem problem;
    private final Settings settings;

    Redesign(AnalogLoop analog, double period, double computationDelay, Settings settings) {
        this(
                analog,
                new SampledProblem(new LoopAtPeriod(analog.checked(), analog.natural(), period, computationDelay)),
                settings);
    }

    private Redesign(AnalogLoop analog, SampledProblem problem, Settings settings) {
        this.analog = analog;
        this.problem = problem;
        this.settings = settings;
    }

    /** The loop of a plant, which may have a dead time, and an analog controller u = K(r − y). */
    public static AnalogLoop of(ContinuousModel plant, ContinuousModel controller) {
        return new AnalogLoop(LoopInput.of(DelayedSystem.of(plant), controller));
    }

    /** The same for a plant with a dead time in each entry. Where they differ there is no exact error, and the methods that minimize it fail. */
    public static AnalogLoop of(TransferMatrix plant, ContinuousModel controller) {
        return new AnalogLoop(LoopInput.of(DelayedSystem.of(plant), controller));
    }

    /** The same for a plant that was fitted to a measured response. Reports then show the fit, and warn where its data stop short. */
    public static AnalogLoop of(Fit plant, ContinuousModel controller) {
        return new AnalogLoop(
                LoopInput.of(DelayedSystem.of(plant.model()), controller).withFit(CheckedLoop.NOMINAL, plant));
    }

    /** At another sample period, with the same weight. */
    public Redesign withPeriod(double seconds) {
        return new Redesign(analog.resolving(seconds), seconds, problem.loop().computationDelay(), settings);
    }

    /** With this many seconds from each sample to its control, in the digital loop only. */
    public Redesign withComputationDelay(double seconds) {
        return new Redesign(analog, problem.period(), Checks.nonNegative("computation_delay", seconds), settings);
    }

    /** With a range for the computation delay, in seconds, which adds a side to the box of tolerances. */
    public Redesign withDelayTolerance(double low, double high) {
        Tolerance range = new Tolerance("delay", Checks.nonNegative("computation_delay", low), high);
        return new Redesign(
                analog.withDelayTolerance(range).resolving(period()), period(), computationDelay(), settings);
    }

    /**
     * With the gains that the firmware takes. {@link Method#RETUNED} changes these alone, before Tustin's conversion, and only what that firmware can take
     * is recommended.
     *
     * @param present their values now, by name
     * @param controller builds the analog controller from a value for each name
     */
    public Redesign withTune(Map<String, Double> present, Function<Map<String, Double>, ContinuousModel> controller) {
        return withGains(present, controller);
    }

    /** The same for gains that stand in the digital controller itself. */
    public Redesign withDigitalTune(
            Map<String, Double> present, Function<Map<String, Double>, DiscreteModel> controller) {
        return withGains(present, controller);
    }

    private Redesign withGains(
            Map<String, Double> present, Function<Map<String, Double>, ? extends Model<?>> controller) {
        NamedGains gains = NamedGains.of(present);
        gains.requireEffect(controller.andThen(model -> model instanceof ContinuousModel given
                ? List.of(Realizations.undelayed(given), given.derivative())
                : Realizations.of(model)));
        return with(copy -> copy.tuning = new RetunedLoop.Tuning(gains, controller));
    }

    /** With this many taps in FIR designs, in place of 16. */
    public Redesign withTaps(int taps) {
        Checks.inRange("taps", taps, 1, Math.max(1, Limits.taps() / entries()));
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
        return with(copy -> copy.solver = FirstOrderFirMethod.ConvexSolver.valueOf(solver.name()));
    }

    /**
     * Whether the designs on the exact error keep every pole that the analog controller has on the imaginary axis, and its DC gain or, if it has
     * integrators, their gains. By default they are free to change these.
     */
    public Redesign withKeepDcGain(boolean keep) {
        return with(copy -> copy.keepDcGain = keep);
    }

    /** With this bound on the noise ratio. The tuned designs meet it, and any design past it has a fault. By default they are no noisier than Tustin, and a fault starts at 2. */
    public Redesign withNoiseLimit(double limit) {
        return with(copy -> copy.setNoiseLimit(limit));
    }

    /** With this peak sensitivity, in place of 1.7, as good enough to keep the user's own controller or Tustin's. */
    public Redesign withSensitivityLimit(double limit) {
        return with(copy -> copy.setSensitivityLimit(limit));
    }

    /** With Tustin's controller exact at this frequency in rad/s, which must lie below the Nyquist frequency. By default it is 0. */
    public Redesign withPrewarp(double frequency) {
        // The conversion of a gain makes the checks, at no cost.
        Discretization.tustin(Models.gain(Matrix.row(1)), period(), frequency);
        return with(copy -> copy.prewarp = frequency);
    }

    /** With this objective for the taps of {@link #fir}. */
    public Redesign withFirObjective(FirObjective objective) {
        return with(copy -> copy.firForDegradation = objective == FirObjective.DEGRADATION);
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
        return problem.period();
    }

    /** The nominal one, in seconds. */
    public double computationDelay() {
        return problem.loop().computationDelay();
    }

    /** The range of the computation delay, if it has one. */
    public Optional<Tolerance> delayTolerance() {
        double[] delays = analog.checked().plants().stream()
                .flatMapToDouble(plant -> plant.delay().stream())
                .sorted()
                .toArray();
        return delays.length == 0
                ? Optional.empty()
                : Optional.of(new Tolerance("delay", delays[0], delays[delays.length - 1]));
    }

    /** The present values of the gains that {@link #withTune} named. */
    public Map<String, Double> tunedGains() {
        RetunedLoop.Tuning tuning = settings.tuning;
        return tuning == null ? Map.of() : tuning.gains().present();
    }

    /** As given, or 2: the noise ratio above which a design has a fault. */
    public double noiseLimit() {
        return task().noiseLimit();
    }

    public double sensitivityLimit() {
        return settings.sensitivityLimit;
    }

    /** False if the entries of the nominal plant have different dead times, or if no Padé approximant follows its dead time. Whatever needs the exact error then throws {@link NoSolutionException}. */
    public boolean hasExactError() {
        return problem.hasExactError();
    }

    /** What looks wrong in the loop as it was given: positive feedback, or a resonator or notch above the Nyquist frequency. */
    public List<String> warnings() {
        return Stream.concat(
                        Instability.wrongSign(analog.checked().nominal()).stream(),
                        Prewarping.aboveNyquist(analog.checked().sections(), period()).stream())
                .toList();
    }

    public int taps() {
        return settings.taps;
    }

    /** The order of low-order designs. */
    public int order() {
        return task().order();
    }

    /** As given, or 4 times the larger of the peak gain of K's stable part and K's gain at the bandwidth. */
    public double gainLimit() {
        return task().gainLimit();
    }

    /** As given, or the least N up to 32 whose approximant is within 1% of the exact peak gain at every frequency. */
    public int upsampling() {
        return task().upsampling();
    }

    /** A lower bound on the error of every digital controller at this period. It ignores causality, so it may lie well below the optimum. */
    public double floor() {
        return problem.exact().floor();
    }

    /** The generalized plant whose closed-loop norm is the exact error. */
    public SampledPlant errorPlant() {
        return problem.exact().plant();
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
     * An FIR controller that is locally optimal for the exact error, or for the objective that {@link #withFirObjective} chose.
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

    /**
     * The least degradation found at the analog controller's order. It keeps the integrators, resonators and notches, adds no unstable pole, meets the
     * noise limit on every plant, and is never worse than a conversion that does all that.
     *
     * @throws NoSolutionException if no stabilizing controller within the noise limit is found
     */
    public Design tuned() {
        return design(Method.TUNED);
    }

    /** The same with one more pole for each control, which buys back phase. Never worse than {@link #tuned}. */
    public Design tunedLead() {
        return design(Method.TUNED_LEAD);
    }

    /** One method with this problem's taps and order. */
    public Design design(Method method) {
        return new Design(method.toString(), method, method.draft(task()), this);
    }

    /** Judges a controller from elsewhere, from e = r − y to u, by the same figures. */
    public Design assess(String name, DiscreteModel controller) {
        return new Design(name, null, Draft.of(controller, List.of()), this);
    }

    /**
     * Where a fitted plant's noise or spacing could change a verdict, or a figure by 20%, for the analog loop or for these designs. Each warning
     * names the resonance or the frequency. It rests on {@link Fit#alternatives}, so it is an estimate.
     *
     * @param plant one of {@link AnalogLoop#fits}
     */
    public List<String> doubts(Fit plant, Design... designs) {
        double delay = problem.loop().computationDelay();
        return new FitDoubts(
                        plant,
                        model -> new Redesign(analog.onPlant(model).resolving(period()), period(), delay, settings),
                        List.of(designs))
                .warnings();
    }

    /** Every method, on all cores. Prewarped Tustin is among them only if the controller has a resonator or a notch below the Nyquist frequency. */
    public Comparison compare() {
        return compare(new Contest(this).applicable());
    }

    /**
     * Only the methods whose designs could be recommended, or are quoted in the advice. The recommendation and the advice are those of
     * {@code compare().with(own)}, and {@link Comparison#omitted} names the other methods.
     *
     * @param own further designs of this problem, such as a user's from {@link #assess}
     */
    public Comparison compareCandidates(Design... own) {
        return new Contest(this).ofCandidates(own);
    }

    /** These methods, on all cores. One that fails becomes a row with its reason. */
    public Comparison compare(List<Method> methods) {
        return new Comparison(this, new Contest(this).run(methods), List.of());
    }

    /** Designs of this problem that were already made. */
    public Comparison compare(Design... designs) {
        return new Comparison(this, List.of(), List.of()).with(designs);
    }

    /** FIR against truncation at equal multiplications per sample, for stable orders 1, 2, 4, … of the analog controller, at most five. Empty without the exact error, which truncation needs. */
    public List<EqualCost> equalCosts() {
        return hasExactError() ? new Contest(this).equalCosts() : List.of();
    }

    int entries() {
        return analog.controller().inputs() * analog.controller().outputs();
    }

    DesignTask task() {
        return new DesignTask(problem, settings);
    }
}
