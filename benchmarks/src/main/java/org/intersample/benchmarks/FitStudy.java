package org.intersample.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.intersample.benchmarks.SimulatedRig.Kind;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.redesign.Design;
import org.intersample.redesign.Redesign;

/**
 * Fits seeded noisy measurements of each kind, and counts how often the peak sensitivity of Tustin's controller on the true plant is missed by more
 * than 10%, with and without a warning. The arguments are the number of loops, 300 by default, and the first seed.
 */
public final class FitStudy {
    private static final double MISS = 0.1;

    private FitStudy() {}

    /**
     * One fit.
     *
     * @param refusal empty unless the fit or its loop was refused
     * @param error of the peak sensitivity, as a share of the true one
     * @param notes those of the fit, apart from the one on hum, which says nothing about the figures
     */
    record Trial(String refusal, double error, List<String> doubts, List<String> notes) {
        boolean isRefused() {
            return !refusal.isEmpty();
        }

        boolean isMissed() {
            return !isRefused() && !(error <= MISS);
        }

        boolean isMissedInSilence() {
            return isMissed() && doubts.isEmpty() && notes.isEmpty();
        }

        boolean isDoubtedNeedlessly() {
            return !isMissed() && !doubts.isEmpty();
        }
    }

    @SuppressWarnings("EnumOrdinal") // It only gives each kind loops of its own.
    static Trial trial(Kind kind, int seed) {
        SimulatedRig rig = new SimulatedRig((long) seed * Kind.values().length + kind.ordinal());
        try {
            Fit fit = rig.measured(kind).fit();
            Redesign problem = rig.problem(Redesign.of(fit, rig.controller()));
            Design tustin = problem.tustin();
            return new Trial(
                    "",
                    Math.abs(tustin.peakSensitivity().value() / rig.peakSensitivity - 1),
                    problem.doubts(fit, tustin),
                    fit.notes().stream()
                            .filter(note -> !note.contains("mains hum"))
                            .toList());
        } catch (BadInputException refused) {
            return new Trial(String.valueOf(refused.getMessage()), 0, List.of(), List.of());
        }
    }

    public static void main(String[] arguments) {
        int loops = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
        int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
        System.out.println(
                "kind, refused, missed, missed with no doubt, missed with no warning, doubted, doubted needlessly, noted needlessly");
        for (Kind kind : Kind.values()) {
            List<Trial> trials = IntStream.range(first, first + loops)
                    .mapToObj(seed -> trial(kind, seed))
                    .toList();
            List<Predicate<Trial>> columns = List.of(
                    Trial::isRefused,
                    Trial::isMissed,
                    trial -> trial.isMissed() && trial.doubts().isEmpty(),
                    Trial::isMissedInSilence,
                    trial -> !trial.doubts().isEmpty(),
                    Trial::isDoubtedNeedlessly,
                    trial -> !trial.isMissed()
                            && trial.doubts().isEmpty()
                            && !trial.notes().isEmpty());
            System.out.print(kind.name().toLowerCase(Locale.ROOT));
            columns.forEach(column ->
                    System.out.print(", " + trials.stream().filter(column).count()));
            System.out.println();
        }
    }
}
