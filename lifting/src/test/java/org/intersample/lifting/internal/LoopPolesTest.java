package org.intersample.lifting.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.tf;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoopPolesTest {
    private static final Realization PATH = Realizations.of(Discretization.zoh(tf("-(s+0.3)/(s(s^2+0.2s+4))"), 0.1));

    private static double[] taps(double gain) {
        Random random = new Random(7);
        return IntStream.range(0, 240)
                .mapToDouble(k -> gain * Math.pow(0.97, k) * (0.02 + 0.05 * random.nextGaussian()))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 300})
    void rootsOfALongFirLoopAreItsEigenvalues(double gain) {
        List<Complex> roots = new FirLoopRoots(PATH, taps(gain)).find().orElseThrow();
        List<Complex> dense = Eigenvalues.of(
                PATH.closedBy(Realizations.of(Models.fir(taps(gain), 0.1))).a());
        assertThat(roots).hasSameSizeAs(dense);
        assertThat(dense)
                .allMatch(
                        pole -> roots.stream().anyMatch(root -> root.minus(pole).abs() < 1e-9));
    }

    @Test
    void idleTapsARecursivePartAndUnreachedStatesKeepTheirPoles() {
        Realization path = PATH.plus(new Realization(Matrix.row(0.9995), Matrix.row(0), Matrix.row(1), Matrix.row(0)));
        DiscreteModel controller = Models.fir(Arrays.copyOf(taps(1), 250), 0.1).plus(tf("0.001/(z-1)", 0.1));
        List<Complex> poles = LoopPoles.of(path, controller);
        List<Complex> dense =
                Eigenvalues.of(path.closedBy(Realizations.of(controller)).a());
        assertThat(poles).hasSameSizeAs(dense);
        assertThat(dense)
                .allMatch(
                        pole -> poles.stream().anyMatch(root -> root.minus(pole).abs() < 1e-9));
    }
}
