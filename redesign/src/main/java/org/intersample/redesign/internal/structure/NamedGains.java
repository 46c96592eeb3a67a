package org.intersample.redesign.internal.structure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;

/**
 * The gains that a firmware takes, as the variables of a search. A gain's variable is the logarithm of its ratio to the present value, so it keeps its
 * sign, and a gain of 0 stays. After them come the leads a ≥ 0, each of which passes an output through 1 + a(1 − z⁻¹).
 *
 * @param present by name, in order
 * @param leads their names
 */
public record NamedGains(Map<String, Double> present, List<String> leads) {
    /** The cost of a change, per unit of the logarithm. It keeps a gain that does not matter where it is. */
    private static final double RELUCTANCE = 1e-3;

    /** Within this of 0, that cost is rounded off so that it has a slope. */
    private static final double CORNER = 0.02;

    /** A gain that grows over fourfold tends to take another's part, as a derivative time does that is stretched into a proportional gain. That costs much more. */
    private static final double FAR = Math.log(4);

    private static final double STEEPNESS = 0.2;

    /** A variable nearer to 0 than this is no change worth typing in. */
    private static final double TRIFLE = 0.01;

    private static final int MOST_GAINS = 32;

    /** Refuses an empty or a long list. */
    public static NamedGains of(Map<String, Double> present) {
        if (present.isEmpty() || present.size() > MOST_GAINS) {
            throw new BadInputException(
                    "tune",
                    "tune names " + present.size() + " gains; name from 1 to " + MOST_GAINS
                            + " of those that the firmware takes");
        }
        present.forEach((name, value) -> Checks.finite("the gain " + name, value));
        return new NamedGains(Collections.unmodifiableMap(new LinkedHashMap<>(present)), List.of());
    }

    /** The refusal of a name that is none of these. */
    public static BadInputException unknown(String key, String name, Collection<String> known) {
        return new BadInputException(
                key,
                name + " is no parameter, so it has no value to change; "
                        + (known.isEmpty()
                                ? ""
                                : "use one of "
                                        + String.join(
                                                ", ", known.stream().limit(30).toList()) + ", or ")
                        + "define it under parameters and use it in the controller");
    }

    /** Refuses a gain that leaves the controller as it is, given something that stands for the controller and compares by value. */
    public void requireEffect(Function<Map<String, Double>, ?> controller) {
        Object now = controller.apply(present);
        present.forEach((name, value) -> {
            Map<String, Double> moved = new LinkedHashMap<>(present);
            moved.put(name, 1.001 * value);
            if (value != 0 && controller.apply(moved).equals(now)) {
                throw new BadInputException(
                        "tune",
                        name
                                + " does not change the controller that the firmware runs; take it out of tune, or use it in the digital_controller if there is one, and else in the controller");
            }
        });
    }

    /** A warning for the gains that cannot move. */
    public Optional<String> stuck() {
        List<String> zero = present.keySet().stream()
                .filter(name -> present.getOrDefault(name, 0.0) == 0)
                .toList();
        return zero.isEmpty()
                ? Optional.empty()
                : Optional.of("A gain keeps its sign, so " + String.join(" and ", zero)
                        + " cannot leave 0; start from a small value to let it move.");
    }

    public NamedGains withLeads(List<String> names) {
        return new NamedGains(present, names);
    }

    public int size() {
        return present.size() + leads.size();
    }

    public double lowerBound(int variable) {
        return variable < present.size() ? Double.NEGATIVE_INFINITY : 0;
    }

    /** The gains and the leads at these variables. */
    public Map<String, Double> values(double[] variables) {
        Map<String, Double> values = new LinkedHashMap<>();
        present.forEach((name, value) -> values.put(name, value * Math.exp(variables[values.size()])));
        leads.forEach(name -> values.put(name, variables[values.size()]));
        return values;
    }

    /** The variables of such values. A lead that is missing is 0. */
    public double[] variables(Map<String, Double> values) {
        return DoubleStream.concat(
                        present.entrySet().stream()
                                .mapToDouble(gain -> gain.getValue() == 0
                                        ? 0
                                        : Math.log(values.getOrDefault(gain.getKey(), 0.0) / gain.getValue())),
                        leads.stream().mapToDouble(name -> values.getOrDefault(name, 0.0)))
                .toArray();
    }

    /** The values to this many digits. If asked, one that has hardly changed is the present one. */
    public Map<String, Double> rounded(double[] variables, int digits, boolean keepTrifles) {
        Map<String, Double> rounded = new LinkedHashMap<>();
        values(variables).forEach((name, value) -> {
            double change = Math.abs(variables[rounded.size()]);
            rounded.put(
                    name,
                    change == 0 || (keepTrifles && change < TRIFLE)
                            ? present.getOrDefault(name, 0.0)
                            : new BigDecimal(value)
                                    .round(new MathContext(digits))
                                    .doubleValue());
        });
        return rounded;
    }

    /** Without the leads. */
    public Map<String, Double> gains(Map<String, Double> values) {
        Map<String, Double> gains = new LinkedHashMap<>(values);
        gains.keySet().retainAll(present.keySet());
        return gains;
    }

    /** A controller followed by one of the leads, if there are any. */
    public DiscreteModel led(DiscreteModel controller, int lead, Map<String, Double> values) {
        double a = leads.isEmpty() ? 0 : values.getOrDefault(leads.get(lead), 0.0);
        Matrix one = Matrix.identity(controller.outputs());
        return a == 0
                ? controller
                : controller.then(Models.fir(List.of(one.times(1 + a), one.times(-a)), controller.period()));
    }

    /** What is added to the logarithm of the objective. */
    public double reluctance(double[] variables) {
        return Arrays.stream(variables)
                .map(change -> RELUCTANCE * (Math.hypot(change, CORNER) - CORNER)
                        + STEEPNESS * Math.pow(Math.max(0, change - FAR), 2))
                .sum();
    }
}
