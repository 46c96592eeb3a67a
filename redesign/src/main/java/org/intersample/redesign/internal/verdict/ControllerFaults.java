package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.intersample.redesign.internal.structure.AnalogParts;

/** Finds the faults that a digital controller shows without its loop: poles that it loses or adds, and notches that it fills. */
final class ControllerFaults {
    /** A pole counts as on the unit circle, or as at a kept pole, within this share of the bandwidth or of that pole's frequency. A loop does not notice less. */
    private static final double SAME_POLE = 1e-6;
    /** The rounding of a computed pole. That of k equal ones is its k-th root, but their mean is as accurate as one. */
    private static final double ROUNDING = 1e-13;

    private final DiscreteModel controller;
    private final AnalogParts analog;
    private final List<DesignFault> found = new ArrayList<>();

    /** The controller's poles that no kept pole has claimed. */
    private final List<Complex> unclaimed;

    private ControllerFaults(DiscreteModel controller, AnalogParts analog) {
        this.controller = controller;
        this.analog = analog;
        this.unclaimed =
                new ArrayList<>(Eigenvalues.of(controller.recursivePart().a()));
    }

    /** In a loop with this bandwidth in rad/s. */
    static List<DesignFault> of(DiscreteModel controller, AnalogParts analog, double bandwidth, double noiseLimit) {
        ControllerFaults faults = new ControllerFaults(controller, analog);
        faults.checkPoles(bandwidth);
        faults.checkNotches(noiseLimit);
        return faults.found;
    }

    private void checkPoles(double bandwidth) {
        int poles = unclaimed.size();
        double near = SAME_POLE * bandwidth * controller.period() + ROUNDING;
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
            Complex pole = Complex.polar(1, frequency * controller.period());
            double tolerance = SAME_POLE * frequency * controller.period() + ROUNDING;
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
                        .filter(pole -> -pole.re() * controller.period() < 2 * near)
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
                .filter(notch -> !Faults.meetsNoiseLimit(notch.gainOf(controller) / notch.gain(), limit))
                .max(Comparator.comparingDouble(notch -> notch.gainOf(controller) / notch.gain()))
                .ifPresent(notch -> found.add(new DesignFault(
                        FaultKind.LOST_NOTCH,
                        "It fills the notch at " + NarrowSection.inHertz(List.of(notch.frequency()))
                                + ", with a gain of " + Text.rough(notch.gainOf(controller))
                                + " against the analog " + Text.rough(notch.gain())
                                + ", so ripple on the sensor there would reach the actuator.")));
    }
}
