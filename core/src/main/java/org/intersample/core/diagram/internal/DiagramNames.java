package org.intersample.core.diagram.internal;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.internal.expression.ExpressionParser;
import org.intersample.core.internal.expression.Formula;

/** The names of a diagram, each of which means one thing, and the reading of its lines in those names. */
final class DiagramNames {
    static final int MOST_SIGNALS = 256;
    static final int MOST_TASKS = 16;

    private static final Set<String> RESERVED =
            Set.of("s", "pi", "exp", "sqrt", "log", "ln", "log10", "sin", "cos", "tan", "atan", "abs");

    /** A name that does not end a number, as the m of 2m does. The e of e^x is none. */
    private static final Pattern WORD = Pattern.compile("(?<![\\p{L}\\d_.])(?!e *+(?:\\^|\\*\\*))" + EquationLine.NAME);

    private final Map<String, String> meanings = new HashMap<>();
    private final Set<String> constants;
    private final Set<String> signals = new LinkedHashSet<>();

    DiagramNames(Diagram diagram, List<EquationLine> plant, List<EquationLine> tasks) {
        diagram.parameters().keySet().forEach(name -> meanings.put(name, "a parameter"));
        diagram.blocks().keySet().forEach(name -> define(name, "a block", "blocks"));
        diagram.matrixBlocks().keySet().forEach(name -> define(name, "a block", "blocks"));
        constants = Set.copyOf(meanings.keySet());
        diagram.inputs().forEach(name -> defineSignal(name, "an input", "inputs"));
        for (EquationLine line : Stream.concat(plant.stream(), tasks.stream()).toList()) {
            line.outputs().forEach(name -> defineSignal(name, "defined by \"" + line.text() + "\"", line.key()));
        }
    }

    private void defineSignal(String name, String meaning, String key) {
        define(name, meaning, key);
        signals.add(name);
        if (signals.size() > MOST_SIGNALS) {
            throw new BadInputException(
                    key,
                    "the diagram has more than " + MOST_SIGNALS + " signals, which is the limit; join some equations");
        }
    }

    private void define(String name, String meaning, String key) {
        if (!name.matches(EquationLine.NAME) || RESERVED.contains(name)) {
            throw new BadInputException(
                    key,
                    "\"" + name
                            + "\" cannot be a name; use letters, digits and _, start with a letter, and avoid s, pi and the names of functions");
        }
        String earlier = meanings.putIfAbsent(name, meaning);
        if (earlier != null) {
            throw new BadInputException(
                    key, name + " is defined twice, since it is already " + earlier + "; rename or remove one of them");
        }
    }

    Set<String> signals() {
        return signals;
    }

    Formula parse(EquationLine line, char variable) {
        return line.placing(() -> {
            Matcher word = WORD.matcher(line.right());
            while (word.find()) {
                requireKnown(word.group(), line, variable);
            }
            return ExpressionParser.parse(line.right(), String.valueOf(variable), meanings.keySet());
        });
    }

    /** Parameters may touch each other and the variable, as in Ts. A signal may not, or a misspelt ws would be w·s. */
    private void requireKnown(String word, EquationLine line, char variable) {
        if (word.equals("z") && variable == 's' && !meanings.containsKey(word)) {
            throw line.refusal(
                    "\"" + line.text()
                            + "\" is in z; write the analog loop in s, and the firmware's own equations under digital_controller");
        }
        if (word.matches("pid(std)?2?|tf|zpk|ss") && !meanings.containsKey(word)) {
            throw line.refusal(
                    "an equation cannot call " + word + "; write it out in s, or give the call a name under blocks");
        }
        if (meanings.containsKey(word) || RESERVED.contains(word) || word.equals("z") || word.equals("π")) {
            return;
        }
        try {
            ExpressionParser.parse(word, String.valueOf(variable), constants);
        } catch (BadInputException unknown) {
            throw unknown(word, line);
        }
    }

    BadInputException unknown(String word, EquationLine line) {
        return line.refusal(word + " is not known in \"" + line.text()
                + "\"; check its spelling, give it an equation, or list it under inputs or parameters. The signals are "
                + String.join(", ", signals.stream().limit(20).toList()) + (signals.size() > 20 ? " and more" : ""));
    }

    /** The signals of a formula, in the order in which it first names them. */
    List<String> signalsIn(Formula formula) {
        return formula.all(Formula.Named.class).stream()
                .map(Formula.Named::name)
                .filter(signals::contains)
                .distinct()
                .toList();
    }
}
