package org.intersample.core.zoh;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.HoldRoots;
import org.intersample.core.zoh.internal.Plants;

/**
 * The zeros that a zero-order hold and a sampler give a scalar plant (Åström, Hagander and Sternby, Automatica 20(1), 1984), to nearly full precision at any
 * period. Dead time of whole periods changes no zero; a fraction of a period moves them, and adds one to a strictly proper plant.
 */
public final class SamplingZeros {
    private final ContinuousModel plant;
    private final double period;
    private final int relativeDegree;
    private final double gain;
    private final List<SampledZero> zeros;

    private SamplingZeros(
            ContinuousModel plant, double period, int relativeDegree, double gain, List<SampledZero> zeros) {
        this.plant = plant;
        this.period = period;
        this.relativeDegree = relativeDegree;
        this.gain = gain;
        this.zeros = zeros;
    }

    public static SamplingZeros of(ContinuousModel plant, double period) {
        ZeroPoleGain roots = Plants.roots(plant);
        ZeroTracker tracker = new ZeroTracker(roots, Plants.offset(plant, period));
        HoldRoots sampled = tracker.at(period);
        List<Optional<Complex>> found =
                tracker.follow(List.of(period), List.of(sampled)).get(0);
        List<SampledZero> zeros = new ArrayList<>();
        for (int branch = 0; branch < found.size(); branch++) {
            SampledZero limit = tracker.limits().get(branch);
            found.get(branch)
                    .ifPresent(
                            offset -> zeros.add(new SampledZero(offset, limit.kind(), limit.limit(), limit.slope())));
        }
        zeros.sort(Comparator.comparing(SampledZero::minusOne, Eigenvalues.ORDER));
        return new SamplingZeros(
                plant, period, roots.poles().size() - roots.zeros().size(), sampled.gain(), List.copyOf(zeros));
    }

    /** E_d, highest power first: the hold model of 1/sᵈ is hᵈE_d(z)/(d!(z − 1)ᵈ). E₁ = 1 and E_{d+1} = (1 + dz)E_d + z(1 − z)E_d′. */
    public static double[] eulerFrobenius(int relativeDegree) {
        double[] coefficients = new double[Checks.inRange("relative_degree", relativeDegree, 1, Limits.degree())];
        coefficients[0] = 1;
        for (int d = 1; d < relativeDegree; d++) {
            for (int k = d; k > 0; k--) {
                coefficients[k] = (k + 1) * coefficients[k] + (d + 1 - k) * coefficients[k - 1];
            }
        }
        return coefficients;
    }

    /** Sorted by real, then imaginary part. */
    public List<SampledZero> zeros() {
        return zeros;
    }

    /** The g in g·∏(z − zero)/∏(z − pole). */
    public double gain() {
        return gain;
    }

    public double period() {
        return period;
    }

    /** The plant's poles less its zeros. */
    public int relativeDegree() {
        return relativeDegree;
    }

    /** The direction of one of {@link #zeros}. */
    public ZeroDirection direction(SampledZero zero) {
        if (!zeros.contains(zero)) {
            throw new BadInputException(zero.value() + " is not a zero of this model; pass an element of zeros()");
        }
        return new ZeroDirection(Realizations.undelayed(plant), period, Plants.offset(plant, period), zero);
    }

    @Override
    public String toString() {
        return zeros.stream()
                .map(zero -> zero.value() + " (" + zero.kind() + ")")
                .toList()
                .toString();
    }
}
