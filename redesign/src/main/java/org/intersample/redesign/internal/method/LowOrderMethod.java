package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.redesign.internal.solver.BarrierSolver;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.solver.EarlierSearches;
import org.intersample.redesign.internal.solver.Solution;
import org.intersample.redesign.internal.solver.Stabilizer;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.KeptParts;
import org.intersample.redesign.internal.structure.Structures;

/** The best controller of a given order that a local search finds, with poles and zeros free, from the truncations and conversions of that order. */
public final class LowOrderMethod {
    /** Above this order one start is refined, and briefly: each step costs too much for more. */
    private static final int SMALL_ORDER = 16;

    private static final BarrierSolver.Stop SCOUTING = new BarrierSolver.Stop(0.05, 0, 60);
    private static final double TOLERANCE = 2e-4;
    private static final int MOST_STEPS = 300;
    private static final int MOST_STEPS_AT_HIGH_ORDER = 80;
    /** Scouting ends once a start has come within this factor of the optimum. */
    private static final double NEAR_ENOUGH = 1.02;

    private final DesignTask task;
    private final SampledProblem problem;
    private final Settings settings;
    private final KeptParts kept;
    private final int order;

    private record Start(DiscreteModel controller, double error) {}

    public LowOrderMethod(DesignTask task, int order) {
        this.task = task;
        this.problem = task.problem();
        this.settings = task.settings();
        this.order = order;
        this.kept = KeptParts.forFreePoles(problem.parts(), settings.keepDcGain, problem.period());
        if (order < kept.order()) {
            throw new BadInputException(
                    "order",
                    "order " + order + " is below the " + kept.order()
                            + " pole(s) of integrators and resonators that keep_dc_gain keeps; ask for at least "
                            + kept.order());
        }
    }

    public Draft design() {
        Optional<Optimum> optimum = task.optimumIfAny();
        Incumbent best = new Incumbent(optimum.map(Optimum::target).orElseGet(problem.exact()::floor));
        settings.progress.report("low-order design, order " + order);
        List<Start> starts = starts(optimum).stream()
                .map(controller -> new Start(controller, problem.exact().estimate(controller)))
                .sorted(Comparator.comparingDouble(Start::error))
                .toList();
        starts.forEach(start -> best.offer(start.controller(), start.error(), List.of()));
        boolean small = order <= SMALL_ORDER;
        BarrierSolver.Stop closely = new BarrierSolver.Stop(TOLERANCE, 0, small ? MOST_STEPS : MOST_STEPS_AT_HIGH_ORDER)
                .after(new EarlierSearches());
        for (Start start : best.isOptimal() || !small ? starts.subList(0, 1) : scout(starts, optimum, best)) {
            if (!best.isOptimal()) {
                refine(start.controller(), closely, best);
            }
        }
        return best.draft()
                .orElseThrow(() -> new NoSolutionException("no stabilizing controller of order " + order
                        + " was found; try a higher order, a shorter period, or the method iir"));
    }

    /** The two most promising controllers after a few steps from each start. Unless one is near the optimum by then, more starts get a pole of their own. */
    private List<Start> scout(List<Start> starts, Optional<Optimum> optimum, Incumbent best) {
        List<DiscreteModel> origins =
                new ArrayList<>(starts.stream().map(Start::controller).toList());
        if (order > kept.order()) {
            DiscreteModel smaller = optimum.filter(found -> found.reduction().keptOrder() < order)
                    .map(found -> found.reduction().truncate(order - 1))
                    .orElseGet(this::faintGain);
            double lag = problem.loop().bandwidthAngle();
            DoubleStream.of(-0.6, Math.exp(-3 * lag), Math.exp(-lag / 3), Math.exp(-lag / 30))
                    .forEach(pole ->
                            origins.add(problem.loop().discrete(withIdlePoles(Realizations.of(smaller), pole))));
        }
        double nearEnough = NEAR_ENOUGH * optimum.map(Optimum::target).orElse(0.0);
        List<Start> scouted = new ArrayList<>();
        for (DiscreteModel origin : origins) {
            if (scouted.stream().noneMatch(start -> start.error() <= nearEnough)) {
                refine(origin, SCOUTING, best).ifPresent(scouted::add);
            }
        }
        return scouted.stream()
                .sorted(Comparator.comparingDouble(Start::error))
                .limit(2)
                .toList();
    }

    private DiscreteModel faintGain() {
        return Models.gain(problem.tustin().d().times(0.1), problem.period());
    }

