package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseCol_DDRM;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;

/**
 * Vector fitting (Gustavsen and Semlyen, IEEE Trans. Power Delivery 14(3), 1999) in its relaxed form (Gustavsen, same journal, 21(3), 2006).
 * Each pass finds partial fractions n and σ over the present poles with n/G ≈ σ, and the zeros of σ are the next poles. Noise biases the
 * result, and the passes need not converge, so it only serves as the start of a {@link Refinement}.
 */
final class VectorFitting {
    private static final int PASSES = 5;
    /** Added to the diagonal of the scaled system, so that spare poles in exact data leave it solvable. */
    private static final double RIDGE = 1e-12;

    private final Samples samples;
    private final boolean unstable;
    private final double delay;
    /** weight/G without the dead time, and scaled to be near 1 in the middle of the band. */
    private final Complex[] inverse;

    VectorFitting(Samples samples, double delay, boolean unstable) {
        this.samples = samples;
        this.unstable = unstable;
        this.delay = delay;
        inverse = new Complex[samples.size()];
        for (int i = 0; i < inverse.length; i++) {
            inverse[i] = Complex.polar(
                    samples.weight[i] * Math.exp(samples.level[inverse.length / 2] - samples.level[i]),
                    -samples.phase[i] - samples.frequency[i] * delay);
        }
    }

    /** Lightly damped poles spread over the band, as the method's authors advise. */
    static List<Complex> spreadPoles(Samples samples, int order) {
        List<Complex> poles = new ArrayList<>();
        int pairs = order / 2;
        for (int k = 0; k < pairs; k++) {
            double frequency = samples.lowest() * Math.pow(samples.highest() / samples.lowest(), (k + 0.5) / pairs);
            poles.add(new Complex(-frequency / 20, frequency));
        }
        if (order % 2 == 1) {
            poles.add(Complex.real(-1));
        }
        return poles;
    }

    /** A model with as many zeros as poles, and with its gain still to be found. Empty if the passes break down. */
    Optional<Factored> from(List<Complex> start) {
        try {
            List<Complex> poles = start;
            int size = Factored.count(poles) + 1;
            for (int pass = 0; pass < PASSES; pass++) {
                poles = admissible(zeros(poles, solve(poles, true), size));
            }
            return Optional.of(new Factored(1, 0, zeros(poles, solve(poles, false), 0), poles, delay));
        } catch (NoSolutionException breakdown) {
            return Optional.empty();
        }
    }

    private List<Complex> admissible(List<Complex> poles) {
        List<Complex> result = new ArrayList<>();
        for (Complex pole : poles) {
            result.add(Refinement.bounded(
                    unstable ? pole : new Complex(-Math.abs(pole.re()), pole.im()), samples.reach()));
        }
        return result;
    }

    /** The coefficients of n and then, if {@code relocating}, those of σ, whose mean real part is held at 1. Otherwise σ = 1. */
    private double[] solve(List<Complex> poles, boolean relocating) {
        int size = Factored.count(poles) + 1;
        int columns = relocating ? 2 * size : size;
        int points = samples.size();
        DMatrixRMaj system = new DMatrixRMaj(2 * points + 1 + columns, columns);
        DMatrixRMaj right = new DMatrixRMaj(system.numRows, 1);
        double[] entries = system.data;
        double[] re = new double[size];
        double[] im = new double[size];
        for (int i = 0; i < points; i++) {
            basis(poles, samples.frequency[i], re, im);
            int row = 2 * i * columns;
            double weight = samples.weight[i];
            for (int j = 0; j < size; j++) {
                entries[row + j] = re[j] * inverse[i].re() - im[j] * inverse[i].im();
                entries[row + columns + j] = re[j] * inverse[i].im() + im[j] * inverse[i].re();
                if (relocating) {
                    entries[row + size + j] = -weight * re[j];
                    entries[row + columns + size + j] = -weight * im[j];
                    entries[2 * points * columns + size + j] += re[j] / Math.sqrt(points);
                }
            }
            right.data[2 * i] = relocating ? 0 : weight;
        }
        right.data[2 * points] = relocating ? Math.sqrt(points) : 0;
        return leastSquares(system, right);
    }

