package org.intersample.io;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.diagram.internal.ParsedDiagram;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.io.internal.Line;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.model.ParameterRange;
import org.intersample.io.internal.model.TimeRange;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Tolerance;

/** The keys of a problem file that describe the redesign of a diagram: its timing, its plants, its gains and its limits. */
record DiagramKeys(Section file, DiagramSource source) {
    /** Any period given here replaces the file's shortest, and the others keep their ratios to it. */
    DiagramRedesign problem(OptionalDouble shortestPeriod) {
        return file.locating(() -> placing(source::lines, () -> {
            Diagram diagram = source.at(Map.of());
            ParsedDiagram parsed = new ParsedDiagram(diagram);
            parsed.doubts()
                    .forEach(doubt -> line(source::lines, doubt.key())
                            .ifPresentOrElse(
                                    line -> line.warn(doubt.text()),
                                    () -> file.noteWarning(doubt.key(), doubt.text())));
            Set<String> inDelays = new HashSet<>();
            DiagramRedesign problem = withDelays(withPeriods(diagram, shortestPeriod), inDelays);
            problem = withTolerances(withVariants(problem, parsed), parsed, inDelays);
            problem = file.has("tune") ? withTune(problem, parsed) : problem;
            problem = file.optionalContinuous("weight").map(problem::withWeight).orElse(problem);
            problem = file.optionalNumber("noise_limit")
                    .map(problem::withNoiseLimit)
                    .orElse(problem);
            problem = file.optionalNumber("sensitivity_limit")
                    .map(problem::withSensitivityLimit)
                    .orElse(problem);
            problem = new RedesignKeys(file).prewarp().map(problem::withPrewarp).orElse(problem);
            noteReadings(parsed, problem);
            // Whatever is still to be refused is refused here, where the lines are known.
            problem.warnings();
            problem.digitalController();
            return problem;
        }));
    }

