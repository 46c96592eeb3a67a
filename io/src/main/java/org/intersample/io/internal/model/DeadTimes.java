package org.intersample.io.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Value;

/** The dead times that stand beside a model's keys. As in MATLAB, those of an input, an output and an entry add up. */
final class DeadTimes {
    static final List<String> KEYS = List.of("delay", "InputDelay", "OutputDelay", "IODelay");

    private DeadTimes() {}

    static <M extends Model<M>> ModelGrid<M> added(Keys keys, ModelGrid<M> grid, TimeDomain<M> domain) {
        Matrix total = Matrix.zeros(grid.outputs(), grid.inputs());
        for (String key : KEYS) {
            Optional<PlacedValue> field = keys.find(key);
            if (field.isPresent()) {
                total = total.plus(perEntry(field.get(), key, grid.outputs(), grid.inputs()));
            }
        }
        Matrix delays = total;
        return delays.isZero()
                ? grid
                : keys.require(KEYS.toArray(String[]::new)).placing(() -> applied(delays, grid, domain));
    }

    /** Keeps a model whole if all its entries have the same dead time. */
    static <M extends Model<M>> ModelGrid<M> applied(Matrix delays, ModelGrid<M> grid, TimeDomain<M> domain) {
        if (delays.isZero()) {
            return grid;
        }
        if (grid.isWhole() && distinct(delays).length == 1) {
            return ModelGrid.of(domain.delayed(grid.rows().get(0).get(0), delays.get(0, 0)), grid.source());
        }
        Checks.inRange(
                "the number of inputs or outputs", Math.max(grid.inputs(), grid.outputs()), 1, Limits.channels());
        return grid.withEachEntry(
                (entry, i, j) -> delays.get(i, j) == 0 ? entry : domain.delayed(entry, delays.get(i, j)));
    }

    private static Matrix perEntry(PlacedValue field, String key, int outputs, int inputs) {
        Matrix given =
                field.value() instanceof Value.Scalar scalar && !scalar.text().startsWith("[")
                        ? Matrix.row(field.timing(Timing.TIME))
                        : MatrixReader.matrix(field, Limits.order());
        double[] distinct = distinct(given);
        field.check(() -> Arrays.stream(distinct).forEach(delay -> Checks.nonNegative("delay", delay)));
        if (distinct.length <= 1) {
            return Matrix.of(outputs, inputs, (i, j) -> distinct.length == 0 ? 0 : distinct[0]);
        }
        boolean ofInputs = key.equals("InputDelay");
        if (ofInputs || key.equals("OutputDelay")) {
            double[] list = MatrixReader.vector(field, Limits.order());
            if (list.length != (ofInputs ? inputs : outputs)) {
                throw field.refusal("there are " + list.length + " different dead times for a " + outputs + "x" + inputs
                        + " model; give one number, or one for each " + (ofInputs ? "input" : "output"));
            }
            return Matrix.of(outputs, inputs, (i, j) -> list[ofInputs ? j : i]);
        }
        if (given.rows() != outputs || given.columns() != inputs) {
            throw field.refusal("the different dead times form a " + given.shape() + " matrix, but the model is "
                    + outputs + "x" + inputs + "; give one number, or one for each entry");
        }
        return given;
    }

    private static double[] distinct(Matrix delays) {
        return Arrays.stream(delays.toArray())
                .flatMapToDouble(Arrays::stream)
                .map(delay -> delay + 0.0)
                .distinct()
                .toArray();
    }
}
