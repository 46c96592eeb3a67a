package org.intersample.io.report;

import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Draws a plot. XChart draws the title, axes, grid and legend. The curves are drawn here, since XChart restarts a dash
 * pattern at every point, which makes all dense curves look solid.
 */
final class PlotImage {
    private static final int WIDTH = 920;
    private static final int HEIGHT = 460;
    private static final int PIXELS_PER_POINT = 2;
    private static final double CONTENT_SHARE = 0.96;
    /** Points further outside than this many times the size of the plot are drawn at that distance. */
    private static final double FURTHEST = 1000;

    private final Plot plot;
    private final List<Series> shown;
    private final List<Series> legend;
    private final Scale x;
    private final Scale y;
    private final BufferedImage image;
    private final Graphics2D canvas;
    /** Where the ends of the two scales lie in the image. */
    private final Rectangle2D area;

    static byte[] png(Plot plot) {
        requireFonts();
        return Png.of(Palette.indexed(framed(plot).withCurves()));
    }

    /** Without fonts or a display, Java fails in several ways, none of them documented. */
    private static void requireFonts() {
        try {
            Graphics2D probe = new BufferedImage(1, 1, BufferedImage.TYPE_3BYTE_BGR).createGraphics();
            probe.drawString("0", 0, 0);
            probe.dispose();
        } catch (RuntimeException | InternalError | AWTError e) {
            throw Plot.cannotDraw(e);
        }
    }

    private static PlotImage framed(Plot plot) {
        DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
        DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
        List<Series> shown = plot.styled().stream().filter(one -> !one.hidden).toList();
        for (Series one : shown) {
            IntStream.range(0, one.x.length).filter(k -> plot.shows(one, k)).forEach(k -> {
                xs.accept(one.x[k]);
                ys.accept(one.y[k]);
                ys.accept(one.high[k]);
            });
        }
        if (plot.unitCircle) {
            DoubleStream.of(-1, 1).forEach(xs.andThen(ys));
        }
        Scale x = Scale.of(plot.x, xs);
        Scale y = Scale.of(plot.y, ys);
        PlotImage frame = new PlotImage(plot, shown, x, y);
        // A wider range can change the width of the labels, and with it the area: hence a second pass.
        for (int pass = 0; plot.unitCircle && pass < 2; pass++) {
            double ratio =
                    frame.area.getWidth() / (x.high() - x.low()) / (frame.area.getHeight() / (y.high() - y.low()));
            frame.canvas.dispose();
            frame = new PlotImage(plot, shown, x.widened(ratio), y.widened(1 / ratio));
        }
        return frame;
    }

    private PlotImage(Plot plot, List<Series> shown, Scale x, Scale y) {
        this.plot = plot;
        this.shown = shown;
        this.legend = shown.stream().filter(plot::leads).toList();
        this.x = x;
        this.y = y;
        int height = Math.max(HEIGHT, 80 + 24 * legend.size());
        image = new BufferedImage(WIDTH * PIXELS_PER_POINT, height * PIXELS_PER_POINT, BufferedImage.TYPE_INT_RGB);
        canvas = image.createGraphics();
        canvas.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
        XYChart chart = chart(height);
        chart.paint(canvas, WIDTH, height);
        area = new Rectangle2D.Double();
        area.setFrameFromDiagonal(
                chart.getScreenXFromChart(x.span()[0]), chart.getScreenYFromChart(y.span()[0]),
                chart.getScreenXFromChart(x.span()[2]), chart.getScreenYFromChart(y.span()[2]));
    }

    private XYChart chart(int height) {
        XYChart chart = new XYChart(WIDTH, height) {
            /** Filling it with smoothed edges would take longer than drawing the curves. */
            @Override
            protected void paintBackground(Graphics2D graphics) {
                graphics.setBackground(Color.WHITE);
                graphics.clearRect(0, 0, WIDTH, height);
                graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
            }
        };
        chart.setTitle(label(plot.title, 100));
        chart.setXAxisTitle(label(plot.x.label(), 100));
        chart.setYAxisTitle(label(plot.y.label(), 60));
        style(chart.getStyler());
        // XChart gets no visible point: an unseen series spans the axes, and the others only fill the legend.
        chart.addSeries("span", x.span(), y.span())
                .setMarker(SeriesMarkers.NONE)
                .setLineStyle(SeriesLines.NONE)
                .setShowInLegend(false);
        for (int i = 0; i < legend.size(); i++) {
            Series one = legend.get(i);
            Pen pen = Pen.of(one.style);
            boolean markers = one.kind == Series.Kind.MARKERS;
            XYSeries entry = chart.addSeries("series " + i, new double[] {x.span()[0]}, new double[] {Double.NaN});
            entry.setLabel(label(one.name, 40));
            entry.setMarker(markers ? pen : SeriesMarkers.NONE).setMarkerColor(pen.colour);
            entry.setLineStyle(markers ? SeriesLines.NONE : pen.line).setLineColor(pen.colour);
            if (one.isBand()) {
                entry.setLineStyle(new BasicStroke(Look.MARKER_SIZE, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL))
                        .setLineColor(pen.wash());
            }
        }
        return chart;
    }

