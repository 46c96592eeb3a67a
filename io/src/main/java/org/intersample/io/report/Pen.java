package org.intersample.io.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import org.knowm.xchart.style.markers.Marker;

/** Draws in a {@link Look}. */
final class Pen extends Marker {
    private static final BasicStroke OUTLINE = new BasicStroke(Look.MARKER_LINE);

    final Color colour;
    final BasicStroke line;
    private final int[] marker;

    private Pen(Look look) {
        this.colour = new Color(look.rgb);
        this.line = new BasicStroke(
                look.width,
                BasicStroke.CAP_BUTT,
                BasicStroke.JOIN_ROUND,
                1,
                look.dashes.length == 0 ? null : look.dashes,
                0);
        this.marker = look.marker;
    }

    static Pen of(int style) {
        return new Pen(Look.of(style));
    }

    /** The colour of a band. */
    Color wash() {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), Look.WASH);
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
