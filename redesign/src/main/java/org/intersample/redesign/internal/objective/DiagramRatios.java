package org.intersample.redesign.internal.objective;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.intersample.core.diagram.internal.Equation;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.frame.HarmonicResponse;
import org.intersample.lifting.internal.frame.Harmonics;
import org.intersample.lifting.internal.frame.Schedule;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.AnalogDiagram;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.loop.SampledDiagram;

/**
 * The ratios by which digital tasks on one plant are judged against the analog ones. With one task they are those of {@link WholeLoop}. Let e° and u° be
 * the analog errors and task outputs for a sinusoid, G the plant alone, and ‖U_t‖ the root mean square of a digital task's samples.
 *
 * <pre>
 * degradation, for each source          √(mean square of the errors / D), below the slowest task's Nyquist frequency
 *     D = |e°|² + Σ_t |u°_t|²·(Γ_t + |b_t|²) + 10⁻¹²·|G|²  [ + |(1 − e^{−jωθ})·p°|² for a reference ]
 * noise, for each measurement and task  ‖U_t‖/√(|u°_t|² + (ū/4)²), with ū the peak of |u°_t| below the task's Nyquist frequency
 * sensitivity, for each task            ‖U_t‖ for a unit sinusoid added to it
 * </pre>
 *
 * Here θ is the lag of all holds and delays, and p° the part of e° that the actuators cause. Without their term, the error that the lag alone leaves, feedforward would make the ratio huge.
 */
public final class DiagramRatios {
    /** Loop poles this near the circle are looked at on each of their aliases, up to this many. */
    private static final double RINGING = 0.8;

    private static final int MOST_IMAGES = 32;

    /** With more paths of noise, the grid's highest value stands for ū. It is within a few percent, and only sets a floor. */
    private static final int MOST_REFINED_PATHS = 32;

    private final SampledDiagram loop;
    private final AnalogDiagram analog;
    private final List<Integer> references;
    private final List<Double> periods;
    private final int sources;
    private final int errors;
    private final ComplexMatrix scales;
    private final ComplexMatrix unit;

    /** Diagonal, with 1 for each task that the plant reads. */
    private final ComplexMatrix actuators;

    private final List<NoisePath> noisePaths = new ArrayList<>();
    private final List<RatioKind> kinds = new ArrayList<>();
    private final Lazy<List<HoldErrors>> holds;
    private final Lazy<Map<Double, WholeLoopAngles>> angles = new Lazy<>(this::buildAngles);
    private final Lazy<double[]> controlPeaks = new Lazy<>(this::findControlPeaks);
    private final Map<Double, Point> points = new ConcurrentHashMap<>();

    /** From a plant's output, by its number, to a task. */
    private record NoisePath(int signal, int task) {}

    /** What does not depend on the digital controllers, at one frequency. */
    private static final class Point {
        /** From the sources to the plant's outputs, with the errors in natural units. */
        final ComplexMatrix direct;

        final ComplexMatrix control;

        /** D for each source; empty above the slowest Nyquist frequency. */
        final Lazy<double[]> leastErrors;

        /** A sample of a long frame is large, so it may be dropped. */
        final Map<Harmonics, SoftReference<Harmonics.Sample>> samples = new ConcurrentHashMap<>(2);

        Point(ComplexMatrix direct, ComplexMatrix control, Lazy<double[]> leastErrors) {
            this.direct = direct;
            this.control = control;
            this.leastErrors = leastErrors;
        }

        Harmonics.Sample sample(Harmonics harmonics, double frequency) {
            SoftReference<Harmonics.Sample> kept = samples.get(harmonics);
            Harmonics.Sample sample = kept == null ? null : kept.get();
            if (sample == null) {
                sample = harmonics.at(frequency);
                samples.put(harmonics, new SoftReference<>(sample));
            }
            return sample;
        }
    }

