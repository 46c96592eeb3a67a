package org.intersample.io.export.internal.fixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Network;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.CodeModel;

/** The fixed-point C code, bit for bit. Where C would overflow, this throws {@link ArithmeticException}. */
public final class FixedPointModel implements CodeModel {
    private final FixedPointProgram program;
    private final Network network;
    private final double[][][] taps;
    private final long[][] past;
    private final long[] signals;
    private final long[] sums;
    private final long[] fade;
    private final long[] held;
    private final long[] cuts;
    private final double[] outputs;
    private final List<Optional<long[]>> largestChanges;
    private final List<double[]> innerBounds = new ArrayList<>();
    private long[] given = {};
    private final Stop[] stops;
    private ActuatorRange limits;
    private int newest;
    private int fading;

    public FixedPointModel(FixedPointProgram program) {
        this.program = program;
        this.network = program.counted().network();
        this.taps = program.taps().stream().map(Matrix::toArray).toArray(double[][][]::new);
        this.past = new long[taps.length][program.counted().inputs()];
        this.signals = new long[network.signals()];
        this.sums = new long[signals.length];
        this.fade = new long[program.outputs().size()];
        this.held = new long[fade.length];
        this.cuts = new long[fade.length];
        this.outputs = new double[fade.length];
        this.stops = new Stop[fade.length];
        this.largestChanges = IntStream.range(0, fade.length)
                .mapToObj(program::largestChanges)
                .toList();
        this.limits = program.antiWindup().limiter().range().orElseThrow();
    }

    @Override
    public double[] step(double[] input) {
        newest = (newest == 0 ? past.length : newest) - 1;
        for (int j = 0; j < input.length; j++) {
            past[newest][j] = (long) input[j];
        }
        for (int row = 0; row < sums.length; row++) {
            sums[row] = sum(program.signals().get(row).terms());
            if (row < network.links()) {
                store(row, sums[row]);
            }
        }
        for (int i = 0; i < outputs.length; i++) {
            FixedPointProgram.Output output = program.outputs().get(i);
            limit(i, Math.addExact(sum(output.terms()), Math.multiplyExact(fade[i], fading)), output.fraction());
            for (int state = 0; state < network.order(); state++) {
                Optional<Term> steering = output.steering().get(state);
                if (steering.isPresent()) {
                    int row = network.links() + state;
                    sums[row] = Math.addExact(sums[row], steering.get().of(cuts[i]));
                }
            }
        }
        for (int row = network.links(); row < sums.length; row++) {
            store(row, Math.addExact(network.accumulates(row) ? signals[row] : 0, sums[row]));
        }
        fading = Math.max(0, fading - 1);
        return outputs;
    }

    @Override
    public Stop stop(int output) {
        return stops[output];
    }

    @Override
    public void start(double[] input, double[] output) {
        Arrays.setAll(past, delay -> counts(input));
        given = counts(output);
        for (int row = network.links(); row < signals.length; row++) {
            store(row, sum(program.signals().get(row).start()));
        }
        Arrays.setAll(fade, i -> sum(program.outputs().get(i).fade()));
        Arrays.setAll(
                held, i -> Term.shifted(given[i], -program.outputs().get(i).fraction()));
        fading = BumplessStart.FADE_SAMPLES;
    }

    @Override
    public void setLimits(ActuatorRange limits) {
        this.limits = limits;
    }

    @Override
    public void heldWithin(double[] lowAndHigh) {
        innerBounds.add(lowAndHigh);
    }

    @Override
    public DoubleSupplier cutTimes(double factor) {
        Term term = program.ofCut(factor).orElseThrow();
        return () -> (double) term.of(cuts[0]);
    }

    private void limit(int i, long unlimited, int fraction) {
        long output = unlimited;
        if (largestChanges.get(i).isPresent()) {
            long[] changes = largestChanges.get(i).get();
            output = clamp(output, Math.addExact(held[i], changes[0]), Math.addExact(held[i], changes[1]));
        }
        held[i] = clampToCounts(output, limits.low(), limits.high(), fraction);
        outputs[i] = (double) ((held[i] + (1L << (fraction - 1))) >> fraction);
        stops[i] = Stop.of(Long.compare(output, unlimited), Long.compare(held[i], output));
        long usable = held[i];
        for (int k = 0; k < innerBounds.size(); k++) {
            usable = clampToCounts(usable, innerBounds.get(k)[0], innerBounds.get(k)[1], fraction);
        }
        cuts[i] = Math.subtractExact(usable, unlimited);
    }

    private static long clampToCounts(long value, double low, double high, int fraction) {
        return clamp(value, Term.shifted((long) low, -fraction), Term.shifted((long) high, -fraction));
    }

    private static long clamp(long value, long low, long high) {
        return value < low ? low : Math.min(value, high);
    }

    private void store(int row, long value) {
        long end = 1L << program.signals().get(row).bits();
        signals[row] = clamp(value, -end, end - 1);
    }

    private long sum(List<Term> terms) {
        long sum = 0;
        for (int k = 0; k < terms.size(); k++) {
            sum = Math.addExact(sum, terms.get(k).of(read(terms.get(k).operand())));
        }
        return sum;
    }

    private long read(Operand operand) {
        return switch (operand.kind()) {
            case INPUT -> past[newest][operand.index()];
            case LINK -> signals[operand.index()];
            case STATE -> signals[network.links() + operand.index()];
            case FIR_SUM -> firSum(operand.index());
            case GIVEN_OUTPUT -> given[operand.index()];
            case CUT_OFF -> cuts[operand.index()];
        };
    }

    private long firSum(int output) {
        long sum = 0;
        for (int delay = 0; delay < past.length; delay++) {
            long[] inputs = past[(newest + delay) % past.length];
            for (int j = 0; j < inputs.length; j++) {
                sum = Math.addExact(sum, Math.toIntExact((long) taps[delay][output][j]) * inputs[j]);
            }
        }
        return sum;
    }

    private static long[] counts(double[] values) {
        return Arrays.stream(values).mapToLong(value -> (long) value).toArray();
    }
}
