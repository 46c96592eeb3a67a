package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/** Tells a parameter named i or j from the imaginary unit in a list of roots. It is the unit where that gives conjugate pairs. */
final class ImaginaryUnit {
    private ImaginaryUnit() {}

    /** {@code list} reads all the roots, given a reader for the text of one. */
    static List<Complex> roots(PlacedValue field, Function<Function<String, Complex>, List<Complex>> list) {
        Symbols symbols = field.symbols();
        List<String> texts = new ArrayList<>();
        List<Complex> asParameters = list.apply(text -> {
            texts.add(text);
            return Numerals.complex(text, symbols);
        });
        List<String> clashes =
                Stream.of("i", "j").filter(symbols.declared()::contains).toList();
        for (String letter : clashes) {
            // First only where it touches a number, since -10/i + 2i has both meanings.
            for (Pattern unit : List.of(Numerals.imaginary(letter, true), Numerals.imaginary(letter, false))) {
                List<Complex> roots = attempt(list, text -> Numerals.complex(text, symbols, unit));
                if (!roots.equals(asParameters) && arePairs(roots)) {
                    warn(
                            field,
                            texts,
                            unit,
                            letter + " is read as the imaginary unit, and not as the parameter " + letter);
                    return roots;
                }
            }
        }
        for (String letter : clashes) {
            warn(
                    field,
                    texts,
                    Numerals.imaginary(letter, true),
                    letter + " is read as the parameter, and not as the imaginary unit");
        }
        return asParameters;
    }

    private static List<Complex> attempt(
            Function<Function<String, Complex>, List<Complex>> list, Function<String, Complex> read) {
        try {
            return list.apply(read);
        } catch (BadInputException noRoots) {
            return List.of();
        }
    }

    private static boolean arePairs(List<Complex> roots) {
        List<Complex> above = side(roots, 1);
        List<Complex> below = side(roots, -1);
        return !above.isEmpty()
                && above.size() == below.size()
                && above.stream()
                        .allMatch(root -> Collections.frequency(above, root) == Collections.frequency(below, root));
    }

    private static List<Complex> side(List<Complex> roots, int sign) {
        return roots.stream()
                .filter(root -> sign * root.im() > 0)
                .map(root -> new Complex(root.re() + 0.0, Math.abs(root.im())))
                .toList();
    }

    private static void warn(PlacedValue field, List<String> texts, Pattern unit, String reading) {
        texts.stream()
                .filter(text -> unit.matcher(text).find())
                .findFirst()
                .ifPresent(
                        text -> field.warn("in " + Messages.quoted(text) + ", " + reading + "; rename the parameter"));
    }
}
