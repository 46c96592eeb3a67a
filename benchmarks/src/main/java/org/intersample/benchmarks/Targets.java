package org.intersample.benchmarks;

import java.util.List;
import java.util.Optional;
import org.intersample.core.Bounds;
import org.intersample.core.Norm;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Solver;
import org.openjdk.jmh.annotations.Benchmark;

/** The headline cases. */
public class Targets extends Timed {
    private final AnalogLoop fourDisk = fourDisk();
    private final DiscreteModel taps =
            fourDisk.period(0.1).withGainLimit(2).fir(64).controller();

    @Benchmark
    public List<String> tunedBuck() {
        return buck(0).tuned().faults();
    }

    @Benchmark
    public Norm exactNormFourDisk() {
        return fourDisk.period(0.1).assess("fir", taps).error();
    }

    @Benchmark
    public Optional<Bounds> firstOrderByLmi() {
        return servo().firFirstOrder(64).objective();
    }

    @Benchmark
    public Optional<Bounds> firstOrderByCuttingPlanes() {
        return servo().withSolver(Solver.CUTTING_PLANE).firFirstOrder(64).objective();
    }

    @Benchmark
    public Norm firFourDisk() {
        return fourDisk.period(0.1).withGainLimit(2).fir(64).error();
    }

    @Benchmark
    public double[] stableInversionOfAMillionSamples() {
        return invertMotion(1_000_000);
    }
}
