package org.intersample.redesign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
    private static final int MOST_STARTS = 3;
    private static final double TOLERANCE = 2e-4;

    private final SampledProblem problem;
    private final Settings settings;
    private final KeptParts kept;
    private final int order;

    private record Start(DiscreteModel controller, double error) {}

    LowOrderDesigner(SampledProblem problem, Settings settings, int order) {
        KeptParts.requireFewEntries(problem);
        this.problem = problem;
        this.settings = settings;
        this.order = order;
        this.kept = KeptParts.of(problem, settings.keepDcGain());
        if (order < kept.fixed().order()) {
            throw new BadInputException(
                    "order",
                    "order " + order + " is below the " + kept.fixed().order()
                            + " integrator(s) that keep the DC gain; ask for at least "
                            + kept.fixed().order());
        }
    }

    Draft design() {
        Optional<Optimum> optimum = problem.optimumIfAny(settings.progress());
        Incumbent best = new Incumbent(optimum.map(Optimum::error).orElseGet(problem.floor));
        settings.progress().report("low-order design, order " + order);
        List<Start> starts = starts(optimum).stream()
                .map(controller -> new Start(controller, problem.estimate(controller)))
                .sorted(Comparator.comparingDouble(Start::error))
                .toList();
        starts.forEach(start -> best.offer(start.controller(), start.error(), List.of()));
        // Starts of equal error are the same controller reached by two ways.
        double previous = 0;
        int tried = 0;
        for (Start start : starts) {
            boolean unstable = Double.isInfinite(start.error());
            if (best.isOptimal() || (tried >= (order > 16 ? 1 : MOST_STARTS) && !best.isEmpty())) {
                break;
            }
            if (unstable ? order <= 16 || best.isEmpty() : start.error() > previous * (1 + 1e-6)) {
                refine(start.controller(), best);
                tried++;
            }
            previous = start.error();
        }
        return best.draft()
                .orElseThrow(() -> new NoSolutionException("no stabilizing controller of order " + order
                        + " was found; try a higher order, a shorter period, or the method iir"));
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
        if (settings.keepDcGain()) {
            starts.replaceAll(this::withKeptDcGain);
        }
        if (order >= problem.wiring.controller().order()) {
            starts.addAll(List.of(problem.tustin(), problem.zoh()));
        } else if (order >= problem.controllerParts.get().selected().order()) {
            new TruncationDesigner(problem, settings)
                    .candidates(order)
                    .forEach(draft -> starts.add(draft.controller()));
        }
        if (starts.isEmpty()) {
            starts.add(withKeptDcGain(Models.gain(problem.tustin().d().times(0.1), problem.period)));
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
        return family.model(minimize(family, start).map(Solution::x).orElse(start));
    }

    private Optional<Solution> minimize(Family family, double[] start) {
        Search search = new Search(problem.exactError.get(), family, Double.POSITIVE_INFINITY)
                .withPolesWithin(settings.keepDcGain() ? problem.sluggishRadius() : 1);
        return Stabilizer.find(problem.held.coarse(), search, start)
                .flatMap(stable -> BarrierSolver.minimize(search, stable, TOLERANCE, 0, order > 16 ? 80 : 300));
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
        free = free.shifted(-1).balanced().shifted(1);
        int idle = Math.max(0, leastOrder - free.order());
        double size = free.b().isZero() ? 1 : free.b().norm1() / free.order();
        Matrix poles = Matrix.of(
                idle,
                idle,
                (i, j) -> i == j ? Math.exp(-problem.wiring.bandwidth() * problem.period * (i + 1) / 2) : 0);
        return free.plus(new Realization(
                poles,
                Matrix.of(idle, free.inputs(), (i, j) -> size * Math.cos(i * j)),
                Matrix.zeros(free.outputs(), idle),
                free.d().times(0)));
    }

    private void refine(DiscreteModel start, Incumbent best) {
        Realization free = freePart(start, Math.min(order - kept.fixed().order(), start.order() + 4));
        Family family = Family.around(free, kept.fixed(), kept.dcGain(), problem.period);
        minimize(family, family.member(List.of(free.d()))).ifPresent(found -> {
            DiscreteModel controller = family.model(found.x());
            best.offer(
                    controller,
                    problem.estimate(controller),
                    found.converged() ? List.of() : List.of(Incumbent.STOPPED_SHORT));
        });
    }
}
