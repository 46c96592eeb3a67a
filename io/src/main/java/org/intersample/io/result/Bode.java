package org.intersample.io.result;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.report.Series;
import org.intersample.lifting.Margins;

/** A frequency response as gain in dB and unwrapped phase in degrees, on which margins can be marked. */
final class Bode {
    /** A step in phase above this is a pole or zero on the axis. */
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
    Series withPhaseMargin(String name, Margins margins) {
        return marked(phase, name, margins.phaseFrequency(), Math.round(margins.phase()) + " deg");
    }

    /** The gain, marked at the gain margin that is nearer to 0 dB. */
    Series withGainMargin(String name, Margins margins) {
        boolean down = margins.gainDecrease() * margins.gainIncrease() > 1;
        return marked(
                gain,
                name,
                down ? margins.gainDecreaseFrequency() : margins.gainIncreaseFrequency(),
                String.format(
                        Locale.ROOT,
                        "%+.1f dB",
                        20 * Math.log10(down ? margins.gainDecrease() : margins.gainIncrease())));
    }

    private static Series marked(Curve curve, String name, OptionalDouble frequency, String label) {
        double at = frequency.orElse(-1);
        Series line = curve.line(name);
        return at >= curve.x[0] && at <= curve.x[curve.x.length - 1] ? line.marking(at, curve.at(at), label) : line;
    }
}
