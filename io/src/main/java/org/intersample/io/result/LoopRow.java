package org.intersample.io.result;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.lifting.Margins;
import org.intersample.lifting.StepFigures;
import org.intersample.redesign.Behaviour;
import org.intersample.redesign.Design;
import org.intersample.redesign.LoadStep;
import org.intersample.redesign.Peak;
import org.intersample.redesign.Redesign;

/**
 * The analog loop or a design, with what reports show of it. Each figure is computed on first use, and one that cannot be computed
 * is empty and leaves a remark, so that it costs the report no more than a cell.
 */
final class LoopRow {
    static final String ANALOG = "analog";

    private final String name;
    private final List<Behaviour> plants;
    private final Optional<Design> design;
    private final Attempts attempts = new Attempts(this::isStable);
    private final Lazy<Optional<Margins>> margins;
    private final Lazy<Optional<List<StepFigures>>> steps;
    private final Lazy<Optional<List<LoadStep>>> loadSteps;
    private final Lazy<Optional<Norm>> error;

    private LoopRow(String name, List<Behaviour> plants, Optional<Design> design, Redesign problem) {
        this.name = name;
        this.plants = plants;
        this.design = design;
        ContinuousModel controller = problem.analogLoop().controller();
        this.margins = new Lazy<>(() -> attempt("margins", nominal()::margins));
        this.steps = new Lazy<>(() -> attempt(
                "step figures",
                () -> IntStream.range(0, controller.inputs())
                        .mapToObj(nominal()::stepFigures)
                        .toList()));
        this.loadSteps = new Lazy<>(() -> attempt(
                "load steps",
                () -> IntStream.range(0, controller.outputs())
                        .mapToObj(nominal()::loadStep)
                        .toList()));
        this.error = new Lazy<>(() ->
                design.filter(found -> problem.hasExactError()).flatMap(found -> attempt("exact error", found::error)));
    }

    static LoopRow analog(Redesign problem) {
        return new LoopRow(ANALOG, problem.analogLoop().behaviours(), Optional.empty(), problem);
    }

    static LoopRow of(Design design, Redesign problem) {
        return new LoopRow(design.method(), design.behaviours(), Optional.of(design), problem);
    }

    /** Empty if a loop is unstable, or the work fails. */
    <T> Optional<T> attempt(String what, Supplier<T> work) {
        return attempts.of(what, work);
    }

    /** Computes all figures. */
    LoopRow complete() {
        margins();
        steps();
        loadSteps();
        error();
        design.ifPresent(Design::objective);
        return this;
    }

    String name() {
        return name;
    }

    Optional<Design> design() {
        return design;
    }

    /** On every plant. */
    boolean isStable() {
        return design.map(Design::isStable).orElse(true);
    }

    List<Behaviour> plants() {
        return plants;
    }

    Behaviour nominal() {
        return plants.get(0);
    }

    /** By falling degradation or, for the analog loop, falling peak sensitivity. */
    List<Behaviour> worstFirst() {
        return plants.stream()
                .sorted(Comparator.comparingDouble(
                        plant -> -(design.isPresent() ? plant.degradation() : plant.peakSensitivity()).value()))
                .toList();
    }

    Peak peakSensitivity() {
        return design.map(Design::peakSensitivity)
                .orElseGet(() -> worstFirst().get(0).peakSensitivity());
    }

    Optional<Margins> margins() {
        return margins.get();
    }

    Optional<List<StepFigures>> steps() {
        return steps.get();
    }

    Optional<List<LoadStep>> loadSteps() {
        return loadSteps.get();
    }

    Optional<Norm> error() {
        return error.get();
    }

    /** The design's own notes, and what could not be computed so far. */
    List<String> notes() {
        return Stream.concat(design.stream().flatMap(found -> found.notes().stream()), attempts.troubles())
                .toList();
    }
}
