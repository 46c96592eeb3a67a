package org.intersample.io.internal.decode;

import static org.intersample.core.linalg.internal.Polynomials.product;
import static org.intersample.core.linalg.internal.Polynomials.scaled;
import static org.intersample.core.linalg.internal.Polynomials.sum;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ZeroPoleGain;
import org.jspecify.annotations.Nullable;

/**
 * The tf, zpk, ss, pid and pidstd objects of MATLAB's Control System Toolbox. Each has a unit of time, and in its property Data_ a second object with the
 * coefficients, the period Ts, and a struct Delay with the fields Input, Output and either IO or Internal.
 */
final class MatlabObjects {
    private static final Map<String, String> DATA_CLASSES = Map.of(
            "tf", "ltipack.tfdata",
            "zpk", "ltipack.zpkdata",
            "ss", "ltipack.ssdata",
            "pid", "ltipack.piddataP",
            "pidstd", "ltipack.piddataS");
    /** Models that ss() converts. */
    private static final Set<String> OTHER_MODELS =
            Set.of("pid2", "pidstd2", "idss", "idtf", "idproc", "idpoly", "idgrey", "genss", "uss", "sparss", "mechss");

    private static final Map<String, Double> SECONDS = Map.of(
            "nanoseconds", 1e-9,
            "microseconds", 1e-6,
            "milliseconds", 1e-3,
            "seconds", 1.0,
            "minutes", 60.0,
            "hours", 3600.0,
            "days", 86_400.0,
            "weeks", 604_800.0);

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
        if (!DATA_CLASSES.containsKey(kind)) {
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
        if (!data.className().equals(DATA_CLASSES.get(kind))) {
            throw ObjectFields.unexpected("Data_");
        }
        ObjectFields fields = new ObjectFields(data::find);
        ModelKeys keys = new ModelKeys(fields.number("Ts"), unit(store, object), 0, limits);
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
            case "zpk" -> {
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
            default -> keys.transferMatrix(k -> pid(fields, kind.equals("pidstd")), delays(fields, 1, 1));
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
        Double seconds = SECONDS.get(name);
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

    /**
     * Kp + Ki·I + Kd/(Tf + D), where I and D are integrators over one denominator: s, or z − 1. The standard form has Ki = Kp/Ti, Kd = Kp·Td and
     * Tf = Td/N. A term whose gain is 0 adds no pole.
     */
    private static TransferEntry pid(ObjectFields fields, boolean standard) {
        double kp = fields.number("Kp");
        double ki = standard ? kp / fields.number("Ti") : fields.number("Ki");
        double kd = standard ? kp * fields.number("Td") : fields.number("Kd");
        double tf = standard ? fields.number("Td") / fields.number("N") : fields.number("Tf");
        double[] pole = {1, fields.number("Ts") == 0 ? 0 : -1};
        double[] numerator = {kp};
        double[] denominator = {1};
        if (ki != 0) {
            numerator = sum(scaled(pole, kp), scaled(integrator(fields, "IFormula"), ki));
            denominator = pole;
        }
        if (kd != 0) {
            double[] filter = sum(scaled(pole, tf), integrator(fields, "DFormula"));
            numerator = sum(product(numerator, filter), product(scaled(pole, kd), denominator));
            denominator = product(denominator, filter);
        }
        return TransferEntry.Coefficients.of(numerator, denominator);
    }

    /** The numerator of 1/s, or of the forward Euler, backward Euler or trapezoidal sum. */
    private static double[] integrator(ObjectFields fields, String formula) {
        double period = fields.number("Ts");
        if (period == 0) {
            return new double[] {1};
        }
        if (period < 0) {
            throw ObjectFields.unexpected("Ts");
        }
        return switch (fields.get(formula) instanceof SavedArray.Text name ? name.text() : "") {
            case "F", "ForwardEuler" -> new double[] {period};
            case "B", "BackwardEuler" -> new double[] {period, 0};
            case "T", "Trapezoidal" -> new double[] {period / 2, period / 2};
            default -> throw ObjectFields.unexpected(formula);
        };
    }
}
