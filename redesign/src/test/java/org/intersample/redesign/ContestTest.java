package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The candidates alone give the recommendation and the advice of all methods. */
class ContestTest {
    private static final List<Method> FOR_EXACT_ERROR =
            List.of(Method.FIR_FIRST_ORDER, Method.FIR, Method.IIR, Method.TRUNCATION, Method.LOW_ORDER);
    private static final AnalogLoop SERVO = Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)"));
    private static final AnalogLoop WEIGHTED = SERVO.withWeight(tf("6.7/(s+0.067)"));

    private static Redesign withGain(double period) {
        return SERVO.period(period).withTune(Map.of("k", 1.0), gains -> tf(gains.get("k") + "(0.416s+1)/(0.139s+1)"));
    }

    private static Comparison candidates(Redesign problem, Design... own) {
        Redesign quick = problem.withTaps(3);
        Comparison few = quick.compareCandidates(own);
        Comparison all = quick.compare().with(own);
        assertThat(few.recommendation().map(Design::method))
                .isEqualTo(all.recommendation().map(Design::method));
        assertThat(few.advice()).isEqualTo(all.advice());
        assertThat(all.omitted()).isEmpty();
        assertThat(Stream.concat(
                        few.outcomes().stream().map(Outcome::method),
                        few.omitted().stream().map(Method::toString)))
                .containsExactlyInAnyOrderElementsOf(
                        all.outcomes().stream().map(Outcome::method).toList());
        return few;
    }

    @Test
    void soundDesignSparesThoseForTheExactError() {
        assertThat(candidates(SERVO.period(0.314)).omitted()).isEqualTo(FOR_EXACT_ERROR);
    }

    @Test
    void controllerAsGoodAsTheAnalogOneNeedsNoTuning() {
        Comparison fast = candidates(SERVO.period(0.002));
        assertThat(fast.outcomes()).extracting(Outcome::method).containsExactly("tustin");
        assertThat(fast.advice()).contains("Tustin is good enough", "needs no tuning");
        assertThat(candidates(withGain(0.002)).outcomes())
                .extracting(Outcome::method)
                .containsExactly("tustin");
        assertThat(candidates(SERVO.period(0.02)).advice()).contains("Tustin is good enough", "Tuning (tuned");
    }

    @Test
    void weightNeedsAllUnlessAFamiliarControllerIsGoodEnough() {
        assertThat(candidates(WEIGHTED.period(0.314)).omitted()).isEmpty();
        assertThat(candidates(WEIGHTED.period(0.02)).omitted()).isEqualTo(FOR_EXACT_ERROR);
        Redesign problem = WEIGHTED.period(0.157).withSensitivityLimit(1.5);
        assertThat(candidates(problem).omitted()).isEmpty();
        Comparison withOwn = candidates(
                problem.withSensitivityLimit(1.9),
                problem.assess("mine", problem.tuned().controller()));
        assertThat(withOwn.recommendation().map(Design::method)).contains("mine");
        assertThat(withOwn.omitted()).isEqualTo(FOR_EXACT_ERROR);
    }

    @Test
    void lastResortIsTriedWhereNothingElseIsSound() {
        Redesign problem = Redesign.of(tf("1/(s-1)"), tf("3")).period(1.2);
        assertThat(candidates(problem).omitted()).isEmpty();
    }

    @Test
    void namedGainsNeedOnlyWhatTheFirmwareTakes() {
        assertThat(candidates(withGain(0.157)).outcomes())
                .extracting(Outcome::method)
                .containsExactly("tustin", "retuned", "retuned-lead");
    }

    @Test
    void firForTheDegradationIsACandidate() {
        assertThat(candidates(SERVO.period(0.314).withFirObjective(FirObjective.DEGRADATION))
                        .omitted())
                .contains(Method.IIR)
                .doesNotContain(Method.FIR);
    }
}
