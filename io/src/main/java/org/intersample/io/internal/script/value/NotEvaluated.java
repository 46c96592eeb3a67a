package org.intersample.io.internal.script.value;

import java.util.Optional;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.jspecify.annotations.Nullable;

/** An operation that cannot be followed. The interpreter makes its result {@link Unknown}, and goes on. */
public final class NotEvaluated extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient @Nullable Unknown operand;

    public NotEvaluated(String reason) {
        super(reason, null, false, false);
        this.operand = null;
    }

    /** Because of an operand that is itself unknown, whose cause is passed on. */
    public NotEvaluated(Unknown operand) {
        super(operand.reason(), null, false, false);
        this.operand = operand;
    }

    /** Because a value is not of the kind wanted. */
    public static NotEvaluated wanting(String wanted, Datum found) {
        return found instanceof Unknown unknown
                ? new NotEvaluated(unknown)
                : new NotEvaluated(wanted + " is needed here");
    }

    public Optional<Unknown> operand() {
        return Optional.ofNullable(operand);
    }
}
