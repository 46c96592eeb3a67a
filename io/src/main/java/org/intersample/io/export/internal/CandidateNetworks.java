package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/** The structures in which a strictly proper system can be computed. */
final class CandidateNetworks {
    private static final String STATE_SPACE = "state-space form";
    /** Poles nearer to each other than this share of their distance from the unit circle are not separated. */
    private static final double CLOSE = 0.01;
    /** A signal between sections is rescaled once its size passes this or its inverse, far from where a float overflows. */
    private static final double LARGEST_SIGNAL = 0x1p20;

    private CandidateNetworks() {}

    /** The forms to try, those with the least rounding noise first. Any of them may be inaccurate, or fail with {@link NoSolutionException}. */
    static List<Supplier<Network>> of(DiscreteModel model) {
        Realization own = Realizations.of(model);
        Supplier<Network> given = () -> Network.of(STATE_SPACE, own);
        if (model.order() == 0) {
            return List.of(given);
        }
        Supplier<Network> parallel = () -> Network.of("parallel sections", parallel(own, clusters(model.poles())));
        Supplier<Network> triangular = () -> Network.of(STATE_SPACE, triangular(own));
        return model.isScalar()
                ? List.of(parallel, () -> cascade(model), given, triangular)
                : List.of(parallel, given, triangular);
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
        if (model.order() > 2 || model.order() != poles.size() || model.inputs() * model.outputs() > 1) {
            Realization form = triangular(model);
            return form.withA(Matrix.of(
                    form.order(),
                    form.order(),
                    (i, j) -> i == j ? snapped(form.a().get(i, i)) : form.a().get(i, j)));
        }
        double centre = centre(poles);
        double[] denominator = polynomial(poles, centre);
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

    /** Sections of order two, and perhaps one of order one, each with the zeros nearest to its poles. */
    private static Network cascade(DiscreteModel model) {
        ZeroPoleGain roots = model.zeroPoleGain();
        List<List<Complex>> poles = pairs(roots.poles());
        List<List<Complex>> zeros = new ArrayList<>(Collections.nCopies(poles.size(), List.<Complex>of()));
        for (List<Complex> group : pairs(roots.zeros())) {
            int nearest = IntStream.range(0, poles.size())
                    .boxed()
                    .filter(k -> zeros.get(k).isEmpty() && poles.get(k).size() >= group.size())
                    .min(Comparator.comparingDouble(
                            k -> poles.get(k).get(0).minus(group.get(0)).abs()))
                    .orElseThrow(() -> new NoSolutionException("the zeros do not fit the poles"));
            zeros.set(nearest, group);
        }
        // The signal's size is followed at the frequency of the slowest pole.
        double slowest = Poles.withoutIntegrators(roots.poles()).stream()
                .mapToDouble(Poles::speed)
                .findFirst()
                .orElse(1);
        Complex probe = new Complex(1 + slowest, slowest);
        double size = 1;
        double gain = roots.gain();
        List<Realization> sections = new ArrayList<>();
        for (int k = 0; k < poles.size(); k++) {
            size *= distance(zeros.get(k), probe) / distance(poles.get(k), probe);
            double scale =
                    size > LARGEST_SIGNAL || size < 1 / LARGEST_SIGNAL ? Balancing.nearestPowerOfTwo(1 / size) : 1;
            scale = k == poles.size() - 1 ? gain : scale;
            size *= scale;
            gain /= scale;
            double centre = centre(poles.get(k));
            sections.add(section(
                    Polynomials.scaled(polynomial(zeros.get(k), centre), scale),
                    polynomial(poles.get(k), centre),
                    centre));
        }
        return Network.cascade(sections);
    }

    /** Conjugate pairs, then the real roots two by two in their order; an odd one comes last. */
    private static List<List<Complex>> pairs(List<Complex> roots) {
        List<List<Complex>> pairs = new ArrayList<>();
        roots.stream().filter(root -> root.im() > 0).forEach(root -> pairs.add(List.of(root, root.conjugate())));
        List<Complex> real = roots.stream().filter(root -> root.im() == 0).toList();
        for (int k = 0; k < real.size(); k += 2) {
            pairs.add(real.subList(k, Math.min(k + 2, real.size())));
        }
        return pairs;
    }

    /** A ratio of polynomials in w = z − centre, in controllable canonical form. */
    private static Realization section(double[] numerator, double[] denominator, double centre) {
        return Realizations.of(Models.tf(numerator, denominator, 1)).shifted(centre);
    }

    /** Slow poles keep their digits in powers of z − 1, and the others in powers of z. */
    private static double centre(List<Complex> poles) {
        return poles.stream().anyMatch(pole -> Poles.speed(pole) < 0.5) ? 1 : 0;
    }

    private static double[] polynomial(List<Complex> roots, double centre) {
        return Polynomials.fromRoots(roots.stream()
                .map(root -> new Complex(snapped(root.re()) - centre, root.im()))
                .toList());
    }

    /** Keeps an integrator exact through the rounding of a change of coordinates. */
    private static double snapped(double value) {
        return Math.abs(value - 1) <= Poles.ON_CIRCLE / 10 ? 1 : value;
    }

    private static double distance(List<Complex> roots, Complex point) {
        return roots.stream().mapToDouble(root -> root.minus(point).abs()).reduce(1, (a, b) -> a * b);
    }

    private static List<Complex> joined(List<List<Complex>> groups) {
        return groups.stream().flatMap(List::stream).toList();
    }
}
