package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.linalg.Complex;

/**
 * Prepares data for fitting. The noise near each point is estimated from how far points lie off the line through their neighbours (Gasser,
 * Sroka and Jennen-Steinmetz, Biometrika 73(3), 1986), by a running median so that a resonance does not count as noise. Noisy points then
 * count less. Spikes, mains hum, and ends of the band that hold only noise, are left out with a note.
 */
final class Screening {
    /** Points on each side that enter a running median. */
    private static final int WINDOW = 12;
    /** In a sweep of so few points the bends show the shape and not the noise, so all points count alike. */
    private static final int SHORT_SWEEP = 48;
    /** Below this relative noise all points count alike, since the model's own shortcomings are as large. */
    static final double QUIET = 0.01;
    /** Above this relative noise the phase cannot be followed. */
    private static final double DROWNED = 0.4;
    /** A spike lies this many times the noise off its neighbours, which Gaussian noise never does. */
    private static final double SPIKE = 6;

    /** So many points at an end of the band show a floor of noise. */
    static final int LAST = 7;

    private static final int SPIKES_NAMED = 3;

    /** Hum is looked for up to this harmonic of the mains, on at most so many neighbouring points. */
    private static final int HARMONICS = 3;

    private static final int LONGEST_HUM = 4;
    /** A magnitude this many times the median of pure noise arises once in 2^20 points. */
    private static final double PEAK = 4.5;

    /** A stretch, in rad/s, whose scatter was taken for a floor of noise. */
    record RoughEnd(double from, double to, double scatter) {}

    final List<RoughEnd> roughEnds = new ArrayList<>();
    /** The points that are used. */
    final int[] kept;
    /** The relative noise near each point, or 0 if the sweep is too short to show it. */
    final double[] noise;

    final List<String> notes = new ArrayList<>();

    private final double[] frequency;
    private final double[] level;
    private final double[] phase;

    /** The values are those that were measured. Without {@code seekFloors}, a rough end of the band is taken for the plant's own shape. */
    Screening(double[] frequency, List<Complex> values, boolean seekFloors) {
        this.frequency = frequency;
        level = values.stream().mapToDouble(value -> Math.log(value.abs())).toArray();
        phase = unwrapped(frequency, values);
        Complex[] bends = new Complex[phase.length];
        Arrays.setAll(bends, i -> i == 0 || i + 1 == phase.length ? Complex.ZERO : bend(i - 1, i, i + 1));
        double[] roughness = roughness(bends);
        noise = phase.length <= SHORT_SWEEP ? new double[phase.length] : roughness.clone();
        if (seekFloors && phase.length >= 2 * WINDOW) {
            double quiet = Arrays.stream(roughness).sorted().toArray()[phase.length / 4];
            addFloor(bends, quiet, phase.length - 1, -1);
            addFloor(bends, quiet, 0, 1);
        }
        kept = withoutSpikes(withoutHum(audible(), roughness), bends);
    }

    /** Each step is taken nearest to what the recent slope predicts, so a dead time is followed even past half a turn for each point. */
    static double[] unwrapped(double[] frequency, List<Complex> values) {
        double[] phase = values.stream().mapToDouble(Complex::arg).toArray();
        double[] slopes = new double[phase.length];
        for (int i = 1; i < phase.length; i++) {
            double step = frequency[i] - frequency[i - 1];
            double expected = i > WINDOW ? Samples.median(slopes, i - WINDOW, i) * step : 0;
            phase[i] = phase[i - 1] + expected + Samples.wrapped(phase[i] - phase[i - 1] - expected);
            slopes[i] = (phase[i] - phase[i - 1]) / step;
        }
        return phase;
    }

    /** How far a point lies off the line through two others. Slopes are straight in ln ω, and dead times in ω. */
    private Complex bend(int before, int i, int after) {
        double logShare = Math.log(frequency[i] / frequency[before]) / Math.log(frequency[after] / frequency[before]);
        double share = (frequency[i] - frequency[before]) / (frequency[after] - frequency[before]);
        return new Complex(
                level[i] - level[before] - logShare * (level[after] - level[before]),
                phase[i] - phase[before] - share * (phase[after] - phase[before]));
    }

    private double share(int i) {
        return (frequency[i] - frequency[i - 1]) / (frequency[i + 1] - frequency[i - 1]);
    }

