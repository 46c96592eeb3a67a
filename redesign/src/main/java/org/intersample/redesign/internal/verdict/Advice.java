package org.intersample.redesign.internal.verdict;

import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.redesign.internal.loop.StepSimulator;

/** The recommendation in a few plain sentences: what it gains against Tustin and what it costs, or else what to change. */
public final class Advice {
    /** Above this degradation the digital loop no longer resembles the analog one. */
    private static final double FAR_FROM_ANALOG = 3;
    /** Up to this degradation a sound conversion needs no rival to be called good enough. */
    private static final double NEAR_ANALOG = 1.1;
    /** Load peaks that differ by less than this share are not worth a mention. */
    private static final double SAME_PEAK = 0.05;

    private final Ranking ranking;
    private final Optional<Candidate> tustin;
    private final boolean tunedWasTried;

    /**
     * Prepares the advice.
     *
     * @param tustin the rival, whether or not it is in the ranking; empty if there is no such controller
     * @param tunedWasTried whether a design for the whole loop was among the methods
     */
    public Advice(Ranking ranking, Optional<Candidate> tustin, boolean tunedWasTried) {
        this.ranking = ranking;
        this.tustin = tustin;
        this.tunedWasTried = tunedWasTried;
    }

    public String text() {
        Optional<Candidate> found = ranking.best();
        if (found.isEmpty()) {
            boolean several = ranking.candidates().stream()
                    .anyMatch(candidate -> candidate.assessment().plants().size() > 1);
            return "None of these controllers stabilizes the true sampled-data loop"
                    + (several ? " on every plant. " : ". ") + change(Fault.Kind.UNSTABLE_LOOP);
        }
        Candidate best = found.get();
        if (!best.isSound()) {
            Fault fault = best.faults().get().get(0);
            return "No design here is sound, and the best is " + best.name() + ". " + fault.sentence() + " "
                    + change(fault.kind());
        }
        String caution = best.assessment().degradation().value() > FAR_FROM_ANALOG
                ? " That is far from the analog loop, so " + remedy(best) + "."
                : "";
        String text = best.origin() == Candidate.Origin.TUSTIN ? forTustin(best, caution) : forAnother(best, caution);
        return text
                + Departures.of(best.assessment())
                        .map(sentence -> " " + sentence)
                        .orElse("");
    }

    private String remedy(Candidate best) {
        // At any period, a limit below 1 forbids the analog controller itself.
        if (best.assessment().noiseRatio().value() < 1
                && tustin.filter(rival -> !rival.isSound()).isPresent()) {
            return "raise noise_limit, which holds it back";
        }
        return (ranking.byExactError() || !tunedWasTried ? "look at tuned, or " : "")
                + "shorten the period or the computation delay";
    }

    private String forTustin(Candidate best, String caution) {
        double degradation = best.assessment().degradation().value();
        String figures = "its error is at worst " + Text.rough(degradation)
                + " times the analog loop's, and its peak sensitivity is "
                + Text.rough(best.assessment().peakSensitivity().value()) + " against the analog " + analogPeak(best)
                + ".";
        if (!caution.isEmpty()) {
            return "Tustin is the best here: " + figures + caution;
        }
        return tunedWasTried || degradation <= NEAR_ANALOG
                ? "Tustin is good enough: " + figures
                        + (ranking.candidates().size() > 1
                                ? " No sound design here does more than 10% better"
                                        + (ranking.byExactError() ? " in the weighted error." : ".")
                                : " No redesign is needed.")
                : "Tustin has no fault: " + figures + " The method tuned may do better.";
    }

    private String forAnother(Candidate best, String caution) {
        Assessment own = best.assessment();
        Optional<Candidate> stable = tustin.filter(rival -> rival.assessment().isStable());
        if (stable.isEmpty()) {
            return "With " + best.name() + " the loop is stable" + (tustin.isPresent() ? ", where Tustin's is not" : "")
                    + ", and its error is at worst "
                    + Text.rough(own.degradation().value())
                    + " times the analog loop's." + caution + " It costs " + cost(best) + ", with a noise ratio of "
                    + Text.rough(own.noiseRatio().value())
                    + " and a peak sensitivity of "
                    + Text.rough(own.peakSensitivity().value()) + " against the analog " + analogPeak(best) + ".";
        }
        Candidate rival = stable.get();
        Assessment other = rival.assessment();
        String flaw = rival.isSound()
                ? ""
                : ", which also " + rival.faults().get().get(0).kind().phrase();
        String gain = ranking.byExactError()
                ? "With " + best.name() + " the weighted error is " + Text.rough(ranking.score(best)) + ", against "
                        + Text.rough(ranking.score(rival)) + " with Tustin" + flaw + "; the degradation is "
                        + versus(own.degradation(), other.degradation()) + "."
                : "With " + best.name() + " the error is at worst "
                        + Text.rough(own.degradation().value()) + " times the analog loop's, against "
                        + Text.rough(other.degradation().value()) + " with Tustin" + flaw + "; the peak sensitivity is "
                        + versus(own.peakSensitivity(), other.peakSensitivity()) + ".";
        String price = " It costs " + cost(best)
                + (best.multiplications() == rival.multiplications()
                        ? ", as Tustin does"
                        : " against Tustin's " + rival.multiplications())
                + ", and its noise ratio is " + versus(own.noiseRatio(), other.noiseRatio()) + loadCost(own, other)
                + ".";
        return gain
                + caution
                + price
                + (caution.isEmpty() && rival.isSound() && ranking.isNearBest(rival)
                        ? " So Tustin is good enough too."
                        : "");
    }

    /** A redesign may buy its margin with load rejection, which the user must hear of. */
    private static String loadCost(Assessment own, Assessment tustin) {
        double ratio = loadPeak(own) / loadPeak(tustin);
        return ratio > 1 + SAME_PEAK && Double.isFinite(ratio)
                ? ", while a load step peaks " + Math.round(100 * (ratio - 1)) + "% higher"
                : "";
    }

    private static double loadPeak(Assessment design) {
        StepSimulator simulator = design.plants().get(0).whole().loop().simulator(design.controller());
        return IntStream.range(0, simulator.controls())
                .mapToDouble(input -> simulator
                        .load(input, 1 / design.loop().analog().bandwidth())
                        .reading()
                        .peak())
                .max()
                .orElseThrow();
    }

    private String change(Fault.Kind kind) {
        if (!tunedWasTried) {
            return "Try the methods tuned and tuned-lead, which keep the integrators, the resonators and the noise limit, or shorten the period.";
        }
        return kind == Fault.Kind.NOISE
                ? "Raise noise_limit if the actuator can bear that, or shorten the period or the computation delay."
                : "Shorten the period or the computation delay, raise noise_limit, or slow the analog controller down.";
    }

    private static String versus(Assessment.Worst own, Assessment.Worst other) {
        return Text.rough(own.value()) + " against " + Text.rough(other.value());
    }

    private static String cost(Candidate design) {
        return design.multiplications() + (design.multiplications() == 1 ? " multiplication" : " multiplications")
                + " per sample";
    }

    private static String analogPeak(Candidate design) {
        return Text.rough(design.assessment().loop().analog().plants().stream()
                .mapToDouble(plant -> plant.analog().peakSensitivity().value())
                .max()
                .orElseThrow());
    }
}
