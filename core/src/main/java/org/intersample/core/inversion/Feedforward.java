package org.intersample.core.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;

/** A held input from one method, and how well it tracks. The error is found on first use. */
public final class Feedforward {
    /** An input below this share of its peak is negligible. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final double NOTABLE_NOISE = 1e-3;

    private final Frame frame;
    private final InversionMethod method;
    private final Optional<Split> split;
    private final Signal signal;
    private final List<String> notes;
    private final Lazy<TrackingError> error;

    Feedforward(Frame frame, InversionMethod method, Optional<Split> split, Signal signal, List<String> notes) {
        if (!Double.isFinite(signal.peak(0, frame.task.samples()))) {
            throw new NoSolutionException(
                    "the input overflows; lengthen the period, reduce the plant or rescale the reference");
        }
        this.frame = frame;
        this.method = method;
        this.split = split;
        this.signal = signal;
        this.notes = List.copyOf(notes);
        this.error = new Lazy<>(() -> frame.simulation().error(signal));
    }

    public InversionMethod method() {
        return method;
    }

    /** The split that {@link InversionMethod#BALANCED} used. */
    public Optional<Split> split() {
        return split;
    }

    /** The number of inputs. */
    public int channels() {
        return signal.values.length;
    }

    /** u[k] of one input, counted from 0. Each value is held from kh to (k + 1)h. */
    public double[] input(int channel) {
        double[] values = Arrays.copyOfRange(
                signal.values[Checks.inRange("channel", channel, 0, channels() - 1)],
                -signal.first,
                frame.task.samples() - signal.first);
        double rest = frame.restingInput(channel);
        for (int k = 0; k < values.length; k++) {
            values[k] += rest;
        }
        return values;
    }

    /** The largest absolute value of any input. */
    public double peakInput() {
        return IntStream.range(0, channels())
                .mapToDouble(i -> Signal.peak(input(i), 0, frame.task.samples()))
                .max()
                .orElseThrow();
    }

    /** How long before the reference starts, in seconds, the input exceeds a millionth of its peak. It includes dead time, and may be more than the window allows. */
    public double preActuation() {
        double onset = onset();
        return onset >= frame.task.samples()
                ? 0
                : Math.max(0, frame.task.onset() - onset * frame.task.period()) + frame.delay;
    }

    private double onset() {
        double peak = signal.peak(signal.first, frame.task.samples());
        return signal.onset(NEGLIGIBLE * peak, frame.task.samples());
    }

    /**
     * The error of the plant's true response to this input.
     *
     * @throws NoSolutionException if an unstable plant's response overflows
     */
    public TrackingError error() {
        return error.get();
    }

    /** What to know about this input, each with its mend. See also {@link Inversion#warnings}. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(notes);
        double onset = onset();
        if (onset < 0) {
            warnings.add(
                    "the lead-in cuts off pre-actuation, which spoils the tracking and makes any integrator drift; start the reference at least "
                            + Text.number(Math.max(Math.ceil(-onset) * frame.task.period(), -frame.task.onset()))
                            + " s later");
        }
        double peak = signal.peak(0, frame.task.samples());
        if (peak > 0 && signal.noise > NOTABLE_NOISE * peak) {
            warnings.add("rounding may add noise of about " + String.format(Locale.ROOT, "%.1e", signal.noise)
                    + " to the input, as the period is very short for this plant; lengthen the period"
                    + (method == InversionMethod.MULTIRATE || method == InversionMethod.BALANCED
                            ? " or use stable"
                            : ""));
        }
        return List.copyOf(warnings);
    }

    /** The signals over the window, at {@code pointsPerSample} even steps in each period; with 1, at the samples. */
    public Tracking tracking(int pointsPerSample) {
        int samples = frame.task.samples();
        Checks.inRange("points_per_sample", pointsPerSample, 1, Limits.samples() / samples);
        return frame.tracking(
                signal,
                IntStream.rangeClosed(0, samples * pointsPerSample)
                        .mapToDouble(i -> i / (double) pointsPerSample)
                        .toArray());
    }

    /** The signals at {@code points} evenly spaced times, in seconds and within the window. */
    public Tracking tracking(double from, double to, int points) {
        Checks.inRange("points", points, 2, Limits.samples());
        double period = frame.task.period();
        double first = (from - frame.delay) / period;
        double last = (to - frame.delay) / period;
        if (!(first >= 0 && first < last && last <= frame.task.samples() * (1 + 1e-9))) {
            throw new BadInputException("the times run from " + Text.number(from) + " s to " + Text.number(to)
                    + " s; give a part of the window from " + Text.number(frame.delay) + " s to "
                    + Text.number(frame.delay + frame.task.samples() * period) + " s");
        }
        return frame.tracking(
                signal,
                IntStream.range(0, points)
                        .mapToDouble(i -> first + (last - first) * i / (points - 1))
                        .toArray());
    }

    @Override
    public String toString() {
        return method + ": L2 error " + Text.number(error().l2()) + ", peak error " + Text.number(error().sup())
                + ", peak input " + Text.number(peakInput());
    }
}
