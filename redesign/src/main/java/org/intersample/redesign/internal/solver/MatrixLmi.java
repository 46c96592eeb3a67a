package org.intersample.redesign.internal.solver;

import static org.intersample.redesign.internal.solver.SmallMatrices.adjoint;
import static org.intersample.redesign.internal.solver.SmallMatrices.block;
import static org.intersample.redesign.internal.solver.SmallMatrices.times;

import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.redesign.internal.objective.ReducedBlocks;
import org.intersample.redesign.internal.structure.ComplexRows;

/** The LMI for several inputs and outputs. With N = M⁻¹, dφ = −tr(N·dM) and d²φ = tr(N·dM·N·dM) − tr(N·d²M). Matrices are {@link SmallMatrices}. */
final class MatrixLmi extends Lmi {
    private final int m;
    private final int l;
    private final int size;
    private final double[] e;
    private final double[] left;
    private final double[] right;
    private final double[] g22;
    private final double[] cc;
    private final boolean hasFeedback;
    private final double[] squares;
    /** For each cell of the upper triangle, row by row, its entry of [ρ; κ]·[ρ; κ]* for each singular value of D. */
    private final ComplexRows outer;

    MatrixLmi(ReducedBlocks parts) {
        super(parts.fixedGain());
        m = parts.e().rows();
        l = parts.e().columns();
        size = m + l;
        e = SmallMatrices.of(parts.e());
        left = SmallMatrices.of(parts.left());
        right = SmallMatrices.of(parts.right());
        g22 = SmallMatrices.of(parts.g22());
        cc = SmallMatrices.of(parts.cc());
        hasFeedback = RowKernels.dot(g22, g22) > 0;
        squares = new double[parts.squares().size()];
        outer = new ComplexRows(size * (size + 1) / 2, squares.length);
        for (int k = 0; k < squares.length; k++) {
            squares[k] = parts.squares().get(k);
            for (int i = 0, cell = 0; i < size; i++) {
                for (int j = i; j < size; j++) {
                    Complex product =
                            stacked(parts, i, k).times(stacked(parts, j, k).conjugate());
                    outer.set(cell++, k, product.re(), product.im());
                }
            }
        }
    }

    private Complex stacked(ReducedBlocks parts, int row, int column) {
        return row < m ? parts.rho().get(row, column) : parts.kappa().get(row - m, column);
    }

    private double[] controller(ComplexRows values, int point) {
        double[] k = new double[2 * m * l];
        for (int entry = 0; entry < m * l; entry++) {
            k[2 * entry] = values.re[entry][point];
            k[2 * entry + 1] = values.im[entry][point];
        }
        return k;
    }

    /** I − K·G₂₂. */
    private double[] returnDifference(double[] k) {
        double[] difference = times(k, m, g22);
        RowKernels.scale(difference, -1);
        for (int i = 0; i < m; i++) {
            difference[2 * (i * m + i)] += 1;
        }
        return difference;
    }

    private double[] sensitivity(double[] k) {
        double[] inverse = returnDifference(k);
        if (hasFeedback) {
            SmallMatrices.invert(inverse, m);
        }
        return inverse;
    }

    @Override
    Complex loopDeterminant(ComplexRows k, int point) {
        return SmallMatrices.invert(returnDifference(controller(k, point)), m);
    }

    @Override
    double slack(double level, ComplexRows values, int point) {
        double[] k = controller(values, point);
        double[] a = derivative(level, 0);
        addCorner(a, times(hasFeedback ? times(sensitivity(k), m, k) : k, m, right));
        // Hermitian elimination on the upper triangle: M ≻ 0 exactly if every pivot is positive.
        double product = 1;
        for (int p = 0; p < size; p++) {
            double pivot = a[2 * (p * size + p)];
            if (!(pivot > 0)) {
                return 0;
            }
            product *= pivot / level;
            for (int i = p + 1; i < size; i++) {
                double re = a[2 * (p * size + i)] / pivot;
                double im = -a[2 * (p * size + i) + 1] / pivot;
                for (int from = 2 * (p * size + i), to = 2 * (i * size + i);
                        to < 2 * (i + 1) * size;
                        from += 2, to += 2) {
                    a[to] -= re * a[from] - im * a[from + 1];
                    a[to + 1] -= re * a[from + 1] + im * a[from];
                }
            }
        }
        return product;
    }

    /** Adds e + left·q·right to the corner, and its adjoint opposite, given q·right. */
    private void addCorner(double[] a, double[] qRight) {
        double[] corner = times(left, m, qRight);
        for (int i = 0, cell = 0; i < m; i++) {
            for (int j = m; j < size; j++, cell += 2) {
                a[2 * (i * size + j)] += corner[cell] + e[cell];
                a[2 * (j * size + i)] += corner[cell] + e[cell];
                a[2 * (i * size + j) + 1] += corner[cell + 1] + e[cell + 1];
                a[2 * (j * size + i) + 1] -= corner[cell + 1] + e[cell + 1];
            }
        }
    }

