package org.intersample.redesign;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.redesign.internal.loop.Instability;
import org.intersample.redesign.internal.verdict.Advice;
import org.intersample.redesign.internal.verdict.LoopContender;
import org.intersample.redesign.internal.verdict.RecommendationRule;

/** Designs of one problem side by side, and the one that is recommended. */
public final class Comparison {
    /** A design that beats the synthesized optimum by more than this share shows that it was none. */
    private static final double OPTIMUM_PRECISION = 2e-3;

    private final Redesign problem;
    private final List<Outcome> outcomes;
    private final List<Method> omitted;
    private final List<Design> designs;
    private final IdentityHashMap<LoopContender, Design> byContender = new IdentityHashMap<>();
    private final RecommendationRule<LoopContender> rule;
    private final Lazy<Optional<LoopContender>> best;
    private final Lazy<String> advice = new Lazy<>(this::advise);

    Comparison(Redesign problem, List<Outcome> outcomes, List<Method> omitted) {
        this.omitted = omitted;
        this.problem = problem;
        this.outcomes = List.copyOf(outcomes);
        this.designs = outcomes.stream()
                .filter(Design.class::isInstance)
                .map(Design.class::cast)
                .toList();
        this.rule = new RecommendationRule<>(
                designs.stream().map(Design::contender).toList(),
                problem.analogLoop().hasGivenWeight() && problem.hasExactError(),
                problem.sensitivityLimit(),
                !problem.tunedGains().isEmpty());
        for (int i = 0; i < designs.size(); i++) {
            byContender.put(rule.contenders().get(i), designs.get(i));
        }
        this.best = new Lazy<>(rule::best);
    }

    public List<Outcome> outcomes() {
        return outcomes;
    }

    /** The methods that {@link Redesign#compareCandidates} did not run, because their designs could not be recommended. Otherwise empty. */
    public List<Method> omitted() {
        return omitted;
    }

    /**
     * With further designs of the same problem, such as a user's own from {@link Redesign#assess}.
     *
     * @throws BadInputException if a design has another plant, analog controller, filter, weight, period or delay
     */
    public Comparison with(Design... more) {
        Redesign common = outcomes.isEmpty() && more.length > 0 ? more[0].problem() : problem;
        if (!Stream.of(more)
                .allMatch(design -> design.problem()
                        .task()
                        .problem()
                        .loop()
                        .isSameAs(common.task().problem().loop()))) {
            throw new BadInputException(
                    "the designs belong to different loops, weights, periods or delays, so their figures cannot be compared; assess their controllers on one problem");
        }
        return new Comparison(
                common, Stream.concat(outcomes.stream(), Stream.of(more)).toList(), omitted);
    }

    /**
     * The design's exact error over the least that any controller reaches, with no constraint such as a kept DC gain. Empty if the design is
     * unstable or of another problem, if {@link Method#IIR} is not in the comparison, or if synthesis could not settle that least error.
     */
    public OptionalDouble ratioToOptimum(Design design) {
        boolean comparable = design.isStable()
                && design.certifiedError().isPresent()
                && design.problem()
                        .task()
                        .problem()
                        .loop()
                        .isSameAs(problem.task().problem().loop());
        Optional<Design> optimal =
                designs.stream().filter(other -> other.isBy(Method.IIR)).findFirst();
        OptionalDouble optimum = comparable && optimal.isPresent()
                ? optimal.get().problem().task().leastError()
                : OptionalDouble.empty();
        if (optimum.isEmpty()) {
            return optimum;
        }
        double least = Stream.concat(designs.stream().filter(Design::isStable), Stream.of(design))
                .flatMap(other -> other.certifiedError().stream())
                .mapToDouble(Norm::lower)
                .reduce(optimum.getAsDouble(), Math::min);
        return least < (1 - OPTIMUM_PRECISION) * optimum.getAsDouble()
                ? OptionalDouble.empty()
                : OptionalDouble.of(design.error().lower() / least);
    }

    /**
     * The user's own controller, or else Tustin's, or else the prewarped one, if it is good enough: it has no {@link Design#faults}, a degradation of at
     * most 2, and a peak sensitivity within {@link Redesign#sensitivityLimit} or 10% of the analog loop's. Otherwise, among the designs without
     * faults, the one with the fewest multiplications within 10% of the least degradation. If the loop was given a weight, the exact error takes the
     * degradation's place there. If every stable design has a fault, this is the best of those with the lightest, so look at its faults. Where gains were named, it is
     * one that the firmware can take, as in {@link DiagramComparison#recommendation}. Empty if none is stable.
     */
    public Optional<Design> recommendation() {
        return best.get().map(byContender::get);
    }

    /** A few sentences: what the recommendation gains against Tustin and what it costs, or else what to change. */
    public String advice() {
        return advice.get();
    }

    /** Without variants, a plant's resonances that are damped below 0.1 are tried 10% higher and lower. This sentence names the designs that then turn unstable. */
    public Optional<String> resonanceCheck() {
        return problem.task()
                .problem()
                .shiftedResonances()
                .summary(rule.contenders(), design -> design.assessment().controller());
    }

    RecommendationRule<LoopContender> rule() {
        return rule;
    }

    private String advise() {
        Optional<Design> tustin = designs.stream()
                .filter(design -> design.isBy(Method.TUSTIN))
                .findFirst()
                .or(() -> Contest.attempt(problem, Method.TUSTIN) instanceof Design design
                        ? Optional.of(design)
                        : Optional.empty());
        List<Method> tuning = rule.namedGains()
                ? List.of(Method.RETUNED, Method.RETUNED_LEAD)
                : List.of(Method.TUNED, Method.TUNED_LEAD);
        boolean tuned = outcomes.stream()
                .anyMatch(outcome -> tuning.stream()
                        .anyMatch(method -> outcome instanceof Design design
                                ? design.isBy(method)
                                : outcome.method().equals(method.toString())));
        Advice.Untried untried =
                tuned ? Advice.Untried.NOTHING : rule.namedGains() ? Advice.Untried.RETUNED : Advice.Untried.TUNED;
        boolean wrongSign =
                Instability.wrongSign(problem.analogLoop().checked().nominal()).isPresent();
        return wrongSign && rule.best().isPresent()
                ? Advice.WRONG_SIGN
                : new Advice(rule, tustin.map(Design::contender), untried, "sample").text();
    }

    @Override
    public String toString() {
        return Stream.of(
                        outcomes.stream()
                                .map(outcome -> outcome instanceof Outcome.Failure failure
                                        ? failure.method() + ": " + failure.reason()
                                        : outcome.toString()),
                        recommendation().stream().map(design -> "recommended: " + design.method()),
                        Stream.of(advice()))
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n"));
    }
}
