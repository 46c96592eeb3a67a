package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.CodeModel;
import org.intersample.io.export.internal.FloatingPointModel;
import org.intersample.io.export.internal.FloatingPointProgram;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.export.internal.routine.RunningCode;

/**
 * Inputs and the outputs that one routine must give for them. The samples are small noise, a large input of each sign, which reaches any
 * limits, and noise again. Narrower limits are set before the second large input, and a bumpless start comes before the last noise. In each
 * sample all routines run in turn on one state, so the test also covers what inner tasks tell outer ones.
 *
 * @param outputs by sample and channel
 * @param tolerances empty if the outputs must be exact
 */
record SelfTest(Script script, List<double[]> outputs, List<double[]> tolerances) {
    /** The samples of each large input. The noise has twice as many. */
    private static final int PHASE_SAMPLES = 24;
    /** An unstable controller's test ends before it has amplified a rounding error by this. */
    private static final double MOST_GROWTH = 1e3;
    /** The inputs are lowered so that they, and the outputs before any limit, stay below this and so far within a float. */
    private static final double LARGEST_SIGNAL = 1e18;
    /** Tolerances as a share of the terms of an output: 128 last bits in float, and 6 of the 16 digits in double. */
    private static final double FLOAT_TOLERANCE = 0x1p-17;

    private static final double DOUBLE_TOLERANCE = 1e-10;
    /** A compiler may fuse or reorder the operations, so it gets this many times the error that one order of them showed. */
    private static final double REORDERING = 16;

    /**
     * What the test does, in the units of the code.
     *
     * @param inputs by sample and argument
     * @param narrowed the limits from sample {@code narrowAt} on
     * @param given the outputs of the bumpless start at sample {@code startAt}
     */
    record Script(
            List<double[]> inputs, int narrowAt, Optional<ActuatorRange> narrowed, int startAt, List<Double> given) {
        double[] play(int sample, RunningCode code, int routine) {
            if (sample == narrowAt) {
                narrowed.ifPresent(code.model(routine)::setLimits);
            }
            if (sample == startAt) {
                code.start(
                        routine,
                        inputs.get(sample),
                        given.stream().mapToDouble(value -> value).toArray());
            }
            return code.step(routine, inputs.get(sample)).clone();
        }
    }

    /** A test for each routine. The routines' scripts have the same length and the same phases. */
    static List<SelfTest> of(List<Routine> routines) {
        double growth = routines.stream()
                .mapToDouble(routine ->
                        Eigenvalues.largestModulus(routine.program().structure().poles()))
                .reduce(1, Math::max);
        int phase = (int) Math.max(1, Math.min(PHASE_SAMPLES, Math.log(MOST_GROWTH) / Math.log(growth) / 6));
        int taps = routines.stream()
                .mapToInt(routine -> routine.program().structure().taps().size())
                .reduce(1, Math::max);
        List<SelfTest> tests = routines.stream()
                .map(routine -> new SelfTest(
                        script(routine, phase, 2 * phase + taps - 1), new ArrayList<>(), new ArrayList<>()))
                .toList();
        if (routines.get(0).program().type().isFixed()) {
            RunningCode code = new RunningCode(routines);
            for (int k = 0; k < tests.get(0).script.inputs.size(); k++) {
                for (int routine = 0; routine < tests.size(); routine++) {
                    tests.get(routine).outputs.add(tests.get(routine).script.play(k, code, routine));
                }
            }
        } else {
            playInFloatingPoint(routines, tests, growth);
        }
        return tests;
    }