    /**
     * For complex Gaussian noise of size σ, the median size of a bend is 1.02σ, and that of a bend of the bends is 1.74σ. The curve's own shape
     * adds to both, so the smaller estimate is taken.
     */
    private static double[] roughness(Complex[] bends) {
        int size = bends.length;
        double[] noise = new double[size];
        double[] first = new double[size];
        double[] second = new double[size];
        for (int i = 1; i + 1 < size; i++) {
            first[i] = bends[i].abs() / 1.02;
            second[i] = secondBend(bends, i) / 1.74;
        }
        for (int i = 0; i < size; i++) {
            int from = Math.max(1, i - WINDOW);
            int to = Math.min(size - 1, i + WINDOW + 1);
            noise[i] = Math.min(Samples.median(first, from, to), Samples.median(second, from, to));
        }
        return noise;
    }

    /**
     * A response that falls into a floor of noise loses its accuracy faster than a running median follows, and so does a loop gain that grows
     * until its input is lost in the noise. If the points at this end are rough, the noise near them goes with 1/magnitude or with the magnitude.
     */
    private void addFloor(Complex[] bends, double quiet, int end, int inward) {
        int[] last = IntStream.range(2, 2 + LAST).map(k -> end + inward * k).toArray();
        double[] sizes = Arrays.stream(last)
                .mapToDouble(i -> Math.min(bends[i].abs(), secondBend(bends, i) / 1.2))
                .toArray();
        double scatter = Samples.median(sizes, 0, LAST);
        if (scatter < Math.max(1.5 * QUIET, 2 * quiet)) {
            return;
        }
        roughEnds.add(new RoughEnd(
                Math.min(frequency[end], frequency[last[LAST - 1]]),
                Math.max(frequency[end], frequency[last[LAST - 1]]),
                scatter));
        double there = Samples.median(Samples.pick(level, last), 0, LAST);
        double side = Math.signum(there - Samples.median(level, 0, level.length));
        // The bends understate pure noise, since its phase is unwrapped as smoothly as can be.
        double size = Math.min(1, scatter * (1 + 4 * scatter));
        for (int k = 0; k < Math.min(3 * WINDOW, level.length / 2); k++) {
            int i = end + inward * k;
            double around = Samples.median(level, Math.max(0, i - 2), Math.min(level.length, i + 3));
            noise[i] = Math.max(noise[i], size * Math.exp(side * (around - there)));
        }
    }

    private static double secondBend(Complex[] bends, int i) {
        return bends[i].minus(bends[i - 1].plus(bends[i + 1]).times(0.5)).abs();
    }

    /** The points between the noisy ends. */
    private int[] audible() {
        int from = 0;
        int to = noise.length;
        while (from < to && noise[from] > DROWNED) {
            from++;
        }
        while (to > from && noise[to - 1] > DROWNED) {
            to--;
        }
        if (to - from < Math.min(noise.length, noise.length > SHORT_SWEEP ? 2 * WINDOW : WINDOW)) {
            throw new BadInputException("the data scatter by more than " + FitWording.percent(DROWNED)
                    + " from point to point, so no model can be fitted; check the columns and the units of the"
                    + " phase and the magnitude, or measure again with more averaging");
        }
        if (from > 0) {
            notes.add("the data below " + FitWording.frequency(frequency[from]) + " are mostly noise, and were left out"
                    + peak(0, from));
        }
        if (to < noise.length) {
            notes.add("the data above " + FitWording.frequency(frequency[to - 1])
                    + " are mostly noise, and were left out" + peak(to, noise.length));
        }
        return IntStream.range(from, to).toArray();
    }

    /** Names the point that stands highest above the noise around it, if chance would not put it there. */
    private String peak(int from, int to) {
        double[] floor = Samples.runningMedian(Arrays.copyOfRange(level, from, to), WINDOW);
        return IntStream.range(from, to)
                .filter(i -> level[i] - floor[i - from] > Math.log(PEAK))
                .boxed()
                .max(Comparator.comparingDouble(i -> level[i] - floor[i - from]))
                .map(i -> "; a resonance may stand out of them at " + FitWording.frequency(frequency[i])
                        + ", so measure there with a larger signal")
                .orElse("");
    }

