package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.Optional;
import org.intersample.core.Norm;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.report.OutputFile;

/**
 * The C code of one controller or diagram, and what was found on the way.
 *
 * @param notes sentences on the loop and on the rounding of signals, which the header holds too
 */
public record CFiles(
        OutputFile header,
        OutputFile source,
        OutputFile selfTest,
        List<Routine> routines,
        Optional<Norm> error,
        List<String> notes,
        List<String> warnings) {}
