package org.intersample.io.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.DataFormats;
import org.intersample.io.export.internal.Deployment;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.ScriptFormats;
import org.intersample.io.export.internal.c.FloatingPointWriter;
import org.intersample.io.report.OutputFile;

/**
 * Exports one named controller. Immutable: each option returns a new export. Files and C identifiers take the name in lower
 * case, with {@code _} for anything but letters and digits.
 *
 * <pre>{@code
 * ExportedController exported = ControllerExport.of("speed", controller).withPrecision(Precision.FLOAT).all();
 * }</pre>
 */
public final class ControllerExport {
    private final ControllerName label;
    private final DiscreteModel controller;
    private final Precision precision;
    private final Optional<OutputLimits> limits;
    private final Optional<Function<DiscreteModel, Optional<Norm>>> loop;

    private ControllerExport(
            ControllerName label,
            DiscreteModel controller,
            Precision precision,
            Optional<OutputLimits> limits,
            Optional<Function<DiscreteModel, Optional<Norm>>> loop) {
        this.label = label;
        this.controller = controller;
        this.precision = precision;
        this.limits = limits;
        this.loop = loop;
    }

    /** An export in double precision, with no output limits and no loop. */
    public static ControllerExport of(String name, DiscreteModel controller) {
        return new ControllerExport(
                new ControllerName(name, ""), controller, Precision.DOUBLE, Optional.empty(), Optional.empty());
    }

    /** The precision of the C code. The other formats are always exact. */
    public ControllerExport withPrecision(Precision precision) {
        return new ControllerExport(label, controller, precision, limits, loop);
    }

    /** Makes the C code clamp its outputs, with anti-windup. */
    public ControllerExport withLimits(OutputLimits limits) {
        return new ControllerExport(label, controller, precision, Optional.of(limits), loop);
    }

    /** A remark at the top of the C, MATLAB and Python files, such as the sign convention. */
    public ControllerExport withComment(String comment) {
        return new ControllerExport(new ControllerName(label.name(), comment), controller, precision, limits, loop);
    }

    /**
     * Has the C code's controller certified in its loop. Without this, the controller is judged alone.
     *
     * @param loop the exact sampled-data error of the loop with a given controller, or empty if that loop is unstable
     */
    public ControllerExport certifiedBy(Function<DiscreteModel, Optional<Norm>> loop) {
        return new ControllerExport(label, controller, precision, limits, Optional.of(loop));
    }

    /** All formats. If the C code is refused, a warning says why and the other files remain. */
    public ExportedController all() {
        List<OutputFile> files = new ArrayList<>(List.of(json(), mat(), matlab(), python()));
        try {
            CCode code = c();
            files.add(code.header());
            files.add(code.source());
            return new ExportedController(files, Optional.of(code), code.warnings());
        } catch (NoSolutionException refusal) {
            return new ExportedController(
                    files,
                    Optional.empty(),
                    List.of("No C code was written for " + label.name() + ": " + refusal.getMessage() + "."));
        }
    }

    /** The saved controller, which problem files read back exactly. */
    public OutputFile json() {
        return OutputFile.of(label.identifier() + ".json", DataFormats.json(label, controller));
    }

    /** A, B, C, D and Ts in a MAT-file. */
    public OutputFile mat() {
        return OutputFile.of(label.identifier() + ".mat", DataFormats.mat(controller));
    }

    /** A MATLAB and Octave script that sets A, B, C, D and Ts. */
    public OutputFile matlab() {
        return OutputFile.of(label.identifier() + ".m", ScriptFormats.matlab(label, controller));
    }

    /** A Python module that sets A, B, C, D and Ts. */
    public OutputFile python() {
        return OutputFile.of(label.identifier() + ".py", ScriptFormats.python(label, controller));
    }

    /**
     * The C code.
     *
     * @throws NoSolutionException if the loop is unstable with it, rounding makes a stable controller unstable, a coefficient
     *     overflows, the code would be too long, or no anti-windup exists
     */
    public CCode c() {
        Rounding rounding = new Rounding(controller, type());
        Deployment deployment = rounding.best();
        List<String> faults = new ArrayList<>(rounding.faults(deployment));
        DiscreteModel deployed = deployment.model();
        Optional<Norm> error = loop.map(certify -> certified(certify, deployed, faults));
        List<String> warnings = faults.stream()
                .map(fault -> "In the " + precision + " C code for " + label.name() + ", " + fault + "; " + type().fix()
                        + ".")
                .toList();
        Optional<AntiWindup> antiWindup =
                limits.map(range -> AntiWindup.of(deployment, new ActuatorRange(range.low(), range.high())));
        FloatingPointWriter writer = new FloatingPointWriter(label, deployment, antiWindup);
        return new CCode(
                OutputFile.of(label.identifier() + ".h", writer.header(error, warnings)),
                OutputFile.of(label.identifier() + ".c", writer.source()),
                deployed,
                deployment.structure(),
                deployment.multiplications(),
                error,
                warnings);
    }

    private NumberType type() {
        return NumberType.valueOf(precision.name());
    }

    private Norm certified(
            Function<DiscreteModel, Optional<Norm>> certify, DiscreteModel deployed, List<String> faults) {
        Optional<Norm> designed = certify.apply(controller);
        boolean same = Realizations.of(deployed).equals(Realizations.of(controller));
        Norm rounded = (same ? designed : certify.apply(deployed))
                .orElseThrow(() -> new NoSolutionException(
                        designed.isEmpty()
                                ? "the loop is unstable with this controller; choose another design, or a shorter period"
                                : "rounding to " + precision + " makes the loop unstable; " + type().fix()));
        if (designed.isEmpty()) {
            faults.add("the loop is stable only by the luck of rounding");
        } else if (rounded.lower()
                > (1 + Rounding.NOTABLE_CHANGE) * designed.get().upper() + Rounding.NEGLIGIBLE_ERROR) {
            faults.add("rounding raises the loop's error from "
                    + Text.number(designed.get().upper()) + " to " + Text.number(rounded.upper()));
        }
        return rounded;
    }
}
