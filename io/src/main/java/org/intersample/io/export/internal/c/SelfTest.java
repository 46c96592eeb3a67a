package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.SignalRanges;
import org.intersample.io.export.internal.fixed.FixedPointModel;
import org.intersample.io.export.internal.fixed.FixedPointProgram;

/**
 * Inputs and the outputs that the code must give for them. The samples are small noise, a large input of each sign, which reaches any
 * limits, and noise again. Narrower limits are set before the second large input, and a bumpless start comes before the last noise.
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
     * @param inputs by sample and channel
     * @param narrowed the limits from sample {@code narrowAt} on
     * @param given the output of the bumpless start at sample {@code startAt}, on every channel
     */
    record Script(List<double[]> inputs, int narrowAt, Optional<ActuatorRange> narrowed, int startAt, double given) {
        double[] play(int sample, CodeModel model, int outputs) {
            if (sample == narrowAt) {
                narrowed.ifPresent(model::setLimits);
            }
            if (sample == startAt) {
                double[] output = new double[outputs];
                Arrays.fill(output, given);
                model.start(inputs.get(sample), output);
            }
            return model.step(inputs.get(sample));
        }
    }

    static SelfTest of(FixedPointProgram program) {
        double word = Math.scalb(1.0, program.type().bits());
        Script script = script(
                program.counted(),
                new SignalRanges(
                        OptionalDouble.of(word),
                        Optional.of(program.antiWindup().limits())),
                value -> Math.min(word - 1, Math.copySign(Math.ceil(Math.abs(value)), value)));
        CodeModel model = new FixedPointModel(program);
        List<double[]> outputs = new ArrayList<>();
        for (int k = 0; k < script.inputs.size(); k++) {
            outputs.add(script.play(k, model, program.outputs().size()));
        }
        return new SelfTest(script, outputs, List.of());
    }

    static SelfTest of(
            NumberType type,
            Structure structure,
            BumplessStart start,
            Optional<AntiWindup> antiWindup,
            OptionalDouble inputRange) {
        Script script =
                script(structure, new SignalRanges(inputRange, antiWindup.map(AntiWindup::limits)), type::round);
        FloatingPointModel exact = new FloatingPointModel(structure, start, antiWindup, value -> value);
        // This run keeps the 24 bits of a float, without the limits of its exponent.
        FloatingPointModel single = new FloatingPointModel(structure, start, antiWindup, NumberType.Q15::round);
        int channels = structure.outputs();
        double growth = growth(structure);
        double[] drift = new double[channels];
        List<double[]> outputs = new ArrayList<>();
        List<double[]> tolerances = new ArrayList<>();
        for (int k = 0; k < script.inputs.size(); k++) {
            double[] expected = script.play(k, exact, channels);
            double[] rounded = script.play(k, single, channels);
            Arrays.setAll(drift, i -> Math.max(drift[i], Math.abs(rounded[i] - expected[i])));
            double amplified = Math.min(MOST_GROWTH, Math.pow(growth, k));
            double[] tolerance = IntStream.range(0, channels)
                    .mapToDouble(i -> (type == NumberType.FLOAT ? 1 : DOUBLE_TOLERANCE / FLOAT_TOLERANCE)
                            * (FLOAT_TOLERANCE * amplified * (exact.largestSum(i) + Math.abs(expected[i]))
                                    + REORDERING * drift[i]))
                    .toArray();
            if (!DoubleStream.concat(Arrays.stream(expected), Arrays.stream(tolerance))
                    .allMatch(value -> Double.isFinite(type.round(value)))) {
                // The range of the type ends the test early.
                break;
            }
            outputs.add(Arrays.stream(expected).map(type::round).toArray());
            tolerances.add(Arrays.stream(tolerance)
                    .map(value -> Math.max(value, type == NumberType.FLOAT ? Float.MIN_NORMAL : Double.MIN_NORMAL))
                    .toArray());
        }
        return new SelfTest(script, outputs, tolerances);
    }

    private static Script script(Structure structure, SignalRanges ranges, DoubleUnaryOperator round) {
        int phase = (int) Math.max(1, Math.min(PHASE_SAMPLES, Math.log(MOST_GROWTH) / Math.log(growth(structure)) / 6));
        Random random = new Random(1);
        List<double[]> noise = Stream.generate(
                        () -> random.doubles(structure.inputs(), -1, 1).toArray())
                .limit(4L * phase + structure.taps().size() - 1)
                .toList();
        double peak = peakOutput(structure, noise);
        double largest = LARGEST_SIGNAL / Math.max(1, peak);
        double room =
                ranges.limits().map(range -> range.high() / 4 - range.low() / 4).orElse(Double.POSITIVE_INFINITY);
        double small = Math.min(Math.min(ranges.input().orElse(1), largest), room / peak);
        double large = Math.min(ranges.input().orElse(16 * small), largest);
        double given = small * peak / 2;
        int first = noise.size() - 2 * phase;
        List<double[]> inputs = new ArrayList<>();
        for (int k = 0; k < noise.size() + 2 * phase; k++) {
            int late = k - first;
            double[] input = new double[structure.inputs()];
            for (int j = 0; j < input.length; j++) {
                input[j] = round.applyAsDouble(
                        late < 0 || late >= 2 * phase
                                ? small * noise.get(late < 0 ? k : k - 2 * phase)[j]
                                : late < phase ? large : -large);
            }
            inputs.add(input);
        }
        return new Script(
                inputs,
                first + phase,
                ranges.limits()
                        .map(range -> new ActuatorRange(
                                round.applyAsDouble(range.at(0.125)), round.applyAsDouble(range.at(0.875)))),
                first + 2 * phase,
                round.applyAsDouble(ranges.limits()
                        .map(range -> Math.max(range.at(0.25), Math.min(range.at(0.75), given)))
                        .orElse(given)));
    }

    private static double peakOutput(Structure structure, List<double[]> inputs) {
        CodeModel free = new FloatingPointModel(
                structure, new BumplessStart(Matrix.zeros(0, 0), Optional.empty()), Optional.empty(), value -> value);
        double peak = Double.MIN_NORMAL;
        for (double[] input : inputs) {
            for (double output : free.step(input)) {
                peak = Math.abs(output) > peak ? Math.min(Math.abs(output), Double.MAX_VALUE) : peak;
            }
        }
        return peak;
    }

    private static double growth(Structure structure) {
        return Math.max(1, Eigenvalues.largestModulus(structure.poles()));
    }
}
