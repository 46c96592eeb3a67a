package org.intersample.core.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.inversion.internal.continuous.ZeroDynamics;
import org.intersample.core.inversion.internal.multirate.BalancedInverse;
import org.intersample.core.inversion.internal.multirate.BestFactoring;
import org.intersample.core.inversion.internal.multirate.Factoring;
import org.intersample.core.inversion.internal.multirate.Factorings;
import org.intersample.core.inversion.internal.multirate.SquareInverse;
import org.intersample.core.inversion.internal.optimal.NormOptimalInverse;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.ShiftedProblem;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.inversion.internal.singlerate.SingleRateInverse;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.internal.Plants;

/**
 * Feedforward for a plant behind a zero-order hold: inputs u[0] … u[N − 1] that make it follow a reference from rest.
 *
 * <pre>{@code
 * var inversion = Inversion.of(tf("1/(s^2(s+30))"), 0.01, 2, Reference.move(0.5, 0.4, 1, 3));
 * double[] input = inversion.solve(InversionMethod.STABLE).input(0);
 * System.out.println(inversion.rank());
 * }</pre>
 *
 * <p>With dead time τ the input leads by τ, and errors are measured from τ to the duration plus τ, where that input acts.
 */
public final class Inversion {
    /** Past this growth of an unstable mode over the window, rounding shows in the error. */
    private static final double NOTABLE_GROWTH = Math.log(1e6);

    private final ShiftedProblem shifted;
    private final TrackingProblem problem;
    private final Lazy<SingleRateInverse> held;

    private Inversion(ShiftedProblem shifted) {
        this.shifted = shifted;
        this.problem = shifted.problem();
        this.held = new Lazy<>(() -> SingleRateInverse.of(
                shifted.problem().plant().zeroPoleGain(), shifted.problem().period()));
    }

    /**
     * The problem of following these references over a window that starts at time 0.
     *
     * @param duration of the window in seconds, rounded up to whole periods. A last constant piece that reaches its end is taken to last for good.
     * @param references one for each output
     */
    public static Inversion of(ContinuousModel plant, double period, double duration, Reference... references) {
        TrackingProblem.requireSquare(plant, references.length);
        double samples =
                Math.ceil(Checks.positive("duration", duration) / Checks.positive("period", period) * (1 - 1e-9));
        if (samples < 1 || samples * references.length > Limits.samples()) {
            throw new BadInputException(
                    "duration",
                    "the duration spans " + Text.number(samples) + " periods; give from 1 to "
                            + Limits.samples() / references.length + ", or use a longer period");
        }
        if (!plant.isScalar() && ZeroDynamics.continuous(plant).isEmpty()) {
            throw ZeroDynamics.singular();
        }
        return new Inversion(new ShiftedProblem(
                plant,
                period,
                (int) samples,
                Arrays.stream(references)
                        .map(reference -> reference.curve().heldFrom(duration))
                        .toList()));
    }

    /**
     * The finite-interval inverse of a scalar plant: the least-norm input u[0…N] that brings the samples nearest to target[0…N] (Sogo and Adachi, A limiting
     * property of the inverse of sampled-data systems on a finite-time interval, 2001). It is the causal recursion, in linear time. As the period shrinks it
     * converges for relative degree 1 and 2, even with unstable zeros, and diverges for 3 or more.
     */
    public static double[] finiteInterval(ContinuousModel plant, double period, double[] target) {
        Checks.inRange("samples", target.length, 1, Limits.samples() + 1);
        Checks.finite("the target", target);
        if (plant.delay() != 0) {
            throw new BadInputException(
                    "plant",
                    "the finite-interval inverse needs a plant without dead time; remove it and advance the target by it");
        }
        return SingleRateInverse.of(ShiftedProblem.cancelled(Plants.roots(plant)), Checks.positive("period", period))
                .causal(target);
    }

    public double period() {
        return problem.period();
    }

    /** N, the number of input samples. */
    public int samples() {
        return problem.samples();
    }

    /** The zeros of a scalar plant's hold model, without dead time and cancelled modes, sorted by real, then imaginary part. */
    public List<Complex> zeros() {
        return scalar("a list of zeros").zeros().stream().map(Complex.ONE::plus).toList();
    }

    /** Its poles, in the order of the plant's. */
    public List<Complex> poles() {
        return scalar("a list of poles").poles().stream().map(Complex.ONE::plus).toList();
    }

