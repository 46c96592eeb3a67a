package org.intersample.core.inversion;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Methods compared on one reference. The order holds for this reference only.
 *
 * @param ranked the least L2 error first
 * @param refused the methods that cannot take this plant
 * @param warnings about the problem; each feedforward has its own as well
 */
public record Ranking(List<Feedforward> ranked, List<Refusal> refused, List<String> warnings) {
    /** A method without a result, with the cause and what to use in its place. */
    public record Refusal(InversionMethod method, String reason) {}

    public Ranking {
        ranked = List.copyOf(ranked);
        refused = List.copyOf(refused);
        warnings = List.copyOf(warnings);
    }

    @Override
    public String toString() {
        return Stream.of(
                        ranked.stream().map(Feedforward::toString),
                        refused.stream().map(refusal -> refusal.method + ": " + refusal.reason),
                        warnings.stream())
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n"));
    }
}
