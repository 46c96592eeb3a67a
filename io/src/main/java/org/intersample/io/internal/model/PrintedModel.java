package org.intersample.io.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.internal.expression.RatioEvaluator;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Messages;

/** Reads a transfer function or a PID controller as MATLAB, Octave or python-control prints it. */
final class PrintedModel {
    private static final String BAR = "[-\u2212\u2013\u2014\u2500\u2015_]";
    private static final String FIX =
            "; paste one transfer function with its lines as they were printed, after \"key: |\"";
    private static final int LONGEST = 20_000;

    /** Half a unit in the fifth digit, which is the last that MATLAB prints of a period. */
    private static final double PRINTED_PERIOD = 5e-5;

    /** Loaded only for text of several lines. */
    private static final class Lines {
        static final Pattern NAME = Pattern.compile("(?:>>.*)|(?:[\\w.]++ *+=)");
        static final Pattern CAPTION = Pattern.compile(
                "(?i)(?:(?:continuous|discrete)-time (?:transfer function|zero/pole/gain model|model)\\.?"
                        + "|static gain\\.?|model properties|transfer function:|zero/pole/gain:|transfer function '.*' from input .*"
                        + "|<TransferFunction>.*|(?:inputs|outputs) \\(1\\):.*|name: .*|from input \".*\" to output(?: \".*\")?:|dt = (?:0|None))");
        static final Pattern PERIOD = Pattern.compile("(?i)(?:sampl(?:e|ing) time:|dt =) *+(.+)");
        static final Pattern CHANNEL =
                Pattern.compile("(?i)from input \\d.*|input \\d++ to output.*|(?:inputs|outputs) \\(\\d++\\):.*");
        static final Pattern LABEL = Pattern.compile("^\\w++: ++");
        /** A bar, with any factor such as exp(-2*s) before it. */
        static final Pattern FRACTION = Pattern.compile("(?:(.*\\*) ++)?" + BAR + "++");

        static final Pattern PID = Pattern.compile(
                "(?i)(continuous|discrete)-time \\w++ controller(?: in (parallel|standard) form)?+.*|P-only controller\\.?");
        static final Pattern GAIN = Pattern.compile("\\b(Kp|Ki|Kd|Tf|Ti|Td|N) = ([^\\s,]++)");
    }

    private PrintedModel() {}

    /** Whether a value of several lines has a fraction bar, or a line that only a printout has. */
    static boolean recognizes(String text) {
        return text.indexOf('\n') >= 0
                && text.length() <= LONGEST
                && text.lines()
                        .map(line -> Lines.LABEL.matcher(line.strip()).replaceFirst(""))
                        .anyMatch(line -> Stream.of(Lines.FRACTION, Lines.CAPTION, Lines.PERIOD, Lines.PID, Lines.NAME)
                                        .anyMatch(
                                                pattern -> pattern.matcher(line).matches())
                                || line.contains("---"));
    }

