package org.intersample.io.internal.decode;

import java.nio.file.Path;
import org.intersample.core.internal.Checks;

/** The limits on what is read, and a count of what one file has used of them. */
public final class FileLimits {
    /** Bytes of a file, and of all that is unpacked from it. */
    public static final int BYTES = 256 << 20;
    /** Bytes of YAML, Octave text or MATLAB literals, which cost more to read than JSON. */
    static final int TEXT_BYTES = 32 << 20;
    /** Lists, mappings, structs and cells inside each other. */
    static final int DEPTH = 32;
    /** Keys, variables and lists in a file. A list of numbers counts once. */
    static final int VALUES = 200_000;
    /** Numbers in a JSON file: enough for the largest discrete model. */
    static final int NUMBERS = 20_000_000;

    /** Entries of one list, or of one row of a matrix. */
    public static final int LIST = 100_000;

    private final Path file;
    private int values;

    FileLimits(Path file) {
        this.file = file;
    }

    int values() {
        return values;
    }

    /** Counts values that are about to be stored at a depth. */
    void count(int added, int depth, int line) {
        Checks.notInterrupted();
        values += added;
        if (depth > DEPTH) {
            throw Messages.refusal(
                    file,
                    line,
                    "values are nested past the limit of " + DEPTH + " levels; keep only what the model needs");
        }
        if (values > VALUES) {
            throw Messages.refusal(
                    file,
                    line,
                    "the file is past the limit of " + VALUES
                            + " keys, variables and lists; keep only what the model needs, and write each matrix row in brackets");
        }
    }

    static String longList() {
        return "a list is past the limit of " + LIST + " entries; keep only what the model needs";
    }

    static String megabytes(int bytes) {
        return (bytes >> 20) + " MB";
    }
}
