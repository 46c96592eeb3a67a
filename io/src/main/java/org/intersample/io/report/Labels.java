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
    private static final int STACK = 6;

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
        for (int place = 0; place < 4 * STACK; place++) {
            // Stacked above right and below left, where a falling curve leaves room, and then in the other two corners.
            int corner = place / STACK;
            int lines = place % STACK;
            double left = corner % 2 == 0 ? x + OFFSET : x - OFFSET - width;
            double top = corner % 3 == 0 ? y - 3 - LINE_HEIGHT * (lines + 1) : y + 3 + LINE_HEIGHT * lines;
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
