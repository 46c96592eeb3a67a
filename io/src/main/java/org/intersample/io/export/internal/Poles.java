package org.intersample.io.export.internal;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.intersample.core.linalg.Complex;

/** What the poles of a controller say about its time scales. */
final class Poles {
    /** A pole this near the unit circle is on it, for all that double precision can tell. */
    static final double ON_CIRCLE = 1e-13;
    /** How far computed poles can scatter around a multiple pole. */
    static final double SCATTER = 1e-4;

    private Poles() {}

    /** The distance from z = 1, which is about the pole's frequency in radians per sample. */
    static double speed(Complex pole) {
        return pole.minus(Complex.ONE).abs();
    }

    static boolean decays(Complex pole) {
        return pole.abs() < 1 - ON_CIRCLE;
    }

    /** The poles, slowest first, without those at z = 1. A multiple one is known by its mean, which does not scatter. */
    static List<Complex> withoutIntegrators(List<Complex> poles) {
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
    static Predicate<Complex> among(Collection<Complex> chosen, List<Complex> all) {
        return pole -> chosen.contains(Collections.min(
                all, Comparator.comparingDouble(known -> known.minus(pole).abs())));
    }
}
