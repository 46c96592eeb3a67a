package org.intersample.io.internal.decode;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;

/** Reads what Octave's plain {@code save} writes: for each variable, lines of the form {@code # key: value} and then its numbers or its members. */
final class OctaveDecoder {
    static final Pattern START = Pattern.compile("(?m)^[#%] name: .*+\\R[#%] type: ");
    private static final Pattern HEADER = Pattern.compile("[#%] ([a-z]++): *+(.*+)");
    private static final Pattern NUMERIC = Pattern.compile(
            "(?:null_|sparse |float |bool |u?int\\d++ )*+(?:complex )?(?:diagonal )?(?:matrix|scalar)|bool");
    private static final Set<String> WITH_FIELDS = Set.of("struct", "scalar struct", "class", "function handle");

    private final Path file;
    private final String text;
    private final FileLimits limits;
    private int position;
    private int line = 1;

    private OctaveDecoder(Path file, String text) {
        this.file = file;
        this.text = text;
        this.limits = new FileLimits(file);
    }

    static Value decode(Path file, String text) {
        OctaveDecoder decoder = new OctaveDecoder(file, text);
        List<SavedArray.Field> variables = new ArrayList<>();
        while (!decoder.atVariableOrEnd()) {
            decoder.nextLine();
        }
        while (decoder.position < text.length()) {
            variables.add(decoder.variable(0));
        }
        return Workspace.of(file, variables);
    }

    private boolean atVariableOrEnd() {
        return position >= text.length()
                || text.startsWith("# name: ", position)
                || text.startsWith("% name: ", position);
    }

    private String nextLine() {
        int end = text.indexOf('\n', position);
        String content = text.substring(position, end < 0 ? text.length() : end);
        position += content.length() + 1;
        line++;
        return content;
    }

    private SavedArray.Field variable(int depth) {
        int start = line;
        limits.count(1, depth, start);
        if (position >= text.length()) {
            throw damaged(start);
        }
        String name = nextLine().substring("# name: ".length()).strip();
        Map<String, String> headers = new HashMap<>();
        StringBuilder body = new StringBuilder();
        while (!atVariableOrEnd()) {
            String content = nextLine();
            Matcher header = HEADER.matcher(content);
            if (header.matches() && headers.size() < FileLimits.DEPTH) {
                headers.put(header.group(1), header.group(2).strip());
                if (header.group(1).equals("length")
                        && headers.getOrDefault("type", "").endsWith("string")) {
                    body.append(string(count(header.group(2).strip(), start)));
                } else if (header.group(1).equals("ndims") && position < text.length()) {
                    headers.put("sizes", nextLine().strip());
                }
            } else if (!content.startsWith("#") && !content.startsWith("%")) {
                body.append(content).append('\n');
            }
        }
        return new SavedArray.Field(name, start, array(headers, body.toString(), depth, start));
    }

    /** A string may hold anything, even what looks like a variable. Its length is in bytes of UTF-8. */
    private String string(int bytes) {
        int start = Math.min(position, text.length());
        for (int left = bytes; left > 0 && position < text.length(); position++) {
            char c = text.charAt(position);
            left -= c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
            line += c == '\n' ? 1 : 0;
        }
        return text.substring(start, Math.min(position, text.length()));
    }

