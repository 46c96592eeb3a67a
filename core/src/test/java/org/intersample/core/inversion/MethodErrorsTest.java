package org.intersample.core.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.inversion.Cases.MOTION;
import static org.intersample.core.inversion.Cases.NON_MINIMUM_PHASE;
import static org.intersample.core.inversion.Cases.assertClose;
import static org.intersample.core.inversion.Cases.outAndBack;

import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The figures come from arithmetic with 50 digits or more. To have them again, compute each input as docs/inversion.md defines it in a tool such as
 * mpmath, step the plant by its matrix exponential, and integrate the squared error over each period.
 */
class MethodErrorsTest {
    private static final Inversion FAST_MOVE = Inversion.of(MOTION, 0.02, 2.4, outAndBack(0.4, 0.06, 0.08, 0.001));
    private static final Inversion UNDERSHOOT = Inversion.of(NON_MINIMUM_PHASE, 0.05, 9, outAndBack(4, 0.6, 0.4, 1));

    /** A split is its order, then its zeros. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "True|stable|3.85519952e-05|0.000132470157|0|0|12.2630701",
                "True|multirate|1.48933213e-05|6.95975088e-05|9.77864173e-06|5.86090285e-05|6.01837367",
                "True|1|3.85519952e-05|0.000132470157|0|0|12.2630701",
                "True|1 0|1.65230053e-05|8.43572617e-05|1.28735379e-05|7.45970634e-05|7.50049369",
                "True|2 0|2.12137904e-05|0.000127432852|1.55377471e-05|0.00012718952|5.85691161",
                "True|2 1 2|3.85639112e-05|0.000127609135|9.5963059e-07|5.60367854e-06|12.0685773",
                "True|3 1 2|4.16252152e-05|0.000140842141|1.08709391e-06|9.14979531e-06|12.7052825",
                "True|3 0 1 2|1.39437715e-05|6.76799975e-05|1.0472927e-05|6.2088619e-05|7.1636984",
                "True|optimal|9.65518229e-06|3.92793174e-05|8.00687738e-06|3.83352147e-05|6.00227731",
                "False|stable|4.80419229e-05|0.00012814178|2.13769771e-15|6.87781241e-15|5.64489467",
                "False|multirate|0.00015926601|0.00039081545|6.02206525e-05|0.000370889724|5.75678409",
                "False|1|4.80419229e-05|0.00012814178|2.13769771e-15|6.87781241e-15|5.64489467",
                "False|1 0|8.58149999e-05|0.000199276914|2.05071336e-05|9.35951476e-05|5.63128586",
                "False|1 1|0.000223899277|0.000442188138|7.98062351e-05|0.000368074896|6.06595735",
                "False|1 2|4.64116596e-05|0.000130241027|3.72166053e-06|1.69428279e-05|5.66487321",
                "False|2 0|9.35872828e-05|0.000236026327|3.42962478e-05|0.000216990642|5.76288883",
                "False|2 1|0.000159550408|0.000435086448|5.84880319e-05|0.000398673858|5.82177286",
                "False|2 2|4.34877253e-05|0.000105821694|5.54651745e-06|3.38842737e-05|5.65209487",
                "False|2 0 1|0.000197063946|0.000530378444|6.8441734e-05|0.000447606864|5.77588948",
                "False|2 0 2|5.30273281e-05|0.00014601713|1.57449208e-05|9.2286964e-05|5.68603256",
                "False|2 1 2|0.000155202231|0.000357221001|6.03571355e-05|0.00034695943|5.80202532",
                "False|3 0 1|0.000181510096|0.000478016704|6.13790558e-05|0.000387544076|6.00613456",
                "False|3 0 2|0.000110586659|0.000349056438|4.29236682e-05|0.000342946731|5.74364018",
                "False|3 1 2|0.000115376431|0.00034222466|4.07092588e-05|0.000318343656|6.13298406",
                "False|3 0 1 2|0.000125690087|0.000388583601|4.25586636e-05|0.000341489568|6.10714713",
                "False|npz-ignore|0.204625857|0.317148047|0.0680180698|0.315923424|8.09418189",
                "False|zpetc|0.211845542|0.283611727|0.070418921|0.27899261|14.4409801",
                "False|zmetc|0.544924156|0.773897567|0.181137485|0.773831669|4.6417834",
                "False|optimal|3.8720177e-05|8.61994505e-05|1.04351192e-05|5.67539483e-05|5.63767488",
            })
    void everyMethodHasItsErrors(
            boolean motion, String method, double l2, double sup, double rms, double sampleMax, double peakInput) {
        Inversion inversion = motion ? FAST_MOVE : UNDERSHOOT;
        Feedforward got = Character.isDigit(method.charAt(0))
                ? inversion.solve(Split.of(
                        method.charAt(0) - '0',
                        Arrays.stream(method.split(" "))
                                .skip(1)
                                .mapToInt(Integer::parseInt)
                                .toArray()))
                : inversion.solve(
                        InversionMethod.valueOf(method.toUpperCase(Locale.ROOT).replace('-', '_')));
        assertClose(got.error().l2(), l2);
        assertClose(got.error().sup(), sup);
        assertClose(got.error().sampleRms(), rms);
        assertClose(got.error().sampleMax(), sampleMax);
        assertClose(got.peakInput(), peakInput);
        assertThat(got.warnings()).isEmpty();
    }

    @Test
    void theBestSplitDependsOnTheReference() {
        assertThat(FAST_MOVE.solve(InversionMethod.BALANCED).split()).contains(Split.of(3, 0, 1, 2));
        assertThat(UNDERSHOOT.solve(InversionMethod.BALANCED).split()).contains(Split.of(2, 2));
        Feedforward smooth = Inversion.of(MOTION, 0.02, 2.4, outAndBack(0.4, 0.24, 0.16, 0.001))
                .solve(InversionMethod.BALANCED);
        assertThat(smooth.split()).contains(Split.of(0));
        assertClose(smooth.error().l2(), 3.76832e-7);
    }
}
