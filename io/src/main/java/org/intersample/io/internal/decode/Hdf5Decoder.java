package org.intersample.io.internal.decode;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Reads MAT-files of version 7.3, which are HDF5 files. A struct is a group, a cell array is a list of references, and a matrix is a dataset with its
 * dimensions reversed. The attribute MATLAB_class says which. As in {@link MatDecoder}, a matrix is unpacked only when it is used.
 */
final class Hdf5Decoder {
    private static final Set<String> NUMERIC = Set.of(
            "double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64");
    /** The value of MATLAB_object_decode that marks a classdef object. */
    private static final int CLASSDEF = 3;

    private static final int LONGEST_TEXT = 20_000;
    private static final int LARGEST_ATTRIBUTE = 4096;

    static {
        // jhdf logs through SLF4J, which prints a warning when the program has chosen no logger.
        System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    }

    private interface Reading<T> {
        T get() throws IOException;
    }

    private final HdfFile file;
    private final FileLimits limits;

    private Hdf5Decoder(Source source) {
        this.file = HdfFile.fromBytes(source.bytes());
        this.limits = new FileLimits(source.file());
    }

    static Value decode(Source source) {
        try {
            return reading(() -> {
                Hdf5Decoder decoder = new Hdf5Decoder(source);
                return Workspace.of(source.file(), decoder.fields(decoder.file, 0), () -> reading(decoder::objectData));
            });
        } catch (BadInputException refusal) {
            throw Messages.placed(source.file(), refusal);
        }
    }

    /** jhdf trusts the sizes and addresses in a file, so damage shows as any exception, as an endless recursion or as a huge allocation. */
    private static <T> T reading(Reading<T> work) {
        try {
            return work.get();
        } catch (BadInputException | CancellationException ours) {
            throw ours;
        } catch (IOException fault) {
            throw new BadInputException(Packed.damage(fault));
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError fault) {
            throw new BadInputException(
                    "the v7.3 file is damaged, cut short or too large for the memory; save the model alone, with -v7");
        }
    }

    private SavedArray.Cells objectData() throws IOException {
        if (file.getChild("#subsystem#") instanceof Group subsystem
                && subsystem.getChild("MCOS") instanceof Dataset list) {
            return cells(list, 0);
        }
        throw Workspace.noObjectData();
    }

    /** Names that start with # hold MATLAB's own data. */
    private List<SavedArray.Field> fields(Group group, int depth) throws IOException {
        List<SavedArray.Field> fields = new ArrayList<>();
        for (Node child : group) {
            if (!child.getName().startsWith("#")) {
                fields.add(new SavedArray.Field(child.getName(), 0, array(child, depth)));
            }
        }
        return fields;
    }

    private SavedArray array(Node node, int depth) throws IOException {
        limits.count(1, depth, 0);
        // A link may lead into another file, and MATLAB writes none.
        if (node.isLink() || !(attribute(node, "MATLAB_class") instanceof String kind)) {
            return new SavedArray.Unreadable(new Value.Unreadable(
                    "this is not laid out as MATLAB saves a variable; save the model with -v7", true, 0));
        }
        if (count(node, "MATLAB_object_decode") == CLASSDEF) {
            return new SavedArray.ObjectReference(
                    kind,
                    node instanceof Dataset address
                            ? dense(address, false)
                            : SavedArray.Unreadable.notMatrix("a group"));
        }
        if (node instanceof Group group) {
            return group(group, kind, depth);
        }
        Dataset data = (Dataset) node;
        if (count(data, "MATLAB_empty") > 0) {
            return empty(data, kind);
        }
        if (Arrays.stream(data.getDimensions())
                .limit(Math.max(0, data.getDimensions().length - 2))
                .anyMatch(size -> size != 1)) {
            return SavedArray.Unreadable.notMatrix("an array of more than two dimensions");
        }
        if (kind.equals("char") && Hdf5Numbers.rows(data) == 1 && data.getSize() <= LONGEST_TEXT) {
            return new SavedArray.Text(Hdf5Numbers.read(data, 0).utf16(), 0);
        }
        return kind.equals("cell")
                ? cells(data, depth)
                : NUMERIC.contains(kind)
                        ? dense(data, kind.equals("logical"))
                        : SavedArray.Unreadable.notMatrix("neither a matrix nor a struct");
    }

