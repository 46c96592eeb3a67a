package org.intersample.io.report;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;

/** The name and the immutable content of a file that is yet to be saved. */
public final class OutputFile {
    /** Names that mean the same on every system, and cannot point out of their folder. */
    private static final Pattern NAME =
            Pattern.compile("(?i)(?!(con|prn|aux|nul|com\\d|lpt\\d)(\\.|$))\\w[\\w.-]{0,119}(?<!\\.)");

    private final String name;
    private final byte[] bytes;

    private OutputFile(String name, byte[] bytes) {
        this.name = checkedName(name);
        this.bytes = bytes;
    }

    /** A text file in UTF-8. */
    public static OutputFile of(String name, String text) {
        return new OutputFile(name, text.getBytes(StandardCharsets.UTF_8));
    }

    public static OutputFile of(String name, byte[] bytes) {
        return new OutputFile(name, bytes.clone());
    }

    public String name() {
        return name;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    /** The content, read as UTF-8. */
    public String text() {
        return new String(bytes, StandardCharsets.UTF_8);
    }

    @Override
    public String toString() {
        return name + " (" + bytes.length + " bytes)";
    }

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    static String checkedName(String name) {
        if (!isName(name)) {
            throw new BadInputException(
                    "'" + TextPage.oneLine(name) + "' is not a file name on every system; use up to 120 letters,"
                            + " digits, '_', '-' and '.', start with a letter or digit, and avoid device names such as 'aux'");
        }
        return name;
    }
}
