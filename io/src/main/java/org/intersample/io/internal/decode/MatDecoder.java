package org.intersample.io.internal.decode;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;

/**
 * Reads MAT-files of level 5, which MATLAB writes up to {@code -v7} (MathWorks, "MAT-File Format"). Only headers are read at first, and a
 * matrix is unpacked when it is used. MAT-file libraries allocate whatever a header claims, which a forged file turns into gigabytes.
 */
final class MatDecoder {
    private static final int HEADER_BYTES = 128;
    private static final int LONGEST_NAME = 4096;
    private static final int LONGEST_TEXT = 20_000;

    // The classes of array. Those from SPARSE to UINT64 are numeric.
    private static final int CELL = 1;
    private static final int STRUCT = 2;
    private static final int OBJECT = 3;
    private static final int CHAR = 4;
    private static final int SPARSE = 5;
    private static final int UINT64 = 15;
    private static final int OPAQUE = 17;

    private static final int LOGICAL_FLAG = 0x200;
    private static final int COMPLEX_FLAG = 0x800;

    /** An array whose data start at {@code start}, in a variable that ends at {@code end}. */
    private record Stored(MatStream.Extent extent, long start, long end, int flags, int rows, int columns) {}

    private final FileLimits limits;
    private long unpacked;
    private long variableEnd;

    private MatDecoder(Path file) {
        this.limits = new FileLimits(file);
    }

    static boolean recognizes(Source source) {
        return source.holds(124, "\0\1IM") || source.holds(124, "\1\0MI");
    }