    /** Whether a file that looks like a script is a printout, such as "G =" on a line of its own with a fraction below. */
    static boolean startsAsOne(String text) {
        return text.length() <= LONGEST
                && (text.contains("--") || text.contains("-time "))
                && text.lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.startsWith(">>"))
                        .findFirst()
                        .filter(line -> Lines.NAME.matcher(line).matches()
                                || line.startsWith("<Transfer")
                                || !line.matches(".*(?:[=#%\"'{}:;]|[A-Za-z]{4}).*"))
                        .isPresent()
                && !text.contains(";")
                && recognizes(text);
    }

    static <M extends Model<M>> ModelGrid<M> read(String text, PlacedValue field, TimeDomain<M> given) {
        List<String> lines =
                text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
        Optional<Matcher> pid =
                lines.stream().map(Lines.PID::matcher).filter(Matcher::matches).findFirst();
        if (pid.isPresent()) {
            return ComputedModel.called(field.placing(() -> pidCall(pid.get(), text)), field, given)
                    .from("printout");
        }
        return field.placing(() -> {
            TimeDomain<M> domain = given;
            List<String> body = new ArrayList<>();
            for (String line : lines) {
                Matcher period = Lines.PERIOD.matcher(line);
                if (Lines.CAPTION.matcher(line).matches()
                        || Lines.NAME.matcher(line).matches()) {
                    domain = line.regionMatches(true, 0, "continuous", 0, "continuous".length())
                            ? domain.stating(0)
                            : domain;
                } else if (period.matches()) {
                    domain = domain.stating(period(period.group(1), domain));
                } else if (Lines.CHANNEL.matcher(line).matches()) {
                    throw new BadInputException(
                            "a printout with several inputs or outputs is not read; write a matrix of"
                                    + " expressions, or name the script or the saved file");
                } else {
                    body.add(line);
                }
            }
            String expression = expression(body);
            Ratio ratio = RatioEvaluator.read(expression, domain.variable(), field.symbols());
            FewDigits.warning(expression, domain.variable(), field.symbols()).ifPresent(field::warn);
            return ModelGrid.of(domain.ratio(ratio), "printout").joinedIfDiscrete(domain);
        });
    }

    /** A printed period is rounded too, so one that agrees with the problem's in its digits is the problem's. */
    private static double period(String text, TimeDomain<?> domain) {
        if (text.equalsIgnoreCase("unspecified") || text.equals("True")) {
            return -1;
        }
        double printed = Timing.TIME.read(text, ignored -> {});
        double asked = domain instanceof TimeDomain.Discrete discrete
                ? discrete.period().orElse(printed)
                : printed;
        return Math.abs(asked - printed) <= PRINTED_PERIOD * asked ? asked : printed;
    }

    private static String expression(List<String> body) {
        // Octave labels each output, as in "y1:".
        if (body.stream().filter(line -> Lines.LABEL.matcher(line).find()).count() > 1) {
            throw new BadInputException("the printout has several outputs" + FIX);
        }
        List<String> lines = body.stream()
                .map(line -> Lines.LABEL.matcher(line).replaceFirst(""))
                .toList();
        int[] bars = IntStream.range(0, lines.size())
                .filter(k -> Lines.FRACTION.matcher(lines.get(k)).matches())
                .toArray();
        if (bars.length == 0 && lines.stream().noneMatch(line -> line.contains("--"))) {
            return joined(lines);
        }
        if (bars.length != 1 || bars[0] == 0 || bars[0] == lines.size() - 1) {
            throw new BadInputException(
                    "a printout needs one fraction bar, with a numerator above and a denominator below" + FIX);
        }
        Matcher bar = Lines.FRACTION.matcher(lines.get(bars[0]));
        String factor = bar.matches() && bar.group(1) != null ? bar.group(1) : "";
        return factor + "(" + joined(lines.subList(0, bars[0])) + ")/("
                + joined(lines.subList(bars[0] + 1, lines.size())) + ")";
    }

    /** A long polynomial is wrapped at a sign or a bracket. Any other break would join two separate things. */
    private static String joined(List<String> lines) {
        for (int k = 1; k < lines.size(); k++) {
            String before = lines.get(k - 1);
            if ("+-(".indexOf(lines.get(k).charAt(0)) < 0 && "+-*".indexOf(before.charAt(before.length() - 1)) < 0) {
                throw new BadInputException(
                        Messages.quoted(lines.get(k)) + " does not continue the line above it" + FIX);
            }
        }
        if (lines.stream().anyMatch(line -> line.contains("   "))) {
            throw new BadInputException("the printout has several terms side by side" + FIX);
        }
        return String.join(" ", lines);
    }

    private static String pidCall(Matcher caption, String text) {
        if ("discrete".equalsIgnoreCase(caption.group(1))) {
            throw new BadInputException(
                    "the printout of a discrete PID is not read; write the call, as in pid(2, 1.5, 0.1, 0.05, 0.01)");
        }
        boolean standard = "standard".equalsIgnoreCase(caption.group(2));
        Map<String, String> gains = new HashMap<>();
        Lines.GAIN.matcher(text).results().forEach(gain -> gains.put(gain.group(1), gain.group(2)));
        if (gains.isEmpty()) {
            throw new BadInputException("the line \"with Kp = ...\" is missing; paste the whole printout");
        }
        return (standard ? Stream.of("Kp", "Ti", "Td", "N") : Stream.of("Kp", "Ki", "Kd", "Tf"))
                .map(name -> gains.getOrDefault(name, name.equals("Ti") || name.equals("N") ? "Inf" : "0"))
                .collect(Collectors.joining(", ", standard ? "pidstd(" : "pid(", ")"));
    }
}
