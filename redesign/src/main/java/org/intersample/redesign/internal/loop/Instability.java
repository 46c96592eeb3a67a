package org.intersample.redesign.internal.loop;

import java.util.Optional;
import java.util.function.Predicate;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;

/** Says why an analog loop is unstable, or why a stable one looks wrongly signed. */
public final class Instability {
    private Instability() {}

    /** The rightmost pole, if it is not left of the axis by more than rounding. */
    static Optional<Complex> pole(ContinuousModel loop) {
        return loop.poles().stream()
                .filter(pole -> pole.re() >= -rounding(loop))
                .max(Eigenvalues.ORDER);
    }

    private static double rounding(ContinuousModel loop) {
        return 1e-14 * Eigenvalues.largestModulus(loop.poles());
    }

    /** Throws if the loop is unstable. A pole that feedback has left where it was is cancelled, and no change of sign would help. */
    static void refuse(AnalogFeedback loop) {
        Optional<Complex> found = pole(loop.closed());
        if (found.isEmpty()) {
            return;
        }
        Complex pole = found.get();
        double rounding = 100 * rounding(loop.closed());
        Predicate<Complex> same = other -> other.minus(pole).abs() <= 1e-7 * pole.abs() + rounding;
        ContinuousModel plant = loop.plant().undelayed();
        boolean ofPlant = plant.poles().stream().anyMatch(same);
        String name = pole.abs() <= rounding ? "integrator" : "pole at s = " + pole;
        if (ofPlant && plant.zeros().stream().anyMatch(same)) {
            throw new BadInputException(
                    "plant",
                    "the analog loop is unstable, because the plant's pole at s = " + pole
                            + " is cancelled by a zero and no controller can move it; remove the pair if it is not physical");
        }
        if (ofPlant && loop.control().zeros().stream().anyMatch(same)) {
            throw new BadInputException(
                    "controller",
                    "the analog loop is not stable, because a zero of the controller cancels the plant's " + name
                            + ", so a load would drive the output away; move that zero into the left half-plane");
        }
        if (loop.control().poles().stream().anyMatch(same)
                && (!loop.control().isScalar() || plant.zeros().stream().anyMatch(same))) {
            throw new BadInputException(
                    "controller",
                    "the analog loop is not stable, because a zero of the plant"
                            + (loop.control().isScalar() ? "" : ", or its lack of gain in one direction,")
                            + " cancels the controller's " + name
                            + ", so the control would drift away unseen; remove that pole from the controller, or move it into the left half-plane, as in 1/(s+0.01) for 1/s");
        }
        throw new BadInputException(
                "controller",
                "the analog loop is unstable, with a pole at s = " + pole
                        + "; give a controller that stabilizes the plant under negative feedback, u = K(r - y), and check its sign");
    }

    /**
     * A warning if the feedback is positive at DC, though plant and controller are stable. Weak positive feedback leaves such a loop stable, and
     * its output then moves away from the reference.
     */
    public static Optional<String> wrongSign(AnalogFeedback loop) {
        ContinuousModel plant = loop.plant().undelayed();
        if (pole(plant).isPresent() || pole(loop.control()).isPresent()) {
            return Optional.empty();
        }
        Realization open = loop.plant().withoutDelays().then(Realizations.of(loop.control()));
        return Eigenvalues.of(open.balanced().at(0)).stream()
                .filter(gain -> gain.re() < -1e-6 && Math.abs(gain.im()) < -gain.re())
                .min(Eigenvalues.ORDER)
                .map(gain ->
                        "the feedback is positive at low frequencies: the loop gain at DC is " + Text.rough(gain.re())
                                + (loop.control().isScalar()
                                        ? ", so a unit step in the reference settles at "
                                                + Text.rough(gain.re() / (1 + gain.re()))
                                        : " in one direction")
                                + "; check the sign of the controller, which is taken as u = K(r - y)");
    }
}