    private void style(XYStyler style) {
        Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
        style.setLocale(Locale.ROOT);
        style.setChartTitleFont(font.deriveFont(Font.BOLD, 14));
        style.setChartTitlePadding(8);
        style.setAxisTitleFont(font.deriveFont(13f));
        style.setAxisTickLabelsFont(font);
        style.setAxisTicksLineVisible(false);
        style.setAxisTicksMarksVisible(false);
        style.setPlotBorderColor(Color.GRAY);
        style.setPlotGridLinesColor(new Color(0xE4E4E4));
        style.setPlotGridLinesStroke(new BasicStroke(0.75f));
        style.setPlotTicksMarksVisible(false);
        style.setPlotContentSize(CONTENT_SHARE);
        style.setLegendVisible(!legend.isEmpty());
        style.setLegendFont(font);
        style.setLegendBorderColor(Color.WHITE);
        style.setLegendPosition(Styler.LegendPosition.OutsideE);
        style.setLegendSeriesLineLength(44);
        style.setMarkerSize(Look.MARKER_SIZE);
        style.setXAxisLogarithmic(x.logarithmic()).setXAxisLogarithmicDecadeOnly(false);
        style.setYAxisLogarithmic(y.logarithmic()).setYAxisLogarithmicDecadeOnly(false);
        style.setXAxisTickLabelsFormattingFunction(x::tick);
        style.setYAxisTickLabelsFormattingFunction(y::tick);
    }

    /** One line, cut to a length that leaves room for the plot. */
    private static String label(String text, int longest) {
        String line = TextPage.oneLine(text);
        return line.codePointCount(0, line.length()) <= longest
                ? line
                : line.substring(0, line.offsetByCodePoints(0, longest - 1)) + "…";
    }

    private BufferedImage withCurves() {
        double overhang = (1 / CONTENT_SHARE - 1) / 2;
        canvas.clip(new Rectangle2D.Double(
                area.getX() - overhang * area.getWidth(),
                area.getY() - overhang * area.getHeight(),
                area.getWidth() / CONTENT_SHARE,
                area.getHeight() / CONTENT_SHARE));
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        if (plot.unitCircle) {
            canvas.setColor(Color.DARK_GRAY);
            canvas.setStroke(new BasicStroke(1));
            canvas.draw(new Ellipse2D.Double(across(-1), down(1), across(1) - across(-1), down(-1) - down(1)));
        }
        for (Series one : shown) {
            Checks.notInterrupted();
            if (one.isBand()) {
                fill(one, Pen.of(one.style));
            } else {
                draw(one, Pen.of(one.style));
            }
        }
        Labels labels = new Labels(canvas);
        plot.marks.forEach(mark -> draw(mark, Color.DARK_GRAY, labels));
        shown.forEach(one -> one.marks.forEach(mark -> draw(mark, Pen.of(one.style).colour, labels)));
        canvas.dispose();
        return image;
    }

    private void draw(Series one, Pen pen) {
        canvas.setColor(pen.colour);
        Trace trace = new Trace();
        Set<List<Long>> marked = new HashSet<>();
        for (int k = 0; k < one.x.length; k++) {
            boolean joined = plot.shows(one, k - 1);
            if (one.kind == Series.Kind.STAIRS && joined && plot.x.shows(one.x[k])) {
                trace.add(across(one.x[k]), down(one.y[k - 1]));
            }
            if (!plot.shows(one, k)) {
                trace.gap();
                continue;
            }
            double across = across(one.x[k]);
            double down = down(one.y[k]);
            // A point between two gaps would not show as a line.
            if (one.kind == Series.Kind.MARKERS || !(joined || plot.shows(one, k + 1))) {
                if (marked.add(List.of(Math.round(across), Math.round(down)))) {
                    pen.paint(canvas, across, down, Look.markerSize(one));
                }
            }
            if (one.kind != Series.Kind.MARKERS) {
                trace.add(across, down);
            }
        }
        canvas.setStroke(pen.line);
        canvas.draw(trace.finish());
    }

    /** Each stretch between gaps is one polygon: out along the lower edge, and back along the upper. */
    private void fill(Series band, Pen pen) {
        Path2D outline = new Path2D.Double();
        int start = 0;
        for (int k = 0; k < band.x.length; k++) {
            if (!plot.shows(band, k)) {
                start = k + 1;
            } else if (k == start) {
                outline.moveTo(across(band.x[k]), down(band.y[k]));
            } else {
                outline.lineTo(across(band.x[k]), down(band.y[k]));
            }
            for (int back = k; back >= start && !plot.shows(band, k + 1); back--) {
                outline.lineTo(across(band.x[back]), down(band.high[back]));
            }
        }
        canvas.setColor(pen.wash());
        canvas.fill(outline);
    }

    private void draw(Mark mark, Color colour, Labels labels) {
        Rectangle2D frame = canvas.getClip().getBounds2D();
        double across = across(mark.x());
        double down = mark.vertical() ? frame.getMinY() + 1 : down(mark.y());
        if (!frame.contains(across, down)) {
            return;
        }
        canvas.setColor(colour);
        if (mark.vertical()) {
            canvas.setStroke(
                    new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {2, 3}, 0));
            canvas.draw(new Line2D.Double(across, frame.getMinY(), across, frame.getMaxY()));
        } else {
            canvas.fill(new Ellipse2D.Double(across - 4, down - 4, 8, 8));
        }
        labels.write(label(mark.label(), 60), across, down, colour);
    }

    private double across(double value) {
        return area.getMinX() + area.getWidth() * near(x.fraction(value));
    }

    private double down(double value) {
        return area.getMaxY() - area.getHeight() * near(y.fraction(value));
    }

    private static double near(double fraction) {
        return Math.max(-FURTHEST, Math.min(FURTHEST, fraction));
    }
}
