package org.intersample.io.export;

import java.util.List;
import java.util.Optional;
import org.intersample.core.Norm;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.report.OutputFile;

/**
 * A controller in C99, and what rounding did to it.
 *
 * @param deployed the controller that the code computes within its output limits, in the user's units: its structure, with the coefficients as rounded
 * @param structure that structure in words, such as "64 taps and 1 state in parallel sections"
 * @param multiplications per sample, without those of the anti-windup
 * @param error of the loop with {@code deployed}; empty if no loop was given
 * @param warnings where rounding spoils the controller, each with its fix
 */
public record CCode(
        OutputFile header,
        OutputFile source,
        DiscreteModel deployed,
        String structure,
        int multiplications,
        Optional<Norm> error,
        List<String> warnings) {
    public CCode {
        warnings = List.copyOf(warnings);
    }
}
