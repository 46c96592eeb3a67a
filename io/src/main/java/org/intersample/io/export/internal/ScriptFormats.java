package org.intersample.io.export.internal;

import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.lti.DiscreteModel;

/** A controller's matrices as MATLAB and Python source, bit for bit. */
public final class ScriptFormats {
    private static final String EQUATIONS =
            "x[k+1] = A x[k] + B e[k], u[k] = C x[k] + D e[k], for the input e and the output u.";

    private ScriptFormats() {}

    public static String matlab(ControllerName label, DiscreteModel controller) {
        StringBuilder script = opening("%", "After running this script: K = ss(A, B, C, D, Ts)", label, controller);
        DataFormats.matrices(controller)
                .forEach((name, matrix) -> script.append(name)
                        .append(" = ")
                        .append(
                                matrix.rows() == 0 || matrix.columns() == 0
                                        ? "zeros(" + matrix.rows() + ", " + matrix.columns() + ")"
                                        : DataFormats.rows(matrix).collect(Collectors.joining(";\n  ", "[\n  ", "\n]")))
                        .append(";\n"));
        return script.append("Ts = ").append(controller.period()).append(";\n").toString();
    }

    public static String python(ControllerName label, DiscreteModel controller) {
        StringBuilder script = opening("#", "With python-control: K = control.ss(A, B, C, D, Ts)", label, controller);
        DataFormats.matrices(controller)
                .forEach((name, matrix) -> script.append(name)
                        .append(" = ")
                        .append(DataFormats.nestedLists(matrix, ""))
                        .append('\n'));
        return script.append("Ts = ").append(controller.period()).append('\n').toString();
    }

    /** The user's text comes after two fixed lines, where Python no longer looks for an encoding. */
    private static StringBuilder opening(String prefix, String usage, ControllerName label, DiscreteModel controller) {
        return new StringBuilder(ControllerName.commented(prefix, List.of(EQUATIONS, usage)))
                .append(ControllerName.commented(prefix, label.introduction(controller)));
    }
}
