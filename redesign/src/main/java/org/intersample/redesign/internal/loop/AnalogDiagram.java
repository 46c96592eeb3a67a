package org.intersample.redesign.internal.loop;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.lifting.internal.Nyquist;

/**
 * The analog tasks of a diagram in the loop with one plant. Responses at a frequency use the exact dead times, and matrices a Padé stand-in. The plant's
 * outputs are the errors and then the sensed signals, and its inputs the sources and then the tasks.
 */
public final class AnalogDiagram {
    private static final int MOST_SECTIONS = 8;

    /** The Padé sections are enough once they move the return difference by less than this share. */
    private static final double CLOSE_ENOUGH = 0.02;

    private final ParsedDiagram diagram;
    private final ParsedDiagram.Plant plant;
    private final List<ContinuousModel> laws;
    private final DelayedSystem open;
    private final int[][] reads;
    private final int sources;
    private final int sections;
    private final ContinuousModel closed;
    private final Lazy<double[]> grid;

    /** On the grid, where all tasks ask for them. */
    private final Lazy<List<ComplexMatrix>> sensitivities = new Lazy<>(() -> Arrays.stream(frequencies())
            .mapToObj(frequency -> at(frequency).sensitivity())
            .toList());

    private final List<Lazy<PeakSearch.Peak>> peakSensitivities;

    /**
     * The loop at one frequency.
     *
     * @param plant with the loop open
     * @param sensitivity (I − L)⁻¹, from what is added to the tasks' outputs to those outputs
     * @param control from what is added to the plant's outputs to the tasks' outputs
     */
    public record Spectrum(ComplexMatrix plant, ComplexMatrix sensitivity, ComplexMatrix control) {
        /** From the tasks' outputs to the plant's. */
        public ComplexMatrix driven() {
            return plant.block(0, plant.rows(), plant.columns() - sensitivity.rows(), plant.columns());
        }
    }

    /**
     * Closes the loop.
     *
     * @throws BadInputException if a sampled signal has feedthrough, or the loop is algebraic or unstable
     */
    AnalogDiagram(ParsedDiagram diagram, Diagram values, List<ContinuousModel> laws) {
        this.diagram = diagram;
        this.plant = diagram.plant(values);
        this.laws = laws;
        this.open = plant.open(diagram.judged());
        plant.requireFiltered(open);
        this.sources = diagram.sources().size();
        List<String> signals = signals();
        this.reads = diagram.tasks().stream()
                .map(task -> task.inputs().stream().mapToInt(signals::indexOf).toArray())
                .toArray(int[][]::new);
        this.sections = open.longestDelay() == 0 ? 1 : fitSections();
        this.closed = closed(sections);
        requireStable();
        this.grid = new Lazy<>(() -> grid(closed));
        this.peakSensitivities = IntStream.range(0, laws.size())
                .mapToObj(task -> new Lazy<>(() -> AnalogFeedback.peakSensitivity(
                        frequency -> sensitivity(task, frequency).abs(), grid.get())))
                .toList();
    }

    /** The errors, the sensed signals and the tasks. */
    public List<String> signals() {
        return Stream.concat(diagram.judged().stream(), diagram.taskNames().stream())
                .toList();
    }

    private List<Realization> matrices() {
        return laws.stream().map(Realizations::of).toList();
    }

    private ContinuousModel closed(int padeSections) {
        return Realizations.continuous(plant.closed(matrices(), signals(), padeSections));
    }

