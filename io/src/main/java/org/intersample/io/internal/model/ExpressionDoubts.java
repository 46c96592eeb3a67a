package org.intersample.io.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.core.internal.expression.Formula;
import org.intersample.core.internal.expression.RatioEvaluator;

/** Warns where a typed transfer function is valid, but its writer may have meant another. */
final class ExpressionDoubts {
    /** A sample rate beside s is usual, as in 1 + 1.5*s/fs. */
    private static final Pattern SAMPLE_RATE = Pattern.compile("(?i)f_?(?:s.*|pwm|clk|ctrl|adc)|.*rate.*");

    private final PlacedValue field;
    private final RatioEvaluator evaluator;
    private final Map<String, Dimension> dimensions;

    private ExpressionDoubts(PlacedValue field, RatioEvaluator evaluator) {
        this.field = field;
        this.evaluator = evaluator;
        this.dimensions = field.context().parameters().dimensions();
    }

    static void warn(Formula formula, RatioEvaluator evaluator, PlacedValue field) {
        ExpressionDoubts doubts = new ExpressionDoubts(field, evaluator);
        doubts.ofNames(formula, false);
        if (evaluator.variable() == 's' && doubts.dimensions.values().stream().anyMatch(Dimension::countsCycles)) {
            formula.all(Formula.Sum.class).forEach(doubts::ofHertz);
        }
    }

    /** With both T and Ts defined, Ts may be T*s, unless the variable is a factor beside it, as in Ts*s. */
    private void ofNames(Formula part, boolean besideVariable) {
        if (part instanceof Formula.Named named && !besideVariable) {
            asProduct(named.name())
                    .ifPresent(product -> field.warn(named.name() + " is read as the parameter " + named.name()
                            + ", and not as " + product + ", at " + named.at() + "; write " + product
                            + " if you meant that, and otherwise rename one of the two parameters"));
        }
        boolean beside = !(part instanceof Formula.Sum) && (besideVariable || hasVariableAsFactor(part));
        for (Formula child : part.children()) {
            ofNames(child, beside);
        }
    }

    private static boolean hasVariableAsFactor(Formula part) {
        return part instanceof Formula.Variable
                || (!(part instanceof Formula.Sum) && part.children().stream().anyMatch(ExpressionDoubts::isVariable));
    }

    /** The variable, its negative or its power. */
    private static boolean isVariable(Formula part) {
        return (part instanceof Formula.Negation || part instanceof Formula.Power)
                ? isVariable(part.children().get(0))
                : part instanceof Formula.Variable || (part instanceof Formula.Product && hasVariableAsFactor(part));
    }

    private Optional<String> asProduct(String name) {
        String variable = String.valueOf(evaluator.variable());
        Set<String> names = field.symbols().declared();
        String head = name.substring(0, name.length() - 1);
        if (name.endsWith(variable) && names.contains(head)) {
            return Optional.of(head + "*" + variable);
        }
        return name.startsWith(variable) && names.contains(name.substring(1))
                ? Optional.of(variable + "*" + name.substring(1))
                : Optional.empty();
    }

    /** In 1 + s/fc with fc in hertz, the factor 2*pi is missing. */
    private void ofHertz(Formula.Sum sum) {
        List<Dimension> terms = sum.terms().stream()
                .map(term -> Dimension.of(term, dimensions, evaluator))
                .toList();
        if (sum.all(Formula.Variable.class).isEmpty() || terms.stream().anyMatch(term -> term.radians() != 0)) {
            return;
        }
        for (int k = 0; k < terms.size(); k++) {
            if (terms.get(k).cycles() != 0) {
                sum.terms().get(k).all(Formula.Named.class).stream()
                        .map(Formula.Named::name)
                        .filter(name ->
                                dimensions.getOrDefault(name, Dimension.UNKNOWN).countsCycles()
                                        && !SAMPLE_RATE.matcher(name).matches())
                        .forEach(name -> field.warn(
                                name + " is in hertz, but s is in rad/s and " + name + " is not converted; write 2*pi*"
                                        + name + ", or else give " + name + " without a unit"));
            }
        }
    }
}
