package org.intersample.core.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;

/**
 * Reads an expression as people type it. Refusals name the character at fault.
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed | power}
 * signed  = {"+" | "-"} power
 * power   = atom [("^" | "**") ["-"] atom]
 * atom    = number [prefix] | name | variable | "pi" | function "(" sum ")" | "e^" exponent | "(" sum ")"
 * </pre>
 *
 * A word that is a known name always stays whole. Any other may be split by {@link JoinedNames}.
 */
public final class ExpressionParser {
    private static final int MAX_LENGTH = 20_000;
    private static final int MAX_DEPTH = 50;
    /** Each division may deepen the tree. */
    private static final int MAX_DIVISIONS = 1000;

    private static final Pattern NUMBER = Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Pattern RAISED = Pattern.compile(" *+(?:\\^|\\*\\*)");
    private static final List<String> FUNCTIONS =
            List.of("sqrt", "log", "ln", "log10", "sin", "cos", "tan", "atan", "abs");

    private final String text;
    private final String variables;
    private final Set<String> names;
    private final boolean prefixes;
    private int position;
    private int depth;
    private int divisions;

    private ExpressionParser(String text, String variables, Set<String> names, boolean prefixes) {
        this.text = text;
        this.variables = variables;
        this.names = names;
        this.prefixes = prefixes;
    }

    /** An expression in one variable and the parameters. */
    public static Formula parse(String expression, char variable, Symbols symbols) {
        return new ExpressionParser(
                        plainSymbols(expression), String.valueOf(variable), symbols.declared(), symbols.prefixes())
                .whole();
    }

