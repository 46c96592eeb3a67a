package org.intersample.core.inversion;

import java.util.Arrays;
import java.util.List;

/**
 * A factoring H = H₁H₂ of the hold model. H₁ is inverted by the multirate rule and H₂ by stable inversion. The input does not depend on which poles H₁ takes.
 *
 * @param order the states of H₁: 0 is stable inversion, and the plant's order is multirate inversion
 * @param zeros the zeros in H₁, as positions in {@link Inversion#zeros}. With order − 1 of them the output is exact every {@code order} samples.
 */
public record Split(int order, List<Integer> zeros) {
    public Split {
        zeros = zeros.stream().sorted().toList();
    }

    public static Split of(int order, int... zeros) {
        return new Split(order, Arrays.stream(zeros).boxed().toList());
    }
}
