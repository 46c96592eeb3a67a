package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;

/**
 * The recommendation in a few plain sentences: why it is enough, or what it gains against Tustin and what it costs, or else what to change.
 *
 * @param tustin the rival, whether or not it is among the contenders; empty if there is no such controller
 * @param untried what the user could still ask for
 * @param unit of time, in which multiplications are counted
 */
public record Advice(RecommendationRule<?> rule, Optional<? extends Contender> tustin, Untried untried, String unit) {
    /** The step that the comparison has not taken. */
    public enum Untried {
        NOTHING(""),
        TUNED("look at tuned, or "),
        RETUNED("look at retuned, or "),
        /** Of a diagram, in which nothing can be tuned without them. */
        GAINS("list your firmware's gains under tune, or ");

        private final String phrase;

        Untried(String phrase) {
            this.phrase = phrase;
        }
    }

    /** Above this degradation the digital loop no longer resembles the analog one. */
    private static final double FAR_FROM_ANALOG = 3;

    private static final double SAME = RecommendationRule.SAME;

    public static final String WRONG_SIGN =
            "Check the sign first: the analog loop has positive feedback, and every design here only copies it.";

    public String text() {
        Optional<? extends Contender> found = rule.best();
        if (found.isEmpty() && rule.namedGains() && !rule.familiar().isEmpty()) {
            return forUnstableFirmware();
        }
        if (found.isEmpty()) {
            return "None of these controllers stabilizes the true sampled-data loop on every plant that was given. "
                    + change(FaultKind.UNSTABLE_LOOP);
        }
        Contender best = found.get();
        if (!best.isSound()) {
            DesignFault fault = best.faults().get(0);
            Optional<? extends Contender> quiet = rule.tooDear();
            if (quiet.isPresent() && RecommendationRule.isOnlyNoisy(best)) {
                return "With " + best.name() + " " + figures(best) + ". " + fault.sentence()
                        + " Gains that meet the noise limit would raise the degradation to "
                        + Text.rough(quiet.get().degradation())
                        + ", so give a derivative or other fast pole a slower filter, or raise noise_limit if the actuator can bear it.";
            }
            List<String> sentences = new ArrayList<>(
                    List.of("No design here is sound, and the best is " + best.name() + ".", fault.sentence()));
            if (!isRival(best) && rival().filter(Contender::isStable).isPresent()) {
                sentences.addAll(price(best));
            }
            sentences.add(change(fault.kind()));
            return String.join(" ", sentences);
        }
        List<String> sentences = new ArrayList<>(rule.kept().isPresent() ? forKept(best) : forBest(best));
        gainOfLead(best).ifPresent(sentences::add);
        sentences.addAll(best.cautions());
        return String.join(" ", sentences);
    }

    private String forUnstableFirmware() {
        return "The present controller makes the true sampled-data loop unstable"
                + (untried == Untried.NOTHING ? ", and no gains were found that fix it. " : ". ")
                + (tustin.filter(Contender::isStable).isPresent()
                        ? "Tustin's conversion of the analog controller is stable, but needs new code. "
                        : "")
                + change(FaultKind.UNSTABLE_LOOP);
    }

    private List<String> forKept(Contender kept) {
        List<String> sentences = new ArrayList<>(List.of(subject(kept) + " is good enough: " + figures(kept) + "."));
        sentences.addAll(rejections(kept));
        if (rule.matchesAnalog()) {
            sentences.add("That is as good as the analog loop, so it needs no tuning.");
            return sentences;
        }
        rule.bestTuned().map(tuned -> gainOfTuning(kept, tuned)).ifPresent(sentences::add);
        if (untried == Untried.GAINS) {
            sentences.add("To see what new gains would give, list them under tune.");
        }
        return sentences;
    }

    private Optional<String> gainOfLead(Contender best) {
        double withoutLead = Math.min(
                best.degradation(), rule.bestTuned().map(Contender::degradation).orElse(best.degradation()));
        return rule.sound(Contender.Origin.RETUNED_LEAD)
                .filter(lead -> lead.degradation() < (1 - SAME) * withoutLead)
                .filter(lead -> !rule.matchesAnalog())
                .map(lead -> "With a lead on each output, which needs new code, " + lead.name()
                        + " would reach a degradation of " + Text.rough(lead.degradation()) + ".");
    }

