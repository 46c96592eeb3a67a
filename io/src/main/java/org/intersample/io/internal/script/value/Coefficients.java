package org.intersample.io.internal.script.value;

import static org.intersample.core.linalg.internal.Polynomials.product;

import java.util.Arrays;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Polynomials;

/** A numerator and a denominator, multiplied out as python-control and Octave do it, with the tools that are known to hold these very numbers. */
final class Coefficients {
    /** A polynomial counts as 0 at a point if it is this small there, relative to its terms. */
    private static final double SHARED_ROOT = 1e-11;

    final double[] top;
    final double[] bottom;
    final boolean inMatlab;
    final boolean inPython;

    Coefficients(double[] top, double[] bottom) {
        this(top, bottom, true, true);
    }

    private Coefficients(double[] top, double[] bottom, boolean inMatlab, boolean inPython) {
        this.top = top;
        this.bottom = bottom;
        this.inMatlab = inMatlab;
        this.inPython = inPython;
    }

    Coefficients heldBy(boolean matlab, boolean python) {
        return new Coefficients(top, bottom, matlab, python);
    }

    private Coefficients joined(Coefficients other, double[] above, double[] below, boolean matlabAgrees) {
        return new Coefficients(above, below, matlabAgrees && inMatlab && other.inMatlab, inPython && other.inPython);
    }

    Coefficients scaled(double factor) {
        return new Coefficients(
                Polynomials.scaled(top, factor), Polynomials.scaled(bottom, factor), inMatlab, inPython);
    }

    Coefficients times(Coefficients other) {
        return joined(other, product(top, other.top), product(bottom, other.bottom), true);
    }

    Coefficients dividedBy(Coefficients other) {
        return joined(other, product(top, other.bottom), product(bottom, other.top), true);
    }

    /** MATLAB keeps a denominator that both terms share, and the others square it. */
    Coefficients plus(Coefficients other) {
        return joined(
                other,
                sum(product(top, other.bottom), product(other.top, bottom)),
                product(bottom, other.bottom),
                bottom.length == 1 || !Arrays.equals(bottom, other.bottom));
    }

    /** MATLAB may scale a closed loop otherwise. */
    Coefficients feedback(Coefficients path, double sign) {
        return joined(
                path,
                product(top, path.bottom),
                sum(product(bottom, path.bottom), Polynomials.scaled(product(top, path.top), -sign)),
                false);
    }

    private static double[] sum(double[] first, double[] second) {
        double[] sum = Polynomials.trimmed(Polynomials.sum(first, second));
        return sum.length == 0 ? new double[] {0} : sum;
    }

    /** A repeated root is inaccurate, but the polynomial that holds it more often is still small at the other's. */
    boolean shareRoot(Budget budget) {
        return vanishesAtRoot(top, bottom, budget) || vanishesAtRoot(bottom, top, budget);
    }

    private static boolean vanishesAtRoot(double[] polynomial, double[] other, Budget budget) {
        for (Complex root : NumericFunctions.roots(other, budget)) {
            Complex value = Complex.ZERO;
            double terms = 0;
            for (double coefficient : polynomial) {
                value = value.times(root).plus(Complex.real(coefficient));
                terms = terms * root.abs() + Math.abs(coefficient);
            }
            if (value.abs() <= SHARED_ROOT * terms) {
                return true;
            }
        }
        return false;
    }
}
