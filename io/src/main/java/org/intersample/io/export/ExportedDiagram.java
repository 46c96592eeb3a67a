package org.intersample.io.export;

import java.util.List;
import org.intersample.io.report.OutputFile;

/**
 * Every export of a diagram's tasks.
 *
 * @param files the C code with its self-test unless that was refused, and each task's own files
 * @param warnings those of the C code, or why it was refused; each is a sentence that names the controller
 * @param notes sentences on the loop as rounded, on each task's structure and cost, and on each table of coefficients
 */
public record ExportedDiagram(String name, List<OutputFile> files, List<String> warnings, List<String> notes) {
    public ExportedDiagram {
        files = List.copyOf(files);
        warnings = List.copyOf(warnings);
        notes = List.copyOf(notes);
    }
}
