package org.intersample.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.EquationLine;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.io.internal.Line;
import org.intersample.io.internal.ProblemKeys;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.measured.MeasuredPlant;

/** The keys of a problem file that write a loop as equations. */
final class EquationKeys implements DiagramSource {
    private static final Pattern EQUATION = Pattern.compile("([\\p{L}_][\\p{L}\\d_]*+)\\h*+=(.++)");

    private final Section file;
    private final Diagram nominal;

    /** The blocks that follow from parameters, and so are read again for other values. */
    private final List<String> varyingBlocks = new ArrayList<>();

    EquationKeys(Section file) {
        this.file = file;
        if (file.has("filter")) {
            throw file.refusal(
                    "filter",
                    "in a diagram a filter is an equation of the plant, as in yf = y/(0.001*s + 1); let the task read that signal");
        }
        file.allowOnly(ProblemKeys.DIAGRAM, ProblemKeys.BENCH);
        if (!file.has("error")) {
            throw file.refusal(
                    "controller",
                    "these are equations, so the file must say what the loop is to keep small; add a key such as error: r - y, and list r under inputs");
        }
        Diagram diagram = Diagram.of(text(file, "plant"), text(file, "controller"))
                .withDigitalController(file.has("digital_controller") ? text(file, "digital_controller") : "")
                .withInputs(file.has("inputs") ? file.words("inputs").toArray(String[]::new) : new String[0])
                .withErrors(file.lines("error").stream().map(Line::text).toArray(String[]::new))
                .withParameters(file.symbols().values());
        for (String name : file.has("blocks") ? file.namedSection("blocks").keys() : List.<String>of()) {
            diagram = withBlock(diagram, file.namedSection("blocks"), name);
            if (follows(diagram, name)) {
                varyingBlocks.add(name);
            }
        }
        this.nominal = diagram;
    }

    /** A model may be written as G = 1/(s + 1) too, so without the other keys a file counts only if its controller reads what its plant defines, and the reverse. */
    static boolean areIn(Section file) {
        return file.has("error")
                || file.has("inputs")
                || file.has("blocks")
                || (reads(file, "controller", "plant") && reads(file, "plant", "controller"));
    }

    private static boolean reads(Section file, String reader, String writer) {
        Set<String> words = equations(file, reader).stream()
                .flatMap(equation -> Stream.of(equation.group(2).split("[^\\p{L}\\d_]+")))
                .collect(Collectors.toSet());
        return equations(file, writer).stream()
                .map(equation -> equation.group(1))
                .anyMatch(
                        name -> !name.equals("s") && !file.symbols().declared().contains(name) && words.contains(name));
    }

    /** Those of a key's lines that look like equations, with the left side as group 1 and the right as group 2. */
    static List<Matcher> equations(Section file, String key) {
        try {
            return !file.has(key) || file.isSection(key)
                    ? List.of()
                    : file.lines(key).stream()
                            .map(line -> EQUATION.matcher(line.text()))
                            .filter(Matcher::matches)
                            .toList();
        } catch (BadInputException noText) {
            return List.of();
        }
    }

    static String text(Section section, String key) {
        if (section.isSection(key)) {
            throw section.refusal(
                    key,
                    "in a diagram this is equations, one on each line, as in y = G*u; name any other model under blocks");
        }
        return section.lines(key).stream().map(Line::text).collect(Collectors.joining("\n"));
    }

    private static Diagram withBlock(Diagram diagram, Section blocks, String name) {
        Optional<MeasuredPlant> measured = MeasuredPlant.read(blocks, name);
        if (measured.isPresent()) {
            return diagram.withBlock(name, measured.get().model());
        }
        Optional<TransferMatrix> entries = blocks.entriesWithOwnDelays(name);
        return entries.isPresent()
                ? diagram.withBlock(name, entries.get())
                : diagram.withBlock(name, blocks.continuous(name));
    }

    /** Whether a block changes when every parameter does. A fit costs too much to be made again. */
    private boolean follows(Diagram diagram, String name) {
        Map<String, Double> moved = new HashMap<>();
        diagram.parameters().forEach((key, value) -> moved.put(key, value * (1 + 1e-3 / (moved.size() + 1)) + 1e-300));
        if (moved.isEmpty() || file.fits().keySet().stream().anyMatch(key -> key.endsWith("." + name))) {
            return false;
        }
        try {
            return !PlantKeys.valueOf(file.withParameters(Map.of()).namedSection("blocks"), name)
                    .equals(PlantKeys.valueOf(file.withParameters(moved).namedSection("blocks"), name));
        } catch (BadInputException needsItsOwnValues) {
            return true;
        }
    }

    @Override
    public Diagram at(Map<String, Double> values) {
        if (values.isEmpty()) {
            return nominal;
        }
        Section changed = file.withParameters(values);
        Diagram diagram = nominal.withParameters(changed.symbols().values());
        for (String name : varyingBlocks) {
            diagram = withBlock(diagram, changed.namedSection("blocks"), name);
        }
        return diagram;
    }

    /** Its equations take the place of those for the same signals. Parameters and blocks stand under their keys, or directly in it. */
    @Override
    public Diagram variant(Section variants, String name) {
        if (!variants.isSection(name)) {
            return withEquations(nominal, variants, name);
        }
        Section variant = variants.namedSection(name);
        Map<String, Double> values = new LinkedHashMap<>();
        List<UnaryOperator<Diagram>> changes = new ArrayList<>();
        for (String key : variant.keys()) {
            if (key.equals("plant")) {
                changes.add(diagram -> withEquations(diagram, variant, key));
                continue;
            }
            boolean nested = key.equals("parameters") || key.equals("blocks");
            Section section = nested ? variant.namedSection(key) : variant;
            for (String entry : nested ? section.keys() : List.of(key)) {
                if (nominal.parameters().containsKey(entry)) {
                    values.put(entry, section.quantity(entry));
                } else if (key.equals("blocks")
                        || nominal.blocks().containsKey(entry)
                        || nominal.matrixBlocks().containsKey(entry)) {
                    changes.add(0, diagram -> withBlock(diagram, section, entry));
                } else {
                    throw section.refusal(
                            entry,
                            entry
                                    + " is no parameter or block of this file; a variant gives some of them other values, as in heavy: {J: 3e-4}, or other equations under plant");
                }
            }
        }
        Diagram diagram = at(values);
        for (UnaryOperator<Diagram> change : changes) {
            diagram = change.apply(diagram);
        }
        return diagram;
    }

    private static Diagram withEquations(Diagram diagram, Section section, String key) {
        List<Line> own = section.lines(key);
        return DiagramKeys.placing(place -> place.equals("plant") ? own : List.of(), () -> {
            Diagram changed = diagram.withPlant(EquationLine.replacing(
                    diagram.plant(), own.stream().map(Line::text).toList()));
            new ParsedDiagram(changed).plant(changed);
            return changed;
        });
    }

    @Override
    public Map<String, Double> gains() {
        return TuneKey.ofParameters(file);
    }

    @Override
    public List<Line> lines(String key) {
        return file.has(key) ? file.lines(key) : List.of();
    }
}
