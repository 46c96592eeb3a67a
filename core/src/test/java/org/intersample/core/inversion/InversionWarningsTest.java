package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.inversion.Cases.MOTION;
import static org.intersample.core.inversion.Cases.MOVE;
import static org.intersample.core.inversion.Cases.NON_MINIMUM_PHASE;
import static org.intersample.core.inversion.Cases.OTHER;
import static org.intersample.core.inversion.Cases.SOGO;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InversionWarningsTest {

    @Test
    void warnsOfACutLeadInAndItsMendWorks() {
        Feedforward early = Inversion.of(NON_MINIMUM_PHASE, 0.05, 6, Reference.move(0.5, 0.6, 1, 3))
                .solve(InversionMethod.STABLE);
        Feedforward late = Inversion.of(
                        NON_MINIMUM_PHASE, 0.05, 6, Reference.move(0.55 + early.preActuation() - 0.5, 0.6, 1, 3))
                .solve(InversionMethod.STABLE);
        assertThat(early.warnings()).singleElement().asString().contains("lead-in", "later");
        assertThat(late.warnings()).isEmpty();
        assertThat(early.preActuation()).isCloseTo(late.preActuation(), within(0.06));
        assertThat(late.error().sampleMax()).isLessThan(1e-3 * early.error().sampleMax());
    }

    @Test
    void warnsOfRoughnessInstabilityNoiseAndALimitedSearch() {
        assertThat(Inversion.of(SOGO, 0.1, 6, Reference.move(2, 1, 1, 1)).warnings())
                .singleElement()
                .asString()
                .contains("too rough", "2 continuous derivatives");
        assertThat(Inversion.of(tf("1/(s-8)"), 0.1, 6, MOVE).warnings())
                .singleElement()
                .asString()
                .contains("unstable");
        assertThat(Inversion.of(tf("exp(-5s)/s"), 0.1, 6, MOVE).warnings())
                .singleElement()
                .asString()
                .contains("before any input");
        assertThat(Inversion.of(tf("1/(s+1)^6"), 1e-3, 6, Reference.move(2, 3, 1, 6))
                        .solve(InversionMethod.STABLE)
                        .warnings())
                .singleElement()
                .asString()
                .contains("rounding");
        assertThat(Inversion.of(tf("1/(s+9)^13"), 0.2, 40, Reference.move(20, 3, 1, 9))
                        .solve(InversionMethod.BALANCED)
                        .warnings())
                .anyMatch(warning -> warning.contains("limited to"));
    }

    @ParameterizedTest
    @CsvSource({
        "1/s^2, STABLE ZMETC, unit circle",
        "(s^2+100)/(s+1)^3, MULTIRATE, imaginary axis",
        "s/(s+1)^2, STABLE MULTIRATE BALANCED ZPETC ZMETC NPZ_IGNORE, lies on the"
    })
    void aZeroOnTheBoundaryIsARefusalThatNamesAnotherMethod(String plant, String methods, String cause) {
        Ranking ranking = Inversion.of(tf(plant), 0.05, 6, MOVE).rank();
        assertThat(ranking.refused())
                .extracting(refusal -> refusal.method().name())
                .containsExactly(methods.split(" "));
        assertThat(ranking.refused())
                .allSatisfy(refusal -> assertThat(refusal.reason()).contains(cause, "use optimal"));
        assertThat(ranking.ranked().get(0).method()).isEqualTo(InversionMethod.OPTIMAL);
    }

    @Test
    void refusesBadProblems() {
        assertThatThrownBy(() -> Inversion.of(MOTION, 1e-9, 6, MOVE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("duration");
        assertThatThrownBy(() -> Inversion.of(MOTION, 0.1, 6, MOVE, OTHER)).hasMessageContaining("one for each output");
        assertThatThrownBy(() -> Inversion.of(Models.gain(Matrix.row(1, 1)).then(MOTION), 0.1, 6, MOVE))
                .hasMessageContaining("as many inputs");
        assertThatThrownBy(() -> Inversion.of(
                        Models.gain(Matrix.row(1, 1)).then(MOTION).then(Models.gain(Matrix.column(1, 2))),
                        0.1,
                        6,
                        MOVE,
                        OTHER))
                .hasMessageContaining("singular");
    }
}
