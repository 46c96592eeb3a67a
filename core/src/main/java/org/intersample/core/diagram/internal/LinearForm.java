package org.intersample.core.diagram.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Formula;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;

/** The value of a right side: a transfer function on each signal and dead time. A part that holds no signal is a form on the number 1. */
final class LinearForm {
    private static final String ONE = "1";
    private static final MathContext SAME_DELAY = new MathContext(13);

    /** Each without a dead time of its own. */
    private final Map<Tap, Ratio> terms = new LinkedHashMap<>();

    /** A signal as it was some seconds ago. */
    record Tap(String signal, double delay) {
        Tap {
            // Sums of the same delays in another order must be one delay.
            delay = new BigDecimal(delay).round(SAME_DELAY).doubleValue();
        }
    }

    /** What the names in a formula stand for. */
    record Scope(RatioEvaluator evaluator, Set<String> signals, Map<String, Ratio> blocks) {}

    private LinearForm() {}

    private static LinearForm of(String signal, Ratio ratio) {
        LinearForm form = new LinearForm();
        form.add(new Tap(signal, ratio.delay()), new Ratio(ratio.gain(), ratio.top(), ratio.bottom(), 0));
        return form;
    }

    /** The terms of a whole right side that are not zero. */
    static Map<Tap, Ratio> terms(Formula formula, Scope scope) {
        Map<Tap, Ratio> terms = evaluate(formula, scope).terms;
        terms.values().removeIf(ratio -> ratio.gain() == 0);
        for (Tap tap : terms.keySet()) {
            if (tap.signal().equals(ONE)) {
                throw formula.at()
                        .fault(
                                "a term has no signal, so the equation is not linear,",
                                "multiply it by a signal, or leave a constant offset out, since signals are changes from an operating point");
            }
            if (tap.delay() < 0) {
                throw formula.at()
                        .fault("the dead time on " + tap.signal() + " is negative", "write it as in exp(-0.5*s)");
            }
        }
        return terms;
    }

    private static LinearForm evaluate(Formula formula, Scope scope) {
        if (formula instanceof Formula.Named named && scope.signals().contains(named.name())) {
            return of(named.name(), Ratio.constant(1));
        }
        if (formula instanceof Formula.Named named && scope.blocks().containsKey(named.name())) {
            return of(ONE, Objects.requireNonNull(scope.blocks().get(named.name())));
        }
        if (formula instanceof Formula.Sum sum) {
            LinearForm total = new LinearForm();
            sum.terms().forEach(term -> evaluate(term, scope).terms.forEach(total::add));
            return total.checked(formula, scope);
        }
        if (formula instanceof Formula.Product product) {
            LinearForm total = of(ONE, Ratio.constant(1));
            for (Formula factor : product.factors()) {
                total = total.times(evaluate(factor, scope), factor).checked(factor, scope);
            }
            return total;
        }
        if (formula instanceof Formula.Quotient quotient) {
            return evaluate(quotient.top(), scope)
                    .dividedBy(evaluate(quotient.bottom(), scope), quotient.bottom())
                    .checked(formula, scope);
        }
        if (formula instanceof Formula.Negation negation) {
            return of(ONE, Ratio.constant(-1)).times(evaluate(negation.operand(), scope), formula);
        }
        for (Formula.Named named : formula.all(Formula.Named.class)) {
            if (scope.signals().contains(named.name())) {
                throw notLinear(named, "the signal " + named.name() + " stands in a power or a function");
            }
            if (scope.blocks().containsKey(named.name())) {
                throw named.at()
                        .fault("the block " + named.name() + " stands in a power or a function", "write a product");
            }
        }
        return of(ONE, scope.evaluator().evaluate(formula));
    }

    private static BadInputException notLinear(Formula part, String cause) {
        return part.at()
                .fault(
                        cause + ", which is not linear,",
                        "linearize about an operating point, with that point's values as parameters");
    }

    private void add(Tap tap, Ratio ratio) {
        terms.merge(tap, ratio, Ratio::plus);
    }

    private Optional<String> signal() {
        return terms.keySet().stream()
                .map(Tap::signal)
                .filter(name -> !name.equals(ONE))
                .findFirst();
    }

    private LinearForm times(LinearForm other, Formula factor) {
        if (signal().isPresent() && other.signal().isPresent()) {
            throw notLinear(
                    factor,
                    "the signals " + signal().get() + " and " + other.signal().get() + " are multiplied");
        }
        LinearForm product = new LinearForm();
        terms.forEach((left, first) -> other.terms.forEach((right, second) -> product.add(
                new Tap(left.signal().equals(ONE) ? right.signal() : left.signal(), left.delay() + right.delay()),
                first.times(second))));
        return product;
    }

    private LinearForm dividedBy(LinearForm other, Formula divisor) {
        if (other.signal().isPresent()) {
            throw notLinear(
                    divisor,
                    "the equation divides by the signal " + other.signal().get());
        }
        if (other.terms.size() > 1) {
            throw divisor.at()
                    .fault(
                            "a dead time stands in a sum below the line, which is a feedback loop around it,",
                            "move the dead time out of that loop, or approximate it by a ratio of polynomials");
        }
        Map.Entry<Tap, Ratio> bottom = other.terms.entrySet().iterator().next();
        if (bottom.getValue().gain() == 0) {
            throw divisor.at().fault("the expression divides by zero", "correct the denominator");
        }
        LinearForm quotient = new LinearForm();
        terms.forEach((tap, ratio) -> quotient.add(
                new Tap(tap.signal(), tap.delay() - bottom.getKey().delay()), ratio.dividedBy(bottom.getValue())));
        return quotient;
    }

    private LinearForm checked(Formula part, Scope scope) {
        if (terms.size() > DiagramNames.MOST_SIGNALS) {
            throw part.at()
                    .fault(
                            "the terms with different dead times are past the limit of " + DiagramNames.MOST_SIGNALS,
                            "simplify the expression");
        }
        terms.values().forEach(ratio -> scope.evaluator().checked(ratio, part));
        return this;
    }
}
