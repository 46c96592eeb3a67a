package org.intersample.core.internal.expression;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;

/**
 * Reads a transfer function as people type it.
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed | power}
 * signed  = {"+" | "-"} power
 * power   = atom [("^" | "**") ["-"] atom]
 * atom    = number [prefix] | parameter | variable | "pi" | function "(" sum ")" | "(" sum ")"
 * </pre>
 */
public final class ExpressionParser {
    private static final int MAX_LENGTH = 20_000;
    private static final int MAX_DEPTH = 50;
    private static final int MAX_DEGREE_IN_Z = 256;
    private static final Pattern NUMBER = Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final int MAX_POWER = 9999;
    private static final List<String> FUNCTIONS =
            List.of("sqrt", "log", "ln", "log10", "sin", "cos", "tan", "atan", "abs");

    private final String text;
    private final char variable;
    private final Symbols symbols;
    private int position;
    private int depth;

    private ExpressionParser(String text, char variable, Symbols symbols) {
        this.text = text;
        this.symbols = symbols;
        this.variable = variable;
    }

    /** Refusals name the character at fault. */
    public static Ratio parse(String expression, char variable, Symbols symbols) {
        if (expression.length() > MAX_LENGTH) {
            throw new BadInputException("the expression has " + expression.length() + " characters, past the limit of "
                    + MAX_LENGTH + "; give coefficients or matrices");
        }
        ExpressionParser parser = new ExpressionParser(plainSymbols(expression), variable, symbols);
        Ratio ratio = parser.sum();
        if (parser.peek() != 0 || parser.position < parser.text.length()) {
            throw parser.unexpected();
        }
        if (ratio.delay() < 0) {
            throw new BadInputException(
                    "the expression has a negative dead time, which would predict the future; write it as exp(-0.5s)");
        }
        return ratio;
    }

    /** Replaces the symbols that word processors put in. */
    private static String plainSymbols(String expression) {
        return expression
                .replaceAll("[−–]", "-")
                .replaceAll("[×·⋅]", "*")
                .replace("²", "^2")
                .replace("³", "^3")
                .replace("π", "pi")
                .replaceAll("[\\h\\v]", " ");
    }

    private Ratio sum() {
        Ratio sum = product();
        while (peek() == '+' || peek() == '-') {
            Ratio term = product();
            if (term.delay() != sum.delay()) {
                throw fault(
                        "terms with different dead times cannot be added",
                        "make exp(...) a factor of the whole expression");
            }
            sum = checked(sum.plus(term));
        }
        return sum;
    }

    private Ratio product() {
        Ratio product = signed();
        while (true) {
            if (take("*")) {
                product = checked(product.times(signed()));
            } else if (take("/")) {
                product = quotient(product, signed());
                if (startsFactor()) {
                    throw fault(
                            "it is unclear whether this factor is above or below the line",
                            "put the whole denominator in brackets, as in 1/(s(s+1)), or write *");
                }
            } else if (startsFactor()) {
                product = checked(product.times(power()));
            } else {
                return product;
            }
        }
    }

    private Ratio signed() {
        double sign = 1;
        if (peek() == '-' && (text.startsWith(" ---", position - 1) || text.startsWith("----", position))) {
            throw fault(
                    "these dashes look like a fraction bar",
                    "write / and put brackets around what is above and below it");
        }
        while (peek() == '+' || peek() == '-') {
            sign *= text.charAt(position++) == '-' ? -1 : 1;
        }
        return power().times(Ratio.constant(sign));
    }

    private Ratio power() {
        Ratio base = atom();
        if (!take("^") && !take("**")) {
            return base;
        }
        int sign = take("-") ? -1 : 1;
        if (sign > 0) {
            take("+");
        }
        Ratio typed = atom();
        double exponent = sign * typed.gain();
        boolean whole = exponent == Math.rint(exponent) && Math.abs(exponent) <= MAX_POWER;
        if (!typed.isConstant() || (!whole && !base.isConstant())) {
            throw fault("a power must be a whole number of at most four digits", "write it as in (s+1)^2");
        }
        if (!whole) {
            return real(Math.pow(base.gain(), exponent));
        }
        Ratio result = Ratio.constant(1);
        for (int k = 0; k < Math.abs(exponent); k++) {
            result = checked(result.times(base));
        }
        return exponent < 0 ? quotient(Ratio.constant(1), result) : result;
    }

    private Ratio atom() {
        Optional<Matcher> number = match(NUMBER);
        if (number.isPresent()) {
            double value = Double.parseDouble(number.get().group());
            if (value == 0 && number.get().group(1).matches(".*[1-9].*")) {
                throw fault("a number is too small for double precision", "rescale the model");
            }
            return checked(
                    Ratio.constant(Symbols.shifted(value, prefix(number.get().group()))));
        }
        String word = word();
        // As in K/(Ts + 1), a parameter may touch the s that it multiplies.
        String name = symbols.declared().contains(word) || !word.endsWith("s") || FUNCTIONS.contains(word)
                ? word
                : word.substring(0, word.length() - 1);
        Double parameter = symbols.values().get(name);
        if (parameter != null) {
            if (name.equals(String.valueOf(variable))) {
                throw fault(name + " is both a parameter and the variable", "rename the parameter");
            }
            position += name.length();
            return Ratio.constant(parameter);
        }
        if (FUNCTIONS.contains(word)) {
            position += word.length();
            return function(word);
        }
        // Letters may run together, as in 2pis, but only those that the grammar knows.
        if (symbols.prefixes()
                && (symbols.declared().contains(word)
                        || (word.length() > 1 && !word.matches("(?i)(?:pi|exp|[sz])++\\d*")))) {
            throw unexpected();
        }
        if (take("pi")) {
            return Ratio.constant(Math.PI);
        }
        if (take("exp")) {
            return exponential();
        }
        if (take(String.valueOf(variable))) {
            return Ratio.VARIABLE;
        }
        return bracket();
    }