    static Value decode(Source source) {
        ByteBuffer file = ByteBuffer.wrap(source.bytes())
                .order(source.holds(126, "IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        MatDecoder decoder = new MatDecoder(source.file());
        List<Value.Entry> variables = new ArrayList<>();
        try {
            for (int at = HEADER_BYTES; at < file.limit(); ) {
                int length = file.limit() - at < 8 ? -1 : file.getInt(at + 4);
                if (length < 0 || length > file.limit() - at - 8) {
                    throw new EOFException();
                }
                boolean compressed = file.getInt(at) == MatStream.COMPRESSED;
                int start = compressed ? at + 8 : at;
                at += 8 + length;
                try (MatStream in = new MatStream.Extent(source, start, at - start, compressed, file.order()).open()) {
                    variables.add(decoder.array(in, in.tag(), "", 0));
                }
            }
        } catch (IOException fault) {
            throw Messages.refusal(source.file(), 0, Packed.damage(fault));
        }
        // The variable without a name holds the private data of objects.
        return new Value.Mapping(
                variables.stream().filter(variable -> !variable.key().isEmpty()).toList(), 0);
    }

    /** {@code path} is the array's place in its struct, and empty for a variable, which carries its own name. */
    private Value.Entry array(MatStream in, MatStream.Tag tag, String path, int depth) throws IOException {
        limits.count(1, depth, 0);
        if (tag.type() != MatStream.MATRIX) {
            throw new IOException("an array was expected");
        }
        if (tag.bytes() == 0) {
            return new Value.Entry(path, 0, Value.Numbers.of(Matrix.zeros(0, 0), 0));
        }
        if (depth == 0) {
            variableEnd = in.position() + tag.bytes();
        }
        int flags = (int) (long) first(in.numbers(2));
        Packed sizes = (flags & 0xff) == OPAQUE ? null : in.numbers(FileLimits.DEPTH);
        String ownName = in.text(LONGEST_NAME);
        String name = depth == 0 ? ownName : path;
        if (sizes == null) {
            in.text(LONGEST_NAME);
            return new Value.Entry(name, 0, Value.Unreadable.object(name, in.text(LONGEST_NAME), 0));
        }
        if (sizes.length() < 2 || IntStream.range(0, sizes.length()).anyMatch(i -> sizes.get(i) < 0)) {
            throw new IOException("an array has no valid size");
        }
        Stored stored =
                new Stored(in.extent(), in.position(), variableEnd, flags, (int) sizes.get(0), (int) sizes.get(1));
        return new Value.Entry(
                name,
                0,
                IntStream.range(2, sizes.length()).anyMatch(i -> sizes.get(i) != 1)
                        ? Value.Unreadable.notMatrix("an array of more than two dimensions", 0)
                        : content(in, stored, name, depth));
    }

    private Value content(MatStream in, Stored stored, String name, int depth) throws IOException {
        int kind = stored.flags() & 0xff;
        if (kind >= SPARSE && kind <= UINT64) {
            return new Value.Numbers(
                    stored.rows(),
                    stored.columns(),
                    () -> load(stored, 0),
                    (stored.flags() & COMPLEX_FLAG) == 0 ? null : () -> load(stored, 1),
                    0);
        }
        if (kind == OBJECT) {
            return Value.Unreadable.object(name, in.text(LONGEST_NAME), 0);
        }
        if (kind == CHAR && stored.rows() == 1 && stored.columns() <= LONGEST_TEXT) {
            return new Value.Scalar(in.text(4 * stored.columns()), 0);
        }
        if (kind != CELL && kind != STRUCT) {
            return Value.Unreadable.notMatrix("neither a matrix nor a struct", 0);
        }
        if (stored.rows() != 1 || stored.columns() != 1) {
            return Value.Unreadable.several(0);
        }
        // To reach a field, all that lies before it must be unpacked.
        if (depth == 0 && unpacked + variableEnd > FileLimits.BYTES) {
            return new Value.Unreadable(
                    "the structs unpack past the limit of " + FileLimits.megabytes(FileLimits.BYTES)
                            + "; save only the model",
                    kind == STRUCT,
                    0);
        }
        unpacked += depth == 0 ? variableEnd : 0;
        return kind == CELL ? member(in, name + "{1}", depth) : struct(in, name, depth);
    }

    private Value struct(MatStream in, String name, int depth) throws IOException {
        int width = (int) first(in.numbers(1));
        Packed names = in.numbers(1 << 20);
        List<Value.Entry> fields = new ArrayList<>();
        for (int at = 0; width > 0 && width <= names.data().limit() - at; at += width) {
            String field = new String(names.data().array(), at, width, StandardCharsets.UTF_8).split("\0", 2)[0];
            fields.add(new Value.Entry(field, 0, member(in, Messages.plain(name + "." + field), depth)));
        }
        return new Value.Mapping(fields, 0);
    }

    private Value member(MatStream in, String path, int depth) throws IOException {
        MatStream.Tag tag = in.tag();
        if (tag.end() > variableEnd + Long.BYTES) {
            throw new IOException("a field is larger than its struct");
        }
        Value value = array(in, tag, path, depth + 1).value();
        in.skipTo(tag.end());
        return value;
    }

    private static double first(Packed numbers) throws IOException {
        if (numbers.length() == 0) {
            throw new IOException("an element is empty");
        }
        return numbers.get(0);
    }

    /** Part 0 is the real part and part 1 the imaginary part. */
    private static Matrix load(Stored stored, int part) {
        try (MatStream in = stored.extent().open()) {
            in.skipTo(stored.start());
            Packed first = in.numbers(room(stored));
            // Octave labels a sparse logical matrix as dense. Its first element then holds indices, not bytes.
            boolean sparse = (stored.flags() & 0xff) == SPARSE
                    || ((stored.flags() & LOGICAL_FLAG) != 0 && first.kind() == 'i' && first.size() == 4);
            Matrix matrix = sparse
                    ? sparse(in, first, stored, part)
                    : dense(part == 0 ? first : in.numbers(room(stored)), stored);
            in.verify(stored.end());
            return matrix;
        } catch (IOException fault) {
            throw new BadInputException(Packed.damage(fault));
        }
    }

    /** The most entries that an element may hold. A sparse matrix may keep spare room. */
    private static long room(Stored stored) {
        return Math.max((long) stored.rows() * stored.columns(), 1 << 16);
    }

    private static Matrix dense(Packed entries, Stored stored) throws IOException {
        if (entries.length() != (long) stored.rows() * stored.columns()) {
            throw new IOException("a matrix has more or fewer entries than its size");
        }
        return Matrix.of(stored.rows(), stored.columns(), (i, j) -> entries.get(i + j * stored.rows()));
    }

    /** Compressed columns: the row of each entry, where each column starts, and the entries.  */
    private static Matrix sparse(MatStream in, Packed rows, Stored stored, int part) throws IOException {
        Packed starts = in.numbers(stored.columns() + 1L);
        // MATLAB labels the bytes of a logical matrix as doubles. They are all 1.
        Packed entries = (stored.flags() & LOGICAL_FLAG) == 0 ? in.numbers(room(stored)) : null;
        if (part == 1) {
            entries = in.numbers(room(stored));
        }
        int available = entries == null ? rows.length() : Math.min(rows.length(), entries.length());
        if (starts.length() <= stored.columns()
                || starts.get(0) != 0
                || IntStream.range(0, stored.columns())
                        .anyMatch(j -> !(starts.get(j) <= starts.get(j + 1) && starts.get(j + 1) <= available))
                || IntStream.range(0, (int) starts.get(stored.columns()))
                        .anyMatch(k -> !(rows.get(k) >= 0 && rows.get(k) < stored.rows()))) {
            throw new IOException("a sparse matrix has an index outside its size");
        }
        double[][] matrix = new double[stored.rows()][stored.columns()];
        for (int j = 0; j < stored.columns(); j++) {
            for (int k = (int) starts.get(j); k < (int) starts.get(j + 1); k++) {
                matrix[(int) rows.get(k)][j] = entries == null ? 1 : entries.get(k);
            }
        }
        return Matrix.of(stored.rows(), stored.columns(), (i, j) -> matrix[i][j]);
    }
}
