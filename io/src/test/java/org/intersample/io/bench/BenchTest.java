package org.intersample.io.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.io.bench.Benches.DRIVE;
import static org.intersample.io.bench.Benches.run;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.io.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits, recovery, noise, jitter and the default scenario. */
class BenchTest {
    /** With u at its limit of 1, y is a ramp that reaches the band |e| < 1/2 at 9.5 s. */
    private static final String RAMP = "plant: 1/s\ncontroller: 2\nperiod: 0.01\n";

    private static final String UNSTABLE_PLANT =
            "plant: 1/(s - 1)\ncontroller: 6 + 4/s\nperiod: 0.01\nlimits: {u: [-1, 1]}\n";

    @Test
    void theTimeAtALimitIsThatOfTheRamp() {
        BenchRun run = run(RAMP + "limits: {u: [-1, 1]}\nscenario: {duration: 20, r: 10}");
        assertThat(run.timeAtLimit("u")).isCloseTo(9.5, within(0.011));
        assertThat(run.sentences()).anyMatch(sentence -> sentence.contains("u was at its upper limit of 1 for 9.5"));
        assertThat(run.faults()).isEmpty();
        assertThat(run.analog().highest("u")).isCloseTo(20, within(1e-9));
    }

    @Test
    void aRateLimitMakesAStaircase() {
        BenchRun run = run(RAMP + "rate_limits: {u: [-9, 2]}\nscenario: {duration: 0.5, r: 100}");
        assertThat(run.recording().last("u")).isCloseTo(51 * 0.02, within(1e-12));
        assertThat(run.recording().last("y")).isCloseTo(0.01 * 0.02 * 50 * 51 / 2, within(1e-12));
    }

    /** The highest speed is that at which 24 V just meet the back EMF and the friction. */
    @Test
    void aCascadeComesOffALongSaturationAtOnce() {
        BenchRun run = run(DRIVE + "limits: {v: [-24, 24]}\nscenario: {duration: 0.38, r: [[0, 400], [300 ms, 200]]}");
        assertThat(run.recording().highest("w")).isCloseTo(24 * 0.08 / (0.08 * 0.08 + 0.6e-4), withinPercentage(0.01));
        assertThat(run.recording().last("w")).isCloseTo(200, withinPercentage(0.1));
        assertThat(run.faults()).isEmpty();
    }

    @Test
    void aDemandPastTheLimitIsNamed() {
        BenchRun run = run(DRIVE + "limits: {v: [-24, 24]}\nscenario: {duration: 0.3, r: 400}");
        assertThat(run.recovers()).isFalse();
        assertThat(run.faults()).singleElement().asString().contains("need v = 32.3, past its limit of 24");
    }

    /** The plant can be held only while |y| < 1. A load of 1.5 takes it past that in about a second. */
    @Test
    void anUnstablePlantIsLostOnlyAfterTheLongerPush() {
        assertThat(run(UNSTABLE_PLANT + "scenario: {duration: 12, load: [[0, 1.5], [0.5, 0]]}")
                        .recovers())
                .isTrue();
        BenchRun lost = run(UNSTABLE_PLANT + "scenario: {duration: 12, load: [[0, 1.5], [1.5, 0]]}");
        assertThat(lost.faults()).singleElement().asString().contains("does not recover", "once u has been at a limit");
        BenchRun overflowed = run(UNSTABLE_PLANT + "scenario: {duration: 900, load: [[0, 1.5], [1.5, 0]]}");
        assertThat(overflowed.faults()).singleElement().asString().contains("grows without bound");
        assertThat(overflowed.recording().last("y")).isFinite();
    }

    @ParameterizedTest
    @CsvSource({"10, comes off it", "1000, recovers slowly"})
    void aLoopThatIsStillOnItsWayHasNotFailed(double step, String words) {
        BenchRun run = run(RAMP + "limits: {u: [-1, 1]}\nscenario: {duration: 5, r: " + step + "}");
        assertThat(run.recovers()).isTrue();
        assertThat(run.toString()).contains(words);
    }

