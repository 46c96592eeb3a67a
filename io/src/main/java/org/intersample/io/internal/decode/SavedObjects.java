package org.intersample.io.internal.decode;

import java.util.Optional;

/** Tells the keys that stand for a saved model object from those of a struct. */
public final class SavedObjects {
    /** No variable can have this name. */
    static final Value.Entry MARK = new Value.Entry("saved object", 0, new Value.Scalar("", 0));

    private SavedObjects() {}

    public static boolean isObject(Value value) {
        return value instanceof Value.Mapping mapping && mapping.entries().contains(MARK);
    }

    /** The keys of a saved object, together with the object. */
    static Value described(Value keys, ModelObject object) {
        return new Value.Mapping(((Value.Mapping) keys).entries(), keys.line(), object);
    }

    /** Present if the keys stand for a PID controller without a delay. */
    public static Optional<PidCall> pid(Value value) {
        return value instanceof Value.Mapping mapping && mapping.object() instanceof PidCall pid
                ? Optional.of(pid)
                : Optional.empty();
    }
}
