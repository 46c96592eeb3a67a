package org.intersample.io.result;

import java.util.Comparator;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.report.Series;

/** A frequency response as gain in dB and unwrapped phase in degrees, with the margins that these curves show. */
final class Bode {
    /** A step in phase above this is a pole or zero on the axis, and no crossing. */
    private static final double JUMP = 120;

    final Curve gain;
    final Curve phase;

    private Bode(Curve gain, Curve phase) {
        this.gain = gain;
        this.phase = phase;
    }

    /** The phase is placed between −360 and 0 degrees at the frequency {@code anchor}. */
    static Bode of(double[] frequencies, DoubleFunction<Complex> response, double anchor) {
        double[] gain = new double[frequencies.length];
        double[] phase = new double[frequencies.length];
        for (int i = 0; i < frequencies.length; i++) {
            Complex value = response.apply(frequencies[i]);
            gain[i] = 20 * Math.log10(value.abs());
            double step = i == 0
                    ? Math.toDegrees(value.arg())
                    : Math.IEEEremainder(Math.toDegrees(value.arg()) - phase[i - 1], 360);
            // An undamped pole turns the phase down, as a slightly damped one does.
            boolean atPole = i > 1 && step > JUMP && gain[i - 1] > gain[i - 2];
            phase[i] = (i == 0 ? 0 : phase[i - 1]) + step - (atPole ? 360 : 0);
        }
        Curve unwrapped = new Curve(frequencies, phase);
        return new Bode(
                new Curve(frequencies, gain), unwrapped.plus(-360 * Math.ceil(unwrapped.at(anchor) / 360 - 0.05)));
    }

    /** The gain around a loop that is opened at one control only: 1/Sᵢᵢ − 1. */
    static Complex openedAt(int control, ComplexMatrix loopGain) {
        if (loopGain.rows() == 1) {
            return loopGain.get(0, 0);
        }
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(loopGain.rows()));
        return Complex.ONE
                .dividedBy(identity.plus(loopGain).solve(identity).get(control, control))
                .minus(Complex.ONE);
    }

    /** The phase, marked at the crossover with the least margin. */
    Series withPhaseMargin(String name) {
        DoubleUnaryOperator margin = frequency -> Math.abs(Math.IEEEremainder(phase.at(frequency) - 180, 360));
        Series line = phase.line(name);
        return crossings(i -> gain.y[i], Double.POSITIVE_INFINITY)
                .min(Comparator.comparingDouble(margin::applyAsDouble))
                .map(at -> line.marking(at, phase.at(at), Math.round(margin.applyAsDouble(at)) + " deg"))
                .orElse(line);
    }

    /** The gain, marked where the phase is −180 degrees and the gain nearest to 0 dB. */
    Series withGainMargin(String name) {
        Series line = gain.line(name);
        return crossings(i -> Math.IEEEremainder(phase.y[i] - 180, 360), JUMP)
                .min(Comparator.comparingDouble(at -> Math.abs(gain.at(at))))
                .map(at -> line.marking(at, gain.at(at), String.format(Locale.ROOT, "%+.1f dB", -gain.at(at))))
                .orElse(line);
    }

    /** The frequencies at which the values change sign by less than the largest step. */
    private Stream<Double> crossings(IntToDoubleFunction value, double largestStep) {
        double[] x = gain.x;
        return IntStream.range(1, x.length)
                .filter(i -> value.applyAsDouble(i - 1) * value.applyAsDouble(i) < 0
                        && Math.abs(value.applyAsDouble(i) - value.applyAsDouble(i - 1)) < largestStep)
                .mapToObj(i -> x[i - 1]
                        + (x[i] - x[i - 1])
                                * value.applyAsDouble(i - 1)
                                / (value.applyAsDouble(i - 1) - value.applyAsDouble(i)));
    }
}
