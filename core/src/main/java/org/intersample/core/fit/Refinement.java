package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.intersample.core.Bounds;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/**
 * Moves a model's gain, roots and dead time to the nearest minimum of a sum of squared errors, by the method of Levenberg and Marquardt
 * (Marquardt, J. SIAM 11(2), 1963). The minimum is a local one, and the caller judges it by its cost.
 *
 * <p>The unknowns are the coefficients of factors 1 + as and 1 + as + bs², so that two real roots can become a pair, and a zero can cross
 * from one half plane to the other. For poles that must stay stable they are ln a and ln b.
 */
abstract class Refinement {
    static final int GAIN = 0;
    static final int DELAY = 1;

    /** The least damping ratio, which keeps a root off the frequency axis. */
    private static final double LEAST_DAMPING = 1e-9;
    /** Real roots within this ratio of each other share a factor. */
    private static final double NEIGHBOURS = 4;
    /** A step that gains less than this share of the cost is the last. */
    private static final double SETTLED = 1e-4;
    /** A cost of rounding errors alone. */
    private static final double EXACT = 1e-24;

    private static final int RETRIES = 8;

    /** Its coefficients are the unknowns from {@code index} on. The power is 1 for zeros and −1 for poles. */
    record Factor(int index, int degree, int power, boolean stable) {}

    final int integrators;
    final boolean freeDelay;
    final List<Factor> factors = new ArrayList<>();
    /** The logarithm of the gain's size, the dead time, and the factors' coefficients. */
    double[] unknowns;
    /** Those of the present unknowns. A subclass sets them first. */
    double[] errors = {};

    private final Bounds reach;

    /** Starts from the model's roots and dead time. The sizes of the roots stay within the reach. */
    Refinement(Factored start, boolean freeDelay, boolean unstable, Bounds reach) {
        this.integrators = start.integrators();
        this.freeDelay = freeDelay;
        this.reach = reach;
        unknowns = new double[2 + Factored.count(start.zeros()) + Factored.count(start.poles())];
        unknowns[DELAY] = start.delay();
        addFactors(start.zeros(), 1, false);
        addFactors(start.poles(), -1, !unstable);
    }

    abstract double[] errors(double[] values);

    /** The lower triangle of JᵀJ for the errors' Jacobian J, with Jᵀ·errors as a last row. */
    abstract double[][] normalEquations();

    /** The root, moved if need be to within reach and off the frequency axis. */
    static Complex bounded(Complex root, Bounds reach) {
        double size = root.abs();
        double allowed = Math.max(reach.lower(), Math.min(reach.upper(), size));
        if (root.im() == 0) {
            return Complex.real(root.re() > 0 ? allowed : -allowed);
        }
        double re = Math.max(Math.abs(root.re()) / size, LEAST_DAMPING) * allowed;
        return new Complex(root.re() > 0 ? re : -re, Math.abs(root.im()) / size * allowed);
    }

    private void addFactors(List<Complex> roots, int power, boolean stable) {
        List<Double> lags = new ArrayList<>();
        for (Complex root : roots) {
            if (root.im() == 0) {
                lags.add(Factored.timeConstant(root));
            } else {
                addFactor(power, stable, Factored.timeConstant(root), 1 / (root.abs() * root.abs()));
            }
        }
        lags.sort(Comparator.naturalOrder());
        int k = 0;
        while (k < lags.size()) {
            double gap = gap(lags, k);
            if (gap < Math.log(NEIGHBOURS) && !(gap(lags, k + 1) < gap)) {
                addFactor(power, stable, lags.get(k) + lags.get(k + 1), lags.get(k) * lags.get(k + 1));
                k += 2;
            } else {
                addFactor(power, stable, lags.get(k));
                k++;
            }
        }
    }

    /** How far a time constant is from the next one; NaN if there is none, or if their signs differ. */
    private static double gap(List<Double> lags, int k) {
        return k + 1 < lags.size() ? Math.abs(Math.log(lags.get(k + 1) / lags.get(k))) : Double.NaN;
    }

    private void addFactor(int power, boolean stable, double... coefficients) {
        int index = 2;
        for (Factor earlier : factors) {
            index += earlier.degree();
        }
        factors.add(new Factor(index, coefficients.length, power, stable));
        for (int k = 0; k < coefficients.length; k++) {
            unknowns[index + k] = stable ? Math.log(coefficients[k]) : coefficients[k];
        }
    }

