package org.intersample.core.zoh;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/** Roots mapped by z = e^{sh}. */
final class MatchedRoots {
    private MatchedRoots() {}

    static DiscreteModel of(ContinuousModel model, double period, int delay) {
        if (model.isScalar()) {
            return scalar(model.zeroPoleGain(), period, delay);
        }
        Matrix inputs = Matrix.identity(model.inputs());
        Matrix outputs = Matrix.identity(model.outputs());
        Realization sum = Realization.gain(Matrix.zeros(model.outputs(), model.inputs()));
        int states = 0;
        for (int i = 0; i < model.outputs(); i++) {
            for (int j = 0; j < model.inputs(); j++) {
                ContinuousModel path = model.channel(i, j);
                states += path.order();
                if (states > model.order()) {
                    throw new BadInputException("matched works channel by channel, but the channels of this "
                            + model.d().shape() + " model share states; use tustin or zoh");
                }
                sum = sum.plus(Realization.gain(inputs.rows(j, j + 1))
                        .then(Realizations.of(scalar(path.zeroPoleGain(), period, 0)))
                        .then(Realization.gain(outputs.columns(i, i + 1))));
            }
        }
        return Realizations.discrete(Realization.delay(delay, model.inputs()).then(sum), period);
    }

    private static DiscreteModel scalar(ZeroPoleGain roots, double period, int delay) {
        int excess = roots.poles().size() - roots.zeros().size();
        int atNyquist = Math.max(0, excess - 1);
        List<Complex> zeros = new ArrayList<>(mapped(roots.zeros(), period));
        zeros.addAll(Collections.nCopies(atNyquist, Complex.real(-1)));
        double gain = Math.scalb(gain(roots, root -> lowFrequencyRatio(root, period)), -atNyquist);
        return Models.zpk(
                new ZeroPoleGain(zeros, withDelay(mapped(roots.poles(), period), delay + Math.max(0, -excess)), gain),
                period);
    }

    /** (s − root)/(z − e^{root·h}) as s → 0, which is 1/h at the origin. */
    private static Complex lowFrequencyRatio(Complex root, double period) {
        Complex change = root.times(period).expm1();
        if (!Double.isFinite(change.abs()) || change.abs() < 1e-12 * Math.min(1, root.abs() * period)) {
            throw new NoSolutionException("matched maps the root " + root
                    + " to z = 1 or to infinity, so no gain fits; shorten the period or use tustin");
        }
        return change.abs() == 0 ? Complex.real(1 / period) : root.dividedBy(change);
    }

    /** gain·∏factor(zero)/∏factor(pole), taken in turns against overflow. */
    static double gain(ZeroPoleGain roots, UnaryOperator<Complex> factor) {
        Complex gain = Complex.real(roots.gain());
        for (int i = 0; i < Math.max(roots.zeros().size(), roots.poles().size()); i++) {
            gain = i < roots.zeros().size()
                    ? gain.times(factor.apply(roots.zeros().get(i)))
                    : gain;
            gain = i < roots.poles().size()
                    ? gain.dividedBy(factor.apply(roots.poles().get(i)))
                    : gain;
        }
        return gain.re();
    }

    static List<Complex> mapped(List<Complex> roots, double period) {
        return roots.stream().map(root -> root.times(period).exp()).toList();
    }

    static List<Complex> withDelay(List<Complex> poles, int samples) {
        return Stream.concat(poles.stream(), Collections.nCopies(samples, Complex.ZERO).stream())
                .toList();
    }
}
