package org.intersample.lifting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.Discretization;
import org.intersample.core.zoh.internal.HoldRoots;
import org.intersample.core.zoh.internal.HoldStep;
import org.intersample.core.zoh.internal.NullDirection;
import org.intersample.core.zoh.internal.Plants;

/**
 * Zeros when the output between samples counts too (Yamamoto, Yamamoto and Niculescu, A renewed look at zeros of sampled-data systems, 2017). Lifting the
 * plant, with whole functions on each period as input and output, leaves only the zeros e^{γh} for the plant's own zeros γ. A few extra output samples in
 * each period almost always remove every zero of the hold model.
 */
public final class LiftedZeros {
    private static final double SAME_ZERO = 1e-14;

    private LiftedZeros() {}

    /**
     * A nonzero zero of the lifted plant. From the column {@code state}, the input e^{γt}·{@code input} keeps the output at 0 for all t.
     *
     * @param value e^{γh}
     * @param plantZero γ
     */
    public record Zero(Complex value, Complex plantZero, ComplexMatrix state, ComplexMatrix input) {}

    /** The nonzero zeros of the lifted plant, in the order of the plant's zeros. Dead time adds none. */
    public static List<Zero> of(ContinuousModel plant, double period) {
        Checks.positive("period", period);
        Plants.requireUsable(plant);
        return plant.zeros().stream()
                .map(zero -> {
                    Complex value = zero.times(period).exp();
                    if (!Double.isFinite(value.abs())) {
                        throw new NoSolutionException(
                                "the lifted zero of the plant's zero " + zero + " overflows; shorten the period");
                    }
                    NullDirection direction = NullDirection.of(Realizations.undelayed(plant), zero);
                    return new Zero(value, zero, direction.state(), direction.input());
                })
                .toList();
    }

    /**
     * The hold model with the outputs y(kh), then y(kh + fraction·h) for each fraction. One fraction gives the two-delay output.
     *
     * @param fractions of the period, each between 0 and 1
     */
    public static DiscreteModel multirateOutput(ContinuousModel plant, double period, double... fractions) {
        requireFractions(fractions);
        Plants.requireUsable(plant);
        if (plant.delay() != 0) {
            throw new BadInputException(
                    "plant",
                    "the multirate output model needs a plant without dead time; remove it with withDelay(0) or replace it with pade(order)");
        }
        DiscreteModel held = Discretization.zoh(plant, period);
        Matrix outputs = Matrix.stack(DoubleStream.concat(DoubleStream.of(0), Arrays.stream(fractions))
                .mapToObj(fraction -> HoldStep.output(Realizations.of(plant), fraction * period))
                .toArray(Matrix[]::new));
        return Models.ss(
                held.a(),
                held.b(),
                outputs.columns(0, plant.order()),
                outputs.columns(plant.order(), outputs.columns()),
                period);
    }

    /**
     * The zeros of a scalar plant's hold model that the extra output samples leave. A zero counts as left if every extra output has it to 14 digits, as
     * intrinsic zeros do at very short periods, where the samples can hardly see them.
     */
    public static List<Complex> remaining(ContinuousModel plant, double period, double... fractions) {
        requireFractions(fractions);
        ZeroPoleGain roots = Plants.roots(plant);
        double offset = Plants.offset(plant, period);
        List<Complex> left = HoldRoots.zeroOrder(roots, period, offset).offsets();
        for (double fraction : fractions) {
            List<Complex> others =
                    HoldRoots.zeroOrder(roots, period, (offset + fraction) % 1).offsets();
            left = left.stream()
                    .filter(zero ->
                            others.stream().anyMatch(other -> other.minus(zero).abs() <= SAME_ZERO * zero.abs()))
                    .toList();
        }
        return left.stream().map(Complex.ONE::plus).toList();
    }

    private static void requireFractions(double... fractions) {
        Checks.inRange("fractions", fractions.length, 0, Limits.upsampling());
        for (double fraction : fractions) {
            if (!(fraction > 0 && fraction < 1)) {
                throw new BadInputException("an extra output sample is at " + Text.number(fraction)
                        + " periods; give a fraction between 0 and 1");
            }
        }
    }
}
