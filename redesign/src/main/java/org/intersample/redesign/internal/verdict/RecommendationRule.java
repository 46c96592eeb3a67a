package org.intersample.redesign.internal.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.redesign.fault.FaultKind;

/**
 * Which design to recommend. Change has a cost, so the user's own controller, or else Tustin's, or else the prewarped one, stays if it is
 * good enough. Otherwise the cheapest sound design within 10% of the least score is taken. If every stable design has a fault, the same is
 * done among those whose gravest fault is the lightest.
 *
 * @param byExactError whether the score is the exact error, because the user gave a weight, or else the degradation
 * @param sensitivityLimit the peak sensitivity that is good enough
 * @param namedGains whether the firmware takes only gains. Its present ones then stay if they are good enough, and are otherwise retuned. A lead is the last resort.
 */
public record RecommendationRule<C extends Contender>(
        List<C> contenders, boolean byExactError, double sensitivityLimit, boolean namedGains) {
    public static final double DEFAULT_SENSITIVITY_LIMIT = 1.7;
    /** Without a noise_limit, a noise ratio above this is a fault. */
    public static final double DEFAULT_NOISE_LIMIT = 2;

    static final double ENOUGH_DEGRADATION = 2;
    /** A figure within this factor of another is as good. */
    private static final double AS_GOOD = 1.1;

    /** Figures that differ by less than this share count as the same. */
    static final double SAME = 0.02;

    /** New gains that are not good enough must lower a figure by this share. */
    private static final double WORTH_TYPING = 0.04;

    private static final List<Contender.Origin> RETUNED =
            List.of(Contender.Origin.RETUNED, Contender.Origin.RETUNED_LEAD);
    private static final List<Contender.Origin> FAMILIAR =
            List.of(Contender.Origin.OWN, Contender.Origin.TUSTIN, Contender.Origin.PREWARPED);

    /** The noise ratio that tuning may spend where no limit is given: Tustin's, which is infinite for an unstable loop, kept between 1.1 and 2. */
    public static double noiseBound(double tustinNoiseRatio) {
        return Math.min(DEFAULT_NOISE_LIMIT, Math.max(AS_GOOD, tustinNoiseRatio));
    }

    /** Empty if no design is stable on every plant. */
    public Optional<C> best() {
        return (isSettled() ? firstChoices() : this).bestOfAll();
    }

    /** Whether such a design is looked at before the others: what the firmware can take, or else all but those for the exact error. */
    public boolean isFirstChoice(Contender.Origin origin) {
        return namedGains
                ? FAMILIAR.contains(origin) || RETUNED.contains(origin)
                : origin != Contender.Origin.EXACT_ERROR;
    }

    /** Whether the first choices decide. {@link #best} then never looks at another design, so none needs to be made. */
    public boolean isSettled() {
        List<C> first = firstChoices().contenders;
        if (namedGains) {
            return !first.isEmpty();
        }
        return byExactError
                ? kept().isPresent()
                : first.stream().anyMatch(design -> design.isStable() && design.isSound());
    }

    /** Whether the design that stays is as good as the analog loop, which is all that tuning aims at. The advice then quotes no other design. */
    public boolean matchesAnalog() {
        return kept().filter(design -> design.degradation() <= 1 + SAME
                        && design.sensitivities().stream()
                                .allMatch(peak -> peak.digital() <= (1 + SAME) * peak.analog()))
                .isPresent();
    }

    public boolean scoresByExactError() {
        return byExactError && !namedGains;
    }

    private RecommendationRule<C> firstChoices() {
        return new RecommendationRule<>(
                those(contenders, design -> isFirstChoice(design.origin())),
                byExactError,
                sensitivityLimit,
                namedGains);
    }

    private Optional<C> bestOfAll() {
        if (!namedGains) {
            return kept().or(() -> cheapest(finalists(contenders)));
        }
        Optional<C> present = cheapest(those(familiar(), Contender::isSound));
        List<C> taken = Stream.concat(
                        familiar().stream(),
                        those(contenders, design -> RETUNED.contains(design.origin()) && !isTooDear(design)).stream())
                .toList();
        return kept().or(() -> sound(Contender.Origin.RETUNED)
                        .filter(retuned -> !isTooDear(retuned))
                        .filter(retuned -> present.isEmpty() || isWorthTyping(retuned, present.get())))
                .or(() -> present)
                .or(() -> sound(Contender.Origin.RETUNED_LEAD).filter(lead -> !isTooDear(lead)))
                .or(() -> cheapest(finalists(taken.isEmpty() ? contenders : taken)));
    }

    /** Whether new gains are good enough, or clearly lower the degradation or a peak sensitivity. */
    private boolean isWorthTyping(Contender design, Contender present) {
        return isGoodEnough(design)
                || design.degradation() <= (1 - WORTH_TYPING) * present.degradation()
                || design.peakSensitivity().digital()
                        <= (1 - WORTH_TYPING) * present.peakSensitivity().digital();
    }

    /** Whether new gains would spoil a loop whose only fault is its noise. */
    private boolean isTooDear(Contender retuned) {
        return familiar().stream()
                .filter(RecommendationRule::isOnlyNoisy)
                .anyMatch(present ->
                        retuned.degradation() > Math.max(ENOUGH_DEGRADATION, AS_GOOD * present.degradation()));
    }

    static boolean isOnlyNoisy(Contender design) {
        return design.isStable()
                && !design.isSound()
                && design.faults().stream().allMatch(fault -> fault.kind() == FaultKind.NOISE);
    }

    /** The best gains that meet the noise limit, if they were passed over for their degradation. */
    Optional<C> tooDear() {
        return RETUNED.stream()
                .flatMap(origin -> sound(origin).stream())
                .filter(this::isTooDear)
                .findFirst();
    }

    Optional<C> sound(Contender.Origin origin) {
        return cheapest(those(contenders, design -> design.origin() == origin && design.isSound()));
    }

    /** What the user runs, or could run with no tuning. Firmware that takes only gains cannot change to Tustin's conversion. */
    List<C> familiar() {
        List<C> own = those(contenders, design -> design.origin() == Contender.Origin.OWN);
        return namedGains && !own.isEmpty() ? own : those(contenders, design -> FAMILIAR.contains(design.origin()));
    }

    /** The familiar design that is good enough, if there is one. */
    Optional<C> kept() {
        return familiar().stream()
                .filter(this::isGoodEnough)
                .min(Comparator.<C>comparingInt(design -> FAMILIAR.indexOf(design.origin()))
                        .thenComparingDouble(this::score));
    }

    public boolean isGoodEnough(Contender design) {
        return design.isStable()
                && design.isSound()
                && design.degradation() <= ENOUGH_DEGRADATION
                && design.sensitivities().stream().allMatch(this::isEnough);
    }

    boolean isEnough(Contender.Sensitivity peak) {
        return peak.digital() <= Math.max(sensitivityLimit, AS_GOOD * peak.analog());
    }

    /** The sound tuned design that would be taken if a change were wanted. */
    Optional<C> bestTuned() {
        return sound(namedGains ? Contender.Origin.RETUNED : Contender.Origin.TUNED);
    }

    double score(Contender design) {
        return scoresByExactError() ? design.exactError() : design.degradation();
    }

    private Optional<C> cheapest(List<C> designs) {
        double affordable =
                AS_GOOD * designs.stream().mapToDouble(this::score).min().orElse(0);
        return designs.stream()
                .filter(design -> score(design) <= affordable)
                .min(Comparator.<C>comparingInt(Contender::multiplications)
                        .thenComparing(design -> design.origin() == Contender.Origin.EXACT_ERROR
                                ? Contender.Origin.TUNED
                                : design.origin())
                        .thenComparingDouble(this::score));
    }

    private List<C> finalists(List<C> designs) {
        List<C> stable = those(designs, Contender::isStable);
        List<C> sound = those(stable, Contender::isSound);
        if (!sound.isEmpty()) {
            return competing(those(sound, design -> !losesMargin(design)));
        }
        List<C> faulty = competing(stable);
        Optional<FaultKind> lightest =
                faulty.stream().map(RecommendationRule::gravest).max(Comparator.naturalOrder());
        return those(faulty, design -> gravest(design) == lightest.orElseThrow());
    }

    /** Without a weight, a design for the exact error is only a last resort. */
    private List<C> competing(List<C> designs) {
        List<C> others = those(designs, design -> design.origin() != Contender.Origin.EXACT_ERROR);
        return byExactError || others.isEmpty() ? designs : others;
    }

    /** Whether a peak sensitivity is above both the limit and that of a sound Tustin controller. */
    private boolean losesMargin(C design) {
        List<Contender.Sensitivity> own = design.sensitivities();
        return contenders.stream()
                .filter(other -> other.origin() == Contender.Origin.TUSTIN && other.isSound())
                .anyMatch(tustin -> IntStream.range(0, own.size())
                        .anyMatch(i -> own.get(i).digital()
                                > Math.max(
                                        sensitivityLimit,
                                        tustin.sensitivities().get(i).digital())));
    }

    private List<C> those(List<C> designs, Predicate<C> test) {
        return designs.stream().filter(test).toList();
    }

    private static FaultKind gravest(Contender design) {
        return design.faults().get(0).kind();
    }
}