    static String shortDelayMargin(String name, String margin) {
        return "The delay margin of " + name + " is only " + margin
                + ", so check that computation_delay holds all the delay of your firmware.";
    }

    /** What a change would replace: the firmware as it is if only its gains can change, and otherwise Tustin's controller. */
    private Optional<? extends Contender> rival() {
        return rule.namedGains() && !rule.familiar().isEmpty()
                ? Optional.of(rule.familiar().get(0))
                : tustin;
    }

    private boolean isRival(Contender design) {
        return rival().filter(rival -> rival.origin() == design.origin()).isPresent();
    }

    private String gainOfTuning(Contender kept, Contender tuned) {
        if (tuned.degradation() > (1 - SAME) * kept.degradation()
                && tuned.peakSensitivity().digital()
                        > (1 - SAME) * kept.peakSensitivity().digital()) {
            return "Tuning would gain next to nothing.";
        }
        return "Tuning (" + tuned.name() + ") would take these to " + Text.rough(tuned.degradation()) + " and "
                + Text.rough(tuned.peakSensitivity().digital())
                + costs(tuned, kept).map(costs -> "; then " + costs).orElse("") + ".";
    }

    private List<String> forBest(Contender best) {
        List<String> sentences = new ArrayList<>();
        boolean isRival = isRival(best);
        sentences.add(
                (isRival ? subject(best) + " is the best here: " : "With " + best.name() + " ") + figures(best) + ".");
        sentences.addAll(rejections(best));
        if (!isRival) {
            sentences.addAll(price(best));
        } else if (rule.namedGains()) {
            rule.bestTuned().map(tuned -> gainOfTuning(best, tuned)).ifPresent(sentences::add);
        }
        if (best.degradation() > FAR_FROM_ANALOG) {
            sentences.add("That is far from the analog loop, so " + remedy(best) + ".");
        } else if (!rule.isGoodEnough(best)) {
            sentences.add("Even " + best.name() + " " + shortfall(best) + "; to do better, " + remedy(best) + ".");
        }
        return sentences;
    }

    /** Why the controllers that the user would rather keep are not the recommended one. */
    private List<String> rejections(Contender best) {
        Stream<? extends Contender> own =
                rule.contenders().stream().filter(design -> design.origin() == Contender.Origin.OWN);
        return Stream.<Contender>concat(
                        own,
                        rival().stream()
                                .filter(rival -> best.origin() != Contender.Origin.OWN
                                        && rival.origin() != Contender.Origin.OWN))
                .filter(rival -> !rival.name().equals(best.name()) || rival.origin() != best.origin())
                .map(rival -> subject(rival) + " "
                        + (rule.isGoodEnough(rival) ? "is good enough too" : shortfall(rival)) + ".")
                .toList();
    }

    /** Of a design that is not good enough. */
    private String shortfall(Contender design) {
        if (!design.isSound()) {
            return design.faults().get(0).kind().phrase();
        }
        return design.sensitivities().stream()
                .filter(peak -> !rule.isEnough(peak))
                .max(Comparator.comparingDouble(Contender.Sensitivity::digital))
                .map(peak -> "has a peak sensitivity of " + Text.rough(peak.digital()) + peak.place()
                        + (peak.analog() > rule.sensitivityLimit()
                                ? ", more than 10% above the analog " + Text.rough(peak.analog())
                                : ", above the sensitivity_limit of " + Text.number(rule.sensitivityLimit())))
                .orElse("has a degradation of " + Text.rough(design.degradation()) + ", above "
                        + Text.number(RecommendationRule.ENOUGH_DEGRADATION));
    }

