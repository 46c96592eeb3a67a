package org.intersample.io.result;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Behaviour;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.Design;
import org.intersample.redesign.Method;
import org.intersample.redesign.Redesign;

/** A comparison as rows, which its summary, its details, its plots and its JSON share. */
final class RedesignRows {
    final Redesign problem;
    final Comparison comparison;
    final LoopRow analog;
    /** One for each design, stable or not. */
    final List<LoopRow> designs;

    final Optional<LoopRow> recommended;
    final List<FitReport> fits;
    final SimulationAdvice bench;
    private final Lazy<List<LoopRow>> complete;

    RedesignRows(Redesign problem, Comparison comparison, SimulationAdvice bench) {
        this.bench = bench;
        this.problem = problem;
        this.comparison = comparison;
        this.analog = LoopRow.analog(problem);
        this.designs = comparison.outcomes().stream()
                .filter(Design.class::isInstance)
                .map(design -> LoopRow.of((Design) design, problem))
                .toList();
        this.recommended = comparison.recommendation().map(this::row);
        this.fits = FitReport.all(problem, comparison);
        this.complete = new Lazy<>(() ->
                Parallel.map(Stream.concat(Stream.of(analog), stable().stream()).toList(), LoopRow::complete));
    }

    LoopRow row(Design design) {
        return designs.stream()
                .filter(row -> row.design().orElseThrow().equals(design))
                .findFirst()
                .orElseThrow();
    }

    List<LoopRow> stable() {
        return designs.stream().filter(LoopRow::isStable).toList();
    }

    /** The analog loop and the stable designs, with all their figures computed on all cores. */
    List<LoopRow> complete() {
        return complete.get();
    }

    /** Whether the row is the analog loop, Tustin or the recommended design, with which the plots start. */
    boolean isLeading(LoopRow row) {
        return row.design().isEmpty()
                || row.name().equals(Method.TUSTIN.toString())
                || recommended.filter(row::equals).isPresent();
    }

    int plants() {
        return analog.plants().size();
    }

    /** The N of the first-order design, which may have raised the problem's; empty without the exact error. */
    OptionalInt upsampling() {
        OptionalInt used = designs.stream()
                .flatMapToInt(row -> row.design().orElseThrow().upsampling().stream())
                .max();
        return used.isPresent()
                ? used
                : ofExactError(problem::upsampling).map(OptionalInt::of).orElse(used);
    }

    Optional<Double> floor() {
        return ofExactError(problem::floor);
    }

    private <T> Optional<T> ofExactError(Supplier<T> figure) {
        try {
            return Optional.of(figure.get());
        } catch (NoSolutionException none) {
            return Optional.empty();
        }
    }

    /** The same as {@link #robustness(AnalogLoop)}, with the check of the resonances. */
    String robustness() {
        return comparison
                .resonanceCheck()
                .map(check -> check + " Add variants or tolerances to check more.")
                .orElseGet(() -> robustness(problem.analogLoop()));
    }

    /** What was checked beside the nominal plant, as one sentence or two. */
    static String robustness(AnalogLoop loop) {
        List<Behaviour> plants = loop.behaviours();
        return robustness(
                plants.size(),
                plants.stream().filter(Behaviour::isCorner).count(),
                plants.stream().filter(Behaviour::isInsideBox).count());
    }

    static String robustness(int plants, long corners, long inside) {
        long named = plants - 1 - corners - inside;
        if (plants == 1) {
            return "Robustness was not checked; add variants or tolerances to check it.";
        }
        return "Degradation, noise and peak sensitivity are the worst over the nominal plant"
                + (named == 0 ? "" : (corners > 0 ? ", " : " and ") + named + (named == 1 ? " variant" : " variants"))
                + (corners == 0
                        ? "."
                        : ", " + corners + " corners and " + inside
                                + " points inside the tolerances; corners and samples are no proof for the whole box.");
    }
}
