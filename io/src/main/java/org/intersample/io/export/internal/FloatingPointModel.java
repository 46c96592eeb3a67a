package org.intersample.io.export.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;

/** The sums of the floating-point code, with every product and sum rounded as the caller chooses. It leaves out the carries. */
public final class FloatingPointModel implements CodeModel {
    private final Structure structure;
    private final Network network;
    private final BumplessStart start;
    private final Matrix gain;
    private final DoubleUnaryOperator round;
    private final double[][] past;
    private final double[] signals;
    private final double[] fade;
    private final double[] largestSum;
    private ActuatorRange limits;
    private int fading;

    public FloatingPointModel(
            Structure structure, BumplessStart start, Optional<AntiWindup> antiWindup, DoubleUnaryOperator round) {
        this.structure = structure;
        this.network = structure.network();
        this.start = start;
        this.gain =
                antiWindup.map(AntiWindup::gain).orElseGet(() -> Matrix.zeros(network.order(), structure.outputs()));
        this.limits = antiWindup
                .map(AntiWindup::limits)
                .orElseGet(() -> new ActuatorRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        this.round = round;
        this.past = new double[structure.taps().size()][structure.inputs()];
        this.signals = new double[network.signals() + structure.inputs()];
        this.fade = new double[structure.outputs()];
        this.largestSum = new double[structure.outputs()];
    }

    /** The most that the magnitudes of an output's terms have added up to so far. Its rounding errors scale with that. */
    public double largestSum(int output) {
        return largestSum[output];
    }

    @Override
    public double[] step(double[] input) {
        System.arraycopy(past, 0, past, 1, past.length - 1);
        past[0] = input.clone();
        System.arraycopy(input, 0, signals, network.signals(), input.length);
        for (int link = 0; link < network.links(); link++) {
            signals[link] = row(link);
        }
        double[] changes = IntStream.range(network.links(), network.signals())
                .mapToDouble(this::row)
                .toArray();
        double[] outputs = new double[structure.outputs()];
        for (int i = 0; i < outputs.length; i++) {
            double free = unclamped(i);
            outputs[i] = Math.max(limits.low(), Math.min(limits.high(), free));
            for (int state = 0; state < changes.length; state++) {
                changes[state] = plus(changes[state], gain.get(state, i), outputs[i] - free);
            }
        }
        for (int state = 0; state < changes.length; state++) {
            int row = network.links() + state;
            signals[row] = plus(changes[state], network.accumulates(row) ? 1 : 0, signals[row]);
        }
        fading = Math.max(0, fading - 1);
        return outputs;
    }

    @Override
    public void start(double[] input, double[] output) {
        Arrays.fill(past, input.clone());
        double[] both =
                DoubleStream.concat(Arrays.stream(input), Arrays.stream(output)).toArray();
        for (int state = 0; state < network.order(); state++) {
            signals[network.links() + state] = product(start.states(), state, both);
        }
        start.fade().ifPresent(slope -> Arrays.setAll(fade, i -> product(slope, i, both)));
        fading = BumplessStart.FADE_SAMPLES;
    }

    @Override
    public void setLimits(ActuatorRange limits) {
        this.limits = limits;
    }

    private double unclamped(int output) {
        double sum = 0;
        double size = Math.abs(fading * fade[output]);
        for (int delay = 0; delay < past.length; delay++) {
            for (int j = 0; j < structure.inputs(); j++) {
                double tap = structure.taps().get(delay).get(output, j);
                sum = plus(sum, tap, past[delay][j]);
                size += Math.abs(tap * past[delay][j]);
            }
        }
        int row = network.signals() + output;
        for (int column = 0; column < signals.length; column++) {
            size += Math.abs(network.coefficient(row, column) * signals[column]);
        }
        largestSum[output] = Math.max(largestSum[output], size);
        return plus(plus(sum, 1, row(row)), fading, fade[output]);
    }

    private double row(int row) {
        double sum = 0;
        for (int column = 0; column < signals.length; column++) {
            sum = plus(sum, network.coefficient(row, column), signals[column]);
        }
        return sum;
    }

    private double product(Matrix matrix, int row, double[] vector) {
        double sum = 0;
        for (int j = 0; j < vector.length; j++) {
            sum = plus(sum, matrix.get(row, j), vector[j]);
        }
        return sum;
    }

    private double plus(double sum, double coefficient, double signal) {
        return coefficient == 0 ? sum : round.applyAsDouble(sum + round.applyAsDouble(coefficient * signal));
    }
}
