package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Orthonormal;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * What an interval of time does at a level γ once the worst disturbance within it is eliminated: the state maps by E,
 * the disturbance reaches it through X^½, and it costs Y^½ (Bamieh and Pearson, IEEE TAC 37(4), 1992). Intervals
 * compose like scattering matrices, which stays accurate where one long exponential would overflow.
 *
 * @param excess how many singular values of the interval's own operator exceed γ; X and Y are semidefinite if none does
 */
public record ScatteringTriple(Matrix e, Matrix x, Matrix y, int excess) {
    private static final int MAX_DOUBLINGS = 64;

    /** A = Fᵀ·diag(signs)·F. */
    record SignedFactor(Matrix factor, Matrix signs, int negatives) {
        static SignedFactor of(Matrix a) {
            double[] scales = IntStream.range(0, a.rows())
                    .mapToDouble(i -> Math.sqrt(Math.abs(a.get(i, i)) + 1e-8 * a.norm1() + Double.MIN_NORMAL))
                    .toArray();
            Symmetric.Eigen eigen =
                    Symmetric.eigen(Matrix.of(a.rows(), a.rows(), (i, j) -> a.get(i, j) / scales[i] / scales[j]));
            List<Double> values = eigen.values();
            int[] kept = IntStream.range(0, a.rows())
                    .filter(i -> Math.abs(values.get(i)) > 1e-16)
                    .toArray();
            double[] signs = Arrays.stream(kept)
                    .mapToDouble(i -> Math.signum(values.get(i)))
                    .toArray();
            return new SignedFactor(
                    Matrix.of(
                            kept.length,
                            a.rows(),
                            (i, j) -> Math.sqrt(Math.abs(values.get(kept[i])))
                                    * eigen.vectors().get(j, kept[i])
                                    * scales[j]),
                    Matrix.diagonal(signs),
                    (int) Arrays.stream(signs).filter(sign -> sign < 0).count());
        }
    }

    /** One step of a discrete model; empty unless σ̄(D) is below the level. */
    public static Optional<ScatteringTriple> ofStep(Realization model, double level) {
        int n = model.order();
        Matrix c = model.c().times(1 / Math.sqrt(level));
        Matrix d = model.d().times(1 / level);
        Matrix sides = Matrix.beside(
                model.b().transpose().times(1 / Math.sqrt(level)), d.transpose().times(c));
        // With S = (I − DᵀD)⁻¹: E = A + BSDᵀC, X = BSBᵀ, Y = CᵀC + CᵀDSDᵀC.
        return Symmetric.whiten(Matrix.identity(d.columns()).minus(Symmetric.gram(d)), sides)
                .map(white -> {
                    Matrix input = white.columns(0, n);
                    Matrix output = white.columns(n, 2 * n);
                    return new ScatteringTriple(
                            model.a().plus(input.transpose().times(output)),
                            Symmetric.gram(input),
                            Symmetric.gram(Matrix.stack(c, output)),
                            0);
                });
    }

    /** This interval after the state has jumped by J. */
    ScatteringTriple after(Matrix jump) {
        return new ScatteringTriple(e.times(jump), x, jump.transpose().times(y).times(jump), excess);
    }

    /** This interval and then the next, both of gain below γ; empty if together they reach it, which is when ρ(X₁Y₂) ≥ 1. */
    public Optional<ScatteringTriple> then(ScatteringTriple next) {
        Matrix root = Symmetric.factor(x);
        Matrix slack = Matrix.identity(root.rows()).minus(root.times(next.y).times(root.transpose()));
        // WᵀW = (I − X₁Y₂)⁻¹X₁, so (I − X₁Y₂)⁻¹ = I + WᵀW·Y₂.
        return Symmetric.whiten(slack, root).map(w -> {
            Matrix weighted = next.y.times(e);
            Matrix seen = w.times(weighted);
            Matrix reached = next.e.times(w.transpose());
            return new ScatteringTriple(
                    next.e.times(e).plus(reached.times(seen)),
                    next.x.plus(reached.times(reached.transpose())),
                    Symmetric.part(y.plus(e.transpose().times(weighted)).plus(Symmetric.gram(seen))),
                    0);
        });
    }

