package org.intersample.io.internal.decode;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.intersample.core.linalg.Matrix;

/** The ss and tf objects of Octave's control package, whose zpk and pid are tf objects too. They have no dead time, and their time is in seconds. */
final class OctaveModels {
    private OctaveModels() {}

    static Value read(SavedArray.InlineObject object, String path, FileLimits limits) {
        int line = object.content().line();
        ObjectFields fields = new ObjectFields(object.content()::find);
        // Before 2010, MATLAB had classes of the same names, but with other fields.
        Optional<ObjectFields> parent = object.content()
                .find("lti")
                .flatMap(OctaveModels::content)
                .filter(lti -> lti.lookup().apply("tsam").isPresent());
        if (parent.isEmpty() || !Set.of("ss", "tf").contains(object.className())) {
            return Value.Unreadable.object(path, object.className(), line);
        }
        double period = parent.get().number("tsam");
        ModelKeys keys = new ModelKeys(period, 1, line, limits);
        // A static gain has the period −2.
        return SavedObjects.described(
                object.className().equals("ss")
                        ? keys.stateSpace(fields, new double[0], new double[0])
                        : transferMatrix(fields, keys),
                ModelObject.Call.of(object.className(), fields, period < -1 ? 0 : period, 1, Map.of()));
    }

    private static Value transferMatrix(ObjectFields fields, ModelKeys keys) {
        SavedArray.Cells numerators = fields.cells("num");
        SavedArray.Cells denominators = fields.cellsLike("den", numerators);
        ModelKeys.requireChannels(numerators.rows(), numerators.columns());
        return keys.transferMatrix(
                k -> TransferEntry.Coefficients.of(
                        polynomial(numerators.item().apply(k)),
                        polynomial(denominators.item().apply(k))),
                Matrix.zeros(numerators.rows(), numerators.columns()));
    }

    private static double[] polynomial(SavedArray tfpoly) {
        return ObjectFields.coefficients(
                content(tfpoly)
                        .orElseThrow(() -> ObjectFields.unexpected("poly"))
                        .get("poly"),
                "poly");
    }

    private static Optional<ObjectFields> content(SavedArray array) {
        return array instanceof SavedArray.InlineObject object
                ? Optional.of(new ObjectFields(object.content()::find))
                : Optional.empty();
    }
}
