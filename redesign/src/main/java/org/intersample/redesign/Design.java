package org.intersample.redesign;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.intersample.core.Bounds;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.SampledLoop;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.method.DesignTask;
import org.intersample.redesign.internal.method.Draft;
import org.intersample.redesign.internal.method.SampledProblem;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.Contender;
import org.intersample.redesign.internal.verdict.Departures;
import org.intersample.redesign.internal.verdict.LoopContender;
import org.intersample.redesign.internal.verdict.LoopView;
import org.jspecify.annotations.Nullable;

/** A digital controller, from the error e = r − y to the control, with its figures on the true sampled-data loop. */
public final class Design implements Outcome {
    /** Bounds further apart than this factor get a note. */
    private static final double LOOSE_BOUNDS = 1.001;

    private final String name;
    private final @Nullable Method method;
    private final Draft draft;
    private final Redesign problem;
    private final Assessment assessment;
    private final Lazy<List<DesignFault>> faults;
    private final Lazy<List<Behaviour>> behaviours;
    private final Lazy<SampledLoop> errorLoop;
    private final Lazy<SampledLoop> trackingLoop;

    /** The method is null for a user's own controller, whatever its name. */
    Design(String name, @Nullable Method method, Draft draft, Redesign problem) {
        this.name = name;
        this.method = method;
        this.draft = draft;
        this.problem = problem;
        DesignTask task = problem.task();
        SampledProblem shared = task.problem();
        this.assessment = method != null && method.isConversion()
                ? shared.assessAndKeep(draft.controller())
                : shared.assess(draft.controller());
        this.faults = new Lazy<>(() -> task.faults(assessment));
        this.behaviours = new Lazy<>(() -> assessment.plants().stream()
                .map(loop -> new Behaviour(
                        new LoopView.Digital(assessment, loop),
                        () -> task.faults(assessment, List.of(loop)),
                        1 / shared.loop().analog().naturalBandwidth()))
                .toList());
        this.errorLoop = new Lazy<>(() -> shared.exact().close(draft.controller()));
        this.trackingLoop = new Lazy<>(() -> shared.tracking().close(draft.controller()));
    }

    @Override
    public String method() {
        return name;
    }

    public DiscreteModel controller() {
        return draft.controller();
    }

    /** Whether the true sampled-data loop is stable on every plant. Do not deploy a controller for which it is not. */
    public boolean isStable() {
        return assessment.isStable();
    }

    /** The largest modulus of a pole of the loop of plant, filter and controller, over all plants. */
    public double spectralRadius() {
        return assessment.spectralRadius();
    }

    /** The worst {@link Behaviour#degradation()} over the plants. */
    public Peak degradation() {
        return peak(assessment.degradation());
    }

    /** The worst {@link Behaviour#noiseRatio} over the plants. */
    public Peak noiseRatio() {
        return peak(assessment.noiseRatio());
    }

    /** The worst {@link Behaviour#peakSensitivity} over the plants. */
    public Peak peakSensitivity() {
        return peak(assessment.peakSensitivity());
    }

    private Peak peak(Assessment.Worst worst) {
        return new Peak(
                worst.value(),
                worst.frequency(),
                assessment.plants().get(worst.plant()).name());
    }

    /** Sentences that say what would go wrong on the machine, the gravest first. Empty for a sound design. */
    public List<String> faults() {
        return faults.get().stream().map(DesignFault::sentence).toList();
    }

    /** The same faults, each with its kind. */
    public List<DesignFault> faultsWithKinds() {
        return faults.get();
    }

    /** The loop on each plant, the nominal one first: ask it for margins, steps and load steps. */
    public List<Behaviour> behaviours() {
        return behaviours.get();
    }

    /**
     * Bounds on the exact error ‖(T(K) − T(K′))R‖ on the nominal plant, and where it peaks; infinite if that loop is unstable.
     *
     * @throws NoSolutionException unless {@link Redesign#hasExactError}
     */
    public Norm error() {
        return errorLoop().hinfNorm();
    }

