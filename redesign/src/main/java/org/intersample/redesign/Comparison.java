package org.intersample.redesign;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;

/** Designs of one problem, side by side on the same exact error. They are ranked by its lower bound, which is attained and stays sharp where rounding loosens the upper one. */
public final class Comparison {
    /** A cheaper controller is preferred while its error is within this factor of the best. */
    private static final double AFFORDABLE = 1.1;

    private final List<Outcome> outcomes;

    Comparison(List<Outcome> outcomes) {
        this.outcomes = List.copyOf(outcomes);
    }

    public List<Outcome> outcomes() {
        return outcomes;
    }

    /** With further designs of the same problem, such as a user's own from {@link Redesign#assess}. */
    public Comparison with(Design... designs) {
        List<Outcome> all = Stream.concat(outcomes.stream(), Stream.of(designs)).toList();
        if (all.stream()
                        .filter(Design.class::isInstance)
                        .map(design ->
                                ((Design) design).errorLoop().plant().model().a())
                        .distinct()
                        .count()
                > 1) {
            throw new BadInputException(
                    "the designs belong to different loops or weights, so their errors cannot be compared; assess their controllers on one problem");
        }
        return new Comparison(all);
    }

    /** The design's error over the least that any controller reaches. Empty if the design is unstable, or if the optimal IIR controller is not in the comparison. */
    public OptionalDouble ratioToOptimum(Design design) {
        boolean known = stable().anyMatch(other -> other.method().equals(Method.IIR.toString()));
        return known && design.isStable()
                ? OptionalDouble.of(design.error().lower() / leastError())
                : OptionalDouble.empty();
    }

    /** Among the stable designs within 10% of the least error, the one with the fewest multiplications; empty if none is stable. One with a very slow hidden pole comes last. */
    public Optional<Design> recommendation() {
        return stable().filter(design -> design.error().lower() <= AFFORDABLE * leastError())
                .min(Comparator.comparing(Design::isSluggish)
                        .thenComparingInt(Design::multiplications)
                        .thenComparingDouble(design -> design.error().lower()));
    }

    private Stream<Design> stable() {
        return outcomes.stream().flatMap(outcome -> outcome.stableDesign().stream());
    }

    private double leastError() {
        return stable().mapToDouble(design -> design.error().lower()).min().orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public String toString() {
        return Stream.concat(
                        outcomes.stream()
                                .map(outcome -> outcome instanceof Outcome.Failure failure
                                        ? failure.method() + ": " + failure.reason()
                                        : outcome.toString()),
                        recommendation().stream().map(design -> "recommended: " + design.method()))
                .collect(Collectors.joining("\n"));
    }
}
