package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.intersample.core.internal.Checks;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/**
 * MATLAB's two forms of a PID controller: pid is Kp + Ki/s + Kd·s/(Tf·s + 1), and pidstd is Kp·(1 + 1/(Ti·s) + Td·s/(Td/N·s + 1)). In
 * discrete time, a formula in z stands for each 1/s.
 */
final class PidForms {
    private static final List<String> PARALLEL = List.of("kp", "ki", "kd", "tf");
    private static final List<String> STANDARD = List.of("kp", "ti", "td", "n");
    private static final String DEFAULT_FORMULA = "forwardeuler";

    private PidForms() {}

    static LinearModel constructed(boolean standard, Arguments in) {
        LinearModel.Type type = standard ? LinearModel.Type.PID_STANDARD : LinearModel.Type.PID;
        if (in.is(0, LinearModel.class)) {
            return in.model(0).as(type);
        }
        int given = MatlabModels.leading(in);
        double never = Double.POSITIVE_INFINITY;
        double[] values = standard ? new double[] {1, never, 0, never, 0} : new double[] {1, 0, 0, 0, 0};
        if (given > values.length) {
            throw new NotEvaluated("a pid takes four parameters and a period at most");
        }
        Arrays.setAll(values, k -> k < given ? in.real(k) : values[k]);
        Map<String, String> formulas = new HashMap<>(Map.of("iformula", DEFAULT_FORMULA, "dformula", DEFAULT_FORMULA));
        List<Datum> options = MatlabModels.options(in, given);
        List<Datum> others = new ArrayList<>();
        for (int k = 0; k < options.size(); k += 2) {
            String name = Arguments.text(options.get(k)).toLowerCase(Locale.ROOT);
            if (name.equals("ts")) {
                values[4] = Numeric.from(options.get(k + 1)).real();
            } else if (formulas.containsKey(name)) {
                formulas.put(name, Arguments.text(options.get(k + 1)).toLowerCase(Locale.ROOT));
            } else {
                others.addAll(options.subList(k, k + 2));
            }
        }
        double period = Checks.nonNegative("the period", values[4]);
        List<Double> gains = Arrays.stream(values, 0, 4).boxed().toList();
        Fraction fraction = fraction(
                standard,
                gains,
                integrator(formulas.getOrDefault("iformula", ""), period),
                integrator(formulas.getOrDefault("dformula", ""), period));
        LinearModel model = LinearModel.of(type, fraction, period);
        return MatlabProperties.withProperties(
                new LinearModel(type, model.dynamics(), model.delays(), period, 1, gains), others);
    }

    private static Fraction integrator(String formula, double period) {
        if (period == 0) {
            return Fraction.of(new double[] {1}, new double[] {1, 0});
        }
        double[] top = switch (formula) {
            case DEFAULT_FORMULA -> new double[] {period};
            case "backwardeuler" -> new double[] {period, 0};
            case "trapezoidal" -> new double[] {period / 2, period / 2};
            default -> throw new NotEvaluated("the formula " + Messages.quoted(formula) + " is not known");
        };
        return Fraction.of(top, new double[] {1, -1});
    }

    private static Fraction fraction(boolean standard, List<Double> gains, Fraction integral, Fraction inDerivative) {
        double kp = gains.get(0);
        double ki = standard ? kp / gains.get(1) : gains.get(1);
        double kd = standard ? kp * gains.get(2) : gains.get(2);
        double filter =
                Checks.nonNegative("the filter's time constant", standard ? gains.get(2) / gains.get(3) : gains.get(3));
        Fraction sum = Fraction.constant(kp);
        if (ki != 0) {
            sum = sum.plus(Fraction.constant(ki).times(integral));
        }
        if (kd != 0) {
            sum = sum.plus(
                    Fraction.constant(kd).dividedBy(Fraction.constant(filter).plus(inDerivative)));
        }
        // Through its roots, so that the coefficients hold no common factor.
        return Fraction.of(sum.roots());
    }

    /** The place of a parameter among the model's gains. */
    static int index(LinearModel model, String property) {
        int index =
                (model.type() == LinearModel.Type.PID ? PARALLEL : STANDARD).indexOf(property.toLowerCase(Locale.ROOT));
        if (index < 0 || model.gains().isEmpty()) {
            throw new NotEvaluated("the property " + Messages.plain(property) + " of this model is not evaluated");
        }
        return index;
    }

    static LinearModel with(LinearModel model, String property, Datum value) {
        List<Double> gains = new ArrayList<>(model.gains());
        int index = index(model, property);
        if (model.isDiscrete()) {
            throw new NotEvaluated("changing a discrete pid is not evaluated");
        }
        gains.set(index, Numeric.from(value).real());
        Fraction integrator = integrator(DEFAULT_FORMULA, 0);
        Fraction fraction = fraction(model.type() != LinearModel.Type.PID, gains, integrator, integrator);
        return new LinearModel(
                model.type(),
                LinearModel.of(model.type(), fraction, 0).dynamics(),
                model.delays(),
                0,
                model.timeUnit(),
                gains);
    }
}
