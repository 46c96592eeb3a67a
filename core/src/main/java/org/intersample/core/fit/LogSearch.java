package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.intersample.core.fit.LogRefinement.Form;
import org.intersample.core.fit.LogRefinement.Solved;
import org.intersample.core.fit.LogRefinement.Start;
import org.intersample.core.linalg.Complex;

/**
 * Chooses the form of a log's model. It starts from a lag and from an integrator, each with a dead time, and tries the forms next to the best ones
 * until none pays by Schwarz's criterion. Errors that are correlated from row to row count as fewer rows.
 */
final class LogSearch {
    static final int MOST_ORDER = 8;

    /** Errors below this share of the output's range buy no parameter. */
    private static final double NEGLIGIBLE = 1e-4;
    /** The neighbours of so many of the best forms are tried, in at most so many rounds. */
    private static final int BEAM = 2;

    /** A resonance has left a trace if it removes this much of the squared error, in units of the noise. */
    private static final double TRACE = 12;

    /** If every model errs smoothly by more than this share, the plant is not linear, and a parameter is dear: enough of them mimic any curve. */
    private static final double SMALL_MISFIT = 0.002;

    private static final double PRICE_UNDER_MISFIT = 0.3;
    /** The same holds for a free initial state in a model above this order. */
    private static final int MOST_MOVING = 3;

    /** An oscillation is slow if the log shows less than this angle of it, which is eight cycles. */
    private static final double FEW_CYCLES = 16 * Math.PI;

    private static final double PRICE_OF_SLOW_RESONANCE = Math.log(6);

    private static final int MOST_ROUNDS = 16;
    private static final int STEPS = 20;
    private static final int MOST_FREE_INTEGRATORS = 2;

    final LogRows rows;
    private final Constraints constraints;
    /** In the rows' unit of time, if it is fixed. */
    private final double fixedDelay;

    /** From the first step to the end. */
    private final double span;

    private final double floor;
    private final Map<Form, Solved> found = new LinkedHashMap<>();
    private double independentRows;
    private double leastPrice;
    private boolean finished;

    LogSearch(LogRows rows, Constraints constraints, double duration) {
        this.rows = rows;
        this.constraints = constraints;
        this.fixedDelay = constraints.delay().orElse(0) / duration;
        this.span = rows.end() - rows.firstStep();
        this.floor = Math.pow(NEGLIGIBLE * LogRows.range(rows.output()), 2);
        this.independentRows = rows.size();
        begin();
        Set<Form> expanded = new HashSet<>();
        for (int round = 0; round < MOST_ROUNDS && !finished; round++) {
            Optional<Solved> next = ranked().stream()
                    .limit(BEAM)
                    .filter(one -> !expanded.contains(one.form()))
                    .findFirst();
            finished = next.isEmpty();
            next.ifPresent(one -> {
                expanded.add(one.form());
                grow(one.form(), one.model());
                shrink(one.form(), one.model());
            });
        }
        if (closest().filter(one -> !leavesNoise(rows, one, SMALL_MISFIT)).isPresent()) {
            leastPrice = PRICE_UNDER_MISFIT;
        }
    }

    /** Whether the errors are below this share of the response, or change from row to row as noise does. */
    static boolean leavesNoise(LogRows rows, Solved solved, double share) {
        double steps = 0;
        for (int i = 1; i < rows.size(); i++) {
            double step = solved.output()[i] - rows.output()[i] - solved.output()[i - 1] + rows.output()[i - 1];
            steps += step * step / rows.size();
        }
        return solved.cost() < Math.max(2 * steps, Math.pow(share * solved.swing(), 2));
    }

    /** Whether the search ended by itself, and not at its limit. */
    boolean isFinished() {
        return finished;
    }

    /** The best model of each form that was tried, the best first. */
    List<Solved> ranked() {
        closest().ifPresent(closest -> independentRows = rows.size() / correlation(rows, closest));
        return found.values().stream()
                .sorted(Comparator.comparingDouble(this::score))
                .toList();
    }

    private Optional<Solved> closest() {
        return found.values().stream().min(Comparator.comparingDouble(this::misfit));
    }

    /**
     * The logarithm of the cost. A wandering output or a disturbance is matched well by a slow oscillation with zeros to tune it, or by an integrator
     * that a slow zero all but cancels. So each of these must remove most of the error.
     */
    private double misfit(Solved solved) {
        long pairs = solved.model().poles().stream()
                .filter(pole -> pole.im() > Math.abs(pole.re()) && pole.im() * span < FEW_CYCLES)
                .count();
        long slowZeros = solved.form().integrators() == 0
                ? 0
                : solved.model().zeros().stream()
                        .filter(zero -> zero.abs() * span < 1)
                        .count();
        return Math.log(solved.cost() + floor)
                + Math.min(pairs, solved.form().zeros() / 2) * PRICE_OF_SLOW_RESONANCE
                + slowZeros * Math.log(2);
    }

