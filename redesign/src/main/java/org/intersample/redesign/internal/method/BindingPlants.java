package org.intersample.redesign.internal.method;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.redesign.internal.objective.FourBlock;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.objective.WholeLoop;
import org.intersample.redesign.internal.solver.DesignProblem;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.TunableController;
import org.intersample.redesign.internal.verdict.Assessment;

/** The plants that a search for the whole loop works on, and what it is asked on them. Not safe to share between threads. */
final class BindingPlants {
    private final SampledProblem problem;
    private final Set<Integer> indices = new TreeSet<>();
    private final List<Objective> objectives = new ArrayList<>();
    private final List<Objective> sensitivities = new ArrayList<>();
    /** The ratios that the noise bound limits. */
    private final List<Objective> noises = new ArrayList<>();

    private final Map<Double, List<Objective>> limits = new HashMap<>();

    BindingPlants(SampledProblem problem, Set<Integer> plants) {
        this.problem = problem;
        problem.parts().notches().forEach(notch -> noises.add(notch.ratio(problem.loop())));
        new TreeSet<>(plants).forEach(this::add);
    }

    private boolean add(int plant) {
        if (!indices.add(plant)) {
            return false;
        }
        limits.clear();
        WholeLoop loop = problem.wholeLoops().get(plant);
        objectives.add(problem.inOwnUnits(loop.degradation(), plant));
        if (haveSeveralChannels()) {
            sensitivities.add(problem.inOwnUnits(loop.sensitivity(), plant));
            objectives.add(sensitivities
                    .get(sensitivities.size() - 1)
                    .over(loop.loop().analog().peakSensitivity().value()));
        }
        noises.add(problem.inOwnUnits(loop.noise(), plant));
        return true;
    }

    int analogOrder() {
        return problem.controller().order();
    }

    Set<Integer> indices() {
        return Set.copyOf(indices);
    }

    /** Adds the plants with the worst objective and the worst noise, if they are past these figures. True if either was new. */
    boolean addWorst(Assessment assessment, double objective, double noiseRatio) {
        Assessment.OnPlant worst = assessment.judged().stream()
                .max(Comparator.comparingDouble(Assessment.OnPlant::objective)
                        .thenComparingDouble(plant -> Eigenvalues.largestModulus(plant.poles())))
                .orElseThrow();
        boolean grew = worst.objective() > objective && add(worst.index());
        Assessment.Worst noise = assessment.noiseRatio();
        return (Double.isFinite(noise.value()) && noise.value() > noiseRatio && add(noise.plant())) || grew;
    }

    DesignProblem posed(ControllerStructure structure, double noiseBound) {
        return DesignProblem.minimizing(structure, List.copyOf(objectives))
                .withLimits(limits.computeIfAbsent(
                        noiseBound,
                        bound -> noises.stream().map(noise -> noise.over(bound)).toList()));
    }

    /** The least peak sensitivity, with the objective held to a bound. */
    DesignProblem forMargin(ControllerStructure structure, double noiseBound, double objectiveBound) {
        return DesignProblem.minimizing(structure, List.copyOf(sensitivities))
                .withLimits(Stream.concat(
                                posed(structure, noiseBound).limits().stream(),
                                objectives.stream().map(objective -> objective.over(objectiveBound)))
                        .toList());
    }

    /** Objectives whose lowering pulls the poles of every loop inside this radius. */
    List<Objective> dilated(double radius) {
        double typicalGain =
                problem.controller().gain(Math.PI / 3 * problem.loop().analog().bandwidth());
        return indices.stream()
                .map(plant ->
                        FourBlock.dilated(problem.loop().plants().get(plant).path(), typicalGain, radius))
                .toList();
    }

    /** The objective, made dearer by noise past the bound; infinite if a loop is unstable. */
    double cost(TunableController controller, double noiseBound) {
        List<Assessment.OnPlant> plants = loops(controller);
        if (!plants.stream().allMatch(Assessment.OnPlant::isStable)) {
            return Double.POSITIVE_INFINITY;
        }
        return plants.stream()
                .mapToDouble(plant -> plant.objective()
                        * Math.max(1, plant.figures().noiseRatio().value() / noiseBound))
                .max()
                .orElseThrow();
    }

    boolean haveSeveralChannels() {
        return !problem.controller().isScalar();
    }

    double peakSensitivity(TunableController controller) {
        return loops(controller).stream()
                .mapToDouble(plant -> plant.figures().sensitivity().value())
                .max()
                .orElseThrow();
    }

    double analogPeakSensitivity() {
        return indices.stream()
                .mapToDouble(plant -> problem.wholeLoops()
                        .get(plant)
                        .loop()
                        .analog()
                        .peakSensitivity()
                        .value())
                .max()
                .orElseThrow();
    }

    boolean areStableWith(TunableController controller) {
        return loops(controller).stream().allMatch(Assessment.OnPlant::isStable);
    }

    private List<Assessment.OnPlant> loops(TunableController controller) {
        return indices.stream()
                .map(problem.assess(problem.loop().discrete(controller.whole())).plants()::get)
                .toList();
    }
}
