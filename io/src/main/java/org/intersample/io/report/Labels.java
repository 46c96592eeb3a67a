package org.intersample.io.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** Writes the labels of an image's marks, each at the nearest place where it covers no earlier one. */
final class Labels {
    private static final int LINE_HEIGHT = 15;
    private static final int OFFSET = 6;
    private static final int PLACES = 24;

    private final Graphics2D canvas;
    private final List<Rectangle2D> taken = new ArrayList<>();

    /** Labels stay inside the clip of the canvas. */
    Labels(Graphics2D canvas) {
        this.canvas = canvas;
        canvas.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
    }

    void write(String text, double x, double y, Color colour) {
        Rectangle2D frame = canvas.getClip().getBounds2D();
        double width = canvas.getFontMetrics().stringWidth(text) + 4;
        for (int place = 0; place < PLACES; place++) {
            // Right and left of the point, above and then below it, a line further out each time.
            double left = place % 2 == 0 ? x + OFFSET : x - OFFSET - width;
            int lines = place / 4;
            double top = place % 4 < 2 ? y - 3 - LINE_HEIGHT * (lines + 1) : y + 3 + LINE_HEIGHT * lines;
            Rectangle2D box = new Rectangle2D.Double(left, top, width, LINE_HEIGHT);
            if (frame.contains(box) && taken.stream().noneMatch(box::intersects)) {
                taken.add(box);
                canvas.setColor(new Color(255, 255, 255, 200));
                canvas.fill(box);
                canvas.setColor(colour);
                canvas.drawString(text, (float) left + 2, (float) top + LINE_HEIGHT - 3);
                return;
            }
        }
    }
}
