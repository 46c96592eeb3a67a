package org.intersample.core.zoh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Wide;

/**
 * The numerator of a hold model in w = z − 1, at one working precision.
 *
 * <p>With time in periods, let b/a be the plant times 1/s (zero-order hold) or 1/s² (triangle hold). Its impulse response is L(b·e^{st}), where L takes the
 * top coefficient of a polynomial modulo a. So with Δ = eˢ − 1 the numerator is χ(w)·Σ L(b·e^{sθ}·Δᵏ)/wᵏ⁺¹, and the characteristic polynomial χ of Δ follows
 * from the traces L(a′·Δᵏ) by Newton's identities. Arrays hold the lowest power first.
 */
final class HoldNumerator {
    private final int bits;
    private final Wide one;
    private final Wide[] modulus;
    private final int size;
    private final int halvings;

    private HoldNumerator(List<Complex> poles, double period, int bits) {
        this.bits = bits;
        this.one = Wide.of(1, bits);
        this.modulus = fromRoots(poles, period);
        this.size = poles.size();
        this.halvings = Exponential.halvings(Eigenvalues.largestModulus(poles) * period);
    }

    /** Highest power of w first, for monic b and a, with the output read {@code offset} periods after each sample. */
    static List<Wide> of(List<Complex> zeros, List<Complex> poles, double period, double offset, int bits) {
        HoldNumerator ring = new HoldNumerator(poles, period, bits);
        return ring.numerator(ring.fromRoots(zeros, period), offset);
    }

    private List<Wide> numerator(Wide[] b, double offset) {
        Wide[] output = vector(i -> i < b.length ? b[i] : Wide.ZERO);
        if (offset != 0) {
            output = sum(output, one, product(output, expm1(offset)));
        }
        Wide[] derivative = vector(i -> modulus[i + 1].times(Wide.of(i + 1, bits)));
        Wide[][] delta = Stream.iterate(expm1(1), this::timesS).limit(size).toArray(Wide[][]::new);
        Wide[] functional = vector(i -> i == size - 1 ? one : Wide.ZERO);
        Wide[] markov = new Wide[size];
        Wide[] traces = new Wide[size];
        Wide[] characteristic = new Wide[size];
        List<Wide> result = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            Checks.notInterrupted();
            Wide[] row = functional;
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
    private Wide[] expm1(double time) {
        Wide step = Wide.of(Math.scalb(time, -halvings), bits);
        List<Wide> terms = new ArrayList<>(List.of(step));
        for (double gained = 0; gained < bits; gained += 1 + Math.log(Math.max(1, terms.size() - size)) / Math.log(2)) {
            terms.add(terms.get(terms.size() - 1).times(step).dividedBy(terms.size() + 1));
        }
        Wide[] change = vector(i -> Wide.ZERO);
        for (int k = terms.size() - 1; k >= 0; k--) {
            change[0] = change[0].plus(terms.get(k));
            change = timesS(change);
        }
        for (int k = 0; k < halvings; k++) {
            change = sum(product(change, change), one.plus(one), change);
        }
        return change;
    }

    private Wide[] timesS(Wide[] p) {
        return vector(i -> (i == 0 ? Wide.ZERO : p[i - 1]).minus(p[size - 1].times(modulus[i])));
    }

    private Wide[] product(Wide[] p, Wide[] q) {
        Wide[] result = vector(i -> Wide.ZERO);
        for (int k = size - 1; k >= 0; k--) {
            result = sum(timesS(result), p[k], q);
        }
        return result;
    }

    private Wide[] sum(Wide[] p, Wide factor, Wide[] q) {
        return vector(i -> p[i].plus(factor.times(q[i])));
    }

    private Wide[] vector(IntFunction<Wide> entry) {
        Wide[] result = new Wide[size];
        Arrays.setAll(result, entry);
        return result;
    }

    private static Wide dot(Wide[] p, Wide[] q) {
        Wide sum = Wide.ZERO;
        for (int i = 0; i < p.length; i++) {
            sum = sum.plus(p[i].times(q[i]));
        }
        return sum;
    }

    /** Σ p[j]·q[k − j] over j = 0…last, where q has the entry. */
    private static Wide convolution(Wide[] p, Wide[] q, int last, int k) {
        Wide sum = Wide.ZERO;
        for (int j = Math.max(0, k - q.length + 1); j <= last; j++) {
            sum = sum.plus(p[j].times(q[k - j]));
        }
        return sum;
    }

    private Wide[] fromRoots(List<Complex> roots, double period) {
        Wide[] result = {one};
        for (Complex root : roots.stream().filter(root -> root.im() >= 0).toList()) {
            Wide re = Wide.of(-root.re(), bits).times(Wide.of(period, bits));
            Wide im = Wide.of(root.im(), bits).times(Wide.of(period, bits));
            Wide[] factor = root.im() == 0
                    ? new Wide[] {re, one}
                    : new Wide[] {re.times(re).plus(im.times(im)), re.plus(re), one};
            Wide[] before = result;
            result = new Wide[before.length + factor.length - 1];
            Arrays.setAll(result, k -> convolution(before, factor, Math.min(k, before.length - 1), k));
        }
        return result;
    }
}
