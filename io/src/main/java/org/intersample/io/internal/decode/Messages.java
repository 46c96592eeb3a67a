package org.intersample.io.internal.decode;

import java.nio.file.Path;
import org.intersample.core.BadInputException;

/** The parts of a refusal that every reader shares. */
public final class Messages {
    private static final int LONGEST = 60;

    private Messages() {}

    /** A refusal that starts with its place: {@code loop.yaml, line 3, plant.A: …}. Line 0 and an empty key are left out. */
    public static BadInputException refusal(Path file, int line, String key, String message) {
        return new BadInputException(printable(file.toString()) + (line > 0 ? ", line " + line : "")
                + (key.isEmpty() ? "" : ", " + plain(key)) + ": " + message);
    }

    public static BadInputException refusal(Path file, int line, String message) {
        return refusal(file, line, "", message);
    }

    /** A refusal with the file in front, unless it is there already. */
    static BadInputException placed(Path file, BadInputException refusal) {
        String message = of(refusal);
        return message.startsWith(printable(file.toString()) + ": ") ? refusal : refusal(file, 0, message);
    }

    /** The user's text in quotes, short and on one line. */
    public static String quoted(String text) {
        return '"' + plain(text) + '"';
    }

    /** The user's text, short and on one line. */
    public static String plain(String text) {
        return printable(text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text);
    }

    /** The message of an exception, on one line. */
    public static String of(Exception fault) {
        return printable(String.valueOf(fault.getMessage()));
    }

    /** On one line, and without control characters. */
    public static String printable(String text) {
        return text.replaceAll("\\R", " ").replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }
}
