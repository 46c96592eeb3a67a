package org.intersample.redesign.internal.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.ParsedDiagram;

/**
 * A diagram and its plants as the user gave them, with only the equations checked.
 *
 * @param ranges the tolerances of the plant's parameters
 * @param atValues the diagram at a value for each of them
 * @param delayRanges the tolerances of computation delays, each named for its task
 */
public record DiagramInput(
        Diagram diagram,
        ParsedDiagram parsed,
        List<CheckedDiagram.Given> variants,
        List<ToleranceBox.Range> ranges,
        Function<Map<String, Double>, Diagram> atValues,
        List<ToleranceBox.Range> delayRanges) {
    private static final String DELAY = "delay of ";

    public static DiagramInput of(Diagram diagram) {
        return new DiagramInput(
                diagram, new ParsedDiagram(diagram), List.of(), List.of(), diagram::withParameters, List.of());
    }

    public DiagramInput withVariant(String name, Diagram values) {
        CheckedDiagram.Given given = new CheckedDiagram.Given(name, LoopInput.Origin.NAMED, values, Map.of());
        return new DiagramInput(
                diagram,
                parsed,
                Stream.concat(variants.stream(), Stream.of(given)).toList(),
                ranges,
                atValues,
                delayRanges);
    }

    public DiagramInput withRanges(List<ToleranceBox.Range> others, Function<Map<String, Double>, Diagram> build) {
        return new DiagramInput(diagram, parsed, variants, others, build, delayRanges);
    }

    public DiagramInput withDelayRange(ToleranceBox.Range range) {
        TaskTimes.requireTask(parsed, "computation_delay", range.name());
        return new DiagramInput(
                diagram,
                parsed,
                variants,
                ranges,
                atValues,
                Stream.concat(
                                delayRanges.stream()
                                        .filter(other -> !other.name().equals(range.name())),
                                Stream.of(range))
                        .toList());
    }

    /** Closes the analog loop on every plant. */
    public CheckedDiagram check() {
        List<ToleranceBox.Range> all = Stream.concat(
                        ranges.stream(),
                        delayRanges.stream()
                                .map(range -> new ToleranceBox.Range(DELAY + range.name(), range.low(), range.high())))
                .toList();
        List<CheckedDiagram.Given> plants = new ArrayList<>(variants);
        for (ToleranceBox.Place place : ToleranceBox.places(all)) {
            Map<String, Double> values = new LinkedHashMap<>(place.values());
            Map<String, Double> delays = new HashMap<>();
            delayRanges.forEach(range -> delays.put(range.name(), values.remove(DELAY + range.name())));
            plants.add(new CheckedDiagram.Given(
                    place.name(),
                    place.origin(),
                    values.isEmpty()
                            ? diagram
                            : VariantChecks.naming(place.name(), place.origin(), () -> atValues.apply(values)),
                    delays));
        }
        return CheckedDiagram.of(parsed, diagram, plants);
    }
}
