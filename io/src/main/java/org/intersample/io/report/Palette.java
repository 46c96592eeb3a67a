package org.intersample.io.report;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reduces a plot to its 256 most common colours (Heckbert's popularity method, SIGGRAPH 1982). Only the shades of smoothed edges change, and the
 * PNG is smaller and quicker to write.
 */
final class Palette {
    private static final int SIZE = 256;
    /** A shade within this squared distance of a more common one is not worth a place. */
    private static final int ALIKE = 12 * 12;

    private static final class Shade {
        final int rgb;
        int pixels;
        byte index;

        Shade(int rgb) {
            this.rgb = rgb;
        }
    }

    private Palette() {}

    /** The image must be of {@code TYPE_INT_RGB}. Pixels are taken in runs of one colour, since most are background. */
    static BufferedImage indexed(BufferedImage image) {
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        Map<Integer, Shade> shades = new HashMap<>();
        List<Shade> runs = new ArrayList<>();
        for (int from = 0, to; from < pixels.length; from = to) {
            to = endOfRun(pixels, from);
            Shade shade = shades.computeIfAbsent(pixels[from] & 0xFFFFFF, Shade::new);
            shade.pixels += to - from;
            runs.add(shade);
        }
        BufferedImage result = new BufferedImage(
                image.getWidth(),
                image.getHeight(),
                BufferedImage.TYPE_BYTE_INDEXED,
                choose(new ArrayList<>(shades.values())));
        byte[] indices = ((DataBufferByte) result.getRaster().getDataBuffer()).getData();
        int from = 0;
        for (Shade run : runs) {
            int to = endOfRun(pixels, from);
            if (run.index != 0) {
                Arrays.fill(indices, from, to, run.index);
            }
            from = to;
        }
        return result;
    }

    private static int endOfRun(int[] pixels, int from) {
        int to = from + 1;
        while (to < pixels.length && pixels[to] == pixels[from]) {
            to++;
        }
        return to;
    }

    /** Picks the colours, and gives each shade the index of the nearest. */
    private static IndexColorModel choose(List<Shade> shades) {
        shades.sort(Comparator.<Shade>comparingInt(shade -> -shade.pixels).thenComparingInt(shade -> shade.rgb));
        int[] colours = new int[SIZE];
        int count = 0;
        for (Shade shade : shades) {
            int least = Integer.MAX_VALUE;
            for (int k = 0; k < count; k++) {
                int distance = distance(shade.rgb, colours[k]);
                if (distance < least) {
                    least = distance;
                    shade.index = (byte) k;
                }
            }
            if (least > ALIKE && count < SIZE) {
                shade.index = (byte) count;
                colours[count++] = shade.rgb;
            }
        }
        return new IndexColorModel(8, SIZE, colours, 0, false, -1, DataBuffer.TYPE_BYTE);
    }

    private static int distance(int first, int second) {
        int sum = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int difference = ((first >> shift) & 0xFF) - ((second >> shift) & 0xFF);
            sum += difference * difference;
        }
        return sum;
    }
}
