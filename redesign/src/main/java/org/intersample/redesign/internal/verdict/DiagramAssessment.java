package org.intersample.redesign.internal.verdict;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.frame.FramePoles;
import org.intersample.lifting.internal.frame.JobMargins;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.loop.SampledDiagram;
import org.intersample.redesign.internal.objective.DiagramRatios;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.objective.WholeLoop;

/** One set of digital tasks on every plant of a diagram. Each figure is computed on first use. */
public final class DiagramAssessment {
    /** A ratio whose samples stay below this share of its figure's cannot overtake it between them. */
    private static final double WORTH_REFINING = 0.9;

    /** Of one figure. More ratios than this come so near each other only where the loop repeats one axis. */
    private static final int MOST_REFINED = 6;

    private final CheckedDiagram checked;
    private final List<Task> tasks;
    private final List<OnCase> plants;
    private final Lazy<List<OnCase>> judged = new Lazy<>(this::judgeAll);

    /** The tasks' loop with one plant. */
    public final class OnCase implements JudgedPlant {
        private final int index;
        private final DiagramRatios ratios;
        private final Lazy<DiagramRatios.Closed> closed;
        private final Lazy<Wiring> wiring;
        private final Lazy<List<Complex>> poles;
        private final Lazy<double[]> grid;
        private final Lazy<double[][]> values = new Lazy<>(this::sampleRatios);
        private final Lazy<Map<RatioKind, PeakSearch.Peak>> peaks = new Lazy<>(this::findPeaks);
        private final Lazy<StepResponses> steps = new Lazy<>(() -> new StepResponses(wiring()));
        private final List<Lazy<JobMargins>> margins;

        private OnCase(int index, DiagramRatios ratios) {
            this.index = index;
            this.ratios = ratios;
            this.closed = new Lazy<>(() -> ratios.close(tasks));
            this.wiring = new Lazy<>(() -> ratios.loop().wiring(tasks));
            this.poles = new Lazy<>(() -> FramePoles.of(wiring.get()));
            this.grid = new Lazy<>(() -> ratios.frequencies(poles.get()));
            this.margins = IntStream.range(0, tasks.size())
                    .mapToObj(task -> new Lazy<>(() -> new JobMargins(
                            wiring.get(),
                            task,
                            upTo(Math.PI / tasks.get(task).period()),
                            frequency -> closed.get().sensitivity(task, frequency))))
                    .toList();
        }

        public int index() {
            return index;
        }

        public SampledDiagram loop() {
            return ratios.loop();
        }

        public List<Task> tasks() {
            return tasks;
        }

        public Wiring wiring() {
            return wiring.get();
        }

        public StepResponses steps() {
            return steps.get();
        }

        public JobMargins margins(int task) {
            return margins.get(task).get();
        }

        @Override
        public boolean isStable() {
            return LoopPoles.areStable(poles.get());
        }

        @Override
        public double spectralRadius() {
            return Eigenvalues.largestModulus(poles.get());
        }

        @Override
        public List<RatioKind> kinds() {
            return ratios.kinds();
        }

        @Override
        public double[] ratios(double frequency) {
            return closed.get().at(frequency);
        }

        @Override
        public double[] frequencies() {
            return grid.get().clone();
        }

        private double[] upTo(double frequency) {
            return Arrays.stream(grid.get())
                    .filter(at -> at <= frequency * (1 + 1e-9))
                    .toArray();
        }

        @Override
        public PeakSearch.Peak peak(RatioKind kind) {
            return isStable()
                    ? peaks.get().getOrDefault(kind, new PeakSearch.Peak(0, 0))
                    : new PeakSearch.Peak(0, Double.POSITIVE_INFINITY);
        }

        @Override
        public double analogSensitivity(int task) {
            return loop().analog().peakSensitivity(task).value();
        }

        private double[][] sampleRatios() {
            double[] frequencies = grid.get();
            // Lazy values are made here, before several threads would wait for them.
            ratios(frequencies[0]);
            return Parallel.indices(frequencies.length, wiring().schedule().ticks() > 50)
                    .mapToObj(k -> ratios(frequencies[k]))
                    .toArray(double[][]::new);
        }

