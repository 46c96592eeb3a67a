package org.intersample.lifting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.HeldPlant;

/**
 * The loop's response at ω as a matrix over the aliases ω_k = ω + 2πk/h (Araki, Ito and Hagiwara, Automatica 32(4), 1996):
 *
 * <pre>T_ik = δ_ik·P₁₁(jω_i) + P₁₂(jω_i)·e^{−jω_iτ}·Ĥ(jω_i)/h·Q·P₂₁(jω_k)</pre>
 *
 * Here Ĥ is the hold, τ the delay and Q = (I − K·P₂₂*)⁻¹K at e^{jωh}.
 */
public final class FrOperator {
    private static final int MAX_SIZE = 601;
    private static final double[] INTERPOLATION = {0.75, -0.3, 0.05};

    private final HeldPlant plant;
    private final double frequency;
    private final List<Node> nodes = new ArrayList<>();

    /** How much of the worst input's and the worst output's energy lies at one alias. */
    public record AliasShare(int alias, double frequency, double input, double output) {}

    /** A frequency at which the formula is evaluated, with its weight in the result. */
    private record Node(double frequency, double weight, ComplexMatrix q) {}

    /** The path leads from u to y at the samples, at each angle. */
    FrOperator(ClosedLoop loop, DoubleFunction<ComplexMatrix> path, double frequency) {
        this.plant = loop.plant();
        this.frequency = frequency;

        double period = plant.period();
        ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(plant.controls()));
        BiFunction<Double, Double, Node> node = (at, weight) -> {
            ComplexMatrix k = Angles.response(loop.controller(), at * period);
            return new Node(
                    at, weight, identity.minus(k.times(path.apply(at * period))).solve(k));
        };
        // At an open-loop pole the singularity is removable: interpolate from points well inside the nearest
        // closed-loop pole.
        Complex z = Complex.polar(1, frequency * period);
        double step = 0.02
                * loop.poles().stream().mapToDouble(pole -> pole.minus(z).abs()).reduce(1, Math::min);
        if (Stream.concat(plant.sampledPoles().stream(), loop.controller().poles().stream())
                .anyMatch(pole -> pole.minus(z).abs() < step / 2)) {
            for (int k = -3; k <= 3; k++) {
                if (k != 0) {
                    nodes.add(node.apply(frequency + k * step / period, INTERPOLATION[Math.abs(k) - 1]));
                }
            }
        } else {
            nodes.add(node.apply(frequency, 1.0));
        }
    }

    /** The frequency of alias k. */
    public double frequency(int alias) {
        return frequency + 2 * Math.PI * alias / plant.period();
    }

    /** T_ik: from w at alias k to z at alias i. */
    public ComplexMatrix entry(int outputAlias, int inputAlias) {
        return part(outputAlias, inputAlias, 1);
    }

    /** The block matrix of the aliases −M…M. */
    public ComplexMatrix truncated(int aliases) {
        Checks.inRange(
                "aliases",
                aliases,
                0,
                (MAX_SIZE / Math.max(plant.flow().inputs(), plant.flow().outputs()) - 1) / 2);
        return part(-aliases, -aliases, 2 * aliases + 1);
    }

    /** σ̄ of {@link #truncated}: a lower bound on the lifted gain that converges as slowly as 1/M. */
    public double gain(int aliases) {
        return truncated(aliases).norm2();
    }

    /** The shares of the aliases −M…M in the leading singular vectors of {@link #truncated}. Each kind sums to 1, or to 0 if the gain is 0. */
    public List<AliasShare> worstCase(int aliases) {
        ComplexMatrix matrix = truncated(aliases);
        double gain = matrix.norm2();
        int count = 2 * aliases + 1;
        // Inverse iteration just above σ̄², from a vector with no symmetry.
        ComplexMatrix unit = matrix.times(Complex.real(gain > 0 ? 1 / gain : 0));
        ComplexMatrix shifted = ComplexMatrix.of(
                        Matrix.identity(matrix.columns()).times(1 + 1e-12))
                .minus(unit.adjoint().times(unit));
        ComplexMatrix worst = shifted.solve(shifted.solve(ComplexMatrix.of(Matrix.of(
                matrix.columns(), 1, (i, j) -> gain > 0 ? 1 + Math.sin(i + 1) / 2 : 0))));
        ComplexMatrix response = unit.times(worst);
        return IntStream.range(0, count)
                .mapToObj(k -> new AliasShare(
                        k - aliases, frequency(k - aliases), share(worst, k, count), share(response, k, count)))
                .toList();
    }

    private static double share(ComplexMatrix vector, int index, int count) {
        int size = vector.rows() / count;
        double whole = vector.norm2();
        return whole == 0
                ? 0
                : Math.pow(vector.block(index * size, (index + 1) * size, 0, 1).norm2() / whole, 2);
    }

    /** The blocks of {@code count} successive aliases in each direction. */
    private ComplexMatrix part(int firstOutput, int firstInput, int count) {
        int z = plant.flow().outputs();
        int w = plant.flow().inputs();
        double[] re = new double[count * z * count * w];
        double[] im = new double[re.length];
        for (Node node : nodes) {
            List<ComplexMatrix> sampled = IntStream.range(0, count)
                    .mapToObj(k -> plantAt(node, firstInput + k))
                    .map(p -> node.q().times(p.block(z, p.rows(), 0, w)))
                    .toList();
            for (int i = 0; i < count; i++) {
                ComplexMatrix p = plantAt(node, firstOutput + i);
                ComplexMatrix held = p.block(0, z, w, p.columns()).times(hold(aliasOf(node, firstOutput + i)));
                for (int k = 0; k < count; k++) {
                    ComplexMatrix entry = held.times(sampled.get(k));
                    entry = firstOutput + i == firstInput + k ? entry.plus(p.block(0, z, 0, w)) : entry;
                    for (int cell = 0; cell < z * w; cell++) {
                        int index = (i * z + cell / w) * count * w + k * w + cell % w;
                        re[index] += node.weight() * entry.re(cell / w, cell % w);
                        im[index] += node.weight() * entry.im(cell / w, cell % w);
                    }
                }
            }
        }
        return ComplexMatrix.of(count * z, count * w, re, im);
    }

    private double aliasOf(Node node, int alias) {
        return node.frequency() + 2 * Math.PI * alias / plant.period();
    }

    private ComplexMatrix plantAt(Node node, int alias) {
        return plant.response(aliasOf(node, alias))
                .orElseThrow(() -> new NoSolutionException(
                        "the plant has a pole at an alias of " + frequency + " rad/s; ask at another frequency"));
    }

    /** e^{−jωτ}·Ĥ(jω)/h. */
    private Complex hold(double at) {
        double half = at * plant.period() / 2;
        return Complex.polar(
                half == 0 ? 1 : Math.sin(half) / half,
                -half
                        - at
                                * (plant.delay().whole() * plant.period()
                                        + plant.delay().remainder()));
    }
}
