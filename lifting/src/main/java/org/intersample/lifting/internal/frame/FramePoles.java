package org.intersample.lifting.internal.frame;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;

/** The eigenvalues of a wired loop's map over one frame. The loop is stable if they lie inside the unit circle. */
public final class FramePoles {
    /** The eigenvalues of a longer state take many seconds. */
    private static final int MOST_STATES = 1200;

    private FramePoles() {}

    /** Some of those at 0 may be left out. If the map overflows, the one pole is infinite. */
    public static List<Complex> of(Wiring wiring) {
        FrameChain chain = new FrameChain(wiring);
        if (chain.size() > MOST_STATES) {
            throw new BadInputException(
                    "period",
                    "with the outputs that wait in its delays, the loop has " + chain.size()
                            + " states, past the limit of " + MOST_STATES + "; use longer periods or shorter delays");
        }
        Matrix map = chain.map();
        if (!(map.norm1() < 1e150)) {
            return List.of(Complex.real(Double.POSITIVE_INFINITY));
        }
        int[] read = IntStream.range(0, map.rows())
                .filter(j -> IntStream.range(0, map.rows()).anyMatch(i -> map.get(i, j) != 0))
                .toArray();
        List<Complex> poles = new ArrayList<>(
                Eigenvalues.of(Matrix.of(read.length, read.length, (i, j) -> map.get(read[i], read[j]))));
        for (Complex copy : wiring.plant().copies().poles()) {
            Complex repeated = copy.times(wiring.schedule().frame()).exp();
            poles.stream()
                    .min(Comparator.comparingDouble(pole -> pole.minus(repeated).abs()))
                    .filter(pole -> pole.minus(repeated).abs() < 1e-3 * repeated.abs())
                    .ifPresent(poles::remove);
        }
        return poles;
    }
}
