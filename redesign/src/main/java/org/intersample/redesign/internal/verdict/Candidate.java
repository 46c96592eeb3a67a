package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * A design as the ranking sees it.
 *
 * @param conversion whether it converts the controller alone, as Tustin does
 * @param error the exact error's lower bound, which is attained and stays sharp where rounding loosens the upper one
 */
public record Candidate(
        String name, boolean conversion, Assessment assessment, Supplier<List<Fault>> faults, DoubleSupplier error) {
    boolean isSound() {
        return faults.get().isEmpty();
    }

    int multiplications() {
        return assessment.controller().multiplications();
    }
}
