package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;

/**
 * Prepares data for fitting. The noise near each point is estimated from how far points lie off the line through their neighbours (Gasser,
 * Sroka and Jennen-Steinmetz, Biometrika 73(3), 1986), by a running median so that a resonance does not count as noise. Noisy points then
 * count less. Lone spikes, and ends of the band that hold only noise, are left out with a note.
 */
final class Screening {
    /** Points on each side that enter a running median. */
    private static final int WINDOW = 12;
    /** In a sweep of so few points the bends show the shape and not the noise, so all points count alike. */
    private static final int SHORT_SWEEP = 48;
    /** Below this relative noise all points count alike, since the model's own shortcomings are as large. */
    private static final double QUIET = 0.01;
    /** Above this relative noise the phase cannot be followed. */
    private static final double DROWNED = 0.4;
    /** A spike lies this many times the noise off its neighbours, which Gaussian noise never does. */
    private static final double SPIKE = 6;

    private static final int SPIKES_NAMED = 3;

    final Samples samples;
    final List<String> notes = new ArrayList<>();

    private final double[] frequency;
    private final double[] level;
    private final double[] phase;

    Screening(FrequencyResponse data) {
        frequency = data.frequencies();
        int size = frequency.length;
        level = new double[size];
        phase = new double[size];
        for (int i = 0; i < size; i++) {
            level[i] = Math.log(data.values().get(i).abs());
            phase[i] = data.values().get(i).arg();
        }
        unwrap();
        Complex[] bends = bends();
        double[] noise = noise(bends);
        int[] kept = withoutSpikes(audible(noise), bends, noise);
        double unit = Math.sqrt(frequency[kept[0]] * frequency[kept[kept.length - 1]]);
        double[] scaled = new double[size];
        double[] weight = new double[size];
        for (int i = 0; i < size; i++) {
            scaled[i] = frequency[i] / unit;
            weight[i] = 1 / Math.max(QUIET, noise[i]);
        }
        samples = new Samples(unit, scaled, level, phase, weight).only(kept);
    }

    /** Each step is taken nearest to what the recent slope predicts, so a dead time is followed even past half a turn for each point. */
    private void unwrap() {
        double[] slopes = new double[phase.length];
        for (int i = 1; i < phase.length; i++) {
            double step = frequency[i] - frequency[i - 1];
            double expected = i > WINDOW ? Samples.median(slopes, i - WINDOW, i) * step : 0;
            phase[i] = phase[i - 1] + expected + Samples.wrapped(phase[i] - phase[i - 1] - expected);
            slopes[i] = (phase[i] - phase[i - 1]) / step;
        }
    }

    /** How far each inner point lies off the line through its neighbours. Slopes are straight in ln ω, and dead times in ω. */
    private Complex[] bends() {
        Complex[] bends = new Complex[phase.length];
        Arrays.fill(bends, Complex.ZERO);
        for (int i = 1; i + 1 < phase.length; i++) {
            double logShare = Math.log(frequency[i] / frequency[i - 1]) / Math.log(frequency[i + 1] / frequency[i - 1]);
            double share = share(i);
            bends[i] = new Complex(
                    level[i] - level[i - 1] - logShare * (level[i + 1] - level[i - 1]),
                    phase[i] - phase[i - 1] - share * (phase[i + 1] - phase[i - 1]));
        }
        return bends;
    }

    private double share(int i) {
        return (frequency[i] - frequency[i - 1]) / (frequency[i + 1] - frequency[i - 1]);
    }

    /**
     * For complex Gaussian noise of size σ, the median size of a bend is 1.02σ, and that of a bend of the bends is 1.74σ. The curve's own shape
     * adds to both, so the smaller estimate is taken.
     */
    private static double[] noise(Complex[] bends) {
        int size = bends.length;
        double[] noise = new double[size];
        if (size <= SHORT_SWEEP) {
            return noise;
        }
        double[] first = new double[size];
        double[] second = new double[size];
        for (int i = 1; i + 1 < size; i++) {
            first[i] = bends[i].abs() / 1.02;
            second[i] =
                    bends[i].minus(bends[i - 1].plus(bends[i + 1]).times(0.5)).abs() / 1.74;
        }
        for (int i = 0; i < size; i++) {
            int from = Math.max(1, i - WINDOW);
            int to = Math.min(size - 1, i + WINDOW + 1);
            noise[i] = Math.min(Samples.median(first, from, to), Samples.median(second, from, to));
        }
        return noise;
    }

    /** The points between the noisy ends. */
    private int[] audible(double[] noise) {
        int from = 0;
        int to = noise.length;
        while (from < to && noise[from] > DROWNED) {
            from++;
        }
        while (to > from && noise[to - 1] > DROWNED) {
            to--;
        }
        if (to - from < Math.min(noise.length, 2 * WINDOW)) {
            throw new BadInputException("the data scatter by more than " + Wording.percent(DROWNED)
                    + " from point to point, so no model can be fitted; check the columns and the units of the"
                    + " phase and the magnitude, or measure again with more averaging");
        }
        if (from > 0) {
            notes.add("the data below " + Wording.frequency(frequency[from]) + " are mostly noise, and were left out");
        }
        if (to < noise.length) {
            notes.add(
                    "the data above " + Wording.frequency(frequency[to - 1]) + " are mostly noise, and were left out");
        }
        return IntStream.range(from, to).toArray();
    }

    private int[] withoutSpikes(int[] points, Complex[] bends, double[] noise) {
        int[] spikes =
                Arrays.stream(points).filter(i -> isSpike(i, bends, noise[i])).toArray();
        if (spikes.length > 0) {
            notes.add((spikes.length == 1 ? "a lone spike was" : spikes.length + " lone spikes were") + " left out, at "
                    + Arrays.stream(spikes)
                            .limit(SPIKES_NAMED)
                            .mapToObj(i -> Wording.frequency(frequency[i]))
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
