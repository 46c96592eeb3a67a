package org.intersample.io.bench;

import org.intersample.core.internal.Text;
import org.intersample.io.export.internal.CodeModel;

/** How long one limit of one signal was reached, and when that was last so. */
final class Gauge {
    final String signal;
    final CodeModel.Stop stop;
    final double limit;
    double seconds;
    double latest = Double.NEGATIVE_INFINITY;

    Gauge(String signal, CodeModel.Stop stop, double limit) {
        this.signal = signal;
        this.stop = stop;
        this.limit = limit;
    }

    /** The limit was reached for this long, up to about this time. */
    void reached(double time, double length) {
        seconds += latest < 0 ? length : Math.min(length, time - latest);
        latest = time;
    }

    boolean isRate() {
        return stop == CodeModel.Stop.FALL || stop == CodeModel.Stop.RISE;
    }

    /** Such as "its upper limit of 24". */
    String words() {
        return isRate()
                ? "its rate limit of " + Text.number(limit) + " per second"
                : "its " + (stop == CodeModel.Stop.LOW ? "lower" : "upper") + " limit of " + Text.number(limit);
    }
}
