package org.intersample.io.report;

/** A labelled point of a plot or, without a y, a labelled vertical line. One that lies outside the axes is not drawn. */
record Mark(double x, double y, boolean vertical, String label) {
    static Mark point(double x, double y, String label) {
        return new Mark(x, y, false, label);
    }

    static Mark line(double x, String label) {
        return new Mark(x, Double.NaN, true, label);
    }
}
