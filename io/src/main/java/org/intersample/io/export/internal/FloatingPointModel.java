package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;
import org.jspecify.annotations.Nullable;

/** The floating-point code, with every product and sum rounded as the caller chooses. It allocates nothing in a step. */
public final class FloatingPointModel implements CodeModel {
    private final FloatingPointProgram program;
    private final Network network;
    private final DoubleUnaryOperator round;
    private final FloatingPointProgram.Addend[][] rows;
    private final double[][][] taps;
    private final double[][] gain;
    private final double[][] past;
    private final double[] operands;
    private final double[] changes;
    private final double[] carries;
    private final double[] fade;
    private final double[] outputs;
    private final double[] cuts;
    private final double[] largestSum;
    private final List<double[]> innerBounds = new ArrayList<>();
    private final @Nullable ActuatorRange perSample;
    private final Stop[] stops;
    private ActuatorRange limits;
    private int newest;
    private int fading;

    public FloatingPointModel(FloatingPointProgram program, DoubleUnaryOperator round) {
        Structure structure = program.structure();
        Limiter limiter = program.antiWindup().limiter();
        this.program = program;
        this.network = structure.network();
        this.round = round;
        this.rows = IntStream.range(0, network.weights().rows())
                .mapToObj(row -> program.row(row).toArray(FloatingPointProgram.Addend[]::new))
                .toArray(FloatingPointProgram.Addend[][]::new);
        this.taps = structure.taps().stream().map(Matrix::toArray).toArray(double[][][]::new);
        this.gain = program.antiWindup().gain().toArray();
        this.past = new double[taps.length][structure.inputs()];
        this.operands = new double[network.weights().columns() + structure.outputs()];
        this.changes = new double[network.signals()];
        this.carries = new double[network.signals()];
        this.fade = new double[structure.outputs()];
        this.outputs = new double[fade.length];
        this.stops = new Stop[fade.length];
        this.cuts = new double[fade.length];
        this.largestSum = new double[fade.length];
        this.perSample = limiter.perSample().orElse(null);
        this.limits = limiter.range().orElse(ActuatorRange.UNLIMITED);
    }

    /** The most that the magnitudes of an output's terms have added up to so far. Its rounding errors scale with that. */
    public double largestSum(int output) {
        return largestSum[output];
    }

    @Override
    public double[] step(double[] input) {
        System.arraycopy(input, 0, operands, network.signals(), input.length);
        newest = (newest == 0 ? past.length : newest) - 1;
        System.arraycopy(input, 0, past[newest], 0, input.length);
        for (int link = 0; link < network.links(); link++) {
            operands[link] = sum(rows[link]);
        }
        for (int i = 0; i < outputs.length; i++) {
            limit(i, unlimited(i));
        }
        fading = Math.max(0, fading - 1);
        for (int row = network.links(); row < changes.length; row++) {
            changes[row] = sum(rows[row]);
            for (int i = 0; i < cuts.length; i++) {
                changes[row] = plus(changes[row], gain[row - network.links()][i], cuts[i]);
            }
        }
        for (int row = network.links(); row < changes.length; row++) {
            store(row);
        }
        return outputs;
    }

    @Override
    public Stop stop(int output) {
        return stops[output];
    }

    @Override
    public void start(double[] input, double[] output) {
        Arrays.setAll(past, delay -> input.clone());
        System.arraycopy(input, 0, operands, network.signals(), input.length);
        System.arraycopy(output, 0, operands, network.weights().columns(), output.length);
        System.arraycopy(output, 0, outputs, 0, output.length);
        for (int state = 0; state < network.order(); state++) {
            operands[network.links() + state] = sum(program.started(state).toArray(FloatingPointProgram.Addend[]::new));
        }
        Arrays.fill(carries, 0);
        Arrays.setAll(fade, i -> sum(program.fade(i).toArray(FloatingPointProgram.Addend[]::new)));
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
        double rounded = program.type().round(factor);
        return () -> round.applyAsDouble(rounded * cuts[0]);
    }

    private double unlimited(int output) {
        double size = Math.abs(fading * fade[output]);
        double fir = 0;
        for (int delay = 0; delay < taps.length && taps.length > 1; delay++) {
            double[] inputs = past[(newest + delay) % past.length];
            for (int j = 0; j < inputs.length; j++) {
                fir = plus(fir, taps[delay][output][j], inputs[j]);
                size += Math.abs(taps[delay][output][j] * inputs[j]);
            }
        }
        operands[network.weights().columns() + output] = fir;
        FloatingPointProgram.Addend[] row = rows[network.signals() + output];
        for (FloatingPointProgram.Addend addend : row) {
            size += Math.abs(addend.weight() * operands[addend.operand()]);
        }
        largestSum[output] = Math.max(largestSum[output], size);
        return plus(sum(row), fading, fade[output]);
    }

    private void limit(int i, double unlimited) {
        double output = perSample == null
                ? unlimited
                : clamp(unlimited, plus(outputs[i], 1, perSample.low()), plus(outputs[i], 1, perSample.high()));
        outputs[i] = clamp(output, limits.low(), limits.high());
        stops[i] = Stop.of(output - unlimited, outputs[i] - output);
        double usable = outputs[i];
        for (int k = 0; k < innerBounds.size(); k++) {
            usable = clamp(usable, innerBounds.get(k)[0], innerBounds.get(k)[1]);
        }
        cuts[i] = plus(usable, -1, unlimited);
    }

    private void store(int row) {
        if (program.carries(row)) {
            double owed = plus(changes[row], 1, carries[row]);
            double sum = plus(operands[row], 1, owed);
            carries[row] = plus(owed, -1, plus(sum, -1, operands[row]));
            operands[row] = sum;
        } else {
            operands[row] = plus(changes[row], network.accumulates(row) ? 1 : 0, operands[row]);
        }
    }

    private double sum(FloatingPointProgram.Addend[] addends) {
        double sum = 0;
        for (FloatingPointProgram.Addend addend : addends) {
            sum = plus(sum, addend.weight(), operands[addend.operand()]);
        }
        return sum;
    }

    private double plus(double sum, double coefficient, double signal) {
        return coefficient == 0 ? sum : round.applyAsDouble(sum + round.applyAsDouble(coefficient * signal));
    }

    private static double clamp(double value, double low, double high) {
        return value < low ? low : value > high ? high : value;
    }
}
