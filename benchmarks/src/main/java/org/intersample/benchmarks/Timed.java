package org.intersample.benchmarks;

import static org.intersample.core.lti.Models.tf;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.InversionMethod;
import org.intersample.core.inversion.Reference;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.io.ProblemFile;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Tolerance;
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

    /** The buck converter of the examples, with tolerances on the first few of its parameters. */
    static Redesign buck(int tolerances) {
        Map<String, Double> nominal = Map.of("Vin", 12.0, "L", 4.7e-6, "C", 100e-6, "R", 1.1, "ESR", 5e-3, "RL", 20e-3);
        List<Tolerance> ranges = Stream.of("Vin", "L", "C", "R", "ESR", "RL")
                .limit(tolerances)
                .map(name -> new Tolerance(
                        name, 0.8 * nominal.getOrDefault(name, 0.0), 1.2 * nominal.getOrDefault(name, 0.0)))
                .toList();
        Function<Map<String, Double>, ContinuousModel> plant = values -> {
            ToDoubleFunction<String> of = name -> values.getOrDefault(name, nominal.getOrDefault(name, 0.0));
            double l = of.applyAsDouble("L");
            double c = of.applyAsDouble("C");
            double r = of.applyAsDouble("R");
            double esr = of.applyAsDouble("ESR");
            double rl = of.applyAsDouble("RL");
            double gain = of.applyAsDouble("Vin") * r;
            return tf(new double[] {gain * esr * c, gain}, new double[] {
                l * c * (r + esr), l + c * (r * esr + rl * r + rl * esr), r + rl
            });
        };
        AnalogLoop loop = Redesign.of(plant.apply(nominal), tf("7270(1+s/23250)(1+s/45900)/(s(1+s/1.257e6)(1+s/2e6))"));
        return (ranges.isEmpty() ? loop : loop.withTolerances(ranges, plant))
                .period(2.5e-6)
                .withComputationDelay(1.25e-6);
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