    /** Both loops have the same unstable poles when open, so they are stable together if the ratio of their return differences does not wind. */
    private int fitSections() {
        int agreeing = 0;
        for (int count = 1; count <= MOST_SECTIONS; count *= 2) {
            ContinuousModel rational = Realizations.continuous(plant.open(diagram.judged(), count));
            DoubleFunction<Complex> ratio =
                    frequency -> Nyquist.determinant(returnDifference(frequency, open.response(frequency)))
                            .dividedBy(Nyquist.determinant(
                                    returnDifference(frequency, DelayedSystem.beside(rational, frequency))));
            double[] frequencies = grid(closed(count));
            if (Nyquist.keepsStability(ratio, frequencies)) {
                agreeing = count;
                if (Arrays.stream(frequencies)
                        .allMatch(at -> ratio.apply(at).minus(Complex.ONE).abs() < CLOSE_ENOUGH)) {
                    break;
                }
            }
        }
        if (agreeing == 0) {
            throw PadeStandIn.tooLong(open.longestDelay());
        }
        return agreeing;
    }

    private double[] grid(ContinuousModel loop) {
        return PadeStandIn.grid(
                openPoles(),
                loop.poles(),
                open.longestDelay(),
                frequency -> Nyquist.determinant(returnDifference(frequency, open.response(frequency)))
                                .minus(Complex.ONE)
                                .abs()
                        > 0.3);
    }

    private void requireStable() {
        Instability.pole(closed).ifPresent(pole -> {
            boolean hidden = pole.abs() < 1e-7 * Eigenvalues.largestModulus(closed.poles());
            throw new BadInputException(
                    "controller",
                    "the analog loop is unstable, with a pole at s = " + (hidden ? Complex.ZERO : pole)
                            + (hidden
                                    ? "; an integrator is left outside the feedback. Write each integrator once, as in x = w/s, check that a task reads what it sums, and integrate no input on its own"
                                    : "; check the sign of each feedback, as in u = k*(r - y), and then the gains"));
        });
    }

    /** The tasks' responses, from the plant's outputs and then from the tasks. */
    private ComplexMatrix control(double frequency) {
        int width = open.outputs() + laws.size();
        double[] re = new double[laws.size() * width];
        double[] im = new double[re.length];
        for (int task = 0; task < laws.size(); task++) {
            ComplexMatrix law = DelayedSystem.beside(laws.get(task), frequency);
            for (int input = 0; input < reads[task].length; input++) {
                re[task * width + reads[task][input]] = law.re(0, input);
                im[task * width + reads[task][input]] = law.im(0, input);
            }
        }
        return ComplexMatrix.of(laws.size(), width, re, im);
    }

    private ComplexMatrix returnDifference(double frequency, ComplexMatrix response) {
        return returnDifference(control(frequency), response);
    }

    private ComplexMatrix returnDifference(ComplexMatrix control, ComplexMatrix response) {
        int tasks = laws.size();
        return ComplexMatrix.of(Matrix.identity(tasks))
                .minus(control.block(0, tasks, open.outputs(), control.columns()))
                .minus(control.block(0, tasks, 0, open.outputs())
                        .times(response.block(0, open.outputs(), sources, sources + tasks)));
    }

    /** In rad/s. */
    public Spectrum at(double frequency) {
        return at(frequency, open.response(frequency));
    }

    private Spectrum at(double frequency, ComplexMatrix response) {
        ComplexMatrix control = control(frequency);
        ComplexMatrix sensitivity =
                returnDifference(control, response).solve(ComplexMatrix.of(Matrix.identity(laws.size())));
        return new Spectrum(response, sensitivity, sensitivity.times(control.block(0, laws.size(), 0, open.outputs())));
    }

