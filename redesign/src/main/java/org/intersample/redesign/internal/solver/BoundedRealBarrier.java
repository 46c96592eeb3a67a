package org.intersample.redesign.internal.solver;

import cern.colt.matrix.DoubleFactory1D;
import cern.colt.matrix.DoubleFactory2D;
import cern.colt.matrix.DoubleMatrix1D;
import cern.colt.matrix.DoubleMatrix2D;
import com.joptimizer.functions.BarrierFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.NewtonStep;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.ScatteringTriple;

/**
 * The barrier −log det of two bounded-real LMIs, for JOptimizer, whose own semidefinite barrier fails from order 10.
 * The variables are the controller's, then γ, then each LMI's P.
 */
final class BoundedRealBarrier implements BarrierFunction {
    private final int count;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Double> start = new ArrayList<>();

    /** constant + Σ variable·term ≻ 0. */
    private record Block(Matrix constant, Map<Integer, Matrix> terms) {
        Matrix at(double[] v) {
            return terms.entrySet().stream()
                    .map(term -> term.getValue().times(v[term.getKey()]))
                    .reduce(constant, Matrix::plus);
        }
    }

    /** Each model's outputs are the constant term and then one term for each variable. The error stays below γ, and the gain below 1. */
    BoundedRealBarrier(int count, Realization error, Realization gain) {
        this.count = count;
        start.addAll(Collections.nCopies(count + 1, 0.0));
        double level = 2 * Realizations.discrete(term(error, 0), 1).hinfNorm().upper();
        start.set(count, level);
        addBlock(error, level, true);
        addBlock(gain, 1, false);
    }

    private Realization term(Realization model, int index) {
        int rows = model.outputs() / (count + 1);
        return model.channels(index * rows, (index + 1) * rows, 0, model.inputs());
    }

    private void addBlock(Realization model, double level, boolean levelIsFree) {
        Realization first = term(model, 0);
        int n = model.order();
        int inner = n + model.inputs();
        int size = inner + first.outputs();
        IntFunction<Matrix> coupling = index -> {
            Matrix row =
                    Matrix.beside(term(model, index).c(), term(model, index).d());
            return Matrix.blocks(
                    Matrix.zeros(inner, inner), row.transpose(), row, Matrix.zeros(row.rows(), row.rows()));
        };
        Matrix diagonal = Matrix.blockDiagonal(Matrix.zeros(n, n), Matrix.identity(size - n));
        Map<Integer, Matrix> terms = new LinkedHashMap<>();
        IntStream.range(0, count).forEach(k -> terms.put(k, coupling.apply(k + 1)));
        if (levelIsFree) {
            terms.put(count, diagonal);
        }
        Matrix step = Matrix.beside(model.a(), model.b(), Matrix.zeros(n, first.outputs()));
        Matrix feasible = strictlyFeasible(first, level);
        for (int i = 0; i < n; i++) {
            for (int j = i; j < n; j++) {
                Matrix half = Matrix.identity(size)
                        .columns(i, i + 1)
                        .times(Matrix.identity(size).rows(j, j + 1))
                        .minus(step.rows(i, i + 1).transpose().times(step.rows(j, j + 1)));
                terms.put(start.size(), i == j ? half : half.plus(half.transpose()));
                start.add(feasible.get(i, j));
            }
        }
        blocks.add(new Block(levelIsFree ? coupling.apply(0) : coupling.apply(0).plus(diagonal), terms));
    }

    /** The Riccati solution of the model with a faint extra output on every state. */
    private static Matrix strictlyFeasible(Realization model, double level) {
        int n = model.order();
        for (double faint = level; faint > 1e-12 * level; faint /= 4) {
            Realization seen = new Realization(
                    model.a(),
                    model.b(),
                    Matrix.stack(model.c(), Matrix.identity(n).times(faint)),
                    Matrix.stack(model.d(), Matrix.zeros(n, model.inputs())));
            Optional<Matrix> cost = ScatteringTriple.ofStep(seen, 0.97 * level).flatMap(ScatteringTriple::totalCost);
            if (cost.isPresent()) {
                return cost.get().times(1 / 0.985);
            }
        }
        throw new NoSolutionException(
                "no strictly feasible start was found for the bounded-real LMI; use the solver lmi");
    }

