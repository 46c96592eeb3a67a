package org.intersample.lifting;

import java.util.Arrays;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.Recursion;

/** Steps a loop between its samples with matrix exponentials of [ξ; signal generator]. */
final class Simulator {
    private final ClosedLoop loop;
    private final HeldPlant plant;
    private final Signal.Generator signal;
    private final int points;
    private final double step;
    private final Matrix flow;
    private final Matrix jump;

    Simulator(ClosedLoop loop, Signal input, int pointsPerPeriod) {
        this.loop = loop;
        this.plant = loop.plant();
        this.points = Checks.inRange("points_per_period", pointsPerPeriod, 1, Limits.samples());
        this.step = plant.period() / points;
        Realization held = plant.flow();
        this.signal = input.generator(held.inputs());
        this.flow = Matrix.blocks(
                held.a(),
                held.b().times(signal.output()),
                Matrix.zeros(signal.flow().rows(), held.order()),
                signal.flow());
        this.jump =
                Matrix.blockDiagonal(plant.jump(), Matrix.identity(signal.flow().rows()));
    }

    Trajectory run(double duration) {
        double steps = Math.ceil(Checks.positive("duration", duration) / step - 1e-9);
        if (steps > Limits.samples()) {
            throw new BadInputException(
                    "duration",
                    "the simulation has " + Text.number(steps) + " points, past the limit of " + Limits.samples()
                            + "; shorten it or take fewer points in each period");
        }
        int count = (int) steps + 1;
        int carried = plant.carried();
        int size = plant.flow().order();
        double switchAt = plant.delay().remainder() / step;
        int switchStep = Math.min(points - 1, (int) (switchAt + 1e-9));
        double early = Math.max(0, switchAt - switchStep);
        Matrix plain = Exponential.of(flow.times(step));
        Matrix switching = Exponential.of(flow.times((1 - early) * step))
                .times(jump)
                .times(Exponential.of(flow.times(early * step)));
        Matrix output = Matrix.beside(plant.flow().c(), plant.flow().d().times(signal.output()));
        Matrix sampler = Matrix.beside(
                plant.sampler(),
                Matrix.zeros(plant.measurements(), plant.controls()),
                plant.sampledFeedthrough().times(signal.output()));
        Recursion controller = new Recursion(loop.delayedController());
        double[][] outputs = new double[output.rows()][count];
        double[][] controls = new double[plant.controls()][count];
        double[] state = new double[flow.rows()];
        for (int k = 0; k < count; k++) {
            System.arraycopy(signal.start().apply(k * step, step), 0, state, size, state.length - size);
            if (k % points == 0) {
                Checks.notInterrupted();
                System.arraycopy(controller.next(sampler.times(state)), 0, state, carried, plant.controls());
            }
            boolean switches =
                    k % points == switchStep && carried > plant.plant().order();
            state = switches && early < 1e-9 ? jump.times(state) : state;
            double[] z = output.times(state);
            if (!Double.isFinite(Arrays.stream(z).sum())) {
                throw new NoSolutionException(
                        "the unstable loop overflows at " + Text.number(k * step) + " s; simulate a shorter time");
            }
            for (int i = 0; i < z.length; i++) {
                outputs[i][k] = z[i];
            }
            for (int i = 0; i < controls.length; i++) {
                controls[i][k] = state[plant.plant().order() + i];
            }
            state = (switches ? switching : plain).times(state);
        }
        return new Trajectory(step, outputs, controls);
    }

    /** The closed loop from a constant signal to z at the sampling instants. */
    Realization atSamples() {
        int carried = plant.carried();
        int size = plant.flow().order();
        Matrix period = plant.overPeriod(
                time -> Exponential.of(flow.times(time)),
                (first, second) -> second.times(jump).times(first));
        Realization held = plant.holdModel();
        Matrix direct = Matrix.beside(
                plant.flow().d().times(signal.output()), plant.flow().c().columns(carried, size));
        Realization open = new Realization(
                held.a(),
                Matrix.beside(period.block(0, carried, size, size + 1), held.b()),
                Matrix.stack(plant.flow().c().columns(0, carried), held.c()),
                Matrix.stack(direct, Matrix.beside(plant.sampledFeedthrough().times(signal.output()), held.d())));
        return open.closedBy(loop.delayedController()).balanced();
    }
}
