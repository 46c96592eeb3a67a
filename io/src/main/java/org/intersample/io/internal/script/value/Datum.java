package org.intersample.io.internal.script.value;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The value of a variable or an expression in a script. All but {@link Mutable} are immutable. */
public interface Datum {
    Library NONE = new Library("None");

    record Text(String text) implements Datum {}

    /** A list, a tuple, or a cell array listed column by column. */
    record Items(List<Datum> items, int rows, boolean tuple) implements Datum {
        public static Items list(List<? extends Datum> items) {
            return new Items(List.copyOf(items), 1, false);
        }

        public static Items tuple(Datum... items) {
            return new Items(List.of(items), 1, true);
        }

        public int columns() {
            return rows == 0 ? 0 : items.size() / rows;
        }
    }

    /** A struct, a dict with text keys, or an object that only holds attributes. */
    record Fields(Map<String, Datum> fields) implements Datum {
        public Fields with(String name, Datum value) {
            Map<String, Datum> changed = new LinkedHashMap<>(fields);
            changed.put(name, value);
            return new Fields(changed);
        }
    }

    /** A function, module or constant of the language or of a library, by its full name. */
    record Library(String name) implements Datum {}

    /** Python's start:stop:step, with {@link #NONE} for a part left out, and MATLAB's lone colon. */
    record Slice(Datum start, Datum stop, Datum step) implements Datum {
        public static final Slice ALL = new Slice(NONE, NONE, NONE);
    }

    /** The outputs of a MATLAB function, or the contents of several cells. */
    record Several(List<Datum> values) implements Datum {
        public static Several of(Datum... values) {
            return new Several(List.of(values));
        }
    }

    /**
     * What could not be evaluated.
     *
     * @param reason the cause, which lies on {@code line}
     * @param mayBeModel whether the user may have meant it as the model
     * @param aliases the values that it may be, or may hold, so that a change to it may change them
     * @param harmless whether it came from a known library, whose methods leave their arguments alone
     */
    record Unknown(String reason, int line, boolean mayBeModel, List<Datum> aliases, boolean harmless)
            implements Datum {
        public static Unknown of(String reason, int line) {
            return new Unknown(reason, line, false, List.of(), false);
        }

        public Unknown model(boolean may) {
            return may == mayBeModel ? this : new Unknown(reason, line, may, aliases, harmless);
        }

        public Unknown aliasing(List<Datum> values, boolean fromLibrary) {
            return new Unknown(reason, line, mayBeModel, values, fromLibrary);
        }
    }

    static boolean mayBeModel(@Nullable Datum value) {
        Datum plain = value instanceof Mutable mutable ? mutable.content() : value;
        return plain instanceof LinearModel
                || plain instanceof SciPySystem
                || (plain instanceof Unknown unknown && unknown.mayBeModel());
    }
}
