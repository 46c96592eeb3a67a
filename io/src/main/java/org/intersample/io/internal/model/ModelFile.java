package org.intersample.io.internal.model;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Decoders;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Value;

/** Finds the model in a file: at its top, under a name, or in its only struct that holds one. */
public final class ModelFile {
    private static final int NAMES_SHOWN = 20;

    /** The variables of one form in a struct, or without a form a single value. Variables at the top go by the first of them, such as A. */
    private record Choice(String name, PlacedValue field, Optional<ModelForm> form) {}

    private ModelFile() {}

    public static ContinuousModel continuous(Path file, Optional<String> name) {
        return whole(file, name, new TimeDomain.Continuous());
    }

    public static DiscreteModel discrete(Path file, Optional<String> name, OptionalDouble period) {
        period.ifPresent(seconds -> Checks.positive("period", seconds));
        return whole(file, name, new TimeDomain.Discrete(period));
    }

    private static <M extends Model<M>> M whole(Path file, Optional<String> name, TimeDomain<M> domain) {
        ReadingContext context = ReadingContext.ofProblem();
        ModelGrid<M> grid = read(file, name, domain, context);
        return PlacedValue.root(file, new Value.Scalar("", 0), context).placing(() -> grid.joined(domain));
    }

    static <M extends Model<M>> ModelGrid<M> read(
            Path file, Optional<String> name, TimeDomain<M> domain, ReadingContext context) {
        Value content = context.files().computeIfAbsent(file, Decoders::model);
        PlacedValue root = PlacedValue.root(file, content, context.with(Parameters.NONE));
        return chosen(root, name, domain).from(name.map(given -> given + " in ").orElse("") + file.getFileName());
    }

    private static <M extends Model<M>> ModelGrid<M> chosen(
            PlacedValue root, Optional<String> name, TimeDomain<M> domain) {
        if (name.isEmpty() && !(root.value() instanceof Value.Mapping)) {
            return ModelReader.bare(root, domain).joinedIfDiscrete(domain);
        }
        Keys top = new Keys(root).refuseRepeats(key -> key);
        top.checkVersion();
        Choice choice = name.map(given -> named(top, given)).orElseGet(() -> only(root));
        Optional<Keys> keys = choice.form().map(form -> new Keys(choice.field()).refuseRepeats(key -> key));
        keys.ifPresent(Keys::checkVersion);
        // A period at the top of the file holds for each model in it that states none.
        TimeDomain<M> timed = keys.filter(ModelReader::statesPeriod).isPresent()
                ? domain
                : ModelReader.timed(top, List.of("Ts", "dt"), domain);
        return keys.isPresent()
                ? ModelReader.keyed(keys.get(), choice.form().orElseThrow(), timed, true)
                : ModelReader.bare(choice.field(), timed).joinedIfDiscrete(timed);
    }

    private static Choice named(Keys top, String name) {
        List<Choice> models = models(top.field()).toList();
        Optional<Choice> listed =
                models.stream().filter(model -> model.name().equals(name)).findFirst();
        if (listed.isPresent()) {
            return listed.get();
        }
        Optional<PlacedValue> found = Optional.of(top.field());
        for (String part : name.split("\\.", -1)) {
            found = found.filter(field -> field.value() instanceof Value.Mapping)
                    .flatMap(field -> new Keys(field).find(part));
        }
        PlacedValue field = found.orElseThrow(() -> top.field()
                .refusal("nothing here is named " + Messages.quoted(name) + "; choose one of "
                        + list(
                                models.isEmpty()
                                        ? top.names()
                                        : models.stream().map(Choice::name).toList())));
        return field.value() instanceof Value.Mapping ? only(field) : new Choice(field.key(), field, Optional.empty());
    }

    private static Choice only(PlacedValue holder) {
        List<Choice> all = models(holder).toList();
        // An object cannot be read, so it counts only where there is nothing else, to say how it can be exported.
        List<Choice> readable =
                all.stream().filter(model -> model.form().isPresent()).toList();
        if (readable.size() > 1) {
            throw holder.refusal("there are several models; add \"name:\" with one of "
                    + list(readable.stream().map(Choice::name).toList()));
        }
        return Stream.concat(readable.stream(), all.stream())
                .findFirst()
                .orElseThrow(() -> holder.refusal("there is no model among the names [" + list(new Keys(holder).names())
                        + "]; save it as A, B, C and D, as num and den, or as zeros, poles and gain"));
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
        List<ModelForm> distinct = ModelReader.statesPeriod(keys) && forms.contains(ModelForm.MATRICES)
                ? List.of(ModelForm.MATRICES)
                : forms;
        Function<ModelForm, String> name = form -> field.key().isEmpty()
                ? form.firstKey()
                : distinct.size() == 1 ? field.key() : field.key() + "." + form.firstKey();
        return Stream.concat(
                distinct.stream().map(form -> new Choice(name.apply(form), field, Optional.of(form))),
                keys.children().stream().flatMap(ModelFile::models));
    }

    private static String list(List<String> names) {
        return names.stream().limit(NAMES_SHOWN).map(Messages::plain).collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? ", ..." : "");
    }
}
