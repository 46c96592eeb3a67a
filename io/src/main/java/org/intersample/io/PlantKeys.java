package org.intersample.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.measured.MeasuredPlant;
import org.intersample.io.internal.model.ParameterRange;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Tolerance;
import org.intersample.redesign.internal.loop.CheckedLoop;

/** The keys of a problem file that give the plants of a plain loop: the nominal one, its variants and its tolerances. */
record PlantKeys(Section file) {
    AnalogLoop loop() {
        return withTolerances(withVariants(nominal()));
    }

    /** The nominal plant alone, which may be a measured one. */
    ContinuousModel model() {
        Optional<MeasuredPlant> measured = MeasuredPlant.read(file, "plant", file);
        measured.ifPresent(
                plant -> plant.fit().notes().forEach(note -> file.noteWarning("plant", "in the fit, " + note)));
        return measured.map(MeasuredPlant::model).orElseGet(() -> file.continuous("plant"));
    }

    private AnalogLoop nominal() {
        Optional<MeasuredPlant> measured = MeasuredPlant.read(file, "plant", file);
        if (measured.isPresent()) {
            return Redesign.of(measured.get().fit(), file.continuous("controller"));
        }
        Optional<TransferMatrix> entries = file.entriesWithOwnDelays("plant");
        return entries.isPresent()
                ? Redesign.of(entries.get(), file.continuous("controller"))
                : Redesign.of(file.continuous("plant"), file.continuous("controller"));
    }

    private AnalogLoop withVariants(AnalogLoop nominal) {
        if (!file.has("variants")) {
            return nominal;
        }
        Section variants = file.section("variants");
        AnalogLoop loop = nominal;
        for (String name : variants.keys()) {
            refuseIfNoPlant(variants, name);
            Optional<MeasuredPlant> measured = MeasuredPlant.read(variants, name, file);
            Optional<TransferMatrix> entries =
                    measured.isPresent() ? Optional.empty() : variants.entriesWithOwnDelays(name);
            loop = measured.isPresent()
                    ? loop.withVariant(name, measured.get().fit())
                    : entries.isPresent()
                            ? loop.withVariant(name, entries.get())
                            : loop.withVariant(name, variants.continuous(name));
        }
        return loop;
    }

    /** A variant that sets the key plant, or some parameters, is a natural guess. Short names such as C are left to the model's reader. */
    private void refuseIfNoPlant(Section variants, String name) {
        if (!variants.isSection(name)) {
            return;
        }
        List<String> given = variants.section(name).keys();
        boolean setsParameters = file.has("parameters")
                && file.section("parameters").keys().containsAll(given)
                && !List.of("A", "B", "C", "D", "E", "gain", "delay", "num", "den", "zeros", "poles")
                        .containsAll(given);
        if (given.contains("plant") || setsParameters) {
            throw variants.refusal(
                    name,
                    "a variant is a whole plant, written after its name as in \"light: 3/(2s+1)\"; to vary a parameter, give it a range under parameters, as in \"J: 2 (1..5)\"");
        }
    }

    /** Only the plant and the computation delay vary. A tolerance that reaches neither, or that reaches these other keys, gets a warning. */
    static void warnOfTolerance(Section file, ParameterRange given, boolean isChecked, List<String> others) {
        if (!others.isEmpty()) {
            file.namedSection("parameters")
                    .noteWarning(
                            given.name(),
                            "only the plant and the delay vary with a tolerance, so " + String.join(" and ", others)
                                    + " keep" + (others.size() == 1 ? "s" : "") + " the nominal value");
        } else if (!isChecked && given.low() < given.high()) {
            file.namedSection("parameters")
                    .noteWarning(given.name(), "its tolerance is not checked, because the plant does not depend on it");
        }
    }

    private AnalogLoop withTolerances(AnalogLoop loop) {
        List<Tolerance> ofPlant = new ArrayList<>();
        List<String> inDelay = file.has("computation_delay")
                ? file.secondsRange("computation_delay").parameters()
                : List.of();
        boolean measured = loop.fits().containsKey(CheckedLoop.NOMINAL);
        for (var given : file.tolerances()) {
            List<Section> ends = List.of(
                    file.withParameters(Map.of(given.name(), given.low())),
                    file.withParameters(Map.of(given.name(), given.high())));
            List<String> others = Stream.of("controller", "filter", "weight", "period")
                    .filter(key -> file.has(key) && differs(ends, key))
                    .toList();
            boolean reachesPlant = !measured && differs(ends, "plant");
            if (reachesPlant) {
                ofPlant.add(new Tolerance(given.name(), given.low(), given.high()));
            }
            warnOfTolerance(file, given, reachesPlant || inDelay.contains(given.name()), others);
        }
        if (ofPlant.isEmpty()) {
            return loop;
        }
        Function<Map<String, Double>, Optional<TransferMatrix>> entries =
                values -> file.withParameters(values).entriesWithOwnDelays("plant");
        boolean byEntry = entries.apply(Map.of()).isPresent()
                || ofPlant.stream()
                        .anyMatch(range ->
                                entries.apply(Map.of(range.name(), range.low())).isPresent()
                                        || entries.apply(Map.of(range.name(), range.high()))
                                                .isPresent());
        return byEntry
                ? loop.withMatrixTolerances(
                        ofPlant,
                        values -> entries.apply(values)
                                .orElseGet(() ->
                                        byEntries(file.withParameters(values).continuous("plant"))))
                : loop.withTolerances(
                        ofPlant, values -> file.withParameters(values).continuous("plant"));
    }

    /** For the corners at which all dead times happen to agree. */
    private static TransferMatrix byEntries(ContinuousModel plant) {
        return TransferMatrix.of(IntStream.range(0, plant.outputs())
                .mapToObj(output -> IntStream.range(0, plant.inputs())
                        .mapToObj(input -> plant.channel(output, input))
                        .toList())
                .toList());
    }

    private static boolean differs(List<Section> ends, String key) {
        return !valueOf(ends.get(0), key).equals(valueOf(ends.get(1), key));
    }

    /** What the key holds, in a form that compares by value. */
    static List<?> valueOf(Section section, String key) {
        if (key.equals("period")) {
            return List.of(section.period(key));
        }
        Optional<DelayedSystem> entries = section.entriesWithOwnDelays(key).map(DelayedSystem::of);
        if (entries.isPresent()) {
            return List.of(entries.get().rational(), entries.get().lanes());
        }
        ContinuousModel model = section.continuous(key);
        return List.of(Realizations.undelayed(model), model.derivative(), model.delay());
    }
}