    /** The system's last rows are free for the ridge. */
    private static double[] leastSquares(DMatrixRMaj system, DMatrixRMaj right) {
        int columns = system.numCols;
        double[] entries = system.data;
        double[] lengths = new double[columns];
        for (int row = 0; row < entries.length; row += columns) {
            for (int j = 0; j < columns; j++) {
                lengths[j] += entries[row + j] * entries[row + j];
            }
        }
        for (int j = 0; j < columns; j++) {
            system.set(system.numRows - columns + j, j, RIDGE * Math.sqrt(lengths[j]));
        }
        LinearSolverQrHouseCol_DDRM solver = new LinearSolverQrHouseCol_DDRM();
        DMatrixRMaj solution = new DMatrixRMaj(columns, 1);
        if (!solver.setA(system)) {
            throw new NoSolutionException("the partial fractions are dependent");
        }
        solver.solve(right, solution);
        return solution.data;
    }

    /** 1/(s − p) for a real pole; 1/(s − p) + 1/(s − p̄) and j/(s − p) − j/(s − p̄) for a pair; and last the constant 1. */
    private static void basis(List<Complex> poles, double frequency, double[] re, double[] im) {
        int j = 0;
        for (int k = 0; k < poles.size(); k++) {
            Complex pole = poles.get(k);
            double x = -pole.re();
            double below = frequency - pole.im();
            double near = 1 / (x * x + below * below);
            re[j] = x * near;
            im[j] = -below * near;
            if (pole.im() != 0) {
                double above = frequency + pole.im();
                double far = 1 / (x * x + above * above);
                re[j + 1] = below * near - above * far;
                im[j + 1] = x * (near - far);
                re[j] += x * far;
                im[j] -= above * far;
            }
            j += Factored.degree(pole);
        }
        re[j] = 1;
        im[j] = 0;
    }

    /**
     * The zeros of c(s − A)⁻¹b + d, whose coefficients start at the offset. Since d may vanish, they are found in x = 1/(s − 1), where the
     * realization is R, Rb, −cR and d − cRb with R = (A − 1)⁻¹.
     */
    private List<Complex> zeros(List<Complex> poles, double[] coefficients, int offset) {
        int order = Factored.count(poles);
        double[][] resolvent = new double[order][order];
        double[] input = new double[order];
        int j = 0;
        for (Complex pole : poles) {
            Complex entry = Complex.ONE.dividedBy(pole.minus(Complex.ONE));
            resolvent[j][j] = entry.re();
            input[j] = Factored.degree(pole);
            if (pole.im() != 0) {
                resolvent[j][j + 1] = entry.im();
                resolvent[j + 1][j] = -entry.im();
                resolvent[j + 1][j + 1] = entry.re();
            }
            j += Factored.degree(pole);
        }
        Matrix r = Matrix.of(resolvent);
        Matrix c = Matrix.of(1, order, (row, column) -> coefficients[offset + column]);
        Matrix rb = r.times(Matrix.column(input));
        Matrix closed = r.plus(rb.times(c.times(r))
                .times(1 / (coefficients[offset + order] - c.times(rb).get(0, 0))));
        if (!closed.isFinite()) {
            throw new NoSolutionException("the partial fractions overflow");
        }
        List<Complex> zeros = new ArrayList<>();
        for (Complex x : Eigenvalues.of(closed)) {
            if (x.im() <= 0) {
                Complex zero =
                        x.abs() == 0 ? Complex.real(-Double.MAX_VALUE) : Complex.ONE.plus(Complex.ONE.dividedBy(x));
                zeros.add(Refinement.bounded(zero, samples.reach()));
            }
        }
        return zeros;
    }
}
