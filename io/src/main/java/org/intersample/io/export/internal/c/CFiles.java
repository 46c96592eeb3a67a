package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.Optional;
import org.intersample.core.Norm;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.report.OutputFile;

/**
 * The C code of one controller, and what was found on the way.
 *
 * @param deployed the controller that the code computes within its limits
 * @param notes sentences on the loop and on the rounding of signals, which the header holds too
 */
public record CFiles(
        OutputFile header,
        OutputFile source,
        OutputFile selfTest,
        DiscreteModel deployed,
        String structure,
        int multiplications,
        Optional<Norm> error,
        List<String> notes,
        List<String> warnings) {}
