package org.intersample.io.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.redesign.DiagramBehaviour;
import org.intersample.redesign.DiagramComparison;
import org.intersample.redesign.DiagramRedesign;

/** A diagram's comparison as rows, which its summary, its details, its plots and its JSON share. */
final class DiagramRows {
    final DiagramRedesign problem;
    final DiagramComparison comparison;
    final DiagramRow analog;

    /** One for each design, stable or not. */
    final List<DiagramRow> designs;

    final Optional<DiagramRow> recommended;
    final List<FitReport> fits;
    final SimulationAdvice bench;
    private final Lazy<List<DiagramRow>> complete = new Lazy<>(this::computeAll);

    DiagramRows(DiagramComparison comparison, Map<String, Fit> fits, SimulationAdvice bench) {
        this.bench = bench;
        this.problem = comparison.problem();
        this.comparison = comparison;
        this.analog = new DiagramRow(problem, Optional.empty());
        this.designs = comparison.designs().stream()
                .map(design -> new DiagramRow(problem, Optional.of(design)))
                .toList();
        this.recommended = comparison
                .recommendation()
                .map(design -> designs.get(comparison.designs().indexOf(design)));
        double nyquist = Math.PI
                / problem.tasks().stream().mapToDouble(problem::period).min().orElseThrow();
        this.fits = fits.entrySet().stream()
                .map(fit -> new FitReport(
                        fit.getKey().replaceFirst("^\\w+\\.", ""), fit.getValue(), problem.bandwidth(), nyquist))
                .toList();
    }

    /** The analog loop and then the designs. */
    List<DiagramRow> all() {
        return Stream.concat(Stream.of(analog), designs.stream()).toList();
    }

    /** The analog loop and the stable designs, with all their figures computed on all cores. */
    List<DiagramRow> complete() {
        return complete.get();
    }

    private List<DiagramRow> computeAll() {
        return Parallel.map(all().stream().filter(DiagramRow::isStable).toList(), row -> {
            problem.tasks().forEach(row::margins);
            row.steps();
            row.loadSteps();
            row.error();
            return row;
        });
    }

    boolean hasSeveralRates() {
        return problem.tasks().stream().map(problem::period).distinct().count() > 1;
    }

    List<String> warnings() {
        return Stream.concat(
                        fits.stream().flatMap(fit -> fit.warnings().stream()),
                        problem.warnings().stream().map(Figures::sentence))
                .toList();
    }

    /** What was checked beside the nominal plant. */
    String robustness() {
        List<DiagramBehaviour> plants = analog.plants();
        return comparison
                .resonanceCheck()
                .map(check -> check + " Add variants or tolerances to check more.")
                .orElseGet(() -> RedesignRows.robustness(
                        plants.size(),
                        plants.stream().filter(DiagramBehaviour::isCorner).count(),
                        plants.stream().filter(DiagramBehaviour::isInsideBox).count()));
    }
}
