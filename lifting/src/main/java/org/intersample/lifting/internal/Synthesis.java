package org.intersample.lifting.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/**
 * H∞-optimal sampled-data control: discrete synthesis on the triple of each level, and a search over the level.
 *
 * <p>The sampler sees no noise, so every such problem is singular. Faint noise and cost are added on u and on y and are
 * shrunk until the level settles. Each controller is then judged on the plant without them.
 *
 * <p>Where w does not reach an integrator of the plant, the infimum is approached by controllers that cancel it, and a pole of the
 * loop runs to z = 1. Such a controller does not survive rounding, so up to 0.4% of the norm is then given away for a stronger
 * disturbance on u, which pushes that pole back.
 */
public final class Synthesis {
    private static final double LEVEL_TOLERANCE = 2e-5;
    private static final double SETTLED = 5e-4;
    private static final double[] REGULARIZATIONS = {1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8};

    /** The shares of the norm that may be given away for conditioning, in the order in which they are tried. */
    private static final double[] CONDITIONING_LOSSES = {1e-4, 1e-3, 3.8e-3};
    /** The distance from the unit circle that a loop's poles should keep. Two that cancel a double integrator need more, since rounding acts on its square. */
    private static final double SAFE_DISTANCE = 1e-6;

    private static final double SAFE_DISTANCE_OF_TWO = 1e-4;
    /** The factor by which the disturbance on u grows at each try, and the least factor by which the distance must follow. */
    private static final double PUSH_RISE = 2;

    private static final double DISTANCE_RISE = 1.1;

    private final HeldPlant plant;
    private final DoubleFunction<Optional<ScatteringTriple>> triples;
    private final ToDoubleFunction<ClosedLoop> judge;
    private final double floor;
    private final double[] controlSizes;
    private final double[] measurementSizes;
    private final double typicalGain;

    /**
     * The best controller found.
     *
     * @param floor a level that no controller gets below on the lifting that the design used
     * @param settled false if the level was still falling at the faintest regularization that could be solved
     * @param least the least norm of any controller that was found
     * @param norm that of this controller, which is higher if some was given away for conditioning
     */
    public record Result(
            DiscreteModel controller, double floor, double regularization, boolean settled, double least, double norm) {
        /** The optimum, to about 0.05%; empty if the level did not settle. */
        public OptionalDouble infimum() {
            return settled ? OptionalDouble.of(least) : OptionalDouble.empty();
        }

        /** What the user should know about this result. */
        public List<String> notes() {
            List<String> notes = new ArrayList<>(List.of(
                    "The problem is singular, as the sampler sees no noise. It was regularized with noise and cost of relative size "
                            + Text.number(regularization)
                            + " on u and y; the norm is that of the plant without them."));
            if (norm > least * (1 + LEVEL_TOLERANCE)) {
                notes.add(
                        "The optimum cancels a pole on the unit circle, which would not survive rounding. This controller keeps clear of that, at a norm "
                                + Text.rough(100 * (norm / least - 1)) + "% above the optimum.");
            }
            if (!settled) {
                notes.add(
                        "The norm was still falling at the faintest regularization that could be solved, so the infimum may be lower, or not attained by any finite gain. A weight on the controls makes the problem well posed.");
            }
            return List.copyOf(notes);
        }
    }

    private Synthesis(
            FiniteLifting lifting,
            DoubleFunction<Optional<ScatteringTriple>> triples,
            ToDoubleFunction<ClosedLoop> judge) {
        this.plant = lifting.plant();
        this.triples = triples;
        this.judge = judge;
        double[] angles = Angles.grid(plant.sampledPoles(), 32);
        this.floor = ParrottBound.of(lifting);
        // Typical sizes are geometric means over a logarithmic grid.
        double lowest = Math.min(0.1, 30 * angles[1]);
        List<FiniteLifting.Blocks> blocks = IntStream.range(0, 16)
                .mapToObj(i -> lifting.blocks(lowest * Math.pow(3 / lowest, i / 15.0)))
                .toList();
        this.typicalGain = typical(blocks, at -> at.g11().norm2());
        this.controlSizes = IntStream.range(0, plant.controls())
                .mapToDouble(j -> typical(
                        blocks,
                        at -> at.g12().block(0, at.g12().rows(), j, j + 1).norm2()))
                .toArray();
        this.measurementSizes = IntStream.range(0, plant.measurements())
                .mapToDouble(i -> typical(
                        blocks,
                        at -> at.g21().block(i, i + 1, 0, at.g21().columns()).norm2()))
                .toArray();
    }

