package org.intersample.core.fit;

import java.util.List;
import org.intersample.core.Bounds;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;

/** A model fitted to a frequency response, with how well and where it fits. {@link Fitting} makes one. */
public final class Fit {
    private final FrequencyResponse data;
    private final ZeroPoleGain roots;
    private final ContinuousModel model;
    private final double error;
    private final Bounds band;
    private final List<String> notes;

    Fit(FrequencyResponse data, ZeroPoleGain roots, double delay, double error, Bounds band, List<String> notes) {
        this.data = data;
        this.roots = roots;
        this.model = Models.zpk(roots).withDelay(delay);
        this.error = error;
        this.band = band;
        this.notes = List.copyOf(notes);
    }

    /** The model, with its dead time. */
    public ContinuousModel model() {
        return model;
    }

    /** The roots and the gain from which the model was built. Integrators are poles at exactly 0. */
    public ZeroPoleGain roots() {
        return roots;
    }

    public FrequencyResponse data() {
        return data;
    }

    /**
     * The root mean square of |ln(model/data)| over the points used, where noisy points count less. It includes the noise of the data. An error of
     * 0.01 is 1% in magnitude, which is 0.087 dB, or 0.01 rad in phase.
     */
    public double error() {
        return error;
    }

    /** The frequencies in rad/s over which data were used. Outside them the model is an extrapolation. */
    public Bounds band() {
        return band;
    }

    /** What the user should check, such as points that were left out, or a frequency where the model is well off the data. */
    public List<String> notes() {
        return notes;
    }

    @Override
    public String toString() {
        return "a fit of order " + model.order() + " to " + data + ", with an error of " + Wording.percent(error);
    }
}
