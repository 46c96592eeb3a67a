package org.intersample.core.fit;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.Bounds;
import org.intersample.core.linalg.Complex;

/**
 * The data as the search sees them: ln G = level + j·phase, at frequencies in units of the middle of the band. The arrays are never changed.
 */
final class Samples {
    /** Roots stay within this factor of the band. Further out they would change the response by less than 0.01%. */
    private static final double REACH = 1e4;

    /** The frequency in rad/s that counts as 1. */
    final double unit;

    final double[] frequency;
    final double[] level;
    /** Unwrapped as far as the data allow. */
    final double[] phase;
    /** How much each point counts, with a mean square of 1. */
    final double[] weight;

    final Images images;

    Samples(double unit, double[] frequency, double[] level, double[] phase, double[] weight, Images images) {
        this.images = images;
        this.unit = unit;
        this.frequency = frequency;
        this.level = level;
        this.phase = phase;
        double squares = 0;
        for (double one : weight) {
            squares += one * one;
        }
        this.weight = new double[weight.length];
        for (int i = 0; i < weight.length; i++) {
            this.weight[i] = weight[i] * Math.sqrt(weight.length / squares);
        }
    }

    int size() {
        return frequency.length;
    }

    double lowest() {
        return frequency[0];
    }

    double highest() {
        return frequency[size() - 1];
    }

    /** The distance between the points around a frequency, or at the nearer end of the band. */
    double spacing(double at) {
        int found = Arrays.binarySearch(frequency, at);
        int above = Math.max(1, Math.min(size() - 1, found < 0 ? -found - 1 : found));
        return frequency[above] - frequency[above - 1];
    }

    Samples only(int[] points) {
        return new Samples(
                unit,
                pick(frequency, points),
                pick(level, points),
                pick(phase, points),
                pick(weight, points),
                images.only(points));
    }

    /** With a number added to ln G at each point. */
    Samples plus(IntFunction<Complex> change) {
        double[] levels = level.clone();
        double[] phases = phase.clone();
        for (int i = 0; i < size(); i++) {
            Complex added = change.apply(i);
            levels[i] += added.re();
            phases[i] += added.im();
        }
        return new Samples(unit, frequency, levels, phases, weight, images);
    }

    /** The sizes that a root may have. */
    Bounds reach() {
        return new Bounds(lowest() / REACH, highest() * REACH);
    }

    static double[] pick(double[] values, int[] points) {
        double[] picked = new double[points.length];
        for (int i = 0; i < points.length; i++) {
            picked[i] = values[points[i]];
        }
        return picked;
    }

    /** At most about so many points, evenly spread along the Bode plot's magnitude curve, so that low frequencies and resonances keep theirs. */
    Samples thinned(int most) {
        if (size() <= most) {
            return this;
        }
        double[] length = new double[size()];
        for (int i = 1; i < size(); i++) {
            double rise = Math.min(1, weight[i]) * (level[i] - level[i - 1]);
            length[i] = length[i - 1] + Math.log(frequency[i] / frequency[i - 1]) + Math.abs(rise);
        }
        double step = length[size() - 1] / most;
        return only(IntStream.range(0, size())
                .filter(i -> i == 0 || i == size() - 1 || (int) (length[i] / step) > (int) (length[i - 1] / step))
                .toArray());
    }

    /** The median slope of the phase lag at the top of the band: the dead time, plus a little from the poles and zeros. */
    double finalGroupDelay() {
        int first = size() - 4;
        while (first > 0 && frequency[first] > highest() / 2) {
            first--;
        }
        int span = (size() - first) / 2;
        double[] slopes = new double[size() - first - span];
        for (int i = first; i + span < size(); i++) {
            slopes[i - first] = (phase[i] - phase[i + span]) / (frequency[i + span] - frequency[i]);
        }
        return median(slopes, 0, slopes.length);
    }

    static double median(double[] values, int from, int to) {
        double[] sorted = Arrays.copyOfRange(values, from, to);
        Arrays.sort(sorted);
        return sorted[sorted.length / 2];
    }

    /** The median of the values within so many places of each. */
    static double[] runningMedian(double[] values, int window) {
        double[] medians = new double[values.length];
        Arrays.setAll(medians, i -> median(values, Math.max(0, i - window), Math.min(values.length, i + window + 1)));
        return medians;
    }

    static Complex logarithm(Complex value) {
        return new Complex(Math.log(value.abs()), value.arg());
    }

    /** The angle from −π to π. */
    static double wrapped(double angle) {
        return angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI) + 0.5);
    }
}
