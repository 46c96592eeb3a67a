package org.intersample.redesign.internal.structure;

import java.util.List;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.core.zoh.internal.Prewarping;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.objective.Objective;

/**
 * A notch of the analog controller with no resonance of the plant near it. It guards against something that the model lacks, such as ripple on
 * the sensor, so a design must keep it.
 *
 * @param frequency in rad/s, below the Nyquist frequency
 * @param gain the analog gain of that entry there
 * @param isDeep whether that gain is so small against those around it that a design may as well have none
 */
public record GuardingNotch(int output, int input, double frequency, double gain, boolean isDeep) {
    /** A pole of the plant with less damping is a resonance. */
    private static final double RESONANT = 0.5;
    /** A perfect notch counts as being as deep as it is this share beside its frequency. */
    private static final double BESIDE = 1e-4;

    /** A notch is deep below this share of the gains at the next factor to either side, which is odd so as to miss other notches. */
    private static final double DEEP = 0.05;

    private static final double AROUND = 1.77;

    /** Among the sections of a controller, for plants that have these poles. */
    public static List<GuardingNotch> all(
            ContinuousModel controller, List<NarrowSection> sections, double period, List<Complex> plantPoles) {
        return sections.stream()
                .filter(section -> section.isNotch() && Prewarping.isBelowNyquist(section, period))
                .filter(notch -> plantPoles.stream()
                        .noneMatch(pole -> Math.abs(pole.re()) < RESONANT * pole.abs()
                                && Math.abs(pole.abs() - notch.frequency()) <= NarrowSection.NEAR * notch.frequency()))
                .map(notch -> of(notch, controller.channel(notch.output(), notch.input())))
                .toList();
    }

    private static GuardingNotch of(NarrowSection notch, ContinuousModel entry) {
        double bottom = entry.gain(notch.frequency());
        double beside = entry.gain((1 + BESIDE) * notch.frequency());
        return new GuardingNotch(
                notch.output(),
                notch.input(),
                notch.frequency(),
                Math.max(bottom, Math.sqrt(Math.max(0, beside * beside - bottom * bottom))),
                bottom
                        < DEEP
                                * Math.sqrt(entry.gain(notch.frequency() / AROUND)
                                        * entry.gain(AROUND * notch.frequency())));
    }

    /** A digital controller's gain in the notch. */
    public double gainOf(DiscreteModel controller) {
        return controller.channel(output, input).gain(frequency);
    }

    /** That gain over the analog one, as an objective with one angle. */
    public Objective ratio(LoopAtPeriod loop) {
        Matrix none = Matrix.zeros(loop.analog().measurements(), loop.analog().controls());
        FiniteLifting.Blocks blocks = new FiniteLifting.Blocks(
                ComplexMatrix.of(Matrix.row(0)),
                ComplexMatrix.of(
                        Matrix.identity(none.columns()).rows(output, output + 1).times(1 / gain)),
                ComplexMatrix.of(Matrix.identity(none.rows()).columns(input, input + 1)),
                ComplexMatrix.of(none));
        return new Objective(
                angle -> blocks, (poles, taps) -> new double[] {frequency * loop.period()}, Realization.gain(none));
    }
}
