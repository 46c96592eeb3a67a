package org.intersample.io.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.DataFormats;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.ScriptFormats;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.c.CFiles;
import org.intersample.io.export.internal.c.CodeGenerator;
import org.intersample.io.export.internal.c.DiagramTexts;
import org.intersample.io.export.internal.routine.CheckedRoutines;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.export.internal.routine.RoutinePlan;
import org.intersample.io.export.internal.vendor.CoefficientsHeader;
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
    private final ControllerName name;
    private final DiscreteModel controller;
    private final NumberType type;
    private final SignalRanges ranges;
    private final Optional<ActuatorRange> rate;
    private final Optional<Function<DiscreteModel, Optional<Norm>>> exactError;
    private final Optional<Function<DiscreteModel, LoopCheck>> wholeLoop;

    private ControllerExport(
            ControllerName name,
            DiscreteModel controller,
            NumberType type,
            SignalRanges ranges,
            Optional<ActuatorRange> rate,
            Optional<Function<DiscreteModel, Optional<Norm>>> exactError,
            Optional<Function<DiscreteModel, LoopCheck>> wholeLoop) {
        this.name = name;
        this.controller = controller;
        this.type = type;
        this.ranges = ranges;
        this.rate = rate;
        this.exactError = exactError;
        this.wholeLoop = wholeLoop;
    }

    /** An export in double precision, with no output limits and no loop. */
    public static ControllerExport of(String name, DiscreteModel controller) {
        return new ControllerExport(
                new ControllerName(name, ""),
                controller,
                NumberType.DOUBLE,
                SignalRanges.UNKNOWN,
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }

    /** As it was given. */
    public String name() {
        return name.name();
    }

    /** The precision of the C code. The saved controller and its MATLAB and Python files are always exact. */
    public ControllerExport withPrecision(Precision precision) {
        return new ControllerExport(
                name, controller, NumberType.valueOf(precision.name()), ranges, rate, exactError, wholeLoop);
    }

    /** Makes the C code clamp its outputs, with anti-windup. In fixed point the larger limit is also the output's full scale. */
    public ControllerExport withLimits(OutputLimits limits) {
        return withRanges(new SignalRanges(ranges.input(), Optional.of(limits.asRange())));
    }

    /** Makes the C code limit how fast its outputs change, with anti-windup. The limits are the fastest fall and rise per second, as in −50 and 50. */
    public ControllerExport withRateLimits(OutputLimits perSecond) {
        return new ControllerExport(
                name, controller, type, ranges, Optional.of(perSecond.asRates()), exactError, wholeLoop);
    }

    /** The largest magnitude that any input can have, in the controller's units. It is the input's full scale in fixed point. */
    public ControllerExport withInputRange(double range) {
        return withRanges(new SignalRanges(OptionalDouble.of(Checks.positive("input_range", range)), ranges.limits()));
    }

    /** A remark at the top of the C, MATLAB and Python files, such as the sign convention. */
    public ControllerExport withComment(String comment) {
        return new ControllerExport(
                new ControllerName(name.name(), comment), controller, type, ranges, rate, exactError, wholeLoop);
    }

    /**
     * Has the C code's controller certified in its loop. Without this or {@link #judgedBy}, the controller is judged alone.
     *
     * @param loop the exact sampled-data error of the loop with a given controller, or empty if that loop is unstable
     */
    public ControllerExport certifiedBy(Function<DiscreteModel, Optional<Norm>> loop) {
        return new ControllerExport(name, controller, type, ranges, rate, Optional.of(loop), wholeLoop);
    }

    /**
     * Has the C code and each table of coefficients judged in the whole loop, against the controller before rounding.
     *
     * @param check the figures of the loop with a given controller, over all plants
     */
    public ControllerExport judgedBy(Function<DiscreteModel, LoopCheck> check) {
        return new ControllerExport(name, controller, type, ranges, rate, exactError, Optional.of(check));
    }

    /**
     * All formats, the C code's self-test, and a header of coefficients for other libraries' blocks. If the C code is refused, a warning
     * says why and the other files remain.
     *
     * @throws BadInputException if fixed point lacks the input range or the limits
     */
    public ExportedController all() {
        requireRanges();
        Rounding rounding = new Rounding(controller);
        LoopComparison loop = comparison();
        CoefficientsHeader tables =
                CoefficientsHeader.of(name, rounding, ranges, rounded -> loop.ofTable(List.of(rounded)));
        List<OutputFile> files = new ArrayList<>(List.of(json(), mat(), matlab(), python(), tables.file()));
        try {
            CFiles code = generate(rounding, loop);
            files.addAll(List.of(code.header(), code.source(), code.selfTest()));
            return new ExportedController(
                    files,
                    Optional.of(face(code)),
                    code.warnings(),
                    Stream.concat(code.notes().stream(), tables.notes().stream())
                            .toList());
        } catch (NoSolutionException | BadInputException refusal) {
            return new ExportedController(
                    files,
                    Optional.empty(),
                    List.of("No C code was written for " + name.name() + ": " + refusal.getMessage() + "."),
                    tables.notes());
        }
    }

    /** The saved controller, which problem files read back exactly. */
    public OutputFile json() {
        return OutputFile.of(name.identifier() + ".json", DataFormats.json(name, controller));
    }

    /** A, B, C, D and Ts in a MAT-file. */
    public OutputFile mat() {
        return OutputFile.of(name.identifier() + ".mat", DataFormats.mat(controller));
    }

    /** A MATLAB and Octave script that sets A, B, C, D and Ts. */
    public OutputFile matlab() {
        return OutputFile.of(name.identifier() + ".m", ScriptFormats.matlab(name, controller));
    }

    /** A Python module that sets A, B, C, D and Ts. */
    public OutputFile python() {
        return OutputFile.of(name.identifier() + ".py", ScriptFormats.python(name, controller));
    }

    /**
     * The C code.
     *
     * @throws BadInputException if fixed point lacks the input range or the limits
     * @throws NoSolutionException if the loop is unstable or much worse with it, rounding makes a stable controller unstable, a
     *     coefficient overflows, the word is too short, the code would be too long, or no anti-windup exists
     */
    public CCode c() {
        requireRanges();
        return face(generate(new Rounding(controller), comparison()));
    }

    NumberType type() {
        return type;
    }

    SignalRanges ranges() {
        return ranges;
    }

    private CFiles generate(Rounding rounding, LoopComparison loop) {
        return CodeGenerator.generate(
                name,
                CheckedRoutines.of(List.of(RoutinePlan.lone(rounding, ranges, rate)), type, loop::ofCode),
                DiagramTexts.NONE);
    }

    private LoopComparison comparison() {
        return new LoopComparison(
                List.of(controller),
                exactError.map(check -> rounded -> check.apply(rounded.get(0))),
                wholeLoop.map(check -> rounded -> check.apply(rounded.get(0))));
    }

    private ControllerExport withRanges(SignalRanges changed) {
        return new ControllerExport(name, controller, type, changed, rate, exactError, wholeLoop);
    }

    private void requireRanges() {
        SignalRanges.require(
                type,
                ranges.input().isPresent(),
                ranges.limits().isPresent(),
                "withInputRange(2.5)",
                "withLimits(new OutputLimits(0, 0.9))");
    }

    private static CCode face(CFiles code) {
        Routine routine = code.routines().get(0);
        return new CCode(
                code.header(),
                code.source(),
                routine.deployed(),
                routine.structure().description(),
                routine.program().multiplications(),
                code.error(),
                code.warnings());
    }
}
