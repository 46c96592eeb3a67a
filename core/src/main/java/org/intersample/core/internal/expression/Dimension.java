package org.intersample.core.internal.expression;

import java.util.List;
import java.util.Map;

/**
 * What an expression measures, as far as time and frequency go: the powers of seconds, cycles and radians. Hertz is cycles per second, and
 * pi counts as radians per cycle, so 2*pi times a value in hertz is in rad/s.
 *
 * @param seconds NaN if unlike terms were added
 * @param certain false if a parameter without such a unit took part, since it may hide one
 */
public record Dimension(double seconds, double cycles, double radians, boolean certain) {
    public static final Dimension NUMBER = new Dimension(0, 0, 0, true);
    public static final Dimension UNKNOWN = new Dimension(0, 0, 0, false);
    public static final Dimension TIME = new Dimension(1, 0, 0, true);
    public static final Dimension HERTZ = new Dimension(-1, 1, 0, true);
    public static final Dimension RADIANS_PER_SECOND = new Dimension(-1, 0, 1, true);
    public static final Dimension ANGLE = new Dimension(0, 0, 1, true);

    private static final Dimension PI = new Dimension(0, -1, 1, true);
    /** So that 3.14 and 6.28 count as pi. */
    private static final double NEAR_PI = 6e-4;

    public static Dimension of(double number) {
        double halfTurns = number / Math.PI;
        return Math.abs(halfTurns - 1) < NEAR_PI || Math.abs(halfTurns / 2 - 1) < NEAR_PI ? PI : NUMBER;
    }

    /** The dimension of a formula that {@code values} can evaluate. The variable counts as a number. */
    public static Dimension of(Formula formula, Map<String, Dimension> names, RatioEvaluator values) {
        if (formula instanceof Formula.Numeral numeral) {
            return of(numeral.value());
        }
        if (formula instanceof Formula.Named named) {
            return names.getOrDefault(named.name(), UNKNOWN);
        }
        List<Formula> children = formula.children();
        Dimension result = children.isEmpty() ? NUMBER : of(children.get(0), names, values);
        if (formula instanceof Formula.Power power) {
            return result.power(values.evaluate(power.exponent()).gain());
        }
        if (formula instanceof Formula.FunctionCall call) {
            return result.through(call.function());
        }
        for (int k = 1; k < children.size(); k++) {
            Dimension next = of(children.get(k), names, values);
            result = formula instanceof Formula.Sum
                    ? result.plus(next)
                    : result.times(formula instanceof Formula.Quotient ? next.power(-1) : next);
        }
        return result;
    }

    public Dimension uncertain() {
        return new Dimension(seconds, cycles, radians, false);
    }

    public boolean isRate() {
        return seconds == -1;
    }

    /** Whether pi or a value in rad/s is a factor. */
    public boolean isAngular() {
        return radians > 0;
    }

    /** Whether a value in hertz is a factor, or pi a divisor, and nothing has turned it into radians. */
    public boolean countsCycles() {
        return cycles > 0 && !isAngular();
    }

    private Dimension times(Dimension other) {
        return new Dimension(
                seconds + other.seconds, cycles + other.cycles, radians + other.radians, certain && other.certain);
    }

    private Dimension power(double exponent) {
        return new Dimension(seconds * exponent, cycles * exponent, radians * exponent, certain);
    }

    /** A term without a unit takes that of the other. */
    private Dimension plus(Dimension other) {
        if (seconds == 0 && other.seconds == 0) {
            return cycles == other.cycles && radians == other.radians && certain ? other : UNKNOWN;
        }
        if (seconds == 0 || other.seconds == 0) {
            return seconds == 0 ? other : this;
        }
        boolean clash = isRate() && ((isAngular() && other.countsCycles()) || (countsCycles() && other.isAngular()));
        if (seconds != other.seconds || clash) {
            return new Dimension(Double.NaN, 0, 0, false);
        }
        return cycles == 0 && radians == 0 ? other : this;
    }

    /** A small angle and its tangent are alike, so the prewarped 2 fs tan(pi f/fs) is in rad/s. */
    private Dimension through(String function) {
        return switch (function) {
            case "abs" -> this;
            case "sqrt" -> power(0.5);
            case "tan", "atan" -> new Dimension(0, cycles, radians, certain);
            default -> new Dimension(0, 0, 0, certain);
        };
    }
}