    final double cost() {
        return Estimate.cost(errors);
    }

    /** Takes at most so many steps, and gives up early if at their present pace they would not bring the cost down to the goal. */
    final void descend(int steps, double goal) {
        double damping = 1e-5;
        double cost = cost();
        for (int step = 0; step < steps && cost > EXACT && Double.isFinite(cost); step++) {
            Checks.notInterrupted();
            double before = cost;
            double[][] normal = normalEquations();
            for (int retry = 0; retry < RETRIES && cost == before; retry++) {
                double[] trial = stepped(normal, damping);
                double[] trialErrors = errors(trial);
                if (Estimate.cost(trialErrors) < cost) {
                    unknowns = trial;
                    errors = trialErrors;
                    cost = cost();
                    damping = Math.max(1e-13, damping / 8);
                } else {
                    damping *= 12;
                }
            }
            if (cost > (1 - SETTLED) * before || (step > 1 && cost * Math.pow(cost / before, steps - step) > goal)) {
                break;
            }
        }
    }

    /** a and b of each factor in turn. */
    final double[] coefficients(double[] values) {
        double[] coefficients = new double[2 * factors.size()];
        for (int k = 0; k < factors.size(); k++) {
            Factor factor = factors.get(k);
            for (int j = 0; j < factor.degree(); j++) {
                double value = values[factor.index() + j];
                coefficients[2 * k + j] = factor.stable() ? Math.exp(value) : value;
            }
        }
        return coefficients;
    }

    private double[] stepped(double[][] normal, double damping) {
        double[] trial = stepped(normal, damping, freeDelay, 0);
        // A dead time cannot be negative: it stops at 0, and the other unknowns adapt.
        return trial[DELAY] < 0 ? stepped(normal, damping, false, -unknowns[DELAY]) : trial;
    }

    private double[] stepped(double[][] normal, double damping, boolean moveDelay, double delayStep) {
        int size = unknowns.length;
        double[] scales = new double[size];
        for (int j = 0; j < size; j++) {
            scales[j] = normal[j][j] > 0 && (moveDelay || j != DELAY) ? 1 / Math.sqrt(normal[j][j]) : 0;
        }
        double[][] system = new double[size][size];
        double[] right = new double[size];
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                system[j][k] = normal[j][k] * scales[j] * scales[k];
                system[k][j] = system[j][k];
            }
            system[j][j] = 1 + damping;
            right[j] = -scales[j] * (normal[size][j] + delayStep * normal[Math.max(j, DELAY)][Math.min(j, DELAY)]);
        }
        double[] trial = unknowns.clone();
        try {
            Matrix step = Matrix.of(system).solve(Matrix.column(right));
            for (int j = 0; j < size; j++) {
                trial[j] += scales[j] * step.get(j, 0);
            }
        } catch (NoSolutionException singular) {
            // No step gains nothing, so the caller tries again with more damping.
            return trial;
        }
        trial[DELAY] += delayStep;
        for (Factor factor : factors) {
            for (int j = factor.index(); factor.stable() && j < factor.index() + factor.degree(); j++) {
                // A logarithm whose coefficient hardly matters would take a huge step.
                trial[j] = Math.max(unknowns[j] - 2, Math.min(unknowns[j] + 2, trial[j]));
            }
        }
        return trial;
    }

    /** The model of these unknowns, with a positive gain. */
    final Factored model(double[] values) {
        double[] coefficients = coefficients(values);
        List<Complex> zeros = new ArrayList<>();
        List<Complex> poles = new ArrayList<>();
        for (int k = 0; k < factors.size(); k++) {
            List<Complex> roots = factors.get(k).power() > 0 ? zeros : poles;
            double a = coefficients[2 * k];
            double b = coefficients[2 * k + 1];
            double discriminant = a * a - 4 * b;
            if (discriminant < 0) {
                roots.add(bounded(new Complex(-a / (2 * b), Math.sqrt(-discriminant) / (2 * b)), reach));
            } else {
                double slower = (a + Math.copySign(Math.sqrt(discriminant), a)) / 2;
                roots.add(bounded(Complex.real(-1 / slower), reach));
                if (factors.get(k).degree() == 2) {
                    roots.add(bounded(Complex.real(-slower / b), reach));
                }
            }
        }
        return new Factored(Math.exp(values[GAIN]), integrators, zeros, poles, values[DELAY]);
    }
}
