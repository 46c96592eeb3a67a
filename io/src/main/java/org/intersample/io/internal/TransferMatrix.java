package org.intersample.io.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.internal.Realizations;

/**
 * Realizes a matrix of scalar models. Side by side, two entries with the same integrator or unstable pole would give two modes of which
 * feedback can reach only one. So the partial fractions at each such pole are collected and realized with the least order, from the Hankel
 * matrix of their Markov parameters (Ho and Kalman, Regelungstechnik 14, 1966). Stable poles stay with their entries, as they were typed.
 */
final class TransferMatrix {
    /** Wide enough to gather a triple root that was computed from coefficients. */
    private static final double CLUSTER_WIDTH = 1e-4;

    private static final double RANK_TOLERANCE = 1e-10;

    private record Entry(int row, int column, List<Complex> poles, Realization model) {}

    private final int outputs;
    private final int inputs;
    /** Where an integrator's pole lies: 0 in s, 1 in z. */
    private final int origin;

    private final List<Complex> roots = new ArrayList<>();
    private final List<Realization> shared = new ArrayList<>();
    private List<Entry> entries = new ArrayList<>();

    private TransferMatrix(List<? extends List<? extends Model<?>>> models) {
        outputs = models.size();
        inputs = models.get(0).size();
        origin = models.get(0).get(0) instanceof DiscreteModel ? 1 : 0;
        for (int i = 0; i < outputs; i++) {
            for (int j = 0; j < inputs; j++) {
                Model<?> model = models.get(i).get(j);
                Realization matrices = Realizations.of(model).pruned();
                entries.add(new Entry(i, j, model.poles(), matrices));
                roots.addAll(model.poles());
                roots.addAll(model.zeros());
            }
        }
    }

    static Realization realize(List<? extends List<? extends Model<?>>> models) {
        TransferMatrix matrix = new TransferMatrix(models);
        List<Complex> seen = new ArrayList<>();
        for (Complex pole :
                matrix.entries.stream().flatMap(entry -> entry.poles().stream()).toList()) {
            if (matrix.persists(pole) && seen.stream().noneMatch(other -> matrix.near(pole, other))) {
                Checks.notInterrupted();
                List<Complex> earlier = List.copyOf(seen);
                matrix.merge(
                        pole,
                        other -> matrix.near(other, pole)
                                && earlier.stream().noneMatch(taken -> matrix.near(other, taken)));
                seen.add(pole);
            }
        }
        return Stream.concat(matrix.entries.stream().map(matrix::placed), matrix.shared.stream())
                .reduce(Realization::plus)
                .orElseThrow();
    }

    private double distance(Complex root) {
        return root.minus(Complex.real(origin)).abs();
    }

    private double width(Complex pole) {
        return CLUSTER_WIDTH * (distance(pole) + 0.01 * origin);
    }

    private boolean persists(Complex pole) {
        return (origin == 0 ? pole.re() : pole.abs() - 1) >= -width(pole);
    }

    private boolean near(Complex pole, Complex centre) {
        return Math.hypot(pole.re() - centre.re(), Math.abs(pole.im()) - Math.abs(centre.im())) <= width(centre);
    }

    /** Moves the poles of a cluster out of the entries into one shared part, if that has fewer states. */
    private void merge(Complex centre, Predicate<Complex> inCluster) {
        if (entries.stream()
                        .filter(entry -> entry.poles().stream().anyMatch(inCluster))
                        .count()
                < 2) {
            return;
        }
        List<Realization> fractions = new ArrayList<>();
        List<Entry> rest = new ArrayList<>();
        for (Entry entry : entries) {
            Realization.Parts parts = split(entry, inCluster);
            fractions.add(parts.selected());
            rest.add(new Entry(
                    entry.row(),
                    entry.column(),
                    entry.poles().stream().filter(inCluster.negate()).toList(),
                    parts.rest()));
        }
        Realization least = leastOrder(fractions, centre.re(), timeScale(centre));
        if (least.order() < fractions.stream().mapToInt(Realization::order).sum()) {
            shared.add(least);
            entries = rest;
        }
    }

