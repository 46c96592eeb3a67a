package org.intersample.redesign.internal.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.intersample.redesign.fault.DesignFault;
import org.junit.jupiter.api.Test;

class RecommendationRuleTest {
    private record Figures(
            String name, Origin origin, double degradation, double peak, int multiplications, double exactError)
            implements Contender {
        @Override
        public boolean isStable() {
            return true;
        }

        @Override
        public List<DesignFault> faults() {
            return List.of();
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
