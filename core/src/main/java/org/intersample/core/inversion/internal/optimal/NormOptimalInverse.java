package org.intersample.core.inversion.internal.optimal;

import java.util.Arrays;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.continuous.ZeroDynamics;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.QuadraturePanels;
import org.intersample.core.inversion.internal.problem.ReachableSubspace;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.linalg.Matrix;

/**
 * The held input that minimizes ∫|r − y|² over the window, from rest and with a free end. This is a linear-quadratic tracking problem, solved by dynamic
 * programming in square-root form (Morf and Kailath, IEEE TAC 20(4), 1975): the cost to go is ‖Rx − s‖², and each step is one QR factorization.
 */
public final class NormOptimalInverse {
    private final TrackingProblem problem;
    private final QuadraturePanels panels;
    private final int n;
    private final int m;
    /** With the output at all nodes, weighted, as Q·T·[u; x]: the rows of Qᵀ and of T. */
    private final double[][] projection;

    private final double[][] stage;

    public NormOptimalInverse(TrackingProblem problem, QuadraturePanels panels) {
        this.problem = problem;
        this.panels = panels;
        this.n = problem.order();
        this.m = problem.channels();
        Matrix weighted = Matrix.of(panels.count() * m * QuadraturePanels.NODES, m + n, (row, column) -> {
            int node = row % QuadraturePanels.NODES;
            int panel = row / QuadraturePanels.NODES / m;
            return Math.sqrt(panels.width(panel) * QuadraturePanels.weight(node))
                    * panels.share(panel, row / QuadraturePanels.NODES % m, (column + n) % (n + m), node);
        });
        Matrix basis = ReachableSubspace.basisOf(weighted);
        this.projection = basis.toArray();
        this.stage = basis.times(weighted).toArray();
    }

    public HeldInput input() {
        int count = problem.samples();
        problem.requireMemory(count * (long) m);
        int size = m + n;
        double[][] flow =
                Matrix.beside(problem.step().b(), problem.step().shifted(1).a()).toArray();
        // For each input and sample, the law u = feedforward − gain·x.
        double[][] laws = new double[m][count * (n + 1)];
        double[][] toGo = new double[n][size + 1];
        double[][] work = new double[Math.max(size, stage.length + n)][size + 1];
        double[] target = new double[panels.count() * m * QuadraturePanels.NODES];
        for (int k = count - 1; k >= 0; k--) {
            Checks.notInterrupted();
            weightedReference(k * problem.period(), target);
            Arrays.stream(work).forEach(row -> Arrays.fill(row, 0));
            for (int i = 0; i < stage.length; i++) {
                System.arraycopy(stage[i], 0, work[n + i], 0, size);
                work[n + i][size] = RowKernels.dot(projection[i], target);
            }
            for (int i = 0; i < n; i++) {
                for (int j = i; j < n; j++) {
                    for (int column = 0; column < size; column++) {
                        work[i][column] += toGo[i][m + j] * flow[j][column];
                    }
                }
                work[i][size] = HeldInput.flushed(toGo[i][size]);
            }
            triangularize(work, size);
            for (int i = 0; i < n; i++) {
                System.arraycopy(work[m + i], 0, toGo[i], 0, size + 1);
            }
            store(work, laws, k * (n + 1));
        }
        return forward(laws);
    }

    /** Back substitution through the rows of the inputs. */
    private void store(double[][] work, double[][] laws, int at) {
        for (int i = m - 1; i >= 0; i--) {
            if (work[i][i] == 0) {
                throw ZeroDynamics.singular();
            }
            for (int j = 0; j <= n; j++) {
                double value = work[i][m + j];
                for (int later = i + 1; later < m; later++) {
                    value -= work[i][later] * laws[later][at + j];
                }
                laws[i][at + j] = value / work[i][i];
            }
        }
    }

    private HeldInput forward(double[][] laws) {
        double[][] input = new double[m][problem.samples()];
        double[][] step = problem.stepRows();
        double[] joined = new double[n + m];
        double[] scratch = new double[n];
        double size = 0;
        for (int k = 0; k < problem.samples(); k++) {
            for (int i = 0; i < m; i++) {
                double value = laws[i][k * (n + 1) + n];
                size = Math.max(size, Math.abs(value));
                for (int j = 0; j < n; j++) {
                    value -= laws[i][k * (n + 1) + j] * joined[j];
                }
                joined[n + i] = value;
                input[i][k] = value;
            }
            TrackingProblem.advance(step, joined, scratch);
        }
        return new HeldInput(0, input, Double.POSITIVE_INFINITY, Math.ulp(size));
    }

    /** The reference's projection on the polynomials of each panel, at the nodes and weighted like the output. */
    private void weightedReference(double time, double[] target) {
        Arrays.fill(target, 0);
        for (int block = 0; block < panels.count() * m; block++) {
            PiecewisePolynomial reference = problem.references().get(block % m);
            double start = time + panels.start(block / m);
            double width = panels.width(block / m);
            int segment = reference.indexAt(start);
            double[] cuts = QuadraturePanels.cuts(reference, segment, start, width);
            int at = block * QuadraturePanels.NODES;
            for (int part = 0; part + 1 < cuts.length; part++) {
                double length = cuts[part + 1] - cuts[part];
                for (int node = 0; node < QuadraturePanels.NODES; node++) {
                    double place = cuts[part] + length * QuadraturePanels.node(node);
                    double mass = length
                            * QuadraturePanels.weight(node)
                            * reference.segment(segment + part).value(start + width * place);
                    double[] basis = QuadraturePanels.basis(place);
                    for (int j = 0; j < QuadraturePanels.NODES; j++) {
                        target[at + j] += mass * basis[j] / QuadraturePanels.weight(j);
                    }
                }
            }
            for (int node = 0; node < QuadraturePanels.NODES; node++) {
                double value = cuts.length > 0
                        ? target[at + node]
                        : reference.segment(segment).value(start + width * QuadraturePanels.node(node));
                target[at + node] = value * Math.sqrt(width * QuadraturePanels.weight(node));
            }
        }
    }

    /** By Givens rotations, which keep the digits of small rows. */
    private static void triangularize(double[][] rows, int columns) {
        for (int j = 0; j < columns; j++) {
            double[] top = rows[j];
            for (int i = j + 1; i < rows.length; i++) {
                double[] row = rows[i];
                double length = Math.sqrt(top[j] * top[j] + row[j] * row[j]);
                if (row[j] != 0 && length > 0) {
                    double cosine = top[j] / length;
                    double sine = row[j] / length;
                    for (int column = j; column < top.length; column++) {
                        double upper = cosine * top[column] + sine * row[column];
                        row[column] = cosine * row[column] - sine * top[column];
                        top[column] = upper;
                    }
                }
                row[j] = 0;
            }
        }
    }
}
