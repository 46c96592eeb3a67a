package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.inversion.Reference.Piece;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceTest {
    @Test
    void aMoveIsItsPolynomial() {
        Reference typed = Cases.outAndBack(1, 2, 5, 3);
        for (double time = 0; time < 5; time += 0.13) {
            assertThat(Reference.move(1, 2, 3, 3).value(time)).isCloseTo(typed.value(time), within(1e-13));
        }
        assertThat(typed.smoothness()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 6, 9})
    void aSplineThroughSamplesOfAMoveIsThatMove(int smoothness) {
        Reference move = Reference.move(1, 2, 3, smoothness);
        double[] times = IntStream.rangeClosed(0, 30)
                .mapToDouble(i -> 1 + (i + (i % 30 == 0 ? 0 : 0.3 * Math.sin(i))) / 15)
                .toArray();
        Reference spline =
                Reference.spline(times, Arrays.stream(times).map(move::value).toArray(), smoothness);
        for (double time = 0; time < 4; time += 0.037) {
            assertThat(spline.value(time)).isCloseTo(move.value(time), within(1e-11));
        }
    }

    @Test
    void aDenseSplineGivesTheInputOfTheCurveItSamples() {
        Reference move = Reference.move(0.5, 0.5, 1, 5);
        double[] times =
                IntStream.rangeClosed(0, 700).mapToDouble(i -> i * 0.003).toArray();
        Reference spline = Reference.spline(
                times, Arrays.stream(times).map(move::value).toArray(), Reference.smoothnessFor(Cases.MOTION));
        for (InversionMethod method : List.of(InversionMethod.MULTIRATE, InversionMethod.OPTIMAL)) {
            Feedforward want = Inversion.of(Cases.MOTION, 0.02, 2, move).solve(method);
            Feedforward got = Inversion.of(Cases.MOTION, 0.02, 2, spline).solve(method);
            assertThat(Cases.largestGap(got.input(0), want.input(0))).isLessThan(1e-7 * want.peakInput());
            assertThat(got.error().l2()).isCloseTo(want.error().l2(), withinPercentage(1e-3));
        }
    }

    @Test
    void piecesAreZeroOutsideAndKnowTheirSmoothness() {
        Reference pulse = Reference.pieces(Piece.of(0.3, 0.9, 2));
        assertThat(DoubleStream.of(0.29, 0.3, 3 * 0.3).map(pulse::value).toArray())
                .containsExactly(0, 2, 0);
        assertThat(pulse.smoothness()).isEqualTo(-1);
        assertThat(Cases.bump(5).smoothness()).isEqualTo(4);
    }

    @Test
    void refusesBadReferences() {
        assertThatThrownBy(() -> Reference.pieces(Piece.of(0, 2, 1), Piece.of(1, 3, 1)))
                .hasMessageContaining("follow each other");
        assertThatThrownBy(() -> Piece.of(2, 1, 1)).hasMessageContaining("end after");
        assertThatThrownBy(() -> Piece.of(0, 1, Double.NaN)).hasMessageContaining("not finite");
        assertThatThrownBy(() -> Reference.pieces(Piece.of(0, Double.POSITIVE_INFINITY, 1, 0)))
                .hasMessageContaining("constant");
        assertThatThrownBy(() -> Reference.move(0, 0, 1, 3)).hasMessageContaining("duration above 0");
        assertThatThrownBy(() -> Reference.spline(new double[] {0, 1, 1}, new double[3], 3))
                .hasMessageContaining("sample 3");
    }
}
