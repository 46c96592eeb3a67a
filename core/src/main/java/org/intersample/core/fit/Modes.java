package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.linalg.Complex;

/**
 * The responses of s^k·e^(−s·delay)/(s^integrators·∏(1 − s/pole)) to a log's held input, for k = 0, 1 and so on. They are sums of partial
 * fractions, each of which is advanced exactly from one row or change of the input to the next, so times may be uneven and the delay any.
 */
final class Modes {
    /** Poles are kept this share apart, since partial fractions need distinct ones. */
    private static final double APART = 1e-5;

    private final Factored model;
    private final List<Complex> poles = new ArrayList<>();
    /** The states x of dx/dt = pole·x + u. */
    private final double[] re;

    private final double[] im;
    /** u and its repeated integrals. */
    private final double[] integrals;
    /** The last two lengths of step, between which evenly spaced rows alternate, each with e^(pole·t) − 1 and its quotient by the pole. */
    private final double[] lengths = {-1, -1};

    private final double[][] steps;
    private int latest;

    private Modes(Factored model) {
        this.model = model;
        for (Complex given : model.poles()) {
            Complex pole = given.im() == 0 ? given : new Complex(given.re(), Math.max(given.im(), APART * given.abs()));
            for (int tries = 0; tries < poles.size() && isTaken(pole); tries++) {
                pole = pole.times(1 + 2 * APART);
            }
            poles.add(pole);
        }
        re = new double[poles.size()];
        im = new double[poles.size()];
        integrals = new double[model.integrators() + 1];
        steps = new double[2][4 * poles.size()];
    }

    /** The first so many responses, at the times of the rows. There must be fewer zeros than poles in each. */
    static double[][] responses(Factored model, int count, LogRows rows) {
        return new Modes(model).run(count, rows);
    }

    private boolean isTaken(Complex pole) {
        return poles.stream().anyMatch(other -> other.minus(pole).abs() < APART * pole.abs());
    }

    private double[][] run(int count, LogRows rows) {
        double[][] fractions = fractions(count);
        double[] times = rows.times();
        double[] changes = rows.changes();
        double[][] responses = new double[count][times.length];
        int modes = poles.size();
        int next = 0;
        double now = 0;
        for (int i = 0; i < times.length; i++) {
            for (; next < changes.length && changes[next] + model.delay() < times[i]; next++) {
                advance(changes[next] + model.delay() - now);
                now = changes[next] + model.delay();
                integrals[0] = rows.levels()[next];
            }
            if (next > 0) {
                advance(times[i] - now);
                now = times[i];
                for (int k = 0; k < count; k++) {
                    double sum = 0;
                    for (int j = 0; j < modes; j++) {
                        sum += fractions[k][2 * j] * re[j] - fractions[k][2 * j + 1] * im[j];
                    }
                    for (int j = 1; j < integrals.length; j++) {
                        sum += fractions[k][2 * modes + j - 1] * integrals[j];
                    }
                    responses[k][i] = sum;
                }
            }
        }
        return responses;
    }

    /** For each k, the two parts of each pole's residue, doubled for a pair, and then the coefficients of 1/s, 1/s² and so on. */
    private double[][] fractions(int count) {
        int integrators = model.integrators();
        double[][] fractions = new double[count][2 * poles.size() + integrators];
        double[] series = new double[integrators + 1];
        series[0] = 1;
        for (int j = 0; j < poles.size(); j++) {
            Complex pole = poles.get(j);
            Complex residue = residue(j).times(Factored.degree(pole));
            for (int k = 0; k < count; k++) {
                fractions[k][2 * j] = residue.re();
                fractions[k][2 * j + 1] = residue.im();
                residue = residue.times(pole);
            }
            // Divides the series at s = 0 by 1 + as + bs².
            double b = pole.im() == 0 ? 0 : 1 / (pole.abs() * pole.abs());
            for (int n = 1; n < series.length; n++) {
                series[n] -= Factored.timeConstant(pole) * series[n - 1] + (n > 1 ? b * series[n - 2] : 0);
            }
        }
        for (int k = 0; k < count; k++) {
            for (int power = 1; power <= integrators - k; power++) {
                fractions[k][2 * poles.size() + power - 1] = series[integrators - k - power];
            }
        }
        return fractions;
    }

    private Complex residue(int index) {
        Complex pole = poles.get(index);
        Complex residue = pole.times(-1);
        if (pole.im() != 0) {
            residue = residue.dividedBy(Complex.ONE.minus(pole.dividedBy(pole.conjugate())));
        }
        for (int j = 0; j < poles.size(); j++) {
            residue = j == index ? residue : residue.dividedBy(Factored.factor(poles.get(j), pole));
        }
        for (int k = 0; k < model.integrators(); k++) {
            residue = residue.dividedBy(pole);
        }
        return residue;
    }

    private void advance(double length) {
        double[] step = step(length);
        double input = integrals[0];
        for (int j = 0; j < re.length; j++) {
            double change = step[4 * j] * re[j] - step[4 * j + 1] * im[j] + step[4 * j + 2] * input;
            im[j] += step[4 * j] * im[j] + step[4 * j + 1] * re[j] + step[4 * j + 3] * input;
            re[j] += change;
        }
        for (int j = integrals.length - 1; j > 0; j--) {
            double sum = input;
            for (int k = 1; k <= j; k++) {
                sum = sum * length / (j - k + 1) + integrals[k];
            }
            integrals[j] = sum;
        }
    }

    /** Times are at most 1, so lengths that differ by less than 1e-15 differ by rounding. */
    private double[] step(double length) {
        if (Math.abs(length - lengths[latest]) > 1e-15) {
            latest = 1 - latest;
        }
        double[] step = steps[latest];
        if (Math.abs(length - lengths[latest]) > 1e-15) {
            lengths[latest] = length;
            for (int j = 0; j < re.length; j++) {
                Complex pole = poles.get(j);
                if (pole.im() == 0) {
                    step[4 * j] = Math.expm1(pole.re() * length);
                    step[4 * j + 2] = step[4 * j] / pole.re();
                } else {
                    Complex change = pole.times(length).expm1();
                    Complex driven = change.dividedBy(pole);
                    step[4 * j] = change.re();
                    step[4 * j + 1] = change.im();
                    step[4 * j + 2] = driven.re();
                    step[4 * j + 3] = driven.im();
                }
            }
        }
        return step;
    }
}