    /**
     * The input of one method.
     *
     * @throws NoSolutionException if the method cannot take this plant; the message names one that can
     */
    public Feedforward solve(InversionMethod method) {
        boolean scalar = problem.channels() == 1;
        return switch (method) {
            case CAUSAL -> {
                SingleRateInverse model = scalar("causal");
                double[] input = model.causal(problem.references().get(0).sampled(period(), 0, samples() + 1));
                yield new Feedforward(
                        shifted,
                        method,
                        Optional.empty(),
                        new HeldInput(0, new double[][] {input}, Double.POSITIVE_INFINITY, 0),
                        model.divergence().map(cause -> "the causal inverse diverges: " + cause).stream()
                                .toList());
            }
            case STABLE ->
                result(
                        method,
                        scalar
                                ? SingleRateInverse.filtered(problem, held.get().exact())
                                : SquareInverse.stable(problem));
            case MULTIRATE ->
                result(
                        method,
                        scalar ? input(new Factorings(held.get()).multirate()) : SquareInverse.multirate(problem));
            case BALANCED -> {
                BestFactoring best =
                        BestFactoring.of(problem, new Factorings(scalar("balanced")), shifted.simulation());
                Split split = new Split(best.split().order(), best.split().zeros());
                yield new Feedforward(shifted, method, Optional.of(split), best.input(), best.notes());
            }
            case ZPETC -> approximate(method, SingleRateInverse.Approximation.ZPETC);
            case ZMETC -> approximate(method, SingleRateInverse.Approximation.ZMETC);
            case NPZ_IGNORE -> approximate(method, SingleRateInverse.Approximation.NPZ_IGNORE);
            case OPTIMAL -> result(method, new NormOptimalInverse(problem, shifted.panels()).input());
        };
    }

    /** Balanced inversion with a given split. */
    public Feedforward solve(Split split) {
        splits(split);
        return new Feedforward(
                shifted, InversionMethod.BALANCED, Optional.of(split), input(factoring(split)), List.of());
    }

    /** The two factors of a split. H₁ takes as many complex pairs of poles as fit. */
    public Decomposition decomposition(Split split) {
        return decomposition(split, splits(split).somePoles(split.order()));
    }

    /** The two factors of a split, with the poles of H₁ given as positions in {@link #poles}. */
    public Decomposition decomposition(Split split, List<Integer> poles) {
        List<DiscreteModel> factors = splits(split).decompose(factoring(split), poles, period());
        return new Decomposition(factors.get(0), factors.get(1));
    }

    /** Every method, ranked. */
    public Ranking rank() {
        return rank(List.of(InversionMethod.values()), Progress.NONE);
    }

    /** These methods, ranked by their L2 error. One method's refusal does not stop the rest. */
    public Ranking rank(Collection<InversionMethod> methods, Progress progress) {
        List<Feedforward> ranked = new ArrayList<>();
        List<Ranking.Refusal> refused = new ArrayList<>();
        for (InversionMethod method : methods.stream().distinct().toList()) {
            progress.report("inverting: " + method);
            try {
                Feedforward result = solve(method);
                double l2 = result.error().l2();
                ranked.add(
                        (int) ranked.stream()
                                .filter(other -> other.error().l2() <= l2)
                                .count(),
                        result);
            } catch (NoSolutionException refusal) {
                refused.add(new Ranking.Refusal(method, String.valueOf(refusal.getMessage())));
            }
        }
        return new Ranking(ranked, refused, warnings());
    }

    /** What to know about this problem whatever the method, each with its mend. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        int needed = ZeroDynamics.continuous(problem.plant())
                        .map(ZeroDynamics::derivatives)
                        .orElse(0)
                - 1;
        int smoothness = problem.references().stream()
                .mapToInt(PiecewisePolynomial::smoothness)
                .min()
                .orElseThrow();
        if (smoothness < needed) {
            warnings.add("the reference is too rough: "
                    + (smoothness < 0 ? "its value" : "its derivative of order " + (smoothness + 1))
                    + " jumps, so the input grows as the period shrinks; give it "
                    + (needed == 0 ? "no jumps" : needed + " continuous derivative" + (needed == 1 ? "" : "s"))
                    + ", as a move of smoothness " + needed + " or more has");
        }
        if (problem.onset() < 0) {
            warnings.add("the reference starts " + Text.number(-problem.onset())
                    + " s before any input can reach the output; start it that much later");
        } else if (problem.onset() >= samples() * period()) {
            warnings.add(
                    "the reference rests throughout the window; lengthen the duration or start the reference earlier");
        }
        double growth =
                problem.plant().poles().stream().mapToDouble(Complex::re).max().orElse(0);
        if (growth * samples() * period() > NOTABLE_GROWTH) {
            warnings.add(
                    "the plant is unstable: in open loop, rounding and cut-off pre-actuation grow like exp("
                            + Text.number(growth)
                            + " t) and may dominate the errors; apply the input inside a stabilizing loop, and shorten the duration to compare methods");
        }
        return List.copyOf(warnings);
    }

    private Feedforward result(InversionMethod method, HeldInput input) {
        return new Feedforward(shifted, method, Optional.empty(), input, List.of());
    }

    private Feedforward approximate(InversionMethod method, SingleRateInverse.Approximation approximation) {
        return result(
                method,
                SingleRateInverse.filtered(problem, scalar(method.toString()).approximate(approximation)));
    }

    private static Factoring factoring(Split split) {
        return new Factoring(split.order(), split.zeros());
    }

    private HeldInput input(Factoring split) {
        return split.order() == 0
                ? SingleRateInverse.filtered(problem, held.get().exact())
                : new BalancedInverse(problem, new Factorings(held.get())).input(split);
    }

    private Factorings splits(Split split) {
        Factorings splits = new Factorings(scalar("a split"));
        splits.require(factoring(split));
        return splits;
    }

    private SingleRateInverse scalar(String what) {
        if (problem.channels() > 1) {
            throw new NoSolutionException(what + " needs a plant with one input; use stable, multirate or optimal");
        }
        return held.get();
    }
}
