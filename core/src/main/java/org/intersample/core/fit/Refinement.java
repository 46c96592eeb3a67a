package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/**
 * Moves a model's gain, roots and dead time to the nearest minimum of Σ weight²·|ln(model/data)|², by the method of Levenberg and Marquardt
 * (Marquardt, J. SIAM 11(2), 1963). For relative noise this is the most likely model of its form (Pintelon and Schoukens, System
 * Identification, 2012, on logarithmic least squares). The minimum is a local one, and the caller judges it by its cost.
 *
 * <p>The unknowns are the coefficients of factors 1 + as and 1 + as + bs², so that two real roots can become a pair, and a zero can cross
 * from one half plane to the other. For poles that must stay stable they are ln a and ln b.
 */
final class Refinement {
    /** Roots stay within this factor of the band. Further out they would change the response by less than 0.01%. */
    private static final double REACH = 1e4;
    /** The least damping ratio, which keeps a root off the frequency axis. */
    private static final double LEAST_DAMPING = 1e-9;
    /** Real roots within this ratio of each other share a factor. */
    private static final double NEIGHBOURS = 4;
    /** A step that gains less than this share of the cost is the last. */
    private static final double SETTLED = 1e-4;
    /** A cost of rounding errors alone. */
    private static final double EXACT = 1e-24;

    private static final int RETRIES = 8;
    private static final int GAIN = 0;
    private static final int DELAY = 1;

    /** Its coefficients are the unknowns from {@code index} on. The power is 1 for zeros and −1 for poles. */
    private record Factor(int index, int degree, int power, boolean stable) {}

    private final Samples samples;
    private final int integrators;
    private final boolean freeDelay;
    private final List<Factor> factors = new ArrayList<>();
    private double[] unknowns;
    private double[] errors;
    private boolean negative;

    /** Starts from the model's roots and dead time, with the gain that suits them best. */
    Refinement(Samples samples, Factored start, boolean freeDelay, boolean unstable) {
        this.samples = samples;
        this.integrators = start.integrators();
        this.freeDelay = freeDelay;
        unknowns = new double[2 + Factored.count(start.zeros()) + Factored.count(start.poles())];
        unknowns[DELAY] = start.delay();
        addFactors(start.zeros(), 1, false);
        addFactors(start.poles(), -1, !unstable);
        errors = errors(unknowns);
        chooseGain();
    }

