package org.intersample.redesign.internal.objective;

import java.util.Optional;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.lifting.internal.frame.Aliases;
import org.intersample.redesign.internal.loop.AnalogDiagram;
import org.intersample.redesign.internal.loop.SampledDiagram;

/**
 * The error that one task's hold leaves when every sample is perfect: Γ + |b|² of {@link Aliases}, for the way from that task to the errors with the
 * other tasks analog. It is per unit of the task's output, and in natural units.
 */
final class HoldErrors {
    /** Where a dead time lies in the other tasks' loops there is no hold model, and this many aliases are summed on each side. */
    private static final int SUMMED = 24;

    /** The sum ends early once a pair of aliases adds less than this share. */
    private static final double NEGLIGIBLE = 1e-4;

    private final AnalogDiagram analog;
    private final int task;
    private final double period;
    private final double delay;
    private final ComplexMatrix scales;
    private final Optional<Aliases> exact;

    HoldErrors(SampledDiagram loop, int task, Matrix errorScales) {
        this.analog = loop.analog();
        this.task = task;
        this.period = loop.timing().periods().get(task);
        this.delay = loop.timing().delays().get(task);
        this.scales = ComplexMatrix.of(errorScales);
        this.exact = analog.openAt(task)
                .map(open -> new Aliases(
                        open.lastInputs(new double[] {delay}).then(Realization.gain(errorScales)),
                        errorScales.rows(),
                        period));
    }

    double at(double frequency) {
        if (exact.isPresent()) {
            Aliases.At parts = exact.get().at(frequency * period);
            return Math.max(0, parts.ripple().re(0, 0))
                    + Math.pow(parts.folded().norm2(), 2);
        }
        ComplexMatrix folded = ComplexMatrix.of(Matrix.zeros(scales.rows(), 1));
        double ripple = 0;
        double added = 1;
        for (int k = 1; k <= SUMMED && added > NEGLIGIBLE * Math.sqrt(ripple); k++) {
            added = 0;
            for (int side = -1; side <= 1; side += 2) {
                ComplexMatrix term = term(frequency, frequency + side * 2 * Math.PI * k / period);
                folded = folded.plus(term);
                ripple += Math.pow(term.norm2(), 2);
                added += term.norm2();
            }
        }
        return ripple + Math.pow(folded.norm2(), 2);
    }

    /** With the task's own loop closed, its output is the added sinusoid times its sensitivity, so that is divided out. */
    private ComplexMatrix term(double frequency, double alias) {
        AnalogDiagram.Spectrum at = analog.at(alias);
        ComplexMatrix sensitivity = at.sensitivity();
        Complex hold = Resolvent.onCircle(-frequency * period)
                .times(Complex.polar(1, -alias * delay))
                .dividedBy(new Complex(0, -alias * period));
        return scales.times(at.driven().block(0, scales.rows(), 0, sensitivity.rows()))
                .times(sensitivity.block(0, sensitivity.rows(), task, task + 1))
                .times(hold.dividedBy(sensitivity.get(task, task)));
    }
}
