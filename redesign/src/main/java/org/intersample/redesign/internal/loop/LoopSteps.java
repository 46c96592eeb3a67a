package org.intersample.redesign.internal.loop;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.StepReading;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Stepper;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;

/**
 * A plain loop as a diagram with one task, for its responses in time. Its sources are [r; load], and its first signals [r; load; y; r − y; u].
 *
 * @param outputs the length of r and of y
 * @param controls the length of u, and of the load that is added to it
 */
public record LoopSteps(StepResponses responses, int outputs, int controls) {
    /**
     * From [r; load; held control] to those signals, and then to what a controller reads.
     *
     * @param loaded from [load; held control] to y
     * @param reading from [r; y] to what is read
     */
    static DelayedSystem system(DelayedSystem loaded, Realization reading) {
        int l = loaded.outputs();
        int m = loaded.inputs() / 2;
        Matrix all = Matrix.identity(2 * (l + m));
        Matrix r = all.rows(0, l);
        Matrix y = all.rows(l, 2 * l);
        return DelayedSystem.of(Realization.gain(Matrix.identity(l)), 0)
                .append(loaded)
                .showingLastInputs(2 * m, 0)
                .then(Realization.gain(Matrix.stack(
                        r, all.rows(2 * l, 2 * l + m), y, r.minus(y), all.rows(2 * l + m, all.rows()), r, y)))
                .then(Realization.gain(Matrix.identity(3 * l + 2 * m)).append(reading));
    }

    /** Such a system under one controller, which reads its last outputs. */
    static LoopSteps of(DelayedSystem system, DiscreteModel controller, double delay) {
        List<Integer> reads = IntStream.range(system.outputs() - controller.inputs(), system.outputs())
                .boxed()
                .toList();
        int controls = controller.outputs();
        return new LoopSteps(
                new StepResponses(new Wiring(system, List.of(new Wiring.Job(reads, controller, delay)))),
                system.inputs() - 2 * controls,
                controls);
    }

    /** From [r; y] to r − y. */
    static Realization error(int channels) {
        Matrix one = Matrix.identity(channels);
        return Realization.gain(Matrix.beside(one, one.times(-1)));
    }

    private int[] y() {
        return IntStream.range(outputs + controls, 2 * outputs + controls).toArray();
    }

    /** From one reference to the output of the same number, in a stable loop. */
    public StepReading step(int channel) {
        return responses.following(Checks.inRange("channel", channel, 0, outputs - 1), y()[channel]);
    }

    /** From a load on one input to each output, in a stable loop whose analog bandwidth has this inverse, in seconds. */
    public List<StepReading> load(int input, double timeScale) {
        return responses.disturbed(loadSource(input), y(), timeScale);
    }

    public int loadSource(int input) {
        return outputs + Checks.inRange("input", input, 0, controls - 1);
    }

    /** Of y and then u. */
    public StepResponses.Curves curves(int source, double duration, int points) {
        int first = 3 * outputs + controls;
        return responses.curves(
                source,
                IntStream.concat(Arrays.stream(y()), IntStream.range(first, first + controls))
                        .toArray(),
                duration,
                points);
    }

    public LoopRun run(Firmware firmware) {
        List<String> r = names("r", outputs);
        List<String> y = names("y", outputs);
        List<String> inputs =
                Stream.concat(r.stream(), names("load", controls).stream()).toList();
        List<String> errors = IntStream.range(0, outputs)
                .mapToObj(k -> r.get(k) + " - " + y.get(k))
                .toList();
        return new Stepper(
                responses.wiring(),
                firmware,
                inputs,
                Stream.of(inputs, y, errors, names("u", controls))
                        .flatMap(List::stream)
                        .toList());
    }

    private static List<String> names(String stem, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(k -> count == 1 ? stem : stem + k)
                .toList();
    }
}
