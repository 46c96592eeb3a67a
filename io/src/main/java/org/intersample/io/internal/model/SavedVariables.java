package org.intersample.io.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;
import org.intersample.io.internal.decode.SavedObjects;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.EvaluatedScript;

/** Finds a model among the variables of a file: at its top, under a name, or in its only struct that holds one. */
final class SavedVariables {
    private static final int NAMES_SHOWN = 20;
    private static final Set<String> MODEL_KEYS =
            Set.of("a", "b", "c", "d", "e", "ts", "dt", "period", "delay", "inputdelay", "outputdelay", "iodelay");

    /** The variables of one form in a struct, or without a form a single value. Variables at the top go by the first of them, such as A. */
    record Choice(String name, PlacedValue field, Optional<ModelForm> form) {}

    private final Keys top;

    SavedVariables(PlacedValue root) {
        top = new Keys(root).refuseRepeats(key -> key);
        top.checkVersion();
    }

    Keys top() {
        return top;
    }

    /** The source of the result names the variables. */
    <M extends Model<M>> ModelGrid<M> read(Choice choice, TimeDomain<M> domain) {
        Optional<Keys> keys = choice.form().map(form -> new Keys(choice.field()).refuseRepeats(key -> key));
        keys.ifPresent(Keys::checkVersion);
        // A period at the top of the file holds for each model in it that states none. A plain gain is the same at any.
        boolean gain = choice.field().value() instanceof Value.Numbers && domain instanceof TimeDomain.Continuous;
        TimeDomain<M> timed = gain || keys.filter(ModelReader::statesPeriod).isPresent()
                ? domain
                : ModelReader.timed(top, List.of("Ts", "dt"), domain);
        ModelGrid<M> grid = keys.isPresent()
                ? ModelReader.keyed(keys.get(), choice.form().orElseThrow(), timed, true)
                : ModelReader.bare(choice.field(), timed).joinedIfDiscrete(timed);
        return choice.field().key().isEmpty() ? grid : grid.from(choice.name());
    }

    /** The variable or field of exactly this name, since a script may well hold both kp and Kp. */
    PlacedValue vector(String name, Optional<EvaluatedScript> script) {
        Optional<PlacedValue> found = Optional.of(top.field());
        for (String part : name.split("\\.", -1)) {
            found = found.filter(field -> field.value() instanceof Value.Mapping)
                    .map(Keys::new)
                    .filter(keys -> keys.names().contains(part))
                    .flatMap(keys -> keys.find(part));
        }
        if (found.isPresent()) {
            return found.get();
        }
        Optional<Value> model = script.stream()
                .flatMap(evaluated -> evaluated.models().stream())
                .filter(object -> object.name().equals(name))
                .map(EvaluatedScript.ModelVariable::value)
                .findFirst();
        if (model.filter(Value.Mapping.class::isInstance).isPresent()) {
            throw top.field()
                    .refusal(Messages.plain(name) + " is a model, not a vector; write \"name: " + Messages.plain(name)
                            + "\" in place of num and den");
        }
        Value cause = model.or(() -> script.flatMap(EvaluatedScript::unlisted))
                .orElseThrow(() -> top.field()
                        .refusal("nothing here is named " + Messages.quoted(name) + "; choose one of "
                                + list(top.names())));
        throw top.field().child(new Value.Entry(name, cause.line(), cause)).expected("a vector");
    }

    /** A design script often sets a period beside continuous coefficients, so only discrete ones are held to it. */
    <M extends Model<M>> M fraction(PlacedValue numerator, PlacedValue denominator, TimeDomain<M> domain) {
        TimeDomain<M> timed =
                domain instanceof TimeDomain.Continuous ? domain : ModelReader.timed(top, List.of("Ts", "dt"), domain);
        double[] above = MatrixReader.vector(numerator, timed.orderLimit());
        double[] below = MatrixReader.vector(denominator, timed.orderLimit());
        return denominator.placing(() -> timed.coefficients(above, below));
    }

    Choice named(String name) {
        return find(name).orElseThrow(() -> unknownName(name, List.of()));
    }

    Optional<Choice> find(String name) {
        Optional<Choice> listed =
                models(top.field()).filter(model -> model.name().equals(name)).findFirst();
        if (listed.isPresent()) {
            return listed;
        }
        Optional<PlacedValue> found = Optional.of(top.field());
        for (String part : name.split("\\.", -1)) {
            found = found.filter(field -> field.value() instanceof Value.Mapping)
                    .flatMap(field -> new Keys(field).find(part));
        }
        return found.map(field -> field.value() instanceof Value.Mapping
                ? only(field)
                : new Choice(field.key(), field, Optional.empty()));
    }

