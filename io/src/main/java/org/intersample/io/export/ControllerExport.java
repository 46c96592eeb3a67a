package org.intersample.io.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.DataFormats;
import org.intersample.io.export.internal.Fault;
import org.intersample.io.export.internal.LoopVerdict;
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
    private final Optional<Function<DiscreteModel, LoopCheck>> wholeLoop;

    private ControllerExport(
            ControllerName label,
            DiscreteModel controller,
            Precision precision,
            Optional<OutputLimits> limits,
            Optional<Function<DiscreteModel, Optional<Norm>>> loop,
            Optional<Function<DiscreteModel, LoopCheck>> wholeLoop) {
        this.wholeLoop = wholeLoop;
        this.label = label;
        this.controller = controller;
        this.precision = precision;
        this.limits = limits;
        this.loop = loop;
    }

    /** An export in double precision, with no output limits and no loop. */
    public static ControllerExport of(String name, DiscreteModel controller) {
        return new ControllerExport(
                new ControllerName(name, ""),
                controller,
                Precision.DOUBLE,
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }

    /** The precision of the C code. The other formats are always exact. */
    public ControllerExport withPrecision(Precision precision) {
        return new ControllerExport(label, controller, precision, limits, loop, wholeLoop);
    }

    /** Makes the C code clamp its outputs, with anti-windup. */
    public ControllerExport withLimits(OutputLimits limits) {
        return new ControllerExport(label, controller, precision, Optional.of(limits), loop, wholeLoop);
    }

    /** A remark at the top of the C, MATLAB and Python files, such as the sign convention. */
    public ControllerExport withComment(String comment) {
        return new ControllerExport(
                new ControllerName(label.name(), comment), controller, precision, limits, loop, wholeLoop);
    }

    /**
     * Has the C code's controller certified in its loop. Without this, the controller is judged alone.
     *
     * @param loop the exact sampled-data error of the loop with a given controller, or empty if that loop is unstable
     */
    public ControllerExport certifiedBy(Function<DiscreteModel, Optional<Norm>> loop) {
        return new ControllerExport(label, controller, precision, limits, Optional.of(loop), wholeLoop);
    }

    /**
     * Has the C code and each table of coefficients judged in the whole loop, against the controller before rounding.
     *
     * @param check the figures of the loop with a given controller, over all plants
     */
    public ControllerExport judgedBy(Function<DiscreteModel, LoopCheck> check) {
        return new ControllerExport(label, controller, precision, limits, loop, Optional.of(check));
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
        NumberType type = NumberType.valueOf(precision.name());
        Rounding rounding = new Rounding(controller);
        Structure structure = rounding.inFloatingPoint(type);
        DiscreteModel deployed = rounding.model(structure);
        LoopVerdict verdict = new LoopComparison(controller, loop, wholeLoop).ofCode(deployed, type);
        Fault.firstGrave(verdict.faults()).ifPresent(fault -> {
            throw new NoSolutionException(fault.clause() + "; " + type.fix());
        });
        List<String> warnings = Stream.of(
                        rounding.faults(structure).stream(),
                        Rounding.stall(structure, type).stream(),
                        verdict.faults().stream())
                .flatMap(faults -> faults)
                .map(fault -> "In the " + type + " C code for " + label.name() + ", " + fault.clause() + "; "
                        + type.fix() + ".")
                .toList();
        Optional<AntiWindup> antiWindup =
                limits.map(range -> AntiWindup.of(structure, type, new ActuatorRange(range.low(), range.high())));
        FloatingPointWriter writer = new FloatingPointWriter(label, structure, deployed, type, antiWindup);
        return new CCode(
                OutputFile.of(label.identifier() + ".h", writer.header(verdict.note(), warnings)),
                OutputFile.of(label.identifier() + ".c", writer.source()),
                deployed,
                structure.description(),
                structure.multiplications(),
                verdict.error(),
                warnings);
    }
}
