package org.intersample.io.internal.decode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ZeroPoleGain;
import org.jspecify.annotations.Nullable;

/**
 * The tf, zpk, ss and PID objects of MATLAB's Control System Toolbox. Each has a unit of time, and in its property Data_ a second object with the
 * coefficients, the period Ts, and a struct Delay with the fields Input, Output and either IO or Internal.
 */
final class MatlabObjects {
    private static final Set<String> PLAIN_MODELS = Set.of("tf", "zpk", "ss");
    /** Models that ss() converts. */
    private static final Set<String> OTHER_MODELS =
            Set.of("idss", "idtf", "idproc", "idpoly", "idgrey", "genss", "uss", "sparss", "mechss");

    private final Supplier<SavedArray.Cells> objectData;
    private final FileLimits limits;
    private @Nullable ObjectStore opened;
    private @Nullable BadInputException fault;

    MatlabObjects(Supplier<SavedArray.Cells> objectData, FileLimits limits) {
        this.objectData = objectData;
        this.limits = limits;
    }

    Value read(SavedArray.ObjectReference reference, String path) {
        String kind = reference.className();
        Optional<PidCall.Form> form = PidCall.Form.named(kind);
        if (form.isEmpty() && !PLAIN_MODELS.contains(kind)) {
            boolean model = OTHER_MODELS.contains(kind);
            return new Value.Unreadable(
                    "this is an object of class " + Messages.plain(kind) + ", which is not read; "
                            + (model
                                    ? "in MATLAB, run G = ss(" + path + "); save('model.mat','G')"
                                    : (kind.endsWith("frd")
                                            ? "write its frequencies and responses to a CSV file"
                                            : "save a tf, zpk, ss or pid object")),
                    model || kind.endsWith("frd"),
                    0);
        }
        ObjectStore store = store();
        ObjectStore.Instance object = store.at(reference);
        ObjectStore.Instance data = store.at(new ObjectFields(object::find).get("Data_"));
        if (!data.className().matches("ltipack\\." + (form.isPresent() ? "piddata.*" : kind + "data"))) {
            throw ObjectFields.unexpected("Data_");
        }
        ObjectFields fields = new ObjectFields(data::find);
        ModelKeys keys = new ModelKeys(fields.number("Ts"), unit(store, object), 0, limits);
        if (form.isPresent()) {
            PidCall pid = pid(form.get(), fields, keys.unit());
            List<Ratio> channels = pid.channels();
            Matrix delays = delays(fields, 1, channels.size());
            Value model = keys.transferMatrix(
                    k -> TransferEntry.Coefficients.of(
                            channels.get(k).numerator(), channels.get(k).denominator()),
                    delays);
            return delays.isZero() ? SavedObjects.described(model, pid) : model;
        }
        Value model = plainModel(kind, fields, keys, path);
        ObjectFields delay = fields.struct("Delay");
        Map<String, Matrix> delays = new HashMap<>();
        for (String place : kind.equals("ss") ? List.of("Input", "Output") : List.of("Input", "Output", "IO")) {
            delays.put(place + "Delay", ObjectFields.real(delay.numbers(place)));
        }
        return SavedObjects.described(model, ModelObject.Call.of(kind, fields, keys.period(), keys.unit(), delays));
    }

    private static Value plainModel(String kind, ObjectFields fields, ModelKeys keys, String path) {
        return switch (kind) {
            case "ss" -> stateSpace(fields, keys, path);
            case "tf" -> {
                SavedArray.Cells numerators = fields.cells("num");
                SavedArray.Cells denominators = fields.cellsLike("den", numerators);
                yield keys.transferMatrix(
                        k -> TransferEntry.Coefficients.of(
                                ObjectFields.coefficients(numerators.item().apply(k), "num"),
                                ObjectFields.coefficients(denominators.item().apply(k), "den")),
                        delays(fields, numerators.rows(), numerators.columns()));
            }
            default -> {
                SavedArray.Cells zeros = fields.cells("z");
                SavedArray.Cells poles = fields.cellsLike("p", zeros);
                Matrix delays = delays(fields, zeros.rows(), zeros.columns());
                Matrix gains = fields.matrix("k", zeros.rows(), zeros.columns());
                yield keys.transferMatrix(
                        k -> new TransferEntry.Roots(new ZeroPoleGain(
                                ObjectFields.roots(zeros.item().apply(k), "z"),
                                ObjectFields.roots(poles.item().apply(k), "p"),
                                gains.get(k % gains.rows(), k / gains.rows()))),
                        delays);
            }
        };
    }

    /** Unpacked once, whether or not that succeeds. */
    private ObjectStore store() {
        if (fault != null) {
            throw fault;
        }
        if (opened == null) {
            try {
                opened = new ObjectStore(objectData.get());
            } catch (BadInputException refusal) {
                fault = refusal;
                throw refusal;
            }
        }
        return opened;
    }

    /** The unit is empty until the user sets it. */
    private static double unit(ObjectStore store, ObjectStore.Instance object) {
        String name = object.find("TimeUnit_")
                .or(() -> object.find("TimeUnit"))
                .filter(unit -> !unit.isEmpty())
                .map(store::text)
                .orElse("seconds");
        Double seconds = ModelObject.TIME_UNITS.get(name);
        if (seconds == null) {
            throw new BadInputException(
                    "the model's unit of time is " + Messages.quoted(name)
                            + ", which has no fixed length here; in MATLAB, convert it with chgTimeUnit(sys,'seconds'), and save that");
        }
        return seconds;
    }

    private static Value stateSpace(ObjectFields fields, ModelKeys keys, String path) {
        ObjectFields delay = fields.struct("Delay");
        if (!delay.get("Internal").isEmpty()) {
            throw new BadInputException(
                    "the model has internal delays, as a loop around a dead time has; save the plant alone with its dead time as InputDelay, or in MATLAB run G = pade("
                            + path + ",4); save('model.mat','G')");
        }
        Value.Numbers d = fields.numbers("d");
        ModelKeys.requireChannels(d.rows(), d.columns());
        return keys.stateSpace(
                fields, checked(delay.vector("Input", d.columns())), checked(delay.vector("Output", d.rows())));
    }

    /** The delay of an entry is the sum of its own and those of its input and its output. */
    private static Matrix delays(ObjectFields fields, int outputs, int inputs) {
        ModelKeys.requireChannels(outputs, inputs);
        ObjectFields delay = fields.struct("Delay");
        double[] before = checked(delay.vector("Input", inputs));
        double[] after = checked(delay.vector("Output", outputs));
        Matrix own = delay.matrix("IO", outputs, inputs);
        return Matrix.of(outputs, inputs, (i, j) -> before[j] + Checks.nonNegative("delay", own.get(i, j)) + after[i]);
    }

    private static double[] checked(double[] delays) {
        return Arrays.stream(delays)
                .map(delay -> Checks.nonNegative("delay", delay))
                .toArray();
    }

    private static PidCall pid(PidCall.Form form, ObjectFields fields, double unit) {
        double period = fields.number("Ts");
        if (period < 0) {
            throw ObjectFields.unexpected("Ts");
        }
        return new PidCall(
                form,
                form.names().stream().map(fields::number).toList(),
                period,
                formula(fields, "IFormula"),
                formula(fields, "DFormula"),
                unit);
    }

    private static PidCall.Formula formula(ObjectFields fields, String field) {
        return fields.number("Ts") == 0
                ? PidCall.Formula.FORWARD_EULER
                : PidCall.Formula.named(fields.get(field) instanceof SavedArray.Text name ? name.text() : "")
                        .orElseThrow(() -> ObjectFields.unexpected(field));
    }
}
