package org.intersample.io.internal.decode;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.InflaterInputStream;

/** The data elements of one variable in a MAT-file, unpacked only as far as they are read. */
final class MatStream implements Closeable {
    static final int MATRIX = 14;
    static final int COMPRESSED = 15;

    /** Kind and size of the numbers in each type of element, by its code; the last three are Unicode. */
    private static final String KINDS = " iuiuiuf f  iu  uuu";

    private static final String SIZES = "0112244408008800124";

    /** Where a variable lies in {@code bytes}, which also give the byte order. An uncompressed one includes its tag. */
    record Extent(ByteBuffer bytes, int offset, int length, boolean compressed) {
        MatStream open() {
            return new MatStream(this);
        }
    }

    /** The head of an element; {@code end} is the position after its padding. */
    record Tag(int type, long bytes, long end) {}

    private final Extent extent;
    private final InputStream in;
    private long position;

    private MatStream(Extent extent) {
        InputStream raw = new ByteArrayInputStream(extent.bytes().array(), extent.offset(), extent.length());
        this.extent = extent;
        this.in = extent.compressed() ? new InflaterInputStream(raw) : raw;
    }

    Extent extent() {
        return extent;
    }

    long position() {
        return position;
    }

    Tag tag() throws IOException {
        int first = read(4).getInt();
        if (first >>> 16 != 0) {
            // A small element packs its size beside its type, and its data into the next four bytes.
            return new Tag(first & 0xffff, first >>> 16, position + 4);
        }
        long bytes = Integer.toUnsignedLong(read(4).getInt());
        return new Tag(first, bytes, position + (bytes + 7) / 8 * 8);
    }

    /** The next element, which may hold at most {@code limit} numbers. */
    Packed numbers(long limit) throws IOException {
        Tag tag = tag();
        int size = tag.type() < SIZES.length() ? SIZES.charAt(tag.type()) - '0' : 0;
        if (size == 0 || tag.bytes() > limit * size || tag.bytes() > FileLimits.BYTES) {
            throw new IOException("an element has the wrong type or size");
        }
        Packed numbers = new Packed(read((int) tag.bytes()), KINDS.charAt(tag.type()), size);
        skipTo(tag.end());
        return numbers;
    }

    String text(int limit) throws IOException {
        Packed units = numbers(limit);
        return units.size() == 1 ? StandardCharsets.UTF_8.decode(units.data()).toString() : units.utf16();
    }

    void skipTo(long target) throws IOException {
        if (target < position || target > FileLimits.BYTES) {
            throw new IOException("an element has the wrong size");
        }
        in.skipNBytes(target - position);
        position = target;
    }

    /** Reads on to the end of a compressed variable, where its checksum is tested. */
    void verify(long end) throws IOException {
        if (extent.compressed()) {
            if (end > FileLimits.BYTES) {
                throw new IOException("an element has the wrong size");
            }
            // The stream may end earlier, since Octave overstates the length of objects.
            long left = Math.max(0, end - position) + Long.BYTES;
            while (left > 0 && in.read() >= 0) {
                left -= 1 + in.skip(left - 1);
            }
        }
    }

    private ByteBuffer read(int bytes) throws IOException {
        position += bytes;
        return Packed.read(in, bytes, extent.bytes().order());
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
