package org.intersample.io.export;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.redesign.fault.FaultKind;

/**
 * The whole loop with one digital controller. Each figure is the worst over all plants, and infinite if a loop is unstable.
 *
 * @param stable whether the true sampled-data loop is stable on every plant
 * @param degradation the largest ratio of the digital loop's error to the analog loop's
 * @param noiseRatio the same ratio for the control signal
 * @param worstPlant the name of the plant that does worst; empty if there is only one
 * @param faults sentences that say what would go wrong on the machine
 * @param faultKinds the kind of each of those faults; empty if they are not known
 */
public record LoopCheck(
        boolean stable,
        double degradation,
        double noiseRatio,
        double peakSensitivity,
        String worstPlant,
        List<String> faults,
        List<FaultKind> faultKinds) {
    public LoopCheck {
        faults = List.copyOf(faults);
        faultKinds = List.copyOf(faultKinds);
        if (!faultKinds.isEmpty() && faultKinds.size() != faults.size()) {
            throw new BadInputException("there are " + faults.size() + " faults but " + faultKinds.size()
                    + " kinds; give one kind for each fault, or none");
        }
    }

    /** With faults of unknown kinds. Rounding is then taken to add those that lengthen the list. */
    public LoopCheck(
            boolean stable,
            double degradation,
            double noiseRatio,
            double peakSensitivity,
            String worstPlant,
            List<String> faults) {
        this(stable, degradation, noiseRatio, peakSensitivity, worstPlant, faults, List.of());
    }
}
