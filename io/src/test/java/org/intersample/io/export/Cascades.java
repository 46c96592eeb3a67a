package org.intersample.io.export;

import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.lifting.task.Task;

/** Tasks for the tests, built without equations. */
final class Cascades {
    private Cascades() {}

    /** One part of a task: Tustin's form of an expression, on a weighted sum of the task's inputs. */
    static DiscreteModel on(String expression, double period, double... weights) {
        return Models.gain(Matrix.row(weights), period).then(Controllers.tustin(expression, period));
    }

    /** The inputs are separated by spaces. */
    static Task task(String name, String inputs, DiscreteModel controller) {
        return new Task(name, List.of(inputs.split(" ")), controller, 0);
    }

    static DiagramExport export(Task... tasks) {
        return DiagramExport.of("k", List.of(tasks), List.of("r"));
    }

    static OutputLimits plusMinus(double size) {
        return new OutputLimits(-size, size);
    }

    static DiagramExport drive() {
        return export(
                new Task("iref", List.of("r", "wf"), on("0.75 + 75/s", 1e-3, 1, -1), 5e-4),
                new Task("v", List.of("iref", "i"), on("4.5 + 2260/s", 1e-4, 1, -1), 1e-4));
    }

    /** With every range, and a rate limit. */
    static DiagramExport rangedDrive() {
        return drive().withLimits("r", plusMinus(400))
                .withLimits("wf", plusMinus(400))
                .withLimits("iref", plusMinus(30))
                .withLimits("i", plusMinus(40))
                .withLimits("v", plusMinus(24))
                .withRateLimits("v", new OutputLimits(-3e4, 2e4));
    }
}
