package org.intersample.io.result;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;
import org.intersample.redesign.DiagramBehaviour;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.LoadStep;
import org.intersample.redesign.Peak;

/** The analog loop of a diagram or a design for it, with what reports show of it. Each figure is computed on first use. */
final class DiagramRow {
    private final String name;
    private final List<DiagramBehaviour> plants;
    private final Optional<DiagramDesign> design;
    private final Attempts attempts = new Attempts(this::isStable);
    private final Lazy<Optional<List<Optional<StepFigures>>>> steps;
    private final Lazy<Optional<List<LoadStep>>> loadSteps;
    private final Lazy<Optional<Norm>> error;

    DiagramRow(DiagramRedesign problem, Optional<DiagramDesign> design) {
        this.name = design.map(DiagramDesign::method).orElse(LoopRow.ANALOG);
        this.plants = design.map(DiagramDesign::behaviours).orElseGet(problem::analog);
        this.design = design;
        this.steps = new Lazy<>(() -> attempts.of(
                "step figures",
                () -> problem.references().stream().map(nominal()::stepFigures).toList()));
        this.loadSteps = new Lazy<>(() -> attempts.of(
                "load steps",
                () -> problem.loads().stream().map(nominal()::loadStep).toList()));
        this.error = new Lazy<>(() -> design.flatMap(found -> attempts.of("exact error", found::error))
                .flatMap(found -> found));
    }

    String name() {
        return name;
    }

    Optional<DiagramDesign> design() {
        return design;
    }

    /** On every plant. */
    boolean isStable() {
        return design.map(DiagramDesign::isStable).orElse(true);
    }

    List<DiagramBehaviour> plants() {
        return plants;
    }

    DiagramBehaviour nominal() {
        return plants.get(0);
    }

    /** Over all plants. */
    Peak peakSensitivity(String task) {
        return highest(plants.stream().map(plant -> plant.peakSensitivity(task)));
    }

    static Peak highest(Stream<Peak> peaks) {
        return peaks.reduce((first, second) -> second.value() > first.value() ? second : first)
                .orElseThrow();
    }

    Optional<Margins> margins(String task) {
        return attempts.of("margins", () -> nominal().margins(task));
    }

    /** One for each reference. */
    Optional<List<Optional<StepFigures>>> steps() {
        return steps.get();
    }

    /** One for each load. */
    Optional<List<LoadStep>> loadSteps() {
        return loadSteps.get();
    }

    Optional<Norm> error() {
        return error.get();
    }

    <T> Optional<T> attempt(String what, Supplier<T> work) {
        return attempts.of(what, work);
    }

    /** The design's own notes, and what could not be computed so far. */
    List<String> notes() {
        return Stream.concat(design.stream().flatMap(found -> found.notes().stream()), attempts.troubles())
                .toList();
    }
}
