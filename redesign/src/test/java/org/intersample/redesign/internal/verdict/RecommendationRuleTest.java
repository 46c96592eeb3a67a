package org.intersample.redesign.internal.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.junit.jupiter.api.Test;

class RecommendationRuleTest {
    private record Figures(
            String name,
            Origin origin,
            double degradation,
            double peak,
            int multiplications,
            double exactError,
            List<DesignFault> faults)
            implements Contender {
        Figures(String name, Origin origin, double degradation, double peak, int multiplications, double exactError) {
            this(name, origin, degradation, peak, multiplications, exactError, List.of());
        }

        @Override
        public boolean isStable() {
            return Double.isFinite(degradation);
        }

        @Override
        public double noiseRatio() {
            return 1;
        }

        @Override
        public List<Sensitivity> sensitivities() {
            return List.of(new Sensitivity(peak, 1.2, ""));
        }
    }

    private static final Figures TUSTIN = new Figures("tustin", Contender.Origin.TUSTIN, 1.9, 2, 4, 5);

    private static String best(boolean weighted, Figures... designs) {
        return new RecommendationRule<>(List.of(designs), weighted, 1.7, false)
                .best()
                .orElseThrow()
                .name();
    }

    private static Figures retuned(double degradation, double peak) {
        return new Figures("retuned", Contender.Origin.RETUNED, degradation, peak, 4, 1);
    }

    /** The present gains come first. */
    private static String adviceOnGains(Figures... designs) {
        return adviceOnGains(1.7, designs);
    }

    private static String adviceOnGains(double sensitivityLimit, Figures... designs) {
        return new Advice(
                        new RecommendationRule<>(List.of(designs), false, sensitivityLimit, true),
                        Optional.of(designs[0]),
                        Advice.Untried.NOTHING,
                        "sample")
                .text();
    }

    @Test
    void noisyGainsStayIfQuietOnesWouldSpoilTheLoop() {
        Figures noisy = new Figures(
                "tustin",
                Contender.Origin.TUSTIN,
                1.23,
                1.4,
                4,
                1,
                List.of(new DesignFault(FaultKind.NOISE, "It is loud.")));
        assertThat(adviceOnGains(noisy, retuned(9.38, 1.4)))
                .startsWith("With tustin")
                .contains("It is loud.", "raise the degradation to 9.38", "slower filter");
        assertThat(adviceOnGains(noisy, retuned(1.9, 1.4))).startsWith("With retuned");
    }

    @Test
    void newGainsMustBeGoodEnoughOrClearlyBetter() {
        assertThat(adviceOnGains(TUSTIN, retuned(1.84, 1.94)))
                .startsWith("Tustin with the present gains is the best here")
                .contains("would take these to 1.84 and 1.94");
        assertThat(adviceOnGains(TUSTIN, retuned(1.8, 1.94))).startsWith("With retuned");
        Figures nearly = new Figures("tustin", Contender.Origin.TUSTIN, 1.3, 1.71, 4, 1);
        assertThat(adviceOnGains(nearly, retuned(1.3, 1.69))).startsWith("With retuned");
    }

    @Test
    void unstableFirmwareIsToldOfAStableTustin() {
        double none = Double.POSITIVE_INFINITY;
        List<DesignFault> unstable = List.of(new DesignFault(FaultKind.UNSTABLE_LOOP, "It is unstable."));
        RecommendationRule<Figures> rule = new RecommendationRule<>(
                List.of(TUSTIN, new Figures("own", Contender.Origin.OWN, none, none, 4, none, unstable)),
                false,
                1.7,
                true);
        assertThat(new Advice(rule, Optional.of(TUSTIN), Advice.Untried.NOTHING, "sample").text())
                .contains("present controller makes", "no gains were found", "is stable, but needs new code");
        assertThat(new Advice(rule, Optional.empty(), Advice.Untried.RETUNED, "sample").text())
                .contains("look at retuned")
                .doesNotContain("no gains", "Tustin");
    }

    @Test
    void riseInDegradationIsPartOfThePrice() {
        Figures present = new Figures("tustin", Contender.Origin.TUSTIN, 1.08, 2, 4, 1);
        assertThat(adviceOnGains(present, retuned(1.35, 1.6))).contains("the degradation rises from 1.08 to 1.35");
        assertThat(adviceOnGains(present, retuned(1.09, 1.6))).doesNotContain("rises");
    }

    @Test
    void leadIsMentionedOnlyIfItBeatsThePresentGainsToo() {
        Figures lead = new Figures("retuned-lead", Contender.Origin.RETUNED_LEAD, 1.27, 1.27, 5, 1);
        assertThat(adviceOnGains(
                        new Figures("tustin", Contender.Origin.TUSTIN, 1.03, 1.63, 4, 1), retuned(1.37, 1.37), lead))
                .contains("would take these to 1.37 and 1.37")
                .doesNotContain("lead");
        assertThat(adviceOnGains(
                        new Figures("tustin", Contender.Origin.TUSTIN, 1.5, 1.63, 4, 1), retuned(1.37, 1.37), lead))
                .contains("retuned-lead would reach a degradation of 1.27");
    }

    @Test
    void shortfallNamesTheBoundThatApplies() {
        assertThat(adviceOnGains(1.7, TUSTIN, retuned(1.3, 1.3))).contains("of 2, above the sensitivity_limit of 1.7");
        assertThat(adviceOnGains(1.1, TUSTIN, retuned(1.3, 1.3))).contains("of 2, more than 10% above the analog 1.2");
    }

    @Test
    void faultyDesignStatesItsPriceToo() {
        List<DesignFault> loud = List.of(new DesignFault(FaultKind.NOISE, "It is loud."));
        assertThat(adviceOnGains(
                        new Figures("tustin", Contender.Origin.TUSTIN, 4.4, 1.5, 4, 1, loud),
                        new Figures("retuned-lead", Contender.Origin.RETUNED_LEAD, 2, 1.5, 5, 1, loud)))
                .contains(
                        "No design here is sound",
                        "It is loud. If retuned-lead replaces the present gains, it takes 5");
    }

    @Test
    void aDesignThatLosesMarginAgainstASoundTustinIsPassedOver() {
        assertThat(best(false, TUSTIN, new Figures("tuned", Contender.Origin.TUNED, 1.2, 2.1, 4, 1)))
                .isEqualTo("tustin");
        assertThat(best(false, TUSTIN, new Figures("tuned", Contender.Origin.TUNED, 1.2, 1.9, 4, 1)))
                .isEqualTo("tuned");
    }

    @Test
    void designsForTheExactErrorCompeteOnlyUnderAWeight() {
        Figures fir = new Figures("fir", Contender.Origin.EXACT_ERROR, 1.2, 1.5, 3, 1);
        assertThat(best(false, TUSTIN, fir)).isEqualTo("tustin");
        assertThat(best(true, TUSTIN, fir)).isEqualTo("fir");
    }
}
