package org.intersample.io.internal.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Decoders;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.EvaluatedScript;
import org.intersample.io.internal.script.Scripts;

/** Reads the model of a file, in any format. */
public final class ModelFile {
    /** A decoded file. For a script, the value holds those of its variables that are no models. */
    public record Content(Value value, Optional<EvaluatedScript> script) {}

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

    /** The model that the key file names, with the key name or the keys num and den beside it. */
    static <M extends Model<M>> ModelGrid<M> read(Keys keys, TimeDomain<M> domain) {
        PlacedValue file = keys.require("file");
        Path path = file.path();
        if (!keys.has("num", "den")) {
            Optional<String> name = keys.find("name").map(chosen -> chosen.text("the name of a model in the file"));
            return file.placing(() -> read(path, name, domain, file.context()));
        }
        if (keys.has("name")) {
            throw keys.require("name")
                    .refusal("name chooses a model, and num and den choose two vectors; keep one of the two");
        }
        List<String> names = Stream.of("num", "den")
                .map(key -> vectorName(keys.require(key)))
                .toList();
        return file.placing(() -> {
            Content content = file.context().files().computeIfAbsent(path, ModelFile::decoded);
            SavedVariables variables = new SavedVariables(
                    PlacedValue.root(path, content.value(), file.context().with(Parameters.NONE)));
            List<PlacedValue> vectors = names.stream()
                    .map(name -> variables.vector(name, content.script()))
                    .toList();
            return ModelGrid.of(
                    variables.fraction(vectors.get(0), vectors.get(1), domain),
                    String.join(" and ", names) + " in " + path.getFileName());
        });
    }

    static <M extends Model<M>> ModelGrid<M> read(
            Path file, Optional<String> name, TimeDomain<M> domain, ReadingContext context) {
        Content content = context.files().computeIfAbsent(file, ModelFile::decoded);
        PlacedValue root = PlacedValue.root(file, content.value(), context.with(Parameters.NONE));
        if (name.isEmpty() && !(root.value() instanceof Value.Mapping)) {
            return ModelReader.bare(root, domain).joinedIfDiscrete(domain).from(String.valueOf(file.getFileName()));
        }
        SavedVariables variables = new SavedVariables(root);
        ModelGrid<M> grid = content.script().isPresent()
                ? new ScriptModels(variables, content.script().get()).read(name, domain)
                : variables.read(name.map(variables::named).orElseGet(variables::only), domain);
        return grid.from(grid.source() + " in " + file.getFileName());
    }

    private static String vectorName(PlacedValue field) {
        String wanted = "the name of a vector in the file, or leave out the key file";
        if (!field.text(wanted).matches("[\\p{L}_].*")) {
            throw field.expected(wanted);
        }
        return field.text(wanted);
    }

    private static Content decoded(Path file) {
        Value value = Decoders.model(file);
        if (!(value instanceof Value.Script script)) {
            return new Content(value, Optional.empty());
        }
        if (PrintedModel.startsAsOne(script.text())) {
            return new Content(new Value.Scalar(script.text(), 1), Optional.empty());
        }
        EvaluatedScript evaluated = Scripts.evaluate(file, script.text());
        return new Content(evaluated.variables(), Optional.of(evaluated));
    }
}
