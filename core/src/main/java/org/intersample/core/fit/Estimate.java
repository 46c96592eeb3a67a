package org.intersample.core.fit;

import org.intersample.core.linalg.Complex;

/** A model with its weighted errors ln(model/data): for point i, that of the level at 2i and that of the phase at 2i + 1. */
final class Estimate {
    final Factored model;
    /** The mean square of the complex error. It is infinite for a model that overflows. */
    final double cost;

    private final double[] errors;

    Estimate(Factored model, double[] errors) {
        this.model = model;
        this.errors = errors;
        this.cost = cost(errors);
    }

    static double cost(double[] errors) {
        double sum = 0;
        for (double error : errors) {
            sum += error * error;
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : 2 * sum / errors.length;
    }

    /** The part of the cost that changes from point to point, which no smooth model can remove. */
    double scatter() {
        double sum = 0;
        for (int k = 2; k < errors.length; k++) {
            sum += (errors[k] - errors[k - 2]) * (errors[k] - errors[k - 2]);
        }
        return sum / (errors.length - 2);
    }

    /** The same by the median, as if the noise were Gaussian. A sharp error at a few points, such as a missed resonance, does not enter. */
    double noise() {
        double[] steps = new double[errors.length / 2 - 1];
        for (int i = 0; i < steps.length; i++) {
            double level = errors[2 * i + 2] - errors[2 * i];
            double phase = errors[2 * i + 3] - errors[2 * i + 1];
            steps[i] = level * level + phase * phase;
        }
        return Samples.median(steps, 0, steps.length) / (2 * Math.log(2));
    }

    /** The part of the cost that a better model could remove. */
    double misfit() {
        return Math.max(0, cost - noise());
    }

    Complex error(int point) {
        return new Complex(errors[2 * point], errors[2 * point + 1]);
    }

    /** The size of the weighted error at a point, averaged with its two neighbours' so that noise partly cancels. */
    double localError(int point) {
        int middle = Math.max(1, Math.min(errors.length / 2 - 2, point));
        double level = errors[2 * middle - 2] + errors[2 * middle] + errors[2 * middle + 2];
        double phase = errors[2 * middle - 1] + errors[2 * middle + 1] + errors[2 * middle + 3];
        return Math.sqrt(level * level + phase * phase) / 3;
    }

    int worstPoint() {
        int worst = 1;
        for (int i = 2; i + 1 < errors.length / 2; i++) {
            worst = localError(i) > localError(worst) ? i : worst;
        }
        return worst;
    }
}
