package org.intersample.lifting;

import java.util.function.DoubleFunction;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.Progress;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.HeldPlant;
import org.intersample.lifting.internal.Synthesis;
import org.intersample.lifting.internal.frame.OneRateLoop;

/**
 * A continuous generalized plant whose last outputs y are sampled and whose last inputs u come from a zero-order hold.
 * The other inputs are the disturbances w, and the other outputs the errors z. Immutable and safe to share between threads.
 *
 * <pre>{@code
 * SampledLoop loop = SampledPlant.of(model, 1, 1, 0.1).withDelay(0.03).close(controller);
 * Norm norm = loop.hinfNorm();
 * }</pre>
 */
public final class SampledPlant {
    private static final String KEY = "generalized_plant";

    private final ContinuousModel model;
    private final double delay;
    private final HeldPlant held;
    private final Lazy<DoubleFunction<ComplexMatrix>> feedbackResponse =
            new Lazy<>(() -> feedback().response(0));

    private SampledPlant(ContinuousModel model, int controls, int measurements, double period, double delay) {
        this.model = model;
        this.delay = delay;
        this.held = new HeldPlant(
                Realizations.undelayed(model),
                controls,
                measurements,
                period,
                SampleDelay.of(delay + model.delay(), period));
    }

    /**
     * A dead time in the model acts on the controls; on w it would change no norm or gain. With feedthrough from w to y the
     * loop has stability, margins and time responses, but its norms and gains are refused.
     */
    public static SampledPlant of(ContinuousModel model, int controls, int measurements, double period) {
        Checks.positive("period", period);
        if (model.inputs() < 2 || model.outputs() < 2) {
            throw new BadInputException(
                    KEY,
                    "the generalized plant is " + model.d().shape()
                            + ", but it needs inputs [w; u] and outputs [z; y]; give it at least two of each");
        }
        if (Math.max(model.inputs(), model.outputs()) > 2 * Limits.channels()) {
            throw new BadInputException(
                    KEY,
                    "the generalized plant is " + model.d().shape() + ", past the limit of " + 2 * Limits.channels()
                            + " inputs or outputs; drop some");
        }
        Checks.inRange("controls", controls, 1, model.inputs() - 1);
        Checks.inRange("measurements", measurements, 1, model.outputs() - 1);
        if (!model.isProper()) {
            throw new BadInputException(
                    KEY, "the generalized plant has an ideal derivative; add a filter that makes it proper");
        }
        if (!model.d()
                .block(model.outputs() - measurements, model.outputs(), model.inputs() - controls, model.inputs())
                .isZero()) {
            throw new BadInputException(
                    KEY,
                    "the held controls reach the sampler unfiltered, so a sample falls on a jump; put a low-pass filter before the measurements, which makes D22 zero");
        }
        return new SampledPlant(model, controls, measurements, period, 0);
    }

    /** With this many seconds from each sample until its control takes effect, beside the model's own dead time. Any length is exact. */
    public SampledPlant withDelay(double seconds) {
        return new SampledPlant(
                model, controls(), measurements(), period(), Checks.nonNegative("computation_delay", seconds));
    }

    public ContinuousModel model() {
        return model;
    }

    public int controls() {
        return held.controls();
    }

    public int measurements() {
        return held.measurements();
    }

    public double period() {
        return held.period();
    }

    /** All the delay on the controls, in seconds. */
    public double delay() {
        return delay + model.delay();
    }

    /** The path from u to y. States that take no part in it are dropped. */
    OneRateLoop feedback() {
        return new OneRateLoop(DelayedSystem.of(held.controlPath(held.plant()).pruned(), delay()), period());
    }

    /** That path's response at the samples, at each angle. */
    DoubleFunction<ComplexMatrix> feedbackResponse() {
        return feedbackResponse.get();
    }

    /** The loop closed by u = +K·y. */
    public SampledLoop close(DiscreteModel controller) {
        ClosedLoop.requireFit(controller, period(), controls(), measurements());
        return new SampledLoop(this, new ClosedLoop(held, controller));
    }

    /**
     * The controller of least L2-induced norm, by exact lifting.
     *
     * @throws org.intersample.core.NoSolutionException naming the broken assumption, if no controller stabilizes the plant
     */
    public OptimalController synthesize(Progress progress) {
        Synthesis.Result result = Synthesis.exact(held, progress);
        return new OptimalController(
                result.controller(), close(result.controller()).hinfNorm(), result.floor(), result.notes());
    }
}
