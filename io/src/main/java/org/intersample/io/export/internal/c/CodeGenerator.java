package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.ControllerName;
import org.intersample.io.export.internal.Fault;
import org.intersample.io.export.internal.LoopVerdict;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.fixed.FixedPointDesign;
import org.intersample.io.export.internal.fixed.FixedPointProgram;
import org.intersample.io.report.OutputFile;

/** From a controller to its C files: rounds it, has the loop checked, refuses what is unfit, and calls the writers. */
public final class CodeGenerator {
    private final ControllerName name;
    private final Rounding rounding;
    private final SignalRanges ranges;
    private final BiFunction<DiscreteModel, NumberType, LoopVerdict> loop;

    /** The loop gives its verdict on the controller as rounded to a type. */
    public CodeGenerator(
            ControllerName name,
            Rounding rounding,
            SignalRanges ranges,
            BiFunction<DiscreteModel, NumberType, LoopVerdict> loop) {
        this.name = name;
        this.rounding = rounding;
        this.ranges = ranges;
        this.loop = loop;
    }

    /**
     * The files.
     *
     * @throws NoSolutionException with the reason and the fix, if the code would be unfit to run
     */
    public CFiles generate(NumberType type) {
        return type.isFixed() ? fixedPoint(type) : floatingPoint(type);
    }

    private CFiles floatingPoint(NumberType type) {
        Structure structure = rounding.inFloatingPoint(type);
        DiscreteModel deployed = rounding.model(structure);
        LoopVerdict verdict = loop.apply(deployed, type);
        Optional<Fault> grave = Fault.firstGrave(verdict.faults());
        if (grave.isPresent()) {
            throw new NoSolutionException(grave.get().clause() + "; " + type.fix());
        }
        List<Fault> faults = new ArrayList<>(rounding.faults(structure));
        Rounding.stall(structure, type).ifPresent(faults::add);
        Optional<AntiWindup> antiWindup =
                ranges.limits().map(range -> AntiWindup.of(structure, type, range.rounded(type)));
        BumplessStart start = BumplessStart.of(structure, type);
        CInterface c = new CInterface(
                name,
                type,
                structure,
                antiWindup.map(AntiWindup::limits),
                start.fade().isPresent());
        FloatingPointWriter writer = new FloatingPointWriter(c, type, structure, antiWindup, start);
        Findings findings = new Findings(type, structure, structure.multiplications(), verdict, List.of(), faults);
        return files(
                findings,
                writer.header(comment(findings), deployed.period()),
                writer.source(),
                SelfTestWriter.source(c, type, SelfTest.of(type, structure, start, antiWindup, ranges.input())));
    }

    private CFiles fixedPoint(NumberType type) {
        FixedPointDesign design;
        try {
            design = FixedPointDesign.of(rounding, ranges, type);
        } catch (NoSolutionException unscalable) {
            throw tooShort(type, Objects.requireNonNull(unscalable.getMessage()));
        }
        refuseIfGrave(type, design.faults());
        LoopVerdict verdict = loop.apply(rounding.model(design.deployed()), type);
        refuseIfGrave(type, verdict.faults());
        FixedPointProgram program = design.program();
        CInterface c = new CInterface(
                name, type, program.counted(), Optional.of(program.antiWindup().limits()), program.fades());
        FixedPointWriter writer = new FixedPointWriter(c, program);
        Findings findings = new Findings(
                type,
                design.deployed(),
                program.multiplications(),
                verdict,
                List.of(design.note(ranges)),
                design.faults());
        return files(
                findings,
                writer.header(comment(findings), rounding.controller().period(), ranges),
                writer.source(),
                SelfTestWriter.source(c, type, SelfTest.of(program)));
    }

    private void refuseIfGrave(NumberType type, List<Fault> faults) {
        Optional<Fault> grave = Fault.firstGrave(faults);
        if (grave.isPresent()) {
            throw tooShort(type, grave.get().clause());
        }
    }

    /** Names the next precision that passes the same checks, in place of any fix that the cause gives. */
    private NoSolutionException tooShort(NumberType type, String cause) {
        return new NoSolutionException(Stream.of(NumberType.Q31, NumberType.FLOAT, NumberType.DOUBLE)
                .filter(other -> other != type && isFit(other))
                .findFirst()
                .map(other -> type + " is too short, since " + cause.split(";", 2)[0] + "; " + other
                        + " would do, so export in that precision" + " or check the input range and the limits")
                .orElse(cause + "; no other precision does better"));
    }

    private boolean isFit(NumberType type) {
        try {
            Structure structure;
            List<Fault> faults;
            if (type.isFixed()) {
                FixedPointDesign design = FixedPointDesign.of(rounding, ranges, type);
                structure = design.deployed();
                faults = design.faults();
            } else {
                structure = rounding.inFloatingPoint(type);
                faults = rounding.faults(structure);
                AntiWindup.of(structure, type, ranges.limits().orElseThrow().rounded(type));
            }
            return Fault.firstGrave(faults).isEmpty()
                    && Fault.firstGrave(
                                    loop.apply(rounding.model(structure), type).faults())
                            .isEmpty();
        } catch (NoSolutionException refused) {
            return false;
        }
    }

    /** All that is said about the code. The notes and faults are those beside the loop's. */
    private record Findings(
            NumberType type,
            Structure structure,
            int multiplications,
            LoopVerdict loop,
            List<String> notes,
            List<Fault> faults) {
        List<String> allNotes() {
            return Stream.concat(Stream.of(loop.note()), notes.stream()).toList();
        }
    }

    private List<String> warnings(Findings findings) {
        return Stream.concat(findings.faults.stream(), findings.loop.faults().stream())
                .map(fault -> "In the " + findings.type + " C code for " + name.name() + ", " + fault.clause() + "; "
                        + findings.type.fix() + ".")
                .toList();
    }

    private List<String> comment(Findings findings) {
        List<String> paragraphs = new ArrayList<>(name.introduction(rounding.controller()));
        paragraphs.add("Written by Intersample as " + findings.structure.description() + ", in " + findings.type
                + ". Multiplications per sample: " + findings.multiplications + ".");
        paragraphs.addAll(findings.allNotes());
        warnings(findings).forEach(warning -> paragraphs.add("Warning: " + warning));
        return paragraphs;
    }

    private CFiles files(Findings findings, String header, String source, String selfTest) {
        return new CFiles(
                OutputFile.of(name.identifier() + ".h", header),
                OutputFile.of(name.identifier() + ".c", source),
                OutputFile.of(name.identifier() + "_selftest.c", selfTest),
                rounding.model(findings.structure),
                findings.structure.description(),
                findings.multiplications,
                findings.loop.error(),
                findings.allNotes(),
                warnings(findings));
    }
}
