package org.intersample.redesign;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Parallel;

/** Designs over a range of periods, taps, orders or noise limits, on all cores. The weight and the gain limit stay the same throughout, so the errors compare. */
public final class Sweep {
    private static final int MOST_VALUES = 200;
    private static final int BISECTIONS = 6;

    private final Redesign problem;
    private final Axis axis;
    private final List<Method> methods;
    private final List<Point> points;

    /** What is swept. */
    public enum Axis {
        PERIOD,
        TAPS,
        ORDER,
        /** The noise limit. */
        NOISE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One method at one setting.
     *
     * @param value the period, the number of taps, the order or the noise limit, whichever was swept
     */
    public record Point(double value, double period, Outcome outcome) {
        /** Infinite if there is no stable design. */
        public double multiplicationsPerSecond() {
            return outcome.stableDesign()
                    .map(design -> design.multiplications() / period)
                    .orElse(Double.POSITIVE_INFINITY);
        }

        private boolean meets(Predicate<Design> goal) {
            return outcome.stableDesign().filter(goal).isPresent();
        }
    }

    private record Setting(double value, Redesign problem, Method method) {}

    private Sweep(Redesign problem, Axis axis, List<Method> methods, List<Point> points) {
        this.problem = problem;
        this.axis = axis;
        this.methods = methods;
        this.points =
                points.stream().sorted(Comparator.comparingDouble(Point::value)).toList();
    }

    public static Sweep overPeriods(Redesign problem, List<Method> methods, double... periods) {
        return run(problem, methods, Axis.PERIOD, periods, problem::withPeriod);
    }

    public static Sweep overTaps(Redesign problem, List<Method> methods, int... taps) {
        return run(
                problem,
                methods,
                Axis.TAPS,
                Arrays.stream(taps).asDoubleStream().toArray(),
                count -> problem.withTaps((int) count));
    }

    public static Sweep overOrders(Redesign problem, List<Method> methods, int... orders) {
        return run(
                problem,
                methods,
                Axis.ORDER,
                Arrays.stream(orders).asDoubleStream().toArray(),
                order -> problem.withOrder((int) order));
    }

    /** Shows what noise buys: the tuned designs spend up to each limit. */
    public static Sweep overNoiseLimits(Redesign problem, List<Method> methods, double... limits) {
        return run(problem, methods, Axis.NOISE, limits, problem::withNoiseLimit);
    }

    private static Sweep run(
            Redesign problem, List<Method> methods, Axis axis, double[] values, DoubleFunction<Redesign> variant) {
        requireCount(values.length);
        Map<Double, Redesign> variants = new TreeMap<>();
        Arrays.stream(values).forEach(value -> variants.put(value, variant.apply(value)));
        List<Setting> tasks = methods.stream()
                .distinct()
                .flatMap(method -> variants.entrySet().stream()
                        .map(entry -> new Setting(entry.getKey(), entry.getValue(), method)))
                .toList();
        return new Sweep(
                problem,
                axis,
                methods.stream().distinct().toList(),
                Parallel.map(
                        tasks,
                        task -> new Point(
                                task.value(),
                                task.problem().period(),
                                Contest.attempt(task.problem(), task.method()))));
    }

    static void requireCount(int values) {
        if (values == 0 || values > MOST_VALUES) {
            throw new BadInputException("the sweep has " + values + " values; give from 1 to " + MOST_VALUES);
        }
    }

    /** The problem that was varied. */
    public Redesign problem() {
        return problem;
    }

    public Axis axis() {
        return axis;
    }

    public List<Method> methods() {
        return methods;
    }

    /** Every point, by rising value. */
    public List<Point> points() {
        return points;
    }

    public List<Point> points(Method method) {
        return points.stream()
                .filter(point -> point.outcome().method().equals(method.toString()))
                .toList();
    }

    /**
     * The slowest period found at which the method meets the error; empty if it does so at no swept period. The step to
     * the next swept period is bisected six times, with a new design each time.
     */
    public Optional<Point> slowestPeriod(Method method, double error) {
        return slowest(method, withinError(error));
    }

    /** The same for a degradation, which only a design without faults meets. */
    public Optional<Point> slowestPeriodByDegradation(Method method, double degradation) {
        return slowest(method, withinDegradation(degradation));
    }

    private Optional<Point> slowest(Method method, Predicate<Design> goal) {
        Optional<Point> slowest = points(method).stream()
                .filter(point -> point.meets(goal))
                .max(Comparator.comparingDouble(Point::period));
        return slowest.map(found -> {
            Point best = found;
            double tooSlow = points(method).stream()
                    .mapToDouble(Point::period)
                    .filter(period -> period > found.period())
                    .min()
                    .orElse(0);
            for (int k = 0; k < BISECTIONS && tooSlow > 0; k++) {
                double period = Math.sqrt(best.period() * tooSlow);
                Point trial = new Point(period, period, Contest.attempt(problem.withPeriod(period), method));
                if (trial.meets(goal)) {
                    best = trial;
                } else {
                    tooSlow = period;
                }
            }
            return best;
        });
    }

    /** The swept point with the fewest multiplications per second that meets the error, and among equals that of the lowest noise limit; empty if none does. */
    public Optional<Point> cheapest(double error) {
        return cheapest(withinError(error), design -> design.error().upper());
    }

    /** The same for a degradation, which only a design without faults meets. */
    public Optional<Point> cheapestByDegradation(double degradation) {
        return cheapest(
                withinDegradation(degradation), design -> design.degradation().value());
    }

    private Optional<Point> cheapest(Predicate<Design> goal, ToDoubleFunction<Design> figure) {
        return points.stream()
                .filter(point -> point.meets(goal))
                .min(Comparator.comparingDouble(Point::multiplicationsPerSecond)
                        .thenComparingDouble(point -> axis == Axis.NOISE ? point.value() : 0)
                        .thenComparingDouble(point -> figure.applyAsDouble(
                                point.outcome().stableDesign().orElseThrow())));
    }

    private static Predicate<Design> withinError(double error) {
        Checks.positive("max_error", error);
        return design ->
                design.certifiedError().filter(norm -> norm.upper() <= error).isPresent();
    }

    private static Predicate<Design> withinDegradation(double degradation) {
        Checks.positive("max_degradation", degradation);
        return design -> design.faults().isEmpty() && design.degradation().value() <= degradation;
    }
}
