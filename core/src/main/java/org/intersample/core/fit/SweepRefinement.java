package org.intersample.core.fit;

import java.util.Arrays;
import org.intersample.core.linalg.Complex;

/**
 * Minimizes Σ weight²·|ln(model/data)|² over a sweep. For relative noise this gives the most likely model of its form (Pintelon and Schoukens,
 * System Identification, 2012, on logarithmic least squares). In a sampled sweep, the model's value is the sum over its {@link Images}.
 */
final class SweepRefinement extends Refinement {
    private final Samples samples;
    private final Factor[] all;
    /** The real and imaginary part of each image of the point in hand. */
    private final double[] terms;

    private boolean negative;

    /** Starts with the gain that suits the model's roots and dead time best. */
    SweepRefinement(Samples samples, Factored start, boolean freeDelay, boolean unstable) {
        super(start, freeDelay, unstable, samples.reach());
        this.samples = samples;
        this.all = factors.toArray(new Factor[0]);
        this.terms = new double[2 * samples.images.count()];
        errors = errors(unknowns);
        chooseGain();
    }

    /** The model after {@link #descend}. */
    Estimate run(int steps, double goal) {
        descend(steps, goal);
        Factored model = model(unknowns);
        return new Estimate(negative ? model.negated() : model, errors);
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

    @Override
    double[] errors(double[] values) {
        double[] coefficients = coefficients(values);
        Complex[] turns = samples.images.turns(values[DELAY]);
        double turn = (negative ? Math.PI : 0) - integrators * Math.PI / 2;
        double[] result = new double[2 * samples.size()];
        for (int i = 0; i < samples.size(); i++) {
            Complex sum = sum(i, coefficients, turns);
            double level = Math.log(sum.re() * sum.re() + sum.im() * sum.im()) / 2;
            result[2 * i] = samples.weight[i] * (values[GAIN] + level - samples.level[i]);
            result[2 * i + 1] = samples.weight[i]
                    * Samples.wrapped(sum.arg() + turn - samples.frequency[i] * values[DELAY] - samples.phase[i]);
        }
        return result;
    }

    /** The response at a point, but for the gain and for the phase of the integrators and the dead time. It fills {@link #terms}. */
    private Complex sum(int point, double[] coefficients, Complex[] turns) {
        double sumRe = 0;
        double sumIm = 0;
        for (int image = 0; image < turns.length; image++) {
            double w = samples.frequency[point] + samples.images.shift(image);
            double re = 1;
            double im = 0;
            if (image > 0) {
                Complex share = samples.images.share(point, image).times(turns[image]);
                re = share.re();
                im = share.im();
            }
            double power = 1;
            for (int k = 0; k < Math.abs(integrators); k++) {
                power *= w;
            }
            power = integrators > 0 ? 1 / power : power;
            re *= power;
            im *= power;
            for (int k = 0; k < all.length; k++) {
                double x = 1 - coefficients[2 * k + 1] * w * w;
                double y = coefficients[2 * k] * w;
                if (all[k].power() < 0) {
                    double scale = 1 / (x * x + y * y);
                    x *= scale;
                    y *= -scale;
                }
                double next = re * x - im * y;
                im = re * y + im * x;
                re = next;
            }
            terms[2 * image] = re;
            terms[2 * image + 1] = im;
            sumRe += re;
            sumIm += im;
        }
        return new Complex(sumRe, sumIm);
    }

    /** The slope of ln ΣG is Σ (G/ΣG)·(the slope of ln G). */
    @Override
    double[][] normalEquations() {
        int size = unknowns.length;
        double[] coefficients = coefficients(unknowns);
        Complex[] turns = samples.images.turns(unknowns[DELAY]);
        double[][] normal = new double[size + 1][size + 1];
        double[] re = new double[size + 1];
        double[] im = new double[size + 1];
        for (int i = 0; i < samples.size(); i++) {
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            Complex weight = Complex.real(samples.weight[i]);
            if (turns.length == 1) {
                addSlopes(samples.frequency[i], weight, coefficients, re, im);
            } else {
                Complex scale = weight.dividedBy(sum(i, coefficients, turns));
                for (int image = 0; image < turns.length; image++) {
                    Complex share = scale.times(new Complex(terms[2 * image], terms[2 * image + 1]));
                    addSlopes(samples.frequency[i] + samples.images.shift(image), share, coefficients, re, im);
                }
            }
            re[GAIN] = samples.weight[i];
            re[size] = errors[2 * i];
            im[size] = errors[2 * i + 1];
            addOuterProducts(normal, re, im);
        }
        return normal;
    }

    /** Adds share·(the slope of ln G(jw)) for the dead time and each coefficient. */
    private void addSlopes(double w, Complex share, double[] coefficients, double[] re, double[] im) {
        re[DELAY] += w * share.im();
        im[DELAY] -= w * share.re();
        for (int k = 0; k < all.length; k++) {
            double x = 1 - coefficients[2 * k + 1] * w * w;
            double y = coefficients[2 * k] * w;
            double scale = all[k].power() * w / (x * x + y * y);
            double along = scale * (share.re() * y - share.im() * x);
            double across = scale * (share.re() * x + share.im() * y);
            double byA = all[k].stable() ? coefficients[2 * k] : 1;
            re[all[k].index()] += byA * along;
            im[all[k].index()] += byA * across;
            if (all[k].degree() == 2) {
                double byB = all[k].stable() ? w * coefficients[2 * k + 1] : w;
                re[all[k].index() + 1] -= byB * across;
                im[all[k].index() + 1] += byB * along;
            }
        }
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
}
