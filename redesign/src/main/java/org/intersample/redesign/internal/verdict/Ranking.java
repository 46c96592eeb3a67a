package org.intersample.redesign.internal.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The rule for the recommendation. Among the designs without a fault, it takes the cheapest within 10% of the least score, and among equals
 * Tustin, then another plain conversion. If every stable design has a fault, it does the same among those whose gravest fault is the lightest.
 *
 * @param byExactError whether the score is the exact error, because the user gave a weight, or else the degradation
 */
public record Ranking(List<Candidate> candidates, boolean byExactError) {
    /** A cheaper controller is preferred while its score is within this factor of the best. */
    private static final double AFFORDABLE = 1.1;

    /** Empty if no design is stable on every plant. */
    public Optional<Candidate> best() {
        double affordable = affordable();
        return contenders().stream()
                .filter(candidate -> score(candidate) <= affordable)
                .min(Comparator.comparingInt(Candidate::multiplications)
                        .thenComparing(Candidate::origin)
                        .thenComparingDouble(this::score));
    }

    double score(Candidate candidate) {
        return byExactError
                ? candidate.error().getAsDouble()
                : candidate.assessment().degradation().value();
    }

    /** Whether a stable design scores within 10% of the best contender. */
    boolean isNearBest(Candidate candidate) {
        return score(candidate) <= affordable();
    }

    private double affordable() {
        return AFFORDABLE * contenders().stream().mapToDouble(this::score).min().orElse(Double.POSITIVE_INFINITY);
    }

    private List<Candidate> contenders() {
        List<Candidate> stable = candidates.stream()
                .filter(candidate -> candidate.assessment().isStable())
                .toList();
        List<Candidate> sound = stable.stream().filter(Candidate::isSound).toList();
        if (!sound.isEmpty()) {
            return sound;
        }
        Optional<Fault.Kind> lightest = stable.stream().map(Ranking::gravest).max(Comparator.naturalOrder());
        return stable.stream()
                .filter(candidate -> gravest(candidate) == lightest.orElseThrow())
                .toList();
    }

    private static Fault.Kind gravest(Candidate candidate) {
        return candidate.faults().get().get(0).kind();
    }
}
