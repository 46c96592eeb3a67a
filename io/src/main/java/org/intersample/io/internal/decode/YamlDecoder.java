package org.intersample.io.internal.decode;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Reads YAML from its events, and keeps scalars as they were typed. YAML splits {@code [0, 1; -2, -3]} at its commas and folds the line
 * breaks between rows into spaces, so a bracketed list of plain scalars is put together again as one text.
 */
final class YamlDecoder {
    /** A MATLAB matrix that is transposed or ends in a semicolon, which YAML allows only in quotes. */
    private static final Pattern MATLAB_ENDING = Pattern.compile(": ++(\\[[^\\[\\]\"'#]*+\\](?:';?+|;))");

    private static final Pattern KEY = Pattern.compile("[\\s{\"]*+([A-Za-z][\\w -]*+)\"?:");

    private record Anchored(Value value, int size) {}

    private final Path file;
    private final String text;
    private final Parser parser;
    private final FileLimits limits;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int lastCodePoint;
    private int lastOffset;

    private YamlDecoder(Path file, String text) {
        // The scanner copies its buffer each time a token outgrows it, so the buffer grows with the file.
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(1024 + text.length() / 16)
                .build();
        this.file = file;
        this.text = text;
        this.parser = new ParserImpl(settings, new StreamReader(settings, text));
        this.limits = new FileLimits(file);
    }

    /** Empty if the text is not YAML. */
    static Optional<Value> attempt(Path file, String text) {
        try {
            return Optional.of(new YamlDecoder(file, text).document());
        } catch (YamlEngineException | NumberFormatException notYaml) {
            return Optional.empty();
        }
    }

    static Value decode(Path file, String text) {
        return attempt(file, text).orElseGet(() -> mended(file, text));
    }

    /** Reads what people type though YAML forbids it: tabs, and MATLAB's endings of a matrix. */
    private static Value mended(Path file, String typed) {
        String text = MATLAB_ENDING.matcher(typed.replace("\t", "    ")).replaceAll(": \"$1\"");
        try {
            return new YamlDecoder(file, text).document();
        } catch (MarkedYamlEngineException fault) {
            int found = line(fault.getProblemMark());
            int opened = fault.getContextMark().isPresent()
                            && !String.valueOf(fault.getContext()).contains("block")
                    ? line(fault.getContextMark())
                    : found;
            Matcher key = KEY.matcher(
                    text.lines().skip(Math.max(0, opened - 1)).findFirst().orElse(""));
            throw Messages.refusal(
                    file,
                    opened,
                    key.lookingAt() ? key.group(1) : "",
                    "this is not valid YAML (" + Messages.printable(fault.getProblem())
                            + (found == opened ? "" : " on line " + found)
                            + "); write \"key: value\" with a space after the colon, close every bracket and quote, and indent keys alike"
                            + (typed.contains("\t") ? ", with spaces in place of the tabs" : ""));
        } catch (ReaderException fault) {
            int line = (int) text.substring(0, Math.max(0, text.indexOf(fault.getCodePoint())))
                            .chars()
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            throw Messages.refusal(
                    file, line, "there is a control character here; remove it, and save the file as UTF-8 text");
        } catch (YamlEngineException | NumberFormatException fault) {
            throw Messages.refusal(
                    file,
                    0,
                    "this is not valid YAML (" + Messages.of(fault) + "); write one \"key: value\" on each line");
        }
    }

    private Value document() {
        Value root = new Value.Scalar("", 0);
        parser.next();
        while (parser.next().getEventId() == Event.ID.DocumentStart) {
            Value next = value(parser.next(), 0);
            if (isEmpty(root)) {
                root = next;
            } else if (!isEmpty(next)) {
                throw Messages.refusal(
                        file,
                        next.line(),
                        "a second YAML document starts here; remove the --- or keep one problem in each file");
            }
            parser.next();
        }
        return root;
    }

    private static boolean isEmpty(Value value) {
        return value instanceof Value.Scalar scalar && scalar.text().isEmpty();
    }

