package org.intersample.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.inversion.Inversion;
import org.intersample.core.inversion.Reference;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.bench.Bench;
import org.intersample.io.internal.ProblemKeys;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.CsvSamples;
import org.intersample.io.internal.decode.Source;
import org.intersample.lifting.SampledLoop;
import org.intersample.lifting.SampledPlant;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Redesign;
import org.jspecify.annotations.Nullable;

/**
 * A problem file in YAML or JSON. Each method reads it as the input of one command, and refuses keys that this command
 * does not know. Refusals name the file, the line, the key and the fix.
 */
public final class ProblemFile {
    private final Section file;
    private final @Nullable Double period;
    private final Lazy<Bench> bench;

    private ProblemFile(Section file, @Nullable Double period) {
        this.file = file;
        this.period = period;
        this.bench = new Lazy<>(new BenchKeys(file)::bench);
    }

    public static ProblemFile read(Path path) {
        return new ProblemFile(Section.read(path), null);
    }

    /**
     * Reads a stream to its end, and leaves it open. Refusals call it by {@code name}, and the files that it names are looked for in that
     * path's folder.
     */
    public static ProblemFile read(InputStream in, Path name) {
        return new ProblemFile(Section.read(Source.read(in, name)), null);
    }

    /** A line for each model that was read so far, with its source, order, gain and delay. */
    public List<String> readings() {
        return file.readings();
    }

    /** What is doubtful about the models that were read so far, such as coefficients with too few digits. */
    public List<String> warnings() {
        return file.warnings();
    }

    /** The plants that were fitted to measurements so far, by their keys, such as {@code plant} or {@code variants.hot}. */
    public Map<String, Fit> fits() {
        return file.fits();
    }

    /** With this period in place of the file's. */
    public ProblemFile withPeriod(double seconds) {
        return new ProblemFile(file, Checks.positive("period", seconds));
    }

    /** The sample period in seconds. */
    public double period() {
        return period != null ? period : file.period("period");
    }

    /** The problem of {@code redesign} and {@code sweep}. */
    public Redesign redesign() {
        return new RedesignKeys(file).problem(this::period);
    }

    /**
     * The same problem for a loop that is written as equations, or whose controller treats the reference apart from the measurement. Empty for a plain loop.
     * A period from {@link #withPeriod} becomes the shortest, and the others keep their ratios to it.
     */
    public Optional<DiagramRedesign> diagram() {
        return DiagramSource.of(file)
                .map(source -> new DiagramKeys(file, source)
                        .problem(period == null ? OptionalDouble.empty() : OptionalDouble.of(period)));
    }

    /** Whether {@link #diagram} is present. */
    public boolean isDiagram() {
        return EquationKeys.areIn(file) || TwoDegreeLoop.isIn(file);
    }

    /** The file's limits, converters, noise and scenario. Without any, the bench has an ideal board. */
    public Bench bench() {
        return bench.get();
    }

    /** Whether the file has any key of the {@link #bench}. */
    public boolean hasBench() {
        return new BenchKeys(file).areGiven();
    }

    /** The file's {@code digital_controller}, if it has one. It belongs to the file's own period, whatever {@link #withPeriod} says. */
    public Optional<DiscreteModel> digitalController() {
        return file.optionalDiscrete("digital_controller", file.has("period") ? file.period("period") : period());
    }

    /** The plant of {@code synthesize} and {@code analyze}. */
    public SampledPlant sampledPlant() {
        file.allowOnly(ProblemKeys.SAMPLED_PLANT);
        return locating(() -> SampledPlant.of(
                        file.continuous("generalized_plant"),
                        file.wholeNumber("controls"),
                        file.wholeNumber("measurements"),
                        period())
                .withDelay(file.optionalSeconds("computation_delay").orElse(0.0)));
    }

    /** The loop of {@code analyze}. */
    public SampledLoop loop() {
        SampledPlant plant = sampledPlant();
        return locating(
                () -> plant.close(digitalController().orElseGet(() -> file.discrete("digital_controller", period()))));
    }

    /** The analog controller of {@code discretize}. A redesign file serves too. */
    public ContinuousModel controller() {
        return allowRedesignOr(ProblemKeys.DISCRETIZE).continuous("controller");
    }

    /** The frequency in rad/s at which Tustin's conversion is to be exact, if the file gives one. */
    public Optional<Double> prewarp() {
        return new RedesignKeys(file).prewarp();
    }

    /** The plant of {@code zeros}. A redesign or an inversion file serves too. */
    public ContinuousModel plant() {
        if (file.has("reference")) {
            file.allowOnly(ProblemKeys.INVERT);
        } else {
            allowRedesignOr(ProblemKeys.ZEROS);
        }
        return new PlantKeys(file).model();
    }

    private Section allowRedesignOr(ProblemKeys keys) {
        if (file.has("plant") && file.has("controller")) {
            new RedesignKeys(file).refuseOthers();
        } else {
            file.allowOnly(keys);
        }
        return file;
    }

    /** The problem of {@code invert}. */
    public Inversion inversion() {
        file.allowOnly(ProblemKeys.INVERT);
        return locating(() -> {
            ContinuousModel plant = new PlantKeys(file).model();
            Reference[] references = file.sections("reference").stream()
                    .flatMap(section -> references(section, plant).stream())
                    .toArray(Reference[]::new);
            return Inversion.of(plant, period(), file.seconds("duration"), references);
        });
    }

    private List<Reference> references(Section section, ContinuousModel plant) {
        section.allowOnly("pieces", "move", "file", "smoothness");
        if (Stream.of("pieces", "move", "file").filter(section::has).count() != 1) {
            throw file.refusal("reference", "a reference is one of pieces, move and file; give exactly one");
        }
        if (section.has("smoothness") && !section.has("file")) {
            throw section.refusal("smoothness", "smoothness stands beside file, or inside move; move or remove it");
        }
        return section.locating(() -> {
            if (section.has("pieces")) {
                return List.of(Reference.pieces(section.sections("pieces").stream()
                        .map(ProblemFile::piece)
                        .toList()));
            }
            if (section.has("move")) {
                Section move = section.section("move").allowOnly("start", "duration", "distance", "smoothness");
                return List.of(move.locating(() -> Reference.move(
                        move.seconds("start"),
                        move.seconds("duration"),
                        move.number("distance"),
                        smoothness(move, plant))));
            }
            CsvSamples samples = CsvSamples.read(section.path("file"));
            return samples.values().stream()
                    .map(values -> Reference.spline(samples.times(), values, smoothness(section, plant)))
                    .toList();
        });
    }

    private static int smoothness(Section section, ContinuousModel plant) {
        return section.optionalWholeNumber("smoothness").orElseGet(() -> Reference.smoothnessFor(plant));
    }

    private static Reference.Piece piece(Section piece) {
        piece.allowOnly("start", "end", "coefficients");
        return piece.locating(
                () -> Reference.Piece.of(piece.seconds("start"), piece.seconds("end"), piece.numbers("coefficients")));
    }

    /** Runs work on this file's contents. A refusal that names one of its keys gets the file and the line in front. */
    public <T> T locating(Supplier<T> work) {
        return file.locating(work);
    }
}