    BadInputException unknownName(String name, List<String> otherModels) {
        List<String> models = Stream.concat(
                        otherModels.stream(), readable().stream().map(Choice::name))
                .toList();
        List<String> names = models.isEmpty() ? top.names() : models;
        return top.field()
                .refusal("nothing here is named " + Messages.quoted(name)
                        + (names.isEmpty()
                                ? "; set it at the top level of the file"
                                : "; choose one of " + list(names)));
    }

    Choice only() {
        return only(top.field());
    }

    /** The sets of variables that form a model. */
    List<Choice> readable() {
        return readable(top.field());
    }

    private static List<Choice> readable(PlacedValue holder) {
        List<Choice> all =
                models(holder).filter(model -> model.form().isPresent()).toList();
        List<Choice> plain =
                all.stream().filter(model -> !isThreeScalars(model)).toList();
        return plain.isEmpty()
                ? all.stream().filter(SavedVariables::isMeantAsModel).toList()
                : plain;
    }

    private static Choice only(PlacedValue holder) {
        List<Choice> readable = readable(holder);
        // Plain variables stay the file's model when objects were saved beside them.
        List<Choice> plain = readable.stream()
                .filter(model -> !SavedObjects.isObject(model.field().value()))
                .toList();
        if (plain.size() == 1) {
            return plain.get(0);
        }
        if (readable.size() > 1) {
            throw several(holder, readable.stream().map(Choice::name).toList());
        }
        // An object that cannot be read counts only where there is nothing else, to say how it can be exported.
        return Stream.concat(
                        readable.stream(),
                        models(holder).filter(model -> model.form().isEmpty()))
                .findFirst()
                .orElseThrow(() -> holder.refusal("there is no model among the names [" + list(new Keys(holder).names())
                        + "]; "
                        + models(holder)
                                .findFirst()
                                .map(scalars -> "if the numbers a, b and c are the matrices of one, add \"name: "
                                        + scalars.name() + "\"")
                                .orElse("save it as a tf, zpk or ss, as A, B, C and D, or as num and den")));
    }

    static BadInputException several(PlacedValue holder, List<String> names) {
        return holder.refusal("there are several models; add \"name:\" with one of " + list(names));
    }

    /** Scalars named a, b and c are more often coefficients than the matrices of a model with one state. */
    static boolean isThreeScalars(Choice model) {
        if (!model.form().equals(Optional.of(ModelForm.MATRICES))) {
            return false;
        }
        Keys keys = new Keys(model.field());
        return !keys.names().containsAll(List.of("A", "B", "C"))
                && (model.field().key().isEmpty() || !keys.has("d"))
                && Stream.of("a", "b", "c").allMatch(name -> scalar(keys, name).isPresent());
    }

    /** As ssdata leaves them: with a d of 0, or with no other variable and either a d or a stable a. */
    private static boolean isMeantAsModel(Choice model) {
        Keys keys = new Keys(model.field());
        boolean alone = keys.names().stream().map(Keys::normal).allMatch(MODEL_KEYS::contains);
        return scalar(keys, "d").equals(Optional.of(0.0))
                || (alone && (keys.has("d") || scalar(keys, "a").orElseThrow() <= 0));
    }

    private static Optional<Double> scalar(Keys keys, String name) {
        return keys.find(name)
                .filter(field -> field.value() instanceof Value.Numbers numbers
                        ? numbers.rows() == 1 && numbers.columns() == 1
                        : field.value() instanceof Value.Scalar text && Numerals.isDecimal(text.text()))
                .map(field -> field.value() instanceof Value.Numbers numbers
                        ? field.placing(numbers.real()).get(0, 0) + 0.0
                        : field.number() + 0.0);
    }

    private static Stream<Choice> models(PlacedValue field) {
        if (!(field.value() instanceof Value.Mapping)) {
            return field.value() instanceof Value.Unreadable unreadable && unreadable.mayBeModel()
                    ? Stream.of(new Choice(field.key(), field, Optional.empty()))
                    : Stream.empty();
        }
        Keys keys = new Keys(field);
        List<ModelForm> forms = Arrays.stream(ModelForm.values())
                .filter(form -> form.isAmong(keys))
                .toList();
        // A saved controller states its period, and holds one model in several forms.
        List<ModelForm> distinct = ModelReader.statesPeriod(keys)
                        && forms.contains(ModelForm.MATRICES)
                        && !isThreeScalars(new Choice("", field, Optional.of(ModelForm.MATRICES)))
                ? List.of(ModelForm.MATRICES)
                : forms;
        Function<ModelForm, String> name = form -> field.key().isEmpty()
                ? form.firstKey()
                : distinct.size() == 1 ? field.key() : field.key() + "." + form.firstKey();
        return Stream.concat(
                distinct.stream().map(form -> new Choice(name.apply(form), field, Optional.of(form))),
                keys.children().stream().flatMap(SavedVariables::models));
    }

    static String list(List<String> names) {
        return names.stream().limit(NAMES_SHOWN).map(Messages::plain).collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? ", ..." : "");
    }
}
