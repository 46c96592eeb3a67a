package org.intersample.lifting.internal.frame;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.internal.Resolvent;

/** The linear system of {@link Harmonics} at one frequency, closed by controllers and factored. */
public final class HarmonicResponse {
    private final Harmonics harmonics;
    private final Harmonics.Sample sample;

    /** For each job and input, the controller's response at each harmonic. */
    private final double[][][] laws;

    private final double[] factors;

    /** The controllers come one for each job, from {@link Resolvent#discrete}. */
    public HarmonicResponse(Harmonics harmonics, Harmonics.Sample sample, List<Resolvent> controllers) {
        this.harmonics = harmonics;
        this.sample = sample;
        this.laws = new double[controllers.size()][][];
        for (int job = 0; job < laws.length; job++) {
            laws[job] = law(controllers.get(job), reads(job).size(), sample.points[job]);
        }
        this.factors = harmonics.elimination().identity();
        for (int k = 0; k < sample.gains.length; k++) {
            Harmonics.Coupling coupling = harmonics.couplings().get(k);
            double[] law = laws[coupling.reader()][coupling.input()];
            int[] places = harmonics.places(k);
            for (int c = 0, m = 0; c < places.length; c++, m = m + 2 == law.length ? 0 : m + 2) {
                SparseElimination.subtract(factors, places[c], law, m, sample.gains[k], 2 * c);
            }
        }
        harmonics.elimination().factor(factors);
    }

    private List<Integer> reads(int job) {
        return harmonics.wiring().jobs().get(job).reads();
    }

    private static double[][] law(Resolvent controller, int inputs, double[] points) {
        Resolvent.Sweeper sweeper = controller.sweeper();
        double[][] values = new double[inputs][points.length];
        for (int m = 0; m < points.length; m += 2) {
            sweeper.moveTo(points[m], points[m + 1]);
            for (int input = 0; input < inputs; input++) {
                values[input][m] = sweeper.re(0, input);
                values[input][m + 1] = sweeper.im(0, input);
            }
        }
        return values;
    }

    /** The response to the sinusoid that one column of this matrix adds to the plant's outputs. */
    public Outputs toPlantOutputs(ComplexMatrix added, int column) {
        double[] values = new double[2 * harmonics.unknowns()];
        for (int job = 0; job < laws.length; job++) {
            int place = 2 * harmonics.unknown(job, 0);
            for (int input = 0; input < laws[job].length; input++) {
                int signal = reads(job).get(input);
                if (signal < added.rows()) {
                    double[] law = laws[job][input];
                    values[place] += law[0] * added.re(signal, column) - law[1] * added.im(signal, column);
                    values[place + 1] += law[0] * added.im(signal, column) + law[1] * added.re(signal, column);
                }
            }
        }
        return new Outputs(values);
    }

    /** The mean square of the errors under that same sinusoid, between the samples too. */
    public double meanSquareError(ComplexMatrix added, int column) {
        Outputs outputs = toPlantOutputs(added, column);
        double sum = outputs.ripple();
        for (int error = 0; error < sample.base.length; error++) {
            Complex own = added.get(error, column).plus(outputs.onError(error));
            sum += own.re() * own.re() + own.im() * own.im();
        }
        return sum;
    }

    /** The response to a unit sinusoid that is added to a job's output, and counted in it. */
    public Outputs toJobOutput(int job) {
        double[] values = new double[2 * harmonics.unknowns()];
        values[2 * harmonics.unknown(job, 0)] = 1;
        return new Outputs(values);
    }

    /** The harmonics of all the jobs' outputs. */
    public final class Outputs {
        private final double[] values;

        private Outputs(double[] rightSide) {
            harmonics.elimination().solve(factors, rightSide);
            this.values = rightSide;
        }

        /** The root mean square of a job's samples. */
        public double size(int job) {
            int first = 2 * harmonics.unknown(job, 0);
            double squares = 0;
            for (int k = first; k < first + sample.points[job].length; k++) {
                squares += values[k] * values[k];
            }
            return Math.sqrt(squares);
        }

        /** The part of a job's output that has the input's frequency. */
        public Complex fundamental(int job) {
            int first = 2 * harmonics.unknown(job, 0);
            return new Complex(values[first], values[first + 1]);
        }

        /** What the jobs put on one error at the input's frequency. */
        private Complex onError(int error) {
            Complex sum = Complex.ZERO;
            for (int job : harmonics.drivers()) {
                double[] base = sample.base[error];
                sum = sum.plus(new Complex(base[2 * job], base[2 * job + 1]).times(fundamental(job)));
            }
            return sum;
        }

        /** The mean square of the errors at all other frequencies, between the samples too. */
        private double ripple() {
            int[] drivers = harmonics.drivers();
            double sum = 0;
            for (int pair = 0; pair < sample.ripple.length; pair++) {
                int first = drivers[pair / drivers.length];
                int second = drivers[pair % drivers.length];
                int left = 2 * harmonics.unknown(first, 0);
                int right = 2 * harmonics.unknown(second, 0);
                double[] weights = sample.ripple[pair];
                for (int c = 0, i = 0, j = 0; c < weights.length; c += 2) {
                    double re = values[left + i] * values[right + j] + values[left + i + 1] * values[right + j + 1];
                    double im = values[left + i] * values[right + j + 1] - values[left + i + 1] * values[right + j];
                    sum += weights[c] * re - weights[c + 1] * im;
                    i = i + 2 == sample.points[first].length ? 0 : i + 2;
                    j = j + 2 == sample.points[second].length ? 0 : j + 2;
                }
            }
            return Math.max(0, sum);
        }
    }
}
