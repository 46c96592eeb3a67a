package org.intersample.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.io.ProblemFile;
import org.intersample.io.bench.Bench;
import org.intersample.io.bench.BenchRun;
import org.intersample.io.result.Result;
import org.intersample.io.result.Results;
import org.intersample.redesign.Design;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Method;
import org.intersample.redesign.Redesign;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Runs the exported code's arithmetic against the plant, with limits, converters, noise and jitter.")
final class SimulateCommand extends ExportingCommand {
    @Mixin
    private RedesignOptions options = new RedesignOptions();

    @Option(names = "--seed", paramLabel = "N", description = "Of the noise and the jitter; 1 by default.")
    private long seed = 1;

    @Override
    String saves() {
        return "plots and samples";
    }

    @Override
    boolean usesExportFlags(ProblemFile file) {
        return true;
    }

    @Override
    Result solve(ProblemFile file) {
        Bench given = bench(file);
        Bench bench = given.withBoard(given.board().withSeed(seed));
        Map<String, Supplier<List<BenchRun>>> designs =
                file.diagram().map(diagram -> ofDiagram(diagram, bench)).orElseGet(() -> ofPlainLoop(file, bench));
        List<BenchRun> runs = new ArrayList<>();
        Map<String, String> refused = new LinkedHashMap<>();
        designs.forEach((name, design) -> {
            progress().report("running " + name + " on the bench");
            try {
                runs.addAll(design.get());
            } catch (NoSolutionException noCode) {
                refused.put(name, String.valueOf(noCode.getMessage()));
            }
        });
        if (runs.isEmpty()) {
            throw new NoSolutionException(refused.entrySet().stream()
                    .map(design -> design.getKey() + ": " + design.getValue())
                    .collect(Collectors.joining("\n")));
        }
        return Results.simulation(runs, refused);
    }

    /** The methods that were named, or else the recommendation and Tustin's; and then the user's own. */
    private Map<String, Supplier<List<BenchRun>>> ofPlainLoop(ProblemFile file, Bench bench) {
        Redesign problem = options.apply(file.redesign(), progress());
        bench.check(problem);
        Design[] own =
                file.digitalController().map(controller -> problem.assess("digital_controller", controller)).stream()
                        .toArray(Design[]::new);
        Map<String, Supplier<List<BenchRun>>> designs = new LinkedHashMap<>();
        if (options.methods().isEmpty()) {
            problem.compareCandidates(own)
                    .recommendation()
                    .ifPresent(best -> designs.put(best.method(), () -> bench.run(problem, best)));
        }
        methods()
                .forEach(method -> designs.putIfAbsent(
                        method.toString(), () -> bench.run(problem, designed(method, problem::design))));
        Stream.of(own).forEach(design -> designs.putIfAbsent(design.method(), () -> bench.run(problem, design)));
        return designs;
    }

    private Map<String, Supplier<List<BenchRun>>> ofDiagram(DiagramRedesign fromFile, Bench bench) {
        DiagramRedesign problem = options.apply(fromFile, progress());
        bench.check(problem);
        Map<String, Supplier<List<BenchRun>>> designs = new LinkedHashMap<>();
        if (options.methods().isEmpty()) {
            problem.compare()
                    .recommendation()
                    .ifPresent(best -> designs.put(best.method(), () -> bench.run(problem, best)));
        }
        methods()
                .forEach(method -> designs.putIfAbsent(
                        method.toString(), () -> bench.run(problem, designed(method, problem::design))));
        problem.digitalController()
                .ifPresent(design -> designs.putIfAbsent(design.method(), () -> bench.run(problem, design)));
        return designs;
    }

    /** Among several methods, one that does not suit this loop costs only its own run. */
    private <D> D designed(Method method, Function<Method, D> design) {
        try {
            return design.apply(method);
        } catch (BadInputException unsuited) {
            throw methods().size() > 1 ? new NoSolutionException(String.valueOf(unsuited.getMessage())) : unsuited;
        }
    }

    private List<Method> methods() {
        return options.methods().isEmpty() ? List.of(Method.TUSTIN) : options.methods();
    }
}
