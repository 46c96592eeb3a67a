package org.intersample.core.linalg.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/** State-space matrices and the algebra that is the same in continuous and discrete time. */
public record Realization(Matrix a, Matrix b, Matrix c, Matrix d) {
    /** A model as the sum of two parts with separate poles. The rest holds the feedthrough. */
    public record Parts(Realization selected, Realization rest) {}

    public static Realization gain(Matrix d) {
        return new Realization(Matrix.zeros(0, 0), Matrix.zeros(0, d.columns()), Matrix.zeros(d.rows(), 0), d);
    }

    /** Σ taps[k]·z⁻ᵏ, as a shift register on the input. */
    public static Realization fir(List<Matrix> taps) {
        Matrix first = taps.get(0);
        int inputs = first.columns();
        int n = inputs * (taps.size() - 1);
        return new Realization(
                Matrix.of(n, n, (i, j) -> i == j + inputs ? 1 : 0),
                Matrix.of(n, inputs, (i, j) -> i == j ? 1 : 0),
                Matrix.of(first.rows(), n, (i, j) -> taps.get(1 + j / inputs).get(i, j % inputs)),
                first);
    }

    /** The controllable canonical form of a proper ratio. With a denominator zⁿ it is a shift register. */
    public static Realization canonical(double[] numerator, double[] denominator) {
        int n = denominator.length - 1;
        double[] top = Polynomials.padded(numerator, n + 1);
        double lead = denominator[0];
        double feedthrough = top[0] / lead;
        return new Realization(
                Polynomials.companion(denominator),
                Matrix.of(n, 1, (i, j) -> i == 0 ? 1 : 0),
                Matrix.of(1, n, (i, j) -> (top[j + 1] - feedthrough * denominator[j + 1]) / lead),
                Matrix.row(feedthrough));
    }

    /** z⁻ˢᵃᵐᵖˡᵉˢ on each channel. */
    public static Realization delay(int samples, int channels) {
        List<Matrix> taps = new ArrayList<>(Collections.nCopies(samples, Matrix.zeros(channels, channels)));
        taps.add(Matrix.identity(channels));
        return fir(taps);
    }

    public int order() {
        return a.rows();
    }

    public int inputs() {
        return d.columns();
    }

    public int outputs() {
        return d.rows();
    }

    public Realization withA(Matrix replacement) {
        return new Realization(replacement, b, c, d);
    }

    public Realization withD(Matrix replacement) {
        return new Realization(a, b, c, replacement);
    }

    /** A + shift·I in place of A. */
    public Realization shifted(double shift) {
        return withA(a.plus(Matrix.identity(order()).times(shift)));
    }

    public Realization transpose() {
        return new Realization(a.transpose(), c.transpose(), b.transpose(), d.transpose());
    }

    public Realization times(double factor) {
        return new Realization(a, b, c.times(factor), d.times(factor));
    }

    /** This model feeding {@code next}; its states come first. */
    public Realization then(Realization next) {
        return new Realization(
                Matrix.blocks(a, Matrix.zeros(order(), next.order()), next.b.times(c), next.a),
                Matrix.stack(b, next.b.times(d)),
                Matrix.beside(next.d.times(c), next.c),
                next.d.times(d));
    }

    public Realization plus(Realization other) {
        return new Realization(
                Matrix.blockDiagonal(a, other.a), Matrix.stack(b, other.b), Matrix.beside(c, other.c), d.plus(other.d));
    }

    /** Both models side by side, with separate inputs and outputs. */
    public Realization append(Realization other) {
        return new Realization(
                Matrix.blockDiagonal(a, other.a),
                Matrix.blockDiagonal(b, other.b),
                Matrix.blockDiagonal(c, other.c),
                Matrix.blockDiagonal(d, other.d));
    }

    /** One copy of this model on each of several channels. */
    public Realization repeated(int copies) {
        return Collections.nCopies(copies, this).stream()
                .reduce(Realization::append)
                .orElseThrow();
    }

