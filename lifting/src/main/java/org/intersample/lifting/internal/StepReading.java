package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.OptionalDouble;

/** A simulated response to a step, at evenly spaced times from 0, and the figures that are read off it. */
public final class StepReading {
    /** A response has settled within this share of its size. */
    private static final double BAND = 0.02;
    /** A final value below this share of the peak is rounding. */
    private static final double NEGLIGIBLE = 1e-9;
    /** The points that one reading may take, where the periods leave a choice. */
    private static final int AFFORDABLE_POINTS = 40_000;

    private final double[] response;
    private final int points;
    private final double step;
    private final double peak;
    private final double finalValue;

    /** The response has {@link #pointsPerPeriod} points in each period, and lasts until it has settled. */
    public StepReading(double[] response, int points, double period, double steady) {
        this.response = response;
        this.points = points;
        this.step = period / points;
        double largest = 0;
        for (double value : response) {
            largest = Math.abs(value) > Math.abs(largest) ? value : largest;
        }
        this.peak = largest == 0 ? 0 : Math.abs(largest) * highest(largest);
        this.finalValue = Math.abs(steady) > NEGLIGIBLE * peak ? steady : 0;
    }

    /** For a run of this many periods, each of this many ticks. */
    public static int pointsPerPeriod(int periods, int ticks) {
        return Math.max(2, Math.min(Math.max(64, ticks), AFFORDABLE_POINTS / periods));
    }

    /** For an error that starts at this size: the share of it that the loop has taken away. */
    public StepReading asRemainderOf(double start) {
        return new StepReading(
                Arrays.stream(response).map(error -> 1 - error / start).toArray(),
                points,
                step * points,
                1 - finalValue / start);
    }

    /** The integral of the magnitude, until the response has settled. */
    public double integral() {
        return Arrays.stream(response).map(Math::abs).sum() * step;
    }

    public double finalValue() {
        return finalValue;
    }

    /** The largest magnitude, which may be the final one. */
    public double peak() {
        return Math.max(peak, Math.abs(finalValue));
    }

    /** As a share of the final value; 0 if that is 0. */
    public double overshoot() {
        return finalValue == 0 ? 0 : Math.max(0, highest(finalValue) - 1);
    }

    /** Until it stays within 2% of the final value, or of the peak if that value is 0. */
    public OptionalDouble settlingTime() {
        return timeWithin(BAND * (finalValue == 0 ? peak : Math.abs(finalValue)));
    }

    /** Until it stays within 2% of the peak from the final value. */
    public OptionalDouble recoveryTime() {
        return timeWithin(BAND * peak());
    }

    /** Empty if the response is still outside the band near its end. */
    private OptionalDouble timeWithin(double band) {
        int outside = response.length - 1;
        while (outside >= 0 && Math.abs(response[outside] - finalValue) <= band) {
            outside--;
        }
        if (outside >= 0.95 * response.length - points) {
            return OptionalDouble.empty();
        }
        if (outside < 0) {
            return OptionalDouble.of(0);
        }
        double edge = finalValue + Math.copySign(band, response[outside] - finalValue);
        return OptionalDouble.of(
                step * (outside + (edge - response[outside]) / (response[outside + 1] - response[outside])));
    }

    /** The maximum of response/unit, through a parabola unless it lies at a sampling instant, where the slope may jump. */
    private double highest(double unit) {
        int top = 0;
        for (int k = 1; k < response.length; k++) {
            top = response[k] / unit > response[top] / unit ? k : top;
        }
        if (top % points == 0 || top == response.length - 1) {
            return response[top] / unit;
        }
        double curvature = 2 * response[top] - response[top - 1] - response[top + 1];
        double rise = response[top + 1] - response[top - 1];
        return (response[top] + (curvature == 0 ? 0 : rise * rise / (8 * curvature))) / unit;
    }
}
