package org.intersample.io.internal.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.realization.EntryRealizer;

/** Reads a model in any of the forms in which it may be written. */
public final class ModelReader {
    private static final String FORMS =
            "a number, an expression such as 1/(s+1), {num, den}, {zeros, poles, gain}, {A, B, C, D} or {file: ...}";
    private static final String SAVED_FORMAT = "intersample-controller";
    private static final List<String> PERIODS = List.of("period", "Ts", "dt");
    private static final List<String> DELAYS = List.of("delay", "InputDelay", "OutputDelay", "IODelay");
    private static final List<String> INFORMATION =
            List.of("format", "format_version", "name", "method", "taps", "num", "den", "sections");

    private ModelReader() {}

    /** A model in a problem file, where every key must be known. */
    public static <M extends Model<M>> M inline(PlacedValue field, TimeDomain<M> domain) {
        if (!(field.value() instanceof Value.Mapping)) {
            return bare(field, domain);
        }
        Keys keys = new Keys(field).refuseRepeats(Keys::normal);
        keys.checkVersion();
        List<ModelForm> forms = List.of(
                ModelForm.MATRICES, ModelForm.ROOTS, ModelForm.COEFFICIENTS, ModelForm.EXPRESSION, ModelForm.FILE);
        Optional<ModelForm> form = forms.stream()
                .filter(candidate ->
                        candidate.keys().filter(key -> !key.equals("name")).anyMatch(keys::has))
                .findFirst();
        keys.allowOnly(Stream.of(
                        form.map(Stream::of).orElseGet(forms::stream).flatMap(ModelForm::keys),
                        Stream.of("delay"),
                        PERIODS.stream(),
                        keys.has("format") ? INFORMATION.stream() : Stream.<String>empty())
                .flatMap(names -> names)
                .distinct()
                .toList());
        keys.find("format")
                .filter(format -> !format.text(SAVED_FORMAT).equals(SAVED_FORMAT))
                .ifPresent(format -> {
                    throw format.expected(SAVED_FORMAT + ", the only format of a saved model");
                });
        return keyed(
                keys, form.orElseThrow(() -> field.refusal("there is no model here; give " + FORMS)), domain, false);
    }

    /** The domain once the periods stated under these names are taken into account. */
    static <M extends Model<M>> TimeDomain<M> timed(Keys keys, List<String> names, TimeDomain<M> domain) {
        TimeDomain<M> result = domain;
        for (PlacedValue field :
                names.stream().flatMap(name -> keys.find(name).stream()).toList()) {
            // python-control and SciPy write dt = True for a period left open.
            double period = field.value() instanceof Value.Scalar scalar
                            && scalar.text().equalsIgnoreCase("true")
                    ? -1
                    : field.seconds(true);
            TimeDomain<M> before = result;
            result = field.placing(() -> before.stating(period));
        }
        return result;
    }

    static boolean statesPeriod(Keys keys) {
        return PERIODS.stream().anyMatch(keys::has);
    }

    /** With {@code amongVariables}, the keys are those of a model file, where others may stand beside the model's. */
    static <M extends Model<M>> M keyed(Keys keys, ModelForm form, TimeDomain<M> given, boolean amongVariables) {
        if (keys.find("format")
                .filter(format -> format.value() instanceof Value.Scalar name
                        && name.text().equals(SAVED_FORMAT))
                .isPresent()) {
            keys.require("period");
        }
        TimeDomain<M> domain = timed(keys, PERIODS, given);
        PlacedValue field = keys.field();
        int limit = domain.orderLimit();
        M model = switch (form) {
            case MATRICES -> {
                Realization matrices = StateSpaceReader.read(keys, limit, amongVariables);
                yield field.placing(() -> domain.matrices(matrices));
            }
            case ROOTS -> factored(keys, "zeros", "poles", "gain", domain);
            case SHORT_ROOTS -> factored(keys, "z", "p", "k", domain);
            case COEFFICIENTS -> {
                double[] numerator = MatrixReader.vector(keys.require("num"), limit);
                double[] denominator = MatrixReader.vector(keys.require("den"), limit);
                yield field.placing(() -> domain.coefficients(numerator, denominator));
            }
            case EXPRESSION -> bare(keys.require("tf"), domain);
            case FILE -> {
                Path file = keys.require("file").path();
                Optional<String> name = keys.find("name").map(chosen -> chosen.text("the name of a model in the file"));
                yield keys.require("file").placing(() -> ModelFile.read(file, name, domain));
            }
        };
        return withDelays(keys, model, domain);
    }

