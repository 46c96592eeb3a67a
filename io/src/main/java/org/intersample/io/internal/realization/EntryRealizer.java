package org.intersample.io.internal.realization;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.internal.Realizations;

/**
 * Realizes a matrix of scalar models. Side by side, two entries with the same integrator or unstable pole would give two modes of which
 * feedback can reach only one. So the partial fractions at each such pole are collected and realized with the least order. Stable poles stay with their entries, as they were typed.
 */
public final class EntryRealizer {
    /** Wide enough to gather a triple root that was computed from coefficients. */
    private static final double CLUSTER_WIDTH = 1e-4;

    private static final double SAME_POLE = 1e-12;

    /** Poles of one entry in one cluster. */
    private static final int MOST_SHARED = 8;

    private record Entry(int row, int column, List<Complex> poles, Realization model) {}

    private final int outputs;
    private final int inputs;
    /** Where an integrator's pole lies: 0 in s, 1 in z. */
    private final int origin;

    private final List<Complex> roots = new ArrayList<>();
    private final List<Realization> shared = new ArrayList<>();
    private List<Entry> entries = new ArrayList<>();

    private EntryRealizer(List<? extends List<? extends Model<?>>> models) {
        outputs = models.size();
        inputs = models.get(0).size();
        origin = models.get(0).get(0) instanceof DiscreteModel ? 1 : 0;
        for (int i = 0; i < outputs; i++) {
            for (int j = 0; j < inputs; j++) {
                Model<?> model = models.get(i).get(j);
                Realization matrices = (model instanceof ContinuousModel analog
                                ? Realizations.undelayed(analog)
                                : Realizations.of(model))
                        .pruned();
                entries.add(new Entry(i, j, model.poles(), matrices));
                roots.addAll(model.poles());
                roots.addAll(model.zeros());
            }
        }
    }

    public static Realization realize(List<? extends List<? extends Model<?>>> models) {
        EntryRealizer matrix = new EntryRealizer(models);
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
        long[] orders = entries.stream()
                .mapToLong(entry -> entry.poles().stream().filter(inCluster).count())
                .filter(order -> order > 0)
                .sorted()
                .toArray();
        if (orders.length < 2) {
            return;
        }
        if (orders[orders.length - 1] > MOST_SHARED) {
            throw tooHard(centre);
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
        // The mean of an entry's poles is accurate even where rounding has split a multiple root.
        double[] means = entries.stream()
                .flatMapToDouble(
                        entry -> entry.poles().stream().filter(inCluster).mapToDouble(Complex::re).average().stream())
                .toArray();
        double shift = Math.abs(means[0] - origin) <= SAME_POLE * origin ? origin : means[0];
        boolean repeatedReal = Math.abs(centre.im()) <= width(centre)
                && Arrays.stream(means).allMatch(mean -> Math.abs(mean - shift) <= SAME_POLE * Math.abs(shift));
        SharedPole pole = new SharedPole(
                fractions.stream().map(fraction -> fraction.shifted(-shift)).toList(), inputs, repeatedReal);
        // A chain of integrators has no rate of its own. A guess that is far off hides some of its states, so only
        // those that show most count.
        List<Realization> guesses = (near(centre, Complex.real(origin))
                        ? Stream.of(1.0, 1e-2, 1e2, 1e-4, 1e-6, 1e-8)
                        : Stream.of(1.0))
                .flatMap(factor -> pole.realize(factor * timeScale(centre)).stream())
                .map(merged -> merged.shifted(shift))
                .toList();
        int degree = guesses.stream().mapToInt(Realization::order).max().orElse(0);
        Realization least = guesses.stream()
                .filter(merged -> merged.order() == degree && keepsResponse(merged, rest, centre))
                .findFirst()
                .orElseThrow(() -> tooHard(centre));
        if (least.order() < fractions.stream().mapToInt(Realization::order).sum()) {
            shared.add(least);
            entries = rest;
        }
    }

    /** Whether the shared part and the rests add up to each entry, at points around the pole. An entry that is zero has no size to judge by. */
    private boolean keepsResponse(Realization merged, List<Entry> rest, Complex centre) {
        return DoubleStream.of(0.1, 1, 3)
                .mapToObj(factor -> centre.plus(Complex.polar(factor * timeScale(centre), 0.9)))
                .allMatch(point -> {
                    ComplexMatrix part = value(merged, point);
                    return IntStream.range(0, entries.size()).allMatch(k -> {
                        Complex wanted = value(entries.get(k).model(), point).get(0, 0);
                        Complex found =
                                value(rest.get(k).model(), point).get(0, 0).plus(part.get(k / inputs, k % inputs));
                        return wanted.abs() == 0 || found.minus(wanted).abs() <= SharedPole.AGREEMENT * wanted.abs();
                    });
                });
    }

    private static ComplexMatrix value(Realization model, Complex point) {
        return new Resolvent(model).at(point).orElseThrow(() -> tooHard(point));
    }

    private static BadInputException tooHard(Complex pole) {
        return new BadInputException("the entries share the pole " + pole
                + " too many times, or with gains too far apart, to find its order reliably; give A, B, C and D");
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

    /** The pole's own rate, or for an integrator that of the slowest other root, which sets how fast the Markov parameters fall. */
    private double timeScale(Complex centre) {
        Complex integrator = Complex.real(origin);
        return near(centre, integrator)
                ? roots.stream()
                        .filter(root -> !near(root, integrator))
                        .mapToDouble(this::distance)
                        .min()
                        .orElse(1)
                : distance(centre);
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
