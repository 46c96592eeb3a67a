package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.objective.WholeLoop;
import org.intersample.redesign.internal.structure.AnalogParts;

/** Finds the faults of a design. */
public final class Faults {
    /** A pole counts as on the unit circle, or as at a kept pole, within this share of the bandwidth or of that pole's frequency. A loop does not notice less. */
    private static final double SAME_POLE = 1e-6;
    /** The rounding of a computed pole. That of k equal ones is its k-th root, but their mean is as accurate as one. */
    private static final double ROUNDING = 1e-13;
    /** The search for the noise ratio finds its peak to about this share. */
    private static final double NOISE_SLACK = 1e-4;
    /** With a sluggish pole, a degradation above this means that a plant's slow pole was cancelled. */
    private static final double CANCELLED = 10;

    private final Assessment design;
    private final List<Assessment.OnPlant> plants;
    private final AnalogParts analog;
    private final LoopAtPeriod loop;
    private final List<DesignFault> found = new ArrayList<>();
    /** The controller's poles that no kept pole has claimed. */
    private final List<Complex> unclaimed;

    private Faults(Assessment design, List<Assessment.OnPlant> plants, AnalogParts analog) {
        this.plants = plants;
        this.design = design;
        this.analog = analog;
        this.loop = design.loop();
        this.unclaimed = new ArrayList<>(
                Eigenvalues.of(design.controller().recursivePart().a()));
    }

    /** On some of the design's plants. The gravest comes first, and there is none for a sound design. */
    public static List<DesignFault> of(
            Assessment design, List<Assessment.OnPlant> plants, AnalogParts analog, double noiseLimit) {
        Faults faults = new Faults(design, plants, analog);
        faults.checkLoops();
        faults.checkPoles();
        faults.checkNotches(noiseLimit);
        if (plants.stream().allMatch(Assessment.OnPlant::isStable)) {
            faults.checkSteadyErrors();
            faults.checkRecovery();
            faults.checkNoise(noiseLimit);
        }
        return faults.found.stream()
                .sorted(Comparator.comparing(DesignFault::kind))
                .toList();
    }

    public static boolean meetsNoiseLimit(double noiseRatio, double limit) {
        return noiseRatio <= limit * (1 + NOISE_SLACK);
    }

    private void checkLoops() {
        List<Assessment.OnPlant> unstable =
                plants.stream().filter(plant -> !plant.isStable()).toList();
        if (!unstable.isEmpty()) {
            found.add(new DesignFault(
                    FaultKind.UNSTABLE_LOOP,
                    "The loop is unstable" + on(unstable.get(0).index())
                            + (unstable.size() > 1 ? " and " + (unstable.size() - 1) + " more" : "")
                            + ", so the output would oscillate or run away until something saturates."));
        }
    }

