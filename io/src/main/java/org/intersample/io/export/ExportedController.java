package org.intersample.io.export;

import java.util.List;
import java.util.Optional;
import org.intersample.io.report.OutputFile;

/**
 * Every export of one controller.
 *
 * @param files in all formats, ready for {@link org.intersample.io.report.OutputFolder#write}
 * @param code empty if the C code was refused
 * @param warnings those of the C code, or why it was refused; each is a sentence that names the controller
 * @param notes sentences on the loop as rounded, on noise and dead band in fixed point, and on each table of coefficients
 */
public record ExportedController(
        List<OutputFile> files, Optional<CCode> code, List<String> warnings, List<String> notes) {
    public ExportedController {
        files = List.copyOf(files);
        warnings = List.copyOf(warnings);
        notes = List.copyOf(notes);
    }

    /** With no notes. */
    public ExportedController(List<OutputFile> files, Optional<CCode> code, List<String> warnings) {
        this(files, code, warnings, List.of());
    }
}
