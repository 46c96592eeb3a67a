package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;

/**
 * What a design changes in the analog controller's layout without a fault. A notch or a separate loop may serve a purpose that the plant's model
 * does not show, such as ripple on a sensor, so the user must hear of it.
 */
public final class Departures {
    /** A zero is a notch if the gain an octave to either side is, in the geometric mean, this many times that at the zero. */
    private static final double NOTCH_DEPTH = 3;
    /** A notch is lost if its gain grows by this factor. The default noise limit allows 2 at any frequency. */
    private static final double FILLED = 3;
    /** A gain below this share of that beside the notch is as good as none. */
    private static final double DEEP = 0.01;
    /** A path counts as open above this share of the controller's largest gain. */
    private static final double OPEN = 1e-9;

    private record Notch(double frequency, double analogGain, double digitalGain) {}

    private Departures() {}

    /** One sentence, or none if the design keeps the notches and the separate loops. */
    public static Optional<String> of(Assessment design) {
        ContinuousModel analog = design.loop().analog().controller();
        DiscreteModel digital = design.controller();
        List<Notch> filled = new ArrayList<>();
        for (int output = 0; output < analog.outputs(); output++) {
            for (int input = 0; input < analog.inputs(); input++) {
                filled.addAll(filledNotches(analog.channel(output, input), digital.channel(output, input)));
            }
        }
        return filled.stream()
                .max(Comparator.comparingDouble(Notch::digitalGain))
                .map(notch -> "It fills the notch at " + Text.rough(notch.frequency() / (2 * Math.PI))
                        + " Hz, with a gain of "
                        + Text.rough(notch.digitalGain()) + " against the analog " + Text.rough(notch.analogGain())
                        + "; if that notch must stay, take tustin with prewarp at that frequency.")
                .or(() -> couples(analog, digital, design.loop().bandwidthAngle() / digital.period())
                        ? Optional.of(
                                "It couples channels that the analog controller keeps apart, so one failed sensor would upset the others.")
                        : Optional.empty());
    }

    private static List<Notch> filledNotches(ContinuousModel analog, DiscreteModel digital) {
        if (analog.order() < 2) {
            return List.of();
        }
        List<Notch> filled = new ArrayList<>();
        for (Complex zero : analog.zeros()) {
            double frequency = zero.abs();
            if (zero.im() > 2 * Math.abs(zero.re()) && frequency * digital.period() < Math.PI) {
                double bottom = analog.gain(frequency);
                double beside = Math.sqrt(analog.gain(frequency / 2) * analog.gain(2 * frequency));
                double gain = digital.gain(frequency);
                if (Double.isFinite(beside)
                        && beside > NOTCH_DEPTH * bottom
                        && gain > Math.max(FILLED * bottom, DEEP * beside)) {
                    filled.add(new Notch(frequency, bottom < OPEN * beside ? 0 : bottom, gain));
                }
            }
        }
        return filled;
    }

    private static boolean couples(ContinuousModel analog, DiscreteModel digital, double bandwidth) {
        double frequency = Math.min(bandwidth, 1 / digital.period());
        return IntStream.range(0, analog.outputs())
                .anyMatch(output -> IntStream.range(0, analog.inputs())
                        .anyMatch(input -> analog.channel(output, input).gain(frequency)
                                        <= OPEN * analog.gain(frequency)
                                && digital.channel(output, input).gain(frequency) > DEEP * digital.gain(frequency)));
    }
}
