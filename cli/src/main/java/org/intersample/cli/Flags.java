package org.intersample.cli;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.io.internal.model.Timing;

/** Reads the values of flags. A refusal names the flag, and not a key of the file. */
final class Flags {
    private Flags() {}

    static <T> T checked(String flag, Supplier<T> work) {
        try {
            return work.get();
        } catch (BadInputException fault) {
            throw new BadInputException(flag + ": " + fault.getMessage());
        }
    }

    /** In seconds. */
    static double period(String flag, String text) {
        return checked(flag, () -> Checks.positive("period", Timing.PERIOD.read(text, Flags::refuse)));
    }

    /** In rad/s. */
    static double frequency(String flag, String text) {
        return checked(flag, () -> Timing.FREQUENCY.read(text, Flags::refuse));
    }

    /** A doubtful flag is quickly typed again. */
    private static void refuse(String doubt) {
        throw new BadInputException(doubt);
    }

    /** The choice whose {@code toString} is the text, in any case and with _ for -. */
    static <T> T choice(String flag, String text, List<T> choices) {
        return choices.stream()
                .filter(choice ->
                        choice.toString().equalsIgnoreCase(text.strip().replace('_', '-')))
                .findFirst()
                .orElseThrow(() -> new BadInputException(flag + ": there is no '" + text + "'; choose from "
                        + choices.stream().map(Object::toString).collect(Collectors.joining(", "))));
    }

    static <T> List<T> choices(String flag, List<String> texts, List<T> choices) {
        return texts.stream()
                .map(text -> choice(flag, text, choices))
                .distinct()
                .toList();
    }
}
