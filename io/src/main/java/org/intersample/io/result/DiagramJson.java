package org.intersample.io.result;

import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.redesign.DiagramBehaviour;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Peak;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.verdict.DiagramContender;

/** A diagram's comparison as JSON. It has the fields of a plain loop's wherever they mean the same. */
record DiagramJson(DiagramRows rows) {
    Json json() {
        rows.complete();
        DiagramRedesign problem = rows.problem;
        return new Json()
                .put("period", byTask(problem::period))
                .put("computation_delay", byTask(problem::computationDelay))
                .put("references", problem.references())
                .put("loads", problem.loads())
                .put("errors", problem.diagram().errors())
                .put("bandwidth", problem.bandwidth())
                .put("noise_limit", problem.noiseLimit())
                .put("sensitivity_limit", problem.sensitivityLimit())
                .put("warnings", problem.warnings())
                .put("recommendation", rows.recommended.map(DiagramRow::name))
                .put("advice", rows.comparison.advice() + rows.bench.sentences())
                .put("bench", rows.bench.json())
                .put("robustness", rows.robustness())
                .put(
                        "analog",
                        withLoops(new Json().putPeak("peak_sensitivity", peakSensitivity(rows.analog)), rows.analog)
                                .put("parameters", Json.of(problem.tunedGains())))
                .put(
                        "designs",
                        Stream.concat(
                                        rows.designs.stream().map(this::details),
                                        rows.comparison.failures().stream()
                                                .map(failure -> Outcomes.json(failure)
                                                        .put("tasks", null)
                                                        .put("parameters", null)))
                                .toList())
                .put("fits", rows.fits.stream().map(FitReport::json).toList());
    }

    private Json byTask(Function<String, Object> value) {
        Json json = new Json();
        rows.problem.tasks().forEach(task -> json.put(task, value.apply(task)));
        return json;
    }

    private Peak peakSensitivity(DiagramRow row) {
        return DiagramRow.highest(rows.problem.tasks().stream().map(row::peakSensitivity));
    }

    /** What a sweep says of a design too. */
    static Json figures(DiagramDesign design) {
        return new Json()
                .put("method", design.method())
                .put("stable", design.isStable())
                .put("multiplications_per_second", design.multiplicationsPerSecond())
                .putPeak("degradation", design.degradation())
                .putPeak("noise_ratio", design.noiseRatio())
                .putPeak(
                        "peak_sensitivity",
                        DiagramRow.highest(design.tasks().stream().map(task -> design.peakSensitivity(task.name()))))
                .put(
                        "faults",
                        design.faults().stream().map(DesignFault::sentence).toList())
                .put(
                        "fault_kinds",
                        design.faults().stream().map(DesignFault::kind).toList())
                .put("parameters", Json.of(design.parameters()));
    }

    private Json details(DiagramRow row) {
        DiagramDesign design = row.design().orElseThrow();
        Json json = figures(design)
                .put("error", row.error().map(Json::of))
                .put("degradation_plant", design.degradation().plant())
                .put("noise_ratio_plant", design.noiseRatio().plant())
                .put("peak_sensitivity_plant", peakSensitivity(row).plant())
                .put("spectral_radius", design.spectralRadius());
        return withLoops(json, row).put("notes", row.notes());
    }

    private Json withLoops(Json json, DiagramRow row) {
        json.put("tasks", byTask(task -> task(row, task)))
                .put(
                        "steps",
                        row.steps()
                                .map(steps -> IntStream.range(0, steps.size())
                                        .mapToObj(k -> steps.get(k)
                                                .map(step -> Json.of(step)
                                                        .put(
                                                                "input",
                                                                rows.problem
                                                                        .references()
                                                                        .get(k))))
                                        .toList()))
                .put(
                        "load_steps",
                        row.loadSteps()
                                .map(steps -> IntStream.range(0, steps.size())
                                        .mapToObj(k -> Json.of(steps.get(k))
                                                .put(
                                                        "input",
                                                        rows.problem.loads().get(k)))
                                        .toList()))
                .put("variants", byPlant(row, plant -> !plant.isInsideBox()));
        return row.plants().stream().anyMatch(DiagramBehaviour::isInsideBox)
                ? json.put("inside_tolerances", byPlant(row, DiagramBehaviour::isInsideBox))
                : json;
    }

    private Json task(DiagramRow row, String name) {
        Json json = new Json()
                .put("period", rows.problem.period(name))
                .put("computation_delay", rows.problem.computationDelay(name));
        row.design()
                .map(design -> design.tasks().get(rows.problem.tasks().indexOf(name)))
                .ifPresent(task -> json.put("inputs", task.inputs())
                        .put("controller", Json.of(task.controller()))
                        .put("multiplications", DiagramContender.multiplications(task)));
        return json.putPeak("peak_sensitivity", row.peakSensitivity(name))
                .put("margins", row.margins(name).map(Json::of));
    }

    private Json byPlant(DiagramRow row, Predicate<DiagramBehaviour> chosen) {
        Json plants = new Json();
        row.plants().stream()
                .filter(chosen)
                .forEach(plant -> plants.put(
                        plant.plant(),
                        new Json()
                                .put("stable", plant.isStable())
                                .putPeak("degradation", plant.degradation())
                                .putPeak("noise_ratio", plant.noiseRatio())
                                .putPeak(
                                        "peak_sensitivity",
                                        DiagramRow.highest(
                                                rows.problem.tasks().stream().map(plant::peakSensitivity)))));
        return plants;
    }
}
