package org.intersample.io.internal;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.io.internal.decode.Decoders;
import org.intersample.io.internal.decode.FileLimits;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.decode.Source;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.model.Keys;
import org.intersample.io.internal.model.MatrixReader;
import org.intersample.io.internal.model.ModelGrid;
import org.intersample.io.internal.model.ModelReader;
import org.intersample.io.internal.model.ModelSummary;
import org.intersample.io.internal.model.ParameterRange;
import org.intersample.io.internal.model.Parameters;
import org.intersample.io.internal.model.PlacedValue;
import org.intersample.io.internal.model.Quantities;
import org.intersample.io.internal.model.ReadingContext;
import org.intersample.io.internal.model.TimeDomain;
import org.intersample.io.internal.model.TimeRange;
import org.intersample.io.internal.model.Timing;

/**
 * A mapping of a problem file. Keys match in any case, and with - or a space for _. A key set to {@code null} counts as absent. Every
 * refusal is a {@link BadInputException} that names the file, the line, the key and the fix.
 */
public final class Section {

    private final Keys keys;

    private Section(Keys keys) {
        this.keys = keys;
    }

    /** The names of variants are the user's text, in which "C-30%" and "c 30%" differ. */
    private Section(PlacedValue field) {
        this(new Keys(field).refuseRepeats(Keys.normal(field.key()).equals("variants") ? key -> key : Keys::normal));
    }

    /** The top of a YAML or JSON file, where {@code format_version} and {@code parameters} are always allowed. */
    public static Section read(Path file) {
        return read(Source.read(file));
    }

    public static Section read(Source source) {
        ReadingContext context = ReadingContext.ofProblem();
        Section top = new Section(PlacedValue.root(source.file(), Decoders.problem(source), context));
        top.keys.checkVersion();
        return top.keys
                .find("parameters")
                .map(defined -> top.in(context.with(Parameters.read(defined))))
                .orElse(top);
    }

    private Section in(ReadingContext context) {
        return new Section(keys.in(context));
    }

    private ReadingContext context() {
        return keys.field().context();
    }

    /** Refuses any other key, and suggests the nearest of these. */
    public Section allowOnly(String... known) {
        keys.allowOnly(Stream.concat(
                        Arrays.stream(known),
                        keys.field().key().isEmpty() ? ProblemKeys.COMMON.stream() : Stream.empty())
                .distinct()
                .toList());
        return this;
    }

    /** Refuses a key that none of these kinds of file has. */
    public Section allowOnly(ProblemKeys kind, ProblemKeys... others) {
        return allowOnly(Stream.concat(Stream.of(kind), Stream.of(others))
                .flatMap(each -> each.keys().stream())
                .toArray(String[]::new));
    }

    /** The keys in the order and the spelling of the file. */
    public List<String> keys() {
        return keys.names();
    }

    /** The parameters of the file that have a tolerance or a range. */
    public List<ParameterRange> tolerances() {
        return context().parameters().tolerances();
    }

    /** As {@link Parameters#typedOnOtherScale}. */
    public Optional<String> typedOnOtherScale(String parameter) {
        return context().parameters().typedOnOtherScale(parameter);
    }

    /** This section with these parameters in place of the nominal ones. What it reads adds no {@link #readings} or {@link #warnings}. */
    public Section withParameters(Map<String, Double> values) {
        return in(context().with(context().parameters().with(values)).unrecorded());
    }

    /** Lines of at most 100 columns on each model read so far, anywhere in the file. */
    public List<String> readings() {
        return context().readings().lines();
    }

    /** What is doubtful about the models read so far, each with its place. */
    public List<String> warnings() {
        return context().readings().warnings();
    }

    /** Adds or replaces the line for a key of this section. The text is what follows "Read plant: ". */
    public void noteReading(String key, String text) {
        context().readings().note(keys.find(key).map(PlacedValue::key).orElse(key), () -> text);
    }

    /** Keeps the fit that a key of this section gave. */
    public void noteFit(String key, Fit fit) {
        context().readings().note(keys.find(key).map(PlacedValue::key).orElse(key), fit);
    }

