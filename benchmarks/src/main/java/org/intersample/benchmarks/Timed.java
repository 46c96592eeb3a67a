package org.intersample.benchmarks;

import static org.intersample.core.lti.Models.tf;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.InversionMethod;
import org.intersample.core.inversion.Reference;
import org.intersample.io.ProblemFile;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Redesign;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The settings that the benchmarks share. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 2)
@Measurement(iterations = 5, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"-Xmx1g", "-XX:+UseSerialGC"})
public abstract class Timed {
    static AnalogLoop fourDisk() {
        return ProblemFile.read(Path.of("examples/problems/four-disk.yaml"))
                .redesign()
                .analogLoop();
    }

    static Redesign servo() {
        return Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)"))
                .withWeight(tf("6.7/(s+0.067)"))
                .period(0.157)
                .withGainLimit(12)
                .withUpsampling(5);
    }

    static double[] invertMotion(int samples) {
        return Inversion.of(
                        tf("0.3125(s^2+15s+1500)/(s^2(s^2+37.5s+3750))"),
                        0.02,
                        0.02 * samples,
                        Reference.move(0.4, 0.01 * samples, 0.001, 3))
                .solve(InversionMethod.STABLE)
                .input(0);
    }
}
