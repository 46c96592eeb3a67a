package org.intersample.io.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.intersample.io.export.internal.NumberType;

/** The harshest inputs of fixed-point code. */
final class FullScale {
    private FullScale() {}

    /** The two ends of the word in random order, held for long, then briefly, then for one sample. */
    static List<double[]> inputs(NumberType type, int channels, int samples, long seed) {
        Random random = new Random(seed);
        double word = Math.scalb(1.0, type.bits());
        List<double[]> inputs = new ArrayList<>();
        for (int k = 0; k < samples; k++) {
            int hold = k < samples / 3 ? samples / 9 : k < 2 * samples / 3 ? 17 : 1;
            inputs.add(
                    k % hold == 0
                            ? random.doubles(channels)
                                    .map(draw -> draw < 0.5 ? -word : word - 1)
                                    .toArray()
                            : inputs.get(k - 1));
        }
        return inputs;
    }
}
