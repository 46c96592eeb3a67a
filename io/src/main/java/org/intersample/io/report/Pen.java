package org.intersample.io.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import org.knowm.xchart.style.markers.Marker;

/** The look of a series. Colour, dashes and marker each tell it from its neighbours, so that none has to do so alone. */
final class Pen extends Marker {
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

    private static final BasicStroke OUTLINE = new BasicStroke(1.5f);

    final Color colour;
    final BasicStroke line;
    private final int[] marker;

    private Pen(Color colour, float width, float[] dashes, int[] marker) {
        this.colour = colour;
        this.line = new BasicStroke(
                width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes.length == 0 ? null : dashes, 0);
        this.marker = marker;
    }

    static Pen of(int style) {
        if (style == Series.REFERENCE_STYLE) {
            return new Pen(Color.BLACK, 1.4f, new float[] {6, 5}, MARKERS[4]);
        }
        int colour = style % COLOURS.length;
        int pattern = (colour + style / COLOURS.length) % DASHES.length;
        return new Pen(new Color(COLOURS[colour]), 2, DASHES[pattern], MARKERS[pattern]);
    }

    /** The colour of a band. */
    Color wash() {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 46);
    }

    @Override
    public void paint(Graphics2D canvas, double x, double y, int size) {
        Path2D shape = new Path2D.Double();
        int corners = marker[0];
        boolean spokes = marker[2] == 1;
        for (int k = 0; k <= corners; k++) {
            double angle = Math.toRadians(marker[1] + 360.0 * k / corners);
            double cornerX = x + Math.sin(angle) * size / 2;
            double cornerY = y - Math.cos(angle) * size / 2;
            if (spokes || k == 0) {
                shape.moveTo(spokes ? x : cornerX, spokes ? y : cornerY);
            }
            shape.lineTo(cornerX, cornerY);
        }
        canvas.setStroke(OUTLINE);
        canvas.draw(shape);
    }
}
