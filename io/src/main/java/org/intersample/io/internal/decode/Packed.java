package org.intersample.io.internal.decode;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Numbers of one machine type, side by side.
 *
 * @param kind f for floating point, i for signed and u for unsigned integers
 * @param size bytes of each number
 */
record Packed(ByteBuffer data, char kind, int size) {
    static final Packed NONE = new Packed(ByteBuffer.allocate(0), 'u', 1);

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

    /** The text whose code units these are. */
    String utf16() {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < length(); i++) {
            text.append((char) get(i));
        }
        return text.toString();
    }

    /** The matrix that holds these numbers column by column. */
    Matrix matrix(int rows, int columns) throws IOException {
        if (length() != (long) rows * columns) {
            throw new IOException("a matrix has more or fewer entries than its size");
        }
        return Matrix.of(rows, columns, (i, j) -> get(i + j * rows));
    }

    /** Compressed columns: the row of each entry, where each column starts, and the entries. Without entries, each is 1. */
    static Matrix sparse(int rows, int columns, Packed places, Packed starts, @Nullable Packed entries)
            throws IOException {
        int available = entries == null ? places.length() : Math.min(places.length(), entries.length());
        if (starts.length() <= columns
                || starts.get(0) != 0
                || IntStream.range(0, columns)
                        .anyMatch(j -> !(starts.get(j) <= starts.get(j + 1) && starts.get(j + 1) <= available))
                || IntStream.range(0, (int) starts.get(columns))
                        .anyMatch(k -> !(places.get(k) >= 0 && places.get(k) < rows))) {
            throw new IOException("a sparse matrix has an index outside its size");
        }
        double[][] matrix = new double[rows][columns];
        for (int j = 0; j < columns; j++) {
            for (int k = (int) starts.get(j); k < (int) starts.get(j + 1); k++) {
                matrix[(int) places.get(k)][j] = entries == null ? 1 : entries.get(k);
            }
        }
        return Matrix.of(rows, columns, (i, j) -> matrix[i][j]);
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
