package org.intersample.io.internal.decode;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;

/**
 * Numbers of one machine type, side by side.
 *
 * @param kind f for floating point, i for signed and u for unsigned integers
 * @param size bytes of each number
 */
record Packed(ByteBuffer data, char kind, int size) {
    static boolean isKnown(char kind, int size) {
        return kind == 'f'
                ? size == 4 || size == 8
                : (kind == 'i' || kind == 'u') && Set.of(1, 2, 4, 8).contains(size);
    }

    /** Memory grows with the bytes that are really there, not with the number that a header promises. */
    static ByteBuffer read(InputStream in, int bytes, ByteOrder order) throws IOException {
        byte[] data = in.readNBytes(bytes);
        if (data.length < bytes) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(data).order(order);
    }

    static String damage(IOException fault) {
        return "the file is damaged or cut short" + (fault.getMessage() == null ? "" : " (" + Messages.of(fault) + ")")
                + "; save or copy it again";
    }

    int length() {
        return data.limit() / size;
    }

    double get(int index) {
        int at = index * size;
        if (kind == 'f') {
            return size == 8 ? data.getDouble(at) : data.getFloat(at);
        }
        long signed = switch (size) {
            case 1 -> data.get(at);
            case 2 -> data.getShort(at);
            case 4 -> data.getInt(at);
            default -> data.getLong(at);
        };
        return kind == 'u' && signed < 0 ? signed + Math.scalb(1.0, 8 * size) : signed;
    }
}
