package org.intersample.io.internal.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.core.internal.expression.ExpressionParser;
import org.intersample.core.internal.expression.Formula;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/**
 * Reads arithmetic on numbers, parameters and units of time, and finds the dimension of the result. A unit at the end belongs to all that
 * stands before it, as in {@code 1/3 ms}, unless other terms have their own, as in {@code 1/fs + 2 us}. Refusals carry no place.
 */
final class QuantityReader {
    private static final int LONGEST = 1000;
    private static final Pattern LAST_WORD =
            Pattern.compile("(.*?(?:[\\d.)]|\\p{L}(?= ))) *+(\\p{L}++(?:(?<=rad)/s(?:ec)?+)?+)");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*+");
    private static final Pattern EXPONENT = Pattern.compile("(?<=[\\d.])[eE][+-]?\\d++");

    private final boolean resistor;
    private final Symbols symbols;
    private final Map<String, Dimension> dimensions;
    private final Consumer<String> warnings;
    private final Set<String> used = new HashSet<>();

    QuantityReader(Symbols symbols, Map<String, Dimension> dimensions, Consumer<String> warnings) {
        this("", symbols, dimensions, warnings);
    }

    /** For the value of the parameter with this name. */
    QuantityReader(String name, Symbols symbols, Map<String, Dimension> dimensions, Consumer<String> warnings) {
        this.resistor = name.matches("[Rr](?!th).*");
        this.symbols = symbols;
        this.dimensions = dimensions;
        this.warnings = warnings;
    }

    /** The parameters that were met so far. */
    Set<String> used() {
        return used;
    }

    void warn(String warning) {
        warnings.accept(warning);
    }

    /** One value of a parameter, which may also be written as on a datasheet. */
    Quantity parameter(String typed) {
        String text = Numerals.withPlainMinus(typed).strip();
        // The 10K of a resistor is not in doubt.
        Optional<Quantity> printed = DatasheetValue.read(text, symbols.declared(), resistor ? ignored -> {} : warnings);
        if (printed.isPresent()) {
            return printed.get();
        }
        // 1 + 2s and 1/2s may be meant as models, so here no unit belongs to a whole sum, and s must stand apart.
        Optional<String> head = lastWord(text)
                .filter(parts -> UnitOfTime.named(parts.group(2)).isPresent())
                .map(parts -> parts.group(1));
        boolean sum = head.isPresent() && parsed(head.get(), unitsIn(head.get())) instanceof Formula.Sum;
        return sum || text.matches(".*[\\d.)]s") ? evaluated(text) : arithmetic(text);
    }

    /** Whether the text is one number, with or without a prefix or a unit. */
    boolean isLiteral(String text) {
        return tried(text).filter(Quantity::literal).isPresent();
    }

    boolean isValue(String text) {
        return tried(text).isPresent();
    }

    private Optional<Quantity> tried(String text) {
        try {
            return Optional.of(new QuantityReader(symbols, dimensions, ignored -> {}).parameter(text));
        } catch (BadInputException notAValue) {
            return Optional.empty();
        }
    }

    /** The word that ends the text, if it stands where a unit would and is no parameter. */
    Optional<MatchResult> lastWord(String text) {
        Matcher parts = LAST_WORD.matcher(text);
        String last = text.length() > LONGEST
                ? ""
                : text.replaceFirst("(?s)^.*[^\\p{L}\\d_]", "").replaceFirst("^\\d++", "");
        return last.isEmpty() || last.equals("pi") || symbols.declared().contains(last) || !parts.matches()
                ? Optional.empty()
                : Optional.of(parts.toMatchResult());
    }

    Quantity arithmetic(String typed) {
        String text = Numerals.withPlainMinus(typed).strip();
        Optional<MatchResult> parts = lastWord(text);
        Optional<UnitOfTime> unit = parts.flatMap(found -> UnitOfTime.named(found.group(2)));
        Quantity result = unit.isPresent() ? withUnit(text, parts.orElseThrow().group(1), unit.get()) : evaluated(text);
        if (!Double.isFinite(result.value())) {
            throw new BadInputException(Messages.quoted(text) + " is not finite; correct the number");
        }
        return result;
    }