    public DiagramRatios(CheckedDiagram checked, SampledDiagram loop) {
        this.loop = loop;
        this.analog = loop.analog();
        this.references = checked.references();
        this.periods = loop.timing().periods();
        ParsedDiagram diagram = analog.diagram();
        this.sources = diagram.sources().size();
        this.errors = diagram.errors().size();
        int outputs = analog.open().outputs();
        this.scales = ComplexMatrix.of(Matrix.blockDiagonal(checked.errorScales(), Matrix.identity(outputs - errors)));
        this.unit = ComplexMatrix.of(Matrix.identity(outputs));
        this.actuators = ComplexMatrix.of(Matrix.diagonal(diagram.taskNames().stream()
                .mapToDouble(task -> diagram.actuators().contains(task) ? 1 : 0)
                .toArray()));
        this.holds = new Lazy<>(() -> IntStream.range(0, periods.size())
                .mapToObj(task -> new HoldErrors(loop, task, checked.errorScales()))
                .toList());
        for (String name : diagram.sensed()) {
            for (int task = 0; task < periods.size() && !diagram.inputs().contains(name); task++) {
                double period = periods.get(task);
                if (!isMeantToIgnore(diagram, task, name)
                        && IntStream.range(0, periods.size())
                                .anyMatch(reader ->
                                        diagram.tasks().get(reader).inputs().contains(name)
                                                && Checks.samePeriod(periods.get(reader), period))) {
                    noisePaths.add(new NoisePath(diagram.judged().indexOf(name), task));
                }
            }
        }
        kinds.addAll(Collections.nCopies(sources, RatioKind.DEGRADATION));
        kinds.addAll(Collections.nCopies(noisePaths.size(), RatioKind.NOISE));
        IntStream.range(0, periods.size()).forEach(task -> kinds.add(RatioKind.sensitivity(task)));
    }

    /** An observer reads the control in order to cancel its effect. Noise that comes only that way has no analog response to compare with. */
    private static boolean isMeantToIgnore(ParsedDiagram diagram, int task, String signal) {
        Equation equation = diagram.tasks().get(task);
        return !diagram.actuators().contains(equation.name())
                && !equation.inputs().contains(signal)
                && !Collections.disjoint(equation.inputs(), diagram.actuators());
    }

    public SampledDiagram loop() {
        return loop;
    }

    /** Of the entries of {@link Closed#at}. */
    public List<RatioKind> kinds() {
        return kinds;
    }

    /** The frequency at which a ratio ends. */
    public double nyquist(int ratio) {
        int path = ratio - sources;
        return Math.PI
                / (path < 0
                        ? loop.timing().slowestPeriod()
                        : periods.get(
                                path < noisePaths.size() ? noisePaths.get(path).task() : path - noisePaths.size()));
    }

    private boolean reaches(int ratio, double frequency) {
        return frequency <= nyquist(ratio) * (1 + 1e-9);
    }

    private Point point(double frequency, boolean keep) {
        Point known = points.get(frequency);
        if (known == null) {
            AnalogDiagram.Spectrum at = analog.at(frequency);
            ComplexMatrix direct = scales.times(at.plant().block(0, unit.rows(), 0, sources));
            known = new Point(
                    direct,
                    at.control(),
                    new Lazy<>(() -> reaches(0, frequency) ? leastErrors(frequency, at, direct) : new double[0]));
            if (keep) {
                points.put(frequency, known);
            }
        }
        return known;
    }

    private double[] leastErrors(double frequency, AnalogDiagram.Spectrum at, ComplexMatrix direct) {
        ComplexMatrix outputs = at.control().times(direct);
        ComplexMatrix driven = scales.times(at.driven());
        ComplexMatrix error = direct.plus(driven.times(outputs));
        ComplexMatrix returned = driven.times(actuators).times(outputs);
        double lag = square(Resolvent.onCircle(frequency * loop.timing().lag()));
        double[] least = new double[sources];
        for (int task = 0; task < periods.size(); task++) {
            double hold = holds.get().get(task).at(frequency);
            for (int source = 0; source < sources; source++) {
                least[source] += hold * square(outputs.get(task, source));
            }
        }
        for (int source = 0; source < sources; source++) {
            least[source] += squares(error, source)
                    + WholeLoop.ERROR_FLOOR * squares(direct, source)
                    + (references.contains(source) ? lag * squares(returned, source) : 0);
        }
        return least;
    }

