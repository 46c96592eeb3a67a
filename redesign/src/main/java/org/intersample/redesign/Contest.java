package org.intersample.redesign;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.redesign.internal.method.Conversions;
import org.intersample.redesign.internal.method.SampledProblem;
import org.intersample.redesign.internal.structure.AnalogParts;
import org.intersample.redesign.internal.verdict.RecommendationRule;

/** Chooses the methods that a comparison needs, and runs each once, on all cores. Not safe to share between threads. */
final class Contest {
    /** The methods that others start from, and then those that take longest, so that the cores finish together. */
    private static final List<Method> FIRST_TO_START = List.of(
            Method.IIR,
            Method.TUNED,
            Method.RETUNED,
            Method.TUSTIN,
            Method.FIR,
            Method.LOW_ORDER,
            Method.TUNED_LEAD,
            Method.FIR_FIRST_ORDER);

    private final Redesign problem;
    private final Map<Method, Outcome> done = new EnumMap<>(Method.class);

    Contest(Redesign problem) {
        this.problem = problem;
    }

    /** Retuning needs named gains, and prewarping a resonator or a notch. */
    List<Method> applicable() {
        return Stream.of(Method.values())
                .filter(method ->
                        !problem.tunedGains().isEmpty() || (method != Method.RETUNED && method != Method.RETUNED_LEAD))
                .filter(method -> method != Method.TUSTIN_PREWARPED
                        || !Conversions.warpedFrequencies(problem.task()).isEmpty())
                .toList();
    }

    /** The outcomes, in the order of the methods. */
    List<Outcome> run(List<Method> methods) {
        return run(methods, method -> attempt(problem, method));
    }

    private List<Outcome> run(List<Method> methods, Function<Method, Outcome> attempt) {
        List<Method> schedule = methods.stream()
                .distinct()
                .filter(method -> !done.containsKey(method))
                .sorted(Comparator.comparingInt(method ->
                        FIRST_TO_START.contains(method) ? FIRST_TO_START.indexOf(method) : FIRST_TO_START.size()))
                .toList();
        List<Outcome> outcomes = Parallel.map(schedule, attempt);
        for (int i = 0; i < schedule.size(); i++) {
            done.put(schedule.get(i), outcomes.get(i));
        }
        return methods.stream().distinct().map(done::get).toList();
    }

    /** Runs Tustin's conversions, then the other first choices of the rule, and then the rest, each only if the rule or the advice looks further. */
    Comparison ofCandidates(Design... own) {
        List<Method> all = applicable();
        Comparison familiar =
                comparison(all, method -> method == Method.TUSTIN || method == Method.TUSTIN_PREWARPED, own);
        RecommendationRule<?> rule = familiar.rule();
        if (rule.matchesAnalog()) {
            return familiar;
        }
        Predicate<Method> isFirstChoice = method -> rule.isFirstChoice(method.origin(problem.task()));
        // With a weight, only a familiar controller can settle the matter. If none does, all methods share the cores
        // from the start.
        Comparison probe = rule.scoresByExactError() ? familiar : comparison(all, isFirstChoice, own);
        return comparison(all, probe.rule().isSettled() ? isFirstChoice : method -> true, own);
    }

    private Comparison comparison(List<Method> all, Predicate<Method> isWanted, Design... own) {
        return new Comparison(
                        problem,
                        run(all.stream().filter(isWanted).toList(), this::prepared),
                        all.stream().filter(isWanted.negate()).toList())
                .with(own);
    }

    /** The design with what the ranking needs computed, or the reason why there is none. */
    static Outcome attempt(Redesign problem, Method method) {
        try {
            Design design = problem.design(method);
            design.faults();
            if (problem.hasExactError() && problem.analogLoop().hasGivenWeight()) {
                design.error();
            }
            problem.task()
                    .settings()
                    .progress
                    .report(design.method() + " at period " + Text.number(problem.period()) + " s: "
                            + (design.isStable()
                                    ? "degradation "
                                            + Text.rough(design.degradation().value())
                                    : "unstable"));
            return design;
        } catch (NoSolutionException | BadInputException failure) {
            return new Outcome.Failure(method.toString(), String.valueOf(failure.getMessage()));
        }
    }

    /** A lead starts from the design without one. While it waits for that, its core finds the figures that every summary shows. */
    private Outcome prepared(Method method) {
        if (method == Method.TUNED_LEAD || method == Method.RETUNED_LEAD) {
            problem.analogLoop().behaviours().get(0).prepare();
            Optional.ofNullable(done.get(Method.TUSTIN))
                    .flatMap(Outcome::stableDesign)
                    .ifPresent(design -> design.behaviours().get(0).prepare());
        }
        return attempt(problem, method);
    }

    List<EqualCost> equalCosts() {
        SampledProblem sampled = problem.task().problem();
        int kept = sampled.parts().notStable().order();
        int all = problem.analogLoop().controller().order();
        int entries = problem.entries();
        List<Integer> orders = IntStream.of(1, 2, 4, 8, 16)
                .map(stable -> Math.min(all, kept + stable))
                .distinct()
                .boxed()
                .toList();
        return Parallel.map(orders, order -> {
            Outcome truncation = attempt(problem.withOrder(order), Method.TRUNCATION);
            int cost = truncation instanceof Design design ? design.multiplications() : entries * (2 * order + 1);
            int beside = sampled.loop()
                            .discrete(AnalogParts.held(sampled.parts().notStable(), problem.period()))
                            .multiplications()
                    - entries;
            int taps = Math.max(1, (cost - beside) / entries);
            return new EqualCost(order, truncation, taps, attempt(problem.withTaps(taps), Method.FIR));
        });
    }
}
