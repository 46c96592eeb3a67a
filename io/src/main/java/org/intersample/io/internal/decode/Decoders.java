package org.intersample.io.internal.decode;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Chooses the decoder by what a file holds, never by its name. */
public final class Decoders {
    private static final Pattern JSON_START = Pattern.compile("\\s*+(?:/[/*]|\\{\\s*+[\"/]|\\[\\s*+[\\[\\d-])");

    private Decoders() {}

    /** A file of YAML or JSON. */
    public static Value problem(Path file) {
        Source source = Source.read(file);
        if (!source.isText()) {
            throw Messages.refusal(
                    file,
                    0,
                    "this is not a text file; write the problem in YAML or JSON, and name a model file in it as {file: ...}");
        }
        return yamlOrJson(source);
    }

    /** A file in any format that can hold a model. */
    public static Value model(Path file) {
        return problem(file);
    }

    private static Value yamlOrJson(Source source) {
        if (!JSON_START.matcher(source.head()).lookingAt()) {
            return YamlDecoder.decode(source.file(), source.text());
        }
        try {
            return JsonDecoder.decode(source);
        } catch (IOException notJson) {
            return (source.fitsAsText() ? YamlDecoder.attempt(source.file(), source.text()) : Optional.<Value>empty())
                    .orElseThrow(() -> JsonDecoder.refusal(source.file(), notJson));
        }
    }
}
