package org.intersample.io.internal.model;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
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