    /** The other models that the criterion does not clearly reject: at worst one parameter more that gains nothing. A further resonance needs a trace. */
    List<Solved> rivals(Solved best) {
        return ranked().stream()
                .filter(one -> !one.form().equals(best.form()) && score(one) < score(best) + 1.6 * price())
                .filter(one -> resonances(one) <= resonances(best)
                        || independentRows * Math.log(best.cost() / one.cost()) > TRACE)
                .toList();
    }

    static long resonances(Solved solved) {
        return solved.model().poles().stream()
                .filter(pole -> pole.im() > 5 * Math.abs(pole.re()))
                .count();
    }

    /**
     * How many neighbouring rows err together: the variance of the means of blocks against that of single rows, for the length of block that
     * gives most after two standard errors are taken off.
     */
    static double correlation(LogRows rows, Solved solved) {
        double[] errors = new double[rows.size()];
        Arrays.setAll(errors, i -> solved.output()[i] - rows.output()[i]);
        double most = 1;
        for (int blocks = rows.size() / 2; blocks >= 12 && solved.cost() > 0; blocks /= 2) {
            double variance = Arrays.stream(LogRows.means(errors, blocks))
                    .map(mean -> mean * mean)
                    .average()
                    .orElseThrow();
            most = Math.max(most, variance * rows.size() / blocks / solved.cost() / (1 + 2 * Math.sqrt(2.0 / blocks)));
        }
        return most;
    }

    /** Half as much again as Schwarz's price, since the search picks the luckiest of many places for each new root. */
    private double price() {
        return Math.max(leastPrice, 1.5 * Math.log(independentRows) / independentRows);
    }

    /** Between forms that fit alike, a pole goes before a dead time or a zero, and a plant at rest before one that is not. */
    double score(Solved solved) {
        Form form = solved.form();
        double parameters = form.poles()
                + 1.1 * form.zeros()
                + (form.freeDelay() ? 1.05 : 0)
                + 1.2 * form.startParameters()
                + 0.4 * Factored.countOnTheRight(solved.model().zeros());
        int missing = Math.abs(constraints.order().orElse(form.order()) - form.order());
        return misfit(solved) + price() * parameters + 100 * missing;
    }

    /** A grid of time constants, of oscillations and of dead times. */
    private void begin() {
        boolean free = constraints.delay().isEmpty();
        double[] delays = free
                ? DoubleStream.concat(DoubleStream.of(0), scales(1.7).filter(delay -> delay < span))
                        .toArray()
                : new double[] {fixedDelay};
        int least = constraints.integrators().orElse(0);
        for (int integrators = least; integrators <= constraints.integrators().orElse(1); integrators++) {
            for (int poles = integrators == 0 ? 1 : 0; poles <= (integrators == 0 ? 2 : 1); poles++) {
                List<List<Complex>> choices = poles == 0
                        ? List.of(List.of())
                        : (poles == 1 ? lags(4) : pairs(2, 0.3))
                                .stream().map(List::of).toList();
                List<Factored> starts = new ArrayList<>();
                for (double delay : delays) {
                    choices.forEach(choice -> starts.add(new Factored(1, 0, List.of(), choice, delay)));
                }
                attempt(new Form(integrators, poles, 0, free, Start.AT_REST), starts);
                if (integrators > 0) {
                    attempt(new Form(integrators, poles, 0, free, Start.DRIFTING), starts);
                }
            }
        }
    }

    /** Times from half a row to the whole log, in this ratio. */
    private DoubleStream scales(double ratio) {
        double whole = rows.end() - rows.times()[0];
        return DoubleStream.iterate(whole / rows.size() / 2, time -> time < whole, time -> time * ratio);
    }

    private List<Complex> lags(double ratio) {
        return scales(ratio).mapToObj(time -> Complex.real(-1 / time)).toList();
    }

    private List<Complex> pairs(double ratio, double damping) {
        return scales(ratio)
                .mapToObj(time -> new Complex(-damping / time, 1 / time))
                .toList();
    }

