package org.intersample.io.report;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Writes an image with a palette as a PNG file (ISO/IEC 15948). ImageIO's writer copies each pixel through several arrays, which takes longer than
 * drawing the plot.
 */
final class Png {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    private static final byte BITS = 8;
    private static final byte INDEXED = 3;
    /** Higher levels of zlib take twice as long. */
    private static final int LEVEL = 3;

    private Png() {}

    /** The image must come from {@link Palette#indexed}. */
    static byte[] of(BufferedImage image) {
        IndexColorModel palette = (IndexColorModel) image.getColorModel();
        ByteBuffer colours = ByteBuffer.allocate(3 * palette.getMapSize());
        for (int i = 0; i < palette.getMapSize(); i++) {
            colours.put((byte) palette.getRed(i))
                    .put((byte) palette.getGreen(i))
                    .put((byte) palette.getBlue(i));
        }
        // The last three bytes stay 0: deflate, the standard filters, and no interlacing.
        ByteBuffer header = ByteBuffer.allocate(13)
                .putInt(image.getWidth())
                .putInt(image.getHeight())
                .put(BITS)
                .put(INDEXED);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        file.writeBytes(chunk("IHDR", header.array()));
        file.writeBytes(chunk("PLTE", colours.array()));
        file.writeBytes(chunk("IDAT", deflated(rows(image))));
        file.writeBytes(chunk("IEND", new byte[0]));
        return file.toByteArray();
    }

    /** Each row after a 0, which says that it is not filtered. */
    private static byte[] rows(BufferedImage image) {
        byte[] pixels = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
        int width = image.getWidth();
        byte[] rows = new byte[(width + 1) * image.getHeight()];
        for (int row = 0; row < image.getHeight(); row++) {
            System.arraycopy(pixels, row * width, rows, row * (width + 1) + 1, width);
        }
        return rows;
    }

    private static byte[] deflated(byte[] data) {
        Deflater deflater = new Deflater(LEVEL);
        deflater.setInput(data);
        deflater.finish();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        byte[] part = new byte[1 << 16];
        while (!deflater.finished()) {
            packed.write(part, 0, deflater.deflate(part));
        }
        deflater.end();
        return packed.toByteArray();
    }

    private static byte[] chunk(String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 12)
                .putInt(data.length)
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(data);
        CRC32 check = new CRC32();
        check.update(chunk.array(), 4, data.length + 4);
        return chunk.putInt((int) check.getValue()).array();
    }
}
