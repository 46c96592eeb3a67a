package org.intersample.io.internal.decode;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** Reads NumPy's {@code .npz}, a zip file of {@code .npy} arrays (NEP 1). Only headers are read at first, and pickles never. */
final class NpzDecoder {
    private static final String SUFFIX = ".npy";
    private static final int LONGEST_HEADER = 10_000;
    private static final Pattern TYPE = Pattern.compile("'descr': *+'([<>|=])([biufc])(\\d{1,2})'");
    private static final Pattern SHAPE = Pattern.compile("'shape': *+\\((?:(\\d{1,18})L?, *+(\\d{1,18})?L?)?\\)");
    private static final Pattern FORTRAN = Pattern.compile("'fortran_order': *+True");

    /** A complex array has two parts, real and imaginary by turns, and {@code size} is that of one. */
    private record Stored(
            Path file,
            String entry,
            int rows,
            int columns,
            boolean byColumn,
            ByteOrder order,
            char kind,
            int size,
            int parts) {}

    private NpzDecoder() {}

    static Value decode(Path file) {
        FileLimits limits = new FileLimits(file);
        List<Value.Entry> arrays = new ArrayList<>();
        try (ZipFile zip = open(file)) {
            limits.count(zip.size(), 0, 0);
            for (ZipEntry entry : zip.stream()
                    .filter(candidate -> candidate.getName().endsWith(SUFFIX))
                    .toList()) {
                String name = entry.getName();
                try (InputStream in = zip.getInputStream(entry)) {
                    arrays.add(new Value.Entry(
                            name.substring(0, name.length() - SUFFIX.length()), 0, array(file, name, header(in), in)));
                }
            }
        } catch (IOException fault) {
            throw Messages.refusal(file, 0, Packed.damage(fault));
        }
        if (arrays.isEmpty()) {
            throw Messages.refusal(
                    file,
                    0,
                    "this zip file holds no NumPy arrays; unpack it, or save the model with numpy.savez('model.npz', A=A, B=B, C=C, D=D)");
        }
        return new Value.Mapping(arrays, 0);
    }

    /** Latin-1 takes any bytes as a name; entries that are marked as UTF-8 are still read as such. */
    private static ZipFile open(Path file) throws IOException {
        if (!file.getFileSystem().equals(FileSystems.getDefault()) || !Files.isRegularFile(file)) {
            throw Messages.refusal(file, 0, "an .npz file must be an ordinary file; copy it to a folder first");
        }
        return new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    }

    private static String header(InputStream in) throws IOException {
        ByteBuffer start = Packed.read(in, 8, ByteOrder.LITTLE_ENDIAN);
        ByteBuffer size = Packed.read(in, start.get(6) == 1 ? 2 : 4, ByteOrder.LITTLE_ENDIAN);
        int length = size.limit() == 2 ? size.getShort() : size.getInt();
        if (!StandardCharsets.ISO_8859_1.decode(start).toString().startsWith("NUMPY", 1)
                || length < 0
                || length > LONGEST_HEADER) {
            throw new IOException("an array has no valid header");
        }
        return new String(Packed.read(in, length, ByteOrder.LITTLE_ENDIAN).array(), StandardCharsets.ISO_8859_1);
    }

    private static Value array(Path file, String entry, String header, InputStream data) throws IOException {
        Matcher type = TYPE.matcher(header);
        Matcher shape = SHAPE.matcher(header);
        if (!type.find()) {
            return new Value.Unreadable(
                    "this array holds text or pickled objects, which are not read; save numbers, as numpy.array(x, dtype=float)",
                    false,
                    0);
        }
        if (!shape.find()) {
            return Value.Unreadable.notMatrix("an array of more than two dimensions", 0);
        }
        char code = type.group(2).charAt(0);
        boolean single = length(shape.group(1)) == 1 && length(shape.group(2)) == 1;
        // dt = True leaves the period open, and is not a period of 1 s.
        if (code == 'b' && (shape.group(1) == null || (single && entry.equalsIgnoreCase("dt" + SUFFIX)))) {
            return new Value.Scalar(data.read() == 0 ? "0" : "true", 0);
        }
        int parts = code == 'c' ? 2 : 1;
        boolean flat = shape.group(2) == null;
        Stored stored = new Stored(
                file,
                entry,
                flat ? 1 : length(shape.group(1)),
                length(shape.group(flat ? 1 : 2)),
                FORTRAN.matcher(header).find(),
                type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                code == 'c' ? 'f' : code == 'b' ? 'u' : code,
                Integer.parseInt(type.group(3)) / parts,
                parts);
        return Packed.isKnown(stored.kind(), stored.size())
                ? new Value.Numbers(
                        stored.rows(),
                        stored.columns(),
                        () -> load(stored, 0),
                        parts == 1 ? null : () -> load(stored, 1),
                        0)
                : Value.Unreadable.notMatrix("an array of half or extended precision", 0);
    }

    private static int length(@Nullable String digits) {
        return digits == null ? 1 : (int) Math.min(Long.parseLong(digits), Integer.MAX_VALUE);
    }

    private static Matrix load(Stored stored, int part) {
        try (ZipFile zip = open(stored.file())) {
            ZipEntry entry = Optional.ofNullable(zip.getEntry(stored.entry())).orElseThrow(EOFException::new);
            CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
            header(in);
            int bytes = Math.toIntExact((long) stored.rows() * stored.columns() * stored.parts() * stored.size());
            Packed entries = new Packed(Packed.read(in, bytes, stored.order()), stored.kind(), stored.size());
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new IOException("the checksum is wrong");
            }
            return Matrix.of(
                    stored.rows(),
                    stored.columns(),
                    (i, j) -> entries.get(
                            stored.parts() * (stored.byColumn() ? i + j * stored.rows() : i * stored.columns() + j)
                                    + part));
        } catch (IOException fault) {
            throw new BadInputException(Packed.damage(fault));
        }
    }
}
