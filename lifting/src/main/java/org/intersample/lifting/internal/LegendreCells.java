package org.intersample.lifting.internal;

import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;

/**
 * The flow over a stretch of time with w and z expanded in orthonormal Legendre polynomials: a discrete model from the
 * start state and w's coefficients to the end state and z's. It is a compression of the true operator, so its gains are lower bounds. With one term it is fast sampling with averaged outputs.
 */
public final class LegendreCells {
    private static final int TAYLOR_TERMS = 18;

    private LegendreCells() {}

    /** One cell: a Taylor series on a short step, then doubling. Polynomials on a cell are polynomials on its halves, so nothing is lost. */
    public static Realization cell(HeldPlant plant, double length, int terms) {
        int halvings = Exponential.halvings(plant.plant().a().norm1() * length);
        Realization cell = shortCell(plant.flow(), Math.scalb(length, -halvings), terms);
        for (int k = 0; k < halvings; k++) {
            cell = merge(cell, cell, 0.5, terms);
        }
        return cell;
    }

    /** Two cells as one, of which the first covers the given share. */
    public static Realization merge(Realization first, Realization second, double share, int terms) {
        Realization both = join(first, second);
        Matrix parts = Matrix.stack(restriction(0, share, terms), restriction(share, 1, terms));
        Matrix input = kronecker(parts, Matrix.identity(first.inputs() / terms));
        Matrix output =
                kronecker(parts, Matrix.identity(first.outputs() / terms)).transpose();
        return new Realization(
                both.a(),
                both.b().times(input),
                output.times(both.c()),
                output.times(both.d()).times(input));
    }

    /** One stretch after another, each with its own inputs and outputs. */
    public static Realization join(Realization first, Realization second) {
        return new Realization(
                second.a().times(first.a()),
                Matrix.beside(second.a().times(first.b()), second.b()),
                Matrix.stack(first.c(), second.c().times(first.a())),
                Matrix.blocks(
                        first.d(),
                        Matrix.zeros(first.outputs(), second.inputs()),
                        second.c().times(first.b()),
                        second.d()));
    }

    /** The same stretch several times over; no time at all for a count of 0. */
    public static Realization repeat(Realization stretch, int count) {
        int n = stretch.order();
        if (count == 0) {
            return new Realization(Matrix.identity(n), Matrix.zeros(n, 0), Matrix.zeros(0, n), Matrix.zeros(0, 0));
        }
        if (count == 1) {
            return stretch;
        }
        Realization half = repeat(stretch, count / 2);
        return count % 2 == 0 ? join(half, half) : join(join(half, half), stretch);
    }

    /** The stretch after the state has jumped. */
    public static Realization after(Matrix jump, Realization stretch) {
        return new Realization(stretch.a().times(jump), stretch.b(), stretch.c().times(jump), stretch.d());
    }

    /** With J the operator of integration from 0, the flow is Σ(At)ᵏJᵏ, and the first polynomial is the constant 1. */
    private static Realization shortCell(Realization flow, double length, int terms) {
        int n = flow.order();
        int size = terms + TAYLOR_TERMS / 2 + 1;
        Matrix integration = Matrix.of(
                size,
                size,
                (i, j) -> i + j == 0
                        ? 0.5
                        : Math.abs(i - j) == 1 ? (i - j) / (2 * Math.sqrt((2.0 * i + 1) * (2 * j + 1))) : 0);
        Matrix step = flow.a().times(length);
        Matrix reached = flow.b().times(Math.sqrt(length));
        Matrix seen = flow.c().times(Math.sqrt(length));
        Matrix source = reached;
        Matrix b = Matrix.zeros(n, terms * flow.inputs());
        Matrix c = Matrix.zeros(terms * flow.outputs(), n);
        Matrix d = kronecker(Matrix.identity(terms), flow.d());
        Matrix power = Matrix.identity(size).rows(0, terms);
        for (int k = 0; k < TAYLOR_TERMS; k++) {
            b = b.plus(kronecker(power.block(0, 1, 0, terms), reached));
            c = c.plus(kronecker(power.columns(0, 1), seen));
            power = power.times(integration);
            d = d.plus(kronecker(power.columns(0, terms), seen.times(source)));
            reached = step.times(reached);
            seen = seen.times(step);
        }
        return new Realization(Exponential.of(step), b, c, d);
    }

    /** Column j holds polynomial j of [0, 1] in the basis of [from, to], by the three-term recurrence. */
    private static Matrix restriction(double from, double to, int terms) {
        Matrix position = Matrix.of(
                terms,
                terms,
                (i, j) -> i == j ? from + to - 1 : Math.abs(i - j) == 1 ? (to - from) * recurrence(Math.max(i, j)) : 0);
        Matrix[] columns = new Matrix[terms];
        columns[0] = Matrix.of(terms, 1, (i, j) -> i == 0 ? Math.sqrt(to - from) : 0);
        for (int j = 1; j < terms; j++) {
            Matrix next = position.times(columns[j - 1]);
            columns[j] = (j == 1 ? next : next.minus(columns[j - 2].times(recurrence(j - 1)))).times(1 / recurrence(j));
        }
        return Matrix.beside(columns);
    }

    private static double recurrence(int degree) {
        return degree / Math.sqrt(4.0 * degree * degree - 1);
    }

    private static Matrix kronecker(Matrix outer, Matrix inner) {
        int rows = inner.rows();
        int columns = inner.columns();
        return Matrix.of(
                outer.rows() * rows,
                outer.columns() * columns,
                (i, j) -> outer.get(i / rows, j / columns) * inner.get(i % rows, j % columns));
    }
}
