package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.intersample.core.inversion.Reference.Piece;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.ContinuousModel;

/** Plants and references that several tests share. */
final class Cases {
    /** From van Zundert et al. (2019). */
    static final ContinuousModel MOTION = tf("0.3125(s^2+15s+1500)/(s^2(s^2+37.5s+3750))");

    static final ContinuousModel NON_MINIMUM_PHASE = tf("-60(s-8)/((s+1)(s+3)(s^2+4s+160))");
    /** From Sogo (2008). */
    static final ContinuousModel SOGO = tf("100(s+5)/((s+1)(s+2)(s+3)(s+4))");

    static final Reference MOVE = Reference.move(4.013, 0.7, 2, 4);
    static final Reference OTHER = Reference.move(4.3, 0.5, -1, 4);

    private Cases() {}

    static void assertClose(double got, double want) {
        assertThat(got).isCloseTo(want, within(1e-6 * Math.abs(want) + 1e-13));
    }

    /** Out along 35x⁴ − 84x⁵ + 70x⁶ − 20x⁷, a rest, and back. */
    static Reference outAndBack(double start, double move, double rest, double distance) {
        double[] out = {-20, 70, -84, 35, 0, 0, 0, 0};
        Arrays.setAll(out, i -> distance * out[i] / Math.pow(move, 7 - i));
        double[] back = Polynomials.sum(Polynomials.scaled(out, -1), new double[] {distance});
        double turn = start + move + rest;
        return Reference.pieces(
                Piece.of(start, start + move, out),
                Piece.of(start + move, turn, distance),
                Piece.of(turn, turn + move, back));
    }

    /** (1 − (t − centre)²)⁵ where that is positive. */
    static Reference bump(double centre) {
        return Reference.pieces(Piece.of(centre - 1, centre + 1, -1, 10, -40, 80, -80, 32, 0, 0, 0, 0, 0));
    }

    static double largestGap(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(k -> Math.abs(first[k] - second[k]))
                .max()
                .orElseThrow();
    }
}
