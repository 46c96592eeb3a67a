package org.intersample.core.zoh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.internal.HoldRoots;

/** Gives each sampled zero its label, by following it from a period so short that it lies near its limit. */
final class ZeroTracker {
    /** Up to this product of the period and the largest root, the asymptotic formulas tell the zeros apart. */
    private static final double ASYMPTOTIC = 0.3;

    private static final double STEP_RATIO = 1.06;
    private static final Complex FAR = Complex.real(1e150);

    private final ZeroPoleGain plant;
    private final double offset;
    private final List<SampledZero> limits;

    ZeroTracker(ZeroPoleGain plant, double offset) {
        this.plant = plant;
        this.offset = offset;
        this.limits = limits(plant, offset);
    }

    /**
     * For fast sampling G ≈ K(1/sᵈ + κ/sᵈ⁺¹) with κ = Σpoles − Σzeros. So a discretization zero starts at a zero λ of the hold model H_d of 1/sᵈ, with the
     * slope −κ·H_{d+1}(λ)/H_d′(λ), which is κλ/(d + 1) without fractional dead time.
     */
    private static List<SampledZero> limits(ZeroPoleGain plant, double offset) {
        List<SampledZero> result = new ArrayList<>();
        plant.zeros()
                .forEach(zero ->
                        result.add(new SampledZero(Complex.ZERO, SampledZero.Kind.INTRINSIC, Complex.ONE, zero)));
        int degree = plant.poles().size() - plant.zeros().size();
        double kappa = plant.poles().stream().mapToDouble(Complex::re).sum()
                - plant.zeros().stream().mapToDouble(Complex::re).sum();
        HoldRoots chain = integrators(degree, offset);
        HoldRoots longer = offset == 0 ? chain : integrators(degree + 1, offset);
        for (Complex root : chain.offsets()) {
            double slope = (1 + root.re()) / (degree + 1);
            if (offset != 0) {
                List<Complex> others = Stream.concat(
                                chain.offsets().stream().filter(other -> !other.equals(root)), Stream.of(Complex.ZERO))
                        .toList();
                slope = MatchedRoots.gain(
                        new ZeroPoleGain(longer.offsets(), others, -longer.gain() / chain.gain()), root::minus);
            }
            result.add(new SampledZero(
                    root, SampledZero.Kind.DISCRETIZATION, root.plus(Complex.ONE), Complex.real(kappa * slope + 0.0)));
        }
        return result;
    }

    private static HoldRoots integrators(int count, double offset) {
        return HoldRoots.zeroOrder(new ZeroPoleGain(List.of(), Collections.nCopies(count, Complex.ZERO), 1), 1, offset);
    }

    /** The zeros as the period tends to 0: one for each branch. */
    List<SampledZero> limits() {
        return limits;
    }

    HoldRoots at(double period) {
        return HoldRoots.zeroOrder(plant, period, offset);
    }

    /** How many periods a scan may take. The work for one grows with the cube of the order. */
    int affordable(int wanted) {
        return (int) Math.max(
                Math.min(wanted, 12),
                Math.min(wanted, wanted * Math.pow(12.0 / (plant.poles().size() + 1), 2.5)));
    }

    static List<Double> logarithmic(double from, double to, int points) {
        return Arrays.stream(FrequencyGrid.logarithmic(from, to, points))
                .boxed()
                .toList();
    }

    /** For each period, given in ascending order with its zeros, the zeros minus one in the order of {@link #limits}. One at infinity is empty. */
    List<List<Optional<Complex>>> follow(List<Double> periods, List<HoldRoots> roots) {
        List<List<Complex>> path = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        double first = periods.get(0);
        double safe = ASYMPTOTIC
                / Math.max(Eigenvalues.largestModulus(plant.poles()), Eigenvalues.largestModulus(plant.zeros()));
        if (isPlain(first, roots.get(0))) {
            safe = Math.max(safe, first);
        } else if (first > safe) {
            int steps = affordable((int) Math.min(200, 3 + Math.log(first / safe) / Math.log(STEP_RATIO)));
            for (double period : logarithmic(safe, first, steps).subList(0, steps - 1)) {
                extend(path, times, period, at(period), safe);
            }
        }
        for (int i = 0; i < periods.size(); i++) {
            extend(path, times, periods.get(i), roots.get(i), safe);
        }
        return path.subList(path.size() - periods.size(), path.size()).stream()
                .map(row -> row.stream()
                        .map(zero -> Optional.of(zero).filter(finite -> !finite.equals(FAR)))
                        .toList())
                .toList();
    }

