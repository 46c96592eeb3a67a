package org.intersample.io.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.EvaluatedScript;

/** Chooses between a script's model objects and its loose variables, such as num and den. */
record ScriptModels(SavedVariables variables, EvaluatedScript script) {
    /** Two realizations of one model agree to this, relative. */
    private static final double SAME_RESPONSE = 1e-9;
    /** One model is held in a few forms at most. */
    private static final int MOST_COMPARED = 8;

    <M extends Model<M>> ModelGrid<M> read(Optional<String> name, TimeDomain<M> domain) {
        return name.isPresent() ? named(name.get(), domain) : only(domain);
    }

    /** A name in another case is taken only for a model, since P and p are different variables. */
    private <M extends Model<M>> ModelGrid<M> named(String name, TimeDomain<M> domain) {
        List<EvaluatedScript.ModelVariable> found = matching(other -> other.equals(name));
        found = found.isEmpty() ? matching(other -> other.startsWith(name + ".")) : found;
        if (found.isEmpty()) {
            Optional<SavedVariables.Choice> loose = variables
                    .find(name)
                    .filter(choice ->
                            choice.name().equals(name) || (choice.form().isPresent() || isText(choice)));
            if (loose.isPresent()) {
                return variables.read(loose.get(), domain);
            }
            found = matching(name::equalsIgnoreCase);
        }
        if (found.isEmpty() && script.unlisted().isPresent()) {
            Value cause = script.unlisted().get();
            throw variables
                    .top()
                    .field()
                    .child(new Value.Entry(name, cause.line(), cause))
                    .expected("a model");
        }
        if (found.size() != 1) {
            throw found.isEmpty() ? variables.unknownName(name, names(script.models())) : several(names(found));
        }
        return read(found.get(0), domain);
    }

    private static boolean isText(SavedVariables.Choice choice) {
        return choice.field().value() instanceof Value.Scalar;
    }

    private List<EvaluatedScript.ModelVariable> matching(Predicate<String> name) {
        return script.models().stream()
                .filter(object -> name.test(object.name()))
                .toList();
    }

    private static List<String> names(List<EvaluatedScript.ModelVariable> objects) {
        return objects.stream().map(EvaluatedScript.ModelVariable::name).toList();
    }

    private BadInputException several(List<String> names) {
        return SavedVariables.several(variables.top().field(), names);
    }

    /**
     * The one object, if the loose variables only served to build it. Beside other models, an object is also taken if
     * it is the very model that the loose variables state, since such a script has always stood for that model.
     */
    private <M extends Model<M>> ModelGrid<M> only(TimeDomain<M> domain) {
        List<SavedVariables.Choice> loose = variables.readable().stream()
                .filter(choice -> !SavedVariables.isThreeScalars(choice))
                .toList();
        List<EvaluatedScript.ModelVariable> named = matching(name -> !name.equals("ans"));
        List<EvaluatedScript.ModelVariable> all = named.isEmpty()
                ? script.models().stream()
                        .filter(object -> loose.isEmpty() || !object.byProduct())
                        .toList()
                : named;
        if (all.isEmpty()) {
            return variables.read(variables.only(), domain);
        }
        List<EvaluatedScript.ModelVariable> main = loose.isEmpty()
                ? all
                : all.stream().filter(object -> !object.byProduct()).toList();
        List<String> unused = loose.stream()
                .filter(choice ->
                        main.stream().noneMatch(object -> isBuiltFrom(object, choice) && !lacksDelay(object, choice)))
                .map(SavedVariables.Choice::name)
                .toList();
        Optional<EvaluatedScript.ModelVariable> chosen = all.size() == 1
                ? main.stream().findFirst()
                : loose.stream().findFirst().flatMap(choice -> statedBy(choice, main));
        if (chosen.isEmpty() || !unused.isEmpty()) {
            throw several(Stream.concat(names(all).stream(), unused.stream()).toList());
        }
        if (all.size() > main.size()
                || (all.size() > 1 && !main.stream().allMatch(object -> isBuiltFrom(object, loose.get(0))))) {
            variables
                    .top()
                    .field()
                    .warn(chosen.get().name() + " was read; to choose, add \"name:\" with one of "
                            + SavedVariables.list(names(all)));
        }
        return read(chosen.get(), domain);
    }

    /**
     * The first object built from the loose variables, if it is their very model. Later ones that differ from it may be products with an independent
     * model, such as a controller. Without one they are changes of it, which the loose variables would miss.
     */
    private Optional<EvaluatedScript.ModelVariable> statedBy(
            SavedVariables.Choice loose, List<EvaluatedScript.ModelVariable> objects) {
        List<EvaluatedScript.ModelVariable> built =
                objects.stream().filter(object -> isBuiltFrom(object, loose)).toList();
        boolean unchanged = built.size() < objects.size()
                || (built.size() <= MOST_COMPARED && built.stream().allMatch(object -> isStatedBy(object, loose)));
        return built.stream().findFirst().filter(first -> unchanged && isStatedBy(first, loose));
    }

    private static boolean isBuiltFrom(EvaluatedScript.ModelVariable object, SavedVariables.Choice loose) {
        String holder = loose.field().key().split("\\.", 2)[0];
        return object.sources().stream()
                .anyMatch(source -> holder.isEmpty()
                        ? loose.form().orElseThrow().keys().anyMatch(source::equalsIgnoreCase)
                        : source.equals(holder));
    }

    /** A variable such as delay belongs to the loose model, so an object without one is another model. */
    private static boolean lacksDelay(EvaluatedScript.ModelVariable object, SavedVariables.Choice loose) {
        return new Keys(loose.field()).has(DeadTimes.KEYS.toArray(String[]::new))
                && object.value() instanceof Value.Mapping model
                && model.entries().stream().noneMatch(entry -> entry.key().equals("delay"));
    }

    /** Whether the object has the same response as the loose variables, at two frequencies that no model singles out. */
    private boolean isStatedBy(EvaluatedScript.ModelVariable object, SavedVariables.Choice loose) {
        TimeDomain<ContinuousModel> domain = new TimeDomain.Continuous();
        try {
            ContinuousModel built = ModelReader.inline(place(object), domain).joined(domain);
            ContinuousModel stated = ModelReader.keyed(
                            new Keys(loose.field()), loose.form().orElseThrow(), domain, true)
                    .joined(domain);
            return built.d().shape().equals(stated.d().shape())
                    && DoubleStream.of(0.737, 371.3)
                            .allMatch(w ->
                                    built.response(w).minus(stated.response(w)).norm2()
                                            <= SAME_RESPONSE * stated.gain(w));
        } catch (BadInputException | NoSolutionException fault) {
            return false;
        }
    }

    private PlacedValue place(EvaluatedScript.ModelVariable object) {
        return variables
                .top()
                .field()
                .child(new Value.Entry(object.name(), object.value().line(), object.value()));
    }

    private <M extends Model<M>> ModelGrid<M> read(EvaluatedScript.ModelVariable object, TimeDomain<M> domain) {
        return ComputedModel.read(place(object), domain).from(object.name());
    }
}
