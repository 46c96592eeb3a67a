package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.fit.LogRefinement.Solved;
import org.intersample.core.fit.LogRefinement.Start;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;

/** Fits one log, and refuses or annotates the result. */
final class LogFit {
    /** The search uses at most so many rows, and only the last refinement uses all. */
    private static final int MOST_SEARCHED = 1500;

    private static final int FEWEST_AFTER_STEP = 10;
    private static final int STEPS = 10;
    /** Errors that are no noise are worth a note above this share of the response. */
    private static final double NOTABLE = 0.01;

    /** A search's best model, and the same refined on all rows. */
    private record Finalist(LogSearch search, Solved searched, Solved whole) {}

    private final TimeLog log;
    private final Constraints constraints;
    private final double tolerance;
    private final double begin;
    private final double duration;
    private final double offset;
    private final LogRows all;
    /** Without spikes. */
    private final LogRows rows;

    private final List<String> notes = new ArrayList<>();

    LogFit(TimeLog log, Setup setup, Constraints constraints, double tolerance) {
        this.log = log;
        this.constraints = constraints;
        this.tolerance = tolerance;
        checkSettings(setup, constraints);
        double[] times = log.times();
        double[] output = log.output();
        begin = times[0];
        duration = times[times.length - 1] - begin;
        offset = Samples.median(output, 0, output.length);
        LogRows held = LogRows.of(
                Arrays.stream(times).map(time -> (time - begin) / duration).toArray(),
                LogScreening.steadied(log.input()),
                Arrays.stream(output).map(value -> value - offset).toArray());
        double late = setup.computationDelay() / duration;
        all = new LogRows(
                held.times(),
                held.output(),
                Arrays.stream(held.changes()).map(time -> time + late).toArray(),
                held.levels());
        rows = all.only(LogScreening.withoutSpikes(output));
        int spikes = all.size() - rows.size();
        if (spikes > 0) {
            notes.add((spikes == 1 ? "a lone spike of the output was" : spikes + " lone spikes of the output were")
                    + " left out");
        }
    }

    private static void checkSettings(Setup setup, Constraints constraints) {
        if (constraints.unstable()) {
            throw new BadInputException(
                    "unstable",
                    "an unstable plant cannot be fitted to a log in time; measure the frequency response of its loop");
        }
        if (setup.hasFilter()) {
            throw new BadInputException(
                    "filter", "a filter cannot be divided out of a log in time; fit the plant with its filter");
        }
        int least = Math.max(1, constraints.integrators().orElse(0));
        int order = constraints.order().orElse(least);
        if (order < least || order > LogSearch.MOST_ORDER) {
            throw new BadInputException(
                    "order",
                    "a log cannot be fitted with the order " + order + "; give one from " + least + " to "
                            + LogSearch.MOST_ORDER + ", integrators included");
        }
    }

    Fit fit() {
        requireMotion();
        Finalist best = search();
        Solved solved = best.whole();
        double error = Math.sqrt(solved.cost()) / solved.swing();
        if (!(error <= tolerance)) {
            throw poorFit(solved, error);
        }
        requireLength(solved.model());
        if (!LogSearch.leavesNoise(rows, solved, NOTABLE)) {
            notes.add(
                    "the model is off the log by " + FitWording.percent(error) + " of the response, most near "
                            + worstTime(solved)
                            + ", and by more than the noise from row to row; look for a disturbance or a limit there, or use smaller steps");
        }
        if (LogSearch.resonances(solved) > 1 && constraints.order().isEmpty()) {
            notes.add("the model has " + LogSearch.resonances(solved)
                    + " resonances, which may also stand for a disturbance or a limit; confirm them with a sweep");
        }
        if (!best.search().isFinished()) {
            notes.add(
                    "the search for the model's form reached its limit; give \"order\" and \"integrators\" if you know them");
        }
        return new Fit(
                new Fit.Log(log, TimeLog.of(log.times(), log.input(), atEveryRow(solved.output()))),
                solved.model().roots(1 / duration),
                constraints.delay().orElse(solved.model().delay() * duration),
                error,
                new Bounds(1 / ((1 - rows.firstStep()) * duration), Math.PI / (rows.interval() * duration)),
                new Fit.Remarks(notes, assumptions(solved)),
                () -> alternatives(best));
    }

    /** With the offset, and with the value before in each row that was left out. */
    private double[] atEveryRow(double[] output) {
        return Arrays.stream(all.times())
                .map(time -> {
                    int found = Arrays.binarySearch(rows.times(), time);
                    return offset + output[found < 0 ? -found - 2 : found];
                })
                .toArray();
    }

    private static List<String> assumptions(Solved solved) {
        Start start = solved.form().start();
        return start == Start.AT_REST
                ? List.of()
                : List.of(
                        start == Start.DRIFTING
                                ? "the output has a steady drift, which was taken off"
                                : "the plant was not at rest when the log began");
    }

    private void requireMotion() {
        if (rows.changes().length == 0) {
            throw new BadInputException(
                    "the log is too quiet: its input never changes; start the log before the step, and check \"columns\"");
        }
        double step = rows.firstStep();
        long after = Arrays.stream(rows.times()).filter(time -> time > step).count();
        if (after < FEWEST_AFTER_STEP) {
            throw new BadInputException(
                    "the log is too short: it has " + after + " rows after the input's first step; log at least "
                            + FEWEST_AFTER_STEP + ", until the output settles");
        }
        if (LogRows.range(rows.output()) == 0) {
            throw new BadInputException(
                    "the log is too quiet: its output never changes; make a larger step, log for longer, and check \"columns\"");
        }
    }