    private void checkPoles() {
        int poles = unclaimed.size();
        double near = SAME_POLE * loop.analog().naturalBandwidth() * loop.period() + ROUNDING;
        int integrators = analog.integrators().order();
        int keptIntegrators = claim(Complex.ONE, integrators, near);
        if (keptIntegrators < integrators) {
            found.add(new DesignFault(
                    FaultKind.LOST_INTEGRATOR,
                    "It loses "
                            + (integrators == 1
                                    ? "the analog controller's integrator"
                                    : (integrators - keptIntegrators) + " of the analog controller's " + integrators
                                            + " integrators")
                            + ", so a steady load or drift would leave an error that never goes away."));
        }
        List<Double> lost = new ArrayList<>();
        List<Double> resonances = analog.resonances();
        for (int i = 0; i < resonances.size(); ) {
            double frequency = resonances.get(i);
            int copies = (int) resonances.stream()
                    .skip(i)
                    .filter(other -> other - frequency <= SAME_POLE * frequency)
                    .count();
            Complex pole = Complex.polar(1, frequency * loop.period());
            double tolerance = SAME_POLE * frequency * loop.period() + ROUNDING;
            if (claim(pole, copies, tolerance) + claim(pole.conjugate(), copies, tolerance) < 2 * copies) {
                lost.add(frequency);
            }
            i += copies;
        }
        if (!lost.isEmpty()) {
            found.add(new DesignFault(
                    FaultKind.LOST_RESONATOR,
                    "It moves or damps the resonator" + (lost.size() > 1 ? "s" : "") + " at "
                            + lost.stream()
                                    .map(frequency -> Text.rough(frequency / (2 * Math.PI)))
                                    .collect(Collectors.joining(", "))
                            + " Hz, so a reference or disturbance there would leave a steady error."));
        }
        // A kept pole that has only moved along the circle is not counted again. Nor is a stable analog pole that is as
        // good as on the axis.
        long allowed = analog.notStable().order()
                - (poles - unclaimed.size())
                + Eigenvalues.of(analog.stable().a()).stream()
                        .filter(pole -> -pole.re() * loop.period() < 2 * near)
                        .count();
        long added = unclaimed.stream().filter(pole -> pole.abs() > 1 - near).count() - allowed;
        if (added > 0) {
            found.add(
                    new DesignFault(
                            FaultKind.UNSTABLE_CONTROLLER,
                            "The controller has " + added + " more pole" + (added > 1 ? "s" : "")
                                    + " on or outside the unit circle than the analog one, so its output would run away whenever the actuator saturates or the loop is opened."));
        }
    }

    /** Takes up to {@code count} poles at this place from the unclaimed ones, and returns how many there were. */
    private int claim(Complex place, int count, double tolerance) {
        unclaimed.sort(Comparator.comparingDouble(pole -> pole.minus(place).abs()));
        for (int k = Math.min(count, unclaimed.size()); k > 0; k--) {
            List<Complex> nearest = unclaimed.subList(0, k);
            Complex mean = nearest.stream().reduce(Complex.ZERO, Complex::plus).times(1.0 / k);
            if (mean.minus(place).abs() <= tolerance
                    && nearest.get(k - 1).minus(place).abs() <= Math.max(tolerance, Math.pow(ROUNDING / 10, 1.0 / k))) {
                nearest.clear();
                return k;
            }
        }
        return 0;
    }

    private void checkNotches(double limit) {
        analog.notches().stream()
                .filter(notch -> !meetsNoiseLimit(notch.gainOf(design.controller()) / notch.gain(), limit))
                .max(Comparator.comparingDouble(notch -> notch.gainOf(design.controller()) / notch.gain()))
                .ifPresent(notch -> found.add(new DesignFault(
                        FaultKind.LOST_NOTCH,
                        "It fills the notch at " + NarrowSection.inHertz(List.of(notch.frequency()))
                                + ", with a gain of " + Text.rough(notch.gainOf(design.controller()))
                                + " against the analog " + Text.rough(notch.gain())
                                + ", so ripple on the sensor there would reach the actuator.")));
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
                                .map(sentence -> sentence + on(plant.index()) + ".")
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

    private void checkNoise(double limit) {
        Assessment.Worst noise = Assessment.worst(plants, WholeLoop.Figures::noiseRatio);
        if (!meetsNoiseLimit(noise.value(), limit)) {
            String ratio = Text.rough(noise.value()).equals(Text.rough(limit))
                    ? Text.number(noise.value())
                    : Text.rough(noise.value());
            found.add(new DesignFault(
                    FaultKind.NOISE,
                    "Sensor noise near " + Text.rough(noise.frequency()) + " rad/s would move the actuator " + ratio
                            + " times as much as in the analog loop" + on(noise.plant()) + ", past the noise_limit of "
                            + Text.number(limit) + "."));
        }
    }

    private String on(int plant) {
        return design.plants().size() == 1
                ? ""
                : " on the plant \"" + design.plants().get(plant).name() + "\"";
    }
}
