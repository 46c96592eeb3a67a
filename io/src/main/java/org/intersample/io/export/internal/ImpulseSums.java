package org.intersample.io.export.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/**
 * Two sums over the impulse response h of a discrete system, for each output. Both are infinite unless the system is stable.
 *
 * <p>The Gramian is doubled as W₂ₙ = Wₙ + AⁿWₙAⁿᵀ (Smith, SIAM J. Appl. Math. 16(1), 1968), so the slowest pole takes a few dozen
 * steps. Each step adds the energy of n samples, and by Cauchy and Schwarz their magnitudes sum to at most √(n·energy).
 *
 * @param peaks at least Σ|h|, which is the largest output that inputs within ±1 can cause
 * @param energies Σh², which is the variance of the output for independent white inputs of variance 1
 */
public record ImpulseSums(List<Double> peaks, List<Double> energies) {
    /** A pole that double precision can tell from the unit circle has died out after 2⁶² samples. */
    private static final int MAX_DOUBLINGS = 62;
    /** Once Aⁿ is below this, the rest adds nothing, whatever the scales of the states. */
    private static final double DIED_OUT = 1e-60;

    public static ImpulseSums of(Realization system) {
        int outputs = system.outputs();
        double[] peaks = new double[outputs];
        double[] energies = new double[outputs];
        for (int i = 0; i < outputs; i++) {
            for (int j = 0; j < system.inputs(); j++) {
                double direct = system.d().get(i, j);
                peaks[i] += Math.abs(direct);
                energies[i] += direct * direct;
            }
        }
        Matrix power = system.a();
        Matrix gramian = system.b().times(system.b().transpose());
        add(system.c(), gramian, system.inputs(), peaks, energies);
        for (int k = 0; !(power.norm1() < DIED_OUT); k++) {
            Checks.notInterrupted();
            if (k == MAX_DOUBLINGS || !power.isFinite() || !gramian.isFinite()) {
                List<Double> infinite = Collections.nCopies(outputs, Double.POSITIVE_INFINITY);
                return new ImpulseSums(infinite, infinite);
            }
            Matrix later = power.times(gramian).times(power.transpose());
            add(system.c(), later, Math.scalb((double) system.inputs(), k), peaks, energies);
            gramian = gramian.plus(later);
            power = power.times(power);
        }
        return new ImpulseSums(
                Arrays.stream(peaks).boxed().toList(),
                Arrays.stream(energies).boxed().toList());
    }

    private static void add(Matrix c, Matrix gramian, double terms, double[] peaks, double[] energies) {
        Matrix product = c.times(gramian);
        for (int i = 0; i < c.rows(); i++) {
            double energy = 0;
            for (int j = 0; j < c.columns(); j++) {
                energy += product.get(i, j) * c.get(i, j);
            }
            peaks[i] += Math.sqrt(terms * Math.abs(energy));
            energies[i] += Math.abs(energy);
        }
    }
}
