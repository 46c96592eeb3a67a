package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.fastsample.Convergence;
import org.intersample.fastsample.Reading;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.redesign.internal.loop.AnalogFeedback;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.objective.ExactError;
import org.intersample.redesign.internal.objective.FirstOrderError;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.objective.WholeLoop;
import org.intersample.redesign.internal.structure.AnalogParts;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.ShiftedResonances;
import org.jspecify.annotations.Nullable;

/** A loop at one period, with the costly results that its designs share. */
public final class SampledProblem {
    static final int MOST_MEASURED_UPSAMPLING = 32;
    /** The deviation from the exact gain at which an approximant is fast enough to design on. */
    private static final double UPSAMPLING_TOLERANCE = 0.01;

    private final LoopAtPeriod loop;
    private final Lazy<ExactError> exact;
    private final Lazy<FirstOrderError> firstOrder;
    private final Lazy<SampledPlant> tracking;
    private final Lazy<AnalogParts> parts;
    private final List<WholeLoop> wholeLoops;
    private final @Nullable SampledProblem natural;
    private final Lazy<ShiftedResonances<DiscreteModel>> shifted;
    private final Lazy<Integer> upsampling = new Lazy<>(this::measureUpsampling);
    private final Map<List<Matrix>, Assessment> assessments = new ConcurrentHashMap<>();
    private final Map<Object, Lazy<Attempt<?>>> results = new ConcurrentHashMap<>();

    /** A result, or the reason why there is none. */
    private record Attempt<T>(@Nullable T result, @Nullable NoSolutionException failure) {}

    public SampledProblem(LoopAtPeriod loop) {
        this(loop, loop.analog().controller().isScalar() ? null : new SampledProblem(loop.inNaturalUnits(), null));
    }

    /** The second problem is null if the first has natural units itself. */
    private SampledProblem(LoopAtPeriod loop, @Nullable SampledProblem natural) {
        this.natural = natural;
        this.shifted = new Lazy<>(() -> ShiftedResonances.of(loop));
        this.loop = loop;
        this.exact = new Lazy<>(() -> new ExactError(loop));
        this.firstOrder = new Lazy<>(() -> new FirstOrderError(loop));
        this.tracking = new Lazy<>(loop::tracking);
        this.parts = new Lazy<>(() -> AnalogParts.of(loop));
        this.wholeLoops = natural != null
                ? natural.wholeLoops
                : loop.plants().stream().map(WholeLoop::new).toList();
    }

    public LoopAtPeriod loop() {
        return loop;
    }

    public double period() {
        return loop.period();
    }

    ContinuousModel controller() {
        return loop.analog().controller();
    }

    public AnalogParts parts() {
        return parts.get();
    }

    /** The same problem in natural units. */
    SampledProblem natural() {
        return natural != null ? natural : this;
    }

    /** An objective of one of the {@link #wholeLoops}, for a controller in this problem's units. */
    Objective inOwnUnits(Objective objective, int plant) {
        return natural == null
                ? objective
                : objective.behind(
                        loop.units().inverse().outputs(),
                        loop.units().controls(),
                        loop.plants().get(plant).path());
    }

    public ShiftedResonances<DiscreteModel> shiftedResonances() {
        return shifted.get();
    }

    /** Whether the nominal plant has one dead time for all entries, which a Padé approximant follows. Otherwise {@link #exact} fails. */
    public boolean hasExactError() {
        AnalogFeedback nominal = loop.analog().nominal();
        return nominal.plant().hasOneDelay() && nominal.standIn().objection().isEmpty();
    }

    public ExactError exact() {
        return exact.get();
    }

    /** It approximates the exact error, and fails where that does. */
    FirstOrderError firstOrder() {
        exact();
        return firstOrder.get();
    }

    public SampledPlant tracking() {
        return tracking.get();
    }

    /** In natural units. */
    List<WholeLoop> wholeLoops() {
        return wholeLoops;
    }

    /** A controller on every plant. What a method has already computed for it is used again. */
    public Assessment assess(DiscreteModel controller) {
        Assessment fresh = new Assessment(loop, wholeLoops, controller);
        return assessments.getOrDefault(key(controller), fresh);
    }

    /** The same, and kept for a later {@link #assess}. */
    public Assessment assessAndKeep(DiscreteModel controller) {
        return assessments.computeIfAbsent(key(controller), matrices -> new Assessment(loop, wholeLoops, controller));
    }

    /** Not the record itself, whose first hash takes Java many milliseconds. */
    private static List<Matrix> key(DiscreteModel controller) {
        Realization matrices = Realizations.of(controller);
        return List.of(matrices.a(), matrices.b(), matrices.c(), matrices.d());
    }

    DiscreteModel tustin() {
        return Discretization.tustin(controller(), period());
    }

    DiscreteModel zoh() {
        return Discretization.zoh(controller(), period());
    }

    /** Measured on the exact error under Tustin's controller or, if that is unstable, on the first-order plant alone. */
    int upsampling() {
        return upsampling.get();
    }

    private int measureUpsampling() {
        return controllerUpsampling(tustin())
                .orElseGet(() -> upsamplingFor(firstOrder()
                        .plant()
                        .close(Models.gain(
                                Matrix.zeros(
                                        controller().outputs(), controller().inputs()),
                                period()))));
    }

    OptionalInt controllerUpsampling(DiscreteModel controller) {
        SampledLoop closed = exact().close(controller);
        return closed.isStable() ? OptionalInt.of(upsamplingFor(closed)) : OptionalInt.empty();
    }

    /** The least N within the tolerance for this loop, or the most that is tried. */
    private static int upsamplingFor(SampledLoop loop) {
        return Convergence.of(loop)
                .leastUpsampling(UPSAMPLING_TOLERANCE, Reading.SAMPLED, MOST_MEASURED_UPSAMPLING)
                .orElse(MOST_MEASURED_UPSAMPLING);
    }

    /** A result that several methods start from, computed once for each key. Its failure is kept too. */
    <T> T shared(Object key, Class<T> type, Supplier<T> work) {
        Attempt<?> attempt = results.computeIfAbsent(
                        key,
                        unused -> new Lazy<>(() -> {
                            try {
                                return new Attempt<>(work.get(), null);
                            } catch (NoSolutionException failure) {
                                return new Attempt<>(null, failure);
                            }
                        }))
                .get();
        if (attempt.failure() != null) {
            throw attempt.failure();
        }
        return type.cast(Objects.requireNonNull(attempt.result()));
    }
}
