package org.intersample.redesign.internal.method;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.verdict.Assessment;
import org.intersample.redesign.internal.verdict.Faults;

/** A problem and its settings, with the defaults for what the settings leave open. */
public record DesignTask(SampledProblem problem, Settings settings) {
    /** The default gain limit over the analog controller's gain: room for lead, but not for taps that cancel each other. */
    private static final double GAIN_ROOM = 4;

    public int order() {
        return settings.order != null ? settings.order : problem.controller().order();
    }

    public int upsampling() {
        return settings.upsampling != null ? settings.upsampling : problem.upsampling();
    }

    public double gainLimit() {
        if (settings.gainLimit != null) {
            return settings.gainLimit;
        }
        return GAIN_ROOM
                * Math.max(
                        Realizations.continuous(problem.parts().stable())
                                .peakGain()
                                .lower(),
                        problem.controller().gain(problem.loop().analog().bandwidth()));
    }

    /** Above this noise ratio, a design has a fault. */
    public double noiseLimit() {
        return settings.noiseLimit();
    }

    /** The noise ratio that tuning may spend. */
    double noiseBound() {
        return settings.noiseBound(
                () -> problem.assessAndKeep(Conversions.tustin(this).controller())
                        .noiseRatio()
                        .value());
    }

    /** The figure that the {@link #noiseBound} limits: the noise ratio, or the rise of the gain in a notch if that is larger. */
    double noiseSpent(Assessment design) {
        return problem.parts().notches().stream()
                .mapToDouble(notch -> notch.gainOf(design.controller()) / notch.gain())
                .reduce(design.noiseRatio().value(), Math::max);
    }

    /** The same task in natural units. */
    DesignTask natural() {
        return new DesignTask(problem.natural(), settings);
    }

    /** The H∞-optimal controller, synthesized once. */
    Optimum optimum() {
        return problem.shared(Optimum.class, Optimum.class, () -> Optimum.of(problem, settings.progress));
    }

    /** The optimum for a method that goes on without it if there is none. */
    Optional<Optimum> optimumIfAny() {
        try {
            return Optional.of(optimum());
        } catch (NoSolutionException failure) {
            return Optional.empty();
        }
    }

    /** The least exact error of any controller, as far as synthesis can tell; empty where it did not settle on one. */
    public OptionalDouble leastError() {
        return optimumIfAny().map(Optimum::infimum).orElse(OptionalDouble.empty());
    }

    /** The faults of a controller under these settings. */
    public List<DesignFault> faults(Assessment design) {
        return faults(design, design.judged());
    }

    /** The same on some of its plants. */
    public List<DesignFault> faults(Assessment design, List<Assessment.OnPlant> plants) {
        return Faults.of(design, plants, problem.parts(), noiseLimit());
    }
}