    private List<DiscreteModel> starts(Optional<Optimum> optimum) {
        List<DiscreteModel> starts = new ArrayList<>();
        optimum.filter(found -> found.reduction().keptOrder() <= order).ifPresent(found -> {
            if (found.controller().order() <= order) {
                starts.add(found.controller());
            } else {
                starts.addAll(List.of(
                        found.reduction().truncate(order), found.reduction().residualize(order)));
            }
        });
        if (settings.keepDcGain) {
            starts.replaceAll(this::withKeptDcGain);
        }
        if (order >= problem.controller().order()) {
            // Tustin's rule moves a resonator along the circle.
            starts.addAll(List.of(
                    kept.adjustable().order() == 0 ? problem.tustin() : withKeptDcGain(problem.tustin()),
                    problem.zoh()));
        } else if (order >= problem.parts().notStable().order()) {
            new TruncationMethod(task).candidates(order).forEach(draft -> starts.add(draft.controller()));
        }
        if (starts.isEmpty()) {
            starts.add(withKeptDcGain(faintGain()));
        }
        return starts;
    }

    /** With the kept DC gain, and its residues tuned to make up for that. Its poles stay, so that none drifts off to cancel what is kept. */
    private DiscreteModel withKeptDcGain(DiscreteModel controller) {
        Realization free = freePart(controller, 0)
                .split(pole ->
                        pole.minus(Complex.ONE).abs() < 1 - problem.loop().sluggishRadius())
                .rest();
        ControllerStructure structure = Structures.fir(1, kept.with(free), problem.period());
        double[] start = structure.member(List.of(free.d()));
        return structure.model(
                minimize(structure, start, SCOUTING).map(Solution::x).orElse(start));
    }

    private Optional<Solution> minimize(ControllerStructure structure, double[] start, BarrierSolver.Stop stop) {
        DesignProblem posed = DesignProblem.minimizing(
                        structure, List.of(problem.exact().objective()))
                .withPolesWithin(settings.keepDcGain ? problem.loop().sluggishRadius() : 1);
        return Stabilizer.find(posed, problem.exact()::dilated, start)
                .flatMap(stable -> BarrierSolver.minimize(posed, stable, stop));
    }

    /** The controller without the poles nearest to the kept ones, which take their place, and padded with idle states. */
    private Realization freePart(DiscreteModel controller, int leastOrder) {
        Realization free = Realizations.of(controller);
        List<Complex> others = new ArrayList<>(Eigenvalues.of(free.shifted(-1).a()));
        List<Complex> replaced = new ArrayList<>();
        for (Complex pole : kept.poles()) {
            others.stream()
                    .min(Comparator.comparingDouble(
                            other -> other.minus(pole.minus(Complex.ONE)).abs()))
                    .ifPresent(nearest -> {
                        others.remove(nearest);
                        replaced.add(nearest);
                    });
        }
        if (!replaced.isEmpty()) {
            // Rounding differs between the eigenvalues and the Schur form, and a pair goes as a whole.
            free = free.shifted(-1)
                    .split(pole -> replaced.stream()
                            .anyMatch(
                                    gone -> Math.hypot(pole.re() - gone.re(), Math.abs(pole.im()) - Math.abs(gone.im()))
                                            <= 1e-6 * gone.abs() + 1e-7))
                    .rest()
                    .shifted(1);
        }
        return withIdlePoles(
                free,
                IntStream.rangeClosed(1, leastOrder - free.order())
                        .mapToDouble(k -> Math.exp(-problem.loop().bandwidthAngle() * k / 2))
                        .toArray());
    }

    /** Balanced, and with states that the input reaches but the output does not see yet. */
    private static Realization withIdlePoles(Realization given, double... poles) {
        Realization model = given.shifted(-1).balanced().shifted(1);
        double size = model.b().isZero() ? 1 : model.b().norm1() / model.order();
        return model.plus(new Realization(
                Matrix.diagonal(poles),
                Matrix.of(poles.length, model.inputs(), (i, j) -> size * Math.cos(i * j)),
                Matrix.zeros(model.outputs(), poles.length),
                model.d().times(0)));
    }

    private Optional<Start> refine(DiscreteModel start, BarrierSolver.Stop stop, Incumbent best) {
        Realization free = freePart(start, Math.min(order - kept.order(), start.order() + 4));
        ControllerStructure structure = Structures.around(free, kept, problem.period());
        return minimize(structure, structure.member(List.of(free.d())), stop).map(found -> {
            DiscreteModel controller = structure.model(found.x());
            double error = problem.exact().estimate(controller);
            best.offer(controller, error, found.converged() ? List.of() : List.of(Incumbent.STOPPED_SHORT));
            return new Start(controller, error);
        });
    }
}
