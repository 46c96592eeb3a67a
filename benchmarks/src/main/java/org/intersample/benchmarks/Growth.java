package org.intersample.benchmarks;

import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.Bounds;
import org.intersample.core.Norm;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Redesign;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** How the time grows with each size. */
public final class Growth {
    private Growth() {}

    /** Design, refinement and certificate on the four-disk loop. */
    public static class InTaps extends Timed {
        @Param({"16", "64", "160", "320", "640"})
        public int taps;

        private final AnalogLoop loop = fourDisk();

        @Benchmark
        public Norm fir() {
            return loop.period(0.1).withGainLimit(2).fir(taps).error();
        }
    }

    /** The first-order design of the servo with 64 taps. */
    public static class InUpsampling extends Timed {
        @Param({"5", "10", "20", "40"})
        public int upsampling;

        @Benchmark
        public Optional<Bounds> firstOrder() {
            return servo().withUpsampling(upsampling).firFirstOrder(64).objective();
        }
    }

    /** A lightly damped structure with a collocated lead controller. */
    public static class InStates extends Timed {
        @Param({"8", "16", "32", "64"})
        public int states;

        private Redesign problem() {
            ContinuousModel plant = IntStream.rangeClosed(1, states / 2)
                    .mapToObj(k -> tf(new double[] {1.0 / k}, new double[] {1, 0.04 * k, (double) k * k}))
                    .reduce(ContinuousModel::plus)
                    .orElseThrow();
            return Redesign.of(plant, tf("4(s+1)/(0.1s+1)")).period(0.02);
        }

        @Benchmark
        public Norm exactNorm() {
            return problem().tustin().error();
        }

        @Benchmark
        public Norm iir() {
            return problem().iir().error();
        }
    }

    /** The tuned buck converter. With n tolerances there are 2ⁿ corners, 16 points inside and the nominal plant. */
    public static class InPlants extends Timed {
        @Param({"2", "4", "6"})
        public int tolerances;

        @Benchmark
        public List<String> tuned() {
            return buck(tolerances).tuned().faults();
        }
    }

    /** Stable inversion on the motion plant. */
    public static class InHorizon extends Timed {
        @Param({"10000", "100000", "1000000", "4000000"})
        public int samples;

        @Benchmark
        public double[] stableInversion() {
            return invertMotion(samples);
        }
    }
}
