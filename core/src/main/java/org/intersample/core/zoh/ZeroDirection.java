package org.intersample.core.zoh;

import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.zoh.internal.HoldStep;
import org.intersample.core.zoh.internal.NullDirection;

/**
 * What a sampled zero q hides: from {@link #state}, the held input qᵏ·{@link #input} gives the output 0 at every sample, but not between samples.
 */
public final class ZeroDirection {
    private final Realization plant;
    private final double period;
    private final double offset;
    private final Complex zero;
    private final NullDirection direction;

    ZeroDirection(Realization plant, double period, double offset, SampledZero zero) {
        this.plant = plant;
        this.period = period;
        this.offset = offset;
        this.zero = zero.value();
        HoldStep step = HoldStep.change(plant, period);
        Matrix read = HoldStep.output(plant, offset * period);
        this.direction = NullDirection.of(
                new Realization(
                        step.phi(),
                        step.gamma(),
                        read.columns(0, plant.order()),
                        read.columns(plant.order(), read.columns())),
                zero.minusOne());
    }

    /** The column x₀ = (qI − Φ)⁻¹Γ, in the plant's states, at the instant when an input sample reaches them. */
    public ComplexMatrix state() {
        return direction.state();
    }

    /** u₀: 1, or 0 if the zero is a mode that the samples do not show. */
    public Complex input() {
        return direction.input().get(0, 0);
    }

    /** The output at {@code periods} sample periods after a sample. It is 0 at whole numbers. Its real part is the response to the real parts of x₀ and u. */
    public Complex output(double periods) {
        double time = Checks.nonNegative("periods", periods) + offset;
        double whole = Math.floor(time);
        ComplexMatrix read = ComplexMatrix.of(HoldStep.output(plant, (time - whole) * period));
        int n = plant.order();
        return read.block(0, 1, 0, n)
                .times(state())
                .get(0, 0)
                .plus(read.get(0, n).times(input()))
                .times(Complex.polar(Math.pow(zero.abs(), whole), zero.arg() * whole));
    }
}
