package org.intersample.core.zoh;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/** s = rate·(z − 1)/(z + shift): Tustin's rule for shift 1, backward Euler for shift 0. */
record Substitution(double rate, int shift) {
    Realization matrices(ContinuousModel model) {
        Realization result;
        try {
            result = Realizations.undelayed(model).balanced().bilinear(rate);
        } catch (NoSolutionException singular) {
            throw new NoSolutionException("this method maps the pole at s = " + Text.number(rate)
                    + " to infinity; change the period or use zoh");
        }
        if (shift == 0) {
            result =
                    new Realization(result.shifted(1).a().times(0.5), result.b().times(0.5), result.c(), result.d());
        }
        if (model.isProper()) {
            return result;
        }
        // s = rate·(1 − (1 + shift)/(z + shift))
        Matrix identity = Matrix.identity(model.inputs());
        Matrix gain = model.derivative().times(rate);
        return new Realization(
                        Matrix.of(model.inputs(), model.inputs(), (i, j) -> i == j ? -shift : 0),
                        identity,
                        gain.times(-1 - shift),
                        gain)
                .pruned()
                .plus(result);
    }

    List<Complex> poles(ContinuousModel model) {
        return Stream.concat(
                        model.poles().stream().map(this::mapped),
                        Stream.of(Complex.real(-shift)).limit(model.isProper() ? 0 : 1))
                .toList();
    }

    /** s − root = (rate − root)(z − mapped)/(z + shift), and a zero at s = rate goes to infinity. */
    ZeroPoleGain factored(ZeroPoleGain roots, List<Complex> poles) {
        List<Complex> zeros = new ArrayList<>(Collections.nCopies(
                Math.max(0, roots.poles().size() - roots.zeros().size()), Complex.real(-shift)));
        roots.zeros().stream()
                .filter(zero -> gap(zero).abs() != 0)
                .map(this::mapped)
                .forEach(zeros::add);
        return new ZeroPoleGain(
                zeros,
                poles,
                MatchedRoots.gain(roots, root -> gap(root).abs() == 0 ? root.times(-1 - shift) : gap(root)));
    }

    private Complex gap(Complex root) {
        return Complex.real(rate).minus(root);
    }

    private Complex mapped(Complex root) {
        return Complex.real(rate).plus(root.times(shift)).dividedBy(gap(root));
    }
}
