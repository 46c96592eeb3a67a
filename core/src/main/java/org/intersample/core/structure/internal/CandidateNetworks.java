package org.intersample.core.structure.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;

/** The networks by which a strictly proper system can be computed. */
final class CandidateNetworks {
    private static final String STATE_SPACE = "state-space form";
    /** Poles nearer to each other than this share of their distance from the unit circle are not separated. */
    private static final double CLOSE = 0.01;
    /** A signal between sections is rescaled once its size passes this or its inverse, far from where a float overflows. */
    private static final double LARGEST_SIGNAL = 0x1p20;
    /** What a change of coordinates can do to a number near 1. */
    private static final double ROUNDING = Poles.ON_CIRCLE / 10;

    private CandidateNetworks() {}

    /** The networks to try, those with the least rounding noise first. Any of them may be inaccurate, or fail with {@link NoSolutionException}. */
    static List<Supplier<Network>> of(Realization model, Supplier<List<Complex>> poles, Supplier<Roots> roots) {
        Supplier<Network> given = () -> asGiven(model);
        if (model.order() == 0) {
            return List.of(given);
        }
        Supplier<Network> parallel =
                () -> tidied(Network.of("parallel sections", withoutTraces(parallel(model, clusters(poles.get())))));
        Supplier<Network> triangular = () -> tidied(Network.of(STATE_SPACE, withExactPoles(triangular(model))));
        return model.inputs() * model.outputs() == 1
                ? List.of(parallel, () -> tidied(cascade(roots.get())), given, triangular)
                : List.of(parallel, given, triangular);
    }

    static Network asGiven(Realization model) {
        return Network.of(STATE_SPACE, model);
    }

    /** Coefficients that differ from ±1 by rounding alone become ±1, so that they cost no multiplication in any precision. */
    private static Network tidied(Network network) {
        return network.rounded((row, column) -> {
            double value = network.coefficient(row, column);
            return Math.abs(Math.abs(value) - 1) <= ROUNDING ? Math.signum(value) : value;
        });
    }

    /** Without the traces that a change of coordinates leaves where a state has nothing to do with a channel. */
    private static Realization withoutTraces(Realization model) {
        return new Realization(
                model.a(), withoutTraces(model.b().transpose()).transpose(), withoutTraces(model.c()), model.d());
    }

    private static Matrix withoutTraces(Matrix byState) {
        return Matrix.of(
                byState.rows(),
                byState.columns(),
                (i, j) -> Math.abs(byState.get(i, j))
                                <= ROUNDING * byState.columns(j, j + 1).norm1()
                        ? 0
                        : byState.get(i, j));
    }

    /** A quasi-triangular form with its integrators at 1, and its resonators in blocks that stay on the unit circle when rounded. */
    private static Realization withExactPoles(Realization form) {
        int n = form.order();
        double[][] change = Matrix.identity(n).toArray();
        Map<Integer, Matrix> resonators = new TreeMap<>();
        for (int i = 0; i + 1 < n; i++) {
            Matrix block = form.a().block(i, i + 2, i, i + 2);
            List<Complex> pair = block.get(1, 0) == 0 ? List.of() : Poles.withoutIntegrators(Eigenvalues.of(block));
            if (isResonator(pair)) {
                // With F = block − centre·I, the basis e₁, (F + a₁)e₁ gives the companion form of w² + a₁w + a₀.
                double centre = centre(pair);
                double[] denominator = denominator(pair, centre);
                change[i][i + 1] = block.get(0, 0) - centre + denominator[1];
                change[i + 1][i + 1] = block.get(1, 0);
                resonators.put(i, section(new double[] {1}, denominator, centre).a());
            }
        }
        Matrix basis = Matrix.of(change);
        Realization turned = resonators.isEmpty() ? form : form.projected(basis.solve(Matrix.identity(n)), basis);
        double[][] a = Matrix.of(n, n, (i, j) -> {
                    double value = turned.a().get(i, j);
                    return i == j ? snapped(value) : Math.abs(value) <= ROUNDING ? 0 : value;
                })
                .toArray();
        resonators.forEach((first, block) -> {
            System.arraycopy(block.toArray()[0], 0, a[first], first, 2);
            System.arraycopy(block.toArray()[1], 0, a[first + 1], first, 2);
        });
        return turned.withA(Matrix.of(a));
    }

    /** The real Schur form, found from A − I for the sake of slow poles. */
    private static Realization triangular(Realization model) {
        Realization balanced = model.shifted(-1).balanced();
        Schur schur = Schur.of(balanced.a());
        return balanced.projected(schur.q().transpose(), schur.q())
                .withA(schur.t())
                .shifted(1);
    }

    /** A sum of blocks, one for each cluster of poles, by halving the clusters. */
    private static Realization parallel(Realization model, List<List<Complex>> clusters) {
        Checks.notInterrupted();
        if (clusters.size() == 1 || model.order() == 0) {
            return model.order() == 0 ? model : block(model, clusters.get(0));
        }
        List<List<Complex>> first = clusters.subList(0, clusters.size() / 2);
        List<List<Complex>> second = clusters.subList(first.size(), clusters.size());
        Predicate<Complex> inFirst = Poles.among(joined(first), joined(clusters));
        Realization.Parts parts = model.shifted(-1).split(pole -> inFirst.test(pole.plus(Complex.ONE)));
        return parallel(parts.selected().shifted(1), first)
                .plus(parallel(parts.rest().shifted(1), second));
    }