    /** An eigenvalue goes with the typed pole nearest to it. A cascade's transpose is already triangular, so its poles stay exact. */
    private static Realization.Parts split(Entry entry, Predicate<Complex> inCluster) {
        if (entry.model().order() == 0 || entry.poles().stream().noneMatch(inCluster)) {
            return new Realization.Parts(Realization.gain(Matrix.row(0)), entry.model());
        }
        Realization.Parts parts = entry.model()
                .transpose()
                .split(value -> inCluster.test(Collections.min(
                        entry.poles(),
                        Comparator.comparingDouble(pole -> pole.minus(value).abs()))));
        return new Realization.Parts(parts.selected().transpose(), parts.rest().transpose());
    }

    /** The pole's own rate, or for an integrator the geometric mean of the other roots' rates. */
    private double timeScale(Complex centre) {
        Complex integrator = Complex.real(origin);
        return near(centre, integrator)
                ? Math.exp(roots.stream()
                        .filter(root -> !near(root, integrator))
                        .mapToDouble(root -> Math.log(distance(root)))
                        .average()
                        .orElse(0))
                : distance(centre);
    }

    /** With H = U·S·Vᵀ and H₁ its shift, A = shift + scale·S^−½·Uᵀ·H₁·V·S^−½. */
    private Realization leastOrder(List<Realization> fractions, double shift, double scale) {
        int blocks = fractions.stream().mapToInt(Realization::order).max().orElse(0) + 2;
        double[][] markov = fractions.stream()
                .map(part -> markov(part.shifted(-shift), scale, 2 * blocks))
                .toArray(double[][]::new);
        double[] sizes = Arrays.stream(markov)
                .mapToDouble(series -> Matrix.row(series).norm1())
                .toArray();
        // Each output and input is scaled to size 1, so that its unit does not decide the rank.
        double[] rows = IntStream.range(0, outputs)
                .mapToDouble(i -> largest(inputs, j -> sizes[i * inputs + j]))
                .toArray();
        double[] columns = IntStream.range(0, inputs)
                .mapToDouble(j -> largest(outputs, i -> sizes[i * inputs + j] / rows[i]))
                .toArray();
        Matrix wide = Matrix.of(
                blocks * outputs,
                (blocks + 1) * inputs,
                (i, j) -> markov[i % outputs * inputs + j % inputs][i / outputs + j / inputs]
                        / rows[i % outputs]
                        / columns[j % inputs]);
        Svd svd = Svd.of(wide.columns(0, blocks * inputs));
        int n = svd.rank(RANK_TOLERANCE * svd.values().get(0));
        double[] weights =
                svd.values().stream().limit(n).mapToDouble(Math::sqrt).toArray();
        Matrix core = svd.u()
                .columns(0, n)
                .transpose()
                .times(wide.columns(inputs, wide.columns()))
                .times(svd.v().columns(0, n));
        return new Realization(
                        Matrix.of(n, n, (i, j) -> scale * core.get(i, j) / weights[i] / weights[j]),
                        Matrix.of(n, inputs, (i, j) -> weights[i] * svd.v().get(j, i) * columns[j]),
                        Matrix.of(outputs, n, (i, j) -> rows[i] * svd.u().get(i, j) * weights[j]),
                        Matrix.zeros(outputs, inputs))
                .shifted(shift);
    }

    private static double largest(int count, IntToDoubleFunction size) {
        return IntStream.range(0, count)
                .mapToDouble(size)
                .filter(value -> value > 0)
                .max()
                .orElse(1);
    }

    /** c·(A/scale)ᵏ·b. */
    private static double[] markov(Realization part, double scale, int count) {
        double[] series = new double[count];
        Matrix state = part.b();
        for (int k = 0; k < count && part.order() > 0; k++) {
            series[k] = part.c().times(state).get(0, 0);
            state = part.a().times(state).times(1 / scale);
        }
        return series;
    }

    private Realization placed(Entry entry) {
        Matrix in = Matrix.identity(inputs).rows(entry.column(), entry.column() + 1);
        Matrix out = Matrix.identity(outputs).columns(entry.row(), entry.row() + 1);
        Realization model = entry.model();
        return new Realization(
                model.a(),
                model.b().times(in),
                out.times(model.c()),
                out.times(model.d()).times(in));
    }
}
