package org.intersample.redesign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.redesign.internal.verdict.Advice;
import org.intersample.redesign.internal.verdict.DiagramContender;
import org.intersample.redesign.internal.verdict.RecommendationRule;

/** Designs of one diagram side by side, and the one that is recommended. */
public final class DiagramComparison {
    private final DiagramRedesign problem;
    private final List<DiagramDesign> designs;
    private final List<Outcome.Failure> failures;
    private final RecommendationRule<DiagramContender> rule;
    private final Lazy<String> advice = new Lazy<>(this::advise);

    /** One of the two is present. */
    record Attempt(Optional<DiagramDesign> design, Optional<Outcome.Failure> failure) {}

    /** A conversion that does not exist for these tasks is no row, since nobody asked for it. */
    static List<Method> usualMethods(DiagramRedesign problem) {
        List<Method> methods = new ArrayList<>(List.of(Method.TUSTIN));
        if (!problem.methods().problem().warpedFrequencies().isEmpty()) {
            methods.add(Method.TUSTIN_PREWARPED);
        }
        if (problem.tunedGains().isEmpty()) {
            Stream.of(Method.ZOH, Method.MATCHED)
                    .filter(method -> attempt(problem, method).design().isPresent())
                    .forEach(methods::add);
        } else {
            methods.addAll(List.of(Method.RETUNED, Method.RETUNED_LEAD));
        }
        return methods;
    }

    static DiagramComparison of(DiagramRedesign problem, List<Method> methods) {
        // What is wrong with the problem itself is thrown here, and is no method's failure.
        List<DiagramDesign> designs =
                new ArrayList<>(problem.digitalController().stream().toList());
        List<Outcome.Failure> failures = new ArrayList<>();
        for (Attempt attempt : Parallel.map(methods.stream().distinct().toList(), method -> attempt(problem, method))) {
            attempt.design().ifPresent(designs::add);
            attempt.failure().ifPresent(failures::add);
        }
        return new DiagramComparison(problem, designs, failures);
    }

    static Attempt attempt(DiagramRedesign problem, Method method) {
        try {
            DiagramDesign design = problem.design(method);
            design.faults();
            problem.methods()
                    .settings()
                    .progress
                    .report(method + ": "
                            + (design.isStable()
                                    ? "degradation "
                                            + Text.rough(design.degradation().value())
                                    : "unstable"));
            return new Attempt(Optional.of(design), Optional.empty());
        } catch (NoSolutionException | BadInputException failure) {
            return new Attempt(
                    Optional.empty(),
                    Optional.of(new Outcome.Failure(method.toString(), String.valueOf(failure.getMessage()))));
        }
    }

    private DiagramComparison(DiagramRedesign problem, List<DiagramDesign> designs, List<Outcome.Failure> failures) {
        this.problem = problem;
        this.designs = List.copyOf(designs);
        this.failures = List.copyOf(failures);
        this.rule = new RecommendationRule<>(
                designs.stream().map(DiagramDesign::contender).toList(),
                false,
                problem.sensitivityLimit(),
                !problem.tunedGains().isEmpty());
    }

    private String advise() {
        if (problem.methods().problem().checked().wrongSign().isPresent()
                && rule.best().isPresent()) {
            return Advice.WRONG_SIGN;
        }
        boolean retuned = Stream.concat(
                        designs.stream().map(DiagramDesign::method),
                        failures.stream().map(Outcome.Failure::method))
                .anyMatch(name -> name.startsWith(Method.RETUNED.toString()));
        Advice.Untried untried =
                !rule.namedGains() ? Advice.Untried.GAINS : retuned ? Advice.Untried.NOTHING : Advice.Untried.RETUNED;
        return new Advice(
                        rule,
                        attempt(problem, Method.TUSTIN).design().map(DiagramDesign::contender),
                        untried,
                        problem.tasks().stream().map(problem::period).distinct().count() > 1 ? "frame" : "sample")
                .text();
    }

    /** As {@link Comparison#resonanceCheck}. */
    public Optional<String> resonanceCheck() {
        return problem.methods()
                .problem()
                .shiftedResonances()
                .summary(rule.contenders(), design -> design.assessment().tasks());
    }

    public DiagramRedesign problem() {
        return problem;
    }

    public List<DiagramDesign> designs() {
        return designs;
    }

    /** The methods that gave no design, such as those that need a plain loop. */
    public List<Outcome.Failure> failures() {
        return failures;
    }

    /**
     * The present tasks or a conversion, if that is good enough, and otherwise the best sound design. Where gains were named, it is one that the firmware
     * can take: its present gains or the retuned ones, and those with a lead only if nothing else is sound. If every stable design has a fault, this is the
     * best of those with the lightest. Empty if none is stable.
     */
    public Optional<DiagramDesign> recommendation() {
        return rule.best().map(best -> designs.get(rule.contenders().indexOf(best)));
    }

    /** A few sentences: why the recommendation is enough, or what it gains and costs, or else what to change. */
    public String advice() {
        return advice.get();
    }

    @Override
    public String toString() {
        return Stream.of(
                        designs.stream().map(DiagramDesign::toString),
                        failures.stream().map(failure -> failure.method() + ": " + failure.reason()),
                        recommendation().stream().map(design -> "recommended: " + design.method()),
                        Stream.of(advice()))
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n"));
    }
}
