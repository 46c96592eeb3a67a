package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.core.lti.Models.zpk;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundingTest {
    @TempDir
    Path directory;

    /** In float, the usual difference equation of this filter has a DC gain of 0.99864 and stalls at 249.295. */
    @ParameterizedTest
    @ValueSource(strings = {"-O2", "-Ofast"})
    void aSlowFilterInFloatReachesItsSteadyValue(String flag) throws Exception {
        CCode code = inFloat(Controllers.tustin("0.5/(s + 0.5)", 2.5e-5)).c();
        assertThat(code.warnings()).isEmpty();
        assertThat(code.deployed().gain(0)).isCloseTo(1, within(2e-7));
        assertThat(settled(code, 250, 2_000_000, flag)).isCloseTo(250, within(1e-4));
    }

    /** In float, the denominator of this filter has a root of modulus 1.0025. */
    @Test
    void aThirdOrderFilterInFloatKeepsItsPoles() throws Exception {
        CCode code = inFloat(Discretization.tustin(tf(new double[] {8}, new double[] {1, 4, 8, 8}), 0.001))
                .c();
        assertThat(code.warnings()).isEmpty();
        assertThat(Eigenvalues.largestModulus(code.deployed().poles())).isCloseTo(0.9990005004993752, within(1e-9));
        assertThat(settled(code, 1, 30_000, "-O2")).isCloseTo(1, within(1e-6));
    }

    /** To four digits, the denominator of this filter has a root at 1. */
    @Test
    void aFilterThatFourDigitsRuinKeepsItsPoles() {
        CCode code =
                inFloat(Discretization.zoh(tf("25/(s^2 + 7s + 25)"), 0.001)).c();
        assertThat(Eigenvalues.largestModulus(code.deployed().poles())).isCloseTo(0.9965061178604149, within(1e-9));
        assertThat(code.deployed().gain(0)).isCloseTo(1, within(2e-7));
    }

    /** At order 10, even the nearest denominator in double is unstable. At order 24 the gain is below the smallest float. */
    @ParameterizedTest
    @ValueSource(ints = {10, 24})
    void aButterworthFilterOfHighOrderWorksInFloat(int order) throws Exception {
        CCode code = inFloat(Controllers.butterworth(order)).c();
        assertThat(code.warnings()).isEmpty();
        assertThat(settled(code, 1, 30_000, "-O2")).isCloseTo(1, within(1e-4));
    }

    @Test
    void aControllerThatRoundingMakesUnstableIsRefusedButKeepsItsOtherFiles() {
        DiscreteModel controller = resonance(1 - 1e-10);
        ExportedController exported = inFloat(controller).all();
        assertThat(exported.code()).isEmpty();
        assertThat(exported.files())
                .extracting(file -> file.name())
                .containsExactly("k.json", "k.mat", "k.m", "k.py", "k_coefficients.h");
        assertThat(exported.warnings())
                .singleElement()
                .asString()
                .contains("stable controller unstable", "export in double");
        assertThat(ControllerExport.of("k", controller).all().files()).hasSize(8);
    }

    @Test
    void harmToPolesGainAndSlowStatesIsNamed() {
        assertThat(inFloat(resonance(1 - 1e-7)).c().warnings())
                .anyMatch(text -> text.contains("outermost pole"))
                .anyMatch(text -> text.contains("the response"));
        assertThat(inFloat(tf("1e-12/(z - 0.999999999999)", 1)).c().warnings())
                .singleElement()
                .asString()
                .contains("stall up to 0.36%");
        assertThat(inFloat(Models.gain(Matrix.row(1e-50), 1)).c().warnings())
                .singleElement()
                .asString()
                .contains("DC gain from 1e-50 to 0");
        assertThatThrownBy(() -> inFloat(Models.gain(Matrix.row(1e50), 1)).c())
                .isInstanceOf(NoSolutionException.class)
                .hasMessageContaining("too large");
    }

    /** With the plant 1/z and the gain k, the loop has its pole at −k, and its sensitivity peaks at 1/(1 − k). */
    @Test
    void theLoopIsCertifiedWithTheRoundedCoefficients() {
        Function<DiscreteModel, Optional<Norm>> loop =
                controller -> Optional.of(Models.gain(Matrix.row(1), 1).feedback(controller.then(tf("1/z", 1))))
                        .filter(DiscreteModel::isStable)
                        .map(DiscreteModel::hinfNorm);
        DoubleFunction<ControllerExport> export =
                k -> inFloat(Models.gain(Matrix.row(k), 1)).certifiedBy(loop);

        CCode sound = export.apply(0.9).c();
        assertThat(sound.error().orElseThrow().upper()).isCloseTo(1 / (1 - (double) 0.9f), within(1e-8));
        assertThat(sound.warnings()).isEmpty();
        assertThat(export.apply(1 - 7e-8).c().warnings())
                .singleElement()
                .asString()
                .contains("raises the loop's error");
        assertThatThrownBy(export.apply(1 - 1e-9)::c).hasMessageContaining("rounding to float makes the loop unstable");
        assertThatThrownBy(export.apply(2)::c).hasMessageContaining("the loop is unstable with this controller");
    }

    private static DiscreteModel resonance(double radius) {
        Complex pole = Complex.polar(radius, 1.3);
        return zpk(new ZeroPoleGain(List.of(), List.of(pole, pole.conjugate()), 1), 1);
    }

    private static ControllerExport inFloat(DiscreteModel controller) {
        return ControllerExport.of("k", controller).withPrecision(Precision.FLOAT);
    }

    private double settled(CCode code, int input, int samples, String flag) throws Exception {
        return CompiledController.run(
                directory,
                code,
                "real u = 0; for (long k = 0; k < " + samples + "; ++k) u = step(&state, " + input + "); print(u);",
                flag)[0];
    }
}