    private Value value(Event event, int depth) {
        int line = line(event.getStartMark());
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw Messages.refusal(
                        file,
                        line,
                        "nothing before "
                                + Messages.quoted("*" + alias.getAlias().getValue())
                                + " has that &name; define it first, or remove the *");
            }
            limits.count(anchored.size(), depth, line);
            return anchored.value();
        }
        int before = limits.values();
        limits.count(1, depth, line);
        Value value = event instanceof MappingStartEvent
                ? mapping(depth, line)
                : event instanceof SequenceStartEvent start
                        ? sequence(start.isFlow(), depth, line)
                        : scalar((ScalarEvent) event, line);
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(value, limits.values() - before)));
        return value;
    }

    /** The text of a block starts on the line after its | or >. */
    private Value scalar(ScalarEvent event, int line) {
        return new Value.Scalar(typed(event), event.isLiteral() || event.isFolded() ? line + 1 : line);
    }

    private Value mapping(int depth, int line) {
        List<Value.Entry> entries = new ArrayList<>();
        List<Value.Entry> merges = new ArrayList<>();
        for (Event event = parser.next(); event.getEventId() != Event.ID.MappingEnd; event = parser.next()) {
            if (!(value(event, depth + 1) instanceof Value.Scalar key)) {
                throw Messages.refusal(
                        file,
                        line(event.getStartMark()),
                        "a list or a mapping stands where a key should be; write \"key: value\"");
            }
            boolean merge = event instanceof ScalarEvent scalar
                    && scalar.isPlain()
                    && key.text().equals("<<");
            (merge ? merges : entries).add(new Value.Entry(key.text(), key.line(), value(parser.next(), depth + 1)));
        }
        if (merges.size() > 1) {
            throw Messages.refusal(
                    file, merges.get(1).line(), "the merge key << is repeated; write one, as in <<: [*first, *second]");
        }
        merges.forEach(merge -> merge(merge, entries));
        return new Value.Mapping(entries, line);
    }

    /** The merge key of YAML 1.1 adds the keys of other mappings. A mapping's own keys win, and then those of the earlier in the list. */
    private void merge(Value.Entry merge, List<Value.Entry> entries) {
        Set<String> taken = new HashSet<>();
        entries.forEach(entry -> taken.add(entry.key()));
        for (Value source : merge.value() instanceof Value.Sequence list ? list.items() : List.of(merge.value())) {
            if (!(source instanceof Value.Mapping mapping)) {
                throw Messages.refusal(
                        file,
                        merge.line(),
                        "the merge key << takes keys from elsewhere, but there are none here; write <<: *name, where &name marks a set of keys");
            }
            mapping.entries().stream()
                    .filter(entry -> !taken.contains(entry.key()))
                    .forEach(entries::add);
            mapping.entries().forEach(entry -> taken.add(entry.key()));
        }
    }

    private Value sequence(boolean bracketed, int depth, int line) {
        List<Value> items = new ArrayList<>();
        StringBuilder joined = new StringBuilder("[");
        int end = -1;
        int lastLine = line;
        int rowLength = 0;
        Event event = parser.next();
        while (bracketed
                && event instanceof ScalarEvent scalar
                && scalar.isPlain()
                && scalar.getAnchor().isEmpty()) {
            // Whether a space follows a comma tells a separator from a decimal comma. The end of a line tells neither.
            String comma = line(scalar.getStartMark()) != lastLine
                    ? " ,"
                    : index(scalar.getStartMark()) == end + 1 ? "," : ", ";
            joined.append(end < 0 ? "" : comma).append(typed(scalar));
            end = index(scalar.getEndMark());
            lastLine = line(scalar.getEndMark());
            rowLength = scalar.getValue().contains(";") || lastLine != line(scalar.getStartMark()) ? 1 : rowLength + 1;
            if (rowLength > FileLimits.LIST) {
                throw Messages.refusal(file, line, FileLimits.longList());
            }
            event = parser.next();
        }
        if (end >= 0 && event.getEventId() == Event.ID.SequenceEnd) {
            return new Value.Scalar(joined.append(']').toString(), line);
        }
        if (end >= 0) {
            limits.count((int) joined.chars().filter(c -> c == ',').count(), depth, line);
            Arrays.stream(joined.substring(1).split(",", -1))
                    .forEach(item -> items.add(new Value.Scalar(item.strip(), line)));
        }
        for (; event.getEventId() != Event.ID.SequenceEnd; event = parser.next()) {
            items.add(value(event, depth + 1));
        }
        return new Value.Sequence(items, line);
    }

    /** The scalar with the line breaks that YAML would fold. */
    private String typed(ScalarEvent scalar) {
        if (line(scalar.getStartMark()) == line(scalar.getEndMark())
                || scalar.isLiteral()
                || scalar.isFolded()
                || scalar.getValue().isEmpty()) {
            return scalar.getValue();
        }
        String raw = text.substring(offset(scalar.getStartMark()), offset(scalar.getEndMark()))
                .replaceFirst("^(?:[&!]\\S*+\\s++){1,2}", "");
        return scalar.isPlain()
                ? raw
                : raw.contains("\\") || raw.length() < 2 ? scalar.getValue() : raw.substring(1, raw.length() - 1);
    }

    /** Marks count code points, and only move forward. */
    private int offset(Optional<Mark> mark) {
        lastOffset = text.offsetByCodePoints(lastOffset, index(mark) - lastCodePoint);
        lastCodePoint = index(mark);
        return lastOffset;
    }

    private static int index(Optional<Mark> mark) {
        return mark.orElseThrow().getIndex();
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(place -> place.getLine() + 1).orElse(0);
    }
}