    public Realization channels(int fromOutput, int toOutput, int fromInput, int toInput) {
        return new Realization(
                a,
                b.columns(fromInput, toInput),
                c.rows(fromOutput, toOutput),
                d.block(fromOutput, toOutput, fromInput, toInput));
    }

    /** The model with its inputs wired as u = feedback·y + input·w, seen from w; every output is kept. */
    public Realization wired(Matrix feedback, Matrix input) {
        Matrix loop = Matrix.identity(inputs()).minus(feedback.times(d));
        Matrix fromState;
        Matrix fromInput;
        try {
            fromState = loop.solve(feedback.times(c));
            fromInput = loop.solve(input);
        } catch (NoSolutionException singular) {
            throw new BadInputException(
                    "the loop is ill-posed: its direct feedthrough cancels the feedback; add a lag to one of the models");
        }
        return new Realization(
                a.plus(b.times(fromState)), b.times(fromInput), c.plus(d.times(fromState)), d.times(fromInput));
    }

    /** The loop u = +K·y closed on the last inputs and outputs. The controller's states come last. */
    public Realization closedBy(Realization controller) {
        int w = inputs() - controller.outputs();
        int z = outputs() - controller.inputs();
        Realization both = append(controller);
        Matrix feedback = Matrix.of(
                both.inputs(),
                both.outputs(),
                (i, j) -> i >= w && j == (i < inputs() ? outputs() + i - w : z + i - inputs()) ? 1 : 0);
        return both.wired(feedback, Matrix.identity(both.inputs()).columns(0, w))
                .channels(0, z, 0, w);
    }

    /** The states x = right·x̃ and x̃ = left·x. */
    public Realization projected(Matrix left, Matrix right) {
        return new Realization(left.times(a).times(right), left.times(b), c.times(right), d);
    }

    /** The states x = diag(scales)·x̃. */
    public Realization scaled(double[] scales) {
        return new Realization(
                Balancing.apply(a, scales),
                Matrix.of(order(), inputs(), (i, j) -> b.get(i, j) / scales[i]),
                Matrix.of(outputs(), order(), (i, j) -> c.get(i, j) * scales[j]),
                d);
    }

    /** With states scaled to like sizes. */
    public Realization balanced() {
        return scaled(Balancing.scales(a, b, c));
    }

    /** Without the states that the pattern of zeros cuts off from the inputs or from the outputs. */
    public Realization pruned() {
        return reachable().transpose().reachable().transpose();
    }

    /** The eigenvalues that {@link #pruned} leaves out. */
    public List<Complex> prunedPoles() {
        BitSet seen = transpose().reached();
        seen.and(reached());
        int[] others = IntStream.range(0, order()).filter(i -> !seen.get(i)).toArray();
        return Eigenvalues.of(Matrix.of(others.length, others.length, (i, j) -> a.get(others[i], others[j])));
    }

    private Realization reachable() {
        int[] kept = reached().stream().toArray();
        return kept.length == order()
                ? this
                : new Realization(
                        Matrix.of(kept.length, kept.length, (i, j) -> a.get(kept[i], kept[j])),
                        Matrix.of(kept.length, inputs(), (i, j) -> b.get(kept[i], j)),
                        Matrix.of(outputs(), kept.length, (i, j) -> c.get(i, kept[j])),
                        d);
    }

    private BitSet reached() {
        BitSet reached = new BitSet();
        Deque<Integer> open = new ArrayDeque<>();
        IntStream.range(0, order()).filter(i -> !b.rows(i, i + 1).isZero()).forEach(i -> {
            reached.set(i);
            open.add(i);
        });
        while (!open.isEmpty()) {
            int from = open.remove();
            for (int i = 0; i < order(); i++) {
                if (a.get(i, from) != 0 && !reached.get(i)) {
                    reached.set(i);
                    open.add(i);
                }
            }
        }
        return reached;
    }

