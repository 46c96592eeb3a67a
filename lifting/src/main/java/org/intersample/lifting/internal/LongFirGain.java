package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.Optional;
import org.intersample.core.internal.ComplexKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Hermitian;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;

/**
 * The level test for a small discrete plant closed by a long FIR filter, in L² steps for L taps where a Riccati equation takes L³. With the loop's
 * response G and its characteristic polynomial χ,
 *
 * <pre>f(θ) = |χ|²·det(I − G*G/γ²)</pre>
 *
 * is a trigonometric polynomial, because χ times any minor of G is a polynomial. No singular value crosses γ where f is positive, which
 * {@link BandLimited} proves. The test says nothing about stability.
 */
public final class LongFirGain {
    /** Below this many taps the Riccati equation is as quick. */
    private static final int MANY_TAPS = 256;

    private final int states;
    private final DiscreteModel fir;
    /** The loop is [A − I, B; C, D] = open + into·K·from. */
    private final ComplexMatrix open;

    private final ComplexMatrix into;
    private final ComplexMatrix from;

    /** The filter closes the plant's last ports, between which there is no feedthrough, by u = +K·y. */
    public LongFirGain(Realization plant, DiscreteModel fir) {
        Realization centred = plant.shifted(-1);
        Matrix system = Matrix.blocks(centred.a(), centred.b(), centred.c(), centred.d());
        int rows = system.rows() - fir.inputs();
        int columns = system.columns() - fir.outputs();
        this.states = plant.order();
        this.fir = fir;
        this.open = ComplexMatrix.of(system.block(0, rows, 0, columns));
        this.into = ComplexMatrix.of(system.block(0, rows, columns, system.columns()));
        this.from = ComplexMatrix.of(system.block(rows, system.rows(), 0, columns));
    }

    /** The same for a controller with a recursive part beside its taps, which joins the plant. */
    static LongFirGain of(Realization plant, DiscreteModel controller) {
        Matrix inputs = Matrix.identity(plant.inputs());
        Matrix outputs = Matrix.identity(plant.outputs());
        // A second copy of u and of y.
        Realization doubled = Realization.gain(
                        Matrix.beside(inputs, inputs.columns(plant.inputs() - controller.outputs(), plant.inputs())))
                .then(plant)
                .then(Realization.gain(
                        Matrix.stack(outputs, outputs.rows(plant.outputs() - controller.inputs(), plant.outputs()))));
        return new LongFirGain(
                doubled.closedBy(Realizations.of(controller.recursivePart())),
                Models.fir(controller.taps(), controller.period()));
    }

    /** Whether this test is quicker than the Riccati equation, for a loop with these states beside the filter's. */
    public static boolean pays(int taps, int states) {
        return taps >= MANY_TAPS && Math.pow(states, 3) <= (double) taps * taps;
    }

    /** Whether the gain is proven to lie below the level at every frequency. Empty if this test cannot tell, as with dozens of slow poles. */
    public Optional<Boolean> isBelow(double level) {
        int degree =
                states + Math.min(fir.inputs(), fir.outputs()) * (fir.taps().size() - 1);
        return BandLimited.isPositive(angle -> logSlack(angle, level), degree);
    }

    /** log f; not finite unless the gain is below the level. */
    private double logSlack(double angle, double level) {
        ComplexMatrix loop = open.plus(into.times(Angles.response(fir, angle)).times(from));
        double[][] re = new double[loop.rows()][loop.columns()];
        double[][] im = new double[loop.rows()][loop.columns()];
        for (int i = 0; i < loop.rows(); i++) {
            for (int j = 0; j < loop.columns(); j++) {
                re[i][j] = loop.re(i, j);
                im[i][j] = loop.im(i, j);
            }
        }
        Complex point = Resolvent.onCircle(angle);
        for (int i = 0; i < states; i++) {
            re[i][i] -= point.re();
            im[i][i] -= point.im();
        }
        double[][] stateRe = Arrays.copyOf(re, states);
        double[][] stateIm = Arrays.copyOf(im, states);
        double[][] outputRe = Arrays.copyOfRange(re, states, re.length);
        double[][] outputIm = Arrays.copyOfRange(im, states, im.length);
        if (!ComplexKernels.complement(stateRe, stateIm, states, outputRe, outputIm)) {
            return Double.NaN;
        }
        double logModulus = 0;
        for (int i = 0; i < states; i++) {
            // The elimination leaves the reciprocals of its pivots.
            logModulus -= Math.log(Math.hypot(stateRe[i][i], stateIm[i][i]));
        }
        int inputs = loop.columns() - states;
        ComplexMatrix response =
                ComplexMatrix.of(outputRe.length, inputs, lastColumns(outputRe, inputs), lastColumns(outputIm, inputs));
        return 2 * logModulus + logDefect(response.times(Complex.real(1 / level)));
    }

    private double[] lastColumns(double[][] rows, int count) {
        double[] flat = new double[rows.length * count];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], states, flat, i * count, count);
        }
        return flat;
    }

    /** log det(I − G*G); not finite unless that matrix is positive definite. */
    private static double logDefect(ComplexMatrix g) {
        ComplexMatrix gram = Hermitian.gram(g.rows() < g.columns() ? g.adjoint() : g);
        ComplexMatrix root =
                Hermitian.root(ComplexMatrix.of(Matrix.identity(gram.rows())).minus(gram));
        double sum = 0;
        for (int i = 0; i < root.rows(); i++) {
            sum += 2 * Math.log(root.re(i, i));
        }
        return sum;
    }
}
