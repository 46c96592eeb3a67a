package org.intersample.lifting.internal.frame;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.zoh.internal.HoldStep;
import org.jspecify.annotations.Nullable;

/** The motion of a plant under held inputs, x ← [Φ Γ]·[x; inputs], for any length of time. Lengths that recur are computed once. */
final class Flows {
    /** Under jitter no length recurs, and further ones are put together from the digits of their length. */
    private static final int MOST_LENGTHS = 256;

    /** Lengths that agree to 44 bits are the same. */
    private static final int DROPPED_BITS = 8;

    private static final int DIGIT_BITS = 6;

    private final Realization plant;
    private final Map<Long, double[][]> byLength = new ConcurrentHashMap<>();
    private final Map<Long, double[][]> byDigit = new ConcurrentHashMap<>();

    Flows(Realization plant) {
        this.plant = plant;
    }

    Matrix over(double seconds) {
        double[][] known = known(seconds);
        return plant.order() == 0 ? Matrix.zeros(0, plant.inputs()) : Matrix.of(known != null ? known : rows(seconds));
    }

    /** Moves the start of a vector, which holds x and then the inputs. The scratch is as long as x. */
    void advance(double[] vector, double seconds, double[] scratch) {
        double[][] known = known(seconds);
        if (known != null) {
            apply(known, vector, scratch);
            return;
        }
        int place = Math.floorDiv(Math.getExponent(seconds), DIGIT_BITS);
        for (double rest = seconds; rest > Math.scalb(seconds, DROPPED_BITS - 52); place--) {
            double part = Math.scalb(Math.floor(Math.scalb(rest, -DIGIT_BITS * place)), DIGIT_BITS * place);
            if (part > 0) {
                apply(byDigit.computeIfAbsent(key(part), key -> rows(part)), vector, scratch);
                rest -= part;
            }
        }
    }

    private double @Nullable [][] known(double seconds) {
        double[][] known = byLength.get(key(seconds));
        return known != null || byLength.size() >= MOST_LENGTHS
                ? known
                : byLength.computeIfAbsent(key(seconds), key -> rows(Double.longBitsToDouble(key << DROPPED_BITS)));
    }

    private static long key(double seconds) {
        return (Double.doubleToLongBits(seconds) + (1L << (DROPPED_BITS - 1))) >> DROPPED_BITS;
    }

    private double[][] rows(double seconds) {
        HoldStep step = HoldStep.of(plant, seconds);
        return Matrix.beside(step.phi(), step.gamma()).toArray();
    }

    private static void apply(double[][] rows, double[] vector, double[] scratch) {
        for (int i = 0; i < rows.length; i++) {
            scratch[i] = RowKernels.dot(rows[i], vector);
        }
        System.arraycopy(scratch, 0, vector, 0, rows.length);
    }
}
