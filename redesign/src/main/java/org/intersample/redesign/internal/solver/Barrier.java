package org.intersample.redesign.internal.solver;

import java.util.Arrays;
import java.util.List;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.PoleRegion;
import org.jspecify.annotations.Nullable;

/**
 * The barrier φ(x, γ, η) of all constraints on a grid, and its Newton system. The objectives stay below γ. The limits stay below
 * η, which itself stays above a floor just under 1; a solver prices η, so a start need not meet the limits. Without limits there is no η.
 */
final class Barrier {
    /** With more free positions than this, the rows of the Hessian are shared between threads. */
    private static final int WORTH_THREADS = 16;
    /** A product of slacks is moved into the sum of logarithms before it underflows. */
    private static final double SMALLEST_PRODUCT = 1e-100;

    private final ConstraintGrid grid;
    private final ControllerStructure structure;
    private final double gainLimit;
    private final Lmi gainLmi;
    private final boolean hasLimits;
    private final boolean hasFeedback;
    private final double limitFloor;

    /** The gradient and Hessian at one point of the search. */
    static final class Quadratic {
        final double[] gradient;
        /** Its first rows are empty where {@link #taps} stands for them. */
        final double[][] hessian;

        @Nullable
        TapHessian taps;

        Quadratic(int size) {
            this(size, 0);
        }

        private Quadratic(int size, int emptyRows) {
            gradient = new double[size];
            hessian = new double[size][];
            Arrays.setAll(hessian, i -> new double[i < emptyRows ? 0 : size]);
        }

        /** Adds −log c for a quantity c whose gradient over itself is given. The curvature of c is left out. */
        void addLogarithm(double[] relativeSlope) {
            RowKernels.add(gradient, 0, -1, relativeSlope);
            for (int i = 0; i < gradient.length; i++) {
                if (relativeSlope[i] != 0) {
                    RowKernels.add(hessian[i], 0, relativeSlope[i], relativeSlope);
                }
            }
        }

        void setRow(int index, double[] row) {
            for (int i = 0; i < row.length; i++) {
                hessian[index][i] = row[i];
                if (hessian[i].length > 0) {
                    hessian[i][index] = row[i];
                }
            }
        }
    }

    Barrier(ConstraintGrid grid, DesignProblem problem, double limitFloor) {
        this.grid = grid;
        this.structure = problem.structure();
        this.gainLimit = problem.gainLimit();
        this.gainLmi = Lmi.onGain(structure.outputs(), structure.inputs());
        this.hasLimits = !problem.limits().isEmpty();
        this.hasFeedback = !problem.objectives().get(0).isAffine();
        this.limitFloor = limitFloor;
    }

    /** ν, for which the duality gap on the central path is at most ν/t. */
    double parameter() {
        return 1
                + (double) (grid.constraints(true) + grid.constraints(false) + (isGainLimited() ? grid.size() : 0))
                        * lmiSize();
    }

    private int lmiSize() {
        return structure.inputs() + structure.outputs();
    }

    private boolean isGainLimited() {
        return Double.isFinite(gainLimit);
    }