    /**
     * The values of the gains that {@link Redesign#withTune} named, for a design that follows from them, and otherwise none. With {@link Method#RETUNED_LEAD}
     * the a of the lead 1 + a(1 − z⁻¹) follows, under the name lead.
     */
    public Map<String, Double> parameters() {
        boolean keepsGains = method == null || method.isConversion();
        return Collections.unmodifiableMap(keepsGains ? problem.tunedGains() : draft.parameters());
    }

    /** Multiplications per sample. */
    public int multiplications() {
        return controller().multiplications();
    }

    /** The loop whose norm is the {@link #error}: ask it for gain curves. Its poles include the weight's and the analog loop's. */
    public SampledLoop errorLoop() {
        return errorLoop.get();
    }

    /** The nominal digital loop from the reference to the output. It has gains only if the filter is strictly proper, and exists only with the {@link #error}. */
    public SampledLoop trackingLoop() {
        return trackingLoop.get();
    }

    /** For the first-order design: a lower bound on the optimum of its own objective, and an upper bound on the value that it reaches. */
    public Optional<Bounds> objective() {
        return draft.objective().get();
    }

    /** The N of the approximant that the design was made on, if it used one. */
    public OptionalInt upsampling() {
        return draft.upsampling() == 0 ? OptionalInt.empty() : OptionalInt.of(draft.upsampling());
    }

    /** For a truncation: the weighted Hankel values of the controller's stable part. Otherwise empty. */
    public List<Double> hankelValues() {
        return draft.hankelValues();
    }

    /** What a user should know, such as a gain limit that binds or an iteration limit that was reached. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>(draft.notes());
        if ((method == Method.IIR || method == Method.LOW_ORDER)
                && faults.get().stream()
                        .anyMatch(fault -> fault.kind() == FaultKind.LOST_INTEGRATOR
                                || fault.kind() == FaultKind.LOST_RESONATOR)) {
            notes.add("Set keep_dc_gain to keep the analog controller's integrators and resonators.");
        }
        if (isStable()) {
            notes.addAll(
                    Departures.of("It", assessment, problem.task().problem().parts()));
            problem.task()
                    .problem()
                    .shiftedResonances()
                    .warning("It", controller())
                    .ifPresent(notes::add);
        }
        if (assessment.isSluggish()) {
            notes.add(
                    "The loop has a pole over 20 times slower than any of the analog loop. The reference hardly excites it, but a disturbance at the plant would die out slowly; keep_dc_gain often removes it.");
        }
        if (certifiedError()
                .filter(error -> error.upper() > LOOSE_BOUNDS * error.lower())
                .isPresent()) {
            notes.add(
                    "Rounding keeps the proven upper bound well above the lower one, which is the better estimate of the error.");
        }
        return List.copyOf(notes);
    }

    /** Empty where {@link #error} fails. */
    Optional<Norm> certifiedError() {
        try {
            return Optional.of(error());
        } catch (NoSolutionException none) {
            return Optional.empty();
        }
    }

    boolean isBy(Method other) {
        return method == other;
    }

    Redesign problem() {
        return problem;
    }

    LoopContender contender() {
        return new LoopContender(
                name,
                origin(),
                assessment,
                problem.task().problem().parts(),
                problem.task().problem().shiftedResonances(),
                faults,
                () -> certifiedError().map(Norm::lower).orElse(Double.POSITIVE_INFINITY));
    }

    private Contender.Origin origin() {
        return method == null ? Contender.Origin.OWN : method.origin(problem.task());
    }

    @Override
    public String toString() {
        String figures = !isStable()
                ? "unstable"
                : "degradation " + Text.rough(degradation().value())
                        + certifiedError().map(error -> ", error " + error).orElse("");
        return name + ": " + figures + ", " + multiplications() + " multiplications per sample"
                + (isStable()
                        ? faults.get().stream()
                                .map(fault -> "; " + fault.kind().phrase())
                                .collect(Collectors.joining())
                        : "");
    }
}
