package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.intersample.core.internal.Text;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.objective.WholeLoop;
import org.intersample.redesign.internal.structure.AnalogParts;

/** Finds the faults of a design. */
public final class Faults {
    /** The search for the noise ratio finds its peak to about this share. */
    private static final double NOISE_SLACK = 1e-4;
    /** With a sluggish pole, a degradation above this means that a plant's slow pole was cancelled. */
    private static final double CANCELLED = 10;

    private final Assessment design;
    private final List<Assessment.OnPlant> plants;
    private final AnalogParts analog;
    private final LoopAtPeriod loop;
    private final List<String> names;
    private final List<DesignFault> found = new ArrayList<>();

    private Faults(Assessment design, List<Assessment.OnPlant> plants, AnalogParts analog) {
        this.plants = plants;
        this.design = design;
        this.analog = analog;
        this.loop = design.loop();
        this.names =
                loop.analog().plants().stream().map(CheckedLoop.Plant::name).toList();
    }

    /** On some of the design's plants. The gravest comes first, and there is none for a sound design. */
    public static List<DesignFault> of(
            Assessment design, List<Assessment.OnPlant> plants, AnalogParts analog, double noiseLimit) {
        Faults faults = new Faults(design, plants, analog);
        faults.found.addAll(ControllerFaults.of(
                design.controller(), analog, design.loop().analog().naturalBandwidth(), noiseLimit));
        List<Integer> unstable = plants.stream()
                .filter(plant -> !plant.isStable())
                .map(Assessment.OnPlant::index)
                .toList();
        if (unstable.isEmpty()) {
            faults.checkSteadyErrors();
            faults.checkRecovery();
            noise(Assessment.worst(plants, WholeLoop.Figures::noiseRatio), noiseLimit, faults.names)
                    .ifPresent(faults.found::add);
        } else {
            faults.found.add(unstable(unstable, faults.names));
        }
        return faults.found.stream()
                .sorted(Comparator.comparing(DesignFault::kind))
                .toList();
    }

    public static boolean meetsNoiseLimit(double noiseRatio, double limit) {
        return noiseRatio <= limit * (1 + NOISE_SLACK);
    }

    /** On these plants, by their numbers among all the names. */
    static DesignFault unstable(List<Integer> plants, List<String> names) {
        return new DesignFault(
                FaultKind.UNSTABLE_LOOP,
                "The loop is unstable" + on(plants.get(0), names)
                        + (plants.size() > 1 ? " and " + (plants.size() - 1) + " more" : "")
                        + ", so the output would oscillate or run away until something saturates.");
    }

    /** With one channel, only a lost integrator or resonator can cause one. */
    private void checkSteadyErrors() {
        if (design.controller().isScalar()
                || found.stream()
                        .anyMatch(fault -> fault.kind() == FaultKind.LOST_INTEGRATOR
                                || fault.kind() == FaultKind.LOST_RESONATOR)) {
            return;
        }
        List<Double> resonances = analog.resonances().stream()
                .filter(frequency -> frequency * loop.period() < Math.PI)
                .toList();
        plants.stream()
                .flatMap(plant ->
                        SteadyErrors.find(design, plant, resonances)
                                .map(sentence -> sentence + on(plant.index(), names) + ".")
                                .stream())
                .findFirst()
                .ifPresent(sentence -> found.add(new DesignFault(FaultKind.STEADY_ERROR, sentence)));
    }

    private void checkRecovery() {
        boolean explained = found.stream().anyMatch(fault -> fault.kind() == FaultKind.LOST_INTEGRATOR);
        Assessment.Worst degradation = Assessment.worst(plants, WholeLoop.Figures::degradation);
        if (!explained
                && design.isSluggish()
                && degradation.value() > CANCELLED
                && degradation.frequency() < loop.analog().naturalBandwidth() / CANCELLED) {
            found.add(new DesignFault(
                    FaultKind.SLOW_RECOVERY,
                    "It nearly cancels a slow pole of the plant or its own integrator, so a load would push the output "
                            + Text.rough(degradation.value())
                            + " times as far as in the analog loop, and the error would hardly die out."));
        }
    }

    static Optional<DesignFault> noise(Assessment.Worst noise, double limit, List<String> names) {
        if (meetsNoiseLimit(noise.value(), limit)) {
            return Optional.empty();
        }
        String ratio = Text.rough(noise.value()).equals(Text.rough(limit))
                ? Text.number(noise.value())
                : Text.rough(noise.value());
        return Optional.of(new DesignFault(
                FaultKind.NOISE,
                "Sensor noise near " + Text.rough(noise.frequency()) + " rad/s would move the actuator " + ratio
                        + " times as much as in the analog loop" + on(noise.plant(), names)
                        + ", past the noise_limit of "
                        + Text.number(limit) + "."));
    }

    static String on(int plant, List<String> names) {
        return names.size() == 1 ? "" : " on the plant \"" + names.get(plant) + "\"";
    }
}
