package org.intersample.io.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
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

    private ModelFile() {}

    public static ContinuousModel continuous(Path file, Optional<String> name) {
        return read(file, name, new Domain.Continuous());
    }

    public static DiscreteModel discrete(Path file, Optional<String> name, OptionalDouble period) {
        period.ifPresent(seconds -> Checks.positive("period", seconds));
        return read(file, name, new Domain.Discrete(period));
    }

    static <M extends Model<M>> M read(Path file, Optional<String> name, Domain<M> domain) {
        Field root = Field.root(file, Decoders.model(file));
        if (name.isEmpty() && !(root.value() instanceof Value.Mapping)) {
            return ModelReader.saved(root, domain);
        }
        Keys top = new Keys(root).refuseRepeats(key -> key);
        top.checkVersion();
        Field chosen = name.map(given -> named(top, given)).orElseGet(() -> only(top));
        // A period at the top of the file holds for each model in it that states none.
        return ModelReader.saved(
                chosen,
                ModelReader.statesPeriod(chosen) ? domain : ModelReader.timed(top, List.of("Ts", "dt"), domain));
    }

    private static Field named(Keys top, String name) {
        Optional<Field> found = top.find(name);
        if (found.isEmpty()) {
            found = Optional.of(top.field());
            for (String part : name.split("\\.", -1)) {
                found = found.filter(field -> field.value() instanceof Value.Mapping)
                        .flatMap(field -> new Keys(field).find(part));
            }
        }
        return found.orElseThrow(() -> {
            List<Field> models = models(top.field()).toList();
            String mend = ModelReader.isModel(top)
                    ? "leave the name out"
                    : "choose one of " + list(models.isEmpty() ? top.children() : models);
            return top.field().refusal("nothing here is named " + Messages.quoted(name) + "; " + mend);
        });
    }

    private static Field only(Keys top) {
        List<Field> models = models(top.field()).toList();
        if (models.isEmpty()) {
            throw ModelReader.noModel(top);
        }
        // Naming one of several objects would only lead to the refusal that any of them gets.
        if (models.size() > 1 && models.stream().anyMatch(model -> model.value() instanceof Value.Mapping)) {
            throw top.field().refusal("the file holds several models; add \"name:\" with one of " + list(models));
        }
        return models.get(0);
    }

    private static Stream<Field> models(Field field) {
        if (!(field.value() instanceof Value.Mapping)) {
            return field.value() instanceof Value.Unreadable unreadable && unreadable.mayBeModel()
                    ? Stream.of(field)
                    : Stream.empty();
        }
        Keys keys = new Keys(field);
        return ModelReader.isModel(keys)
                ? Stream.of(field)
                : keys.children().stream().flatMap(ModelFile::models);
    }

    private static String list(List<Field> fields) {
        return fields.stream()
                        .limit(NAMES_SHOWN)
                        .map(field -> Messages.plain(field.key()))
                        .collect(Collectors.joining(", "))
                + (fields.size() > NAMES_SHOWN ? ", ..." : "");
    }
}
