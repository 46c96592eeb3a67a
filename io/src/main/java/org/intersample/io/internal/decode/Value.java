package org.intersample.io.internal.decode;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** What a file holds, whatever its format. Lines count from 1, and are 0 in a binary file. */
public sealed interface Value {
    int line();

    /** A number, a word, an expression or a bracketed list of them, as it was typed. */
    record Scalar(String text, int line) implements Value {}

    record Sequence(List<Value> items, int line) implements Value {}

    /**
     * Keys in the order and the spelling of the file.
     *
     * @param object the model object that the keys stand for, where that is known
     */
    record Mapping(List<Entry> entries, int line, @Nullable ModelObject object) implements Value {
        public Mapping(List<Entry> entries, int line) {
            this(entries, line, null);
        }
    }

    /** A whole file of MATLAB, Octave or Python, still to be evaluated. */
    record Script(String text) implements Value {
        @Override
        public int line() {
            return 1;
        }
    }

    record Entry(String key, int line, Value value) {}

    /** A matrix that is decoded only when it is used, so that its size can be refused first. */
    record Numbers(
            int rows,
            int columns,
            Supplier<Matrix> real,
            @Nullable Supplier<Matrix> imaginary,
            int line) implements Value {
        public static Numbers of(Matrix matrix, int line) {
            return new Numbers(matrix.rows(), matrix.columns(), () -> matrix, null, line);
        }
    }

    /**
     * A variable that cannot be read, which is a fault only if it is used.
     *
     * @param reason the cause and the fix
     * @param mayBeModel whether it is a struct or an object that the user may have meant as the model
     */
    record Unreadable(String reason, boolean mayBeModel, int line) implements Value {
        /** A MATLAB or Octave object, whose layout is private to its toolbox. */
        static Unreadable object(String name, String className, int line) {
            String variable = name.isEmpty() ? "sys" : Messages.plain(name);
            return new Unreadable(
                    "this is an object of class " + Messages.plain(className)
                            + ", which only MATLAB or Octave can open; there, run [A,B,C,D,Ts] = ssdata(" + variable
                            + "); save('model.mat','A','B','C','D','Ts','-v7')",
                    Set.of("ss", "tf", "zpk", "pid", "pidstd", "idss", "idtf", "genss", "uss")
                            .contains(className),
                    line);
        }

        static Unreadable several(int line) {
            return new Unreadable(
                    "this is an array of cells or structs; save one matrix in its place, or the whole model as A, B, C and D from ssdata",
                    false,
                    line);
        }

        static Unreadable notMatrix(String kind, int line) {
            return new Unreadable("this is " + kind + "; save it as a matrix of doubles", false, line);
        }
    }
}
