package org.intersample.redesign;

import java.util.Locale;
import org.intersample.redesign.internal.method.Conversions;
import org.intersample.redesign.internal.method.DesignTask;
import org.intersample.redesign.internal.method.Draft;
import org.intersample.redesign.internal.method.FirMethod;
import org.intersample.redesign.internal.method.FirstOrderFirMethod;
import org.intersample.redesign.internal.method.IirMethod;
import org.intersample.redesign.internal.method.LowOrderMethod;
import org.intersample.redesign.internal.method.RetunedLoop;
import org.intersample.redesign.internal.method.TruncationMethod;
import org.intersample.redesign.internal.method.TunedMethod;
import org.intersample.redesign.internal.method.WholeLoopFirMethod;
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

    /** The controller for a plain loop, not yet judged. */
    Draft draft(DesignTask task) {
        return switch (this) {
            case TUSTIN -> Conversions.tustin(task);
            case TUSTIN_PREWARPED -> Conversions.prewarped(task);
            case ZOH -> Conversions.zoh(task);
            case MATCHED -> Conversions.matched(task);
            case FIR_FIRST_ORDER -> new FirstOrderFirMethod(task).design();
            case FIR ->
                task.settings().firForDegradation
                        ? new WholeLoopFirMethod(task).design()
                        : new FirMethod(task).design();
            case IIR -> new IirMethod(task).design();
            case TRUNCATION -> new TruncationMethod(task).design();
            case LOW_ORDER -> new LowOrderMethod(task, task.order()).design();
            case RETUNED -> RetunedLoop.design(task);
            case RETUNED_LEAD -> RetunedLoop.designWithLead(task);
            case TUNED -> TunedMethod.design(task);
            case TUNED_LEAD -> TunedMethod.designWithLead(task);
        };
    }

    /** The same as {@link #origin()}, but an FIR design for the least degradation counts as a tuned one. */
    Contender.Origin origin(DesignTask task) {
        return this == FIR && task.settings().firForDegradation ? Contender.Origin.TUNED : origin();
    }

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
