package org.intersample.io.export.internal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;

/**
 * The sums of code in double or float, each with its terms in the order in which they are added. Their operands are numbered as the
 * columns of the network are: the links, the states and the inputs. One more operand follows for each output, which is the sum of its
 * taps in a step, and the given output in a bumpless start.
 */
public record FloatingPointProgram(NumberType type, Structure structure, AntiWindup antiWindup, BumplessStart start)
        implements CodeProgram {
    /** One term of a sum. */
    public record Addend(double weight, int operand) {}

    /**
     * For a structure and a limiter that are already rounded.
     *
     * @throws NoSolutionException if no anti-windup exists
     */
    public static FloatingPointProgram of(NumberType type, Structure structure, Limiter limiter) {
        return new FloatingPointProgram(
                type, structure, AntiWindup.of(structure, type, limiter), BumplessStart.of(structure, type));
    }

    @Override
    public boolean fades() {
        return start.fade().isPresent();
    }

    @Override
    public int multiplications() {
        return structure.multiplications();
    }

    @Override
    public CodeModel model() {
        return new FloatingPointModel(this, type == NumberType.FLOAT ? value -> (float) value : value -> value);
    }

    /** Whether this row's state keeps its rounding error for the next sample. */
    public boolean carries(int row) {
        return type == NumberType.FLOAT && structure.network().accumulates(row);
    }

    /** The sum for a link, a state or an output. */
    public List<Addend> row(int row) {
        Network network = structure.network();
        int output = row - network.signals();
        Stream<Addend> taps = output < 0
                ? Stream.empty()
                : structure.taps().size() > 1
                        ? Stream.of(new Addend(1, network.weights().columns() + output))
                        : addends(structure.taps().get(0), output);
        return Stream.concat(
                        taps,
                        IntStream.range(0, network.weights().columns())
                                .mapToObj(column -> new Addend(network.coefficient(row, column), column))
                                .filter(addend -> addend.weight != 0))
                .toList();
    }

    /** A state at a bumpless start. */
    public List<Addend> started(int state) {
        return addends(start.states(), state).toList();
    }

    /** The slope of an output's offset after a bumpless start. */
    public List<Addend> fade(int output) {
        return start.fade().stream().flatMap(slope -> addends(slope, output)).toList();
    }

    /** A row whose columns begin with the inputs. */
    private Stream<Addend> addends(Matrix matrix, int row) {
        return IntStream.range(0, matrix.columns())
                .mapToObj(
                        j -> new Addend(matrix.get(row, j), structure.network().signals() + j))
                .filter(addend -> addend.weight != 0);
    }
}
