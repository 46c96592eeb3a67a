package org.intersample.io.report;

/** The look of a series, in the image and in the page. Colour, dashes and marker each tell it from its neighbours, so that none has to do so alone. */
final class Look {
    static final int MARKER_SIZE = 9;
    static final float MARKER_LINE = 1.5f;
    /** The opacity of a band, out of 255. */
    static final int WASH = 46;

    /** More markers than this would hide each other at full size. */
    private static final int CROWD = 120;

    /** Six colours of Okabe and Ito's palette for colour-blind readers, three of Paul Tol's muted one, and a grey. */
    private static final int[] COLOURS = {
        0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x332288, 0x56B4E9, 0x882255, 0x999933, 0x777777
    };

    private static final float[][] DASHES = {
        {},
        {10, 3},
        {2, 2},
        {9, 3, 2, 3},
        {4, 2},
        {18, 3},
        {12, 2, 2, 2, 2, 2},
        {2, 5},
        {12, 3, 5, 3},
        {6, 2, 2, 2, 6, 6}
    };

    /** Each marker as the corners of a regular polygon, its turn in degrees, and 1 if only its spokes are drawn. */
    private static final int[][] MARKERS = {
        {24, 0, 0},
        {4, 45, 1},
        {3, 0, 0},
        {4, 45, 0},
        {4, 0, 1},
        {4, 0, 0},
        {3, 180, 0},
        {6, 0, 1},
        {3, 90, 0},
        {3, 0, 1}
    };

    final int rgb;
    final float width;
    final float[] dashes;
    final int[] marker;

    private Look(int rgb, float width, float[] dashes, int[] marker) {
        this.rgb = rgb;
        this.width = width;
        this.dashes = dashes;
        this.marker = marker;
    }

    static Look of(int style) {
        if (style == Series.REFERENCE_STYLE) {
            return new Look(0, 1.4f, new float[] {6, 5}, MARKERS[4]);
        }
        int colour = style % COLOURS.length;
        int pattern = (colour + style / COLOURS.length) % DASHES.length;
        return new Look(COLOURS[colour], 2, DASHES[pattern], MARKERS[pattern]);
    }

    /** Small for a crowd of markers, and for the lone points of a curve. */
    static int markerSize(Series series) {
        return series.kind == Series.Kind.MARKERS && series.x.length <= CROWD ? MARKER_SIZE : MARKER_SIZE / 2;
    }
}
