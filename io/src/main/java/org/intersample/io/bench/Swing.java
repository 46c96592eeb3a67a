package org.intersample.io.bench;

/**
 * What one error does in the second half of a stretch in which all inputs rest. It is measured as the run goes, in constant memory. The
 * <i>earlier</i> part is the third quarter of the stretch, and the <i>late</i> part is the fourth.
 */
final class Swing {
    /** The count of rises starts anew once the range has grown by this factor, as the earlier ones were those of a smaller wiggle. */
    private static final double GROWTH = 1.5;

    final String error;
    final Part earlier = new Part();
    final Part late = new Part();
    private final Part both = new Part();
    private double countedRange;
    private boolean below;
    private int rises;
    private double firstRise;
    private double lastRise;

    /** The range and the moments of some samples. */
    static final class Part {
        private double low = Double.POSITIVE_INFINITY;
        private double high = Double.NEGATIVE_INFINITY;
        /** The moments are taken about the first sample, so that a large mean costs no digits. */
        private double first;

        private double sum;
        private double squares;
        private long count;

        private void add(double value) {
            first = count++ == 0 ? value : first;
            low = Math.min(low, value);
            high = Math.max(high, value);
            sum += value - first;
            squares += (value - first) * (value - first);
        }

        double range() {
            return count == 0 ? 0 : high - low;
        }

        double largest() {
            return count == 0 ? 0 : Math.max(-low, high);
        }

        double mean() {
            return count == 0 ? 0 : first + sum / count;
        }

        double variance() {
            return count == 0 ? 0 : Math.max(0, squares / count - Math.pow(sum / count, 2));
        }
    }

    Swing(String error) {
        this.error = error;
    }

    /** A rise leads from the lowest quarter of the range so far to the highest. */
    void add(double time, double value, boolean isLate) {
        (isLate ? late : earlier).add(value);
        both.add(value);
        double range = both.range();
        if (range > GROWTH * countedRange) {
            countedRange = range;
            rises = 0;
        }
        if (value < both.low + range / 4) {
            below = true;
        } else if (below && value > both.high - range / 4) {
            below = false;
            firstRise = rises++ == 0 ? time : firstRise;
            lastRise = time;
        }
    }

    int rises() {
        return rises;
    }

    /** The mean time from one rise to the next. */
    double period() {
        return (lastRise - firstRise) / (rises - 1);
    }

    /** The late range over the earlier one. */
    double growth() {
        return late.range() / earlier.range();
    }
}
