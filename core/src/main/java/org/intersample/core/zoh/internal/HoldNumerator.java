package org.intersample.core.zoh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.BigFloat;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;

/**
 * The numerator of a hold model in w = z − 1, at one working precision.
 *
 * <p>With time in periods, let b/a be the plant times 1/s (zero-order hold) or 1/s² (triangle hold). Its impulse response is L(b·e^{st}), where L takes the
 * top coefficient of a polynomial modulo a. So with Δ = eˢ − 1 the numerator is χ(w)·Σ L(b·e^{sθ}·Δᵏ)/wᵏ⁺¹, and the characteristic polynomial χ of Δ follows
 * from the traces L(a′·Δᵏ) by Newton's identities. Arrays hold the lowest power first.
 */
final class HoldNumerator {
    private final int bits;
    private final BigFloat one;
    private final BigFloat[] modulus;
    private final int size;
    private final int halvings;

    private HoldNumerator(List<Complex> poles, double period, int bits) {
        this.bits = bits;
        this.one = BigFloat.of(1, bits);
        this.modulus = fromRoots(poles, period);
        this.size = poles.size();
        this.halvings = Exponential.halvings(Eigenvalues.largestModulus(poles) * period);
    }

    /** Highest power of w first, for monic b and a, with the output read {@code offset} periods after each sample. */
    static List<BigFloat> of(List<Complex> zeros, List<Complex> poles, double period, double offset, int bits) {
        HoldNumerator ring = new HoldNumerator(poles, period, bits);
        return ring.numerator(ring.fromRoots(zeros, period), offset);
    }

    private List<BigFloat> numerator(BigFloat[] b, double offset) {
        BigFloat[] output = vector(i -> i < b.length ? b[i] : BigFloat.ZERO);
        if (offset != 0) {
            output = sum(output, one, product(output, expm1(offset)));
        }
        BigFloat[] derivative = vector(i -> modulus[i + 1].times(BigFloat.of(i + 1, bits)));
        BigFloat[][] delta = Stream.iterate(expm1(1), this::timesS).limit(size).toArray(BigFloat[][]::new);
        BigFloat[] functional = vector(i -> i == size - 1 ? one : BigFloat.ZERO);
        BigFloat[] markov = new BigFloat[size];
        BigFloat[] traces = new BigFloat[size];
        BigFloat[] characteristic = new BigFloat[size];
        List<BigFloat> result = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            Checks.notInterrupted();
            BigFloat[] row = functional;
            markov[k] = dot(row, output);
            traces[k] = dot(row, derivative);
            characteristic[k] =
                    k == 0 ? one : convolution(characteristic, traces, k - 1, k).dividedBy(-k);
            result.add(convolution(characteristic, markov, k, k));
            functional = vector(i -> dot(row, delta[i]));
        }
        return result;
    }

    /** e^{st} − 1: a Taylor polynomial on a short step, then Δ ← 2Δ + Δ². */
    private BigFloat[] expm1(double time) {
        BigFloat step = BigFloat.of(Math.scalb(time, -halvings), bits);
        List<BigFloat> terms = new ArrayList<>(List.of(step));
        for (double gained = 0; gained < bits; gained += 1 + Math.log(Math.max(1, terms.size() - size)) / Math.log(2)) {
            terms.add(terms.get(terms.size() - 1).times(step).dividedBy(terms.size() + 1));
        }
        BigFloat[] change = vector(i -> BigFloat.ZERO);
        for (int k = terms.size() - 1; k >= 0; k--) {
            change[0] = change[0].plus(terms.get(k));
            change = timesS(change);
        }
        for (int k = 0; k < halvings; k++) {
            change = sum(product(change, change), one.plus(one), change);
        }
        return change;
    }

    private BigFloat[] timesS(BigFloat[] p) {
        return vector(i -> (i == 0 ? BigFloat.ZERO : p[i - 1]).minus(p[size - 1].times(modulus[i])));
    }

    private BigFloat[] product(BigFloat[] p, BigFloat[] q) {
        BigFloat[] result = vector(i -> BigFloat.ZERO);
        for (int k = size - 1; k >= 0; k--) {
            result = sum(timesS(result), p[k], q);
        }
        return result;
    }

    private BigFloat[] sum(BigFloat[] p, BigFloat factor, BigFloat[] q) {
        return vector(i -> p[i].plus(factor.times(q[i])));
    }

    private BigFloat[] vector(IntFunction<BigFloat> entry) {
        BigFloat[] result = new BigFloat[size];
        Arrays.setAll(result, entry);
        return result;
    }

    private static BigFloat dot(BigFloat[] p, BigFloat[] q) {
        BigFloat sum = BigFloat.ZERO;
        for (int i = 0; i < p.length; i++) {
            sum = sum.plus(p[i].times(q[i]));
        }
        return sum;
    }

    /** Σ p[j]·q[k − j] over j = 0…last, where q has the entry. */
    private static BigFloat convolution(BigFloat[] p, BigFloat[] q, int last, int k) {
        BigFloat sum = BigFloat.ZERO;
        for (int j = Math.max(0, k - q.length + 1); j <= last; j++) {
            sum = sum.plus(p[j].times(q[k - j]));
        }
        return sum;
    }

    private BigFloat[] fromRoots(List<Complex> roots, double period) {
        BigFloat[] result = {one};
        for (Complex root : roots.stream().filter(root -> root.im() >= 0).toList()) {
            BigFloat re = BigFloat.of(-root.re(), bits).times(BigFloat.of(period, bits));
            BigFloat im = BigFloat.of(root.im(), bits).times(BigFloat.of(period, bits));
            BigFloat[] factor = root.im() == 0
                    ? new BigFloat[] {re, one}
                    : new BigFloat[] {re.times(re).plus(im.times(im)), re.plus(re), one};
            BigFloat[] before = result;
            result = new BigFloat[before.length + factor.length - 1];
            Arrays.setAll(result, k -> convolution(before, factor, Math.min(k, before.length - 1), k));
        }
        return result;
    }
}
