package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** Tells a script from the other text formats. It is evaluated only when a model is asked of it. */
final class ScriptDecoder {
    /** A line that assigns, imports, loads or defines a function. */
    static final Pattern START = Pattern.compile(
            "(?m)^(?:(?:>>)?+[\\w.;, \\t]++(?:[({][\\w:, ]++[)}] *+)?+=|\\[[\\w, ~]++\\] *+=|import \\w|from [\\w.]++ import |function \\w"
                    + "|load(?:\\(['\"]| [^:\\n]++$))");

    private ScriptDecoder() {}

    static Value decode(Path file, String text) {
        if (text.indexOf('\0') >= 0) {
            throw Messages.refusal(file, 0, "the script holds a zero byte; save it as plain text");
        }
        return new Value.Script(text);
    }
}
