package org.intersample.io.internal.decode;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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

    private static final long MOST_REREAD = 4L * FileLimits.BYTES;
    private static final Set<String> MODEL_CLASSES = Set.of("ss", "tf");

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
    private record Stored(MatStream.Extent extent, long start, long end, int flags, int rows, int columns) {
        int kind() {
            return flags & 0xff;
        }
    }

    /** What is read of cell arrays. Only objects need more than one cell, and a workspace may hold huge ones. */
    private enum Reach {
        SINGLE_CELLS,
        ALL_CELLS
    }

    private final FileLimits limits;
    /** Octave overstates the length of an object, and of all that holds one, so its arrays end where their last member does. */
    private final boolean byOctave;

    private long unpacked;
    private long variableEnd;
    /** Bytes unpacked again to reach the numbers of objects, which are read before anyone asks for them; negative once that is over. */
    private long reread;

    private MatDecoder(Source source) {
        this.limits = new FileLimits(source.file());
        this.byOctave = new String(source.bytes(), 0, HEADER_BYTES, StandardCharsets.ISO_8859_1).contains("Octave");
    }

    static boolean recognizes(Source source) {
        return source.holds(124, "\0\1IM") || source.holds(124, "\1\0MI");
    }

    static Value decode(Source source) {
        ByteBuffer file = ByteBuffer.wrap(source.bytes())
                .order(source.holds(126, "IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        MatDecoder decoder = new MatDecoder(source);
        List<SavedArray.Field> variables;
        try {
            variables = decoder.variables(file);
        } catch (IOException fault) {
            throw Messages.refusal(source.file(), 0, Packed.damage(fault));
        }
        // The variable without a name holds the data of objects.
        Optional<SavedArray> subsystem = new SavedArray.Struct(variables, 0).find("");
        Value workspace = Workspace.of(
                source.file(),
                variables.stream()
                        .filter(variable -> !variable.name().isEmpty())
                        .toList(),
                () -> subsystem
                        .map(data -> new MatDecoder(source).objectData(data, file.order()))
                        .orElseThrow(Workspace::noObjectData));
        decoder.reread = -1;
        return workspace;
    }

    private List<SavedArray.Field> variables(ByteBuffer file) throws IOException {
        List<SavedArray.Field> variables = new ArrayList<>();
        for (int at = HEADER_BYTES; at < file.limit(); ) {
            int room = file.limit() - at - 8;
            int length = room < 0 ? -1 : file.getInt(at + 4);
            boolean compressed = room >= 0 && file.getInt(at) == MatStream.COMPRESSED;
            boolean overstated = byOctave && !compressed;
            if (length < 0 || (length > room && !overstated)) {
                throw new EOFException();
            }
            int start = compressed ? at + 8 : at;
            at += 8 + Math.min(length, room);
            try (MatStream in = new MatStream.Extent(file, start, at - start, compressed).open()) {
                variables.add(variable(in, Reach.SINGLE_CELLS));
                if (overstated) {
                    // Reading has stopped anywhere inside the variable, so its end is found afresh.
                    try (MatStream whole = in.extent().open()) {
                        passOver(whole, whole.tag(), 0);
                        at = start + (int) whole.position();
                    }
                }
            }
        }
        return variables;
    }

    /** The subsystem is a small MAT-file of its own, with a struct whose field MCOS is an object that wraps the cells. */
    private SavedArray.Cells objectData(SavedArray subsystem, ByteOrder order) {
        if (!(subsystem instanceof SavedArray.Numeric numeric) || numeric.stored() == null) {
            throw Workspace.noObjectData();
        }
        if ((long) numeric.numbers().rows() * numeric.numbers().columns() > FileLimits.BYTES) {
            throw new BadInputException("the objects unpack past the limit of " + FileLimits.megabytes(FileLimits.BYTES)
                    + "; save only the model");
        }
        ByteBuffer bytes = numeric.stored().get().data().order(order);
        int start = Math.min(Long.BYTES, bytes.limit());
        try (MatStream in = new MatStream.Extent(bytes, start, bytes.limit() - start, false).open()) {
            if (variable(in, Reach.ALL_CELLS).array() instanceof SavedArray.Struct types
                    && types.find("MCOS").orElse(types) instanceof SavedArray.ObjectReference wrapper
                    && wrapper.address() instanceof SavedArray.Cells cells) {
                return cells;
            }
            throw Workspace.noObjectData();
        } catch (IOException fault) {
            throw new BadInputException(Packed.damage(fault));
        }
    }

    private SavedArray.Field variable(MatStream in, Reach reach) throws IOException {
        MatStream.Tag tag = in.tag();
        variableEnd = in.position() + tag.bytes();
        return array(in, tag, reach, 0);
    }

    /** Only a variable has a name of its own. */
    private SavedArray.Field array(MatStream in, MatStream.Tag tag, Reach reach, int depth) throws IOException {
        limits.count(1, depth, 0);
        if (tag.type() != MatStream.MATRIX) {
            throw new IOException("an array was expected");
        }
        if (tag.bytes() == 0) {
            return new SavedArray.Field(
                    "", 0, new SavedArray.Numeric(Value.Numbers.of(Matrix.zeros(0, 0), 0), false, null));
        }
        int flags = (int) (long) first(in.numbers(2));
        Packed sizes = (flags & 0xff) == OPAQUE ? null : in.numbers(FileLimits.DEPTH);
        String name = in.text(LONGEST_NAME);
        if (sizes == null) {
            return new SavedArray.Field(name, 0, opaque(in, name, tag, reach, depth));
        }
        if (sizes.length() < 2 || IntStream.range(0, sizes.length()).anyMatch(i -> sizes.get(i) < 0)) {
            throw new IOException("an array has no valid size");
        }
        Stored stored =
                new Stored(in.extent(), in.position(), variableEnd, flags, (int) sizes.get(0), (int) sizes.get(1));
        boolean flat = IntStream.range(2, sizes.length()).allMatch(i -> sizes.get(i) == 1);
        SavedArray array = flat
                ? content(in, stored, reach, depth)
                : SavedArray.Unreadable.notMatrix("an array of more than two dimensions");
        if (depth > 0 && byOctave && stored.kind() <= OBJECT) {
            if (array instanceof SavedArray.Unreadable) {
                passOverMembers(in, stored.kind(), sizes, depth);
            }
        } else if (depth > 0) {
            in.skipTo(tag.end());
        }
        return new SavedArray.Field(name, 0, array);
    }

    private SavedArray opaque(MatStream in, String name, MatStream.Tag tag, Reach reach, int depth) throws IOException {
        String system = in.text(LONGEST_NAME);
        String className = in.text(LONGEST_NAME);
        SavedArray object = system.equals("MCOS") && in.position() < tag.end()
                ? new SavedArray.ObjectReference(className, member(in, reach, depth))
                : new SavedArray.Unreadable(Value.Unreadable.object(name, className, 0));
        if (depth > 0) {
            in.skipTo(tag.end());
        }
        return object;
    }

    private SavedArray content(MatStream in, Stored stored, Reach reach, int depth) throws IOException {
        int kind = stored.kind();
        long elements = (long) stored.rows() * stored.columns();
        if (kind >= SPARSE && kind <= UINT64) {
            return new SavedArray.Numeric(
                    new Value.Numbers(
                            stored.rows(),
                            stored.columns(),
                            () -> load(stored, stream -> matrix(stream, stored, 0)),
                            (stored.flags() & COMPLEX_FLAG) == 0
                                    ? null
                                    : () -> load(stored, stream -> matrix(stream, stored, 1)),
                            0),
                    (stored.flags() & LOGICAL_FLAG) != 0,
                    kind == SPARSE ? null : () -> load(stored, stream -> stream.numbers(elements)));
        }
        if (kind == CHAR && (elements == 0 || (stored.rows() == 1 && elements <= LONGEST_TEXT))) {
            return new SavedArray.Text(elements == 0 ? "" : in.text(4 * stored.columns()), 0);
        }
        if (kind < CELL || kind > OBJECT) {
            return SavedArray.Unreadable.notMatrix("neither a matrix nor a struct");
        }
        if (elements != 1 && (kind != CELL || reach == Reach.SINGLE_CELLS)) {
            return new SavedArray.Unreadable(Value.Unreadable.several(0));
        }
        // To reach a field, all that lies before it must be unpacked.
        if (depth == 0 && unpacked + variableEnd > FileLimits.BYTES) {
            return new SavedArray.Unreadable(new Value.Unreadable(
                    "the structs unpack past the limit of " + FileLimits.megabytes(FileLimits.BYTES)
                            + "; save only the model",
                    kind != CELL,
                    0));
        }
        unpacked += depth == 0 ? variableEnd : 0;
        if (kind == CELL) {
            List<SavedArray> items = new ArrayList<>();
            while (items.size() < elements) {
                items.add(member(in, reach, depth));
            }
            return new SavedArray.Cells(stored.rows(), stored.columns(), items::get, 0);
        }
        if (kind == STRUCT) {
            return struct(in, reach, depth);
        }
        String className = in.text(LONGEST_NAME);
        return new SavedArray.InlineObject(
                className, struct(in, MODEL_CLASSES.contains(className) ? Reach.ALL_CELLS : reach, depth));
    }

    private SavedArray.Struct struct(MatStream in, Reach reach, int depth) throws IOException {
        List<SavedArray.Field> fields = new ArrayList<>();
        for (String name : fieldNames(in)) {
            fields.add(new SavedArray.Field(name, 0, member(in, reach, depth)));
        }
        return new SavedArray.Struct(fields, 0);
    }

    private static List<String> fieldNames(MatStream in) throws IOException {
        int width = (int) first(in.numbers(1));
        ByteBuffer packed = in.numbers(1 << 20).data();
        List<String> names = new ArrayList<>();
        for (int at = 0; width > 0 && width <= packed.limit() - at; at += width) {
            names.add(StandardCharsets.UTF_8
                    .decode(packed.slice(at, width))
                    .toString()
                    .split("\0", 2)[0]);
        }
        return names;
    }

    private SavedArray member(MatStream in, Reach reach, int depth) throws IOException {
        MatStream.Tag tag = in.tag();
        if (tag.end() > variableEnd + Long.BYTES) {
            throw new IOException("a field is larger than its struct");
        }
        return array(in, tag, reach, depth + 1).array();
    }

    /** Moves to the end of an array of Octave's, and stores nothing. */
    private void passOver(MatStream in, MatStream.Tag tag, int depth) throws IOException {
        limits.count(0, depth, 0);
        int kind = tag.bytes() == 0 ? SPARSE : (int) (long) first(in.numbers(2)) & 0xff;
        if (kind > OBJECT) {
            in.skipTo(tag.end());
            return;
        }
        Packed sizes = in.numbers(FileLimits.DEPTH);
        in.text(LONGEST_NAME);
        passOverMembers(in, kind, sizes, depth);
    }

    private void passOverMembers(MatStream in, int kind, Packed sizes, int depth) throws IOException {
        if (kind == OBJECT) {
            in.text(LONGEST_NAME);
        }
        double members = IntStream.range(0, sizes.length())
                .mapToDouble(sizes::get)
                .reduce(kind == CELL ? 1 : fieldNames(in).size(), (a, b) -> a * b);
        for (long k = 0; k < members; k++) {
            passOver(in, in.tag(), depth + 1);
        }
    }

    private static double first(Packed numbers) throws IOException {
        if (numbers.length() == 0) {
            throw new IOException("an element is empty");
        }
        return numbers.get(0);
    }

    private interface Loader<T> {
        T read(MatStream in) throws IOException;
    }

    private <T> T load(Stored stored, Loader<T> loader) {
        if (reread >= 0 && stored.extent().compressed()) {
            reread += stored.end();
            if (reread > MOST_REREAD) {
                throw new BadInputException("this lies in a struct that is too large to search; save only the model");
            }
        }
        try (MatStream in = stored.extent().open()) {
            in.skipTo(stored.start());
            T loaded = loader.read(in);
            in.verify(stored.end());
            return loaded;
        } catch (IOException fault) {
            throw new BadInputException(Packed.damage(fault));
        }
    }

    /** Part 0 is the real part and part 1 the imaginary part. */
    private static Matrix matrix(MatStream in, Stored stored, int part) throws IOException {
        Packed first = in.numbers(room(stored));
        boolean logical = (stored.flags() & LOGICAL_FLAG) != 0;
        // Octave labels a sparse logical matrix as dense. Its first element then holds indices, not bytes.
        if (stored.kind() != SPARSE && !(logical && first.kind() == 'i' && first.size() == 4)) {
            return (part == 0 ? first : in.numbers(room(stored))).matrix(stored.rows(), stored.columns());
        }
        Packed starts = in.numbers(stored.columns() + 1L);
        // MATLAB labels the bytes of a logical matrix as doubles. They are all 1.
        Packed entries = logical ? null : in.numbers(room(stored));
        return Packed.sparse(
                stored.rows(), stored.columns(), first, starts, part == 0 ? entries : in.numbers(room(stored)));
    }

    /** The most entries that an element may hold. A sparse matrix may keep spare room. */
    private static long room(Stored stored) {
        return Math.max((long) stored.rows() * stored.columns(), 1 << 16);
    }
}
