package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;

/** The immutable values G(jω) of a plant with one input and one output, at rising frequencies ω in rad/s. */
public final class FrequencyResponse {
    private static final int FEWEST_POINTS = 8;
    private static final int MOST_POINTS = 100_000;
    /** Frequencies and magnitudes stay within this factor of 1, so that products of them cannot overflow. */
    private static final double LARGEST = 1e30;

    private final double[] frequencies;
    private final List<Complex> values;

    private FrequencyResponse(double[] frequencies, List<Complex> values) {
        this.frequencies = frequencies;
        this.values = List.copyOf(values);
    }

    /**
     * From 8 to 100,000 points in any order.
     *
     * @param frequencies in rad/s, above 0 and all different
     * @param values the response at each frequency, none of them zero
     */
    public static FrequencyResponse of(double[] frequencies, List<Complex> values) {
        if (frequencies.length != values.size()) {
            throw new BadInputException("the response has " + frequencies.length + " frequencies but " + values.size()
                    + " values; give as many of each");
        }
        if (frequencies.length < FEWEST_POINTS || frequencies.length > MOST_POINTS) {
            throw new BadInputException("the response has " + frequencies.length + " points; give from " + FEWEST_POINTS
                    + " to " + MOST_POINTS);
        }
        List<Complex> given = List.copyOf(values);
        Integer[] order = new Integer[frequencies.length];
        Arrays.setAll(order, i -> i);
        Arrays.sort(order, Comparator.comparingDouble(i -> frequencies[i]));
        double[] rising = new double[order.length];
        List<Complex> sorted = new ArrayList<>();
        for (int i = 0; i < order.length; i++) {
            rising[i] = frequencies[order[i]];
            sorted.add(given.get(order[i]));
            check(rising[i], sorted.get(i));
            if (i > 0 && rising[i] == rising[i - 1]) {
                throw new BadInputException("the response has two values at " + Text.number(rising[i])
                        + " rad/s; give one sweep, with each frequency once");
            }
        }
        return new FrequencyResponse(rising, sorted);
    }

    private static void check(double frequency, Complex value) {
        if (!(frequency >= 1 / LARGEST && frequency <= LARGEST)) {
            throw new BadInputException("the response has the frequency " + Text.number(frequency)
                    + " rad/s; give frequencies from 1e-30 to 1e30");
        }
        if (!isInRange(value)) {
            throw new BadInputException("the response has the magnitude " + Text.number(value.abs()) + " at "
                    + Text.number(frequency) + " rad/s; give magnitudes from 1e-30 to 1e30, or leave the point out");
        }
    }

    static boolean isInRange(Complex value) {
        return value.abs() >= 1 / LARGEST && value.abs() <= LARGEST;
    }

    /** In rad/s, rising. */
    public double[] frequencies() {
        return frequencies.clone();
    }

    public List<Complex> values() {
        return values;
    }

    /** The lowest and the highest frequency, in rad/s. */
    public Bounds band() {
        return new Bounds(frequencies[0], frequencies[frequencies.length - 1]);
    }

    /** The points from one frequency to another, both in rad/s and included. */
    public FrequencyResponse between(double lowest, double highest) {
        int[] kept = IntStream.range(0, frequencies.length)
                .filter(i -> frequencies[i] >= lowest && frequencies[i] <= highest)
                .toArray();
        if (kept.length < FEWEST_POINTS) {
            throw new BadInputException(
                    "band",
                    "the band from " + Text.number(lowest) + " to " + Text.number(highest) + " rad/s holds "
                            + kept.length + " points of the data, which go from " + Text.number(band().lower()) + " to "
                            + Text.number(band().upper()) + " rad/s; give a band with at least " + FEWEST_POINTS
                            + ", the lower end first");
        }
        return new FrequencyResponse(
                Arrays.stream(kept).mapToDouble(i -> frequencies[i]).toArray(),
                Arrays.stream(kept).mapToObj(values::get).toList());
    }

    @Override
    public String toString() {
        return values.size() + " points from " + Text.number(band().lower()) + " to " + Text.number(band().upper())
                + " rad/s";
    }
}