    /** By exact lifting. */
    public static Result exact(HeldPlant plant, Progress progress) {

        return new Synthesis(plant.coarse(), plant::triple, ClosedLoop::estimate).run(progress);
    }

    /** On a finite lifting, such as the fast-sampling approximant. */
    public static Result on(FiniteLifting lifting, Progress progress) {

        return new Synthesis(
                        lifting,
                        lifting::triple,
                        loop -> loop.norm(lifting, 1e-4).lower())
                .run(progress);
    }

    private static double typical(List<FiniteLifting.Blocks> blocks, ToDoubleFunction<FiniteLifting.Blocks> size) {
        return Math.exp(blocks.stream()
                .mapToDouble(size)
                .filter(value -> value > 0 && Double.isFinite(value))
                .map(Math::log)
                .average()
                .orElse(0));
    }

    private Result run(Progress progress) {
        DiscreteModel best = null;
        double bestNorm = Double.POSITIVE_INFINITY;
        double bestRegularization = 0;
        double level = Double.POSITIVE_INFINITY;
        boolean settled = false;
        for (double size : REGULARIZATIONS) {
            progress.report("H-infinity synthesis, regularization " + Text.number(size));
            Attempt attempt =
                    new Attempt(size, size, best != null ? bestNorm : floor > 1e-6 * typicalGain ? floor : typicalGain);
            // The first pass only finds the scale of the problem.
            double tolerance = best == null ? 1e-2 : LEVEL_TOLERANCE;
            double reached = attempt.lowestLevel(level, tolerance);
            for (double backOff = 1e-4; Double.isFinite(reached) && backOff < 1; backOff *= 10) {
                Optional<DiscreteModel> found = attempt.controller();
                double norm = found.map(controller -> judge.applyAsDouble(new ClosedLoop(plant, controller)))
                        .orElse(Double.POSITIVE_INFINITY);
                if (found.isPresent() && norm < bestNorm * (1 - LEVEL_TOLERANCE)) {
                    best = found.get();
                    bestNorm = norm;
                    bestRegularization = size;
                }
                if (norm <= reached * (1 + backOff)) {
                    break;
                }
                // Rounding spoiled the controller at the edge of feasibility.
                attempt.isFeasible(reached * (1 + backOff));
            }
            settled = bestNorm <= floor * (1 + 5 * LEVEL_TOLERANCE)
                    || (tolerance == LEVEL_TOLERANCE
                            && Math.abs(level - reached) <= SETTLED * reached
                            && bestNorm <= reached * (1 + SETTLED));
            // Rank tests can err on a stiff plant, so they only explain a failure.
            if (best == null) {
                Solvability.require(plant);
            }
            if (settled || (best != null && reached > level * 1.02)) {
                break;
            }
            level = reached;
        }
        if (best == null) {
            throw new NoSolutionException(
                    "the Riccati equations had no stabilizing solution at any level: the plant is nearly not stabilizable or not detectable at this period; shorten the period or rescale the model");
        }
        return conditioned(
                new Result(best, Math.min(floor, bestNorm), bestRegularization, settled, bestNorm, bestNorm));
    }

    /** How far the loop's poles are from the unit circle, as a share of what is safe. */
    public static double clearance(ClosedLoop loop) {
        double[] distances = loop.poles().stream()
                .mapToDouble(pole -> 1 - pole.abs())
                .sorted()
                .toArray();
        return Math.min(distances[0] / SAFE_DISTANCE, distances.length > 1 ? distances[1] / SAFE_DISTANCE_OF_TWO : 1);
    }

