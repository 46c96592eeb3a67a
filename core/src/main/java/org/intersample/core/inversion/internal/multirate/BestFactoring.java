package org.intersample.core.inversion.internal.multirate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.problem.TrackingSimulation;
import org.intersample.core.inversion.internal.singlerate.SingleRateInverse;

/** The split with the least L2 error. The winner depends on the reference, so each candidate is simulated. */
public record BestFactoring(Factoring split, HeldInput input, List<String> notes) {
    private static final int MAX_GROUPS = 10;
    /** Candidates times samples times (order + 8) for a full search: a few seconds. */
    private static final double MAX_WORK = 1e8;

    public static BestFactoring of(TrackingProblem problem, Factorings splits, TrackingSimulation simulation) {
        List<String> notes = new ArrayList<>();
        List<Factoring> candidates = new ArrayList<>(List.of(new Factoring(0, List.of())));
        Optional<BalancedInverse> inverse = Optional.empty();
        NoSolutionException refusal =
                new NoSolutionException("every split overflows; shorten the duration or use optimal");
        try {
            if (problem.order() > 0) {
                inverse = Optional.of(new BalancedInverse(problem, splits));
                candidates.add(splits.multirate());
                candidates.addAll(between(problem, splits, notes));
            }
        } catch (NoSolutionException noDesiredState) {
            refusal = noDesiredState;
            notes.add("the search was limited to stable inversion: " + noDesiredState.getMessage());
        }
        BestFactoring best = null;
        double least = Double.POSITIVE_INFINITY;
        for (Factoring split : candidates) {
            try {
                HeldInput input = split.order() == 0
                        ? SingleRateInverse.filtered(problem, splits.model().exact())
                        : inverse.orElseThrow().input(split);
                double error = simulation.l2(input);
                if (error < least * (1 - 1e-9)) {
                    least = error;
                    best = new BestFactoring(split, input, notes);
                }
            } catch (NoSolutionException unusable) {
                // A zero on the unit circle rules out only the splits that leave it in H₂.
                refusal = inverse.isPresent() ? unusable : refusal;
            }
        }
        if (best == null) {
            throw refusal;
        }
        return best;
    }

    private static List<Factoring> between(TrackingProblem problem, Factorings splits, List<String> notes) {
        List<List<Integer>> groups = splits.groups();
        int count = groups.size();
        if (count <= 1
                || (count <= MAX_GROUPS
                        && Math.scalb(2.0, count) * problem.samples() * (problem.order() + 8) <= MAX_WORK)) {
            return IntStream.range(1, 1 << count)
                    .boxed()
                    .flatMap(mask -> splits.with(IntStream.range(0, count)
                            .filter(i -> (mask >> i & 1) != 0)
                            .mapToObj(groups::get)
                            .toList()))
                    .toList();
        }
        List<Factoring> nested = IntStream.rangeClosed(1, count)
                .boxed()
                .flatMap(size -> splits.with(groups.subList(0, size)))
                .limit((long) Math.max(2, MAX_WORK / problem.samples() / (problem.order() + 8)))
                .toList();
        notes.add(
                "the search was limited to " + (nested.size() + 2)
                        + " splits, which give H1 the zeros nearest to -1 first, so another may do better; shorten the duration or reduce the plant for a full search");
        return nested;
    }
}