    /** The fits made so far, by their full keys, such as variants.hot. */
    public Map<String, Fit> fits() {
        return context().readings().fits();
    }

    /** Adds a warning at the key's line. */
    public void noteWarning(String key, String text) {
        keys.find(key).orElse(keys.field()).warn(text);
    }

    public boolean has(String key) {
        return keys.has(key);
    }

    public String text(String key) {
        return keys.require(key).text("a word");
    }

    public double number(String key) {
        return keys.require(key).number();
    }

    /** One value as a parameter may have it, such as {@code 4.7 uH}. */
    public double quantity(String key) {
        return Quantities.one(keys.require(key));
    }

    /** A list of such values. A range such as {@code -24..24 V} or {@code +-24 V} gives its two ends. */
    public double[] quantities(String key) {
        return Quantities.list(keys.require(key));
    }

    /** Pairs of a time and a value, as in {@code [[0, 1], [300 ms, 200 mV]]}. One flat pair is a list of one. */
    public List<double[]> steps(String key) {
        return Quantities.steps(keys.require(key));
    }

    public Optional<Double> optionalNumber(String key) {
        return optional(key, this::number);
    }

    public int wholeNumber(String key) {
        PlacedValue field = keys.require(key);
        double number = field.number();
        if (number != Math.rint(number)) {
            throw field.expected("a whole number");
        }
        if (Math.abs(number) > Integer.MAX_VALUE) {
            throw field.refusal(Text.number(number) + " is past every limit; give a smaller whole number");
        }
        return (int) number;
    }

    public Optional<Integer> optionalWholeNumber(String key) {
        return optional(key, this::wholeNumber);
    }

    public boolean flag(String key) {
        PlacedValue field = keys.require(key);
        return switch (field.text("true or false").toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw field.expected("true or false");
        };
    }

    public Optional<Boolean> optionalFlag(String key) {
        return optional(key, this::flag);
    }

    /** A time of any sign: {@code 0.02}, {@code 20 ms} or {@code 0.5/fs}. */
    public double seconds(String key) {
        return keys.require(key).timing(Timing.TIME);
    }

    /** A time with its own tolerance, as in {@code 100 us +-20%}, or with the range that the tolerances of parameters give it. */
    public TimeRange secondsRange(String key) {
        return TimeRange.read(keys.require(key));
    }

    public Optional<Double> optionalSeconds(String key) {
        return optional(key, this::seconds);
    }

    /** A time above 0, which may also be given as a rate: {@code 50 Hz}. */
    public double period(String key) {
        PlacedValue field = keys.require(key);
        double seconds = field.timing(Timing.PERIOD);
        return field.placing(() -> Checks.positive(key, seconds));
    }

    /** A frequency in rad/s. One in hertz is converted, also where a parameter brings that unit. */
    public double frequency(String key) {
        return keys.require(key).timing(Timing.FREQUENCY);
    }

    /** A list of numbers; one number is a list of one. */
    public double[] numbers(String key) {
        return MatrixReader.vector(keys.require(key), FileLimits.LIST);
    }

    /** Rows of numbers; a flat list is one row. */
    public Matrix matrix(String key) {
        return MatrixReader.matrix(keys.require(key), Limits.order());
    }

    public boolean isSection(String key) {
        return keys.require(key).value() instanceof Value.Mapping;
    }

    /** Whether the value is a list, in square brackets or with dashes. */
    public boolean isList(String key) {
        return Line.isList(keys.require(key).value());
    }

    /** Whether the value is neither a list nor a section. A number is a text too. */
    public boolean isText(String key) {
        return keys.require(key).value() instanceof Value.Scalar && !isList(key);
    }

    /** The lines of a text, or of each text in a list, without the empty ones. */
    public List<Line> lines(String key) {
        return Line.of(keys.require(key));
    }

