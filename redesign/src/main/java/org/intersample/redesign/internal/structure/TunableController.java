package org.intersample.redesign.internal.structure;

import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.loop.NaturalUnits;

/**
 * A digital controller as a sum of two parts, from which a design for the whole loop starts.
 *
 * @param kept strictly proper and in Schur form, with poles that must stay where they are
 * @param free the rest, with the feedthrough
 */
public record TunableController(Realization kept, Realization free) {
    /** A start's poles lie right of this, well inside the region that {@link TunedStructures} allows. */
    private static final double LEFTMOST_START = -0.5;

    private static final double SAME_FREQUENCY = 1e-3;
    /** s = (z − 1)/(h(αz + 1 − α)) with this α takes the left half-plane to the disc from −½ to 1. */
    private static final double DAMPED_RULE = 2.0 / 3;

    /** Tustin's controller, but with the poles on the axis at e^{jωh}, and with those that would ring moved to the right. */
    public static TunableController nearTustin(AnalogParts parts, LoopAtPeriod loop) {
        double h = loop.period();
        Realization.Parts split = parts.stable()
                .split(pole -> Complex.real(2 / h)
                                .plus(pole)
                                .dividedBy(Complex.real(2 / h).minus(pole))
                                .re()
                        < LEFTMOST_START);
        // The damped rule is a bilinear one, followed by a shrinking of the z-plane about 1.
        Realization fast = split.selected().bilinear(1 / (DAMPED_RULE * h));
        double shrink = 1 / (2 * DAMPED_RULE);
        Realization damped = new Realization(
                        fast.shifted(-1).a().times(shrink), fast.b().times(shrink), fast.c(), fast.d())
                .shifted(1);
        return withKept(parts, loop, split.rest().bilinear(2 / h).plus(damped));
    }

    /** The same with the stable poles at e^{ph}, as in the first-order-hold model, so that fast ones start at 0. */
    public static TunableController nearHold(AnalogParts parts, LoopAtPeriod loop) {
        return withKept(parts, loop, firstOrderHold(parts.stable(), loop.period()));
    }

    private static Realization firstOrderHold(Realization part, double period) {
        return Realizations.of(Discretization.foh(Realizations.continuous(part), period));
    }

    /** The poles on the axis get the samples of their impulse response, advanced by the delay that the digital loop adds, which keeps a resonator stable. */
    private static TunableController withKept(AnalogParts parts, LoopAtPeriod loop, Realization stable) {
        double h = loop.period();
        Realization axis = onAxis(parts.integrators(), true);
        // Each frequency gets its own diagonal block, which keeps the work of KeptResidues small.
        Realization rest = parts.resonators();
        for (double frequency : parts.resonances()) {
            Realization.Parts split = rest.split(pole -> pole.abs() < (1 + SAME_FREQUENCY) * frequency);
            axis = axis.plus(onAxis(split.selected(), false));
            rest = split.rest();
        }
        Matrix advanced = Exponential.of(axis.a().times(loop.computationDelay() + h / 2))
                .times(axis.b())
                .times(h);
        Matrix step = Exponential.of(axis.a().times(h));
        Realization free = stable.plus(firstOrderHold(parts.unstable(), h));
        double leftmost =
                Eigenvalues.of(free.a()).stream().mapToDouble(Complex::re).reduce(LEFTMOST_START, Math::min);
        return new TunableController(
                new Realization(step, step.times(advanced), axis.c(), axis.d()),
                free.withA(free.a().times(LEFTMOST_START / leftmost))
                        .withD(free.d().plus(axis.c().times(advanced).times(0.5))));
    }

    /** In Schur form, with the rounding taken out of the poles' real parts and, for integrators, out of their imaginary parts. */
    private static Realization onAxis(Realization part, boolean atOrigin) {
        Realization schur = Structures.turned(part, Schur.of(part.a()));
        Matrix t = schur.a();
        return schur.withA(Matrix.of(t.rows(), t.rows(), (i, j) -> {
            boolean lesserOfPair = Math.abs(i - j) == 1
                    && t.get(j, i) != 0
                    && (Math.abs(t.get(i, j)) < Math.abs(t.get(j, i))
                            || (i > j && Math.abs(t.get(i, j)) == Math.abs(t.get(j, i))));
            return i == j || (atOrigin && lesserOfPair) ? 0 : t.get(i, j);
        }));
    }

    /** With the gain multiplied by a factor. */
    public TunableController times(double factor) {
        return new TunableController(
                kept.transpose().times(factor).transpose(),
                free.transpose().times(factor).transpose());
    }

    /** The same controller with one more pole for each control, which the input does not reach yet. */
    public TunableController withIdlePoles(double pole) {
        int m = free.outputs();
        double size = free.c().isZero() ? 1 : free.c().norm1();
        return new TunableController(
                kept,
                free.plus(new Realization(
                        Matrix.identity(m).times(pole),
                        Matrix.zeros(m, free.inputs()),
                        Matrix.identity(m).times(size),
                        free.d().times(0))));
    }

    /** With the free part's stable poles replaced by the first taps of their impulse response. Its other poles are kept. */
    public TunableController asFir(int count) {
        Realization.Parts parts = free.splitUnstable(true);
        return new TunableController(
                kept.plus(Structures.schurForm(parts.selected()).shifted(1)),
                Realization.fir(Structures.impulseResponse(parts.rest(), count)));
    }

    public TunableController inUnits(NaturalUnits units) {
        return new TunableController(units.controller(kept), units.controller(free));
    }

    public Realization whole() {
        return free.plus(kept);
    }
}
