package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/**
 * Reads the assignments of a MATLAB script without running it. A variable that the script computes in a way that is not followed here is
 * marked unreadable, so that an earlier value never stands in for it.
 */
final class ScriptDecoder {
    static final Pattern START = Pattern.compile("(?m)^[\\w.;, \\t]++=");
    private static final Pattern NAME = Pattern.compile("(?<![\\w.])[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+)*+");
    private static final Pattern FILLED =
            Pattern.compile("(zeros|ones|eye) *+\\( *+(\\d{1,9}) *+(?:, *+(\\d{1,9}) *+)?\\)");
    private static final Pattern STRING = Pattern.compile("'[^']*+'|\"[^\"]*+\"");
    private static final Set<String> NOT_FOLLOWED =
            Set.of("if", "for", "parfor", "while", "do", "switch", "try", "return", "load", "run", "eval", "source");
    private static final String MEND =
            "; write the numbers out, or run the script and save the model with save('model.mat','A','B','C','D','-v7')";
    private static final int SIDE_LIMIT = Limits.order() + Limits.taps() + Limits.delaySamples();

    private final Path file;
    private final FileLimits limits;
    /** By full name, such as plant.A. */
    private final NavigableMap<String, Value> variables = new TreeMap<>();

    private ScriptDecoder(Path file) {
        this.file = file;
        this.limits = new FileLimits(file);
    }

    static Value decode(Path file, String text) {
        ScriptDecoder decoder = new ScriptDecoder(file);
        Statements.forEach(file, text, decoder::follow);
        return nested(decoder.variables);
    }

    private static Value nested(Map<String, Value> flat) {
        Map<String, Map<String, Value>> groups = new LinkedHashMap<>();
        flat.forEach((name, value) -> {
            String[] parts = name.split("\\.", 2);
            groups.computeIfAbsent(parts[0], key -> new LinkedHashMap<>())
                    .put(parts.length == 1 ? "" : parts[1], value);
        });
        List<Value.Entry> entries = new ArrayList<>();
        groups.forEach((name, members) -> {
            Value value = Optional.ofNullable(members.get("")).orElseGet(() -> nested(members));
            entries.add(new Value.Entry(name, value.line(), value));
        });
        return new Value.Mapping(
                entries, entries.stream().mapToInt(Value.Entry::line).min().orElse(0));
    }

    private void follow(Statements.Statement statement) {
        int line = statement.line();
        String target = (statement.assignment() < 0
                        ? statement.text()
                        : statement.text().substring(0, statement.assignment()))
                .strip();
        List<String> names = NAME.matcher(target)
                .results()
                .map(found -> found.group())
                .limit(FileLimits.VALUES)
                .toList();
        limits.count(
                1 + names.size(),
                names.stream()
                        .mapToInt(
                                name -> (int) name.chars().filter(c -> c == '.').count())
                        .max()
                        .orElse(0),
                line);
        String first = names.isEmpty() ? "" : names.get(0);
        if (statement.assignment() >= 0 && target.equals(first)) {
            assign(first, statement.text().substring(statement.assignment() + 1).strip(), line);
        } else if (NOT_FOLLOWED.contains(first)) {
            throw Messages.refusal(file, line, "\"" + first + "\" needs MATLAB or Octave to run it" + MEND);
        } else if (first.equals("clear") && (names.size() == 1 || names.contains("all"))) {
            variables.clear();
        } else if (first.equals("clear")) {
            names.forEach(this::remove);
        } else if (!first.equals("function")
                && (statement.assignment() >= 0 || target.endsWith("++") || target.endsWith("--"))) {
            for (String name : names.subList(0, target.startsWith("[") ? names.size() : Math.min(1, names.size()))) {
                remove(name);
                variables.put(name, new Value.Unreadable("this line computes or changes it" + MEND, false, line));
            }
        }
    }

    private void assign(String name, String expression, int line) {
        Value value;
        try {
            value = value(expression, line);
        } catch (BadInputException fault) {
            value = new Value.Unreadable(String.valueOf(fault.getMessage()), false, line);
        }
        remove(name);
        if (!expression.equals("struct()")) {
            variables.put(name, value);
        }
    }

    private void remove(String name) {
        variables.remove(name);
        // '/' follows '.', so this range holds the fields of the struct.
        variables.subMap(name + ".", name + "/").clear();
    }

    private Value value(String expression, int line) {
        Value same = variables.get(expression);
        if (same != null) {
            return same;
        }
        if (STRING.matcher(expression).matches()) {
            return new Value.Scalar(expression.substring(1, expression.length() - 1), line);
        }
        Matcher filled = FILLED.matcher(expression);
        if (filled.matches()) {
            int rows = Integer.parseInt(filled.group(2));
            int columns = filled.group(3) == null ? rows : Integer.parseInt(filled.group(3));
            String kind = filled.group(1);
            Matrix.Entries entries = (i, j) -> kind.equals("ones") || (kind.equals("eye") && i == j) ? 1 : 0;
            return new Value.Numbers(rows, columns, () -> Matrix.of(rows, columns, entries), null, line);
        }

        List<List<Complex>> rows = expression.startsWith("[")
                ? MatrixText.scriptRows(expression, SIDE_LIMIT, this::row)
                : List.of(row(List.of(expression)));
        int columns = rows.isEmpty() ? 0 : rows.get(0).size();
        // ' conjugates as it transposes, which changes nothing in a list of conjugate pairs.
        return new Value.Numbers(
                rows.size(),
                columns,
                () -> Matrix.of(
                        rows.size(), columns, (i, j) -> rows.get(i).get(j).re()),
                () -> Matrix.of(
                        rows.size(), columns, (i, j) -> rows.get(i).get(j).im()),
                line);
    }

    private List<Complex> row(List<String> entries) {
        return entries.stream()
                .map(entry -> entry.equals("0")
                        ? Complex.ZERO
                        : Numerals.complex(Numerals.isDecimal(entry) ? entry : substituted(entry)))
                .toList();
    }

    /** With the value of each scalar variable in place of its name. */
    private String substituted(String entry) {
        return NAME.matcher(entry).replaceAll(found -> {
            String name = found.group();
            Value value = variables.get(name);
            if (value == null
                    && Set.of("pi", "i", "j", "Inf", "NaN", "inf", "nan").contains(name)) {
                return name;
            }
            if (value instanceof Value.Numbers numbers
                    && numbers.rows() == 1
                    && numbers.columns() == 1
                    && (numbers.imaginary() == null || numbers.imaginary().get().isZero())) {
                return "(" + numbers.real().get().get(0, 0) + ")";
            }
            throw new BadInputException(Messages.quoted(name) + " is not a number that this file sets" + MEND);
        });
    }
}