    private static <M extends Model<M>> M factored(
            Keys keys, String zerosKey, String polesKey, String gainKey, TimeDomain<M> domain) {
        List<Complex> zeros = keys.find(zerosKey)
                .map(field -> MatrixReader.roots(field, domain.orderLimit()))
                .orElse(List.of());
        List<Complex> poles = MatrixReader.roots(keys.require(polesKey), domain.orderLimit());
        double gain = keys.require(gainKey).number();
        return keys.field().placing(() -> domain.roots(new ZeroPoleGain(zeros, poles, gain)));
    }

    /** MATLAB's three delays add up. Each may be given once for every channel, if it is the same for all. */
    private static <M extends Model<M>> M withDelays(Keys keys, M model, TimeDomain<M> domain) {
        List<PlacedValue> fields =
                DELAYS.stream().flatMap(name -> keys.find(name).stream()).toList();
        double total = fields.stream().mapToDouble(ModelReader::delay).sum();
        return total == 0 ? model : fields.get(0).placing(() -> domain.delayed(model, total));
    }

    private static double delay(PlacedValue field) {
        double[] delays = field.value() instanceof Value.Scalar scalar
                        && !scalar.text().startsWith("[")
                ? new double[] {field.seconds(false)}
                : Arrays.stream(MatrixReader.matrix(field, Limits.order()).toArray())
                        .flatMapToDouble(Arrays::stream)
                        .distinct()
                        .toArray();
        if (delays.length > 1) {
            throw field.refusal(
                    "the channels have different dead times, but a model has one for all its inputs; give one number");
        }
        return field.placing(() -> Checks.nonNegative("delay", delays.length == 0 ? 0 : delays[0]));
    }

    /** A number, an expression, or a matrix of either. */
    static <M extends Model<M>> M bare(PlacedValue field, TimeDomain<M> domain) {
        if (field.value() instanceof Value.Numbers) {
            Matrix gain = MatrixReader.matrix(field, Limits.channels());
            return field.placing(() -> domain.matrices(Realization.gain(gain)));
        }
        if (!(field.value() instanceof Value.Sequence) && !field.text(FORMS).startsWith("[")) {
            return field.placing(() -> entry(field.text(FORMS), domain));
        }
        List<List<String>> texts = MatrixReader.texts(field, Limits.channels());
        if (texts.isEmpty() || texts.get(0).isEmpty()) {
            throw field.refusal("the list is empty; give " + FORMS);
        }
        return field.placing(() -> transferMatrix(texts, domain));
    }

    private static <M extends Model<M>> M transferMatrix(List<List<String>> texts, TimeDomain<M> domain) {
        List<List<M>> entries = new ArrayList<>();
        int order = 0;
        for (List<String> row : texts) {
            entries.add(row.stream().map(text -> entry(text, domain)).toList());
            order += entries.get(entries.size() - 1).stream()
                    .mapToInt(Model::order)
                    .sum();
            if (order > Limits.order()) {
                throw new BadInputException(
                        "the entries together are past the limit of " + Limits.order() + " states; give A, B, C and D");
            }
        }
        return entries.size() == 1 && entries.get(0).size() == 1
                ? entries.get(0).get(0)
                : domain.assembled(EntryRealizer.realize(entries), entries);
    }

    private static <M extends Model<M>> M entry(String text, TimeDomain<M> domain) {
        Numerals.requireFinite(text);
        if (text.matches("(?is).*\\.(mat|npz|json|m|txt|ya?ml)")) {
            throw new BadInputException(Messages.quoted(text) + " looks like the name of a file; write {file: "
                    + Messages.plain(text) + "}");
        }
        return domain.expression(text.matches("-?\\d++,\\d++") ? Double.toString(Numerals.number(text)) : text);
    }
}
