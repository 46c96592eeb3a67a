package org.intersample.core.inversion.internal.singlerate;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.linalg.Complex;
import org.intersample.core.zoh.internal.HoldRoots;

/**
 * gain·∏(z − top)/∏(z − bottom), applied to a signal one factor at a time (Sogo, Inversion of sampled-data system approximates the continuous-time
 * counterpart in a noncausal framework, 2008). Every root is given minus one, which keeps the digits of those near 1.
 */
public record FactoredFilter(List<Complex> top, List<Complex> bottom, double gain) {
    /**
     * Overwrites the signal, which must be 0 before its span and at rest at the end of it.
     *
     * @param bounded whether roots outside the unit circle run backward in time
     */
    public double[] apply(double[] signal, boolean bounded) {
        Predicate<Complex> backward = root -> bounded && HoldRoots.growth(root) > 0;
        // Differences and sums take turns, so that rounding is not amplified. A forward factor leaves a tail, so the
        // backward ones come first.
        Deque<Complex> differences = top.stream()
                .filter(root -> root.im() >= 0)
                .sorted(Comparator.comparingDouble(Complex::abs))
                .collect(Collectors.toCollection(ArrayDeque::new));
        List<Complex> sums = bottom.stream()
                .filter(root -> root.im() >= 0)
                .sorted(Comparator.<Complex, Boolean>comparing(root -> !backward.test(root))
                        .thenComparingDouble(Complex::abs))
                .toList();
        int ahead = (int) bottom.stream().filter(root -> root.abs() < 1).count() - top.size();
        for (Complex root : sums) {
            ahead -= root.abs() < 1 ? degree(root) : 0;
            while (ahead < 0 && !differences.isEmpty()) {
                ahead += degree(differences.element());
                multiply(signal, differences.remove());
            }
            divide(signal, root, backward.test(root));
        }
        differences.forEach(root -> multiply(signal, root));
        RowKernels.scale(signal, gain);
        return signal;
    }

    /** The gain on rounding errors, taken at a high frequency. */
    double noiseGain() {
        Complex point = new Complex(0, 2).expm1();
        return Math.abs(gain)
                * Math.exp(top.stream()
                                .mapToDouble(root -> Math.log(point.minus(root).abs()))
                                .sum()
                        - bottom.stream()
                                .mapToDouble(root -> Math.log(point.minus(root).abs()))
                                .sum());
    }

    private static int degree(Complex root) {
        return root.im() == 0 ? 1 : 2;
    }

    private static void multiply(double[] f, Complex root) {
        Checks.notInterrupted();
        int last = f.length - 1;
        double re = root.re();
        double squared = re * re + root.im() * root.im();
        for (int k = 0; k <= last; k++) {
            double next = f[Math.min(k + 1, last)];
            double slope = next - f[k];
            f[k] = root.im() == 0
                    ? slope - re * f[k]
                    : f[Math.min(k + 2, last)] - next - slope - 2 * re * slope + squared * f[k];
        }
    }

    /** w[k+1] = q·w[k] + f[k] in either direction. For a conjugate pair, the result is Im w/Im q. */
    private static void divide(double[] f, Complex root, boolean backward) {
        Checks.notInterrupted();
        boolean pair = root.im() != 0;
        double a = root.re();
        double b = root.im();
        if (backward) {
            // w[k] = w[k+1] − ((q − 1)w[k+1] + f[k])/q, from the equilibrium f/(1 − q)
            Complex inverse = Complex.ONE.dividedBy(root.plus(Complex.ONE));
            Complex pull = root.times(inverse);
            Complex rest = Complex.real(-f[f.length - 1]).dividedBy(root);
            double re = rest.re();
            double im = rest.im();
            for (int k = f.length - 1; k >= 0; k--) {
                double nextRe = re - (pull.re() * re + inverse.im() * im + inverse.re() * f[k]);
                im = HeldInput.flushed(im - (pull.re() * im - inverse.im() * re + inverse.im() * f[k]));
                re = HeldInput.flushed(nextRe);
                f[k] = pair ? im / b : re;
            }
            return;
        }
        double re = 0;
        double im = 0;
        for (int k = 0; k < f.length; k++) {
            double nextRe = re + (a * re - b * im + f[k]);
            f[k] = pair ? im / b : re;
            im = HeldInput.flushed(im + (a * im + b * re));
            re = HeldInput.flushed(nextRe);
        }
    }
}
