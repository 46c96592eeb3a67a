package org.intersample.redesign.internal.solver;

import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.lifting.internal.FeedbackPath;
import org.intersample.redesign.internal.objective.ReducedBlocks;
import org.intersample.redesign.internal.structure.ComplexRows;

/** The LMI for several inputs and outputs. With N = M⁻¹, dφ = −tr(N·dM) and d²φ = tr(N·dM·N·dM) − tr(N·d²M). */
final class MatrixLmi extends Lmi {
    private final ReducedBlocks parts;
    private final int m;
    private final int size;
    private final ComplexMatrix identity;
    /** For each singular value of D, the entries of [ρ; κ]·[ρ; κ]*, row by row. */
    private final ComplexRows outer;

    MatrixLmi(ReducedBlocks parts) {
        super(parts.fixedGain());
        this.parts = parts;
        m = parts.e().rows();
        size = m + parts.e().columns();
        identity = ComplexMatrix.of(Matrix.identity(m));
        outer = new ComplexRows(parts.squares().size(), size * size);
        for (int k = 0; k < outer.re.length; k++) {
            for (int cell = 0; cell < size * size; cell++) {
                Complex product =
                        stacked(cell / size, k).times(stacked(cell % size, k).conjugate());
                outer.set(k, cell, product.re(), product.im());
            }
        }
    }

    private Complex stacked(int row, int column) {
        return row < m ? parts.rho().get(row, column) : parts.kappa().get(row - m, column);
    }

    private ComplexMatrix returnDifference(ComplexMatrix k) {
        return identity.minus(k.times(parts.g22()));
    }

    @Override
    Complex loopDeterminant(ComplexRows k, int point) {
        return FeedbackPath.determinant(returnDifference(k.matrix(m, point)));
    }

    @Override
    double slack(double level, ComplexRows field, int point) {
        ComplexMatrix k = field.matrix(m, point);
        ComplexMatrix rest;
        try {
            rest = derivative(level, 0, corner(returnDifference(k).solve(k)));
        } catch (NoSolutionException closedLoopPole) {
            return 0;
        }
        // Hermitian elimination: M ≻ 0 exactly if every pivot is positive.
        double[][] re = new double[size][size];
        double[][] im = new double[size][size];
        double product = 1;
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                double a = rest.re(i, j);
                double b = rest.im(i, j);
                for (int p = 0; p < i; p++) {
                    a -= (re[p][i] * re[p][j] + im[p][i] * im[p][j]) / re[p][p];
                    b -= (re[p][i] * im[p][j] - im[p][i] * re[p][j]) / re[p][p];
                }
                re[i][j] = a;
                im[i][j] = b;
            }
            if (!(re[i][i] > 0)) {
                return 0;
            }
            product *= re[i][i] / level;
        }
        return product;
    }

    private ComplexMatrix corner(ComplexMatrix q) {
        return parts.e().plus(parts.left().times(q).times(parts.right()));
    }

    /** M, or its first or second derivative in γ. */
    private ComplexMatrix derivative(double level, int order, ComplexMatrix corner) {
        int count = outer.re.length;
        // The weights of each term in the top left, the corner and the bottom right: −γd, d and −d/γ, or their
        // derivatives.
        double[][] weights = new double[3][count];
        double[] inverse = {1 / level, -1 / (level * level), 2 / (level * level * level)};
        for (int k = 0; k < count; k++) {
            double d = 1 / (level * level - parts.squares().get(k));
            double d1 = -2 * level * d * d;
            double d2 = (8 * level * level * d - 2) * d * d;
            weights[0][k] = -(order == 0 ? level * d : order == 1 ? d + level * d1 : 2 * d1 + level * d2);
            weights[1][k] = order == 0 ? d : order == 1 ? d1 : d2;
            weights[2][k] = -(d * inverse[order]
                    + (order == 0 ? 0 : order == 1 ? d1 * inverse[0] : 2 * d1 * inverse[1] + d2 * inverse[0]));
        }
        double[] re = new double[size * size];
        double[] im = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                int block = j < m ? 0 : i < m ? 1 : 2;
                double a = i != j || order == 2 ? 0 : order == 1 ? 1 : level;
                double b = 0;
                for (int k = 0; k < count; k++) {
                    a += weights[block][k] * outer.re[k][i * size + j];
                    b += weights[block][k] * outer.im[k][i * size + j];
                }
                if (block == 2) {
                    a -= inverse[order] * parts.cc().re(i - m, j - m);
                    b -= inverse[order] * parts.cc().im(i - m, j - m);
                } else if (block == 1 && order == 0) {
                    a += corner.re(i, j - m);
                    b += corner.im(i, j - m);
                }
                re[i * size + j] = a;
                re[j * size + i] = a;
                im[j * size + i] = -b;
                im[i * size + j] = b;
            }
        }
        return ComplexMatrix.of(size, size, re, im);
    }

    @Override
    void differentiate(double level, ComplexRows field, int point, Derivatives into) {
        int l = size - m;
        ComplexMatrix k = field.matrix(m, point);
        ComplexMatrix sensitivity = returnDifference(k).solve(identity);
        ComplexMatrix q = sensitivity.times(k);
        ComplexMatrix corner = corner(q);
        ComplexMatrix n = derivative(level, 0, corner).solve(ComplexMatrix.of(Matrix.identity(size)));
        ComplexMatrix rate = n.times(derivative(level, 1, corner));
        into.slope[point] += -trace(rate);
        into.curvature[point] += trace(rate.times(rate)) - trace(n.times(derivative(level, 2, corner)));
        // dK′ = U·dK·V
        ComplexMatrix u = parts.left().times(sensitivity);
        ComplexMatrix v = parts.right().plus(parts.g22().times(q).times(parts.right()));
        ComplexMatrix n11 = u.adjoint().times(n.block(0, m, 0, m)).times(u);
        ComplexMatrix n22 = v.times(n.block(m, size, m, size)).times(v.adjoint());
        ComplexMatrix n21 = v.times(n.block(m, size, 0, m)).times(u);
        ComplexMatrix mixed = v.times(rate.times(n).block(m, size, 0, m)).times(u);
        ComplexMatrix bent =
                into.full ? n21.minus(parts.g22().times(sensitivity).times(Complex.real(2))) : n21;
        for (int e = 0; e < m * l; e++) {
            int a = e / l;
            int b = e % l;
            into.gradient.add(e, point, -2 * n21.re(b, a), -2 * n21.im(b, a));
            into.mixed.add(e, point, 2 * mixed.re(b, a), 2 * mixed.im(b, a));
            for (int f = 0; f < m * l; f++) {
                int c = f / l;
                int d = f % l;
                Complex toeplitz = n11.get(a, c).times(n22.get(d, b));
                Complex hankel =
                        n21.get(d, a).times(bent.get(b, c)).plus(n21.get(b, c).times(bent.get(d, a)));
                into.toeplitz.add(e * m * l + f, point, 2 * toeplitz.re(), 2 * toeplitz.im());
                into.hankel.add(e * m * l + f, point, hankel.re(), hankel.im());
            }
        }
    }

    private static double trace(ComplexMatrix matrix) {
        double sum = 0;
        for (int i = 0; i < matrix.rows(); i++) {
            sum += matrix.re(i, i);
        }
        return sum;
    }
}
