package org.intersample.core;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message names the thing, the cause and the mend. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
    private final @Nullable String key;

    public BadInputException(String message) {
        super(message);
        this.key = null;
    }

    /** A fault in the value that problem files hold under {@code key}, such as {@code period}. */
    public BadInputException(String key, String message) {
        super(message);
        this.key = key;
    }

    /** The problem-file key at fault, where one can be named. */
    public Optional<String> key() {
        return Optional.ofNullable(key);
    }
}
