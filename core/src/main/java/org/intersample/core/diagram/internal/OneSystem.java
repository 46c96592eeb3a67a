package org.intersample.core.diagram.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.internal.Graphs;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/**
 * Realizes y = Σ ratioₖ·uₖ as one system, in which a pole that several terms have appears once. So ki/s·r − ki/s·y has one integrator.
 *
 * <p>With (A, e, c) a chain of sections for 1/D, where D is the least common denominator, a numerator N enters through the column N(A)·e, since
 * c(xI − A)⁻¹N(A)e is the strictly proper part of N/D. That column is built factor by factor, so no long polynomial is formed.
 */
final class OneSystem {
    /** Poles that were computed from different factors are the same within this share of their distance from the integrator's. */
    private static final double SAME_POLE = 1e-9;

    private final List<Ratio> terms;
    private final boolean discrete;
    private final Complex origin;

    /** Of each term, one of each conjugate pair. */
    private final List<List<Complex>> poles;

    private OneSystem(List<Ratio> terms, boolean discrete) {
        this.terms = terms;
        this.discrete = discrete;
        this.origin = discrete ? Complex.ONE : Complex.ZERO;
        this.poles = terms.stream().map(this::poles).toList();
    }

    /** From proper ratios without dead times. */
    static Realization of(List<Ratio> terms, boolean discrete) {
        return new OneSystem(terms, discrete).realize();
    }

    /** How many more zeros than poles a ratio has. */
    static int excess(Ratio ratio) {
        return ratio.gain() == 0 ? 0 : degree(ratio.top()) - degree(ratio.bottom());
    }

    private static int degree(List<List<Double>> factors) {
        return factors.stream().mapToInt(factor -> factor.size() - 1).sum();
    }

    /** Terms that share no pole are realized apart and added. */
    private Realization realize() {
        Realization sum = Realization.gain(Matrix.zeros(1, terms.size()));
        BitSet done = new BitSet();
        for (int k = 0; k < terms.size(); k = done.nextClearBit(k)) {
            BitSet group = Graphs.needed(terms.size(), this::sharePole, List.of(k));
            done.or(group);
            sum = sum.plus(hasOneShape(group) ? cascade(group) : chain(group));
        }
        return sum.balanced();
    }

    private boolean sharePole(int first, int second) {
        return poles.get(first).stream().anyMatch(pole -> indexOf(pole, poles.get(second)) >= 0);
    }

    private int indexOf(Complex pole, List<Complex> among) {
        double tolerance = SAME_POLE * pole.minus(origin).abs();
        return IntStream.range(0, among.size())
                .filter(k -> among.get(k).minus(pole).abs() <= tolerance
                        && (among.get(k).im() == 0) == (pole.im() == 0))
                .findFirst()
                .orElse(-1);
    }

    /** At a high order, sections that pair each pole with its nearest zero keep more digits than the chain. */
    private boolean hasOneShape(BitSet group) {
        Ratio first = terms.get(group.nextSetBit(0));
        return !discrete
                && first.degree() > 2
                && group.stream()
                        .mapToObj(terms::get)
                        .allMatch(term ->
                                term.top().equals(first.top()) && term.bottom().equals(first.bottom()));
    }

    private Realization cascade(BitSet group) {
        Ratio first = terms.get(group.nextSetBit(0));
        return Realization.gain(Matrix.of(
                        1, terms.size(), (i, k) -> group.get(k) ? terms.get(k).gain() : 0))
                .then(Realizations.of(Models.zpk(new ZeroPoleGain(first.zeros(), first.poles(), 1))));
    }

    private Realization chain(BitSet group) {
        List<Complex> common = new ArrayList<>();
        group.stream().forEach(k -> common.addAll(without(poles.get(k), common)));
        // The slowest first, as deflation asks. An integrator then sums the inputs themselves.
        common.sort(Comparator.comparingDouble(pole -> pole.minus(origin).abs()));
        Realization chain =
                common.stream().map(OneSystem::section).reduce(Realization.gain(Matrix.row(1)), Realization::then);
        Matrix[] columns = IntStream.range(0, terms.size())
                .mapToObj(k -> group.get(k)
                        ? column(chain, terms.get(k), without(common, poles.get(k)))
                        : Matrix.zeros(chain.order(), 1))
                .toArray(Matrix[]::new);
        return new Realization(
                chain.a(),
                Matrix.beside(columns),
                chain.c(),
                Matrix.of(
                        1,
                        terms.size(),
                        (i, k) -> group.get(k) && excess(terms.get(k)) == 0
                                ? terms.get(k).gain()
                                : 0));
    }

    private List<Complex> without(List<Complex> all, List<Complex> removed) {
        List<Complex> rest = new ArrayList<>(all);
        for (Complex pole : removed) {
            int index = indexOf(pole, rest);
            if (index >= 0) {
                rest.remove(index);
            }
        }
        return rest;
    }

    /** 1/(x − p), or 1/((x − p)(x − p̄)). */
    private static Realization section(Complex pole) {
        double p = pole.re();
        return pole.im() == 0
                ? new Realization(Matrix.row(p), Matrix.row(1), Matrix.row(1), Matrix.row(0))
                : new Realization(
                        Matrix.of(new double[][] {{p, 1}, {-pole.im() * pole.im(), p}}),
                        Matrix.column(0, 1),
                        Matrix.row(1, 0),
                        Matrix.row(0));
    }

    /** N(A)·e, where N is the term's numerator times the poles that only other terms have. */
    private static Matrix column(Realization chain, Ratio term, List<Complex> missing) {
        Matrix column = chain.b();
        for (Complex pole : missing) {
            Matrix shifted = chain.shifted(-pole.re()).a();
            column = pole.im() == 0
                    ? shifted.times(column)
                    : shifted.times(shifted.times(column)).plus(column.times(pole.im() * pole.im()));
        }
        for (List<Double> factor : term.top()) {
            Matrix sum = column;
            for (double coefficient : factor.subList(1, factor.size())) {
                sum = chain.a().times(sum).plus(column.times(coefficient));
            }
            column = sum;
        }
        return column.times(term.gain());
    }

    private List<Complex> poles(Ratio term) {
        List<Complex> found = new ArrayList<>();
        for (List<Double> factor : term.gain() == 0 ? List.<List<Double>>of() : term.bottom()) {
            double[] rest = factor.stream().mapToDouble(Double::doubleValue).toArray();
            // An integrator inside typed coefficients is divided out, so that it stays exact.
            while (discrete && rest.length > 1 && vanishesAtOne(rest)) {
                found.add(Complex.ONE);
                Arrays.parallelPrefix(rest, Double::sum);
                rest = Arrays.copyOf(rest, rest.length - 1);
            }
            Polynomials.roots(rest).stream().filter(root -> root.im() >= 0).forEach(found::add);
        }
        return found;
    }

    private static boolean vanishesAtOne(double[] polynomial) {
        return Math.abs(Arrays.stream(polynomial).sum())
                <= 2 * Math.ulp(1.0) * Arrays.stream(polynomial).map(Math::abs).sum();
    }
}
