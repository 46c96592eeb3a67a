package org.intersample.core.zoh.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.BigFloat;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.PolynomialRoots;
import org.intersample.core.lti.ZeroPoleGain;

/**
 * The zeros and gain of a scalar hold model. Its numerator is formed in extended precision, which is doubled until two results agree, so neither a short
 * period nor a high order costs digits.
 *
 * @param offsets each zero minus one, which keeps the digits of zeros near 1; sorted
 */
public record HoldRoots(List<Complex> offsets, double gain) {
    private static final int MAX_BITS = 4096;
    private static final int AGREEING_BITS = 60;
    private static final double MAX_GROWTH = 200;

    /** The zero-order-hold model with its output read {@code offset} periods after each sample, where 0 ≤ offset < 1. */
    public static HoldRoots zeroOrder(ZeroPoleGain plant, double period, double offset) {
        return of(plant, period, offset, 1);
    }

    public static HoldRoots triangle(ZeroPoleGain plant, double period) {
        return of(plant, period, 0, 2);
    }

    public List<Complex> zeros() {
        return offsets.stream().map(Complex.ONE::plus).toList();
    }

    /** ln|1 + offset|, accurate near the unit circle; exactly 0 within rounding of it. */
    public static double growth(Complex offset) {
        double size = offset.abs();
        if (size > 4 || offset.plus(Complex.ONE).abs() < 0.5) {
            return Math.log(offset.plus(Complex.ONE).abs());
        }
        double growth = Math.log1p(2 * offset.re() + size * size) / 2;
        return Math.abs(growth) <= 1e-13 * size ? 0 : growth;
    }

    private static HoldRoots of(ZeroPoleGain plant, double period, double offset, int integrators) {
        if (plant.gain() == 0) {
            return new HoldRoots(List.of(), 0);
        }
        if (plant.poles().stream().anyMatch(pole -> pole.re() * period > MAX_GROWTH)) {
            throw new NoSolutionException("an unstable mode grows too much in one period of " + Text.number(period)
                    + " s; shorten the period");
        }
        List<Complex> offsets = new ArrayList<>();
        List<Complex> zeros = new ArrayList<>();
        List<Complex> poles = new ArrayList<>(plant.poles());
        for (Complex zero : plant.zeros()) {
            if (poles.remove(zero)) {
                offsets.add(zero.times(period).expm1());
            } else {
                zeros.add(zero);
            }
        }
        poles.addAll(Collections.nCopies(integrators, Complex.ZERO));
        List<BigFloat> numerator = settled(
                bits -> {
                    List<BigFloat> result = new ArrayList<>(HoldNumerator.of(zeros, poles, period, offset, bits));
                    if (zeros.contains(Complex.ZERO)) {
                        // A hold keeps the static gain, here 0.
                        result.set(result.size() - 1, BigFloat.ZERO);
                    }
                    return result;
                },
                96 + 2 * poles.size());
        BigFloat gain = numerator.stream()
                .dropWhile(BigFloat::isZero)
                .findFirst()
                .orElse(BigFloat.ZERO)
                .times(BigFloat.of(plant.gain(), 64));
        for (int k = plant.zeros().size(); k < plant.poles().size(); k++) {
            gain = gain.times(BigFloat.of(period, 64));
        }
        offsets.addAll(PolynomialRoots.of(numerator));
        offsets.sort(Eigenvalues.ORDER);
        return new HoldRoots(List.copyOf(offsets), gain.toDouble(0));
    }

    /** A coefficient that only shrinks as the precision rises to its limit is rounding noise on an exact 0. */
    private static List<BigFloat> settled(IntFunction<List<BigFloat>> atPrecision, int start) {
        List<BigFloat> coarse = atPrecision.apply(start);
        for (int bits = 2 * start; bits <= 2 * MAX_BITS; bits *= 2) {
            List<BigFloat> fine = atPrecision.apply(bits);
            List<BigFloat> result = new ArrayList<>();
            for (int k = 0; k < fine.size(); k++) {
                BigFloat value = fine.get(k);
                BigFloat change = value.minus(coarse.get(k));
                if (change.isZero() || change.magnitude() < value.magnitude() - AGREEING_BITS) {
                    result.add(value);
                } else if (bits > MAX_BITS && value.magnitude() < -MAX_BITS / 2) {
                    result.add(BigFloat.ZERO);
                }
            }
            if (result.size() == fine.size()) {
                return result;
            }
            coarse = fine;
        }
        throw new NoSolutionException("the sampled zeros did not settle at " + MAX_BITS
                + " bits of precision; shorten the period or remove the fastest poles");
    }
}