    /**
     * An expression in these names, whose numbers may have SI prefixes. Positions count in the text as given, so a caller that has cut
     * off the start of a line can put spaces in its place.
     *
     * @param variables "s", "z", or "sz" for either; with "sz", a name s or z hides that variable
     */
    public static Formula parse(String expression, String variables, Set<String> names) {
        return new ExpressionParser(plainSymbols(expression), variables, names, true).whole();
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

    private Formula whole() {
        if (text.length() > MAX_LENGTH) {
            throw new BadInputException("the expression has " + text.length() + " characters, past the limit of "
                    + MAX_LENGTH + "; give coefficients or matrices");
        }
        Formula formula = sum();
        if (peek() != 0 || position < text.length()) {
            throw unexpected();
        }
        return formula;
    }

    private Formula sum() {
        List<Formula> terms = new ArrayList<>(List.of(product()));
        while (peek() == '+' || peek() == '-') {
            terms.add(product());
        }
        return terms.size() == 1
                ? terms.get(0)
                : new Formula.Sum(List.copyOf(terms), terms.get(0).at());
    }

    private Formula product() {
        List<Formula> factors = new ArrayList<>(List.of(signed()));
        while (true) {
            if (take("*")) {
                factors.add(signed());
            } else if (take("/")) {
                if (++divisions > MAX_DIVISIONS) {
                    throw fault("the divisions are past the limit of " + MAX_DIVISIONS, "simplify the expression");
                }
                Formula top = productOf(factors);
                factors = new ArrayList<>(List.of(new Formula.Quotient(top, signed(), top.at())));
                if (startsFactor()) {
                    throw fault(
                            "it is unclear whether this factor is above or below the line",
                            "put the whole denominator in brackets, as in 1/(s(s+1)), or write *");
                }
            } else if (startsFactor()) {
                factors.add(power());
            } else {
                return productOf(factors);
            }
        }
    }

    private static Formula productOf(List<Formula> factors) {
        return factors.size() == 1
                ? factors.get(0)
                : new Formula.Product(List.copyOf(factors), factors.get(0).at());
    }

    private Formula signed() {
        if (peek() == '-' && (text.startsWith(" ---", position - 1) || text.startsWith("----", position))) {
            throw fault(
                    "these dashes look like a fraction bar",
                    "write / and put brackets around what is above and below it");
        }
        TextPosition start = here();
        boolean negative = false;
        while (peek() == '+' || peek() == '-') {
            negative ^= text.charAt(position++) == '-';
        }
        return negative ? new Formula.Negation(power(), start) : power();
    }

    private Formula power() {
        Formula base = atom();
        if (match(RAISED).isEmpty()) {
            return base;
        }
        Formula exponent = exponent(false);
        // No name can be raised to a power of s, so this e is Euler's even beside a name e.
        return base instanceof Formula.Named named
                        && named.name().equals("e")
                        && !exponent.all(Formula.Variable.class).isEmpty()
                ? new Formula.FunctionCall("exp", exponent, base.at())
                : new Formula.Power(base, exponent, base.at());
    }

    /** If {@code touching}, the exponent goes on over the letters that touch it, as in e^-2s. */
    private Formula exponent(boolean touching) {
        TextPosition start = here();
        boolean negative = take("-");
        if (!negative) {
            take("+");
        }
        boolean closed = peek() == '(' || peek() == '{';
        deeper();
        List<Formula> factors = new ArrayList<>(List.of(peek() == '{' ? bracket("{", "}") : atom()));
        while ((touching || factors.get(0) instanceof Formula.Variable) && !closed && touchesLetter()) {
            factors.add(atom());
        }
        depth--;
        Formula size = productOf(factors);
        if (touching && !closed && size.all(Formula.Variable.class).isEmpty() && peek() != 0) {
            throw fault("it is unclear where the power of e ends", "put it in brackets, as in e^(-0.5*s)");
        }
        return negative ? new Formula.Negation(size, start) : size;
    }

    private boolean touchesLetter() {
        return position < text.length()
                && text.charAt(position - 1) != ' '
                && Character.isLetter(text.charAt(position));
    }

    private Formula atom() {
        TextPosition start = here();
        Optional<Matcher> number = match(NUMBER);
        if (number.isPresent()) {
            double value = Double.parseDouble(number.get().group());
            if (value == 0 && number.get().group(1).matches(".*[1-9].*")) {
                throw start.fault("a number is too small for double precision", "rescale the model");
            }
            return new Formula.Numeral(
                    Symbols.shifted(value, prefix(number.get().group())), start);
        }
        String word = firstFactor(word());
        if (names.contains(word)) {
            if (word.equals(variables)) {
                throw fault(word + " is both a parameter and the variable", "rename the parameter");
            }
            position += word.length();
            return new Formula.Named(word, start);
        }
        if (FUNCTIONS.contains(word)) {
            position += word.length();
            return new Formula.FunctionCall(word, bracket("(", ")"), start);
        }
        if (word.equals("e") && isRaised(position + 1)) {
            position++;
            match(RAISED);
            return new Formula.FunctionCall("exp", exponent(true), start);
        }
        // Letters may run together, as in 2pis, but only those that the grammar knows.
        if (prefixes && word.length() > 1 && !word.matches("(?i)(?:pi|exp|[sz])++\\d*")) {
            throw unexpected();
        }
        if (take("pi")) {
            return new Formula.Numeral(Math.PI, start);
        }
        if (take("exp")) {
            return new Formula.FunctionCall("exp", bracket("(", ")"), start);
        }
        for (String variable : letters()) {
            if (take(variable)) {
                return new Formula.Variable(variable.charAt(0), start);
            }
        }
        return bracket("(", ")");
    }

    /** The word that starts here, or the first of the factors that it runs together. */
    private String firstFactor(String word) {
        if (word.length() < 2 || names.contains(word) || FUNCTIONS.contains(word)) {
            return word;
        }
        String stem = word.substring(0, word.length() - 1);
        if (word.endsWith("s") && names.contains(stem)) {
            return stem;
        }
        List<String> letters =
                letters().stream().filter(letter -> !names.contains(letter)).toList();
        List<String> tails = new ArrayList<>(letters);
        tails.add("exp");
        if (!names.contains("e") && isRaised(position + word.length())) {
            tails.add("e");
        }
        List<List<String>> splits = JoinedNames.splits(word, names, letters, tails);
        if (splits.size() > 1) {
            throw fault(
                    word + " may be "
                            + splits.stream()
                                    .limit(2)
                                    .map(pieces -> String.join("*", pieces))
                                    .collect(Collectors.joining(" or ")),
                    "write * between the factors");
        }
        return splits.isEmpty() ? word : splits.get(0).get(0);
    }

    private List<String> letters() {
        return variables.chars().mapToObj(Character::toString).toList();
    }

    private boolean isRaised(int from) {
        return RAISED.matcher(text).region(from, text.length()).lookingAt();
    }

    /** The power of ten of an SI prefix that touches the number just read, or 0. */
    private int prefix(String number) {
        String suffix = prefixes && !text.startsWith(" ", position) ? word() : "";
        OptionalInt power = Symbols.power(suffix);
        if (power.isEmpty()) {
            return 0;
        }
        if (names.contains(suffix)) {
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

    private Formula bracket(String open, String close) {
        if (!take(open)) {
            throw unexpected();
        }
        deeper();
        Formula inner = sum();
        if (!take(close)) {
            throw position == text.length() ? fault("a bracket is not closed", "add " + close) : unexpected();
        }
        depth--;
        return inner;
    }

    private void deeper() {
        if (++depth > MAX_DEPTH) {
            throw fault("brackets are nested past the limit of " + MAX_DEPTH, "simplify the expression");
        }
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
        if (prefixes && !name.isEmpty() && !name.equals("s") && !name.equals("z")) {
            return fault(
                    "unexpected '" + name.substring(0, Math.min(name.length(), 40)) + "'",
                    "check the spelling, or define it under parameters");
        }
        String fix = switch (found) {
            case ')' -> "remove it or add the matching (";
            case ',' -> "write decimals with a point";
            case 's', 'z' -> writeIn(variables.charAt(0));
            default ->
                Character.isDigit(found)
                        ? "put an operator before the number"
                        : "use numbers, " + String.join(" or ", letters()) + ", pi, + - * / ^ and round brackets";
        };
        return fault("unexpected '" + (Character.isISOControl(found) ? '?' : found) + "'", fix);
    }

    static String writeIn(char variable) {
        return variable == 's'
                ? "this model is continuous, so write it in s"
                : "this model is discrete, so write it in z";
    }

    /** The next character that is not a space. */
    private TextPosition here() {
        peek();
        return new TextPosition(text, position);
    }

    private BadInputException fault(String cause, String fix) {
        return new TextPosition(text, position).fault(cause, fix);
    }
}