    /** φ, or infinity outside the constraints. */
    double value(ConstraintGrid.Values values, double level, double limitLevel) {
        if (!(level > grid.fixedGain()) || (hasLimits && !(limitLevel > limitFloor))) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = Math.log(level - grid.fixedGain()) + (double) grid.constraints(true) * lmiSize() * Math.log(level);
        if (hasLimits) {
            sum += Math.log(limitLevel - limitFloor)
                    + (double) grid.constraints(false) * lmiSize() * Math.log(limitLevel);
        }
        for (PoleRegion.Condition condition :
                structure.region().conditions(values.recursion().a())) {
            if (!(condition.value() > 0)) {
                return Double.POSITIVE_INFINITY;
            }
            sum += Math.log(condition.value());
        }
        if (hasFeedback) {
            sum += Math.log(grid.point(0)
                            .objectives()
                            .get(0)
                            .loopDeterminant(values.total(), 0)
                            .abs())
                    + (structure.isLinear() ? 0 : values.response().logDeterminant());
        }
        double[] slacks = new double[grid.size()];
        grid.forEach(p -> slacks[p] = slack(grid.point(p).objectives(), level, values.total(), p)
                * slack(grid.point(p).limits(), limitLevel, values.total(), p)
                * (isGainLimited() ? Math.max(0, gainLmi.slack(gainLimit, values.fir(), p)) : 1));
        // One logarithm serves many factors.
        double product = 1;
        for (double slack : slacks) {
            if (!(slack > 0)) {
                return Double.POSITIVE_INFINITY;
            }
            product *= slack;
            if (product < SMALLEST_PRODUCT) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return -sum - Math.log(product);
    }

    private static double slack(List<Lmi> lmis, double level, ComplexRows k, int point) {
        double product = 1;
        for (int i = 0; i < lmis.size(); i++) {
            product *= Math.max(0, lmis.get(i).slack(level, k, point));
        }
        return product;
    }

    /** In the variables x, γ and then η, if there are limits. */
    Quadratic quadratic(double[] x, ConstraintGrid.Values values, double level, double limitLevel, boolean full) {
        return quadratic(x, values, level, limitLevel, full, true);
    }

    /** The same; unless it is dense, the block of the taps is kept in its structured form. */
    Quadratic quadratic(
            double[] x, ConstraintGrid.Values values, double level, double limitLevel, boolean full, boolean dense) {
        int size = structure.size();
        int tapCount = structure.entries() * structure.taps();
        Derivatives local = new Derivatives(structure.entries(), grid.size(), full);
        Derivatives ofLimits = hasLimits ? local.forAnotherLevel() : local;
        grid.forEach(p -> {
            differentiate(grid.point(p).objectives(), level, values.total(), p, local);
            differentiate(grid.point(p).limits(), limitLevel, values.total(), p, ofLimits);
        });

        ChainRule chain = new ChainRule(structure, grid, values.response());
        Quadratic result = new Quadratic(size + (hasLimits ? 2 : 1), dense ? 0 : tapCount);
        System.arraycopy(chain.project(local.gradient, size), 0, result.gradient, 0, size);
        Parallel.indices(size - tapCount, size - tapCount > WORTH_THREADS)
                .forEach(free -> result.setRow(
                        tapCount + free, chain.project(chain.weighted(local, free), tapCount + free + 1)));
        setLevel(result, size, chain, local, level - grid.fixedGain());
        if (hasLimits) {
            setLevel(result, size + 1, chain, ofLimits, limitLevel - limitFloor);
        }
        if (isGainLimited()) {
            Derivatives limit = new Derivatives(structure.entries(), grid.size(), false);
            grid.forEach(p -> gainLmi.differentiate(gainLimit, values.fir(), p, limit));
            double[] push = chain.project(limit.gradient, tapCount);
            for (int i = 0; i < tapCount; i++) {
                result.gradient[i] += push[i];
            }
            local.toeplitz.add(limit.toeplitz);
            local.hankel.add(limit.hankel);
        }
        if (dense) {
            new TapHessian(grid.sums(), local).fill(result.hessian);
        }
        if (hasFeedback) {
            guardDc(x, values, local, result);
        }
        result.taps = dense ? null : new TapHessian(grid.sums(), local);
        confinePoles(values.recursion(), result);
        return result;
    }

    private static void differentiate(List<Lmi> lmis, double level, ComplexRows k, int point, Derivatives into) {
        for (int i = 0; i < lmis.size(); i++) {
            lmis.get(i).differentiate(level, k, point, into);
        }
    }

    /** The row of a level, which lies {@code room} above its own lower limit. */
    private void setLevel(Quadratic result, int index, ChainRule chain, Derivatives local, double room) {
        result.setRow(index, chain.project(local.mixed, structure.size()));
        result.gradient[index] = TapSums.total(local.slope) - 1 / room;
        result.hessian[index][index] = TapSums.total(local.curvature) + 1 / (room * room);
    }

    /**
     * Adds −log|χ(1)|, where χ = det(zI − A)·det(I − K·G₂₂) has the first loop's poles as its roots. The error does not see a pole that cancels at
     * z = 1, so without this term the search would run into the edge of stability and jam there. Near that edge its Hessian is the square of its gradient.
     */
    private void guardDc(double[] x, ConstraintGrid.Values values, Derivatives local, Quadratic result) {
        Objective.Sample sample = grid.requirements().get(0).at(grid.angle(0));
        ComplexMatrix weight = sample.blocks()
                .g22()
                .times(sample.throughLoop(
                        values.total().matrix(structure.outputs(), 0),
                        ComplexMatrix.of(Matrix.identity(structure.outputs()))));
        // For the block of the taps, where that is not dense.
        local.addSquare(weight, 0);
        double[] slope = Arrays.copyOf(structure.gradient(weight, x, grid.angle(0)), result.gradient.length);
        if (!structure.isLinear()) {
            int n = structure.states();
            ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(n));
            ComplexMatrix resolvent = identity.times(Resolvent.onCircle(grid.angle(0)))
                    .minus(ComplexMatrix.of(values.recursion().a()))
                    .solve(identity);
            for (int r = 0; r < structure.free().size(); r++) {
                ControllerStructure.Position at = structure.free().get(r);
                slope[x.length - structure.free().size() + r] +=
                        at.row() < n && at.column() < n ? resolvent.re(at.column(), at.row()) : 0;
            }
        }
        RowKernels.scale(slope, -1);
        result.addLogarithm(slope);
    }

    private void confinePoles(Realization recursion, Quadratic result) {
        int firstFree = structure.size() - structure.free().size();
        for (PoleRegion.Condition condition : structure.region().conditions(recursion.a())) {
            PoleRegion.Block block = condition.block();
            double[] slope = new double[result.gradient.length];
            for (int r = 0; r < structure.free().size(); r++) {
                int row = structure.free().get(r).row() - block.first();
                int column = structure.free().get(r).column() - block.first();
                if (Math.min(row, column) >= 0 && Math.max(row, column) < block.size()) {
                    slope[firstFree + r] = condition.slopes().get(row * block.size() + column) / condition.value();
                }
            }
            result.addLogarithm(slope);
        }
    }
}
