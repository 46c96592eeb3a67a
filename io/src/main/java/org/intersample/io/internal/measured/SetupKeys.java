package org.intersample.io.internal.measured;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.fit.TimeLog;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.Messages;

/**
 * The keys that say what ran around the plant while it was measured. Each is taken from beside {@code file}, or else from the loop.
 *
 * @param loop the section that gives the loop's controller and timing, if there is a single one
 */
record SetupKeys(Section section, Optional<Section> loop) {
    private static final String DIGITAL = "digital_controller";

    Measures measures() {
        if (!section.has("measures")) {
            return Measures.PLANT;
        }
        String given = section.text("measures");
        String word = given.toLowerCase(Locale.ROOT).replaceAll("[ _]", "-");
        return Arrays.stream(Measures.values())
                .filter(kind -> kind.word.equals(word))
                .findFirst()
                .orElseThrow(() -> section.refusal(
                        "measures", Messages.quoted(given) + " is not known; give plant, loop or closed-loop"));
    }

    private boolean isSampled() {
        return section.optionalFlag("sampled").orElse(section.has(DIGITAL));
    }

    void warnOfMissingKeys(Export export) {
        if (export.isFromFirmware() && !section.has("sampled") && !isSampled()) {
            section.noteWarning(
                    "file",
                    "these columns are those of a sweep by the firmware (SFRA), which contains the hold and the computation delay; add"
                            + " \"sampled: true\" beside the file, or both are counted twice");
        }
        Measures.namedBy(export.name())
                .filter(named -> named != Measures.PLANT && !section.has("measures"))
                .ifPresent(named -> section.noteWarning(
                        "file",
                        "the column " + Messages.quoted(export.name())
                                + " is taken as the plant alone; add \"measures: " + named.word
                                + "\" if it includes the controller, and otherwise \"measures: plant\""));
    }

    /** The keys are read now. The library is called later, where its refusals get their place. */
    Supplier<Fitting> fitting(FrequencyResponse data) {
        UnaryOperator<Fitting> sampling = sampling();
        Optional<ContinuousModel> filter = filter();
        Measures measures = measures();
        refuseUnless(
                measures != Measures.PLANT, "\"measures: loop\" or \"measures: closed-loop\"", "controller", DIGITAL);
        Optional<Model<?>> controller = measures == Measures.PLANT ? Optional.empty() : Optional.of(controller());
        return () -> {
            Fitting fitting = sampling.apply(controller
                    .map(ran -> measures == Measures.LOOP ? Fitting.ofLoop(data, ran) : Fitting.ofClosedLoop(data, ran))
                    .orElseGet(() -> Fitting.of(data)));
            return filter.map(fitting::withFilter).orElse(fitting);
        };
    }

    Supplier<Fitting> fitting(TimeLog log) {
        UnaryOperator<Fitting> sampling = sampling();
        if (filter().isPresent()) {
            section.noteWarning(
                    "sampled",
                    "a log by the firmware contains the filter, and so does its fit; remove the loop's \"filter\", or it is counted twice");
        }
        return () -> sampling.apply(Fitting.of(log));
    }

    /** What is divided out, unless the data are those of the bare plant. */
    Optional<String> reading() {
        if (measures() == Measures.PLANT && !isSampled()) {
            return Optional.empty();
        }
        String what = measures() == Measures.PLANT
                ? "the plant"
                : (measures() == Measures.LOOP ? "a loop gain with " : "a closed loop with ")
                        + (section.has(controllerKey()) ? "its own " : "the file's ")
                        + controllerKey();
        return Optional.of(what
                + (filter().isPresent() ? ", through the filter" : "")
                + (isSampled()
                        ? ", sampled every " + Text.number(period()) + " s with a computation delay of "
                                + Text.number(computationDelay()) + " s"
                        : ""));
    }

    private UnaryOperator<Fitting> sampling() {
        refuseUnless(isSampled(), "\"sampled: true\"", "period", "computation_delay", DIGITAL);
        if (!isSampled()) {
            return UnaryOperator.identity();
        }
        double period = period();
        double delay = computationDelay();
        return fitting -> fitting.withSampling(period, delay);
    }

    private void refuseUnless(boolean used, String needed, String... keys) {
        for (String key : keys) {
            if (!used && section.has(key)) {
                throw section.refusal(
                        key,
                        "beside a file, this key describes the measurement and needs " + needed
                                + "; add that, or move the key out of the plant");
            }
        }
    }

    /** The firmware sees the plant through the filter, and so does an analog loop that contains it. */
    private Optional<ContinuousModel> filter() {
        return loop.filter(top -> isSampled()
                        || (measures() != Measures.PLANT
                                && top.optionalFlag("filter_in_analog_loop").orElse(false)))
                .flatMap(top -> top.optionalContinuous("filter"));
    }

    private Optional<Section> holder(String key) {
        return section.has(key) ? Optional.of(section) : loop.filter(top -> top.has(key));
    }

    /** A period from the command line is one to try, and not the one that ran. */
    private double period() {
        return holder("period")
                .orElseThrow(
                        () -> section.refusal(
                                "sampled",
                                "the period at which the firmware measured is not known; give it beside the file, as in \"period: 1 ms\""))
                .period("period");
    }

    private double computationDelay() {
        return holder("computation_delay")
                .map(holder -> holder.seconds("computation_delay"))
                .orElse(0.0);
    }

    /** The file's digital controller ran only in a sampled measurement at the file's own period. */
    private String controllerKey() {
        if (section.has(DIGITAL) && section.has("controller")) {
            throw section.refusal(
                    DIGITAL, "one controller ran during the measurement; remove this one or \"controller\"");
        }
        boolean filesOwn = isSampled()
                && !section.has("controller")
                && !section.has("period")
                && holder(DIGITAL).isPresent();
        return section.has(DIGITAL) || filesOwn ? DIGITAL : "controller";
    }

    private Model<?> controller() {
        String key = controllerKey();
        Section holder = holder(key)
                .orElseThrow(() -> section.refusal(
                        "measures",
                        "\"measures: " + measures().word
                                + "\" needs the controller that ran during the measurement, and there is no single one here;"
                                + " name it beside the file, as in \"controller: 2 + 5/s\""));
        return key.equals(DIGITAL) ? holder.discrete(key, period()) : holder.continuous(key);
    }
}