    private void extend(List<List<Complex>> path, List<Double> times, double period, HoldRoots roots, double safe) {
        int last = path.size() - 1;
        List<double[]> expected = new ArrayList<>();
        for (int branch = 0; branch < limits.size(); branch++) {
            SampledZero limit = limits.get(branch);
            boolean intrinsic = limit.kind() == SampledZero.Kind.INTRINSIC;
            double[] guess = onSphere(
                    intrinsic && limit.slope().re() * period < 100
                            ? limit.slope().times(period).expm1()
                            : limit.minusOne());
            // An intrinsic zero that kept to e^{γh} so far is sought there. Any other is sought where its last step
            // leads.
            if (period > safe
                    && !(intrinsic && keptClose(limit.slope(), path.get(last).get(branch), times.get(last)))) {
                guess = onSphere(path.get(last).get(branch));
                if (last > 0) {
                    double[] before = onSphere(path.get(last - 1).get(branch));
                    double ratio = Math.log(period / times.get(last)) / Math.log(times.get(last) / times.get(last - 1));
                    for (int i = 0; i < guess.length; i++) {
                        guess[i] += Math.min(1, ratio) * (guess[i] - before[i]);
                    }
                }
            }
            expected.add(guess);
        }
        path.add(assigned(expected, roots.offsets()));
        times.add(period);
    }

    /** Whether every intrinsic zero is near e^{γh} and at most one other is left, so that nothing needs following. */
    private boolean isPlain(double period, HoldRoots roots) {
        return limits.size() <= plant.zeros().size() + 1
                && plant.zeros().stream()
                        .allMatch(zero -> roots.offsets().stream().anyMatch(found -> keptClose(zero, found, period)));
    }

    private static boolean keptClose(Complex plantZero, Complex found, double period) {
        Complex mapped = plantZero.times(period).expm1();
        return mapped.abs() < 1e6
                && mapped.minus(found).abs()
                        <= 0.05
                                * Math.min(
                                        mapped.abs(), mapped.plus(Complex.ONE).abs());
    }

    /** Pairs the nearest first, one to one. */
    private static List<Complex> assigned(List<double[]> expected, List<Complex> found) {
        record Pairing(int branch, int zero, double distance) {}
        List<Pairing> pairings = new ArrayList<>();
        for (int zero = 0; zero < found.size(); zero++) {
            double[] at = onSphere(found.get(zero));
            for (int branch = 0; branch < expected.size(); branch++) {
                double[] guess = expected.get(branch);
                pairings.add(new Pairing(
                        branch, zero, Math.hypot(Math.hypot(at[0] - guess[0], at[1] - guess[1]), at[2] - guess[2])));
            }
        }
        pairings.sort(Comparator.comparingDouble(Pairing::distance));
        List<Complex> result = new ArrayList<>(Collections.nCopies(expected.size(), FAR));
        BitSet taken = new BitSet();
        for (Pairing pairing : pairings) {
            if (!taken.get(pairing.zero()) && result.get(pairing.branch()).equals(FAR)) {
                taken.set(pairing.zero());
                result.set(pairing.branch(), found.get(pairing.zero()));
            }
        }
        return result;
    }

    /** The point on the Riemann sphere, where a zero passes through infinity without a jump. */
    private static double[] onSphere(Complex point) {
        double size = Math.min(point.abs(), FAR.re());
        double scale = 1 / (1 + size * size);
        return new double[] {point.re() * scale, point.im() * scale, size * size * scale};
    }
}
