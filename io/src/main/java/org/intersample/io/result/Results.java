package org.intersample.io.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.intersample.core.Limits;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Checks;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.Ranking;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.bench.Bench;
import org.intersample.io.bench.BenchRun;
import org.intersample.io.report.Report;
import org.intersample.lifting.OptimalController;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.DiagramComparison;
import org.intersample.redesign.DiagramSweep;
import org.intersample.redesign.EqualCost;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Sweep;

/**
 * The results of the commands, for scripts too.
 *
 * <pre>{@code
 * Result result = Results.redesign(problem, problem.compare(), List.of());
 * System.out.print(result.report().text());
 * result.save(OutputFolder.open(Path.of("out"), "redesign"));
 * }</pre>
 */
public final class Results {
    private Results() {}

    /** The list of equal costs may be empty. */
    public static Result redesign(Redesign problem, Comparison comparison, List<EqualCost> equalCosts) {
        return RedesignResult.of(problem, comparison, List.copyOf(equalCosts), SimulationAdvice.NONE);
    }

    /** The same, with the recommendation run on a bench. A limit cycle or a failure to recover becomes part of the advice. */
    public static Result redesign(Redesign problem, Comparison comparison, List<EqualCost> equalCosts, Bench bench) {
        return RedesignResult.of(
                problem,
                comparison,
                List.copyOf(equalCosts),
                comparison
                        .recommendation()
                        .map(design -> SimulationAdvice.of(design.method(), () -> bench.run(problem, design)))
                        .orElse(SimulationAdvice.NONE));
    }

    /** Of a diagram. The fits are those of its measured blocks, by name, and may be none. */
    public static Result diagram(DiagramComparison comparison, Map<String, Fit> fits) {
        return DiagramResult.of(comparison, new LinkedHashMap<>(fits), SimulationAdvice.NONE);
    }

    /** The same, with the recommendation run on a bench. */
    public static Result diagram(DiagramComparison comparison, Map<String, Fit> fits, Bench bench) {
        return DiagramResult.of(
                comparison,
                new LinkedHashMap<>(fits),
                comparison
                        .recommendation()
                        .map(design ->
                                SimulationAdvice.of(design.method(), () -> bench.run(comparison.problem(), design)))
                        .orElse(SimulationAdvice.NONE));
    }

    /** Of runs in one scenario. The map gives the reason for each design that had no code to run, and may be empty. */
    public static Result simulation(List<BenchRun> runs, Map<String, String> notRun) {
        return new SimulationResult(runs, notRun).result();
    }

    /** With a degradation, it also says how slowly the tasks may run. */
    public static Result diagramSweep(DiagramSweep sweep, OptionalDouble maxDegradation) {
        maxDegradation.ifPresent(most -> Checks.positive("max_degradation", most));
        return new DiagramSweepResult(sweep, maxDegradation).result();
    }

    public static Result sweep(Sweep sweep) {
        return new SweepResult(sweep, Optional.empty()).result();
    }

    /** With the slowest period and the cheapest controller that meet the error. */
    public static Result sweep(Sweep sweep, double maxError) {
        return new SweepResult(sweep, Optional.of(new SweepResult.Goal(Checks.positive("max_error", maxError), true)))
                .result();
    }

    /** With the slowest period and the cheapest controller that meet the degradation without a fault. */
    public static Result sweepByDegradation(Sweep sweep, double maxDegradation) {
        return new SweepResult(
                        sweep,
                        Optional.of(new SweepResult.Goal(Checks.positive("max_degradation", maxDegradation), false)))
                .result();
    }

    /**
     * The norms, margins, aliases and choice of N of a loop.
     *
     * @param tolerance how near an approximant must come to the gain, as a share of the norm
     * @param upsampling the N of the approximant to save; if empty, the measured one
     */
    public static Result analysis(SampledLoop loop, double tolerance, OptionalInt upsampling) {
        upsampling.ifPresent(steps -> Checks.inRange("upsampling", steps, 1, Limits.upsampling()));
        return new AnalysisResult(loop, Checks.positive("tolerance", tolerance), upsampling).result();
    }

    public static Result synthesis(SampledPlant plant, OptimalController optimal) {
        return SynthesisResult.of(plant, optimal);
    }

    /** A conversion of the analog model, under the name of its method. */
    public static Result discretization(String method, ContinuousModel analog, DiscreteModel discrete) {
        return DiscretizationResult.of(method, analog, discrete);
    }

    public static Result zeros(ContinuousModel plant, double period) {
        return new ZerosResult(plant, period).result();
    }

    /** Fits alone, each drawn over its data, under the keys of {@code ProblemFile.fits}. */
    public static Result fits(Map<String, Fit> fits) {
        return new Result(() -> Report.of("Fits to the measurements"), Json::new, List::of, List::of).withFits(fits);
    }

    public static Result inversion(Inversion inversion, Ranking ranking) {
        return new InversionResult(inversion, ranking).result();
    }
}
