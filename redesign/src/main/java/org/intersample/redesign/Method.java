package org.intersample.redesign;

import java.util.Locale;
import org.intersample.redesign.internal.verdict.Contender;

/** The ways to make a digital controller. Later releases may add more. */
public enum Method {
    /** The bilinear substitution. */
    TUSTIN,
    /** The zero-order-hold model of the controller. */
    ZOH,
    /** Matched poles and zeros, for one input and one output. */
    MATCHED,
    /** The paper's FIR design, optimal for the first-order error. */
    FIR_FIRST_ORDER,
    /** An FIR design refined on the exact error. */
    FIR,
    /** The H∞-optimal controller, of whatever order it takes. */
    IIR,
    /** Frequency-weighted balanced truncation of a conversion. */
    TRUNCATION,
    /** The best controller found at a given order. */
    LOW_ORDER,
    /** The least degradation found at the analog controller's order, with its integrators and resonators, and within the noise limit. */
    TUNED,
    /** The same with one more pole for each control. */
    TUNED_LEAD,
    /** Tustin's substitution with each resonator and notch of the controller warped at its own frequency. */
    TUSTIN_PREWARPED,
    /** New values for the gains that the firmware takes, and nothing else changed. */
    RETUNED,
    /** The same with a lead 1 + a(1 − z⁻¹) on each task's output. */
    RETUNED_LEAD;

    Contender.Origin origin() {
        return switch (this) {
            case TUSTIN -> Contender.Origin.TUSTIN;
            case TUSTIN_PREWARPED -> Contender.Origin.PREWARPED;
            case ZOH, MATCHED -> Contender.Origin.OTHER_CONVERSION;
            case TUNED, TUNED_LEAD -> Contender.Origin.TUNED;
            case RETUNED -> Contender.Origin.RETUNED;
            case RETUNED_LEAD -> Contender.Origin.RETUNED_LEAD;
            default -> Contender.Origin.EXACT_ERROR;
        };
    }

    /** Whether it converts the controller alone. */
    boolean isConversion() {
        return this == TUSTIN || this == TUSTIN_PREWARPED || this == ZOH || this == MATCHED;
    }

    /** The name in files, commands and results, such as {@code fir-first-order}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