    private Quantity withUnit(String text, String head, UnitOfTime unit) {
        Map<String, UnitOfTime> inner = unitsIn(head);
        if (!inner.isEmpty()) {
            return evaluated(text);
        }
        Quantity amount = evaluated(head);
        Dimension own = amount.dimension();
        double value = unit.scaled(amount.value());
        Formula formula = amount.literal() ? null : parsed(head, inner);
        if (formula instanceof Formula.Sum sum && value != amount.value()) {
            Formula last = sum.terms().get(sum.terms().size() - 1);
            if (own.seconds() != 0
                    && evaluated(last.at().text().substring(last.at().index()))
                                    .dimension()
                                    .seconds()
                            == 0) {
                return evaluated(text);
            }
            if (!own.certain() && !head.endsWith(")")) {
                warn("in " + Messages.quoted(text) + ", the unit is taken for the whole sum, which gives "
                        + Text.number(value) + "; to give it to the last term alone, put that term in brackets");
            }
        }
        if (formula instanceof Formula.Named && own.seconds() != 0 && value != amount.value()) {
            warn(Messages.quoted(text) + " is read as " + Text.number(value) + ", though " + head
                    + " has its unit already; write " + head + " alone");
        }
        if (!unit.dimension().equals(Dimension.HERTZ)) {
            return Quantity.computed(value, unit.dimension());
        }
        if (head.contains("/") && !own.isRate() && !own.countsCycles()) {
            throw new BadInputException(
                    Messages.quoted(text) + " may be a period or a rate; write it as in 1/50 or 50 Hz");
        }
        // In 2*pi*50 Hz the unit is that of the 50.
        boolean converted =
                own.isAngular() && (formula instanceof Formula.Product || formula instanceof Formula.Quotient);
        return Quantity.computed(value, converted ? Dimension.RADIANS_PER_SECOND : Dimension.HERTZ);
    }

    /** Units count as factors here. */
    private Quantity evaluated(String text) {
        if (text.matches("[+-]?[\\d.,]++(?:[eE][+-]?\\d++)?")) {
            double value = Numerals.number(text, symbols);
            return new Quantity(value, Dimension.of(value), false, Numerals.isDecimal(text), true);
        }
        Map<String, UnitOfTime> units = unitsIn(text);
        // Without units this is a plain number, and gets the refusals of one.
        double plain = units.isEmpty() ? Numerals.number(text, symbols) : 0;
        Formula formula = parsed(text, units);
        Map<String, Double> values = new HashMap<>();
        Map<String, Dimension> known = new HashMap<>();
        for (Formula.Named named : formula.all(Formula.Named.class)) {
            String name = named.name();
            UnitOfTime unit = units.get(name);
            if (unit != null) {
                values.put(name, unit.scaled(1));
                known.put(name, unit.dimension());
            } else if (symbols.values().containsKey(name)) {
                used.add(name);
                values.put(name, symbols.values().get(name));
                known.put(name, dimensions.getOrDefault(name, Dimension.UNKNOWN));
            }
        }
        RatioEvaluator evaluator = new RatioEvaluator('s', values);
        double value = units.isEmpty() ? plain : evaluator.evaluate(formula).gain();
        for (Formula.Sum sum : units.isEmpty() ? List.<Formula.Sum>of() : formula.all(Formula.Sum.class)) {
            boolean measured = Dimension.of(sum, known, evaluator).seconds() != 0;
            for (Formula term : sum.terms()) {
                Dimension own = Dimension.of(term, known, evaluator);
                if (measured && own.seconds() == 0 && own.certain()) {
                    throw term.at().fault("this term has no unit, though another has one", "give each term its unit");
                }
            }
        }
        return Quantity.computed(value, Dimension.of(formula, known, evaluator));
    }

    private Map<String, UnitOfTime> unitsIn(String text) {
        Map<String, UnitOfTime> units = new HashMap<>();
        WORD.matcher(EXPONENT.matcher(text).replaceAll(""))
                .results()
                .map(MatchResult::group)
                .filter(word -> !symbols.declared().contains(word))
                .forEach(word -> UnitOfTime.named(word).ifPresent(unit -> units.put(word, unit)));
        if (!text.contains("rad/s")) {
            // Inside an expression it is the variable of a model.
            units.remove("s");
        }
        return units;
    }

    private Formula parsed(String text, Map<String, UnitOfTime> units) {
        if (units.isEmpty()) {
            return ExpressionParser.parse(text, 's', symbols);
        }
        Set<String> names = new HashSet<>(symbols.declared());
        names.addAll(units.keySet());
        Formula formula = ExpressionParser.parse(text, "sz", names);
        List<Formula.Variable> variables = formula.all(Formula.Variable.class);
        if (!variables.isEmpty()) {
            throw variables.get(0).at().fault("this is not a number", "use numbers, parameters and units");
        }
        for (Formula.Named named : formula.all(Formula.Named.class)) {
            String before = named.at().text().substring(0, named.at().index());
            String follows = named.name().equals("s") ? ".*rad/" : ".*(?:[\\d.)] *|\\p{L} +|rad/)";
            if (units.containsKey(named.name()) && !before.matches(follows)) {
                throw named.at().fault("this is not a number", "put each unit after its amount");
            }
        }
        return formula;
    }
}
