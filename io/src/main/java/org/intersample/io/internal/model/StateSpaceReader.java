package org.intersample.io.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.io.internal.decode.Value;

/** Reads A, B, C, D and E, with the liberties that other tools take when they save them. */
final class StateSpaceReader {
    private static final double LARGEST_CONDITION = 1e12;

    private StateSpaceReader() {}

    /** With {@code amongVariables}, names differ by case as they do in a script, and other variables may stand beside the model's. */
    static Realization read(Keys keys, int orderLimit, boolean amongVariables) {
        boolean lowerCase = amongVariables
                && !keys.names().containsAll(List.of("A", "B", "C"))
                && keys.names().contains("a");
        UnaryOperator<String> spelt = name -> lowerCase ? name.toLowerCase(Locale.ROOT) : name;
        PlacedValue aField = keys.require(spelt.apply("A"));
        Matrix a = MatrixReader.matrix(aField, orderLimit);
        int n = a.rows() * a.columns() == 0 ? 0 : a.rows();
        if (n > 0 && a.columns() != n) {
            throw aField.refusal("A is " + a.shape()
                    + " but must be square; write its rows as in [[0, 1], [-2, -3]] or [0 1; -2 -3]");
        }
        Matrix b = withRows(keys.require(spelt.apply("B")), n, orderLimit, false);
        Matrix c = withRows(keys.require(spelt.apply("C")), n, orderLimit, true).transpose();
        Optional<PlacedValue> dField = optional(keys, spelt.apply("D"), amongVariables && n > 0, c.rows(), b.columns());
        Matrix d = dField.map(field -> MatrixReader.matrix(field, orderLimit)).orElse(Matrix.zeros(0, 0));
        if (n == 0) {
            if (d.rows() * d.columns() == 0) {
                throw keys.field().refusal("A is empty and so is D; give D, the static gain");
            }
            return Realization.gain(d);
        }
        Realization model = new Realization(a, b, c, feedthrough(dField.orElse(aField), d, c.rows(), b.columns()));
        return optional(keys, spelt.apply("E"), amongVariables, n, n)
                .map(field -> withoutE(field, model))
                .orElse(model);
    }

    /** A variable d beside A, B and C may be D or something else. It is left alone only where its size rules it out. */
    private static Optional<PlacedValue> optional(
            Keys keys, String name, boolean amongVariables, int rows, int columns) {
        Optional<PlacedValue> found = keys.find(name);
        if (found.isEmpty() || !amongVariables || keys.names().contains(name)) {
            return found;
        }
        if (found.get().value() instanceof Value.Numbers numbers
                && (numbers.rows() != rows || numbers.columns() != columns)) {
            return Optional.empty();
        }
        throw found.get()
                .refusal(
                        "this may be the model's " + name + " or another variable; name it " + name + ", or remove it");
    }

    /** B, or the transpose of C. A vector is turned to fit, since only one way can. */
    private static Matrix withRows(PlacedValue field, int n, int sideLimit, boolean isC) {
        Matrix given = MatrixReader.matrix(field, sideLimit);
        Matrix matrix = isC ? given.transpose() : given;
        boolean empty = matrix.rows() * matrix.columns() == 0;
        if (n == 0 ? empty : matrix.rows() == n && !empty) {
            return matrix;
        }
        if (n > 0 && Math.min(matrix.rows(), n) == 1 && matrix.columns() == n) {
            return matrix.transpose();
        }
        throw field.refusal((isC ? "C" : "B") + " is " + given.shape() + " but A is " + n + "x" + n + "; give it one "
                + (isC ? "column" : "row") + " for each state");
    }

    private static Matrix feedthrough(PlacedValue field, Matrix d, int outputs, int inputs) {
        if (d.rows() == outputs && d.columns() == inputs) {
            return d;
        }
        if (d.rows() * d.columns() <= 1 && d.isZero()) {
            return Matrix.zeros(outputs, inputs);
        }
        if (d.rows() == inputs && d.columns() == outputs && Math.min(inputs, outputs) == 1) {
            return d.transpose();
        }
        throw field.refusal("D is " + d.shape() + " but must be as tall as C and as wide as B; make it " + outputs + "x"
                + inputs + ", or 0");
    }

    /** E·x′ = Ax + Bu as x′ = E⁻¹Ax + E⁻¹Bu. */
    private static Realization withoutE(PlacedValue field, Realization model) {
        int n = model.order();
        Matrix e = MatrixReader.matrix(field, Math.max(n, Limits.order()));
        if (e.rows() * e.columns() == 0) {
            return model;
        }
        if (e.rows() != n || e.columns() != n) {
            throw field.refusal(
                    "E is " + e.shape() + " but A is " + model.a().shape() + "; make them the same size, or remove E");
        }
        // Units of the equations and of the states must not count towards the condition number.
        Matrix scaled = unitRows(unitRows(e).transpose());
        try {
            if (scaled.isFinite()
                    && scaled.norm1() * scaled.solve(Matrix.identity(n)).norm1() < LARGEST_CONDITION) {
                double[] sizes = rowSizes(e);
                Matrix right = Matrix.beside(model.a(), model.b());
                Matrix solved = unitRows(e).solve(Matrix.of(n, right.columns(), (i, j) -> right.get(i, j) / sizes[i]));
                return new Realization(solved.columns(0, n), solved.columns(n, solved.columns()), model.c(), model.d());
            }
        } catch (NoSolutionException singular) {
            throw singularE(field);
        }
        throw singularE(field);
    }

    private static BadInputException singularE(PlacedValue field) {
        return field.refusal(
                "E is singular or nearly so, which makes some equations algebraic; eliminate them first, as ss(sys, 'explicit') does in MATLAB");
    }

    private static Matrix unitRows(Matrix matrix) {
        double[] sizes = rowSizes(matrix);
        return Matrix.of(matrix.rows(), matrix.columns(), (i, j) -> matrix.get(i, j) / sizes[i]);
    }

    /** Powers of two, so that scaling rounds nothing. */
    private static double[] rowSizes(Matrix matrix) {
        return IntStream.range(0, matrix.rows())
                .mapToDouble(i ->
                        Math.scalb(1.0, Math.getExponent(matrix.rows(i, i + 1).norm1())))
                .toArray();
    }
}