    /** Names, given as a list or separated by commas. One name is a list of one. */
    public List<String> words(String key) {
        return lines(key).stream()
                .flatMap(line -> Arrays.stream(line.text().split(",")))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** The parameters in force. */
    public Symbols symbols() {
        return keys.field().symbols();
    }

    /** A section whose keys are the user's own names. They match only as they are spelled, so v and V differ. */
    public Section namedSection(String key) {
        return new Section(Keys.exact(keys.require(key)));
    }

    public Section section(String key) {
        return new Section(keys.require(key));
    }

    /** A list of sections; one section is a list of one. */
    public List<Section> sections(String key) {
        PlacedValue field = keys.require(key);
        return field.value() instanceof Value.Sequence list
                ? list.items().stream()
                        .map(item -> new Section(field.item(item)))
                        .toList()
                : List.of(new Section(field));
    }

    /** A path, relative to the folder of this file. */
    public Path path(String key) {
        return keys.require(key).path();
    }

    /** Refuses entries with different dead times; see {@link #entriesWithOwnDelays}. */
    public ContinuousModel continuous(String key) {
        return model(keys.require(key), new TimeDomain.Continuous());
    }

    /** Present if the value is a transfer matrix whose entries differ in their dead times. Otherwise {@link #continuous} reads it. */
    public Optional<TransferMatrix> entriesWithOwnDelays(String key) {
        PlacedValue field = keys.require(key);
        ModelGrid<ContinuousModel> grid = ModelReader.inline(field, new TimeDomain.Continuous());
        Optional<TransferMatrix> matrix = field.placing(() -> ModelGrid.withOwnDelays(grid));
        if (matrix.isPresent()) {
            context().readings().note(field.key(), () -> ModelSummary.of(grid));
        }
        return matrix;
    }

    private <M extends Model<M>> M model(PlacedValue field, TimeDomain<M> domain) {
        ModelGrid<M> grid = ModelReader.inline(field, domain);
        M model = field.placing(() -> grid.joined(domain));
        context().readings().note(field.key(), () -> ModelSummary.of(model, grid.source()));
        return model;
    }

    /** Present if the value is a continuous pid, pidstd, pid2 or pidstd2: a call, a script's variable or a saved object. */
    public Optional<PidCall> pid(String key) {
        return ModelReader.inline(keys.require(key), new TimeDomain.Continuous())
                .pid();
    }

    /** The same for a discrete one. One that states another period is refused. */
    public Optional<PidCall> discretePid(String key, double period) {
        return ModelReader.inline(keys.require(key), new TimeDomain.Discrete(OptionalDouble.of(period)))
                .pid();
    }

    public Optional<ContinuousModel> optionalContinuous(String key) {
        return optional(key, this::continuous);
    }

    /** A model at this period. One that states another period is refused. */
    public DiscreteModel discrete(String key, double period) {
        return model(keys.require(key), new TimeDomain.Discrete(OptionalDouble.of(Checks.positive("period", period))));
    }

    public Optional<DiscreteModel> optionalDiscrete(String key, double period) {
        return optional(key, present -> discrete(present, period));
    }

    /** A refusal at the key's line, or at this section's if the key is absent. The message gives the cause and the fix. */
    public BadInputException refusal(String key, String message) {
        return keys.find(key).orElse(keys.field()).refusal(message);
    }

    /**
     * Runs library code. A refusal whose key is in this section, or else in the nearest section below it, gets the file, the line and the
     * key in front and loses its key, so that it is placed once. Any other passes unchanged.
     */
    public <T> T locating(Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException fault) {
            throw fault.key()
                    .flatMap(this::search)
                    .map(field -> field.refusal(String.valueOf(fault.getMessage())))
                    .orElse(fault);
        }
    }

    private Optional<PlacedValue> search(String key) {
        Deque<Keys> open = new ArrayDeque<>(List.of(keys));
        while (!open.isEmpty() && !open.element().has(key)) {
            // The keys of a saved controller, such as its taps, are not the problem's.
            open.remove().children().stream()
                    .filter(child -> child.value() instanceof Value.Mapping)
                    .map(Keys::new)
                    .filter(inner -> !inner.has("format"))
                    .forEach(open::add);
        }
        return Optional.ofNullable(open.peek()).flatMap(holder -> holder.find(key));
    }

    private <T> Optional<T> optional(String key, Function<String, T> read) {
        return has(key) ? Optional.of(read.apply(key)) : Optional.empty();
    }
}