    private static Realization block(Realization model, List<Complex> poles) {
        if (model.outputs() == 1 && model.inputs() > 1) {
            // A block that only one input reaches is a scalar section.
            Matrix b = withoutTraces(model).b();
            int[] reaching = IntStream.range(0, model.inputs())
                    .filter(j -> !b.columns(j, j + 1).isZero())
                    .toArray();
            if (reaching.length == 1) {
                Matrix pick = Matrix.identity(model.inputs()).rows(reaching[0], reaching[0] + 1);
                return Realization.gain(pick).then(block(model.channels(0, 1, reaching[0], reaching[0] + 1), poles));
            }
        }
        if (model.order() > 2 || model.order() != poles.size() || model.inputs() * model.outputs() > 1) {
            return withExactPoles(triangular(model));
        }
        double centre = centre(poles);
        double[] denominator = denominator(poles, centre);
        // With F = A − centre·I: C·adj(wI − F)·B = CB·w + (CFB + a₁·CB).
        double first = model.c().times(model.b()).get(0, 0);
        double second =
                model.c().times(model.shifted(-centre).a()).times(model.b()).get(0, 0) + denominator[1] * first;
        return section(model.order() == 1 ? new double[] {first} : new double[] {first, second}, denominator, centre);
    }

    /** Groups of poles that hold their conjugates and their close neighbours. */
    private static List<List<Complex>> clusters(List<Complex> poles) {
        List<List<Complex>> clusters = new ArrayList<>();
        for (Complex pole : poles) {
            double reach = CLOSE * Math.abs(1 - pole.abs()) + 1e-7;
            List<List<Complex>> near = clusters.stream()
                    .filter(cluster -> cluster.stream()
                            .anyMatch(other ->
                                    Math.hypot(other.re() - pole.re(), Math.abs(other.im()) - Math.abs(pole.im()))
                                            <= reach))
                    .toList();
            clusters.removeAll(near);
            clusters.add(Stream.concat(joined(near).stream(), Stream.of(pole)).toList());
        }
        return clusters;
    }

    private static Network cascade(Roots roots) {
        List<Roots.Section> groups = roots.sections();
        // The signal's size is followed at the frequency of the slowest pole, just outside the unit circle.
        double slowest = Poles.withoutIntegrators(roots.poles()).stream()
                .mapToDouble(Poles::speed)
                .findFirst()
                .orElse(1);
        Complex probe = Complex.polar(1 + slowest / roots.poles().size(), slowest);
        double size = 1;
        double gain = roots.gain();
        List<Realization> sections = new ArrayList<>();
        for (int k = 0; k < groups.size(); k++) {
            Roots.Section group = groups.get(k);
            size *= distance(group.zeros(), probe) / distance(group.poles(), probe);
            double scale =
                    size > LARGEST_SIGNAL || size < 1 / LARGEST_SIGNAL ? Balancing.nearestPowerOfTwo(1 / size) : 1;
            scale = k == groups.size() - 1 ? gain : scale;
            size *= scale;
            gain /= scale;
            double centre = centre(group.poles());
            sections.add(section(
                    Polynomials.scaled(polynomial(group.zeros(), centre), scale),
                    denominator(group.poles(), centre),
                    centre));
        }
        return Network.cascade(sections);
    }

    /** A ratio of polynomials in w = z − centre, in controllable canonical form. */
    private static Realization section(double[] numerator, double[] denominator, double centre) {
        Checks.finite("a section", numerator);
        return Realization.canonical(numerator, denominator).shifted(centre);
    }

    /** Slow poles keep their digits in powers of z − 1, and the others in powers of z. */
    private static double centre(List<Complex> poles) {
        return poles.stream().anyMatch(pole -> Poles.speed(pole) < 0.5) ? 1 : 0;
    }

    /**
     * The polynomial of a section's poles, with integrators and resonators made exact. In w = z − 1 a resonator is w² + aw + a, and in z it is z² + az + 1.
     * Either has its roots on the unit circle however a is rounded.
     */
    private static double[] denominator(List<Complex> poles, double centre) {
        if (Poles.withoutIntegrators(poles).isEmpty()) {
            return polynomial(Collections.nCopies(poles.size(), Complex.ONE), centre);
        }
        double[] denominator = polynomial(poles, centre);
        if (isResonator(poles)) {
            // The weight 1 − a holds fewer digits of a than a double does, so a is cut to those.
            denominator[2] = centre == 0 ? 1 : 1 - (1 - denominator[2]);
            denominator[1] = centre == 0 ? denominator[1] : denominator[2];
        }
        return denominator;
    }

    private static boolean isResonator(List<Complex> poles) {
        return poles.size() == 2 && poles.get(0).im() != 0 && Poles.onCircle(poles.get(0));
    }

    private static double[] polynomial(List<Complex> roots, double centre) {
        return Polynomials.fromRoots(roots.stream()
                .map(root -> new Complex(snapped(root.re()) - centre, root.im()))
                .toList());
    }

    /** Keeps a pole at 1 or −1 exact through the rounding of a change of coordinates. */
    private static double snapped(double value) {
        return Math.abs(Math.abs(value) - 1) <= ROUNDING ? Math.signum(value) : value;
    }

    private static double distance(List<Complex> roots, Complex point) {
        return roots.stream().mapToDouble(root -> root.minus(point).abs()).reduce(1, (a, b) -> a * b);
    }

    private static List<Complex> joined(List<List<Complex>> groups) {
        return groups.stream().flatMap(List::stream).toList();
    }
}
