package org.intersample.io.report;

import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;

/** The named points of one curve in a {@link Plot}. A point that is not finite, or not positive on a log axis, is a gap. */
public final class Series {
    enum Kind {
        LINE,
        STAIRS,
        MARKERS
    }

    /** The style of a series that takes the first one free in its plot. */
    static final int ANY_STYLE = -1;

    static final int REFERENCE_STYLE = -2;

    final String name;
    final Kind kind;
    final int style;
    final double[] x;
    final double[] y;

    private Series(String name, Kind kind, int style, double[] x, double[] y) {
        if (name.isBlank()) {
            throw new BadInputException("a series has no name; give it one for the legend");
        }
        if (x.length != y.length) {
            throw new BadInputException("the series '" + name + "' has " + x.length + " x values but " + y.length
                    + " y values; give as many of each");
        }
        this.name = name;
        this.kind = kind;
        this.style = style;
        this.x = x;
        this.y = y;
    }

    /** Points joined by straight lines. */
    public static Series line(String name, double[] x, double[] y) {
        return new Series(name, Kind.LINE, ANY_STYLE, x.clone(), y.clone());
    }

    /** A held signal: y[k] lasts from x[k] to x[k+1]. */
    public static Series stairs(String name, double[] x, double[] y) {
        return new Series(name, Kind.STAIRS, ANY_STYLE, x.clone(), y.clone());
    }

    /** Points that are not joined. */
    public static Series markers(String name, double[] x, double[] y) {
        return new Series(name, Kind.MARKERS, ANY_STYLE, x.clone(), y.clone());
    }

    /** This series in the colour, dashes and marker that {@code style} has in every plot. Styles 0 to 9 differ in colour; higher ones pair those colours with other dashes. */
    public Series withStyle(int style) {
        return new Series(name, kind, Checks.inRange("style", style, 0, Integer.MAX_VALUE), x, y);
    }

    /** This series in dashed black, as the one that the others are compared with. */
    public Series asReference() {
        return new Series(name, kind, REFERENCE_STYLE, x, y);
    }
}
