package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * A design as the ranking sees it.
 *
 * @param error the exact error's lower bound, which is attained and stays sharp where rounding loosens the upper one
 */
public record Candidate(
        String name, Origin origin, Assessment assessment, Supplier<List<Fault>> faults, DoubleSupplier error) {
    /** From the most familiar to the least. */
    public enum Origin {
        TUSTIN,
        OTHER_CONVERSION,
        REDESIGN
    }

    boolean isSound() {
        return faults.get().isEmpty();
    }

    int multiplications() {
        return assessment.controller().multiplications();
    }
}
