package org.intersample.redesign.internal.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.core.zoh.internal.Prewarping;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.structure.AnalogParts;

/** What a design changes in the analog controller's layout without a fault. It may have served a purpose that the plant's model does not show. */
public final class Departures {
    /** A notch is filled if its gain grows by this factor. */
    private static final double FILLED = 3;
    /** A gain below this share of that beside it is as good as none. */
    private static final double DEEP = 0.01;
    /** A path counts as open above this share of the controller's largest gain. */
    private static final double OPEN = 1e-9;

    private Departures() {}

    /** A sentence for a filled notch at a resonance of the plant, and one for new coupling. Filling any other notch is a fault. */
    public static List<String> of(String subject, Assessment design, AnalogParts parts) {
        List<String> sentences = new ArrayList<>();
        List<Double> filled = design.loop().analog().sections().stream()
                .filter(section -> section.isNotch()
                        && Prewarping.isBelowNyquist(section, design.loop().period()))
                .filter(notch -> parts.notches().stream().noneMatch(guard -> guard.frequency() == notch.frequency())
                        && isFilled(notch, design))
                .map(NarrowSection::frequency)
                .toList();
        if (!filled.isEmpty()) {
            sentences.add(subject + " moves or fills the notch at " + NarrowSection.inHertz(filled)
                    + ", and so relies on the plant's resonance there being as modelled.");
        }
        if (couples(design)) {
            sentences.add(
                    subject
                            + " couples channels that the analog controller keeps apart, so one failed sensor would upset the others.");
        }
        return sentences;
    }

    private static boolean isFilled(NarrowSection notch, Assessment design) {
        ContinuousModel analog = design.loop().analog().controller().channel(notch.output(), notch.input());
        double frequency = notch.frequency();
        return design.controller().channel(notch.output(), notch.input()).gain(frequency)
                > Math.max(FILLED * analog.gain(frequency), DEEP * analog.gain(frequency / 2));
    }

    private static boolean couples(Assessment design) {
        LoopAtPeriod loop = design.loop();
        double frequency = Math.min(loop.analog().naturalBandwidth(), 1 / loop.period());
        ComplexMatrix analog =
                loop.units().controller(DelayedSystem.beside(loop.analog().controller(), frequency));
        ComplexMatrix digital = design.response(frequency * loop.period());
        return IntStream.range(0, analog.rows())
                .anyMatch(output -> IntStream.range(0, analog.columns())
                        .anyMatch(input -> analog.get(output, input).abs() <= OPEN * analog.norm2()
                                && digital.get(output, input).abs() > DEEP * digital.norm2()));
    }
}
