package org.intersample.io.result;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.io.bench.Board;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.export.DiagramExport;
import org.intersample.io.export.ExportedController;
import org.intersample.io.export.ExportedDiagram;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.OutputFolder;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;

/** The outcome of one command, ready to print or save. Each part is computed on first use. */
public final class Result {
    private final Lazy<Report> report;
    private final Supplier<Json> fields;
    private final Lazy<String> json;
    private final Supplier<List<ControllerExport>> controllers;
    private final Supplier<List<DiagramExport>> diagrams;
    private final Supplier<List<OutputFile>> data;

    Result(
            Supplier<Report> report,
            Supplier<Json> json,
            Supplier<List<ControllerExport>> controllers,
            Supplier<List<OutputFile>> data) {
        this(report, json, controllers, List::of, data);
    }

    Result(
            Supplier<Report> report,
            Supplier<Json> json,
            Supplier<List<ControllerExport>> controllers,
            Supplier<List<DiagramExport>> diagrams,
            Supplier<List<OutputFile>> data) {
        this.diagrams = diagrams;
        this.report = new Lazy<>(report);
        this.fields = json;
        this.json = new Lazy<>(() -> json.get().text());
        this.controllers = controllers;
        this.data = data;
    }

    /** Where the page was saved, and what the exports had to say. */
    public record Saved(Path page, List<String> warnings) {
        public Saved {
            warnings = List.copyOf(warnings);
        }
    }

    public Report report() {
        return report.get();
    }

    /** What the command prints under {@code --json}. */
    public String json() {
        return json.get();
    }

    /** With these fits among the details, the JSON and the saved files. A redesign or a sweep has its own already. */
    public Result withFits(Map<String, Fit> fits) {
        List<FitReport> reports = FitReport.all(fits);
        return reports.isEmpty()
                ? this
                : new Result(
                        () -> report().details(() -> FitReport.sections(reports)),
                        () -> fields.get()
                                .put(
                                        "fits",
                                        reports.stream().map(FitReport::json).toList()),
                        controllers,
                        diagrams,
                        () -> Stream.concat(
                                        data.get().stream(), reports.stream().map(FitReport::model))
                                .toList());
    }

    /** Saves the report, the JSON and every stable controller in all formats, with C code in double precision. */
    public Saved save(OutputFolder folder) {
        return save(folder, UnaryOperator.identity());
    }

    /** The same, with each export adjusted first, as in {@code export -> export.withPrecision(Precision.FLOAT)}. */
    public Saved save(OutputFolder folder, UnaryOperator<ControllerExport> options) {
        return save(folder, options, diagram -> diagram.withOptionsOf(options));
    }

    /** The same, with C code in a board's precision and with its limits. */
    public Saved saveFor(OutputFolder folder, Board board) {
        return save(folder, board::applyTo, board::applyTo);
    }

    private Saved save(
            OutputFolder folder, UnaryOperator<ControllerExport> options, UnaryOperator<DiagramExport> ofDiagrams) {
        List<ControllerExport> exports = controllers.get();
        List<ExportedController> exported =
                Parallel.map(exports, export -> options.apply(export).all());
        List<OutputFile> files = new ArrayList<>(data.get());
        files.add(OutputFile.of("result.json", json()));
        exported.forEach(controller -> files.addAll(controller.files()));
        List<String> warnings = exported.stream()
                .flatMap(controller -> controller.warnings().stream())
                .toList();
        Report page = report();
        List<List<String>> rows = exported.stream()
                .flatMap(controller -> controller.code().stream())
                .map(code -> List.of(
                        code.source().name(),
                        code.structure(),
                        Integer.toString(code.multiplications()),
                        code.error().map(error -> Figures.upper(error.upper())).orElse("-")))
                .toList();
        if (!exported.isEmpty()) {
            page = Figures.withWarnings(
                    page.heading("Exported code")
                            .table(new Table(
                                    List.of("file", "structure", "multiplications", "norm as rounded, at most"), rows)),
                    warnings);
        }
        for (int i = 0; i < exports.size(); i++) {
            page = withExport(
                    page, exports.get(i).name(), List.of(), exported.get(i).notes());
        }
        List<ExportedDiagram> cascades =
                Parallel.map(diagrams.get(), export -> ofDiagrams.apply(export).all());
        for (ExportedDiagram cascade : cascades) {
            files.addAll(cascade.files());
            page = withExport(page, cascade.name(), cascade.warnings(), cascade.notes());
        }
        return new Saved(
                folder.write(page, files),
                Stream.concat(warnings.stream(), cascades.stream().flatMap(cascade -> cascade.warnings().stream()))
                        .toList());
    }

    /** In the design's own subsection. */
    private static Report withExport(Report page, String design, List<String> warnings, List<String> notes) {
        return warnings.isEmpty() && notes.isEmpty()
                ? page
                : page.subsection(Figures.withParagraphs(Figures.withWarnings(Report.of(design), warnings), notes));
    }
}
