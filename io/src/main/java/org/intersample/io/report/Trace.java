package org.intersample.io.report;

import java.awt.geom.Path2D;

/**
 * A curve in image coordinates, thinned as it grows: of a run of points in one pixel column only the first, lowest, highest
 * and last are kept, which leaves the picture as it is (Jugel et al., "M4", VLDB 2014).
 */
final class Trace {
    private static final double COLUMN_WIDTH = 0.5;

    private final Path2D path = new Path2D.Double();
    private boolean drawing;
    private double firstX;
    private double lastX;
    private double lastY;
    private double lowest;
    private double highest;
    private boolean lowestFirst;
    private int inColumn;

    void add(double x, double y) {
        if (drawing && Math.abs(x - firstX) < COLUMN_WIDTH) {
            if (y < lowest || y > highest) {
                lowestFirst = y > highest;
                lowest = Math.min(lowest, y);
                highest = Math.max(highest, y);
            }
            inColumn++;
        } else {
            endColumn();
            if (drawing) {
                path.lineTo(x, y);
            } else {
                path.moveTo(x, y);
            }
            drawing = true;
            firstX = x;
            lowest = y;
            highest = y;
            inColumn = 1;
        }
        lastX = x;
        lastY = y;
    }

    void gap() {
        endColumn();
        drawing = false;
    }

    Path2D finish() {
        gap();
        return path;
    }

    private void endColumn() {
        if (inColumn > 2) {
            path.lineTo(lastX, lowestFirst ? lowest : highest);
            path.lineTo(lastX, lowestFirst ? highest : lowest);
        }
        if (inColumn > 1) {
            path.lineTo(lastX, lastY);
        }
        inColumn = 0;
    }
}