    private SavedArray array(Map<String, String> headers, String body, int depth, int start) {
        String type = headers.getOrDefault("type", "").replaceFirst("^global ", "");
        int[] sizes = Arrays.stream(headers.getOrDefault(
                                "sizes", headers.getOrDefault("rows", "1") + " " + headers.getOrDefault("columns", "1"))
                        .split(" +", FileLimits.DEPTH))
                .mapToInt(size -> count(size, start))
                .toArray();
        double elements = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
        if (type.equals("cell") || WITH_FIELDS.contains(type)) {
            double members = type.equals("cell") ? elements : count(headers.getOrDefault("length", "0"), start);
            List<SavedArray.Field> entries = new ArrayList<>();
            while (entries.size() < members) {
                entries.add(variable(depth + 1));
            }
            if (type.equals("cell") && sizes.length == 2) {
                return new SavedArray.Cells(
                        sizes[0], sizes[1], k -> entries.get(k).array(), start);
            }
            if (elements != 1 || type.equals("cell")) {
                return new SavedArray.Unreadable(Value.Unreadable.several(start));
            }
            return switch (type) {
                case "class" ->
                    new SavedArray.InlineObject(
                            headers.getOrDefault("classname", ""),
                            new SavedArray.Struct(
                                    entries.stream()
                                            .map(OctaveDecoder::unwrapped)
                                            .toList(),
                                    start));
                case "function handle" -> new SavedArray.Unreadable(Value.Unreadable.notMatrix("a function", start));
                default -> new SavedArray.Struct(entries, start);
            };
        }
        if (type.endsWith("string")) {
            return new SavedArray.Text(body.strip(), start);
        }
        if (!NUMERIC.matcher(type).matches() || sizes.length != 2) {
            return new SavedArray.Unreadable(Value.Unreadable.notMatrix(
                    sizes.length == 2 ? "of type " + Messages.quoted(type) : "an array of more than two dimensions",
                    start));
        }
        Layout layout = new Layout(
                type, sizes[0], sizes[1], headers.containsKey("sizes"), count(headers.getOrDefault("nnz", "0"), start));
        Value.Numbers numbers = new Value.Numbers(
                sizes[0],
                sizes[1],
                () -> layout.read(body, 0),
                type.contains("complex") ? () -> layout.read(body, 1) : null,
                start);
        return new SavedArray.Numeric(numbers, type.contains("bool"), null);
    }

    /** Each field of an object is written as a cell array, with one cell for each object. */
    private static SavedArray.Field unwrapped(SavedArray.Field field) {
        return field.array() instanceof SavedArray.Cells cells && cells.size() == 1
                ? new SavedArray.Field(field.name(), field.line(), cells.item().apply(0))
                : field;
    }

    private int count(String digits, int start) {
        if (!digits.matches("\\d{1,9}")) {
            throw damaged(start);
        }
        return Integer.parseInt(digits);
    }

    private BadInputException damaged(int start) {
        return Messages.refusal(file, start, Packed.damage(new EOFException()));
    }

    /** How the numbers of a matrix follow each other. A complex one is written (re,im), and a sparse entry follows its row and column. */
    private record Layout(String type, int rows, int columns, boolean byColumn, int nonzeros) {
        Matrix read(String body, int part) {
            boolean sparse = type.contains("sparse");
            boolean diagonal = type.contains("diagonal");
            int stride = (type.contains("complex") ? 2 : 1) + (sparse ? 2 : 0);
            StringTokenizer tokens = new StringTokenizer(body, " \t\n(,)");
            long entries = sparse ? nonzeros : diagonal ? Math.min(rows, columns) : (long) rows * columns;
            if (tokens.countTokens() != entries * stride) {
                throw new BadInputException(
                        Packed.damage(new IOException("a matrix has more or fewer entries than its size")));
            }
            double[] numbers = DoubleStream.generate(() -> Numerals.number(tokens.nextToken()))
                    .limit(entries * stride)
                    .toArray();
            if (!sparse) {
                return Matrix.of(
                        rows,
                        columns,
                        (i, j) -> diagonal && i != j
                                ? 0
                                : numbers[stride * (diagonal ? i : byColumn ? i + j * rows : i * columns + j) + part]);
            }
            double[][] matrix = new double[rows][columns];
            for (int k = 0; k < numbers.length; k += stride) {
                if (numbers[k] < 1 || numbers[k] > rows || numbers[k + 1] < 1 || numbers[k + 1] > columns) {
                    throw new BadInputException(
                            Packed.damage(new IOException("a sparse matrix has an index outside its size")));
                }
                matrix[(int) numbers[k] - 1][(int) numbers[k + 1] - 1] = numbers[k + 2 + part];
            }
            return Matrix.of(rows, columns, (i, j) -> matrix[i][j]);
        }
    }
}
