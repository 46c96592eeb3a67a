package org.intersample.core.internal.expression;

import java.util.ArrayList;
import java.util.List;

/** The syntax tree of a typed expression. It holds names and not their values, so it can be evaluated again with others. */
public sealed interface Formula {
    /** Where this part starts. */
    TextPosition at();

    /** A number, with its SI prefix applied. Pi is one too. */
    record Numeral(double value, TextPosition at) implements Formula {}

    /** One of the names that the parser was given. */
    record Named(String name, TextPosition at) implements Formula {}

    /** The letter is s or z. */
    record Variable(char letter, TextPosition at) implements Formula {}

    /** Two terms or more. One that is subtracted is a {@link Negation}, or a product or quotient that starts with one. */
    record Sum(List<Formula> terms, TextPosition at) implements Formula {}

    /** Two factors or more. */
    record Product(List<Formula> factors, TextPosition at) implements Formula {}

    record Quotient(Formula top, Formula bottom, TextPosition at) implements Formula {}

    record Negation(Formula operand, TextPosition at) implements Formula {}

    record Power(Formula base, Formula exponent, TextPosition at) implements Formula {}

    /** The function is named in lower case. e^x is a call of exp. */
    record FunctionCall(String function, Formula argument, TextPosition at) implements Formula {}

    default List<Formula> children() {
        if (this instanceof Sum sum) {
            return sum.terms();
        }
        if (this instanceof Product product) {
            return product.factors();
        }
        if (this instanceof Quotient quotient) {
            return List.of(quotient.top(), quotient.bottom());
        }
        if (this instanceof Power power) {
            return List.of(power.base(), power.exponent());
        }
        if (this instanceof Negation negation) {
            return List.of(negation.operand());
        }
        return this instanceof FunctionCall call ? List.of(call.argument()) : List.of();
    }

    /** The nodes of one kind in this tree, in the order of the text. */
    default <T extends Formula> List<T> all(Class<T> kind) {
        List<T> found = new ArrayList<>();
        collect(kind, found);
        return found;
    }

    private <T extends Formula> void collect(Class<T> kind, List<T> found) {
        if (kind.isInstance(this)) {
            found.add(kind.cast(this));
        }
        for (Formula child : children()) {
            child.collect(kind, found);
        }
    }
}
