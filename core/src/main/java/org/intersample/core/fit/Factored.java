package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;

/**
 * gain·e^(−s·delay)·s^(−integrators)·∏(1 − s/zero)/∏(1 − s/pole), in the frequency unit of the samples. In this form a root far above the
 * band can be dropped without changing the rest. A complex root stands for itself and its conjugate. Negative integrators are zeros at 0.
 */
record Factored(double gain, int integrators, List<Complex> zeros, List<Complex> poles, double delay) {
    /** The number of states. */
    int order() {
        return count(poles) + Math.max(0, integrators);
    }

    int relativeDegree() {
        return count(poles) + integrators - count(zeros);
    }

    static int count(List<Complex> roots) {
        int count = 0;
        for (Complex root : roots) {
            count += degree(root);
        }
        return count;
    }

    static int degree(Complex root) {
        return root.im() == 0 ? 1 : 2;
    }

    static int countOnTheRight(List<Complex> roots) {
        int count = 0;
        for (Complex root : roots) {
            count += root.re() > 0 ? degree(root) : 0;
        }
        return count;
    }

    /** The coefficient of s in the root's factor. Far below the root, the factor is a time lead of this length. */
    static double timeConstant(Complex root) {
        return -degree(root) * root.re() / (root.re() * root.re() + root.im() * root.im());
    }

    Factored negated() {
        return new Factored(-gain, integrators, zeros, poles, delay);
    }

    Factored withZeros(List<Complex> changed) {
        return new Factored(gain, integrators, changed, poles, delay);
    }

    Factored withPoles(List<Complex> changed) {
        return new Factored(gain, integrators, zeros, changed, delay);
    }

    Factored withDelay(double changed) {
        return new Factored(gain, integrators, zeros, poles, changed);
    }

    Factored withIntegrators(int changed) {
        return new Factored(gain, changed, zeros, poles, delay);
    }

    Complex at(double frequency) {
        Complex value =
                Complex.polar(gain * Math.pow(frequency, -integrators), -integrators * Math.PI / 2 - frequency * delay);
        Complex s = new Complex(0, frequency);
        for (Complex zero : zeros) {
            value = value.times(factor(zero, s));
        }
        for (Complex pole : poles) {
            value = value.dividedBy(factor(pole, s));
        }
        return value;
    }

    /** 1 − s/root, times the same for the conjugate of a complex root. */
    static Complex factor(Complex root, Complex s) {
        Complex first = Complex.ONE.minus(s.dividedBy(root));
        return root.im() == 0 ? first : first.times(Complex.ONE.minus(s.dividedBy(root.conjugate())));
    }

    /** The model for s in rad/s, with its dead time. */
    ContinuousModel model(double unit) {
        return Models.zpk(roots(unit)).withDelay(delay / unit);
    }

    /** The rational part, for s in rad/s. */
    ZeroPoleGain roots(double unit) {
        List<Complex> top = new ArrayList<>();
        List<Complex> bottom = new ArrayList<>();
        double leading = gain * expand(poles, bottom, unit) / expand(zeros, top, unit);
        for (int i = 0; i < Math.abs(integrators); i++) {
            (integrators > 0 ? bottom : top).add(Complex.ZERO);
        }
        return new ZeroPoleGain(top, bottom, leading * Math.pow(unit, relativeDegree()));
    }

    /** Adds the roots and their conjugates to the list, and returns ∏(−root) before scaling. */
    private static double expand(List<Complex> roots, List<Complex> all, double unit) {
        double product = 1;
        for (Complex root : roots) {
            all.add(root.times(unit));
            if (root.im() != 0) {
                all.add(root.conjugate().times(unit));
            }
            product *= root.im() == 0 ? -root.re() : root.abs() * root.abs();
        }
        return product;
    }
}