    /** With y[k+1] = y[k] − 0.5(y[k] + n[k]), the variance of y is 0.25/(1 − 0.25) times that of the noise. */
    @Test
    void noiseHasItsSizeAndRepeatsWithItsSeed() {
        ProblemFile file =
                Benches.read("plant: 1/s\ncontroller: 0.5\nperiod: 1\nnoise: {y: 0.3}\nscenario: {duration: 4000}");
        double[] y = Benches.runs(file, board -> board).get(0).recording().samples("y");
        assertThat(IntStream.range(0, 4000)
                        .mapToDouble(k -> y[8 * k] * y[8 * k])
                        .average()
                        .orElseThrow())
                .isCloseTo(0.09 / 3, withinPercentage(8));
        assertThat(Benches.runs(file, board -> board).get(0).recording().samples("y"))
                .isEqualTo(y);
        assertThat(Benches.runs(file, board -> board.withSeed(2))
                        .get(0)
                        .recording()
                        .samples("y"))
                .isNotEqualTo(y);
    }

    /** Over one period, y gains u·(h − delay) from the new output and the rest from the old one, which gives each delay back. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "plant: 1/s\ncontroller: 0.001",
                "plant: y = u/s\ncontroller: u = 0.001*(r - y)\ninputs: [r]\nerror: r - y"
            })
    void eachDelayIsDrawnFromItsTolerance(String loop) {
        Recording recording = run(loop + "\nperiod: 1\ncomputation_delay: 0.4 +-50%\nscenario: {duration: 400, r: 1}")
                .recording();
        double[] y = recording.samples("y");
        double[] u = recording.samples("u");
        DoubleSummaryStatistics delays = IntStream.range(1, 399)
                .mapToDouble(k -> (y[8 * k + 8] - y[8 * k] - u[8 * k + 8]) / (u[8 * k] - u[8 * k + 8]))
                .summaryStatistics();
        assertThat(delays.getMin()).isBetween(0.2 - 1e-6, 0.21);
        assertThat(delays.getMax()).isBetween(0.59, 0.6 + 1e-6);
        assertThat(delays.getAverage()).isCloseTo(0.4, within(0.02));
    }

    @Test
    void theDefaultStepsFitTheLimits() {
        assertThat(run(DRIVE).scenario().toString()).contains("r steps to 1 at 0 s", "load steps to 1 at");
        BenchRun buck = run(Benches.BUCK + "limits: {u: [0, 0.9]}");
        // The duty cycle is then 1/12, and a load takes it down.
        assertThat(buck.scenario().toString()).contains("r steps to 1 at 0 s", "load steps to 0.02 at");
        assertThat(buck.recording().last("y")).isCloseTo(1, within(1e-3));
        assertThat(buck.faults()).isEmpty();
    }

    @Test
    void aDiagramWithNoLoadGetsOneAtItsActuator() {
        BenchRun run =
                run("plant: y = u/(s + 1)\ncontroller: u = (2 + 3/s)*(r - y)\ninputs: [r]\nerror: r - y\nperiod: 0.01");
        assertThat(run.scenario().toString()).contains("load at u steps to 1");
        assertThat(run.recording().last("u")).isCloseTo(0, within(1e-3));
    }

    @Test
    void theWorstPlantRunsToo() {
        List<BenchRun> runs = Benches.runs(
                Benches.read("plant: 1/s\nvariants: {mild: 0.5/s, hot: 30/s}\ncontroller: 1\nperiod: 0.1"),
                board -> board);
        assertThat(runs.stream().map(BenchRun::plant)).containsExactly("nominal", "hot");
        assertThat(runs.stream().map(BenchRun::recovers)).containsExactly(true, false);
    }

    @Test
    void eachChannelOfAPlainLoopHasItsOwnSignals() {
        Recording recording = run("""
                plant: [[1/s, 0], [0, 1/s]]
                controller: [[2, 0], [0, 2]]
                period: 0.01
                limits: {u: [-1, 1]}
                resolution: {y2: 1}
                scenario: {duration: 20, r1: 3, r2: -3}
                """).recording();
        assertThat(recording.last("y1")).isCloseTo(3, within(1e-9));
        assertThat(recording.last("y2")).isCloseTo(-2.5, within(0.011));
        assertThat(recording.lowest("u2")).isEqualTo(-1);
    }

    @Test
    void aLongRunKeepsFewSamplesButEveryExtreme() {
        Recording recording =
                run("plant: 1/s\ncontroller: 1\nperiod: 1\nscenario: {duration: 450001, r: [[1001, 5], [1002, 0]]}")
                        .recording();
        assertThat(recording.times()).hasSizeLessThan(100_002).endsWith(450_001);
        assertThat(recording.highest("y")).isCloseTo(5, within(1e-12));
        assertThat(recording.samples("y")).containsOnly(new double[] {0}, within(1e-12));
    }
}
