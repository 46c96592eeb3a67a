package org.intersample.core.internal.expression;

import java.util.List;
import java.util.Map;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;

/**
 * Gives a formula, or any part of one, its value as a ratio of polynomials. Refusals name the character at fault.
 *
 * @param variable s or z
 * @param values the values of the names
 */
public record RatioEvaluator(char variable, Map<String, Double> values) {
    private static final int MAX_DEGREE_IN_Z = 256;
    private static final int MAX_POWER = 9999;

    /** Parses and evaluates a whole transfer function. */
    public static Ratio read(String expression, char variable, Symbols symbols) {
        return new RatioEvaluator(variable, symbols.values())
                .causal(ExpressionParser.parse(expression, variable, symbols));
    }

    /** The value of a whole transfer function, whose dead time must not be negative. */
    public Ratio causal(Formula formula) {
        Ratio ratio = evaluate(formula);
        if (ratio.delay() < 0) {
            throw new BadInputException(
                    "the expression has a negative dead time, which would predict the future; write it as exp(-0.5s)");
        }
        return ratio;
    }

    public Ratio evaluate(Formula formula) {
        if (formula instanceof Formula.Numeral numeral) {
            return checked(Ratio.constant(numeral.value()), formula);
        }
        if (formula instanceof Formula.Named named) {
            Double value = values.get(named.name());
            if (value == null) {
                throw named.at().fault(named.name() + " is defined further down", "move it above its first use");
            }
            return Ratio.constant(value);
        }
        if (formula instanceof Formula.Variable typed) {
            if (typed.letter() != variable) {
                throw typed.at().fault("unexpected '" + typed.letter() + "'", ExpressionParser.writeIn(variable));
            }
            return Ratio.VARIABLE;
        }
        if (formula instanceof Formula.Sum sum) {
            return sum(sum.terms());
        }
        if (formula instanceof Formula.Product product) {
            Ratio result = Ratio.constant(1);
            for (Formula factor : product.factors()) {
                result = checked(result.times(evaluate(factor)), factor);
            }
            return result;
        }
        if (formula instanceof Formula.Quotient quotient) {
            return quotient(evaluate(quotient.top()), evaluate(quotient.bottom()), quotient.bottom());
        }
        if (formula instanceof Formula.Negation negation) {
            return evaluate(negation.operand()).times(Ratio.constant(-1));
        }
        return formula instanceof Formula.Power power ? power(power) : call((Formula.FunctionCall) formula);
    }

    /** Refuses a result that is past the limit of the degree or is not finite, at the part that led to it. */
    public Ratio checked(Ratio ratio, Formula part) {
        int limit = variable == 's' ? Limits.degree() : MAX_DEGREE_IN_Z;
        if (ratio.degree() > limit) {
            throw part.at().fault("the degree is past the limit of " + limit, "give lists of numbers or matrices");
        }
        if (!ratio.isFinite()) {
            throw part.at().fault("a number is not finite in double precision", "rescale the model");
        }
        return ratio;
    }

    private Ratio sum(List<Formula> terms) {
        Ratio sum = evaluate(terms.get(0));
        for (Formula next : terms.subList(1, terms.size())) {
            Ratio term = evaluate(next);
            if (term.delay() != sum.delay()) {
                throw next.at()
                        .fault(
                                "terms with different dead times cannot be added",
                                "make exp(...) a factor of the whole expression");
            }
            sum = checked(sum.plus(term), next);
        }
        return sum;
    }

    private Ratio quotient(Ratio top, Ratio bottom, Formula divisor) {
        if (bottom.gain() == 0) {
            throw divisor.at().fault("the expression divides by zero", "correct the denominator");
        }
        return checked(top.dividedBy(bottom), divisor);
    }

    private Ratio power(Formula.Power power) {
        Ratio base = evaluate(power.base());
        Ratio typed = evaluate(power.exponent());
        double exponent = typed.gain();
        boolean whole = exponent == Math.rint(exponent) && Math.abs(exponent) <= MAX_POWER;
        if (!typed.isConstant() || (!whole && !base.isConstant())) {
            throw power.exponent()
                    .at()
                    .fault("a power must be a whole number of at most four digits", "write it as in (s+1)^2");
        }
        if (!whole) {
            return real(Math.pow(base.gain(), exponent), power);
        }
        Ratio result = Ratio.constant(1);
        for (int k = 0; k < Math.abs(exponent); k++) {
            result = checked(result.times(base), power);
        }
        return exponent < 0 ? quotient(Ratio.constant(1), result, power) : result;
    }

    private Ratio call(Formula.FunctionCall call) {
        Ratio argument = evaluate(call.argument());
        if (argument.isConstant()) {
            return real(apply(call.function(), argument.gain()), call);
        }
        if (!call.function().equals("exp")) {
            throw call.at()
                    .fault(call.function() + "(...) must hold a number", "approximate it by a ratio of polynomials");
        }
        if (variable != 's') {
            throw call.at().fault("exp(...) must hold a number here", "write a delay of k samples as z^-k");
        }
        double slope = argument.slope()
                .orElseThrow(() ->
                        call.at().fault("exp(...) must hold a multiple of s", "write a dead time as in exp(-0.5s)"));
        return new Ratio(1, List.of(), List.of(), 0 - slope);
    }

    private static double apply(String function, double x) {
        return switch (function) {
            case "exp" -> Math.exp(x);
            case "sqrt" -> Math.sqrt(x);
            case "log", "ln" -> Math.log(x);
            case "log10" -> Math.log10(x);
            case "sin" -> Math.sin(x);
            case "cos" -> Math.cos(x);
            case "tan" -> Math.tan(x);
            case "atan" -> Math.atan(x);
            case "abs" -> Math.abs(x);
            default -> throw new IllegalArgumentException("there is no function " + function);
        };
    }

    private Ratio real(double value, Formula part) {
        if (Double.isNaN(value)) {
            throw part.at().fault("the result is not a real number", "check the sign of the argument");
        }
        return checked(Ratio.constant(value), part);
    }
}
