package org.intersample.io.internal.script.matlab;

import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Complex;
import org.intersample.io.internal.script.flow.Cursor;
import org.intersample.io.internal.script.value.Numeric;
import org.jspecify.annotations.Nullable;

/** Reads MATLAB's numbers and strings. */
final class MatlabLiterals {
    private MatlabLiterals() {}

    static double decimal(Cursor in) {
        int start = in.position;
        skipDigits(in);
        // The point of 2.*x and 1... belongs to the operator.
        if (in.peek() == '.' && "*/\\^'".indexOf(in.peek(1)) < 0 && !in.at("...")) {
            in.position++;
            skipDigits(in);
        }
        int sign = in.peek(1) == '+' || in.peek(1) == '-' ? 1 : 0;
        if ("eEdD".indexOf(in.peek()) >= 0 && in.atDigit(1 + sign)) {
            in.position += 1 + sign;
            skipDigits(in);
        }
        return Double.parseDouble(
                in.text.substring(start, in.position).replace('d', 'e').replace('D', 'e'));
    }

    private static void skipDigits(Cursor in) {
        while (in.atDigit(0)) {
            in.position++;
        }
    }

    /** With {@code typed}, it stands in a problem file and may have an SI prefix. */
    static Numeric number(Cursor in, @Nullable Symbols typed) {
        double value = decimal(in);
        String suffix = in.word();
        boolean imaginary = suffix.length() == 1 && "ijIJ".contains(suffix);
        int power = typed == null ? 0 : Symbols.power(suffix).orElse(0);
        if (!imaginary && power == 0) {
            if (typed == null && !suffix.isEmpty()) {
                throw in.unexpected();
            }
            return Numeric.of(value);
        }
        if (typed != null && typed.declared().contains(suffix)) {
            throw in.fault("the " + suffix + " after a number may be a prefix or a parameter");
        }
        in.position += suffix.length();
        return imaginary ? Numeric.of(new Complex(0, value)) : Numeric.of(Symbols.shifted(value, power));
    }

    static String string(Cursor in) {
        char quote = in.peek();
        StringBuilder text = new StringBuilder();
        for (in.position++; in.peek() != quote || in.peek(1) == quote; in.position++) {
            if (in.peek() == '\n') {
                throw in.fault("a quote is not closed");
            }
            // Octave writes \" for a quote, where in MATLAB a path may end in \.
            boolean escape = quote == '"' && (in.at("\\\\") || (in.at("\\\"") && quoteFollows(in)));
            in.position += escape || in.peek() == quote ? 1 : 0;
            text.append(in.peek());
        }
        in.position++;
        return text.toString();
    }

    private static boolean quoteFollows(Cursor in) {
        int offset = 2;
        while (in.peek(offset) != '\n' && in.peek(offset) != '"') {
            offset++;
        }
        return in.peek(offset) == '"';
    }
}
