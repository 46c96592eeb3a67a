package org.intersample.io.internal.decode;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.expression.Ratio;

/**
 * One of MATLAB's PID controllers. The parallel form is u = Kp·(b·r − y) + Ki·I·(r − y) + Kd/(Tf + D)·(c·r − y), where the integrators I and D are
 * 1/s, or each a formula in z. The standard form has Ki = Kp/Ti, Kd = Kp·Td and Tf = Td/N. With one degree of freedom, b = c = 1.
 *
 * @param values the gains, in the order of the form's names
 * @param period 0 if continuous; like the gains, it is in the controller's own unit of time
 * @param unit that unit, in seconds
 */
public record PidCall(Form form, List<Double> values, double period, Formula integral, Formula derivative, double unit)
        implements ModelObject {
    public enum Form {
        PID,
        PIDSTD,
        PID2,
        PIDSTD2;

        /** By the name of MATLAB's function and class. */
        public static Optional<Form> named(String function) {
            return Arrays.stream(values())
                    .filter(form -> form.function().equals(function))
                    .findFirst();
        }

        public String function() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean isStandard() {
            return this == PIDSTD || this == PIDSTD2;
        }

        public boolean hasTwoDegrees() {
            return this == PID2 || this == PIDSTD2;
        }

        /** The gains, in the order of the function's arguments. */
        public List<String> names() {
            return first(
                    isStandard()
                            ? List.of("Kp", "Ti", "Td", "N", "b", "c")
                            : List.of("Kp", "Ki", "Kd", "Tf", "b", "c"));
        }

        /** The gains that a call leaves out. */
        public List<Double> defaults() {
            double unused = isStandard() ? Double.POSITIVE_INFINITY : 0;
            return first(List.of(1.0, unused, 0.0, unused, 1.0, 1.0));
        }

        private <T> List<T> first(List<T> six) {
            return six.subList(0, hasTwoDegrees() ? 6 : 4);
        }
    }

    /** What stands for 1/s at the period h. */
    public enum Formula {
        /** h/(z − 1) */
        FORWARD_EULER,
        /** h·z/(z − 1) */
        BACKWARD_EULER,
        /** h/2·(z + 1)/(z − 1) */
        TRAPEZOIDAL;

        /** By MATLAB's name, or by its first letter, which is all that a saved object holds. */
        public static Optional<Formula> named(String name) {
            return Arrays.stream(values())
                    .filter(formula -> name.equalsIgnoreCase(formula.name().replace("_", ""))
                            || name.equalsIgnoreCase(formula.name().substring(0, 1)))
                    .findFirst();
        }
    }

    public PidCall {
        values = List.copyOf(values);
        Checks.nonNegative("the period", period);
    }

    public boolean hasTwoDegrees() {
        return form.hasTwoDegrees();
    }

    /** All gains by MATLAB's names, in order. Ti and N may be infinite. */
    public Map<String, Double> gains() {
        Map<String, Double> gains = new LinkedHashMap<>();
        IntStream.range(0, values.size()).forEach(k -> gains.put(form.names().get(k), values.get(k)));
        return gains;
    }

    /** The gains that {@link #equation} names, in order. All are finite. */
    public Map<String, Double> gainsInUse() {
        Map<String, Double> gains = gains();
        gains.keySet().retainAll(List.of(equation("r", "y").split("\\W+")));
        return gains;
    }

    public PidCall with(int index, double gain) {
        List<Double> changed = new ArrayList<>(values);
        changed.set(index, gain);
        return new PidCall(form, changed, period, integral, derivative, unit);
    }

    public PidCall withUnit(double seconds) {
        return new PidCall(form, values, period, integral, derivative, seconds);
    }

    private double ki() {
        return form.isStandard() ? values.get(0) / values.get(1) : values.get(1);
    }

    private double kd() {
        return form.isStandard() ? values.get(0) * values.get(2) : values.get(2);
    }

    private double filterTime() {
        return Checks.nonNegative(
                "the filter's time constant", form.isStandard() ? values.get(2) / values.get(3) : values.get(3));
    }

    /** The transfer function from the error, or those from r and from y, in the controller's unit of time. A term whose gain is 0 adds no pole. */
    public List<Ratio> channels() {
        return hasTwoDegrees()
                ? List.of(weighted(values.get(4), values.get(5)), weighted(1, 1).times(Ratio.constant(-1)))
                : List.of(weighted(1, 1));
    }

    private Ratio weighted(double b, double c) {
        Checks.finite("a gain", values.get(0) * b, ki(), kd() * c, filterTime());
        Ratio sum = Ratio.constant(values.get(0) * b);
        if (ki() != 0) {
            sum = sum.plus(Ratio.constant(ki()).times(integrator(integral)));
        }
        return kd() * c == 0
                ? sum
                : sum.plus(Ratio.constant(kd() * c)
                        .dividedBy(Ratio.constant(filterTime()).plus(integrator(derivative))));
    }

    private Ratio integrator(Formula formula) {
        if (period == 0) {
            return Ratio.constant(1).dividedBy(Ratio.VARIABLE);
        }
        double[] top = switch (formula) {
            case FORWARD_EULER -> new double[] {period};
            case BACKWARD_EULER -> new double[] {period, 0};
            case TRAPEZOIDAL -> new double[] {period / 2, period / 2};
        };
        return Ratio.polynomial(top).dividedBy(Ratio.polynomial(new double[] {1, -1}));
    }

    /**
     * The control as an expression in the gains' names and these two signals, in s or in z. It leaves out an integral, a derivative or a filter that the
     * gains switch off. The gains keep their own unit of time, so in minutes (60*s) stands for s.
     */
    public String equation(String reference, String measurement) {
        UnaryOperator<String> error =
                weight -> "*(" + (hasTwoDegrees() ? weight : "") + reference + " - " + measurement + ")";
        String s = unit == 1 ? "s" : "(" + digits(unit) + "*s)";
        boolean standard = form.isStandard();
        String sum = "Kp" + error.apply("b*");
        if (ki() != 0) {
            sum += (standard ? " + Kp/Ti" : " + Ki") + (period == 0 ? "/" + s : "*" + inZ(integral)) + error.apply("");
        }
        if (kd() != 0) {
            String filter = filterTime() == 0 ? "" : standard ? "Td/N" : "Tf";
            String rate = period == 0
                    ? "*" + s + (filter.isEmpty() ? "" : "/(" + filter + "*" + s + " + 1)")
                    : "/(" + (filter.isEmpty() ? "" : filter + " + ") + inZ(derivative) + ")";
            sum += (standard ? " + Kp*Td" : " + Kd") + rate + error.apply("c*");
        }
        return sum;
    }

    private String inZ(Formula formula) {
        return switch (formula) {
            case FORWARD_EULER -> digits(period) + "/(z - 1)";
            case BACKWARD_EULER -> digits(period) + "*z/(z - 1)";
            case TRAPEZOIDAL -> digits(period / 2) + "*(z + 1)/(z - 1)";
        };
    }

    private static String digits(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
