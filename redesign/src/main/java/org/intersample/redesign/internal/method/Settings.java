package org.intersample.redesign.internal.method;

import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Progress;
import org.intersample.core.internal.Text;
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

    /** The named gains of a plain loop. */
    public RetunedLoop.@Nullable Tuning tuning;

    public void setNoiseLimit(double limit) {
        if (!(limit > 0) || Double.isInfinite(limit)) {
            throw new BadInputException(
                    "noise_limit",
                    "noise_limit is " + Text.number(limit) + "; give a finite number above 0, such as the default 2");
        }
        noiseLimit = limit;
    }

    public void setSensitivityLimit(double limit) {
        if (!(limit >= 1) || Double.isInfinite(limit)) {
            throw new BadInputException(
                    "sensitivity_limit",
                    "sensitivity_limit is " + Text.number(limit)
                            + "; give a finite ratio of at least 1, not in dB, such as the default 1.7");
        }
        sensitivityLimit = limit;
    }

    /** Above this noise ratio, a design has a fault. */
    public double noiseLimit() {
        return noiseLimit != null ? noiseLimit : RecommendationRule.DEFAULT_NOISE_LIMIT;
    }

    /** The noise ratio that tuning may spend, given Tustin's. */
    double noiseBound(DoubleSupplier ofTustin) {
        try {
            return noiseLimit != null ? noiseLimit : RecommendationRule.noiseBound(ofTustin.getAsDouble());
        } catch (NoSolutionException noTustin) {
            return noiseLimit();
        }
    }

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
        copy.tuning = tuning;
        change.accept(copy);
        return copy;
    }
}