    private void grow(Form form, Factored model) {
        List<Factored> lagging = withEach(model, lags(3));
        attempt(changed(form, 0, 1, 0), lagging);
        attempt(changed(form, 0, 1, 1), lagging);
        attempt(changed(form, 0, 2, 0), withEach(model, pairs(1.6, 0.2)));
        attempt(changed(form, 0, 2, 2), withEach(model, pairs(1.12, 0.04)));
        attempt(changed(form, 0, 0, 1), List.of(model, later(model, -model.delay() / 2)));
        attempt(changed(form, 1, 0, 1), List.of(model));
        attempt(
                changed(form, -1, 1, 0),
                List.of(model.withPoles(Simplifications.with(model.poles(), Complex.real(-0.3)))));
        for (Start start : Start.values()) {
            for (boolean free : new boolean[] {false, constraints.delay().isEmpty()}) {
                if ((start == form.start()) != (free == form.freeDelay())) {
                    attempt(
                            new Form(form.integrators(), form.poles(), form.zeros(), free, start),
                            List.of(free ? model : model.withDelay(fixedDelay)));
                }
            }
        }
    }

    /** The model with each of these poles added, as it is and with the pole's lag taken from the dead time. */
    private List<Factored> withEach(Factored model, List<Complex> poles) {
        List<Factored> starts = new ArrayList<>();
        for (Complex pole : poles) {
            Factored larger = model.withPoles(Simplifications.with(model.poles(), pole));
            starts.add(larger);
            if (constraints.delay().isEmpty() && model.delay() > 0 && -pole.re() > pole.im() / 10) {
                starts.add(later(larger, -Math.max(Factored.timeConstant(pole), 1 / pole.abs())));
            }
        }
        return starts;
    }

    private void shrink(Form form, Factored model) {
        List<Complex> poles = Simplifications.bySize(model.poles());
        for (int k = 0; k < poles.size(); k++) {
            List<Complex> rest = new ArrayList<>(poles);
            Complex pole = rest.remove(k);
            int degree = Factored.degree(pole);
            Factored smaller = model.withPoles(rest);
            List<Factored> starts = List.of(smaller, later(smaller, Factored.timeConstant(pole)));
            attempt(changed(form, 0, -degree, -Math.min(degree, form.zeros())), starts);
            if (k == poles.size() - 1 && form.zeros() > 0) {
                attempt(changed(form, 0, -degree, 0), starts);
            }
            if (k == 0 && pole.abs() < 3) {
                attempt(changed(form, degree, -degree, 0), List.of(smaller));
            }
        }
        attempt(changed(form, -1, 0, -1), List.of(model));
        double lead = model.zeros().stream()
                .max(Comparator.comparingDouble(Complex::abs))
                .map(Factored::timeConstant)
                .orElse(0.0);
        attempt(changed(form, 0, 0, -1), List.of(model, later(model, -lead)));
    }

    private Factored later(Factored model, double time) {
        return constraints.delay().isEmpty() ? model.withDelay(Math.max(0, model.delay() + time)) : model;
    }

    /** A neighbour's dead time is free again, unless the user fixed it. */
    private Form changed(Form form, int integrators, int poles, int zeros) {
        return new Form(
                form.integrators() + integrators,
                form.poles() + poles,
                form.zeros() + zeros,
                constraints.delay().isEmpty(),
                form.start());
    }

    /** Refines the two most promising starts, and keeps the result if it is the best of its form. */
    private void attempt(Form form, List<Factored> starts) {
        boolean integratorsAllowed = constraints.integrators().isPresent()
                ? form.integrators() == constraints.integrators().getAsInt()
                : form.integrators() >= 0 && form.integrators() <= MOST_FREE_INTEGRATORS;
        if (!integratorsAllowed
                || form.zeros() < 0
                || (form.start() == Start.MOVING && form.order() > MOST_MOVING)
                || form.zeros() >= form.order()
                || form.order() > constraints.order().orElse(MOST_ORDER)
                || 3 * (3 + form.poles() + form.zeros() + form.startParameters()) > rows.size()) {
            return;
        }
        record Ranked(Factored start, double cost) {}
        List<Ranked> promising = starts.stream()
                .distinct()
                .map(start -> new Ranked(start, new LogRefinement(rows, form, start).cost()))
                .sorted(Comparator.comparingDouble(Ranked::cost))
                .limit(2)
                .toList();
        for (Ranked one : promising) {
            double goal = found.containsKey(form) ? found.get(form).cost() : Double.POSITIVE_INFINITY;
            Solved solved = new LogRefinement(rows, form, one.start()).run(STEPS, 2 * goal);
            if (solved.cost() < goal) {
                found.put(form, solved);
            }
        }
    }
}
