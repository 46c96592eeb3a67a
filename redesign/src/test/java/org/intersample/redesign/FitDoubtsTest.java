package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.junit.jupiter.api.Test;

class FitDoubtsTest {
    private static final ContinuousModel RIGID = tf("exp(-0.001s)*100/s");
    private static final ContinuousModel PI = tf("(s+15)/s");
    /** The peak of the loop gain at 624 rad/s is 0.65. */
    private static final ContinuousModel FLEXIBLE = RIGID.then(tf("(s^2+20s+624^2)/(s^2+5s+624^2)"));

    @Test
    void aResonanceBetweenThePointsIsNamed() {
        assertThat(doubts(fit(FLEXIBLE, 20, 0.01)))
                .singleElement()
                .asString()
                .containsPattern("resonance (at|near) 6[0-9][0-9] rad/s");
    }

    @Test
    void aResonanceThatIsResolvedOrAbsentIsNoDoubt() {
        assertThat(doubts(fit(FLEXIBLE, 600, 0.01))).isEmpty();
        assertThat(doubts(fit(RIGID, 20, 0.01))).isEmpty();
    }

    @Test
    void aReversedMeasurementIsNamedWithTheNotesOfItsFit() {
        Fit reversed = fit(RIGID.times(-1), 20, 0.01);
        assertThatThrownBy(() -> Redesign.of(reversed, PI).period(1e-3))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        refusal -> assertThat(refusal.key()).contains("plant"))
                .hasMessageContainingAll("180 degrees", "gain: -1", "negative at low frequencies");
        assertThatThrownBy(() ->
                        Redesign.of(RIGID, PI).withVariant("cold", reversed).period(1e-3))
                .hasMessageContainingAll("\"cold\"", "180 degrees");
    }

    @Test
    void anUnstableLoopNamesWhereTheMeasurementDecides() {
        assertThatThrownBy(() -> Redesign.of(fit(RIGID, 20, 0.01), PI.times(30)).period(1e-4))
                .hasMessageContainingAll("unstable on the fit of the plant", "oscillates at", "scale");
        assertThatThrownBy(() -> Redesign.of(fit(RIGID.then(tf("624^2/(s^2+20s+624^2)")), 100, 0.01), PI)
                        .period(1e-4))
                .hasMessageContaining("resonance at 624");
    }

    private static List<String> doubts(Fit fit) {
        Redesign problem = Redesign.of(fit, PI).period(1e-3);
        return problem.doubts(fit, problem.tustin());
    }

    private static Fit fit(ContinuousModel plant, int perDecade, double noise) {
        Random random = new Random(1);
        double[] band = IntStream.rangeClosed(0, 3 * perDecade)
                .mapToDouble(i -> 4.2 * Math.pow(10, i / (double) perDecade))
                .toArray();
        return Fitting.of(FrequencyResponse.of(
                        band,
                        Arrays.stream(band)
                                .mapToObj(w -> plant.response(w)
                                        .get(0, 0)
                                        .times(new Complex(random.nextGaussian(), random.nextGaussian())
                                                .times(0.7 * noise)
                                                .exp()))
                                .toList()))
                .fit();
    }
}
