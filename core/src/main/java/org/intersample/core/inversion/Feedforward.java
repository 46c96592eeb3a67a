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
import org.intersample.core.inversion.internal.problem.HeldInput;
import org.intersample.core.inversion.internal.problem.ShiftedProblem;
import org.intersample.core.inversion.internal.problem.TrackingProblem;
import org.intersample.core.inversion.internal.problem.TrackingSimulation;

/** A held input from one method, and how well it tracks. The error is found on first use. */
public final class Feedforward {
    /** An input below this share of its peak is negligible. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final double NOTABLE_NOISE = 1e-3;

    private final ShiftedProblem shifted;
    private final InversionMethod method;
    private final Optional<Split> split;
    private final HeldInput signal;
    private final List<String> notes;
    private final Lazy<TrackingError> error;

    Feedforward(
            ShiftedProblem shifted,
            InversionMethod method,
            Optional<Split> split,
            HeldInput signal,
            List<String> notes) {
        if (!Double.isFinite(signal.peak(0, shifted.problem().samples()))) {
            throw new NoSolutionException(
                    "the input overflows; lengthen the period, reduce the plant or rescale the reference");
        }
        this.shifted = shifted;
        this.method = method;
        this.split = split;
        this.signal = signal;
        this.notes = List.copyOf(notes);
        this.error = new Lazy<>(() -> {
            TrackingSimulation.Errors errors = shifted.simulation().errors(signal);
            return new TrackingError(errors.l2(), errors.sup(), errors.sampleRms(), errors.sampleMax());
        });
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
                shifted.problem().samples() - signal.first);
        double rest = shifted.restingInput(channel);
        for (int k = 0; k < values.length; k++) {
            values[k] += rest;
        }
        return values;
    }

    /** The largest absolute value of any input. */
    public double peakInput() {
        return IntStream.range(0, channels())
                .mapToDouble(i -> HeldInput.peak(input(i), 0, shifted.problem().samples()))
                .max()
                .orElseThrow();
    }

    /** How long before the reference starts, in seconds, the input exceeds a millionth of its peak. It includes dead time, and may be more than the window allows. */
    public double preActuation() {
        double onset = onset();
        return onset >= shifted.problem().samples()
                ? 0
                : Math.max(
                                0,
                                shifted.problem().onset()
                                        - onset * shifted.problem().period())
                        + shifted.delay();
    }

    private double onset() {
        double peak = signal.peak(signal.first, shifted.problem().samples());
        return signal.onset(NEGLIGIBLE * peak, shifted.problem().samples());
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
                            + Text.number(Math.max(
                                    Math.ceil(-onset) * shifted.problem().period(),
                                    -shifted.problem().onset()))
                            + " s later");
        }
        double peak = signal.peak(0, shifted.problem().samples());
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
        int samples = shifted.problem().samples();
        Checks.inRange("points_per_sample", pointsPerSample, 1, Limits.samples() / samples);
        return trackingAt(IntStream.rangeClosed(0, samples * pointsPerSample)
                .mapToDouble(i -> i / (double) pointsPerSample)
                .toArray());
    }

    /** The signals at {@code points} evenly spaced times, in seconds and within the window. */
    public Tracking tracking(double from, double to, int points) {
        Checks.inRange("points", points, 2, Limits.samples());
        double period = shifted.problem().period();
        double first = (from - shifted.delay()) / period;
        double last = (to - shifted.delay()) / period;
        if (!(first >= 0 && first < last && last <= shifted.problem().samples() * (1 + 1e-9))) {
            throw new BadInputException("the times run from " + Text.number(from) + " s to " + Text.number(to)
                    + " s; give a part of the window from " + Text.number(shifted.delay()) + " s to "
                    + Text.number(shifted.delay() + shifted.problem().samples() * period) + " s");
        }
        return trackingAt(IntStream.range(0, points)
                .mapToDouble(i -> first + (last - first) * i / (points - 1))
                .toArray());
    }

    /** The signals in the user's terms, at these times in periods. */
    private Tracking trackingAt(double[] periods) {
        TrackingProblem problem = shifted.problem();
        int m = problem.channels();
        double[][] rows = shifted.simulation().along(signal, periods);
        double[][] references = new double[m][periods.length];
        for (int i = 0; i < m; i++) {
            for (int point = 0; point < periods.length; point++) {
                references[i][point] =
                        problem.references().get(i).value(periods[point] * problem.period()) + shifted.restingOutput(i);
                rows[i][point] += shifted.restingOutput(i);
                rows[m + i][point] += shifted.restingInput(i);
            }
        }
        return new Tracking(
                Arrays.stream(periods)
                        .map(time -> time * problem.period() + shifted.delay())
                        .toArray(),
                references,
                Arrays.copyOf(rows, m),
                Arrays.copyOfRange(rows, m, 2 * m));
    }

    @Override
    public String toString() {
        return method + ": L2 error " + Text.number(error().l2()) + ", peak error " + Text.number(error().sup())
                + ", peak input " + Text.number(peakInput());
    }
}