    /**
     * For each error and source, the summed sizes of the terms that make that error at a frequency: the source's own, and each task's. Unlike the error
     * itself, this does not vanish where the tasks decouple the plant, so it serves as a scale.
     */
    public Matrix errorSizes(double frequency) {
        ComplexMatrix response = open.response(frequency);
        Realization paths = open.withoutDelays();
        double[] re = new double[response.rows() * response.columns()];
        double[] im = new double[re.length];
        for (int k = 0; k < re.length; k++) {
            int row = k / response.columns();
            int column = k % response.columns();
            Realization path = paths.channels(row, row + 1, column, column + 1).pruned();
            // Where no path leads, the response is only rounding.
            if (path.order() > 0 || !path.d().isZero()) {
                re[k] = response.re(row, column);
                im[k] = response.im(row, column);
            }
        }
        Spectrum at = at(frequency, ComplexMatrix.of(response.rows(), response.columns(), re, im));
        ComplexMatrix outputs = at.control().times(at.plant());
        return Matrix.of(
                diagram.errors().size(),
                sources,
                (error, source) -> IntStream.range(0, laws.size())
                        .mapToDouble(task -> at.plant()
                                .get(error, sources + task)
                                .times(outputs.get(task, source))
                                .abs())
                        .reduce(at.plant().get(error, source).abs(), Double::sum));
    }

    /** Whether the loop would be stable with another plant that has the same inputs and outputs. */
    public boolean isStableOn(DelayedSystem other) {
        int tasks = laws.size();
        Matrix inputs = Matrix.identity(other.inputs()).columns(sources, other.inputs());
        Matrix signals = Matrix.identity(other.outputs() + tasks);
        Realization around = Realization.gain(Matrix.stack(inputs, Matrix.identity(tasks)))
                .then(other.padeLags(sections).then(other.rational()).append(Realization.gain(Matrix.identity(tasks))))
                .then(Realization.gain(Matrix.stack(Arrays.stream(reads)
                        .flatMapToInt(Arrays::stream)
                        .mapToObj(signal -> signals.rows(signal, signal + 1))
                        .toArray(Matrix[]::new))))
                .then(matrices().stream().reduce(Realization::append).orElseThrow());
        return Instability.pole(Realizations.continuous(around.wired(Matrix.identity(tasks), Matrix.identity(tasks))))
                .isEmpty();
    }

    /** Of the loop that is broken at one task's output. */
    public Complex sensitivity(int task, double frequency) {
        int place = Arrays.binarySearch(grid.get(), frequency);
        return (place >= 0 ? sensitivities.get().get(place) : at(frequency).sensitivity()).get(task, task);
    }

    public PeakSearch.Peak peakSensitivity(int task) {
        return peakSensitivities.get(task).get();
    }

    public MarginSearch.Found margins(int task) {
        return MarginSearch.ofSensitivity(grid.get(), frequency -> sensitivity(task, frequency));
    }

    /** The share of a load at an actuator that is left at the plant's input. It is that task's sensitivity unless other tasks read the actuator too. */
    public double atPlantInput(int source, int task, double frequency) {
        Spectrum at = at(frequency);
        return at.control()
                .times(at.plant())
                .get(task, source)
                .plus(Complex.ONE)
                .abs();
    }

    /** Rising frequencies that resolve the loop. */
    public double[] frequencies() {
        return grid.get().clone();
    }

    public ParsedDiagram diagram() {
        return diagram;
    }

    public DelayedSystem open() {
        return open;
    }

    /** From the sources to the {@link #signals}. */
    public ContinuousModel closed() {
        return closed;
    }

    /** Those of the plant and of the tasks. */
    public List<Complex> openPoles() {
        return Stream.concat(open.poles().stream(), laws.stream().flatMap(law -> law.poles().stream()))
                .toList();
    }

    /** From the sources and then one task, whose own equation is left out, to the errors. Empty if a dead time would lie in the other tasks' loops. */
    public Optional<DelayedSystem> openAt(int task) {
        return open.longestDelay() > 0 && laws.size() > 1
                ? Optional.empty()
                : Optional.of(plant.openAt(matrices(), task));
    }

    /** From the sources and the tasks to every signal of the diagram. */
    public DelayedSystem shown() {
        return plant.open(diagram.shown());
    }

    /** The closed loop from the sources to every signal of the diagram, and then to the tasks. */
    public Realization shownClosed() {
        return plant.closed(
                matrices(),
                Stream.concat(diagram.shown().stream(), diagram.taskNames().stream())
                        .toList(),
                sections);
    }
}