    private SavedArray group(Group group, String kind, int depth) throws IOException {
        if (group.getAttribute("MATLAB_sparse") != null) {
            return sparse(group, kind.equals("logical"));
        }
        if (!kind.equals("struct")) {
            return new SavedArray.Unreadable(Value.Unreadable.object(group.getName(), kind, 0));
        }
        // In an array of structs, each field is a bare list of references.
        for (Node child : group) {
            if (child instanceof Dataset field
                    && field.getDataType() instanceof Reference
                    && field.getAttribute("MATLAB_class") == null) {
                return new SavedArray.Unreadable(Value.Unreadable.several(0));
            }
        }
        return new SavedArray.Struct(fields(group, depth + 1), 0);
    }

    /** An empty array holds its dimensions in place of entries. */
    private static SavedArray empty(Dataset data, String kind) throws IOException {
        if (kind.equals("char")) {
            return new SavedArray.Text("", 0);
        }
        if (data.getSize() != 2 || kind.equals("struct") || kind.equals("cell")) {
            return new SavedArray.Unreadable(Value.Unreadable.several(0));
        }
        Packed sizes = Hdf5Numbers.read(data, 0);
        int rows = (int) sizes.get(0);
        int columns = (int) sizes.get(1);
        if (Math.min(rows, columns) != 0) {
            throw new IOException("an empty array has entries");
        }
        return new SavedArray.Numeric(
                new Value.Numbers(rows, columns, () -> Matrix.zeros(rows, columns), null, 0), false, null);
    }

    private SavedArray.Cells cells(Dataset data, int depth) throws IOException {
        if (!(data.getDataType() instanceof Reference)) {
            throw new IOException("a cell array holds no references");
        }
        Supplier<Packed> addresses = new Lazy<>(() -> reading(() -> Hdf5Numbers.read(data, 0)));
        return new SavedArray.Cells(
                Hdf5Numbers.rows(data),
                Hdf5Numbers.columns(data),
                k -> reading(
                        () -> array(file.getNodeByAddress((long) addresses.get().get(k)), depth + 1)),
                0);
    }

    private static SavedArray dense(Dataset data, boolean logical) {
        int rows = Hdf5Numbers.rows(data);
        int columns = Hdf5Numbers.columns(data);
        return new SavedArray.Numeric(
                new Value.Numbers(
                        rows,
                        columns,
                        () -> reading(() -> Hdf5Numbers.read(data, 0).matrix(rows, columns)),
                        data.isCompound()
                                ? () -> reading(() -> Hdf5Numbers.read(data, 1).matrix(rows, columns))
                                : null,
                        0),
                logical,
                () -> reading(() -> Hdf5Numbers.read(data, 0)));
    }

    /** Compressed columns in the datasets ir, jc and data. A matrix of zeros has only jc. */
    private static SavedArray sparse(Group group, boolean logical) throws IOException {
        int rows = count(group, "MATLAB_sparse");
        if (!(group.getChild("jc") instanceof Dataset starts) || starts.getSize() < 1 || rows < 0) {
            throw new IOException("a sparse matrix has no valid size");
        }
        int columns = Math.toIntExact(starts.getSize() - 1);
        boolean complex = group.getChild("data") instanceof Dataset entries && entries.isCompound();
        return new SavedArray.Numeric(
                new Value.Numbers(
                        rows,
                        columns,
                        () -> reading(() -> sparsePart(group, rows, columns, 0)),
                        complex ? () -> reading(() -> sparsePart(group, rows, columns, 1)) : null,
                        0),
                logical,
                null);
    }

    private static Matrix sparsePart(Group group, int rows, int columns, int part) throws IOException {
        return Packed.sparse(
                rows, columns, member(group, "ir", 0), member(group, "jc", 0), member(group, "data", part));
    }

    private static Packed member(Group group, String name, int part) throws IOException {
        return group.getChild(name) instanceof Dataset data ? Hdf5Numbers.read(data, part) : Packed.NONE;
    }

    private static int count(Node node, String name) {
        return attribute(node, name) instanceof Number number
                ? (int) Math.min(number.doubleValue(), Integer.MAX_VALUE)
                : 0;
    }

    /** The value of an attribute that has exactly one. */
    private static @Nullable Object attribute(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        if (attribute == null || attribute.getSize() != 1 || attribute.getSizeInBytes() > LARGEST_ATTRIBUTE) {
            return null;
        }
        Object value = attribute.getData();
        return value.getClass().isArray() ? Array.get(value, 0) : value;
    }
}
