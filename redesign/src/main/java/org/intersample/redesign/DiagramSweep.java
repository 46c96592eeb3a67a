package org.intersample.redesign;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Parallel;
import org.intersample.lifting.internal.frame.Schedule;

/**
 * Designs for a diagram over a range of periods or noise limits, on all cores. The computation delays stay as they are. Equations in z belong to their
 * own periods, so over periods the gains are retuned before Tustin's conversion.
 */
public final class DiagramSweep {
    /** The slowest period is looked for within this factor of the present one. */
    private static final double WIDEST = 64;

    /** It is found to this factor, or to the next period that has a common tick with the others. */
    private static final double RESOLUTION = 1.02;

    private final DiagramRedesign problem;
    private final Sweep.Axis axis;
    private final Optional<String> task;
    private final List<Method> methods;
    private final List<Point> points;

    /**
     * One method at one setting.
     *
     * @param value the noise limit, the swept task's period, or the shortest period if all are scaled
     * @param problem at that setting
     * @param design empty if the method found none
     */
    public record Point(double value, DiagramRedesign problem, Method method, Optional<DiagramDesign> design) {
        private boolean meets(double degradation) {
            return design.filter(found ->
                            found.faults().isEmpty() && found.degradation().value() <= degradation)
                    .isPresent();
        }
    }

    private DiagramSweep(
            DiagramRedesign problem,
            Sweep.Axis axis,
            Optional<String> task,
            List<Method> methods,
            double[] values,
            DoubleFunction<DiagramRedesign> at) {
        Sweep.requireCount(values.length);
        this.problem = problem;
        this.axis = axis;
        this.task = task;
        this.methods = methods.stream().distinct().toList();
        List<Point> settings = Arrays.stream(values)
                .sorted()
                .distinct()
                .boxed()
                .flatMap(value -> {
                    DiagramRedesign changed = at.apply(value);
                    // A setting that cannot be is refused before any work starts.
                    changed.warnings();
                    return this.methods.stream().map(method -> new Point(value, changed, method, Optional.empty()));
                })
                .toList();
        this.points = Parallel.map(settings, setting -> point(setting.value(), setting.problem(), setting.method()));
    }

    private static Point point(double value, DiagramRedesign problem, Method method) {
        return new Point(
                value,
                problem,
                method,
                DiagramComparison.attempt(problem, method).design());
    }

    /** With all periods scaled together, so that the shortest takes each of these values. With no values, it goes from a quarter of its own to four times it. */
    public static DiagramSweep overPeriods(DiagramRedesign problem, List<Method> methods, double... shortest) {
        double[] values = shortest.length > 0 ? shortest : around(problem.shortestPeriod());
        return new DiagramSweep(
                problem, Sweep.Axis.PERIOD, Optional.empty(), methods, values, problem::withShortestPeriod);
    }

    /** With one task at each of these periods. With no periods, it takes some around its own that have a common tick with the others. */
    public static DiagramSweep overPeriods(
            DiagramRedesign problem, String task, List<Method> methods, double... periods) {
        double[] values = periods.length > 0
                ? periods
                : Arrays.stream(around(problem.period(task)))
                        .map(period -> fitting(problem, Optional.of(task), period))
                        .toArray();
        return new DiagramSweep(
                problem,
                Sweep.Axis.PERIOD,
                Optional.of(task),
                methods,
                values,
                period -> problem.withPeriods(Map.of(task, period)));
    }

    public static DiagramSweep overNoiseLimits(DiagramRedesign problem, List<Method> methods, double... limits) {
        return new DiagramSweep(problem, Sweep.Axis.NOISE, Optional.empty(), methods, limits, problem::withNoiseLimit);
    }

    private static double[] around(double period) {
        return IntStream.rangeClosed(-4, 4)
                .mapToDouble(k -> period * Math.pow(2, k / 2.0))
                .toArray();
    }

    /** The nearest period that is a whole multiple or a whole part of the other tasks' shortest, and keeps the frame within its limit. With no others, it has three digits. */
    private static double fitting(DiagramRedesign problem, Optional<String> task, double wanted) {
        List<Double> others = problem.tasks().stream()
                .filter(other -> task.isPresent() && !other.equals(task.get()))
                .map(problem::period)
                .toList();
        if (others.isEmpty()) {
            return wanted == problem.shortestPeriod()
                    ? wanted
                    : new BigDecimal(wanted).round(new MathContext(3)).doubleValue();
        }
        double unit = Collections.min(others);
        return IntStream.rangeClosed(1, Schedule.MOST_TICKS)
                .boxed()
                .flatMap(count -> Stream.of(unit * count, unit / count))
                .sorted(Comparator.comparingDouble(period -> Math.abs(Math.log(period / wanted))))
                .filter(period -> Schedule.find(Stream.concat(others.stream(), Stream.of(period))
                                .toList())
                        .isPresent())
                .findFirst()
                .orElse(wanted);
    }

    /** The problem that was varied. */
    public DiagramRedesign problem() {
        return problem;
    }

    public Sweep.Axis axis() {
        return axis;
    }

    /** The one task whose period was swept. */
    public Optional<String> task() {
        return task;
    }

    public List<Method> methods() {
        return methods;
    }

    /** Every point, by rising value. */
    public List<Point> points() {
        return points;
    }

    /**
     * How slowly all tasks together may run, with this method's design sound and within the degradation, and no further notch or resonator above Nyquist. The search starts at the present periods and goes
     * up to 64 times either way. Empty if it finds no such period.
     */
    public Optional<Point> slowest(Method method, double degradation) {
        return slowest(method, Optional.empty(), degradation);
    }

    /** The same for one task, while the others keep their periods. */
    public Optional<Point> slowest(Method method, String oneTask, double degradation) {
        return slowest(method, Optional.of(oneTask), degradation);
    }

    private Optional<Point> slowest(Method method, Optional<String> scaled, double degradation) {
        Checks.positive("max_degradation", degradation);
        double present = scaled.map(problem::period).orElseGet(problem::shortestPeriod);
        Optional<Point> best = Optional.empty();
        double fastEnough = 0;
        double tooSlow = Double.POSITIVE_INFINITY;
        for (double period = present; period > fastEnough && period < tooSlow && tooSlow > RESOLUTION * fastEnough; ) {
            Point trial = tried(method, scaled, period);
            // A new warning is a notch or a resonator that has passed the Nyquist frequency.
            if (trial.meets(degradation)
                    && trial.problem().warnings().size() <= problem.warnings().size()) {
                best = Optional.of(trial);
                fastEnough = period;
            } else {
                tooSlow = period;
            }
            double next = fastEnough == 0
                    ? tooSlow / 2
                    : Double.isInfinite(tooSlow) ? 2 * fastEnough : Math.sqrt(fastEnough * tooSlow);
            period = fitting(problem, scaled, Math.max(present / WIDEST, Math.min(present * WIDEST, next)));
        }
        return best;
    }

    private Point tried(Method method, Optional<String> scaled, double period) {
        return points.stream()
                .filter(known -> axis == Sweep.Axis.PERIOD
                        && task.equals(scaled)
                        && known.method() == method
                        && known.value() == period)
                .findFirst()
                .orElseGet(() -> point(
                        period,
                        scaled.map(name -> problem.withPeriods(Map.of(name, period)))
                                .orElseGet(() -> problem.withShortestPeriod(period)),
                        method));
    }
}
