package org.intersample.core.inversion.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.zoh.internal.HoldStep;

/**
 * One period, cut into panels on which the plant's output is a polynomial to rounding accuracy, with the output at the Gauss nodes of each. QuadraturePanels are
 * short against the fastest oscillation, and halve towards the start of the period, where fast modes are still alive.
 */
public final class QuadraturePanels {
    public static final int NODES = 16;
    private static final int MAX_PANELS = 4096;
    private static final double[] NO_CUTS = {};
    private static final double[] ROOTS = new double[NODES];
    private static final double[] WEIGHTS = new double[NODES];
    private static final double[] BARYCENTRIC = new double[NODES];

    static {
        // Newton's method on the Legendre polynomial converges within six steps from these starts.
        for (int i = 0; i < NODES; i++) {
            double x = -Math.cos(Math.PI * (i + 0.75) / (NODES + 0.5));
            double slope = 0;
            for (int step = 0; step < 8; step++) {
                double value = 1;
                double before = 0;
                for (int k = 1; k <= NODES; k++) {
                    double next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
                    before = value;
                    value = next;
                }
                slope = NODES * (x * value - before) / (x * x - 1);
                x -= value / slope;
            }
            ROOTS[i] = (1 + x) / 2;
            WEIGHTS[i] = 1 / ((1 - x * x) * slope * slope);
            BARYCENTRIC[i] = 1 / slope;
        }
    }

    private final double[] edges;
    /** For each panel and output, one row for each entry of [x; u], holding its share of the output at each node. */
    private final double[][][][] shares;

    QuadraturePanels(TrackingProblem problem) {
        double period = problem.period();
        List<Complex> poles = problem.plant().poles();
        double even = Math.max(
                1,
                Math.ceil(period
                        / 2
                        * poles.stream()
                                .mapToDouble(pole -> Math.max(Math.abs(pole.im()), pole.re()))
                                .max()
                                .orElse(0)));
        if (even > MAX_PANELS) {
            throw new BadInputException(
                    "period",
                    "the plant oscillates over " + MAX_PANELS / 4
                            + " times in one period; shorten the period or remove its fastest poles");
        }
        int halvings = Exponential.halvings(Eigenvalues.largestModulus(poles) * period / even / 8);
        this.edges = IntStream.rangeClosed(-halvings, (int) even)
                .mapToDouble(i -> i == -halvings ? 0 : period / even * (i <= 0 ? Math.scalb(1.0, i - 1) : i))
                .toArray();
        this.shares = new double[count()][problem.channels()][problem.order() + problem.channels()][NODES];
        for (int panel = 0; panel < count(); panel++) {
            for (int node = 0; node < NODES; node++) {
                Checks.notInterrupted();
                Matrix output = HoldStep.output(problem.matrices(), start(panel) + width(panel) * ROOTS[node]);
                for (int i = 0; i < output.rows(); i++) {
                    for (int j = 0; j < output.columns(); j++) {
                        shares[panel][i][j][node] = output.get(i, j);
                    }
                }
            }
        }
    }

    /** The node's place on [0, 1]. */
    public static double node(int index) {
        return ROOTS[index];
    }

    public static double weight(int index) {
        return WEIGHTS[index];
    }

    /** The Lagrange basis of the nodes at a place on [0, 1], in barycentric form. */
    public static double[] basis(double place) {
        double[] basis = new double[NODES];
        double sum = 0;
        for (int i = 0; i < NODES; i++) {
            basis[i] = BARYCENTRIC[i] / (place == ROOTS[i] ? 1e-100 : place - ROOTS[i]);
            sum += basis[i];
        }
        RowKernels.scale(basis, 1 / sum);
        return basis;
    }

    public int count() {
        return edges.length - 1;
    }

    public double start(int panel) {
        return edges[panel];
    }

    public double width(int panel) {
        return edges[panel + 1] - edges[panel];
    }

    /** The panel that holds a time within the period. */
    int panelAt(double time) {
        int found = Arrays.binarySearch(edges, time);
        return Math.max(0, Math.min(count() - 1, found >= 0 ? found : -found - 2));
    }

    public double share(int panel, int output, int entry, int node) {
        return shares[panel][output][entry][node];
    }

    /** Fills {@code values} with one output at the nodes of a panel. */
    void output(int panel, int output, double[] joined, double[] values) {
        Arrays.fill(values, 0);
        double[][] rows = shares[panel][output];
        for (int j = 0; j < rows.length; j++) {
            double[] row = rows[j];
            double factor = joined[j];
            for (int node = 0; node < NODES; node++) {
                values[node] += factor * row[node];
            }
        }
    }

    /** The places on [0, 1] that cut a panel into parts without a breakpoint of the reference, both ends included; empty if it has none. */
    public static double[] cuts(PiecewisePolynomial reference, int segment, double start, double width) {
        double slack = 1e-14 * Math.abs(start + width);
        int last = segment;
        while (reference.end(last) < start + width - slack) {
            last++;
        }
        return last == segment
                ? NO_CUTS
                : IntStream.rangeClosed(segment - 1, last)
                        .mapToDouble(i -> Math.max(0, Math.min(1, (reference.end(i) - start) / width)))
                        .toArray();
    }
}
