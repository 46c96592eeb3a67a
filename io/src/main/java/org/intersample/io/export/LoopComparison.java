package org.intersample.io.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.export.internal.LoopVerdict;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.Shortfall;

/** Compares the loop with rounded controllers, one for each task, against the loop with the exact ones, by whichever checks the caller gave. */
final class LoopComparison {
    /** A loop's error may grow by this much unremarked, since an exact design has no error to compare with. */
    private static final double NEGLIGIBLE_ERROR = 1e-12;
    /** The whole-loop figures come from a search, so a smaller rise says little. */
    private static final double NOTABLE_RISE = 0.01;
    /** Designs within this of each other count as equally good, so past it the rounded controller is not the one that was chosen. */
    private static final double UNFIT_RISE = 0.1;

    private final List<DiscreteModel> controllers;
    private final Optional<Check<Optional<Norm>>> exactError;
    private final Optional<Check<LoopCheck>> wholeLoop;

    /** A check that runs on the exact controllers once. */
    private final class Check<T> {
        private final Function<List<DiscreteModel>, T> function;
        private final Lazy<T> designed;

        Check(Function<List<DiscreteModel>, T> function) {
            this.function = function;
            this.designed = new Lazy<>(() -> function.apply(controllers));
        }

        T of(List<DiscreteModel> rounded) {
            return rounded.stream()
                            .map(Realizations::of)
                            .toList()
                            .equals(controllers.stream().map(Realizations::of).toList())
                    ? designed.get()
                    : function.apply(rounded);
        }
    }

    LoopComparison(
            List<DiscreteModel> controllers,
            Optional<Function<List<DiscreteModel>, Optional<Norm>>> exactError,
            Optional<Function<List<DiscreteModel>, LoopCheck>> wholeLoop) {
        this.controllers = controllers;
        this.exactError = exactError.map(function -> new Check<>(function));
        this.wholeLoop = wholeLoop.map(function -> new Check<>(function));
    }

    /**
     * By every check.
     *
     * @throws NoSolutionException if the loop is unstable both before and after rounding
     */
    LoopVerdict ofCode(List<DiscreteModel> rounded, NumberType type) {
        return compare(rounded, "rounding to " + type, exactError);
    }

    /** The same, without the costly exact error where the whole loop is checked. */
    LoopVerdict ofTable(List<DiscreteModel> rounded) {
        return compare(rounded, "rounding", wholeLoop.isPresent() ? Optional.empty() : exactError);
    }

    private LoopVerdict compare(
            List<DiscreteModel> rounded, String rounding, Optional<Check<Optional<Norm>>> certificate) {
        List<Shortfall> faults = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        wholeLoop.ifPresent(check -> {
            LoopCheck before = check.designed.get();
            LoopCheck after = check.of(rounded);
            String where = after.worstPlant().isBlank() ? "" : " on the plant " + after.worstPlant();
            if (bothStable(before.stable(), after.stable(), rounding, where, faults)) {
                notes.add(figures(before, after, where, faults));
            }
        });
        Optional<Norm> error = certificate
                .filter(check -> Shortfall.firstGrave(faults).isEmpty())
                .flatMap(check -> {
                    Optional<Norm> before = check.designed.get();
                    Optional<Norm> after = check.of(rounded);
                    if (bothStable(before.isPresent(), after.isPresent(), rounding, "", faults)
                            && after.orElseThrow().lower()
                                    > (1 + Rounding.NOTABLE_CHANGE)
                                                    * before.orElseThrow().upper()
                                            + NEGLIGIBLE_ERROR) {
                        faults.add(Shortfall.mild(rise(
                                "error",
                                before.orElseThrow().upper(),
                                after.orElseThrow().upper())));
                    }
                    return after;
                });
        error.ifPresent(norm -> notes.add("Error of the sampled-data loop with these coefficients: " + norm + "."));
        if (wholeLoop.isEmpty() && exactError.isEmpty()) {
            notes.add("The loop was not checked, since no plant was given: the rounding was judged by the controller's"
                    + " own response and poles.");
        }
        return new LoopVerdict(
                error, String.join(" ", notes), faults.stream().distinct().toList());
    }

    private static boolean bothStable(
            boolean before, boolean after, String rounding, String where, List<Shortfall> faults) {
        if (!before && !after) {
            throw new NoSolutionException("the loop is unstable with this controller" + where
                    + "; choose another design, or a shorter period");
        }
        if (!after) {
            faults.add(Shortfall.grave(rounding + " makes the loop unstable" + where));
        } else if (!before) {
            faults.add(Shortfall.mild("the loop is stable only by the luck of rounding"));
        }
        return before && after;
    }

    private static String figures(LoopCheck before, LoopCheck after, String where, List<Shortfall> faults) {
        List<String> names = List.of("degradation", "noise ratio", "peak sensitivity");
        double[] exact = {before.degradation(), before.noiseRatio(), before.peakSensitivity()};
        double[] rounded = {after.degradation(), after.noiseRatio(), after.peakSensitivity()};
        List<String> figures = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            figures.add(names.get(i) + " " + Text.number(rounded[i]) + " (" + Text.number(exact[i]) + ")");
            if (!(rounded[i] <= (1 + NOTABLE_RISE) * exact[i])) {
                faults.add(new Shortfall(
                        rise(names.get(i), exact[i], rounded[i]), !(rounded[i] <= (1 + UNFIT_RISE) * exact[i])));
            }
        }
        IntStream.range(0, after.faults().size())
                .filter(i -> after.faultKinds().isEmpty()
                        ? i >= before.faults().size()
                        : !before.faultKinds().contains(after.faultKinds().get(i)))
                .mapToObj(after.faults()::get)
                .forEach(fault -> faults.add(Shortfall.mild("rounding adds a fault (" + fault + ")")));
        return "The loop is stable with these coefficients" + (where.isEmpty() ? "" : ", and does worst" + where)
                + ". Its figures, with those before rounding in brackets: " + String.join(", ", figures) + ".";
    }

    private static String rise(String figure, double before, double after) {
        return "rounding raises the loop's " + figure + " from " + Text.number(before) + " to " + Text.number(after);
    }
}