    /** At the least of the allowed levels, raises the disturbance on u until the poles are clear of the circle or stop moving. */
    private Result conditioned(Result found) {
        Result result = found;
        double clearance = clearance(new ClosedLoop(plant, found.controller()));
        double push = found.regularization();
        for (double loss : CONDITIONING_LOSSES) {
            double level = found.least() * (1 + loss);
            while (clearance < 1 && push < 1 && level > 0) {
                Attempt attempt = new Attempt(found.regularization(), PUSH_RISE * push, found.least());
                Optional<DiscreteModel> pushed = attempt.isFeasible(level) ? attempt.controller() : Optional.empty();
                if (pushed.isEmpty()) {
                    break;
                }
                ClosedLoop loop = new ClosedLoop(plant, pushed.get());
                double norm = judge.applyAsDouble(loop);
                if (!(norm <= level) || clearance(loop) < DISTANCE_RISE * clearance) {
                    break;
                }
                push *= PUSH_RISE;
                clearance = clearance(loop);
                result = new Result(
                        loop.controller(),
                        found.floor(),
                        found.regularization(),
                        found.settled(),
                        Math.min(norm, found.least()),
                        norm);
            }
        }
        return result;
    }

    /** The search at one size of regularization. */
    private final class Attempt {
        private static final int MAX_STEPS = 24;
        private final double size;
        /** The size of the disturbance on u and of the cost on y, which keep the poles off the circle. */
        private final double push;

        private final double reference;
        private Supplier<Optional<Realization>> latest = Optional::empty;

        Attempt(double size, double push, double reference) {
            this.push = push;
            this.size = size;
            this.reference = reference > 0 ? reference : 1;
        }

        /** The controller of the last feasible level. */
        Optional<DiscreteModel> controller() {
            return latest.get().map(model -> Realizations.discrete(model, plant.period()));
        }

        /** Brackets the lowest feasible level with growing steps from a guess, then bisects; infinite if none is feasible. */
        double lowestLevel(double previous, double tolerance) {
            double guess = Double.isFinite(previous) ? Math.min(previous, reference * 1.01) : reference * 1.01;
            boolean feasible = isFeasible(guess);
            double gap = Double.isFinite(previous) ? 10 * tolerance : 1;
            for (int k = 0; k < MAX_STEPS; k++, gap = Math.min(6 * gap, 30)) {
                double next = feasible ? guess / (1 + gap) : guess * (1 + gap);
                if (next < 1e-6 * reference) {
                    break;
                }
                if (isFeasible(next) != feasible) {
                    return LevelSearch.bisect(Math.min(guess, next), Math.max(guess, next), tolerance, this::isFeasible)
                            .upper();
                }
                guess = next;
            }
            return feasible ? guess : Double.POSITIVE_INFINITY;
        }

        boolean isFeasible(double level) {
            Optional<Supplier<Optional<Realization>>> found = level <= floor
                    ? Optional.empty()
                    : triples.apply(level)
                            .flatMap(triple -> regularized(triple, level).find());
            latest = found.orElse(latest);
            return found.isPresent();
        }

        /** The discrete plant of a triple. */
        private CentralController regularized(ScatteringTriple triple, double level) {
            int n = plant.carried();
            int m = plant.controls();
            Matrix input = triple.e().block(0, n, n, n + m);
            Realization path = new Realization(
                    triple.e().block(0, n, 0, n), input, plant.sampler(), Matrix.zeros(plant.measurements(), m));
            double faint = size / Math.sqrt(level);
            double pushed = push / Math.sqrt(level) * reference;
            Matrix x = triple.x()
                    .block(0, n, 0, n)
                    .plus(Symmetric.gram(diagonal(controlSizes, g -> pushed / g).times(input.transpose())));
            Matrix y = triple.y()
                    .plus(Symmetric.gram(Matrix.blockDiagonal(
                            diagonal(measurementSizes, g -> pushed / g).times(path.c()),
                            diagonal(controlSizes, g -> faint * g))));
            return new CentralController(
                    path,
                    x,
                    y,
                    Symmetric.gram(diagonal(measurementSizes, g -> faint * g)),
                    plant.delay().whole());
        }

        private Matrix diagonal(double[] sizes, DoubleUnaryOperator entry) {
            return Matrix.diagonal(Arrays.stream(sizes).map(entry).toArray());
        }
    }
}