    /** Runs work on a diagram. A refusal of one of its lines is placed at that line of the file, or else at the key. */
    static <T> T placing(Function<String, List<Line>> lines, Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException refused) {
            String key = refused.key().orElse("");
            String message = String.valueOf(refused.getMessage());
            throw line(lines, key)
                    .map(line -> line.refusal(message))
                    .orElse(
                            key.contains(":")
                                    ? new BadInputException(key.substring(0, key.indexOf(':')), message)
                                    : refused);
        }
    }

    private static Optional<Line> line(Function<String, List<Line>> lines, String key) {
        int colon = key.indexOf(':');
        return colon < 0
                ? Optional.empty()
                : lines.apply(key.substring(0, colon)).stream()
                        .skip(Integer.parseInt(key.substring(colon + 1)) - 1L)
                        .findFirst();
    }

    private DiagramRedesign withPeriods(Diagram diagram, OptionalDouble shortest) {
        if (!file.has("period") && shortest.isPresent()) {
            return DiagramRedesign.of(diagram, shortest.getAsDouble());
        }
        DiagramRedesign problem;
        if (file.has("period") && file.isList("period") && file.lines("period").size() > 1) {
            throw file.refusal(
                    "period",
                    "a list does not say which task has which period; name each, as in period: {iref: 1 ms, v: 100 us}");
        }
        if (file.isSection("period")) {
            Section section = file.namedSection("period");
            Map<String, Double> periods = new LinkedHashMap<>();
            section.keys().stream().filter(section::has).forEach(task -> periods.put(task, section.period(task)));
            problem = DiagramRedesign.of(diagram, periods);
        } else {
            problem = DiagramRedesign.of(diagram, file.period("period"));
        }
        if (shortest.isEmpty()) {
            return problem;
        }
        if (file.has("digital_controller")) {
            file.noteWarning(
                    "digital_controller",
                    "it belongs to the file's own periods, so it is left out where another is asked for");
        }
        return problem.withShortestPeriod(shortest.getAsDouble());
    }

    /** Adds the parameters whose tolerances reach a delay to the set. */
    private DiagramRedesign withDelays(DiagramRedesign timed, Set<String> parameters) {
        String key = "computation_delay";
        if (!file.has(key)) {
            return timed;
        }
        boolean byTask = file.isSection(key)
                && file.namedSection(key).keys().stream().noneMatch(name -> name.matches("(?i)nominal|max"));
        DiagramRedesign problem = timed;
        for (String task : byTask ? file.namedSection(key).keys() : timed.tasks()) {
            TimeRange delay = byTask ? file.namedSection(key).secondsRange(task) : file.secondsRange(key);
            problem = problem.withComputationDelay(task, delay.nominal());
            problem = delay.varies() ? problem.withDelayTolerance(task, delay.low(), delay.high()) : problem;
            parameters.addAll(delay.parameters());
        }
        return problem;
    }

    private DiagramRedesign withVariants(DiagramRedesign nominal, ParsedDiagram parsed) {
        DiagramRedesign problem = nominal;
        if (file.has("variants")) {
            Section variants = file.section("variants");
            for (String name : variants.keys()) {
                Diagram variant = source.variant(variants, name);
                variants.noteReading(name, "");
                if (!parsed.firmwareLaws(variant).equals(parsed.firmwareLaws(nominal.diagram()))) {
                    variants.noteWarning(
                            name, "only the plant varies, so the controller keeps its nominal values on this variant");
                }
                problem = problem.withVariant(name, variant);
            }
        }
        return problem;
    }

    private DiagramRedesign withTolerances(DiagramRedesign problem, ParsedDiagram parsed, Set<String> inDelays) {
        List<Tolerance> ofPlant = new ArrayList<>();
        for (ParameterRange given : file.tolerances()) {
            Diagram low = source.at(Map.of(given.name(), given.low()));
            Diagram high = source.at(Map.of(given.name(), given.high()));
            boolean reachesPlant = movesPlant(parsed, low, high);
            if (reachesPlant) {
                ofPlant.add(new Tolerance(given.name(), given.low(), given.high()));
            }
            Function<Diagram, List<Realization>> laws = parsed::firmwareLaws;
            PlantKeys.warnOfTolerance(
                    file,
                    given,
                    reachesPlant || inDelays.contains(given.name()),
                    laws.apply(low).equals(laws.apply(high)) ? List.of() : List.of("controller"));
        }
        return ofPlant.isEmpty() ? problem : problem.withTolerances(ofPlant, source::at);
    }

    private static boolean movesPlant(ParsedDiagram parsed, Diagram first, Diagram second) {
        return !parsed.plant(first)
                .open(parsed.judged())
                .isSameAs(parsed.plant(second).open(parsed.judged()));
    }

    private DiagramRedesign withTune(DiagramRedesign problem, ParsedDiagram parsed) {
        Map<String, Double> gains = source.gains();
        gains.forEach((name, value) -> {
            if (movesPlant(parsed, problem.diagram(), source.at(Map.of(name, 1.01 * value)))) {
                file.noteWarning(
                        "tune",
                        name
                                + " stands in the plant too, where it keeps its value; give the controller's gain a name of its own before you paste a new value");
            }
        });
        return problem.withTune(gains, source::at);
    }

    private void noteReadings(ParsedDiagram parsed, DiagramRedesign problem) {
        if (source instanceof EquationKeys) {
            DelayedSystem plant = parsed.plant(problem.diagram()).open(parsed.judged());
            int count = parsed.plant().size();
            file.noteReading(
                    "plant",
                    count + (count == 1 ? " equation" : " equations") + "; driven by "
                            + String.join(", ", parsed.actuators())
                            + (plant.longestDelay() == 0
                                    ? "; no dead time"
                                    : "; dead time up to " + Text.number(plant.longestDelay()) + " s"));
        }
        file.noteReading(
                "controller",
                parsed.tasks().stream()
                        .map(task -> task.name() + " from " + String.join(", ", task.inputs()) + " at "
                                + Text.rate(problem.period(task.name())))
                        .collect(Collectors.joining("; ")));
    }
}