    private static void playInFloatingPoint(List<Routine> routines, List<SelfTest> tests, double growth) {
        NumberType type = routines.get(0).program().type();
        List<FloatingPointModel> sums = models(routines, value -> value);
        RunningCode exact = new RunningCode(routines, sums);
        // This run keeps the 24 bits of a float, without the limits of its exponent.
        RunningCode single = new RunningCode(routines, models(routines, NumberType.Q15::round));
        double[][] drifts = new double[tests.size()][tests.get(0).script.given.size()];
        for (int k = 0; k < tests.get(0).script.inputs.size(); k++) {
            for (int routine = 0; routine < tests.size(); routine++) {
                SelfTest test = tests.get(routine);
                FloatingPointModel model = sums.get(routine);
                double[] drift = drifts[routine];
                double[] expected = test.script.play(k, exact, routine);
                double[] rounded = test.script.play(k, single, routine);
                Arrays.setAll(drift, i -> Math.max(drift[i], Math.abs(rounded[i] - expected[i])));
                double amplified = Math.min(MOST_GROWTH, Math.pow(growth, k));
                double[] tolerance = IntStream.range(0, drift.length)
                        .mapToDouble(i -> (type == NumberType.FLOAT ? 1 : DOUBLE_TOLERANCE / FLOAT_TOLERANCE)
                                * (FLOAT_TOLERANCE * amplified * (model.largestSum(i) + Math.abs(expected[i]))
                                        + REORDERING * drift[i]))
                        .toArray();
                if (!DoubleStream.concat(Arrays.stream(expected), Arrays.stream(tolerance))
                        .allMatch(value -> Double.isFinite(type.round(value)))) {
                    // The range of the type ends the test early.
                    return;
                }
                test.outputs.add(Arrays.stream(expected).map(type::round).toArray());
                test.tolerances.add(Arrays.stream(tolerance)
                        .map(value -> Math.max(value, type == NumberType.FLOAT ? Float.MIN_NORMAL : Double.MIN_NORMAL))
                        .toArray());
            }
        }
    }

    private static List<FloatingPointModel> models(List<Routine> routines, DoubleUnaryOperator round) {
        return routines.stream()
                .map(routine -> new FloatingPointModel((FloatingPointProgram) routine.program(), round))
                .toList();
    }

    /** The first noise has {@code first} samples. */
    private static Script script(Routine routine, int phase, int first) {
        NumberType type = routine.program().type();
        double word = Math.scalb(1.0, type.bits());
        DoubleUnaryOperator round = type.isFixed()
                ? value -> Math.min(word - 1, Math.copySign(Math.ceil(Math.abs(value)), value))
                : type::round;
        OptionalDouble range = type.isFixed()
                ? OptionalDouble.of(word)
                : routine.plan().ranges().input();
        Optional<ActuatorRange> limits =
                routine.program().antiWindup().limiter().range();
        Matrix sums = routine.plan().sums();
        Random random = new Random(1);
        List<double[]> noise = Stream.generate(
                        () -> random.doubles(sums.columns(), -1, 1).toArray())
                .limit(first + 2L * phase)
                .toList();
        double peak = peakOutput(
                routine.program().structure(), noise.stream().map(sums::times).toList());
        double largest = LARGEST_SIGNAL / Math.max(1, peak);
        double room = limits.map(ends -> ends.high() / 4 - ends.low() / 4).orElse(Double.POSITIVE_INFINITY);
        double small = Math.min(Math.min(range.orElse(1), largest), room / peak);
        double large = Math.min(range.orElse(16 * small), largest);
        List<double[]> inputs = new ArrayList<>();
        for (int k = 0; k < noise.size() + 2 * phase; k++) {
            int late = k - first;
            double[] input = new double[sums.columns()];
            for (int j = 0; j < input.length; j++) {
                // An argument that is subtracted gets the other sign, so that the difference is large too.
                boolean subtracted =
                        Arrays.stream(sums.transpose().toArray()[j]).anyMatch(weight -> weight < 0);
                input[j] = round.applyAsDouble(
                        late < 0 || late >= 2 * phase
                                ? small * noise.get(late < 0 ? k : k - 2 * phase)[j]
                                : (late < phase) != subtracted ? large : -large);
            }
            inputs.add(input);
        }
        double typical = small * peak / 2;
        List<Double> given = Collections.nCopies(
                routine.program().structure().outputs(),
                round.applyAsDouble(limits.map(ends -> Math.max(ends.at(0.25), Math.min(ends.at(0.75), typical)))
                        .orElse(typical)));
        return new Script(
                inputs,
                first + phase,
                limits.map(ends ->
                        new ActuatorRange(round.applyAsDouble(ends.at(0.125)), round.applyAsDouble(ends.at(0.875)))),
                first + 2 * phase,
                given);
    }

    private static double peakOutput(Structure structure, List<double[]> inputs) {
        CodeModel free = new FloatingPointProgram(
                        NumberType.DOUBLE,
                        structure,
                        AntiWindup.of(structure, NumberType.DOUBLE, Limiter.NONE),
                        new BumplessStart(Matrix.zeros(0, 0), Optional.empty()))
                .model();
        double peak = Double.MIN_NORMAL;
        for (double[] input : inputs) {
            for (double output : free.step(input)) {
                peak = Math.abs(output) > peak ? Math.min(Math.abs(output), Double.MAX_VALUE) : peak;
            }
        }
        return peak;
    }
}
