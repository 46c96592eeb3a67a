package org.intersample.core.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.intersample.core.Bounds;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.internal.Lazy;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;

/** A model fitted to a frequency response or to a log in time, with how well and where it fits. {@link Fitting} makes one. */
public final class Fit {
    sealed interface Evidence {}

    record Sweep(FrequencyResponse response) implements Evidence {}

    record Log(TimeLog measured, TimeLog simulated) implements Evidence {}

    record Remarks(List<String> notes, List<String> assumptions) {}

    private final Evidence evidence;
    private final ZeroPoleGain roots;
    private final ContinuousModel model;
    private final double error;
    private final Bounds band;
    private final List<String> notes;
    private final List<String> assumptions;
    private final Lazy<List<ContinuousModel>> alternatives;

    Fit(
            Evidence evidence,
            ZeroPoleGain roots,
            double delay,
            double error,
            Bounds band,
            Remarks remarks,
            Supplier<List<ContinuousModel>> alternatives) {
        this.evidence = evidence;
        this.roots = roots;
        this.model = Models.zpk(roots).withDelay(delay);
        this.error = error;
        this.band = band;
        this.notes = List.copyOf(remarks.notes());
        this.assumptions = List.copyOf(remarks.assumptions());
        this.alternatives = new Lazy<>(alternatives);
    }

    /** The model, with its dead time. */
    public ContinuousModel model() {
        return model;
    }

    /** The roots and the gain from which the model was built. Integrators are poles at exactly 0. */
    public ZeroPoleGain roots() {
        return roots;
    }

    /**
     * The measured response of the plant, without any controller, filter or sampling that the measurement contained.
     *
     * @throws IllegalStateException if the fit is to a {@link #log}
     */
    public FrequencyResponse data() {
        if (evidence instanceof Sweep sweep) {
            return sweep.response();
        }
        throw new IllegalStateException("this is a fit to a log in time, which has no frequency response; call log()");
    }

    /** The log, if the fit is to one. */
    public Optional<TimeLog> log() {
        return evidence instanceof Log log ? Optional.of(log.measured()) : Optional.empty();
    }

    /** The same log with the model's output, which includes the fitted offset. */
    public Optional<TimeLog> simulatedLog() {
        return evidence instanceof Log log ? Optional.of(log.simulated()) : Optional.empty();
    }

    /**
     * The root mean square of |ln(model/data)| over the points used, where noisy points count less. It includes the noise of the data. An error of
     * 0.01 is 1% in magnitude, which is 0.087 dB, or 0.01 rad in phase. For a log it is the root mean square of the output's error, as a share of
     * the range of the model's response.
     */
    public double error() {
        return error;
    }

    /**
     * The frequencies in rad/s over which data were used. Outside them the model is an extrapolation. A log reaches from one over its duration
     * after the first step to π over the time between its rows.
     */
    public Bounds band() {
        return band;
    }

    /** What the user should check, such as points that were left out, or a frequency where the model is well off the data. */
    public List<String> notes() {
        return notes;
    }

    /** What was concluded about the measurement, such as the sign of a loop gain. */
    public List<String> assumptions() {
        return assumptions;
    }

    /**
     * About twenty other plants that the data cannot rule out, given their noise and spacing. They reach about three standard deviations from the
     * model, and some may have a resonance of which the data show only a trace. They estimate how far the fit can be off, and are no bound.
     */
    public List<ContinuousModel> alternatives() {
        return alternatives.get();
    }

    @Override
    public String toString() {
        return "a fit of order " + model.order() + " to " + (evidence instanceof Log log ? log.measured() : data())
                + ", with an error of " + FitWording.percent(error);
    }
}
