package org.intersample.redesign.fault;

import java.util.Locale;

/** What is wrong with a design, from the gravest to the lightest. Later releases may add more. */
public enum FaultKind {
    UNSTABLE_LOOP("makes the loop unstable"),
    /** It has more poles on or outside the unit circle than the analog controller has on or right of the axis. */
    UNSTABLE_CONTROLLER("is itself unstable"),
    LOST_INTEGRATOR("loses an integrator"),
    LOST_RESONATOR("loses a resonator"),
    /** It leaves a steady error where the analog loop leaves none. */
    STEADY_ERROR("leaves a steady error"),
    /** It nearly cancels a slow pole. */
    SLOW_RECOVERY("hardly recovers from a load"),
    /** It fills a notch that no resonance of the plant explains. */
    LOST_NOTCH("fills a notch"),
    NOISE("exceeds the noise limit");

    private final String phrase;

    FaultKind(String phrase) {
        this.phrase = phrase;
    }

    /** What the design does, in a few words that follow its name. */
    public String phrase() {
        return phrase;
    }

    /** The name in results, such as {@code lost-integrator}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