    /** The power of ten of an SI prefix that touches the number just read, or 0. */
    private int prefix(String number) {
        String suffix = symbols.prefixes() && !text.startsWith(" ", position) ? word() : "";
        OptionalInt power = Symbols.power(suffix);
        if (power.isEmpty()) {
            return 0;
        }
        if (symbols.declared().contains(suffix)) {
            throw fault(
                    suffix + " may be a prefix or the parameter " + suffix,
                    "write " + number + "e" + power.getAsInt() + " or " + number + "*" + suffix);
        }
        position += suffix.length();
        return power.getAsInt();
    }

    /** The name that starts here, which is not consumed. */
    private String word() {
        if (!Character.isLetter(peek()) && peek() != '_') {
            return "";
        }
        int end = position;
        while (end < text.length() && (Character.isLetterOrDigit(text.charAt(end)) || text.charAt(end) == '_')) {
            end++;
        }
        return text.substring(position, end);
    }

    private Ratio exponential() {
        Ratio argument = bracket();
        if (argument.isConstant()) {
            return real(Math.exp(argument.gain()));
        }
        if (variable != 's') {
            throw fault("exp(...) must hold a number here", "write a delay of k samples as z^-k");
        }
        double slope = argument.slope()
                .orElseThrow(() -> fault("exp(...) must hold a multiple of s", "write a dead time as in exp(-0.5s)"));
        return new Ratio(1, List.of(), List.of(), 0 - slope);
    }

    private Ratio function(String name) {
        Ratio argument = bracket();
        if (!argument.isConstant()) {
            throw fault(name + "(...) must hold a number", "approximate it by a ratio of polynomials");
        }
        double x = argument.gain();
        return real(
                switch (name) {
                    case "sqrt" -> Math.sqrt(x);
                    case "log", "ln" -> Math.log(x);
                    case "log10" -> Math.log10(x);
                    case "sin" -> Math.sin(x);
                    case "cos" -> Math.cos(x);
                    case "tan" -> Math.tan(x);
                    case "atan" -> Math.atan(x);
                    default -> Math.abs(x);
                });
    }

    private Ratio real(double value) {
        if (Double.isNaN(value)) {
            throw fault("the result is not a real number", "check the sign of the argument");
        }
        return checked(Ratio.constant(value));
    }

    private Ratio bracket() {
        if (!take("(")) {
            throw unexpected();
        }
        if (++depth > MAX_DEPTH) {
            throw fault("brackets are nested past the limit of " + MAX_DEPTH, "simplify the expression");
        }
        Ratio inner = sum();
        if (!take(")")) {
            throw position == text.length() ? fault("a bracket is not closed", "add )") : unexpected();
        }
        depth--;
        return inner;
    }

    private Ratio quotient(Ratio top, Ratio bottom) {
        if (bottom.gain() == 0) {
            throw fault("the expression divides by zero", "correct the denominator");
        }
        return checked(top.dividedBy(bottom));
    }

    private Ratio checked(Ratio ratio) {
        int limit = variable == 's' ? Limits.degree() : MAX_DEGREE_IN_Z;
        if (ratio.degree() > limit) {
            throw fault("the degree is past the limit of " + limit, "give lists of numbers or matrices");
        }
        if (!ratio.isFinite()) {
            throw fault("a number is not finite in double precision", "rescale the model");
        }
        return ratio;
    }

    private boolean startsFactor() {
        return peek() == '(' || Character.isLetter(peek());
    }

    private char peek() {
        while (position < text.length() && text.charAt(position) == ' ') {
            position++;
        }
        return position < text.length() ? text.charAt(position) : 0;
    }

    private boolean take(String symbol) {
        boolean found = peek() != 0 && text.regionMatches(true, position, symbol, 0, symbol.length());
        position += found ? symbol.length() : 0;
        return found;
    }

    private Optional<Matcher> match(Pattern pattern) {
        Matcher matcher = pattern.matcher(text);
        if (peek() == 0 || !matcher.region(position, text.length()).lookingAt()) {
            return Optional.empty();
        }
        position = matcher.end();
        return Optional.of(matcher);
    }

    private BadInputException unexpected() {
        char found = peek();
        if (position == text.length()) {
            return fault("the expression ends too early", "add the missing term");
        }
        String name = word();
        if (symbols.prefixes() && !name.isEmpty() && !name.equals("s") && !name.equals("z")) {
            return symbols.declared().contains(name)
                    ? fault(name + " is defined further down", "move it above its first use")
                    : fault("unexpected '" + found + "'", "check the spelling, or define it under parameters");
        }
        String fix = switch (found) {
            case ')' -> "remove it or add the matching (";
            case ',' -> "write decimals with a point";
            case 's', 'z' ->
                variable == 's'
                        ? "this model is continuous, so write it in s"
                        : "this model is discrete, so write it in z";
            default ->
                Character.isDigit(found)
                        ? "put an operator before the number"
                        : "use numbers, " + variable + ", pi, + - * / ^ and round brackets";
        };
        return fault("unexpected '" + (Character.isISOControl(found) ? '?' : found) + "'", fix);
    }

    private BadInputException fault(String cause, String fix) {
        String shown = text.length() <= 80
                ? text
                : text.substring(Math.max(0, position - 40), Math.min(text.length(), position + 40));
        return new BadInputException(cause + " at character " + (position + 1) + " of \""
                + shown.replaceAll("\\p{Cntrl}", "?") + "\"; " + fix);
    }
}
