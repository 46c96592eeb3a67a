package org.intersample.core.lti;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;

/** State-space forms of scalar transfer functions. */
final class Sections {
    private Sections() {}

    /** A proper model as a cascade of sections of order one and two, each with the zeros nearest to its poles. No polynomial of higher degree is formed. */
    static Realization cascade(ZeroPoleGain model) {
        List<Complex> poles = new ArrayList<>(
                model.poles().stream().filter(root -> root.im() >= 0).toList());
        List<Complex> realZeros = new ArrayList<>(
                model.zeros().stream().filter(root -> root.im() == 0).toList());
        List<Realization> sections = new ArrayList<>();
        for (Complex zero : model.zeros().stream().filter(root -> root.im() > 0).toList()) {
            boolean complexPoles = poles.stream().anyMatch(pole -> pole.im() > 0);
            Complex first = takeNearest(poles, zero, pole -> complexPoles == (pole.im() > 0));
            Complex second = complexPoles ? first.conjugate() : takeNearest(poles, zero, pole -> true);
            sections.add(secondOrder(first, second, List.of(zero, zero.conjugate())));
        }
        // Each real zero goes to the nearest pole that still has room.
        List<List<Complex>> assigned =
                poles.stream().<List<Complex>>map(pole -> new ArrayList<>()).toList();
        realZeros.sort(Comparator.comparingDouble(zero ->
                poles.stream().mapToDouble(pole -> pole.minus(zero).abs()).min().orElse(0)));
        for (Complex zero : realZeros) {
            int nearest = IntStream.range(0, poles.size())
                    .boxed()
                    .filter(i -> assigned.get(i).size() < (poles.get(i).im() > 0 ? 2 : 1))
                    .min(Comparator.comparingDouble(
                            i -> poles.get(i).minus(zero).abs()))
                    .orElseThrow();
            assigned.get(nearest).add(zero);
        }
        for (int i = 0; i < poles.size(); i++) {
            Complex pole = poles.get(i);
            sections.add(
                    pole.im() > 0
                            ? secondOrder(pole, pole.conjugate(), assigned.get(i))
                            : firstOrder(pole.re(), assigned.get(i)));
        }
        return sections.stream()
                .reduce(Realization.gain(Matrix.row(1)), Realization::then)
                .times(model.gain());
    }

    /**
     * The cascade in z. With poles crowded near 1, each state is far larger than the one before it, and balancing stalls on such a chain. So each state is
     * scaled by the size of its response at the poles' typical distance from 1.
     */
    static Realization discreteCascade(ZeroPoleGain model) {
        Realization cascade = cascade(model);
        double distance = Math.exp(model.poles().stream()
                .filter(pole -> pole.abs() != 0)
                .mapToDouble(pole -> pole.minus(Complex.ONE).abs())
                .filter(gap -> gap > 0)
                .map(Math::log)
                .average()
                .orElse(0));
        if (distance > 0.25) {
            return cascade;
        }
        int n = cascade.order();
        ComplexMatrix response;
        try {
            response = ComplexMatrix.of(Matrix.identity(n))
                    .times(Complex.polar(distance, 0.9))
                    .minus(ComplexMatrix.of(cascade.shifted(-1).a()))
                    .solve(ComplexMatrix.of(cascade.b()));
        } catch (NoSolutionException overflow) {
            // Roots this far apart leave no response to scale by.
            return cascade;
        }
        return cascade.scaled(IntStream.range(0, n)
                .mapToDouble(i -> Balancing.nearestPowerOfTwo(response.get(i, 0).abs()))
                .toArray());
    }

    private static Complex takeNearest(List<Complex> poles, Complex zero, Predicate<Complex> allowed) {
        Complex nearest = poles.stream()
                .filter(allowed)
                .min(Comparator.comparingDouble(pole -> pole.minus(zero).abs()))
                .orElseThrow();
        poles.remove(nearest);
        return nearest;
    }

    private static Realization firstOrder(double pole, List<Complex> zeros) {
        return new Realization(
                Matrix.row(pole),
                Matrix.row(1),
                Matrix.row(zeros.isEmpty() ? 1 : pole - zeros.get(0).re()),
                Matrix.row(zeros.size()));
    }

    /** With p and q the poles' real parts, the states are [1, x − p]·u/((x − p)(x − q) + im²). Only differences of roots enter. */
    private static Realization secondOrder(Complex first, Complex second, List<Complex> zeros) {
        double p = first.re();
        double q = second.re();
        double squared = first.im() * first.im();
        double[] top = Polynomials.padded(
                Polynomials.fromRoots(
                        zeros.stream().map(zero -> zero.minus(Complex.real(p))).toList()),
                3);
        return new Realization(
                Matrix.of(new double[][] {{p, 1}, {0 - squared, q}}),
                Matrix.column(0, 1),
                Matrix.row(top[2] - top[0] * squared, top[1] - top[0] * (p - q)),
                Matrix.row(top[0]));
    }
}
