package org.intersample.io.export.internal.fixed;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Network;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.CodeModel;

/** The fixed-point C code, bit for bit. Where C would overflow, this throws {@link ArithmeticException}. */
public final class FixedPointModel implements CodeModel {
    private final FixedPointProgram program;
    private final Network network;
    private final List<Matrix> taps;
    private final long[][] past;
    private final long[] signals;
    private final long[] fade;
    private long[] given = {};
    private ActuatorRange limits;
    private int fading;

    public FixedPointModel(FixedPointProgram program) {
        this.program = program;
        this.network = program.counted().network();
        this.taps = program.taps();
        this.past = new long[taps.size()][program.counted().inputs()];
        this.signals = new long[network.signals()];
        this.fade = new long[program.outputs().size()];
        this.limits = program.antiWindup().limits();
    }

    @Override
    public double[] step(double[] input) {
        System.arraycopy(past, 0, past, 1, past.length - 1);
        past[0] = counts(input);
        long[] sums = new long[signals.length];
        for (int row = 0; row < sums.length; row++) {
            sums[row] = sum(program.signals().get(row).terms());
            if (row < network.links()) {
                store(row, sums[row]);
            }
        }
        double[] outputs = new double[fade.length];
        for (int i = 0; i < outputs.length; i++) {
            FixedPointProgram.Output output = program.outputs().get(i);
            int fraction = output.fraction();
            long free = Math.addExact(sum(output.terms()), Math.multiplyExact(fade[i], fading));
            long held = Math.max(
                    Term.shifted((long) limits.low(), -fraction),
                    Math.min(Term.shifted((long) limits.high(), -fraction), free));
            for (int row = network.links(); row < sums.length; row++) {
                long steering = output.steering()
                        .get(row - network.links())
                        .map(term -> term.of(Math.subtractExact(held, free)))
                        .orElse(0L);
                sums[row] = Math.addExact(sums[row], steering);
            }
            outputs[i] = (double) ((held + (1L << (fraction - 1))) >> fraction);
        }
        for (int row = network.links(); row < sums.length; row++) {
            store(row, Math.addExact(network.accumulates(row) ? signals[row] : 0, sums[row]));
        }
        fading = Math.max(0, fading - 1);
        return outputs;
    }

    @Override
    public void start(double[] input, double[] output) {
        Arrays.fill(past, counts(input));
        given = counts(output);
        for (int row = network.links(); row < signals.length; row++) {
            store(row, sum(program.signals().get(row).start()));
        }
        Arrays.setAll(fade, i -> sum(program.outputs().get(i).fade()));
        fading = BumplessStart.FADE_SAMPLES;
    }

    @Override
    public void setLimits(ActuatorRange limits) {
        this.limits = limits;
    }

    private void store(int row, long value) {
        long end = 1L << program.signals().get(row).bits();
        signals[row] = Math.max(-end, Math.min(end - 1, value));
    }

    private long sum(List<Term> terms) {
        long sum = 0;
        for (Term term : terms) {
            sum = Math.addExact(sum, term.of(read(term.operand())));
        }
        return sum;
    }

    private long read(Operand operand) {
        return switch (operand.kind()) {
            case INPUT -> past[0][operand.index()];
            case LINK -> signals[operand.index()];
            case STATE -> signals[network.links() + operand.index()];
            case FIR_SUM -> firSum(operand.index());
            case GIVEN_OUTPUT -> given[operand.index()];
            case CUT_OFF -> throw new IllegalArgumentException("only the anti-windup reads what is cut off");
        };
    }

    private long firSum(int output) {
        long sum = 0;
        for (int delay = 0; delay < past.length; delay++) {
            for (int j = 0; j < past[delay].length; j++) {
                sum = Math.addExact(sum, Math.toIntExact((long) taps.get(delay).get(output, j)) * past[delay][j]);
            }
        }
        return sum;
    }

    private static long[] counts(double[] values) {
        return Arrays.stream(values).mapToLong(value -> (long) value).toArray();
    }
}
