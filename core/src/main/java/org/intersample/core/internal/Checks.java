package org.intersample.core.internal;

import java.util.concurrent.CancellationException;
import org.intersample.core.BadInputException;

/** Argument checks whose messages name the thing, the cause and the mend. */
public final class Checks {
    private Checks() {}

    public static double positive(String key, double value) {
        if (!(value > 0) || Double.isInfinite(value)) {
            throw new BadInputException(
                    key, words(key) + " is " + Text.number(value) + "; give a finite number above 0");
        }
        return value;
    }

    public static double nonNegative(String key, double value) {
        if (!(value >= 0) || Double.isInfinite(value)) {
            throw new BadInputException(
                    key, words(key) + " is " + Text.number(value) + "; give a finite number, 0 or more");
        }
        return value;
    }

    public static int inRange(String key, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(
                    key, words(key) + " is " + value + "; give a whole number from " + least + " to " + most);
        }
        return value;
    }

    public static void finite(String what, double... values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new BadInputException(what + " holds " + value + "; give finite numbers only");
            }
        }
    }

    /** Whether two sample periods differ by no more than the rounding of their decimal digits. */
    public static boolean samePeriod(double first, double second) {
        return Math.abs(first - second) <= 1e-9 * Math.max(first, second);
    }

    /** Ends long work if its thread was interrupted, and leaves the flag set. */
    public static void notInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }

    private static String words(String key) {
        return key.replace('_', ' ');
    }
}
