package org.intersample.io.internal.script.matlab;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Delays;
import org.intersample.io.internal.script.value.Fraction;
import org.intersample.io.internal.script.value.LinearModel;
import org.intersample.io.internal.script.value.NotEvaluated;
import org.intersample.io.internal.script.value.Numeric;

/** Reads the arguments and properties of pid, pidstd, pid2 and pidstd2. {@link PidCall} says what they mean. */
final class MatlabPids {
    private MatlabPids() {}

    static LinearModel constructed(PidCall.Form form, Arguments in) {
        if (in.is(0, LinearModel.class)) {
            if (!in.model(0).shape().equals(form.hasTwoDegrees() ? "1x2" : "1x1")) {
                throw new NotEvaluated(
                        form.function() + " does not convert a " + in.model(0).shape() + " model");
            }
            return in.model(0).as(type(form));
        }
        int given = MatlabModels.leading(in);
        int count = form.names().size();
        if (given > count + 1) {
            throw new NotEvaluated(
                    form.function() + " takes " + String.join(", ", form.names()) + " and a period at most");
        }
        List<Double> gains = IntStream.range(0, count)
                .mapToObj(k -> k < given ? in.real(k) : form.defaults().get(k))
                .toList();
        double period = given > count ? in.real(count) : 0;
        PidCall.Formula integral = PidCall.Formula.FORWARD_EULER;
        PidCall.Formula derivative = integral;
        List<Datum> options = MatlabModels.options(in, given);
        List<Datum> others = new ArrayList<>();
        for (int k = 0; k < options.size(); k += 2) {
            Datum value = options.get(k + 1);
            switch (Arguments.text(options.get(k)).toLowerCase(Locale.ROOT)) {
                case "ts" -> period = Numeric.from(value).real();
                case "iformula" -> integral = formula(value);
                case "dformula" -> derivative = formula(value);
                default -> others.addAll(options.subList(k, k + 2));
            }
        }
        return MatlabProperties.withProperties(
                model(new PidCall(form, gains, period, integral, derivative, 1)), others);
    }

    private static LinearModel.Type type(PidCall.Form form) {
        return form.isStandard() ? LinearModel.Type.PID_STANDARD : LinearModel.Type.PID;
    }

    private static PidCall.Formula formula(Datum name) {
        return PidCall.Formula.named(Arguments.text(name))
                .orElseThrow(() ->
                        new NotEvaluated("the formula " + Messages.quoted(Arguments.text(name)) + " is not known"));
    }

    static LinearModel model(PidCall pid) {
        // Through the roots, so that the coefficients hold no common factor.
        List<Fraction> row = pid.channels().stream()
                .map(ratio -> Fraction.of(new ZeroPoleGain(ratio.zeros(), ratio.poles(), ratio.gain())))
                .toList();
        return new LinearModel(
                type(pid.form()),
                new LinearModel.Fractions(List.of(row)),
                Delays.none(1, row.size()),
                pid.period(),
                pid.unit(),
                pid);
    }

    static Numeric gain(LinearModel model, String property) {
        PidCall pid = pid(model, property);
        return Numeric.of(pid.values().get(index(pid, property)));
    }

    static LinearModel with(LinearModel model, String property, Datum value) {
        PidCall pid = pid(model, property);
        return model(pid.with(index(pid, property), Numeric.from(value).real())).with(model.delays());
    }

    private static PidCall pid(LinearModel model, String property) {
        PidCall pid = model.pid();
        if (pid == null || index(pid, property) < 0) {
            throw new NotEvaluated("the property " + Messages.plain(property) + " of this model is not evaluated");
        }
        return pid;
    }

    private static int index(PidCall pid, String property) {
        List<String> names = pid.form().names();
        return IntStream.range(0, names.size())
                .filter(k -> names.get(k).equalsIgnoreCase(property))
                .findFirst()
                .orElse(-1);
    }
}
