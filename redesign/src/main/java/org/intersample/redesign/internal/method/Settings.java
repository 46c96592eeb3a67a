package org.intersample.redesign.internal.method;

import java.util.function.Consumer;
import org.intersample.core.Progress;
import org.intersample.redesign.internal.verdict.RecommendationRule;
import org.jspecify.annotations.Nullable;

/** The choices that do not change the sampled problem. A null stands for the default. Only {@link #with} writes the fields, on a copy that nobody else holds yet. */
public final class Settings {
    public int taps = 16;

    @Nullable
    public Integer order;

    @Nullable
    public Double gainLimit;

    @Nullable
    public Integer upsampling;

    public FirstOrderFirMethod.ConvexSolver solver = FirstOrderFirMethod.ConvexSolver.LMI;

    @Nullable
    public Double noiseLimit;

    public double sensitivityLimit = RecommendationRule.DEFAULT_SENSITIVITY_LIMIT;
    /** In rad/s; 0 for none. */
    public double prewarp;

    public boolean firForDegradation;
    public boolean keepDcGain;
    public Progress progress = Progress.NONE;

    public Settings with(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.taps = taps;
        copy.order = order;
        copy.gainLimit = gainLimit;
        copy.upsampling = upsampling;
        copy.solver = solver;
        copy.noiseLimit = noiseLimit;
        copy.sensitivityLimit = sensitivityLimit;
        copy.prewarp = prewarp;
        copy.firForDegradation = firForDegradation;
        copy.keepDcGain = keepDcGain;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }
}
