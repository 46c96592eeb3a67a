package org.intersample.io.internal.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;

/** Reads JSON as a stream. A list of numbers becomes one row of doubles, so a large matrix costs eight bytes an entry. */
final class JsonDecoder {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final Path file;
    private final JsonParser parser;
    private final FileLimits limits;
    private int numbers;

    private JsonDecoder(Path file, JsonParser parser) {
        this.file = file;
        this.parser = parser;
        this.limits = new FileLimits(file);
    }

    static Value decode(Source source) throws IOException {
        try (JsonParser parser = FACTORY.createParser(source.reader())) {
            JsonDecoder decoder = new JsonDecoder(source.file(), parser);
            parser.nextToken();
            Value root = decoder.value(0);
            if (parser.nextToken() != null) {
                throw Messages.refusal(
                        source.file(),
                        decoder.line(),
                        "more text follows the end of the JSON; remove it, or check the brackets");
            }
            return root;
        }
    }

    static BadInputException refusal(Path file, IOException fault) {
        int line = 0;
        String cause = Messages.of(fault);
        if (fault instanceof JsonProcessingException syntax) {
            JsonLocation location = syntax.getLocation();
            line = location == null ? 0 : location.getLineNr();
            // What follows these marks speaks of the parser's own settings.
            cause = Messages.printable(syntax.getOriginalMessage())
                    .replaceFirst("( \\((start marker|for \\w+ starting)|: enable |, from `).*", "");
        }
        return Messages.refusal(
                file, line, "this is not valid JSON (" + cause + "); check the brackets, commas and quotes");
    }

    private Value value(int depth) throws IOException {
        int line = line();
        limits.count(1, depth, line);
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            return list(depth, line);
        }
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            return new Value.Scalar(String.valueOf(parser.getText()), line);
        }
        List<Value.Entry> entries = new ArrayList<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = parser.currentName();
            int keyLine = line();
            parser.nextToken();
            entries.add(new Value.Entry(key, keyLine, value(depth + 1)));
        }
        return new Value.Mapping(entries, line);
    }

    private Value list(int depth, int line) throws IOException {
        DoubleStream.Builder leading = DoubleStream.builder();
        int length = 0;
        while (parser.nextToken().isNumeric()) {
            if (++length > FileLimits.LIST) {
                // Logged data may stand beside a model.
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    parser.skipChildren();
                }
                return new Value.Unreadable(FileLimits.longList(), false, line);
            }
            if (++numbers > FileLimits.NUMBERS) {
                throw Messages.refusal(
                        file,
                        line(),
                        "the file is past the limit of " + FileLimits.NUMBERS
                                + " numbers; keep only what the model needs");
            }
            leading.add(Double.parseDouble(parser.getText().replace("INF", "Infinity")));
        }
        double[] row = leading.build().toArray();
        if (parser.currentToken() == JsonToken.END_ARRAY && row.length > 0) {
            return Value.Numbers.of(Matrix.row(row), line);
        }
        limits.count(row.length, depth, line);
        List<Value> items = new ArrayList<>();
        Arrays.stream(row).forEach(number -> items.add(new Value.Scalar(Double.toString(number), line)));
        while (parser.currentToken() != JsonToken.END_ARRAY) {
            items.add(value(depth + 1));
            parser.nextToken();
        }
        return new Value.Sequence(items, line);
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }
}
