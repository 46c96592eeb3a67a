package org.intersample.core.diagram;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.TransferMatrix;

/**
 * An analog loop, written as linear equations in s between named signals. Each equation of the controller is a task, which is named for its output.
 * The equations are checked when the diagram is first used. Immutable.
 *
 * <pre>{@code
 * Diagram drive = Diagram.of("""
 *                 i = (v - Kt*w)/(L*s + R)
 *                 w = (Kt*i - load)/(J*s)""", """
 *                 iref = (kpw + kiw/s)*(r - w)
 *                 v = (kpi + kii/s)*(iref - i)""")
 *         .withInputs("r", "load")
 *         .withErrors("r - w")
 *         .withParameters(values);
 * }</pre>
 */
public final class Diagram {
    private final Parts parts;

    /** Changed only while a diagram is made. */
    private static final class Parts {
        List<String> plant = List.of();
        List<String> controller = List.of();
        List<String> digitalController = List.of();
        List<String> inputs = List.of();
        List<String> errors = List.of();
        final Map<String, Double> parameters = new LinkedHashMap<>();
        final Map<String, ContinuousModel> blocks = new LinkedHashMap<>();
        final Map<String, TransferMatrix> matrixBlocks = new LinkedHashMap<>();
    }

    private Diagram(Parts parts) {
        this.parts = parts;
    }

    /** From the equations of the plant and of the controller, one on each line. A dead time may stand anywhere in the plant but inside its own loops. */
    public static Diagram of(String plant, String controller) {
        return new Diagram(new Parts()).withPlant(plant).with(copy -> copy.controller = lines(controller));
    }

    /** With other equations for the plant, as a variant may have. */
    public Diagram withPlant(String equations) {
        return with(copy -> copy.plant = lines(equations));
    }

    /** With the tasks as the firmware computes them now, as equations in z. A task that is left out is converted by Tustin's rule. */
    public Diagram withDigitalController(String equations) {
        return with(copy -> copy.digitalController = lines(equations));
    }

    /** With the signals that come from outside. One that a task reads is a reference, and any other is a load. */
    public Diagram withInputs(String... names) {
        return with(copy -> copy.inputs = List.of(names));
    }

    /** With what the loop is to keep small, such as {@code r - w}. */
    public Diagram withErrors(String... expressions) {
        return with(copy -> copy.errors = List.of(expressions));
    }

    /** With these values for names in the equations. Other parameters keep their values. */
    public Diagram withParameters(Map<String, Double> values) {
        values.forEach((name, value) -> Checks.finite("the parameter " + name, value));
        return with(copy -> copy.parameters.putAll(values));
    }

    /** With a name for a model. A scalar one is a factor, as in {@code y = G*u}. Any other fills a line, as in {@code [y1, y2] = G*[u1, u2]}. */
    public Diagram withBlock(String name, ContinuousModel model) {
        return with(copy -> {
            copy.matrixBlocks.remove(name);
            copy.blocks.put(name, model);
        });
    }

    /** The same for a model with a dead time in each entry. */
    public Diagram withBlock(String name, TransferMatrix model) {
        return with(copy -> {
            copy.blocks.remove(name);
            copy.matrixBlocks.put(name, model);
        });
    }

    private static List<String> lines(String text) {
        return text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    }

    private Diagram with(Consumer<Parts> change) {
        Parts copy = new Parts();
        copy.plant = parts.plant;
        copy.controller = parts.controller;
        copy.digitalController = parts.digitalController;
        copy.inputs = parts.inputs;
        copy.errors = parts.errors;
        copy.parameters.putAll(parts.parameters);
        copy.blocks.putAll(parts.blocks);
        copy.matrixBlocks.putAll(parts.matrixBlocks);
        change.accept(copy);
        return new Diagram(copy);
    }

    /** The lines that are not blank. A refusal of the third has the key {@code plant:3}, and likewise for the other equations and the errors. */
    public List<String> plant() {
        return parts.plant;
    }

    public List<String> controller() {
        return parts.controller;
    }

    /** Empty if none was given. */
    public List<String> digitalController() {
        return parts.digitalController;
    }

    public List<String> inputs() {
        return parts.inputs;
    }

    public List<String> errors() {
        return parts.errors;
    }

    public Map<String, Double> parameters() {
        return Collections.unmodifiableMap(parts.parameters);
    }

    public Map<String, ContinuousModel> blocks() {
        return Collections.unmodifiableMap(parts.blocks);
    }

    /** The blocks with a dead time in each entry. */
    public Map<String, TransferMatrix> matrixBlocks() {
        return Collections.unmodifiableMap(parts.matrixBlocks);
    }
}