    /** Splits off the poles on or beyond the stability boundary. Rounding scatters a repeated pole, so such a cluster stays together. */
    public Parts splitUnstable(boolean discrete) {
        Realization centred = shifted(discrete ? -1 : 0).balanced();
        double size = centred.a.norm1();
        // For a discrete model |1 + λ|² − 1, halved, with λ = z − 1.
        ToDoubleFunction<Complex> growth =
                pole -> pole.re() + (discrete ? (pole.re() * pole.re() + pole.im() * pole.im()) / 2 : 0);
        double edge = -1e-12 * size - (discrete ? 4 * Math.ulp(1.0) : 0);
        List<Complex> beyond = Schur.of(centred.a).eigenvalues().stream()
                .filter(pole -> growth.applyAsDouble(pole) >= edge)
                .toList();
        Parts parts = centred.split(pole -> growth.applyAsDouble(pole) >= edge
                || beyond.stream()
                        .anyMatch(other -> other.minus(pole).abs() < 1e-4 * size
                                && growth.applyAsDouble(pole) >= -3 * Math.abs(growth.applyAsDouble(other))));
        return new Parts(parts.selected.shifted(discrete ? 1 : 0), parts.rest.shifted(discrete ? 1 : 0));
    }

    /** The value at the real point s or z. */
    public Matrix at(double point) {
        return d.minus(c.times(shifted(-point).a.solve(b)));
    }

    /** Splits off the selected poles by an ordered Schur form and one Sylvester equation (Bavely and Stewart, SIAM J. Numer. Anal. 16(2), 1979). */
    public Parts split(Predicate<Complex> select) {
        Realization model = balanced();
        Schur schur = Schur.of(model.a);
        int n = order();
        int k = (int) schur.eigenvalues().stream().filter(select).count();
        Matrix none = Matrix.zeros(outputs(), inputs());
        if (k == 0) {
            return new Parts(gain(none), model);
        }
        if (k == n) {
            return new Parts(model.withD(none), gain(d));
        }
        Schur ordered = schur.withFirst(select);
        Matrix first = ordered.t().block(0, k, 0, k);
        Matrix second = ordered.t().block(k, n, k, n);
        // T₁₁X − X·T₂₂ = −T₁₂ clears the coupling block.
        Matrix x = Lapack.sylvester(
                first, second.times(-1), ordered.t().block(0, k, k, n).times(-1));
        Matrix input = ordered.q().transpose().times(model.b);
        Matrix output = model.c.times(ordered.q());
        return new Parts(
                new Realization(first, input.rows(0, k).minus(x.times(input.rows(k, n))), output.columns(0, k), none),
                new Realization(
                        second,
                        input.rows(k, n),
                        output.columns(k, n).plus(output.columns(0, k).times(x)),
                        d));
    }

    /** Tustin's substitution s = rate·(z − 1)/(z + 1) into a continuous model. */
    public Realization bilinear(double rate) {
        Matrix inverse = Matrix.identity(order()).times(rate).minus(a).solve(Matrix.identity(order()));
        Matrix input = inverse.times(b);
        // A_d = I + 2(rate·I − A)⁻¹A keeps its distance from I accurate at tiny periods.
        return new Realization(
                        inverse.times(a).times(2),
                        input.times(2),
                        c.times(inverse).times(rate),
                        d.plus(c.times(input)))
                .shifted(1);
    }

    /** The substitution z = (1 + s)/(1 − s) into a discrete model, which takes e^{jθ} to j·tan(θ/2). */
    public Realization inverseBilinear() {
        Matrix inverse = shifted(1).a.solve(Matrix.identity(order()));
        Matrix input = inverse.times(b);
        return new Realization(inverse.times(shifted(-1).a), input.times(2), c.times(inverse), d.minus(c.times(input)));
    }
}
