package org.intersample.io.internal.decode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/** The fields of a model object, each as the kind of value that it must be. Anything else is refused. */
record ObjectFields(Function<String, Optional<SavedArray>> lookup) {
    /** The way out when an object cannot be read. */
    static final String EXPORT =
            "in MATLAB or Octave, run [A,B,C,D,Ts] = ssdata(sys); save('model.mat','A','B','C','D','Ts','-v7'), and give any dead time as delay";

    /** Past every limit on the coefficients or roots of a model, but small enough to unpack before those limits are known. */
    private static final int MOST_NUMBERS = 5000;

    SavedArray get(String name) {
        return lookup.apply(name).orElseThrow(() -> unexpected(name));
    }

    /** Not yet unpacked. */
    Value.Numbers numbers(String name) {
        return numbers(get(name), name);
    }

    Matrix matrix(String name, int rows, int columns) {
        Value.Numbers numbers = numbers(name);
        if (numbers.rows() != rows || numbers.columns() != columns) {
            throw unexpected(name);
        }
        return real(numbers);
    }

    double number(String name) {
        return matrix(name, 1, 1).get(0, 0);
    }

    double[] vector(String name, int length) {
        double[] vector = coefficients(get(name), name);
        if (vector.length != length) {
            throw unexpected(name);
        }
        return vector;
    }

    ObjectFields struct(String name) {
        if (get(name) instanceof SavedArray.Struct struct) {
            return new ObjectFields(struct::find);
        }
        throw unexpected(name);
    }

    /** A cell for each entry of a transfer matrix. */
    SavedArray.Cells cells(String name) {
        if (get(name) instanceof SavedArray.Cells cells) {
            return cells;
        }
        throw unexpected(name);
    }

    /** The same, as large as another. */
    SavedArray.Cells cellsLike(String name, SavedArray.Cells other) {
        SavedArray.Cells cells = cells(name);
        if (cells.rows() != other.rows() || cells.columns() != other.columns()) {
            throw unexpected(name);
        }
        return cells;
    }

    static double[] coefficients(SavedArray array, String name) {
        return flat(real(vector(array, name)));
    }

    static List<Complex> roots(SavedArray array, String name) {
        Value.Numbers numbers = vector(array, name);
        double[] re = flat(numbers.real().get());
        double[] im = numbers.imaginary() == null
                ? new double[re.length]
                : flat(numbers.imaginary().get());
        return IntStream.range(0, re.length)
                .mapToObj(k -> new Complex(re[k], im[k]))
                .toList();
    }

    static Matrix real(Value.Numbers numbers) {
        if (numbers.imaginary() != null && !numbers.imaginary().get().isZero()) {
            throw new BadInputException("the model has complex coefficients; give a real model");
        }
        return numbers.real().get();
    }

    static BadInputException unexpected(String name) {
        return new BadInputException(
                "the field " + name + " of this object is missing, or not in a layout that is known; " + EXPORT);
    }

    private static Value.Numbers vector(SavedArray array, String name) {
        Value.Numbers numbers = numbers(array, name);
        if (Math.min(numbers.rows(), numbers.columns()) > 1) {
            throw unexpected(name);
        }
        if (Math.max(numbers.rows(), numbers.columns()) > MOST_NUMBERS) {
            throw new BadInputException(
                    "the field " + name + " is past the limit of " + MOST_NUMBERS + " numbers; reduce the model");
        }
        return numbers;
    }

    static Value.Numbers numbers(SavedArray array, String name) {
        if (array instanceof SavedArray.Numeric numeric) {
            return numeric.numbers();
        }
        throw unexpected(name);
    }

    private static double[] flat(Matrix matrix) {
        return Arrays.stream(matrix.toArray()).flatMapToDouble(Arrays::stream).toArray();
    }
}
