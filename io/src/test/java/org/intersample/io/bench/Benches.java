package org.intersample.io.bench;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.intersample.io.ProblemFile;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Method;
import org.intersample.redesign.Redesign;

/** Problem files for the bench's tests, and Tustin's design of each on the bench. */
public final class Benches {
    public static final String DRIVE = """
            inputs: [r, load]
            plant: |
              i = (v - 0.08*w)/(1.2e-3*s + 0.6)
              w = (0.08*i - load)/(1.5e-4*s + 1e-4)
              wf = w/(0.0005*s + 1)
            controller: |
              iref = (0.75 + 75/s)*(r - wf)
              v = (4.5 + 2260/s)*(iref - i)
            error: r - w
            period: {iref: 0.001, v: 0.0001}
            computation_delay: {iref: 0.0005, v: 0.0001}
            """;

    /** Its gain is 12, so a PWM of n bits has levels 12/2ⁿ V apart. */
    public static final String BUCK = """
            plant: 12(1 + 2e-7s)/((s/75398.22)^2 + s/150796.4 + 1)
            controller: 9000(1 + s/6e4)^2/(s(1 + s/1.5e6)^2)
            period: 2e-6
            """;

    private Benches() {}

    public static ProblemFile read(String text) {
        return ProblemFile.read(
                new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), Path.of("problem.yaml"));
    }

    /** On the nominal plant. */
    public static BenchRun run(String text) {
        return runs(read(text), UnaryOperator.identity()).get(0);
    }

    public static List<BenchRun> runs(ProblemFile file, UnaryOperator<Board> change) {
        return file.locating(() -> {
            Bench bench = file.bench().withBoard(change.apply(file.bench().board()));
            if (file.isDiagram()) {
                DiagramRedesign problem = file.diagram().orElseThrow();
                return bench.run(problem, problem.design(Method.TUSTIN));
            }
            Redesign problem = file.redesign();
            return bench.run(problem, problem.tustin());
        });
    }
}
