package org.intersample.io.report;

import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;

/** The named points of one curve in a {@link Plot}. A point that is not finite, or not positive on a log axis, is a gap. */
public final class Series {
    enum Kind {
        LINE,
        STAIRS,
        MARKERS,
        BAND
    }

    /** The style of a series that takes the first one free in its plot. */
    static final int ANY_STYLE = -1;

    static final int REFERENCE_STYLE = -2;

    final String name;
    final Kind kind;
    final double[] x;
    /** The values, or the lower edge of a band. */
    final double[] y;
    /** The upper edge of a band, and otherwise the same as y. */
    final double[] high;

    final int style;
    final boolean hidden;
    final List<Mark> marks;

    private Series(String name, Kind kind, double[] x, double[] y, double[] high) {
        if (name.isBlank()) {
            throw new BadInputException("a series has no name; give it one for the legend");
        }
        if (x.length != y.length || x.length != high.length) {
            throw new BadInputException("the series '" + name + "' has " + x.length + " x values but "
                    + (x.length == y.length ? high : y).length + " y values; give as many of each");
        }
        this.name = name;
        this.kind = kind;
        this.x = x.clone();
        this.y = y.clone();
        this.high = kind == Kind.BAND ? high.clone() : this.y;
        this.style = ANY_STYLE;
        this.hidden = false;
        this.marks = List.of();
    }

    private Series(Series points, int style, boolean hidden, List<Mark> marks) {
        this.name = points.name;
        this.kind = points.kind;
        this.x = points.x;
        this.y = points.y;
        this.high = points.high;
        this.style = style;
        this.hidden = hidden;
        this.marks = marks;
    }

    /** Points joined by straight lines. */
    public static Series line(String name, double[] x, double[] y) {
        return new Series(name, Kind.LINE, x, y, y);
    }

    /** A held signal: y[k] lasts from x[k] to x[k+1]. */
    public static Series stairs(String name, double[] x, double[] y) {
        return new Series(name, Kind.STAIRS, x, y, y);
    }

    /** Points that are not joined. */
    public static Series markers(String name, double[] x, double[] y) {
        return new Series(name, Kind.MARKERS, x, y, y);
    }

    /**
     * The translucent area between two curves, such as the spread over several plants. If the plot has another series of the same name, the
     * band takes its colour, and is shown and hidden with it.
     */
    public static Series band(String name, double[] x, double[] low, double[] high) {
        return new Series(name, Kind.BAND, x, low, high);
    }

    /** This series in the colour, dashes and marker that {@code style} has in every plot. Styles 0 to 9 differ in colour; higher ones pair those colours with other dashes. */
    public Series withStyle(int style) {
        return new Series(this, Checks.inRange("style", style, 0, Integer.MAX_VALUE), hidden, marks);
    }

    /** This series in dashed black, as the one that the others are compared with. */
    public Series asReference() {
        return new Series(this, REFERENCE_STYLE, hidden, marks);
    }

    /** This series switched off when the page opens, and left out of the image. The CSV still holds it. */
    public Series hidden() {
        return new Series(this, style, true, marks);
    }

    /** This series with a labelled point, such as a margin, which has its colour and is shown and hidden with it. */
    public Series marking(double x, double y, String label) {
        return new Series(
                this,
                style,
                hidden,
                Stream.concat(marks.stream(), Stream.of(Mark.point(x, y, label)))
                        .toList());
    }

    boolean isBand() {
        return kind == Kind.BAND;
    }

    /** This series in the style of another, and hidden if that one is. */
    Series following(Series leader) {
        return new Series(this, leader.style, leader.hidden, marks);
    }
}
