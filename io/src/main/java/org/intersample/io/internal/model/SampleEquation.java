package org.intersample.io.internal.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.ExpressionParser;
import org.intersample.core.internal.expression.Formula;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Numerals;

/**
 * One linear difference equation, solved for the newest sample of the first signal on its left: signal[k] = Σ weight·sample.
 *
 * @param weights in the order of the text
 */
record SampleEquation(String signal, Map<Sample, Double> weights) {
    /** A signal so many samples ago. */
    record Sample(String signal, int age) {}

    /** u[k-1] or u(n), with the name in group 1. Numbers match too, so that the e of 1e3 never starts a name. */
    private static final Pattern SAMPLE = Pattern.compile(
            "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+|([\\p{L}_][\\p{L}\\d_]*+)(?:([\\[(]) *+[knit] *+(?:([+-]) *+(\\d{1,6}+) *+)?+[\\])])?+");

    static boolean mentionsSample(String text) {
        return SAMPLE.matcher(text).results().anyMatch(found -> found.group(2) != null);
    }

    /** Refusals carry no place. */
    static SampleEquation parse(String typed, Symbols symbols) {
        String text = Numerals.withPlainMinus(typed);
        Map<String, Sample> samples = new HashMap<>();
        Map<String, String> spellings = new HashMap<>();
        String named = SAMPLE.matcher(text).replaceAll(found -> {
            if (found.group(2) == null
                    || (found.group(2).equals("(") && symbols.declared().contains(found.group(1)))) {
                return Matcher.quoteReplacement(found.group());
            }
            // A name of the same length, so that refusals count characters as they were typed.
            String name = found.group().replace('-', 'm').replace('+', 'p').replaceAll("[^\\p{L}\\d]", "_");
            samples.put(name, sample(found));
            spellings.put(name, found.group());
            return name;
        });
        try {
            return solved(named, new Terms(samples, symbols));
        } catch (BadInputException fault) {
            throw new BadInputException(SAMPLE.matcher(String.valueOf(fault.getMessage()))
                    .replaceAll(word -> Matcher.quoteReplacement(spellings.getOrDefault(word.group(), word.group()))));
        }
    }

    private static Sample sample(MatchResult found) {
        return new Sample(
                found.group(1), found.group(3) == null ? 0 : -Integer.parseInt(found.group(3) + found.group(4)));
    }

    private static SampleEquation solved(String text, Terms terms) {
        int equals = text.indexOf('=');
        Map<Sample, Double> left = equals < 0 ? Map.of() : terms.of(text.substring(0, equals));
        if (left.isEmpty()) {
            throw new BadInputException(
                    Messages.quoted(text) + " defines no signal; write it as in u[k] = u[k-1] + 0.5*e[k]");
        }
        Map<Sample, Double> all = new LinkedHashMap<>(terms.of(" ".repeat(equals + 1) + text.substring(equals + 1)));
        left.forEach((sample, weight) -> all.merge(sample, -weight, Double::sum));
        String signal = left.keySet().iterator().next().signal();
        int newest = left.keySet().stream()
                .filter(sample -> sample.signal().equals(signal))
                .mapToInt(Sample::age)
                .min()
                .orElseThrow();
        Sample target = new Sample(signal, newest);
        double scale = -all.getOrDefault(target, 0.0);
        if (scale == 0 || !left.getOrDefault(target, 0.0).equals(scale)) {
            throw new BadInputException("in " + Messages.quoted(text) + ", the newest sample of " + signal
                    + " must stand on the left alone; write its last value as " + signal + "[k-1]");
        }
        all.remove(target);
        Map<Sample, Double> weights = new LinkedHashMap<>();
        all.forEach((sample, weight) -> {
            if (sample.age() < newest) {
                throw new BadInputException("in " + Messages.quoted(text) + ", " + signal
                        + " depends on a future sample of " + sample.signal() + "; check the indices");
            }
            if (!Double.isFinite(weight / scale)) {
                throw new BadInputException(
                        "in " + Messages.quoted(text) + ", a coefficient is not finite; correct the numbers");
            }
            weights.put(new Sample(sample.signal(), sample.age() - newest), weight / scale);
        });
        return new SampleEquation(signal, weights);
    }

    /** The age of the oldest sample, which is the number of states that the equation needs. */
    int memory() {
        return weights.keySet().stream().mapToInt(Sample::age).max().orElse(0);
    }

    /** Evaluates one side of an equation as a weight for each sample. */
    private record Terms(Map<String, Sample> samples, Symbols symbols) {
        Map<Sample, Double> of(String side) {
            Set<String> names = new HashSet<>(symbols.declared());
            names.addAll(samples.keySet());
            Map<Sample, Double> weights = new LinkedHashMap<>();
            add(ExpressionParser.parse(side, "z", names), 1, weights);
            return weights;
        }

        private void add(Formula part, double factor, Map<Sample, Double> weights) {
            Sample sample = part instanceof Formula.Named named ? samples.get(named.name()) : null;
            if (sample != null) {
                weights.merge(sample, factor, Double::sum);
            } else if (!holdsSample(part)) {
                if (number(part) != 0) {
                    throw part.at().fault("this term holds no signal", "leave offsets out of the controller");
                }
            } else if (part instanceof Formula.Sum sum) {
                sum.terms().forEach(term -> add(term, factor, weights));
            } else if (part instanceof Formula.Negation negation) {
                add(negation.operand(), -factor, weights);
            } else if (part instanceof Formula.Quotient quotient && !holdsSample(quotient.bottom())) {
                add(quotient.top(), factor / number(quotient.bottom()), weights);
            } else {
                List<Formula> signals =
                        part.children().stream().filter(this::holdsSample).toList();
                if (!(part instanceof Formula.Product) || signals.size() > 1) {
                    throw part.at().fault("this term is not linear", "multiply each signal by numbers only");
                }
                double product = part.children().stream()
                        .filter(child -> !holdsSample(child))
                        .mapToDouble(this::number)
                        .reduce(factor, (a, b) -> a * b);
                add(signals.get(0), product, weights);
            }
        }

        private boolean holdsSample(Formula part) {
            return part.all(Formula.Named.class).stream().anyMatch(named -> samples.containsKey(named.name()));
        }

        private double number(Formula part) {
            Ratio ratio = new RatioEvaluator('z', symbols.values()).evaluate(part);
            if (!ratio.isConstant()) {
                throw part.at().fault("z has no place in a difference equation", "write a delay as in e[k-1]");
            }
            return ratio.gain();
        }
    }
}
