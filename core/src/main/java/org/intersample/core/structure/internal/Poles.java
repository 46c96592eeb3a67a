package org.intersample.core.structure.internal;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;

/** What the poles of a controller say about its time scales. */
public final class Poles {
    /** A pole this near the unit circle is on it, for all that double precision can tell. */
    public static final double ON_CIRCLE = 1e-13;
    /** How far computed poles can scatter around a multiple pole. */
    public static final double SCATTER = 1e-4;

    private Poles() {}

    /** The distance from z = 1, which is about the pole's frequency in radians per sample. */
    public static double speed(Complex pole) {
        return pole.minus(Complex.ONE).abs();
    }

    public static boolean decays(Complex pole) {
        return pole.abs() < 1 - ON_CIRCLE;
    }

    public static boolean onCircle(Complex pole) {
        return Math.abs(pole.abs() - 1) <= ON_CIRCLE;
    }

    /** How far the outermost pole lies within the unit circle. */
    public static double margin(List<Complex> poles) {
        return 1 - Eigenvalues.largestModulus(poles);
    }

    /** The poles, slowest first, without those at z = 1. A multiple one is known by its mean, which does not scatter. */
    public static List<Complex> withoutIntegrators(List<Complex> poles) {
        List<Complex> sorted =
                poles.stream().sorted(Comparator.comparingDouble(Poles::speed)).toList();
        int integrators = 0;
        double sum = 0;
        for (int k = 0; k < sorted.size() && speed(sorted.get(k)) < SCATTER; k++) {
            sum += sorted.get(k).re() - 1;
            integrators = Math.abs(sum) <= ON_CIRCLE ? k + 1 : integrators;
        }
        return sorted.subList(integrators, sorted.size());
    }

    /** Tells a recomputed pole by whether the nearest of the known ones was chosen. */
    public static Predicate<Complex> among(Collection<Complex> chosen, List<Complex> all) {
        return pole -> chosen.contains(Collections.min(
                all, Comparator.comparingDouble(known -> known.minus(pole).abs())));
    }
}
