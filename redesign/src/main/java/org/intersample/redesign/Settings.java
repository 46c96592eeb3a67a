package org.intersample.redesign;

import java.util.function.Consumer;
import org.intersample.core.Progress;
import org.jspecify.annotations.Nullable;

/** The choices that do not change the sampled problem. A null stands for the default. Only {@link #with} writes the fields, on a copy that nobody else holds yet. */
final class Settings {
    int taps = 16;

    @Nullable
    Integer order;

    @Nullable
    Double gainLimit;

    @Nullable
    Integer upsampling;

    Solver solver = Solver.LMI;
    boolean keepDcGain;
    Progress progress = Progress.NONE;

    Settings with(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.taps = taps;
        copy.order = order;
        copy.gainLimit = gainLimit;
        copy.upsampling = upsampling;
        copy.solver = solver;
        copy.keepDcGain = keepDcGain;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }
}