    /** The frequencies in rad/s at which hum is looked for. */
    static double[] mains() {
        return IntStream.rangeClosed(1, HARMONICS)
                .flatMap(k -> IntStream.of(50 * k, 60 * k))
                .mapToDouble(hertz -> 2 * Math.PI * hertz)
                .toArray();
    }

    static String humNote(int points, String place) {
        return (points == 1
                        ? "a spike that looks like mains hum was"
                        : points + " points that look like mains hum were")
                + " left out, at " + place + "; if the plant resonates there, measure more points around it";
    }

    private int[] withoutHum(int[] points, double[] roughness) {
        boolean[] hum = new boolean[frequency.length];
        List<String> places = new ArrayList<>();
        for (double mains : mains()) {
            int found = Arrays.binarySearch(frequency, mains);
            int[] run = humNear(found < 0 ? -found - 1 : found, roughness);
            if (run.length > 0 && run[0] > points[0] && run[0] < points[points.length - 1] && !hum[run[0]]) {
                Arrays.stream(run).forEach(i -> hum[i] = true);
                places.add(FitWording.frequency(frequency[run[0]]));
            }
        }
        int[] rest = Arrays.stream(points).filter(i -> !hum[i]).toArray();
        if (!places.isEmpty()) {
            notes.add(humNote(points.length - rest.length, String.join(" and ", places)));
        }
        return rest;
    }

    /** The shortest run of disturbed points that touches the gap below this point, or none. */
    private int[] humNear(int above, double[] roughness) {
        for (int length = 1; length <= LONGEST_HUM; length++) {
            for (int first = Math.max(2, above - length);
                    first <= above && first + length + 2 <= phase.length;
                    first++) {
                if (isHum(first - 1, first + length, Math.max(QUIET / 3, roughness[first]))) {
                    return IntStream.range(first, first + length).toArray();
                }
            }
        }
        return new int[0];
    }

    /** The points between these two lie off the curve, and the curve is smooth without them. A resonance would leave its flanks. */
    private boolean isHum(int before, int after, double scatter) {
        double size = IntStream.range(before + 1, after)
                .mapToDouble(i -> offCurve(before, i, after))
                .max()
                .orElseThrow();
        double flank = Math.max(offCurve(before - 1, before, after), offCurve(before, after, after + 1));
        return size > SPIKE * scatter
                && flank < 3.5 * scatter + size / 50
                && flank < size / (after - before > 3 ? 8 : 3);
    }

    /** The size of a {@link #bend}, without the whole turn that strong hum can add to the unwrapped phase. */
    private double offCurve(int before, int i, int after) {
        double share = (frequency[i] - frequency[before]) / (frequency[after] - frequency[before]);
        return Math.hypot(
                bend(before, i, after).re(),
                Samples.wrapped(phase[i] - phase[before] - share * Samples.wrapped(phase[after] - phase[before])));
    }

    private int[] withoutSpikes(int[] points, Complex[] bends) {
        int[] spikes =
                Arrays.stream(points).filter(i -> isSpike(i, bends, noise[i])).toArray();
        if (spikes.length > 0) {
            notes.add((spikes.length == 1 ? "a lone spike was" : spikes.length + " lone spikes were") + " left out, at "
                    + Arrays.stream(spikes)
                            .limit(SPIKES_NAMED)
                            .mapToObj(i -> FitWording.frequency(frequency[i]))
                            .collect(Collectors.joining(", "))
                    + (spikes.length > SPIKES_NAMED ? " and higher" : "")
                    + "; if the plant resonates there, measure more points around it");
        }
        return Arrays.stream(points)
                .filter(i -> Arrays.binarySearch(spikes, i) < 0)
                .toArray();
    }

    /** A spike explains the whole bend of both its neighbours. A resonance does not, since it has flanks. */
    private boolean isSpike(int i, Complex[] bends, double noise) {
        double size = bends[i].abs();
        if (i < 2 || i + 2 >= bends.length || size < SPIKE * Math.max(QUIET, noise)) {
            return false;
        }
        double allowed = Math.min(size / 4, 3.5 * noise + size / 50);
        return bends[i - 1].plus(bends[i].times(share(i - 1))).abs() < allowed
                && bends[i + 1].plus(bends[i].times(1 - share(i + 1))).abs() < allowed;
    }
}
