package org.intersample.redesign;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.intersample.core.Bounds;
import org.intersample.core.Norm;
import org.intersample.core.internal.Lazy;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.SampledLoop;

/** A digital controller, from the error e = r − y to the control, with its certificate on the true sampled-data loop. */
public final class Design implements Outcome {
    private final String method;
    private final Draft draft;
    private final SampledLoop errorLoop;
    private final Lazy<Boolean> sluggish;
    private final Lazy<SampledLoop> trackingLoop;

    Design(String method, Draft draft, SampledProblem problem) {
        this.method = method;
        this.draft = draft;
        this.errorLoop = problem.close(draft.controller());
        this.sluggish = new Lazy<>(() -> isStable() && problem.isSluggish(errorLoop));
        this.trackingLoop = new Lazy<>(() -> problem.tracking.get().close(draft.controller()));
    }

    @Override
    public String method() {
        return method;
    }

    public DiscreteModel controller() {
        return draft.controller();
    }

    /** Whether the true sampled-data loop is stable. Do not deploy a controller for which it is not. */
    public boolean isStable() {
        return errorLoop.isStable();
    }

    /** Bounds on the exact error ‖(T(K) − T(K′))R‖, and where it peaks; infinite if the loop is unstable. */
    public Norm error() {
        return errorLoop.hinfNorm();
    }

    /** Multiplications per sample. */
    public int multiplications() {
        return controller().multiplications();
    }

    /** The loop whose norm is the error: ask it for gain curves, margins and the spectral radius. */
    public SampledLoop errorLoop() {
        return errorLoop;
    }

    /** The digital loop from the reference to the output: ask it for step responses. It has gains only if the filter is strictly proper. */
    public SampledLoop trackingLoop() {
        return trackingLoop.get();
    }

    /** For the first-order design: a lower bound on the optimum of its own objective, and an upper bound on the value that it reaches. */
    public Optional<Bounds> objective() {
        return Optional.ofNullable(draft.objective());
    }

    /** The N of the approximant that the design was made on, if it used one. */
    public OptionalInt upsampling() {
        return draft.upsampling() == 0 ? OptionalInt.empty() : OptionalInt.of(draft.upsampling());
    }

    /** For a truncation: the weighted Hankel values of the controller's stable part. Otherwise empty. */
    public List<Double> hankelValues() {
        return draft.hankelValues();
    }

    /** What a user should know, such as a gain limit that binds or an iteration limit that was reached. */
    public List<String> notes() {
        Draft noted = isSluggish()
                ? draft.noting(
                        "The loop has a pole over 20 times slower than any of the analog loop. The reference hardly excites it, but a disturbance at the plant would die out slowly; keep_dc_gain often removes it.")
                : draft;
        return (error().upper() > 1.001 * error().lower()
                        ? noted.noting(
                                "Rounding keeps the proven upper bound well above the lower one, which is the better estimate of the error.")
                        : noted)
                .notes();
    }

    boolean isSluggish() {
        return sluggish.get();
    }

    @Override
    public String toString() {
        return method + ": " + (isStable() ? "error " + error() : "unstable") + ", " + multiplications()
                + " multiplications per sample";
    }
}