    /** The root, moved if need be to within reach of the band and off the frequency axis. */
    static Complex bounded(Complex root, Samples samples) {
        double size = root.abs();
        double allowed = Math.max(samples.lowest() / REACH, Math.min(samples.highest() * REACH, size));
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

    private void chooseGain() {
        double level = 0;
        double agreement = 0;
        for (int i = 0; i < samples.size(); i++) {
            double weight = samples.weight[i];
            level += weight * errors[2 * i] / samples.size();
            agreement += weight * (weight * Math.PI / 2 - Math.abs(errors[2 * i + 1]));
        }
        unknowns[GAIN] = -level;
        negative = agreement < 0;
        for (int i = 0; i < samples.size(); i++) {
            errors[2 * i] -= samples.weight[i] * level;
            errors[2 * i + 1] -= negative ? Math.copySign(samples.weight[i] * Math.PI, errors[2 * i + 1]) : 0;
        }
    }

    double cost() {
        return Estimate.cost(errors);
    }

    /** Takes at most so many steps, and gives up early if at their present pace they would not bring the cost down to the goal. */
    Estimate run(int steps, double goal) {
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
        return new Estimate(model(), errors);
    }

    /** a and b of each factor in turn. */
    private double[] coefficients(double[] values) {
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

    private double[] errors(double[] values) {
        double[] coefficients = coefficients(values);
        int zeroFactors = 0;
        for (Factor factor : factors) {
            zeroFactors += factor.power() > 0 ? 1 : 0;
        }
        double turn = (negative ? Math.PI : 0) - integrators * Math.PI / 2;
        double[] result = new double[2 * samples.size()];
        for (int i = 0; i < samples.size(); i++) {
            double w = samples.frequency[i];
            double re = 1;
            double im = 0;
            for (int k = 0; k < integrators; k++) {
                re /= w;
            }
            for (int k = 0; k > integrators; k--) {
                re *= w;
            }
            for (int k = 0; k < coefficients.length; k += 2) {
                double x = 1 - coefficients[k + 1] * w * w;
                double y = coefficients[k] * w;
                if (k >= 2 * zeroFactors) {
                    double scale = 1 / (x * x + y * y);
                    x *= scale;
                    y *= -scale;
                }
                double next = re * x - im * y;
                im = re * y + im * x;
                re = next;
            }
            result[2 * i] = samples.weight[i] * (values[GAIN] + Math.log(re * re + im * im) / 2 - samples.level[i]);
            result[2 * i + 1] = samples.weight[i]
                    * Samples.wrapped(Math.atan2(im, re) + turn - w * values[DELAY] - samples.phase[i]);
        }
        return result;
    }

    /** The lower triangle of JᵀJ for the errors' Jacobian J, with Jᵀ·errors as a last row. */
    private double[][] normalEquations() {
        int size = unknowns.length;
        double[] coefficients = coefficients(unknowns);
        Factor[] all = factors.toArray(new Factor[0]);
        double[][] normal = new double[size + 1][size + 1];
        double[] re = new double[size + 1];
        double[] im = new double[size + 1];
        for (int i = 0; i < samples.size(); i++) {
            double w = samples.frequency[i];
            re[GAIN] = samples.weight[i];
            im[DELAY] = -samples.weight[i] * w;
            for (int k = 0; k < all.length; k++) {
                double x = 1 - coefficients[2 * k + 1] * w * w;
                double y = coefficients[2 * k] * w;
                double scale = samples.weight[i] * all[k].power() * w / (x * x + y * y);
                double byA = all[k].stable() ? scale * coefficients[2 * k] : scale;
                re[all[k].index()] = byA * y;
                im[all[k].index()] = byA * x;
                if (all[k].degree() == 2) {
                    double byB = w * (all[k].stable() ? scale * coefficients[2 * k + 1] : scale);
                    re[all[k].index() + 1] = -byB * x;
                    im[all[k].index() + 1] = byB * y;
                }
            }
            re[size] = errors[2 * i];
            im[size] = errors[2 * i + 1];
            addOuterProducts(normal, re, im);
        }
        return normal;
    }

    private static void addOuterProducts(double[][] sum, double[] re, double[] im) {
        for (int j = 0; j < re.length; j++) {
            double[] row = sum[j];
            double x = re[j];
            double y = im[j];
            for (int k = 0; k <= j; k++) {
                row[k] += x * re[k] + y * im[k];
            }
        }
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

    private Factored model() {
        double[] coefficients = coefficients(unknowns);
        List<Complex> zeros = new ArrayList<>();
        List<Complex> poles = new ArrayList<>();
        for (int k = 0; k < factors.size(); k++) {
            List<Complex> roots = factors.get(k).power() > 0 ? zeros : poles;
            double a = coefficients[2 * k];
            double b = coefficients[2 * k + 1];
            double discriminant = a * a - 4 * b;
            if (discriminant < 0) {
                roots.add(bounded(new Complex(-a / (2 * b), Math.sqrt(-discriminant) / (2 * b)), samples));
            } else {
                double slower = (a + Math.copySign(Math.sqrt(discriminant), a)) / 2;
                roots.add(bounded(Complex.real(-1 / slower), samples));
                if (factors.get(k).degree() == 2) {
                    roots.add(bounded(Complex.real(-slower / b), samples));
                }
            }
        }
        return new Factored((negative ? -1 : 1) * Math.exp(unknowns[GAIN]), integrators, zeros, poles, unknowns[DELAY]);
    }
}
