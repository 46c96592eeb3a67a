package org.intersample.lifting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.Limits;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.StepReading;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Stepper;
import org.intersample.lifting.internal.frame.Wiring;

/** A sampled loop as a wiring with one job, for its responses in time. The signals are z, then y, then u as it acts on the plant. */
final class Simulator {
    private final SampledPlant plant;
    private final DiscreteModel controller;
    private final Realization model;
    private final int disturbances;
    private final int errors;

    Simulator(SampledPlant plant, DiscreteModel controller) {
        this.plant = plant;
        this.controller = controller;
        this.model = Realizations.undelayed(plant.model());
        this.disturbances = model.inputs() - plant.controls();
        this.errors = model.outputs() - plant.measurements();
    }

    private Wiring wiring(Realization system) {
        List<Integer> reads = IntStream.range(errors, model.outputs()).boxed().toList();
        return new Wiring(DelayedSystem.of(system, 0), List.of(new Wiring.Job(reads, controller, plant.delay())));
    }

    /** The signal's generator stands before the plant, and is set anew at each point. */
    Trajectory run(Signal input, double duration, int points) {
        double step = plant.period() / Checks.inRange("points_per_period", points, 1, Limits.samples());
        Signal.Generator generator = input.generator(disturbances);
        Realization source = new Realization(
                generator.flow(),
                Matrix.zeros(generator.flow().rows(), 0),
                generator.output(),
                Matrix.zeros(disturbances, 0));
        int steps = StepResponses.steps(duration, step, points);
        Stepper run = new Stepper(wiring(source.append(Realization.gain(Matrix.identity(plant.controls())))
                .then(model)));
        int[] signals = IntStream.concat(
                        IntStream.range(0, errors),
                        IntStream.range(model.outputs(), model.outputs() + plant.controls()))
                .toArray();
        run.setStates(generator.start().apply(0.0, step));
        double[][] values = run.record(
                signals,
                steps,
                1,
                points,
                point -> run.setStates(generator.start().apply(point * step, step)));
        return new Trajectory(step, Arrays.copyOf(values, errors), Arrays.copyOfRange(values, errors, values.length));
    }

    StepFigures stepFigures(int output, int input) {
        StepReading reading = new StepResponses(wiring(model))
                .following(
                        Checks.inRange("input", input, 0, disturbances - 1),
                        Checks.inRange("output", output, 0, errors - 1));
        return new StepFigures(reading.finalValue(), reading.overshoot(), reading.settlingTime());
    }
}
