package org.intersample.redesign;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.fastsample.Convergence;
import org.intersample.fastsample.Reading;
import org.intersample.fastsample.internal.FastSteps;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.ParrottBound;
import org.intersample.redesign.internal.ErrorModel;
import org.jspecify.annotations.Nullable;

/** A loop at one period and delay, with the costly results that its designs share. */
final class SampledProblem {
    /** The deviation from the exact gain at which an approximant is fast enough to design on. */
    private static final double UPSAMPLING_TOLERANCE = 0.01;

    static final int MOST_MEASURED_UPSAMPLING = 32;
    /** Times the bandwidth. */
    private static final double SHORTEST_PERIOD = 1e-6;

    final Wiring wiring;
    final double period;
    final double computationDelay;
    final SampledPlant exact;
    final HeldPlant held;
    final Lazy<SampledPlant> tracking;
    final Lazy<SampledPlant> firstOrder;
    final Lazy<ErrorModel> exactError;
    final Lazy<Double> floor;
    final Lazy<Integer> upsampling = new Lazy<>(this::measureUpsampling);
    /** The analog controller's integrators and unstable poles, and its stable rest. */
    final Lazy<Realization.Parts> controllerParts;

    private final Map<Integer, Lazy<FirstOrder>> approximants = new ConcurrentHashMap<>();
    private volatile @Nullable SampledLoop lastLoop;
    private @Nullable Optimum optimum;
    private @Nullable NoSolutionException optimumFailure;

    /** The first-order plant under fast sampling. */
    record FirstOrder(FiniteLifting lifting, ErrorModel error) {}

    SampledProblem(Wiring wiring, double period, double computationDelay) {
        if (period * wiring.bandwidth() < SHORTEST_PERIOD) {
            throw new BadInputException(
                    "period",
                    "the period is below " + Text.number(SHORTEST_PERIOD / wiring.bandwidth())
                            + " s, a millionth of the loop's time scale, where the error is lost in rounding and every conversion is as good as exact; use discretize, or a longer period");
        }
        this.wiring = wiring;
        this.period = period;
        this.computationDelay = computationDelay;
        this.exact = sampled(wiring.exactError());
        this.held = FastSteps.held(exact);
        this.tracking = new Lazy<>(() -> sampled(wiring.tracking()));
        this.firstOrder = new Lazy<>(() -> sampled(wiring.firstOrderError()));
        this.exactError = new Lazy<>(() -> ErrorModel.of(held.coarse()));
        this.floor = new Lazy<>(() -> ParrottBound.of(held.coarse()));
        this.controllerParts =
                new Lazy<>(() -> Realizations.of(wiring.controller()).splitUnstable(false));
    }

    private SampledPlant sampled(ContinuousModel model) {
        return SampledPlant.of(model, wiring.controls(), wiring.measurements(), period)
                .withDelay(computationDelay);
    }

    FirstOrder firstOrder(int steps) {
        return approximants
                .computeIfAbsent(
                        steps,
                        n -> new Lazy<>(() -> {
                            FiniteLifting lifting = FastSteps.lifting(FastSteps.held(firstOrder.get()), n, false);
                            return new FirstOrder(lifting, ErrorModel.of(lifting));
                        }))
                .get();
    }

    /** The radius of a pole that decays 20 times more slowly than the slowest of the analog loop. */
    double sluggishRadius() {
        return Math.exp(period
                * wiring.closedLoop().poles().stream()
                        .mapToDouble(Complex::re)
                        .max()
                        .orElseThrow()
                / 20);
    }

    /** The true loop. The last one is kept: the optimizer's final check and the certificate need the same poles, which are costly for a long FIR. */
    SampledLoop close(DiscreteModel controller) {
        SampledLoop known = lastLoop;
        if (known == null
                || known.controller().period() != controller.period()
                || !Realizations.of(known.controller()).equals(Realizations.of(controller))) {
            known = exact.close(controller);
            lastLoop = known;
        }
        return known;
    }

    /** Whether the loop has a pole nearer to z = 1 than {@link #sluggishRadius}, beside those of the weight. */
    boolean isSluggish(SampledLoop loop) {
        Predicate<Complex> slow = pole -> pole.minus(Complex.ONE).abs() < 1 - sluggishRadius();
        return loop.poles().stream().filter(slow).count()
                > Eigenvalues.of(wiring.weights().a()).stream()
                        .map(pole -> pole.times(period).exp())
                        .filter(slow)
                        .count();
    }

    /** The exact error without its certificate; infinite for an unstable loop. */
    double estimate(DiscreteModel controller) {
        return new ClosedLoop(held, controller).estimate();
    }

    DiscreteModel discrete(Realization model) {
        return Realizations.discrete(model, period);
    }

    DiscreteModel tustin() {
        return Discretization.tustin(wiring.controller(), period);
    }

    DiscreteModel zoh() {
        return Discretization.zoh(wiring.controller(), period);
    }

    Realization hold(Realization part) {
        return Realizations.of(Discretization.zoh(Realizations.continuous(part), period));
    }

    /** The least N within the tolerance for this loop, or the most that is tried. */
    static int upsamplingFor(SampledLoop loop) {
        return Convergence.of(loop)
                .leastUpsampling(UPSAMPLING_TOLERANCE, Reading.SAMPLED, MOST_MEASURED_UPSAMPLING)
                .orElse(MOST_MEASURED_UPSAMPLING);
    }

    /** Measured on the exact error under Tustin's controller or, if that is unstable, on the first-order plant alone. */
    private int measureUpsampling() {
        return controllerUpsampling(tustin())
                .orElseGet(() -> upsamplingFor(firstOrder
                        .get()
                        .close(Models.gain(Matrix.zeros(wiring.controls(), wiring.measurements()), period))));
    }

    OptionalInt controllerUpsampling(DiscreteModel controller) {
        SampledLoop loop = close(controller);
        return loop.isStable() ? OptionalInt.of(upsamplingFor(loop)) : OptionalInt.empty();
    }

    /** The H∞-optimal controller, synthesized once. */
    synchronized Optimum optimum(Progress progress) {
        if (optimum == null && optimumFailure == null) {
            try {
                optimum = Optimum.of(this, progress);
            } catch (NoSolutionException failure) {
                optimumFailure = failure;
            }
        }
        if (optimum == null) {
            throw Objects.requireNonNull(optimumFailure);
        }
        return optimum;
    }

    /** The optimum as a start for another method, which goes on without it if there is none. */
    Optional<Optimum> optimumIfAny(Progress progress) {
        try {
            return Optional.of(optimum(progress));
        } catch (NoSolutionException failure) {
            return Optional.empty();
        }
    }
}
