package org.intersample.benchmarks;

import java.util.List;
import java.util.Map;
import org.intersample.core.diagram.Diagram;
import org.intersample.io.bench.Bench;
import org.intersample.io.bench.BenchRun;
import org.intersample.io.bench.Board;
import org.intersample.io.bench.Scenario;
import org.intersample.io.export.Precision;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Method;
import org.openjdk.jmh.annotations.Benchmark;

/** A million ticks of a motor drive on the bench, with its judgement. Add {@code -prof gc} for the memory. */
public class BenchSpeed extends Timed {
    private final DiagramRedesign drive = DiagramRedesign.of(
                    Diagram.of("""
                            i = (v - 0.08*w)/(1.2e-3*s + 0.6)
                            w = (0.08*i - load)/(1.5e-4*s + 1e-4)
                            wf = w/(0.0005*s + 1)""", """
                            iref = (0.75 + 75/s)*(r - wf)
                            v = (4.5 + 2260/s)*(iref - i)""").withInputs("r", "load").withErrors("r - w"), Map.of("iref", 1e-3, "v", 1e-4))
            .withComputationDelay("iref", 5e-4)
            .withComputationDelay("v", 1e-4);
    private final DiagramDesign tustin = drive.design(Method.TUSTIN);
    private final Scenario scenario =
            Scenario.lasting(100).withSteps("r", new double[] {0, 50}, new double[] {400, 200});
    private final Board limited = Board.ideal().withLimits("v", -24, 24);

    @Benchmark
    public List<BenchRun> inDouble() {
        return run(limited);
    }

    @Benchmark
    public List<BenchRun> inQ31() {
        return run(limited.withLimits("iref", -40, 40)
                .withLimits("i", -50, 50)
                .withInputRange(500)
                .withPrecision(Precision.Q31));
    }

    @Benchmark
    public List<BenchRun> withNoiseAndJitter() {
        return run(limited.withNoise("i", 0.05).withJitter("v", 5e-5, 1e-4));
    }

    private List<BenchRun> run(Board board) {
        return Bench.on(board).withScenario(scenario).run(drive, tustin);
    }
}
