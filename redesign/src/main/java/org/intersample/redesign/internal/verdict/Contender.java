package org.intersample.redesign.internal.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.intersample.redesign.fault.DesignFault;

/** The figures by which a design is ranked and advised on, whatever its loop. Each is the worst over all plants. */
public interface Contender {
    /** In the order of preference among equals. */
    enum Origin {
        TUSTIN,
        PREWARPED,
        OTHER_CONVERSION,
        /** The user's own controller. */
        OWN,
        /** A design that minimizes the degradation. */
        TUNED,
        /** The firmware with new gains. */
        RETUNED,
        /** The same with a lead, which the firmware must be given first. */
        RETUNED_LEAD,
        /** A design that minimizes the exact error. */
        EXACT_ERROR
    }

    /** The peak sensitivity at one place in the loop, and the analog loop's there. The task's name is empty if there is only one. */
    record Sensitivity(double digital, double analog, String task) {
        String place() {
            return task.isEmpty() ? "" : " at " + task;
        }
    }

    /**
     * What the design costs on the nominal plant. Only ratios between designs are shown, so any fixed units do.
     *
     * @param noiseRms of the control, under white noise on the samples
     * @param loadError the integral of the error's magnitude after a load step; infinite if the error does not die out
     * @param loadOffset the error that remains after that step
     */
    record Costs(double noiseRms, double loadError, double loadOffset) {
        /** An offset is rounding if, over the loop's time scale, it adds less than this share to the integrated error. */
        private static final double NO_OFFSET = 1e-8;

        static Costs of(double noiseRms, double integral, double offset, double timeScale) {
            boolean diesOut = offset * timeScale < NO_OFFSET * integral;
            return new Costs(noiseRms, diesOut ? integral : Double.POSITIVE_INFINITY, diesOut ? 0 : offset);
        }
    }

    String name();

    Origin origin();

    boolean isStable();

    /** The gravest first. */
    List<DesignFault> faults();

    double degradation();

    double noiseRatio();

    /** One for a plain loop, and one for each task of a diagram. */
    List<Sensitivity> sensitivities();

    /** The work that it takes, in a unit that all contenders share. */
    int multiplications();

    /** The exact error's lower bound, which is attained. It is asked for only where a weight was given. */
    double exactError();

    /** It is asked for only of the few stable designs that the advice names. */
    default Optional<Costs> costs() {
        return Optional.empty();
    }

    /** Sentences that whoever takes this stable design must hear, though they name no fault. */
    default List<String> cautions() {
        return List.of();
    }

    default boolean isSound() {
        return faults().isEmpty();
    }

    /** The highest of the {@link #sensitivities}. */
    default Sensitivity peakSensitivity() {
        return sensitivities().stream()
                .max(Comparator.comparingDouble(Sensitivity::digital))
                .orElseThrow();
    }
}