    /** Of the errors in one column. */
    private double squares(ComplexMatrix outputs, int column) {
        double sum = 0;
        for (int error = 0; error < errors; error++) {
            sum += square(outputs.get(error, column));
        }
        return sum;
    }

    private static double square(Complex value) {
        return value.re() * value.re() + value.im() * value.im();
    }

    /** One rule for each period, the slowest first. */
    private Map<Double, WholeLoopAngles> buildAngles() {
        Map<Double, WholeLoopAngles> rules = new TreeMap<>(Comparator.reverseOrder());
        double slowest = loop.timing().slowestPeriod();
        double delay =
                analog.open().longestDelay() + Collections.max(loop.timing().delays());
        for (double period : new TreeSet<>(periods)) {
            // A fast task's own band is moved by the plant's dead time, but not by a slow task's delay.
            int delayPeriods = (int) ((period == slowest ? delay : analog.open().longestDelay()) / period);
            rules.put(
                    period,
                    new WholeLoopAngles(
                            period,
                            delayPeriods,
                            analog.openPoles(),
                            analog.closed().poles(),
                            angle -> period == slowest ? errorScale(angle / period) : 1));
        }
        return rules;
    }

    /** The most by which the analog loop reduces an error. */
    private double errorScale(double frequency) {
        Point at = point(frequency, true);
        return IntStream.range(0, sources)
                .filter(source -> at.leastErrors.get()[source] > 0)
                .mapToDouble(source ->
                        Math.sqrt(squares(at.direct, source) / at.leastErrors.get()[source]))
                .max()
                .orElse(1);
    }

