package org.intersample.redesign.internal.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;

/**
 * A diagram whose analog loop is stable on every plant.
 *
 * @param laws each task in s, with the nominal parameters on every plant
 * @param plants the nominal one first
 * @param references the numbers of the inputs that are references
 * @param errorSizes those of {@link AnalogDiagram#errorSizes} on the nominal plant, at the bandwidth
 * @param errorScales diagonal: it takes the errors to natural units, in which those sizes are as alike as they can be
 * @param bandwidth in rad/s
 */
public record CheckedDiagram(
        ParsedDiagram diagram,
        List<ContinuousModel> laws,
        List<Case> plants,
        List<Integer> references,
        Matrix errorSizes,
        Matrix errorScales,
        double bandwidth) {
    /**
     * A plant beside the nominal one, as it was given.
     *
     * @param delays by the task's name, the computation delays that differ on it
     */
    public record Given(String name, LoopInput.Origin origin, Diagram values, Map<String, Double> delays) {}

    /** One of the plants, in its analog loop. */
    public record Case(String name, LoopInput.Origin origin, AnalogDiagram analog, Map<String, Double> delays) {}

    public static CheckedDiagram of(ParsedDiagram diagram, Diagram values, List<Given> variants) {
        List<ContinuousModel> laws = laws(diagram, values);
        AnalogDiagram nominal = new AnalogDiagram(diagram, values, laws);
        VariantChecks.requireNames(variants.stream().map(Given::name).toList());
        List<Case> plants =
                new ArrayList<>(List.of(new Case(CheckedLoop.NOMINAL, LoopInput.Origin.NOMINAL, nominal, Map.of())));
        plants.addAll(Parallel.map(
                variants,
                given -> VariantChecks.naming(
                        given.name(),
                        given.origin(),
                        () -> new Case(
                                given.name(),
                                given.origin(),
                                given.values().equals(values)
                                        ? nominal
                                        : new AnalogDiagram(
                                                parsed(diagram, values, given.values()), given.values(), laws),
                                given.delays()))));
        List<Integer> references = references(nominal);
        double bandwidth = bandwidth(nominal, references);
        // The odd factor keeps the frequency off a resonator.
        Matrix sizes = nominal.errorSizes(1.0731 * bandwidth);
        Matrix scales = sizes.rows() == 1
                ? Matrix.identity(1)
                : NaturalUnits.ofPeaks(sizes, Matrix.zeros(sizes.columns(), sizes.rows()))
                        .outputs();
        return new CheckedDiagram(diagram, laws, List.copyOf(plants), references, sizes, scales, bandwidth);
    }

    /** Each task in s, with these numbers. */
    private static List<ContinuousModel> laws(ParsedDiagram diagram, Diagram values) {
        return diagram.tasks().stream()
                .map(task -> Realizations.continuous(task.law(values, 's')))
                .toList();
    }

    private static ParsedDiagram parsed(ParsedDiagram diagram, Diagram nominal, Diagram variant) {
        if (!variant.inputs().equals(nominal.inputs()) || !variant.errors().equals(nominal.errors())) {
            throw new BadInputException(
                    "the inputs or the errors differ from the nominal ones; change only the plant, its parameters and its blocks");
        }
        if (variant.plant().equals(nominal.plant())
                && variant.blocks().keySet().equals(nominal.blocks().keySet())) {
            return diagram;
        }
        ParsedDiagram own = new ParsedDiagram(variant);
        if (!own.taskNames().equals(diagram.taskNames()) || !own.sensed().equals(diagram.sensed())) {
            throw new BadInputException(
                    "the tasks differ from the nominal ones; change only the plant, its parameters and its blocks");
        }
        if (!own.actuators().equals(diagram.actuators())) {
            throw new BadInputException(
                    "the plant reads " + String.join(", ", own.actuators()) + " but the nominal one reads "
                            + String.join(", ", diagram.actuators()) + "; let both read the same tasks");
        }
        return own;
    }

    /** The inputs that a task reads. If it reads none, the plant forms the difference, as in e = r − y, and they are those that jump through to an error and to a task. */
    private static List<Integer> references(AnalogDiagram nominal) {
        ParsedDiagram diagram = nominal.diagram();
        List<Integer> inputs =
                IntStream.range(0, diagram.inputs().size()).boxed().toList();
        List<Integer> read = inputs.stream()
                .filter(k -> diagram.sensed().contains(diagram.inputs().get(k)))
                .toList();
        Matrix direct = feedthrough(nominal);
        int errors = diagram.errors().size();
        return !read.isEmpty()
                ? read
                : inputs.stream()
                        .filter(k -> !direct.block(0, errors, k, k + 1).isZero()
                                && !direct.block(errors, direct.rows(), k, k + 1)
                                        .isZero())
                        .toList();
    }

    /** From the plant's inputs straight to its outputs. */
    public static Matrix feedthrough(AnalogDiagram analog) {
        return analog.open().rational().d().times(analog.open().selector());
    }

    /** That of the way through the plant from the first reference that stands in an error. Without one, the slowest closed-loop pole's. */
    private static double bandwidth(AnalogDiagram nominal, List<Integer> references) {
        Realization closed = Realizations.of(nominal.closed());
        for (int reference : references) {
            for (int error = 0; error < nominal.diagram().errors().size(); error++) {
                Realization path = closed.channels(error, error + 1, reference, reference + 1)
                        .pruned();
                if (!path.d().isZero() && path.order() > 0) {
                    return LoopChecks.bandwidth(Realizations.continuous(
                            path.withD(Matrix.row(0)).times(1 / path.d().get(0, 0))));
                }
            }
        }
        return nominal.closed().poles().stream()
                .mapToDouble(Complex::abs)
                .min()
                .orElseThrow(() -> new BadInputException(
                        "controller",
                        "the analog loop is static, so there is nothing to redesign; check the equations"));
    }

    /** A warning if a step in a reference ends with a larger error than it starts with. Weak positive feedback leaves such a loop stable. */
    public Optional<String> wrongSign() {
        Matrix direct = feedthrough(nominal());
        Matrix steady = Realizations.of(nominal().closed()).balanced().at(0);
        for (int reference : references) {
            for (int error = 0; error < errorScales.rows(); error++) {
                double left = steady.get(error, reference) / direct.get(error, reference);
                if (Double.isFinite(left) && left > 1 + 1e-6) {
                    return Optional.of("the feedback is positive at low frequencies: a unit step in "
                            + diagram.inputs().get(reference) + " settles at " + Text.rough(1 - left)
                            + "; check the sign of each feedback");
                }
            }
        }
        return Optional.empty();
    }

    public AnalogDiagram nominal() {
        return plants.get(0).analog();
    }

    /** The sources that are inputs but no references, or else the loads at the actuators. */
    public List<Integer> loads() {
        List<Integer> named = IntStream.range(0, diagram.inputs().size())
                .filter(k -> !references.contains(k))
                .boxed()
                .toList();
        return !named.isEmpty()
                ? named
                : IntStream.range(diagram.inputs().size(), diagram.sources().size())
                        .boxed()
                        .toList();
    }
}
