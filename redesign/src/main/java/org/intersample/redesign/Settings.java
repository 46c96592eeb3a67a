package org.intersample.redesign;

import org.intersample.core.Progress;
import org.jspecify.annotations.Nullable;

/** The choices that do not change the sampled problem. A null stands for the default. */
record Settings(
        int taps,
        @Nullable Integer order,
        @Nullable Double gainLimit,
        @Nullable Integer upsampling,
        Solver solver,
        boolean keepDcGain,
        Progress progress) {
    static final Settings DEFAULT = new Settings(16, null, null, null, Solver.LMI, false, Progress.NONE);
}
