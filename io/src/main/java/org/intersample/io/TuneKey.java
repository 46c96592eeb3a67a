package org.intersample.io;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.Models;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.internal.structure.NamedGains;

/**
 * The gains under {@code tune} in a plain loop. Each is a parameter of the file, or a gain of the PID call that gives the firmware's controller.
 *
 * @param key the controller that they change
 * @param call reads that key as a PID call, if it is one
 */
record TuneKey(Section file, String key, Function<Section, Optional<PidCall>> call) {
    /** On the digital controller if there is one, which then has this period. */
    static TuneKey of(Section file, DoubleSupplier period) {
        return file.has("digital_controller")
                ? new TuneKey(
                        file,
                        "digital_controller",
                        section -> TwoDegreeLoop.hasEquations(section)
                                ? Optional.empty()
                                : section.discretePid("digital_controller", period.getAsDouble()))
                : new TuneKey(file, "controller", section -> section.pid("controller"));
    }

    static Map<String, Double> ofParameters(Section file) {
        return new TuneKey(file, "controller", section -> Optional.empty()).present();
    }

    /** By name, as the user wrote them. A parameter comes before a gain of the same name. */
    Map<String, Double> present() {
        Map<String, Double> known = new LinkedHashMap<>(file.symbols().values());
        Map<String, Double> ofCall = call.apply(file.withParameters(Map.of()))
                .map(PidCall::gainsInUse)
                .orElse(Map.of());
        Map<String, Double> present = new LinkedHashMap<>();
        for (String name : file.words("tune")) {
            Double value = known.containsKey(name) ? known.get(name) : ofCall.get(spelling(name, ofCall.keySet()));
            if (value == null) {
                known.putAll(ofCall);
                throw file.refusal(
                        "tune",
                        String.valueOf(
                                NamedGains.unknown("tune", name, known.keySet()).getMessage()));
            }
            file.typedOnOtherScale(name)
                    .ifPresent(
                            text -> file.noteWarning(
                                    "tune",
                                    name + " is written as " + Messages.quoted(text) + ", which is "
                                            + Text.number(value)
                                            + " without a unit; its new value is on that scale too, so convert it if the firmware counts otherwise"));
            present.put(name, value);
        }
        return present;
    }

    private static String spelling(String name, Collection<String> names) {
        return names.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    }

    /** The file with those of the values that are its parameters. */
    Section fileAt(Map<String, Double> values) {
        Map<String, Double> parameters = new LinkedHashMap<>(values);
        parameters.keySet().retainAll(file.symbols().values().keySet());
        return file.withParameters(parameters);
    }

    /** The PID call at these values, if the controller is one. */
    Optional<PidCall> callAt(Map<String, Double> values) {
        return call.apply(fileAt(values)).map(pid -> {
            List<String> names = pid.form().names();
            PidCall changed = pid;
            for (Map.Entry<String, Double> gain : values.entrySet()) {
                if (!file.symbols().values().containsKey(gain.getKey())) {
                    changed = changed.with(names.indexOf(spelling(gain.getKey(), names)), gain.getValue());
                }
            }
            return changed;
        });
    }

    /** Whether some of the values are gains of the call. */
    boolean changesCall(Map<String, Double> values) {
        return !file.symbols().values().keySet().containsAll(values.keySet());
    }

    /** A plain problem with these gains. */
    Redesign appliedTo(Redesign problem, DoubleSupplier period) {
        Map<String, Double> present = present();
        Function<Map<String, Double>, Optional<PidCall>> pid =
                values -> changesCall(values) ? callAt(values) : Optional.empty();
        if (key.equals("controller")) {
            return problem.withTune(
                    present,
                    values -> pid.apply(values)
                            .map(found -> Models.tf(withNumbers(found)))
                            .orElseGet(() -> fileAt(values).continuous(key)));
        }
        double seconds = period.getAsDouble();
        return problem.withDigitalTune(
                present,
                values -> pid.apply(values)
                        .map(found -> Models.tf(withNumbers(found), seconds))
                        .orElseGet(() -> fileAt(values).discrete(key, seconds)));
    }

    /** The call's transfer function from the error. */
    private static String withNumbers(PidCall pid) {
        return withNumbers(pid, "1", "0");
    }

    /** The call's equation in these two signals, with numbers in place of its gains' names. */
    static String withNumbers(PidCall pid, String reference, String measurement) {
        String equation = pid.equation(reference, measurement);
        for (Map.Entry<String, Double> gain : pid.gainsInUse().entrySet()) {
            equation = equation.replaceAll("\\b" + gain.getKey() + "\\b", "(" + gain.getValue() + ")");
        }
        return equation;
    }
}