    double[] start() {
        return start.stream().mapToDouble(Double::doubleValue).toArray();
    }

    double[] cost() {
        return IntStream.range(0, getDim()).mapToDouble(i -> i == count ? 1 : 0).toArray();
    }

    /** γ less the duality gap, at the weight t for which the point is nearest to the central path; 0 if it is too far off. */
    double lowerBound(double[] v) {
        Barrier.Quadratic quadratic = quadratic(v, true);
        return NewtonStep.solve(quadratic.hessian, cost(), 1e-15)
                .flatMap(along -> {
                    double weight = RowKernels.dot(quadratic.gradient, along.step) / along.decrement;
                    quadratic.gradient[count] += weight;
                    return NewtonStep.solve(quadratic.hessian, quadratic.gradient, 1e-15)
                            .filter(step -> weight > 0)
                            .map(step -> Math.max(0, v[count] - step.gap(getDualityGap(1), weight)));
                })
                .orElse(0.0);
    }

    /** With F = RᵀR and Gᵢ = R⁻ᵀFᵢR⁻¹, the gradient is −tr Gᵢ and the Hessian tr(GᵢGⱼ). */
    private Barrier.Quadratic quadratic(double[] v, boolean withHessian) {
        Checks.notInterrupted();
        Barrier.Quadratic result = new Barrier.Quadratic(getDim());
        for (Block block : blocks) {
            Matrix root = Symmetric.whiten(
                            block.at(v), Matrix.identity(block.constant().rows()))
                    .orElseThrow(() -> new NoSolutionException("JOptimizer left the feasible set; use the solver lmi"));
            Matrix turned = root.transpose();
            List<Integer> variables = List.copyOf(block.terms().keySet());
            List<Matrix> whitened = block.terms().values().stream()
                    .map(term -> root.times(term.times(turned)))
                    .toList();
            int size = root.rows();
            Matrix flat = Matrix.of(
                    withHessian ? variables.size() : 0,
                    size * size,
                    (i, k) -> whitened.get(i).get(k / size, k % size));
            Matrix products = flat.times(flat.transpose());
            for (int i = 0; i < variables.size(); i++) {
                result.gradient[variables.get(i)] -= Symmetric.trace(whitened.get(i));
                for (int j = 0; j < products.columns(); j++) {
                    result.hessian[variables.get(i)][variables.get(j)] += products.get(i, j);
                }
            }
        }
        return result;
    }

    @Override
    public double value(DoubleMatrix1D point) {
        double sum = 0;
        for (Block block : blocks) {
            double[][] factor = block.at(point.toArray()).toArray();
            // JOptimizer takes NaN to mean outside the domain.
            if (!RowKernels.cholesky(factor)) {
                return Double.NaN;
            }
            for (int i = 0; i < factor.length; i++) {
                sum -= 2 * Math.log(factor[i][i]);
            }
        }
        return sum;
    }

    @Override
    public DoubleMatrix1D gradient(DoubleMatrix1D point) {
        return DoubleFactory1D.dense.make(quadratic(point.toArray(), false).gradient);
    }

    @Override
    public DoubleMatrix2D hessian(DoubleMatrix1D point) {
        return DoubleFactory2D.dense.make(quadratic(point.toArray(), true).hessian);
    }

    @Override
    public int getDim() {
        return start.size();
    }

    @Override
    public double getDualityGap(double weight) {
        return blocks.stream().mapToInt(block -> block.constant().rows()).sum() / weight;
    }

    @Override
    public BarrierFunction createPhase1BarrierFunction() {
        throw new UnsupportedOperationException("the start is strictly feasible");
    }

    @Override
    public double calculatePhase1InitialFeasiblePoint(DoubleMatrix1D point, double tolerance) {
        throw new UnsupportedOperationException("the start is strictly feasible");
    }
}
