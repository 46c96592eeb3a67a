package org.intersample.io.internal.decode;

/** Tells the keys that stand for a saved model object from those of a struct. */
public final class SavedObjects {
    /** No variable can have this name. */
    static final Value.Entry MARK = new Value.Entry("saved object", 0, new Value.Scalar("", 0));

    private SavedObjects() {}

    public static boolean isObject(Value value) {
        return value instanceof Value.Mapping mapping && mapping.entries().contains(MARK);
    }
}
