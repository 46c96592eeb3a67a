package org.intersample.io.internal;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.model.PlacedValue;

/** One line of a text in a problem file, or one item of a list of texts, which knows its own line in the file. */
public final class Line {
    private static final String WANTED = "a text, or a list of texts";

    private final PlacedValue place;

    private Line(PlacedValue place) {
        this.place = place;
    }

    /** Without the spaces around it. */
    public String text() {
        return place.text(WANTED);
    }

    /** The message gives the cause and the fix. */
    public BadInputException refusal(String message) {
        return place.refusal(message);
    }

    public void warn(String message) {
        place.warn(message);
    }

    static boolean isList(Value value) {
        if (value instanceof Value.Scalar scalar) {
            String text = scalar.text().strip();
            return text.startsWith("[") && text.endsWith("]") && !text.matches("(?s)\\[[^\\[\\]]*+\\].+");
        }
        return value instanceof Value.Sequence || value instanceof Value.Numbers;
    }

    static List<Line> of(PlacedValue field) {
        if (field.value() instanceof Value.Sequence list) {
            return list.items().stream()
                    .flatMap(item -> of(field.item(item)).stream())
                    .toList();
        }
        if (!(field.value() instanceof Value.Scalar scalar)) {
            throw field.expected(WANTED);
        }
        List<Value.Scalar> parts = isList(scalar) ? items(scalar) : rows(scalar, scalar.line() > field.line());
        return parts.stream()
                .filter(part -> !part.text().isBlank())
                .map(part -> new Line(field.item(part)))
                .toList();
    }

    private static List<Value.Scalar> rows(Value.Scalar scalar, boolean onLinesOfTheFile) {
        List<Value.Scalar> rows = new ArrayList<>();
        scalar.text()
                .lines()
                .forEach(row -> rows.add(new Value.Scalar(row, scalar.line() + (onLinesOfTheFile ? rows.size() : 0))));
        return rows;
    }

    /** The YAML decoder keeps a bracketed list as one text, with a space before each comma that ends a line. */
    private static List<Value.Scalar> items(Value.Scalar list) {
        String text = list.text().strip();
        List<Value.Scalar> items = new ArrayList<>();
        int line = list.line();
        int start = 1;
        int depth = 0;
        for (int k = 1; k < text.length(); k++) {
            char next = text.charAt(k);
            depth += next == '(' ? 1 : next == ')' ? -1 : 0;
            if (k == text.length() - 1 || (next == ',' && depth <= 0)) {
                items.add(new Value.Scalar(text.substring(start, k), line));
                line += text.charAt(k - 1) == ' ' ? 1 : 0;
                start = k + 1;
            }
        }
        return items;
    }
}
