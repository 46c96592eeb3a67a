package org.intersample.io.export.internal.fixed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Poles;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.ImpulseSums;

/**
 * What the rounding of signals does in a fixed-point program, in counts and for the worst channel.
 *
 * <p>Each rounding is taken as an independent error that is uniform over one last bit (Oppenheim and Weinstein, Proc. IEEE 60(8), 1972).
 * An integrator or a resonator would sum such errors without end, which only the loop prevents. So where the controller is not
 * stable, the anti-windup's feedback stands in for the loop. The noise is therefore an estimate and no bound.
 *
 * @param noise the root mean square of the output's error, the rounding of the output itself included
 * @param deadBand the largest steady input that can leave the steady output unchanged
 * @param stalls whether an integrator can miss a steady input of one count
 * @param jump the most that a pulse of one input count moves an output in the first samples
 * @param swing at least the most that any input can move the output; infinite unless the controller is stable
 */
public record Quantization(double noise, double deadBand, boolean stalls, double jump, double swing) {
    /** A uniform error over one count has this variance. */
    private static final double ONE_COUNT_VARIANCE = 1.0 / 12;
    /** A steady gain this far below its neighbours is zero but for rounding. */
    private static final double NEGLIGIBLE = 1e-9;

    private static final int JUMP_SAMPLES = 16;

    static Quantization of(FixedPointProgram program) {
        Structure counted = program.counted();
        Realization exact = counted.network().realization();
        boolean stable = counted.poles().stream().allMatch(Poles::decays);
        Matrix gain = program.antiWindup().gain().times(stable ? 0 : 1);
        Realization errors = held(errorPaths(program), gain);
        Matrix offsets = errors.at(1);
        List<Double> energies = ImpulseSums.of(errors).energies();
        double noise = IntStream.range(0, counted.outputs())
                .mapToDouble(i -> Math.hypot(
                        Math.sqrt(ONE_COUNT_VARIANCE * (1 + energies.get(i))), Scaling.magnitudes(offsets, i) / 2))
                .max()
                .orElseThrow();

        // In the steady state M·u = N·e + offsets, where K = M⁻¹N. An integrator is a direction in which M is zero.
        Matrix identity = Matrix.identity(counted.outputs());
        Matrix m = held(
                        new Realization(exact.a(), Matrix.zeros(exact.order(), counted.outputs()), exact.c(), identity),
                        gain)
                .at(1);
        Matrix n = new AntiWindup(program.antiWindup().limiter(), gain).heldGain(counted);
        Svd directions = Svd.of(m);
        Matrix turn = directions.u().transpose();
        Matrix hidden = Matrix.beside(turn.times(m).times(0.5), turn.times(offsets));
        Matrix drive = turn.times(n);
        double deadBand = 0;
        boolean stalls = false;
        for (int j : steadyInputs(counted, n)) {
            double least = Double.POSITIVE_INFINITY;
            boolean integrates = false;
            for (int i = 0; i < counted.outputs(); i++) {
                double size = Math.abs(drive.get(i, j));
                if (size > NEGLIGIBLE * drive.columns(j, j + 1).norm1()) {
                    least = Math.min(least, Scaling.magnitudes(hidden, i) / size);
                    integrates |= directions.values().get(i) < NEGLIGIBLE;
                }
            }
            deadBand = Math.max(deadBand, Math.ceil(least) - 1);
            stalls |= integrates && least > 1;
        }
        return new Quantization(
                noise, deadBand, stalls, jump(counted), stable ? swing(program) : Double.POSITIVE_INFINITY);
    }

    /** An input that only feeds a derivative has no dead band worth the name, unless the controller has no other. */
    private static int[] steadyInputs(Structure counted, Matrix steady) {
        int[] inputs = IntStream.range(0, counted.inputs())
                .filter(j -> !AntiWindup.isWashedOut(steady, counted.taps(), j))
                .toArray();
        return inputs.length > 0 ? inputs : IntStream.range(0, counted.inputs()).toArray();
    }

    /** The system with its output fed back to its states through −gain. */
    private static Realization held(Realization system, Matrix gain) {
        return new Realization(
                system.a().minus(gain.times(system.c())),
                system.b().minus(gain.times(system.d())),
                system.c(),
                system.d());
    }

    /** From each rounding, in units of its largest error, to the outputs. A sum's own errors count as one, and so does each operand's top. */
    private static Realization errorPaths(FixedPointProgram program) {
        Network network = program.counted().network();
        int signals = network.signals();
        int rows = network.weights().rows();
        double[][] errors = new double[rows][rows + signals];
        for (int row = 0; row < rows; row++) {
            boolean output = row >= signals;
            int fraction = output
                    ? program.outputs().get(row - signals).fraction()
                    : program.signals().get(row).operand().fraction();
            for (Term term : output
                    ? program.outputs().get(row - signals).terms()
                    : program.signals().get(row).terms()) {
                errors[row][row] += Math.scalb(term.loss(), -fraction);
                Operand operand = term.operand();
                if (term.product() == Term.Product.TOP && !operand.isWord()) {
                    int column = operand.index() + (operand.kind() == Operand.Kind.STATE ? network.links() : 0);
                    errors[row][rows + column] =
                            Math.scalb(network.coefficient(row, column), operand.topShift() - operand.fraction());
                }
            }
        }
        return new Network(
                        network.form(),
                        network.links(),
                        network.order(),
                        Matrix.beside(network.weights().columns(0, signals), Matrix.of(errors)))
                .realization();
    }

    private static double jump(Structure counted) {
        Realization recursion = counted.network().realization();
        Matrix state = recursion.b();
        double largest = largestEntry(counted.taps().get(0));
        for (int delay = 1; delay < Math.max(JUMP_SAMPLES, counted.taps().size()); delay++) {
            Matrix response = recursion.c().times(state);
            largest = Math.max(
                    largest,
                    largestEntry(
                            delay < counted.taps().size()
                                    ? response.plus(counted.taps().get(delay))
                                    : response));
            state = recursion.a().times(state);
        }
        return largest;
    }

    private static double swing(FixedPointProgram program) {
        List<Double> peaks =
                ImpulseSums.of(program.counted().network().realization()).peaks();
        return IntStream.range(0, peaks.size())
                .mapToDouble(i -> Math.scalb(
                        peaks.get(i) + Scaling.tapSum(program.counted(), i, 0),
                        program.type().bits()))
                .max()
                .orElseThrow();
    }

    private static double largestEntry(Matrix matrix) {
        return Arrays.stream(matrix.toArray())
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
