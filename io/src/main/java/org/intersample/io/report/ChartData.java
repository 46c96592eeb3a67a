package org.intersample.io.report;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** A plot as the JSON that {@code charts.js} draws. It is safe inside a script element, whatever the plot's text. */
final class ChartData {
    /** A longer series is thinned to about this many points, which bears zooming in a few times. */
    private static final int MOST_POINTS = 4000;
    /** Single precision serves values whose range is at least this share of their size. */
    private static final double RESOLVED = 1e-2;

    private final Plot plot;
    /** Each array once, since series often share their x. */
    private final List<String> arrays = new ArrayList<>();

    private ChartData(Plot plot) {
        this.plot = plot;
    }

    static String json(Plot plot) {
        ChartData data = new ChartData(plot);
        List<String> series = new ArrayList<>();
        plot.styled().forEach(one -> series.add(data.series(one)));
        return "{\"title\":" + quoted(plot.title) + ",\"x\":" + axis(plot.x) + ",\"y\":" + axis(plot.y)
                + ",\"unitCircle\":" + plot.unitCircle
                + ",\"thinned\":" + plot.series.stream().anyMatch(one -> one.x.length > MOST_POINTS)
                + ",\"marks\":" + marks(plot.marks) + ",\n\"series\":" + series + ",\n\"arrays\":" + data.arrays + "}";
    }

    private String series(Series one) {
        Look look = Look.of(one.style);
        boolean joined = one.kind == Series.Kind.LINE || one.kind == Series.Kind.STAIRS;
        int[] kept = kept(one);
        String colour = "#" + HexFormat.of().toHexDigits(look.rgb).substring(2);
        return "{\"name\":" + quoted(one.name) + ",\"kind\":\"" + one.kind + "\",\"on\":" + !one.hidden
                + ",\"inLegend\":" + plot.leads(one) + ",\"colour\":\"" + colour + "\",\"wash\":\"" + colour
                + HexFormat.of().toHexDigits((byte) Look.WASH) + "\",\"width\":"
                + (joined ? look.width : Look.MARKER_LINE)
                + ",\"dashes\":" + (joined ? Arrays.toString(look.dashes) : "[]")
                + ",\"marker\":" + Arrays.toString(look.marker) + ",\"markerSize\":" + Look.markerSize(one)
                + ",\"marks\":" + marks(one.marks)
                + ",\"x\":" + array(one.x, kept) + ",\"y\":" + array(one.y, kept) + ",\"high\":" + array(one.high, kept)
                + "}";
    }

    /**
     * The points to send. Of each run of points the first, lowest, highest and last are kept, with one gap if it has any, so no peak is lost (Jugel et al.,
     * "M4", VLDB 2014). On a log axis the runs start short.
     */
    private int[] kept(Series one) {
        int size = one.x.length;
        int longest = size <= MOST_POINTS ? 1 : 4 * size / MOST_POINTS + 1;
        BitSet kept = new BitSet(size);
        for (int from = 0, to; from < size; from = to) {
            to = Math.min(size, from + (plot.x.logarithmic() ? Math.min(longest, 1 + from / 100) : longest));
            int lowest = -1;
            int highest = -1;
            int gap = from;
            for (int k = from; k < to; k++) {
                if (plot.shows(one, k)) {
                    lowest = lowest < 0 || one.y[k] < one.y[lowest] ? k : lowest;
                    highest = highest < 0 || one.high[k] > one.high[highest] ? k : highest;
                } else {
                    gap = k;
                }
            }
            for (int k : new int[] {from, to - 1, gap, lowest, highest}) {
                kept.set(Math.max(from, k));
            }
        }
        return kept.stream().toArray();
    }

    /** The array's index among those sent. */
    private int array(double[] values, int[] kept) {
        double least = Double.POSITIVE_INFINITY;
        double largest = Double.NEGATIVE_INFINITY;
        boolean inRange = true;
        for (int k : kept) {
            if (Double.isFinite(values[k])) {
                least = Math.min(least, values[k]);
                largest = Math.max(largest, values[k]);
                inRange &= values[k] == 0 || Math.abs(Math.getExponent(values[k])) < Float.MAX_EXPONENT - 1;
            }
        }
        int width = inRange && largest - least >= RESOLVED * Math.abs(largest) ? Float.BYTES : Double.BYTES;
        ByteBuffer bytes = ByteBuffer.allocate(width * kept.length).order(ByteOrder.LITTLE_ENDIAN);
        for (int k : kept) {
            if (width == Float.BYTES) {
                bytes.putFloat((float) values[k]);
            } else {
                bytes.putDouble(values[k]);
            }
        }
        String text = "\"" + width + Base64.getEncoder().encodeToString(bytes.array()) + "\"";
        if (!arrays.contains(text)) {
            arrays.add(text);
        }
        return arrays.indexOf(text);
    }

    private static String axis(Axis axis) {
        return "{\"label\":" + quoted(axis.label()) + ",\"log\":" + axis.logarithmic() + ",\"range\":"
                + axis.range()
                        .map(range -> "[" + range.lower() + "," + range.upper() + "]")
                        .orElse("null") + "}";
    }

    private static String marks(List<Mark> marks) {
        return marks.stream()
                .map(mark -> "{\"x\":" + number(mark.x()) + ",\"y\":" + number(mark.y()) + ",\"vertical\":"
                        + mark.vertical() + ",\"label\":" + quoted(mark.label()) + "}")
                .collect(Collectors.joining(",", "[", "]"));
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Double.toString(value) : "null";
    }

    /** Without a literal "<", no text can end the script element or open a comment in it. */
    private static String quoted(String text) {
        return '"'
                + TextPage.oneLine(text)
                        .replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("<", "\\u003c")
                + '"';
    }
}
