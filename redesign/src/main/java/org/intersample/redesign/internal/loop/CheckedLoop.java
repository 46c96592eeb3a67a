package org.intersample.redesign.internal.loop;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.NarrowSection;

/**
 * The checked parts of an analog loop.
 *
 * @param plants the nominal plant first, and then its variants
 * @param controller proper
 * @param sections the controller's resonators and notches
 * @param filter on every channel; I if there is none
 * @param weights the weight on every channel
 * @param derivativeFilter the time constant that an ideal derivative was given, or 0
 * @param bandwidth in the units given, for the exact error and its designs
 * @param naturalBandwidth the same, but with several outputs it does not depend on their units
 */
public record CheckedLoop(
        List<Plant> plants,
        ContinuousModel controller,
        List<NarrowSection> sections,
        Realization filter,
        ContinuousModel weight,
        Realization weights,
        double bandwidth,
        double naturalBandwidth,
        double derivativeFilter,
        List<String> assumptions) {
    public static final String NOMINAL = "nominal";

    /** One of the plants, in its stable analog loop, with its own computation delay if that varies. */
    public record Plant(String name, LoopInput.Origin origin, AnalogFeedback analog, OptionalDouble delay) {}

    public AnalogFeedback nominal() {
        return plants.get(0).analog();
    }

    public int controls() {
        return nominal().plant().inputs();
    }

    public int measurements() {
        return nominal().plant().outputs();
    }

    /** Whether every figure of a design means the same on both. */
    public boolean isSameAs(CheckedLoop other) {
        return plants.size() == other.plants.size()
                && IntStream.range(0, plants.size())
                        .allMatch(i -> plants.get(i)
                                        .analog()
                                        .plant()
                                        .isSameAs(other.plants.get(i).analog().plant())
                                && plants.get(i)
                                        .delay()
                                        .equals(other.plants.get(i).delay()))
                && Realizations.of(nominal().control())
                        .equals(Realizations.of(other.nominal().control()))
                && filter.equals(other.filter)
                && weights.equals(other.weights);
    }
}
