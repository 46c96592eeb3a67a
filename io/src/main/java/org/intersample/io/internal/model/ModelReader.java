package org.intersample.io.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.io.internal.decode.SavedObjects;
import org.intersample.io.internal.decode.Value;

/** Reads a model in any of the forms in which it may be written. */
public final class ModelReader {
    private static final String SAVED_FORMAT = "intersample-controller";
    private static final List<String> PERIODS = List.of("period", "Ts", "dt");
    private static final List<String> INFORMATION =
            List.of("format", "format_version", "name", "method", "taps", "num", "den", "sections");

    private ModelReader() {}

    /** A model in a problem file, where every key must be known. */
    public static <M extends Model<M>> ModelGrid<M> inline(PlacedValue field, TimeDomain<M> domain) {
        if (!(field.value() instanceof Value.Mapping)) {
            return bare(field, domain);
        }
        Keys keys = new Keys(field).refuseRepeats(Keys::normal);
        keys.checkVersion();
        List<ModelForm> forms = List.of(
                ModelForm.MATRICES, ModelForm.ROOTS, ModelForm.COEFFICIENTS, ModelForm.EXPRESSION, ModelForm.FILE);
        boolean filter = keys.names().containsAll(List.of("b", "a")) && !keys.has("C", "D", "E");
        Optional<ModelForm> form = filter || keys.has("file")
                ? Optional.of(keys.has("file") ? ModelForm.FILE : ModelForm.FILTER)
                : forms.stream()
                        .filter(candidate -> candidate
                                .keys()
                                .filter(key -> !key.equals("name"))
                                .anyMatch(keys::has))
                        .findFirst();
        keys.allowOnly(Stream.of(
                        form.map(Stream::of).orElseGet(forms::stream).flatMap(ModelForm::keys),
                        DeadTimes.KEYS.stream(),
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
                keys,
                form.orElseThrow(() -> field.refusal("there is no model here; give " + BareModel.FORMS)),
                domain,
                false);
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
                    : field.timing(Timing.PERIOD);
            TimeDomain<M> before = result;
            result = field.placing(() -> before.stating(period));
        }
        return result;
    }

    static boolean statesPeriod(Keys keys) {
        return PERIODS.stream().anyMatch(keys::has);
    }

    /** With {@code amongVariables}, the keys are those of a model file, where others may stand beside the model's. */
    static <M extends Model<M>> ModelGrid<M> keyed(
            Keys keys, ModelForm form, TimeDomain<M> given, boolean amongVariables) {
        if (keys.find("format")
                .filter(format -> format.value() instanceof Value.Scalar name
                        && name.text().equals(SAVED_FORMAT))
                .isPresent()) {
            keys.require("period");
        }
        TimeDomain<M> domain = timed(keys, PERIODS, given);
        PlacedValue field = keys.field();
        int limit = domain.orderLimit();
        ModelGrid<M> model = switch (form) {
            case MATRICES -> {
                Realization matrices = StateSpaceReader.read(keys, limit, amongVariables);
                yield ModelGrid.of(field.placing(() -> domain.matrices(matrices)), "matrices");
            }
            case ROOTS -> factored(keys, "zeros", "poles", "gain", domain);
            case SHORT_ROOTS -> factored(keys, "z", "p", "k", domain);
            case COEFFICIENTS -> {
                double[] numerator = MatrixReader.vector(keys.require("num"), limit);
                double[] denominator = MatrixReader.vector(keys.require("den"), limit);
                yield ModelGrid.of(field.placing(() -> domain.coefficients(numerator, denominator)), "coefficients");
            }
            case FILTER -> ModelGrid.of(filter(keys, domain), "coefficients");
            case EXPRESSION ->
                BareModel.read(keys.require("tf"), domain, inner -> entry(inner, domain, amongVariables));
            case FILE -> ModelFile.read(keys, domain);
        };
        // A period that was stated only here is needed to join the entries.
        return DeadTimes.added(keys, model.being(SavedObjects.pid(field.value())), domain)
                .joinedIfDiscrete(domain);
    }

    /** As in MATLAB's filter and freqs: rising powers of 1/z, or falling powers of s. */
    private static <M extends Model<M>> M filter(Keys keys, TimeDomain<M> domain) {
        double[] b = MatrixReader.vector(keys.require("b"), domain.orderLimit());
        double[] a = MatrixReader.vector(keys.require("a"), domain.orderLimit());
        PlacedValue field = keys.field();
        if (domain.variable() == 's' || a.length == 0 || b.length == 0) {
            return field.placing(() -> domain.coefficients(b, a));
        }
        if (b.length < a.length) {
            field.warn(
                    "b is shorter than a, and both are read in rising powers of 1/z, so b starts without delay; for falling powers"
                            + " of z write num and den, and otherwise fill b with zeros");
        } else if (a[0] != 1 && a.length == b.length - 1) {
            field.warn(
                    "a is read as starting with a0 = " + Text.number(a[0]) + "; if it starts with a1, put 1 in front");
        }
        int length = Math.max(a.length, b.length);
        return field.placing(() -> domain.coefficients(Arrays.copyOf(b, length), Arrays.copyOf(a, length)));
    }

    private static <M extends Model<M>> ModelGrid<M> factored(
            Keys keys, String zerosKey, String polesKey, String gainKey, TimeDomain<M> domain) {
        List<Complex> zeros = keys.find(zerosKey)
                .map(field -> MatrixReader.roots(field, domain.orderLimit()))
                .orElse(List.of());
        List<Complex> poles = MatrixReader.roots(keys.require(polesKey), domain.orderLimit());
        double gain = keys.require(gainKey).number();
        return ModelGrid.of(keys.field().placing(() -> domain.roots(new ZeroPoleGain(zeros, poles, gain))), "roots");
    }

    /** A number, an expression, or a matrix of models. */
    static <M extends Model<M>> ModelGrid<M> bare(PlacedValue field, TimeDomain<M> domain) {
        return BareModel.read(
                field, domain, inner -> entry(inner, domain, !field.symbols().prefixes()));
    }

    private static <M extends Model<M>> ModelGrid<M> entry(
            PlacedValue field, TimeDomain<M> domain, boolean inModelFile) {
        if (inModelFile && field.value() instanceof Value.Mapping && new Keys(field).has("file")) {
            throw field.refusal("a model file cannot name another file; write the entry out");
        }
        return inline(field, domain);
    }
}
