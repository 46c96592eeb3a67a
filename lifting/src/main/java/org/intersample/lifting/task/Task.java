package org.intersample.lifting.task;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.DiscreteModel;

/**
 * One routine of the firmware. It samples its inputs at the multiples of its period, and its output takes the new value after the delay and holds it.
 *
 * @param name the signal that it computes
 * @param inputs the signals that it reads, one for each input of the controller; the outputs of other tasks may be among them
 * @param controller with one output, at the task's period
 * @param delay the computation delay in seconds
 */
public record Task(String name, List<String> inputs, DiscreteModel controller, double delay) {
    public Task {
        inputs = List.copyOf(inputs);
        Checks.nonNegative("computation_delay", delay);
        if (controller.outputs() != 1 || controller.inputs() != inputs.size()) {
            throw new BadInputException("the controller of the task " + name + " is "
                    + controller.d().shape() + " but the task reads " + inputs.size() + " signal(s); make it 1x"
                    + inputs.size());
        }
    }

    /** In seconds. */
    public double period() {
        return controller.period();
    }

    /** The same task with another controller, such as this one after rounding. */
    public Task withController(DiscreteModel other) {
        return new Task(name, inputs, other, delay);
    }
}
