package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.intersample.core.Limits;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.ModelObject;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.ModelOperations;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** Reads and sets the properties of MATLAB's models, in any case of letters. */
final class MatlabProperties {
    private static final Set<String> LABELS =
            Set.of(("name notes userdata inputname outputname statename inputunit outputunit"
                            + " stateunit inputgroup outputgroup u y inname outname stname displayformat scaled")
                    .split(" "));

    private MatlabProperties() {}

    /** Whether the property has no bearing on the dynamics. */
    static boolean isLabel(Datum property) {
        return property instanceof Text name && LABELS.contains(name.text().toLowerCase(Locale.ROOT));
    }

    private static String canonical(LinearModel model, String property) {
        String name = property.toLowerCase(Locale.ROOT);
        if (model.pid() != null && (name.equals("b") || name.equals("c"))) {
            return "setpoint weight";
        }
        String known = switch (name) {
            case "numerator" -> "num";
            case "denominator" -> "den";
            case "iodelaymatrix" -> "iodelay";
            case "tsam" -> "ts";
            default -> name;
        };
        LinearModel.Type needed = switch (known) {
            case "num", "den" -> LinearModel.Type.TF;
            case "z", "p", "k" -> LinearModel.Type.ZPK;
            case "a", "b", "c", "d" -> LinearModel.Type.SS;
            default -> model.type();
        };
        if (needed != model.type()) {
            throw new NotEvaluated("this model has no property " + Messages.plain(property));
        }
        return known;
    }

    static Datum property(LinearModel model, String property) {
        String name = canonical(model, property);
        return switch (name) {
            case "ts" -> Numeric.of(Double.isNaN(model.period()) ? 0 : model.period());
            case "inputdelay", "outputdelay", "iodelay" -> model.delays().property(name);
            case "num", "den" ->
                Items.list(List.of(
                        ModelOperations.paddedCoefficients(model.fraction()).get(name.equals("num") ? 0 : 1)));
            case "z", "p" -> {
                Ratio ratio = model.fraction().ratio();
                if (ratio.degree() > Limits.degree()
                        || ratio.denominator().length
                                != model.fraction().inAnyScale().denominator().length) {
                    throw new NotEvaluated("tools keep different roots of this computed model");
                }
                yield Items.list(List.of(Numeric.roots(name.equals("z") ? ratio.zeros() : ratio.poles())));
            }
            case "k" -> Numeric.of(model.fraction().ratio().gain());
            case "a", "b", "c", "d" ->
                ModelOperations.matrices(model.ownMatrices()).get(name.charAt(0) - 'a');
            default -> MatlabPids.gain(model, property);
        };
    }

    /** From names and values by turns. */
    static LinearModel withProperties(LinearModel start, List<Datum> pairs) {
        if (pairs.size() % 2 != 0) {
            throw new NotEvaluated("a property has no value");
        }
        LinearModel model = start;
        for (int k = 0; k < pairs.size(); k += 2) {
            model = isLabel(pairs.get(k)) ? model : with(model, Arguments.text(pairs.get(k)), pairs.get(k + 1));
        }
        // The period may come after the variable.
        for (int k = 0; k < pairs.size(); k += 2) {
            if (Arguments.text(pairs.get(k)).equalsIgnoreCase("variable")
                    && List.of("s", "p").contains(Arguments.text(pairs.get(k + 1))) == model.isDiscrete()) {
                throw new NotEvaluated("the variable does not fit the model's sample period");
            }
        }
        return model;
    }

    private static LinearModel with(LinearModel model, String property, Datum value) {
        String name = canonical(model, property);
        return switch (name) {
            case "variable" -> model;
            case "ts" -> {
                if (model.type().compareTo(LinearModel.Type.TF) < 0) {
                    throw new NotEvaluated("changing the period of a pid is not evaluated");
                }
                yield model.withPeriod(MatlabModels.period(value));
            }
            case "timeunit" -> {
                Double seconds =
                        ModelObject.TIME_UNITS.get(Arguments.text(value).toLowerCase(Locale.ROOT));
                if (seconds == null) {
                    throw new NotEvaluated(
                            "the unit of time " + Messages.quoted(Arguments.text(value)) + " is not known");
                }
                yield model.withTimeUnit(seconds);
            }
            case "inputdelay", "outputdelay", "iodelay" ->
                model.with(model.delays().with(name, Numeric.from(value)));
            case "num", "den" -> {
                if (model.isDiscrete()) {
                    throw new NotEvaluated("changing the coefficients of a discrete model is not evaluated");
                }
                boolean top = name.equals("num");
                Datum other = property(model, top ? "den" : "num");
                Numeric given = MatlabModels.part(value, 0, 0, new int[] {1, 1});
                yield model.with(
                        top
                                ? MatlabModels.fractions(given, other, false)
                                : MatlabModels.fractions(other, given, false));
            }
            case "z", "p", "k" ->
                model.with(MatlabModels.factored(
                        name.equals("z") ? value : property(model, "z"),
                        name.equals("p") ? value : property(model, "p"),
                        Numeric.of(Numeric.from(name.equals("k") ? value : property(model, "k"))
                                .real())));
            case "a", "b", "c", "d" -> {
                List<Numeric> all = new ArrayList<>(ModelOperations.matrices(model.ownMatrices()));
                all.set(name.charAt(0) - 'a', Numeric.from(value));
                LinearModel changed = ModelOperations.stateSpace(all.get(0), all.get(1), all.get(2), all.get(3), 0);
                if (!changed.shape().equals(model.shape())) {
                    throw new NotEvaluated("this changes the size of the model");
                }
                yield model.with(changed.dynamics());
            }
            default -> MatlabPids.with(model, property, value);
        };
    }
}