    /** The same composition at any level. The singular values above it are counted by inertia, as in Wittrick and Williams, Q. J. Mech. Appl. Math. 24(3), 1971. */
    ScatteringTriple thenCounting(ScatteringTriple next) {
        Optional<ScatteringTriple> definite = excess + next.excess == 0 ? then(next) : Optional.empty();
        if (definite.isPresent()) {
            return definite.get();
        }
        int n = e.rows();
        SignedFactor cost = SignedFactor.of(next.y);
        int added = negatives(cost.signs()
                        .minus(cost.factor().times(x).times(cost.factor().transpose())))
                - cost.negatives();
        Matrix solved = Matrix.identity(n).minus(x.times(next.y)).solve(Matrix.beside(e, x));
        Matrix flow = solved.columns(0, n);
        return new ScatteringTriple(
                next.e.times(flow),
                Symmetric.part(
                        next.x.plus(next.e.times(solved.columns(n, 2 * n)).times(next.e.transpose()))),
                Symmetric.part(y.plus(e.transpose().times(next.y).times(flow))),
                excess + next.excess + added);
    }

    static int negatives(Matrix symmetric) {
        return (int) Symmetric.eigen(Symmetric.part(symmetric)).values().stream()
                .filter(value -> value < 0)
                .count();
    }

    /** Whether endless repetition of this interval is proven stable with gain below γ. */
    public boolean staysBelowLevel() {
        return balanced().doubleUntilSpent(true).isPresent();
    }

    /**
     * The same interval in the states of a Schur form of E, with the slowest modes last. A controller that nearly cancels an integrator
     * leaves a slow mode that w hardly reaches. In other states, the rounding of X would drive it; in these, its part of X keeps its own digits.
     */
    ScatteringTriple withSlowModesApart() {
        ScatteringTriple scaled = balanced();
        Schur schur = Schur.of(scaled.e.minus(Matrix.identity(e.rows())));
        for (double slow = 1e-7; slow < 1; slow *= 10) {
            double threshold = slow;
            schur = schur.withFirst(offset -> offset.abs() > threshold);
        }
        Matrix q = schur.q();
        return new ScatteringTriple(
                schur.t().plus(Matrix.identity(e.rows())),
                Symmetric.gram(Symmetric.factor(scaled.x).times(q)),
                Symmetric.gram(Symmetric.factor(scaled.y).times(q)),
                excess);
    }

    /** Y of endless repetition, which solves the bounded-real Riccati equation: the interval is doubled until E vanishes. Empty if the gain reaches γ. */
    public Optional<Matrix> totalCost() {
        return doubleUntilSpent(false).map(ScatteringTriple::y);
    }

    private Optional<ScatteringTriple> doubleUntilSpent(boolean mayDropStates) {
        Optional<ScatteringTriple> span = Optional.of(this);
        for (int k = 0; k < MAX_DOUBLINGS && span.isPresent() && span.get().e.isFinite(); k++) {
            Checks.notInterrupted();
            int n = span.get().e.rows();
            // The next doubling changes X and Y by about ‖E‖² of themselves, and the ones after it by nothing.
            boolean last = span.get().e.norm1() < 1e-10;
            span = span.get().then(span.get());
            if (last) {
                return span;
            }
            if (mayDropStates && n > 32 && Math.scalb(1.0, k) >= n) {
                span = span.flatMap(ScatteringTriple::withoutSpentModes);
            }
        }
        return Optional.empty();
    }

    /**
     * Once a long FIR's modes have died out, E = U·V has a low rank, and the chain of intervals can be cut between V and U
     * instead, where the state is short. Empty if two intervals together reach the level.
     */
    private Optional<ScatteringTriple> withoutSpentModes() {
        Optional<Matrix> basis = Orthonormal.rowBasis(e, 1e-13, e.rows() / 2);
        if (basis.isEmpty()) {
            return Optional.of(this);
        }
        Matrix v = basis.get();
        Matrix none = Matrix.zeros(v.rows(), v.rows());
        return new ScatteringTriple(e.times(v.transpose()), x, none, 0).then(new ScatteringTriple(v, none, y, 0));
    }

    /** In the states ξ = diag(scales)·ξ̃. */
    ScatteringTriple scaled(double[] scales) {
        int n = e.rows();
        return new ScatteringTriple(
                Balancing.apply(e, scales),
                Matrix.of(n, n, (i, j) -> x.get(i, j) / (scales[i] * scales[j])),
                Matrix.of(n, n, (i, j) -> y.get(i, j) * scales[i] * scales[j]),
                excess);
    }

    private ScatteringTriple balanced() {
        int n = e.rows();
        return scaled(Balancing.scales(
                e.minus(Matrix.identity(n)),
                Matrix.of(n, 1, (i, j) -> Math.sqrt(Math.abs(x.get(i, i)))),
                Matrix.of(1, n, (i, j) -> Math.sqrt(Math.abs(y.get(j, j))))));
    }
}