    private List<String> price(Contender best) {
        Optional<? extends Contender> stable = rival().filter(Contender::isStable);
        if (stable.isEmpty()) {
            return List.of("The noise ratio of " + best.name() + " is " + Text.rough(best.noiseRatio())
                    + ", and it takes " + best.multiplications()
                    + (best.multiplications() == 1 ? " multiplication" : " multiplications") + " per " + unit + ".");
        }
        Contender rival = stable.get();
        List<String> sentences = new ArrayList<>();
        if (rule.scoresByExactError()) {
            sentences.add("The weighted error is " + Text.rough(rule.score(best)) + " against Tustin's "
                    + Text.rough(rule.score(rival)) + ".");
        }
        Stream<String> work = best.multiplications() == rival.multiplications()
                ? Stream.empty()
                : Stream.of("it takes " + best.multiplications() + " multiplications per " + unit + " in place of "
                        + rival.multiplications());
        Stream<String> rise = best.degradation() > (1 + SAME) * rival.degradation()
                ? Stream.of("the degradation rises from " + Text.rough(rival.degradation()) + " to "
                        + Text.rough(best.degradation()))
                : Stream.empty();
        String price = Stream.of(rise, work, costs(best, rival).stream())
                .flatMap(parts -> parts)
                .collect(Collectors.joining(", "));
        if (!price.isEmpty()) {
            sentences.add("If " + best.name() + " replaces " + (rule.namedGains() ? "the present gains" : "Tustin")
                    + ", " + price + ".");
        }
        return sentences;
    }

    /** Tuning buys its margin with noise and with load rejection, which the user must hear of. */
    private static Optional<String> costs(Contender design, Contender rival) {
        return design.costs()
                .flatMap(own -> rival.costs()
                        .map(other -> "the RMS of the control under white sensor noise is "
                                + compared(own.noiseRms(), other.noiseRms())
                                + (Double.isFinite(own.loadError() + other.loadError())
                                        ? ", and the integrated error after a load step is "
                                                + compared(own.loadError(), other.loadError())
                                        : own.loadOffset() > 0 && other.loadOffset() > 0
                                                ? ", and the offset after a load step is "
                                                        + compared(own.loadOffset(), other.loadOffset())
                                                : "")));
    }

    private static String compared(double own, double other) {
        double ratio = own / other;
        if (own == other || Math.abs(ratio - 1) < SAME) {
            return "about the same";
        }
        return ratio >= 2
                ? Text.rough(ratio) + " times as high"
                : Math.round(100 * Math.abs(ratio - 1)) + (ratio > 1 ? "% higher" : "% lower");
    }

    private String remedy(Contender best) {
        // At any period, a limit below 1 forbids the analog controller itself.
        if (best.noiseRatio() < 1 && tustin.filter(rival -> !rival.isSound()).isPresent()) {
            return "raise noise_limit, which holds it back";
        }
        return (rule.scoresByExactError() && best.origin() != Contender.Origin.TUNED ? Untried.TUNED : untried).phrase
                + "shorten the period or the computation delay";
    }

    private String change(FaultKind kind) {
        if (untried == Untried.GAINS || untried == Untried.RETUNED) {
            return "To do better, " + untried.phrase + "shorten the period.";
        }
        if (untried == Untried.TUNED) {
            return "Try the methods tuned and tuned-lead, which keep the integrators, the resonators, the notches and the noise limit, or shorten the period.";
        }
        return kind == FaultKind.NOISE
                ? "Raise noise_limit if the actuator can bear that, or shorten the period or the computation delay."
                : "Shorten the period or the computation delay, raise noise_limit, or slow the analog controller down.";
    }

    private static String figures(Contender design) {
        Contender.Sensitivity peak = design.peakSensitivity();
        return "the error is at worst " + Text.rough(design.degradation())
                + " times the analog loop's, and the peak sensitivity" + peak.place() + " is "
                + Text.rough(peak.digital())
                + " against the analog " + Text.rough(peak.analog());
    }

    private String subject(Contender design) {
        return switch (design.origin()) {
            case TUSTIN -> rule.namedGains() ? "Tustin with the present gains" : "Tustin";
            case PREWARPED -> "Prewarped Tustin";
            default -> "Your own controller (" + design.name() + ")";
        };
    }
}
