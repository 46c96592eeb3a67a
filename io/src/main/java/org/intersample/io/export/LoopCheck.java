package org.intersample.io.export;

import java.util.List;

/**
 * The whole loop with one digital controller. Each figure is the worst over all plants, and infinite if a loop is unstable.
 *
 * @param stable whether the true sampled-data loop is stable on every plant
 * @param degradation the largest ratio of the digital loop's error to the analog loop's
 * @param noiseRatio the same ratio for the control signal
 * @param worstPlant the name of the plant that does worst; empty if there is only one
 * @param faults sentences that say what would go wrong on the machine
 */
public record LoopCheck(
        boolean stable,
        double degradation,
        double noiseRatio,
        double peakSensitivity,
        String worstPlant,
        List<String> faults) {
    public LoopCheck {
        faults = List.copyOf(faults);
    }
}