    /** M without e + K′, or its first or second derivative in γ. */
    private double[] derivative(double level, int order) {
        int count = squares.length;
        // The weights of each term in the top left, the corner and the bottom right: −γd, d and −d/γ, or their
        // derivatives.
        double[] weights = new double[3 * count];
        double inverse = 1 / level;
        double ofInverse = order == 0 ? inverse : order == 1 ? -inverse * inverse : 2 * inverse * inverse * inverse;
        for (int k = 0; k < count; k++) {
            double d = 1 / (level * level - squares[k]);
            double d1 = -2 * level * d * d;
            double d2 = (8 * level * level * d - 2) * d * d;
            weights[k] = -(order == 0 ? level * d : order == 1 ? d + level * d1 : 2 * d1 + level * d2);
            weights[count + k] = order == 0 ? d : order == 1 ? d1 : d2;
            weights[2 * count + k] =
                    -(d * ofInverse + (order == 0 ? 0 : order == 1 ? d1 * inverse : (d2 - 2 * d1 * inverse) * inverse));
        }
        double[] a = new double[2 * size * size];
        for (int i = 0, cell = 0; i < size; i++) {
            for (int j = i; j < size; j++, cell++) {
                int first = j < m ? 0 : i < m ? count : 2 * count;
                double re = i != j || order == 2 ? 0 : order == 1 ? 1 : level;
                double im = 0;
                double[] termsRe = outer.re[cell];
                double[] termsIm = outer.im[cell];
                for (int k = 0; k < termsRe.length; k++) {
                    re += weights[first + k] * termsRe[k];
                    im += weights[first + k] * termsIm[k];
                }
                if (i >= m) {
                    re -= ofInverse * cc[2 * ((i - m) * l + j - m)];
                    im -= ofInverse * cc[2 * ((i - m) * l + j - m) + 1];
                }
                a[2 * (i * size + j)] = re;
                a[2 * (j * size + i)] = re;
                a[2 * (j * size + i) + 1] = -im;
                a[2 * (i * size + j) + 1] = im;
            }
        }
        return a;
    }

    @Override
    void differentiate(double level, ComplexRows values, int point, Derivatives into) {
        double[] k = controller(values, point);
        double[] sensitivity = sensitivity(k);
        double[] qRight = times(times(sensitivity, m, k), m, right);
        double[] n = derivative(level, 0);
        addCorner(n, qRight);
        SmallMatrices.invert(n, size);
        double[] first = derivative(level, 1);
        double[] rate = times(n, size, first);
        into.slope[point] -= SmallMatrices.traceOfProduct(n, first, size);
        into.curvature[point] += SmallMatrices.traceOfProduct(rate, rate, size)
                - SmallMatrices.traceOfProduct(n, derivative(level, 2), size);
        // dK′ = U·dK·V
        double[] u = times(left, m, sensitivity);
        double[] v = times(g22, l, qRight);
        RowKernels.add(v, 0, 1, right);
        double[] n11 = times(times(adjoint(u, m), m, block(n, size, 0, m, 0, m)), m, u);
        double[] n22 = times(times(v, l, block(n, size, m, size, m, size)), l, adjoint(v, l));
        double[] n21 = times(times(v, l, block(n, size, m, size, 0, m)), l, u);
        double[] mixed =
                times(times(v, l, times(block(rate, size, m, size, 0, size), l, block(n, size, 0, size, 0, m))), l, u);
        double[] bent = n21.clone();
        if (into.full && hasFeedback) {
            RowKernels.add(bent, 0, -2, times(g22, l, sensitivity));
        }
        for (int entry = 0; entry < m * l; entry++) {
            int a = entry / l;
            int b = entry % l;
            into.gradient.add(entry, point, -2 * n21[2 * (b * m + a)], -2 * n21[2 * (b * m + a) + 1]);
            into.mixed.add(entry, point, 2 * mixed[2 * (b * m + a)], 2 * mixed[2 * (b * m + a) + 1]);
            for (int c = 0, pair = entry * m * l; c < m; c++) {
                for (int d = 0; d < l; d++, pair++) {
                    int ac = 2 * (a * m + c);
                    int db = 2 * (d * l + b);
                    int da = 2 * (d * m + a);
                    int bc = 2 * (b * m + c);
                    into.toeplitz.add(
                            pair,
                            point,
                            2 * (n11[ac] * n22[db] - n11[ac + 1] * n22[db + 1]),
                            2 * (n11[ac] * n22[db + 1] + n11[ac + 1] * n22[db]));
                    into.hankel.add(
                            pair,
                            point,
                            n21[da] * bent[bc]
                                    - n21[da + 1] * bent[bc + 1]
                                    + n21[bc] * bent[da]
                                    - n21[bc + 1] * bent[da + 1],
                            n21[da] * bent[bc + 1]
                                    + n21[da + 1] * bent[bc]
                                    + n21[bc] * bent[da + 1]
                                    + n21[bc + 1] * bent[da]);
                }
            }
        }
    }
}