    /** A long log is searched twice, since its means lose what is fast and its beginning loses what is slow. */
    private Finalist search() {
        List<LogRows> views = rows.size() <= MOST_SEARCHED
                ? List.of(rows)
                : List.of(rows.averaged(MOST_SEARCHED), rows.excerpt(MOST_SEARCHED));
        List<Finalist> finalists = new ArrayList<>();
        for (LogRows view : views) {
            LogSearch search = new LogSearch(view, constraints, duration);
            search.ranked().stream()
                    .filter(one -> one.form().order()
                            == constraints.order().orElse(one.form().order()))
                    .findFirst()
                    .ifPresent(one -> finalists.add(new Finalist(
                            search,
                            one,
                            new LogRefinement(rows, one.form(), one.model()).run(STEPS, Double.POSITIVE_INFINITY))));
        }
        return finalists.stream()
                .filter(one -> Double.isFinite(one.whole().cost()))
                .min(Comparator.comparingDouble(one -> finalists.get(0).search().score(one.whole())))
                .orElseThrow(() -> new BadInputException("the log is too short to determine a model"
                        + (constraints.equals(Constraints.NONE) ? "" : " with the given order and dead time")
                        + "; log more rows after the step"));
    }

    private static double[] errors(LogRows some, Solved solved) {
        double[] errors = new double[some.size()];
        Arrays.setAll(errors, i -> solved.output()[i] - some.output()[i]);
        return errors;
    }

    private String worstTime(Solved solved) {
        int blocks = Math.min(100, rows.size());
        double[] errors = LogRows.means(errors(rows, solved), blocks);
        int worst = 0;
        for (int k = 1; k < blocks; k++) {
            worst = Math.abs(errors[k]) > Math.abs(errors[worst]) ? k : worst;
        }
        return seconds(LogRows.means(rows.times(), blocks)[worst]) + " from the start";
    }

    private String seconds(double time) {
        return Text.rough(time * duration) + " s";
    }

    private BadInputException poorFit(Solved solved, double error) {
        if (LogSearch.correlation(rows, solved) < Math.max(2, rows.size() / 100.0) || error > 1) {
            return new BadInputException(
                    "max_error",
                    "the log is too quiet: the input moves the output by " + Text.rough(solved.swing())
                            + ", against noise of "
                            + Text.rough(Math.sqrt(solved.cost())) + ", and \"max_error\" allows noise of "
                            + FitWording.percent(tolerance)
                            + " of the response; make a larger step, log for longer, or raise \"max_error\"");
        }
        return new BadInputException(
                "max_error",
                "the fit is poor: the best model, of order " + solved.form().order() + ", is off by "
                        + FitWording.percent(error)
                        + " of the response where \"max_error\" allows " + FitWording.percent(tolerance)
                        + ", and most near " + worstTime(solved)
                        + "; check \"columns\" and any fixed \"order\", \"integrators\" or \"delay\", and look for a disturbance or a limit there");
    }

    /** A pole that is slower than the log may stay only if most of the response was seen, as it is beside a slow creep. */
    private void requireLength(Factored model) {
        double seen = 1 - rows.firstStep() - model.delay();
        double slowest = model.poles().stream().mapToDouble(Complex::abs).min().orElse(Double.POSITIVE_INFINITY);
        if (seen < model.delay() / 2) {
            throw new BadInputException(
                    "the log is too short: it ends " + seconds(Math.max(0, seen)) + " after a dead time of "
                            + seconds(model.delay()) + "; log until the output settles, or rises steadily");
        }
        if (slowest * seen >= 1) {
            return;
        }
        // For an integrating plant this is the share of the final slope.
        Factored lags = model.withIntegrators(0).withDelay(0);
        Complex near = lags.at(1 / seen).times(1 / lags.gain());
        if (near.minus(Complex.ONE).abs() > 0.5 && constraints.integrators().isEmpty()) {
            throw new BadInputException("the log is too short: it shows " + seconds(seen)
                    + " of the response, and the output has a time constant of about " + seconds(1 / slowest)
                    + "; log for three time constants, or give \"integrators\" to accept the model as it is");
        }
    }

    /** Fits under fresh noise, as for a sweep, and the rival forms. */
    private List<ContinuousModel> alternatives(Finalist best) {
        LogRows view = best.search().rows;
        Solved own = best.searched();
        double noise = SweepAlternatives.EXAGGERATION * Math.sqrt(own.cost() * LogSearch.correlation(view, own));
        Random random = new Random(1);
        List<Solved> rivals = best.search().rivals(own);
        List<Solved> starts = new ArrayList<>(Collections.nCopies(SweepAlternatives.DRAWS, own));
        // A lag or a zero that the fit does without may still be as large as the noise hides.
        rivals.stream()
                .filter(one -> one.form().start() == own.form().start()
                        && one.form().integrators() == own.form().integrators())
                .filter(one -> one.form().poles() + one.form().zeros()
                        == own.form().poles() + own.form().zeros() + 1)
                .limit(3)
                .forEach(one -> starts.addAll(Collections.nCopies(SweepAlternatives.DRAWS / 4, one)));
        List<Solved> others = new ArrayList<>(rivals);
        for (Solved start : starts) {
            double[] fresh = Arrays.stream(own.output())
                    .map(value -> value + noise * random.nextGaussian())
                    .toArray();
            Solved refitted = new LogRefinement(view.withOutput(fresh), start.form(), start.model())
                    .run(STEPS, Double.POSITIVE_INFINITY);
            if (start.equals(own) || LogSearch.resonances(refitted) <= LogSearch.resonances(start)) {
                others.add(refitted);
            }
        }
        return others.stream()
                .filter(one -> Double.isFinite(one.cost()))
                .map(one -> one.model().model(1 / duration))
                .toList();
    }
}
