package org.intersample.redesign;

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
import org.intersample.redesign.internal.BarrierSolver;
import org.intersample.redesign.internal.Family;
import org.intersample.redesign.internal.Search;
import org.intersample.redesign.internal.Solution;
import org.intersample.redesign.internal.Stabilizer;

/** The best controller of a given order that a local search finds, with poles and zeros free, from the truncations and conversions of that order. */
final class LowOrderDesigner {
    /** Above this order one start is refined, and briefly: each step costs too much for more. */
    private static final int SMALL_ORDER = 16;

    private static final double SCOUTING_TOLERANCE = 0.05;
    private static final double TOLERANCE = 2e-4;

    private final Designer designer;
    private final SampledProblem problem;
    private final Settings settings;
    private final KeptParts kept;
    private final int order;

    private record Start(DiscreteModel controller, double error) {}

    LowOrderDesigner(Designer designer, int order) {
        this.designer = designer;
        this.problem = designer.problem();
        this.settings = designer.settings();
        this.order = order;
        KeptParts.requireFewEntries(problem);
        this.kept = KeptParts.of(problem, settings.keepDcGain);
        if (order < kept.fixed().order()) {
            throw new BadInputException(
                    "order",
                    "order " + order + " is below the " + kept.fixed().order()
                            + " integrator(s) that keep the DC gain; ask for at least "
                            + kept.fixed().order());
        }
    }

    Draft design() {
        Optional<Optimum> optimum = problem.optimumIfAny(settings.progress);
        Incumbent best = new Incumbent(optimum.map(Optimum::error).orElseGet(problem.floor));
        settings.progress.report("low-order design, order " + order);
        List<Start> starts = starts(optimum).stream()
                .map(controller -> new Start(controller, problem.estimate(controller)))
                .sorted(Comparator.comparingDouble(Start::error))
                .toList();
        starts.forEach(start -> best.offer(start.controller(), start.error(), List.of()));
        boolean small = order <= SMALL_ORDER;
        for (Start start : best.isOptimal() || !small ? starts.subList(0, 1) : scout(starts, optimum, best)) {
            if (!best.isOptimal()) {
                refine(start.controller(), TOLERANCE, small ? 300 : 80, best);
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
        if (order > kept.fixed().order()) {
            DiscreteModel smaller = optimum.filter(found -> found.reduction().keptOrder() < order)
                    .map(found -> found.reduction().truncate(order - 1))
                    .orElseGet(this::faintGain);
            double lag = problem.wiring.bandwidth() * problem.period;
            DoubleStream.of(-0.6, Math.exp(-3 * lag), Math.exp(-lag / 3), Math.exp(-lag / 30))
                    .forEach(pole -> origins.add(problem.discrete(withIdlePoles(Realizations.of(smaller), pole))));
        }
        double nearEnough = 1.02 * optimum.map(Optimum::error).orElse(0.0);
        List<Start> scouted = new ArrayList<>();
        for (DiscreteModel origin : origins) {
            if (scouted.stream().noneMatch(start -> start.error() <= nearEnough)) {
                refine(origin, SCOUTING_TOLERANCE, 60, best).ifPresent(scouted::add);
            }
        }
        return scouted.stream()
                .sorted(Comparator.comparingDouble(Start::error))
                .limit(2)
                .toList();
    }

    private DiscreteModel faintGain() {
        return Models.gain(problem.tustin().d().times(0.1), problem.period);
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
        if (order >= problem.wiring.controller().order()) {
            starts.addAll(List.of(problem.tustin(), problem.zoh()));
        } else if (order >= problem.controllerParts.get().selected().order()) {
            new TruncationDesigner(designer).candidates(order).forEach(draft -> starts.add(draft.controller()));
        }
        if (starts.isEmpty()) {
            starts.add(withKeptDcGain(faintGain()));
        }
        return starts;
    }

    /** With the kept DC gain, and its residues tuned to make up for that. Its poles stay, so that none drifts off to cancel what is kept. */
    private DiscreteModel withKeptDcGain(DiscreteModel controller) {
        Realization free = freePart(controller, 0)
                .split(pole -> pole.minus(Complex.ONE).abs() < 1 - problem.sluggishRadius())
                .rest();
        Family family = Family.fir(1, free, kept.fixed(), kept.dcGain(), problem.period);
        double[] start = family.member(List.of(free.d()));
        return family.model(
                minimize(family, start, SCOUTING_TOLERANCE, 60).map(Solution::x).orElse(start));
    }

    private Optional<Solution> minimize(Family family, double[] start, double tolerance, int maxSteps) {
        Search search = new Search(problem.exactError.get(), family, Double.POSITIVE_INFINITY)
                .withPolesWithin(settings.keepDcGain ? problem.sluggishRadius() : 1);
        return Stabilizer.find(problem.held.coarse(), search, start)
                .flatMap(stable -> BarrierSolver.minimize(search, stable, tolerance, 0, maxSteps));
    }

    /** The controller without the poles nearest to 1, whose place the kept integrators take, and padded with idle states. */
    private Realization freePart(DiscreteModel controller, int leastOrder) {
        Realization free = Realizations.of(controller);
        int replaced = Math.min(kept.fixed().order(), free.order());
        if (replaced > 0) {
            double reach = Eigenvalues.of(free.shifted(-1).a()).stream()
                    .map(Complex::abs)
                    .sorted()
                    .toList()
                    .get(replaced - 1);
            free = free.shifted(-1)
                    .split(pole -> pole.abs() <= reach * (1 + 1e-6) + 1e-7)
                    .rest()
                    .shifted(1);
        }

        return withIdlePoles(
                free,
                IntStream.rangeClosed(1, leastOrder - free.order())
                        .mapToDouble(k -> Math.exp(-problem.wiring.bandwidth() * problem.period * k / 2))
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

    private Optional<Start> refine(DiscreteModel start, double tolerance, int maxSteps, Incumbent best) {
        Realization free = freePart(start, Math.min(order - kept.fixed().order(), start.order() + 4));
        Family family = Family.around(free, kept.fixed(), kept.dcGain(), problem.period);
        return minimize(family, family.member(List.of(free.d())), tolerance, maxSteps)
                .map(found -> {
                    DiscreteModel controller = family.model(found.x());
                    double error = problem.estimate(controller);
                    best.offer(controller, error, found.converged() ? List.of() : List.of(Incumbent.STOPPED_SHORT));
                    return new Start(controller, error);
                });
    }
}
