package org.intersample.fastsample.internal;

import java.util.function.UnaryOperator;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.SampledPlant;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.LegendreCells;

/** Holds w over N steps of length d and takes one value of z in each, with inputs scaled by 1/√d and outputs by √d. */
public final class FastSteps {
    private FastSteps() {}

    /** The plant's flow over one period. */
    public static HeldPlant held(SampledPlant plant) {
        return new HeldPlant(
                Realizations.undelayed(plant.model()),
                plant.controls(),
                plant.measurements(),
                plant.period(),
                SampleDelay.of(plant.delay(), plant.period()));
    }

    /** The value of z is its mean over the step, or else its value at the start. */
    public static FiniteLifting lifting(HeldPlant plant, int upsampling, boolean averaged) {
        Checks.inRange("upsampling", upsampling, 1, Limits.upsampling());
        double length = plant.period() / upsampling;
        Realization flow = plant.flow();
        UnaryOperator<Realization> read = cell ->
                averaged ? cell : new Realization(cell.a(), cell.b(), flow.c().times(Math.sqrt(length)), flow.d());
        Realization step = read.apply(LegendreCells.cell(plant, length, 1));
        if (plant.delay().remainder() == 0) {
            return new FiniteLifting(plant, LegendreCells.repeat(step, upsampling));
        }
        double switchAt = plant.delay().remainder() / length;
        int before = Math.min(upsampling - 1, (int) (switchAt + 1e-9));
        double share = switchAt - before;
        Realization switching = share < 1e-9
                ? LegendreCells.after(plant.jump(), step)
                : read.apply(LegendreCells.merge(
                        LegendreCells.cell(plant, share * length, 1),
                        LegendreCells.after(plant.jump(), LegendreCells.cell(plant, (1 - share) * length, 1)),
                        share,
                        1));
        return new FiniteLifting(
                plant,
                LegendreCells.join(
                        LegendreCells.join(LegendreCells.repeat(step, before), switching),
                        LegendreCells.repeat(step, upsampling - before - 1)));
    }
}
