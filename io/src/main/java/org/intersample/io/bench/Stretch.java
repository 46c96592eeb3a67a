package org.intersample.io.bench;

import java.util.List;

/** A time in which all inputs rest, with what the errors and the limits did in its second half. */
final class Stretch {
    final double start;
    final double end;
    final List<Swing> swings;
    /** The limits that were reached in the second half, and those in the last quarter. */
    List<Gauge> reached = List.of();

    List<Gauge> reachedLate = List.of();

    Stretch(double start, double end, List<String> errors) {
        this.start = start;
        this.end = end;
        this.swings = errors.stream().map(Swing::new).toList();
    }

    void add(double time, double[] errors) {
        if (time >= at(0.5)) {
            for (int k = 0; k < errors.length; k++) {
                swings.get(k).add(time, errors[k], time >= at(0.75));
            }
        }
    }

    /** Is called with the gauges as they stand at the end. */
    void close(List<Gauge> gauges) {
        reached = gauges.stream().filter(gauge -> gauge.latest >= at(0.5)).toList();
        reachedLate = gauges.stream().filter(gauge -> gauge.latest >= at(0.75)).toList();
    }

    private double at(double share) {
        return start + share * (end - start);
    }
}