    /** Rising frequencies in rad/s, between which the ratios are smooth for a loop with these poles over its frame. */
    public double[] frequencies(List<Complex> poles) {
        double frame = Schedule.find(periods).orElseThrow().frame();
        TreeSet<Double> all = new TreeSet<>();
        angles.get().forEach((period, rule) -> {
            double from = all.isEmpty() ? 0 : all.last() * 1.02;
            double share = period / frame;
            List<Complex> own = poles.stream()
                    .map(pole -> Complex.polar(Math.pow(pole.abs(), share), pole.arg() * share))
                    .toList();
            Arrays.stream(rule.forJudging(own, 1))
                    .filter(angle -> angle / period > from || angle == Math.PI)
                    .forEach(angle -> all.add(angle / period));
        });
        double top = all.last();
        for (Complex pole : poles) {
            for (int m = 0; m <= MOST_IMAGES && pole.abs() > RINGING && Math.abs(pole.arg()) > 1 - pole.abs(); m++) {
                all.add((pole.arg() + 2 * Math.PI * m) / frame);
            }
        }
        return all.subSet(0.0, false, top, true).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private double[] findControlPeaks() {
        double[] all = frequencies(List.of());
        return IntStream.range(0, noisePaths.size())
                .mapToDouble(k -> {
                    NoisePath path = noisePaths.get(k);
                    double[] grid = Arrays.stream(all)
                            .filter(frequency -> reaches(sources + k, frequency))
                            .toArray();
                    double[] gains = Arrays.stream(grid)
                            .map(frequency -> point(frequency, true)
                                    .control
                                    .get(path.task(), path.signal())
                                    .abs())
                            .toArray();
                    return noisePaths.size() > MOST_REFINED_PATHS
                            ? Arrays.stream(gains).max().orElseThrow()
                            : WholeLoop.highest(
                                            frequency -> analog.at(frequency)
                                                    .control()
                                                    .get(path.task(), path.signal())
                                                    .abs(),
                                            grid,
                                            gains)
                                    .value();
                })
                .toArray();
    }

    public Closed close(List<Task> tasks) {
        return new Closed(tasks);
    }

    /** The ratios of one set of digital tasks. */
    public final class Closed {
        private final Harmonics harmonics;
        private final List<Resolvent> controllers;

        private Closed(List<Task> tasks) {
            this.harmonics = loop.harmonics(tasks);
            this.controllers = tasks.stream()
                    .map(task -> Resolvent.discrete(Realizations.of(task.controller())))
                    .toList();
        }

        /** All ratios at a frequency in rad/s at which other controllers will be asked too. One that has ended there is 0. */
        public double[] at(double frequency) {
            return at(frequency, true, ratio -> true);
        }

        /** Some of them, at a frequency that a search tries once. The others are 0. */
        public double[] at(double frequency, IntPredicate wanted) {
            return at(frequency, false, wanted);
        }

        private double[] at(double frequency, boolean keep, IntPredicate wanted) {
            Point at = point(frequency, keep);
            HarmonicResponse response = new HarmonicResponse(harmonics, at.sample(harmonics, frequency), controllers);
            IntPredicate applies = ratio -> wanted.test(ratio) && reaches(ratio, frequency);
            double[] ratios = new double[kinds.size()];
            for (int source = 0; source < sources; source++) {
                if (applies.test(source) && at.leastErrors.get()[source] > 0) {
                    ratios[source] = Math.sqrt(response.meanSquareError(at.direct, source)
                            / at.leastErrors.get()[source]);
                }
            }
            HarmonicResponse.Outputs noisy = null;
            for (int k = 0, signal = -1; k < noisePaths.size(); k++) {
                NoisePath path = noisePaths.get(k);
                if (applies.test(sources + k) && controlPeaks.get()[k] > 0) {
                    noisy = noisy != null && signal == path.signal()
                            ? noisy
                            : response.toPlantOutputs(unit, path.signal());
                    signal = path.signal();
                    ratios[sources + k] = noisy.size(path.task()) / allowedNoise(at, k);
                }
            }
            for (int task = 0, ratio = sources + noisePaths.size(); task < periods.size(); task++, ratio++) {
                ratios[ratio] = applies.test(ratio) ? response.toJobOutput(task).size(task) : 0;
            }
            return ratios;
        }

        /** The same as {@link AnalogDiagram#atPlantInput}, for the part of the held output that has the load's frequency. */
        public double atPlantInput(int source, int task, double frequency) {
            Point at = point(frequency, true);
            double angle = frequency * periods.get(task);
            Complex hold = Complex.polar(
                    2 * Math.sin(angle / 2) / angle,
                    -angle / 2 - frequency * loop.timing().delays().get(task));
            return new HarmonicResponse(harmonics, at.sample(harmonics, frequency), controllers)
                    .toPlantOutputs(at.direct, source)
                    .fundamental(task)
                    .times(hold)
                    .plus(Complex.ONE)
                    .abs();
        }

        /** The part of a task's output that has the frequency of a unit sinusoid added to it. */
        public Complex sensitivity(int task, double frequency) {
            Point known = points.get(frequency);
            return new HarmonicResponse(
                            harmonics,
                            known == null ? harmonics.at(frequency) : known.sample(harmonics, frequency),
                            controllers)
                    .toJobOutput(task)
                    .fundamental(task);
        }
    }

    private double allowedNoise(Point at, int path) {
        return Math.hypot(
                at.control
                        .get(noisePaths.get(path).task(), noisePaths.get(path).signal())
                        .abs(),
                WholeLoop.NOISE_FLOOR * controlPeaks.get()[path]);
    }

    /** The power that unit white noise on the measurements puts on the tasks, from the ratios at one frequency. Each path counts in units of its analog peak. */
    public double noisePower(double frequency, double[] ratios) {
        Point at = point(frequency, true);
        double power = 0;
        for (int k = 0; k < noisePaths.size(); k++) {
            if (ratios[sources + k] > 0) {
                power += Math.pow(
                                ratios[sources + k]
                                        * allowedNoise(at, k)
                                        / controlPeaks.get()[k],
                                2)
                        / nyquist(sources + k);
            }
        }
        return power;
    }
}