        private Map<RatioKind, PeakSearch.Peak> findPeaks() {
            double[][] all = values.get();
            double[] highest = IntStream.range(0, kinds().size())
                    .mapToDouble(ratio -> Arrays.stream(all)
                            .mapToDouble(row -> row[ratio])
                            .max()
                            .orElseThrow())
                    .toArray();
            if (Arrays.stream(highest).anyMatch(Double::isNaN)) {
                throw new NoSolutionException("a frequency response overflowed; rescale the signals");
            }
            Map<RatioKind, Double> floors = new HashMap<>();
            IntStream.range(0, highest.length)
                    .forEach(ratio -> floors.merge(kinds().get(ratio), WORTH_REFINING * highest[ratio], Math::max));
            Map<RatioKind, PeakSearch.Peak> found = new HashMap<>();
            Map<RatioKind, Integer> refined = new HashMap<>();
            for (int ratio : IntStream.range(0, highest.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -highest[k]))
                    .toList()) {
                if (highest[ratio] >= floors.getOrDefault(kinds().get(ratio), 0.0)
                        && refined.merge(kinds().get(ratio), 1, Integer::sum) <= MOST_REFINED) {
                    double[] band = upTo(ratios.nyquist(ratio));
                    found.merge(
                            kinds().get(ratio),
                            WholeLoop.highest(
                                    frequency -> closed.get().at(frequency, one -> one == ratio)[ratio],
                                    band,
                                    IntStream.range(0, band.length)
                                            .mapToDouble(i -> all[i][ratio])
                                            .toArray()),
                            (first, second) -> second.value() > first.value() ? second : first);
                }
            }
            return found;
        }

        /** One figure's ratio at a frequency. */
        public double ratio(RatioKind kind, double frequency) {
            int first = kinds().indexOf(kind);
            if (frequency > ratios.nyquist(first) * (1 + 1e-9)) {
                throw new BadInputException("the frequency " + Text.number(frequency)
                        + " rad/s is above the Nyquist frequency; give at most " + Text.number(ratios.nyquist(first)));
            }
            return Arrays.stream(
                            closed.get().at(frequency, one -> kinds().get(one).equals(kind)))
                    .max()
                    .orElseThrow();
        }

        /** The peak sensitivity at the plant's input from an actuator, beside the analog loop's. */
        Contender.Sensitivity atPlantInput(String actuator) {
            int source = checked.diagram().sources().indexOf(ParsedDiagram.loadAt(actuator));
            int task = checked.diagram().taskNames().indexOf(actuator);
            double[] band = upTo(Math.PI / tasks.get(task).period());
            ToDoubleFunction<DoubleUnaryOperator> peak = gain -> Math.max(
                    1,
                    WholeLoop.highest(gain, band, Arrays.stream(band).map(gain).toArray())
                            .value());
            return new Contender.Sensitivity(
                    peak.applyAsDouble(frequency -> closed.get().atPlantInput(source, task, frequency)),
                    peak.applyAsDouble(frequency -> loop().analog().atPlantInput(source, task, frequency)),
                    actuator);
        }

        /** Of the tasks' outputs under white noise on the measurements, by the trapezoidal rule. */
        double noiseRms() {
            double[] frequencies = grid.get();
            double sum = 0;
            for (int k = 0; k < frequencies.length; k++) {
                double width = frequencies[Math.min(k + 1, frequencies.length - 1)] - frequencies[Math.max(k - 1, 0)];
                sum += width / 2 * ratios.noisePower(frequencies[k], values.get()[k]);
            }
            return Math.sqrt(sum);
        }
    }

    /** The ratios are those of the diagram's plants, in their order. */
    public DiagramAssessment(CheckedDiagram checked, List<DiagramRatios> ratios, List<Task> tasks) {
        this.checked = checked;
        this.tasks = tasks;
        this.plants = IntStream.range(0, ratios.size())
                .mapToObj(k -> new OnCase(k, ratios.get(k)))
                .toList();
    }

    public CheckedDiagram checked() {
        return checked;
    }

    public List<Task> tasks() {
        return tasks;
    }

    /** The nominal plant first. */
    public List<OnCase> plants() {
        return plants;
    }

    private List<OnCase> judgeAll() {
        Checks.notInterrupted();
        Parallel.indices(plants.size(), plants.size() > 2)
                .forEach(k -> plants.get(k).peak(RatioKind.DEGRADATION));
        return plants;
    }

    /** On every plant. */
    public boolean isStable() {
        return plants.stream().allMatch(OnCase::isStable);
    }

    /** Over all plants. */
    public Assessment.Worst worst(RatioKind kind) {
        return worst(judged.get(), kind);
    }

    /** The first of these plants on which the figure is highest. */
    static Assessment.Worst worst(List<OnCase> plants, RatioKind kind) {
        OnCase worst = plants.stream()
                .reduce((first, second) ->
                        second.peak(kind).value() > first.peak(kind).value() ? second : first)
                .orElseThrow();
        return new Assessment.Worst(worst.peak(kind).value(), worst.peak(kind).at(), worst.index());
    }
}
