package org.intersample.io.result;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;

/** Computes the figures of one loop. One that cannot be computed is empty and leaves a remark, so that it costs the report no more than a cell. */
final class Attempts {
    private final BooleanSupplier isStable;
    private final Set<String> troubles = new ConcurrentSkipListSet<>();

    Attempts(BooleanSupplier isStable) {
        this.isStable = isStable;
    }

    /** Empty if the loop is unstable, or the work fails. */
    <T> Optional<T> of(String what, Supplier<T> work) {
        if (!isStable.getAsBoolean()) {
            return Optional.empty();
        }
        try {
            return Optional.of(work.get());
        } catch (NoSolutionException | BadInputException failure) {
            troubles.add("The " + what + " could not be computed: " + failure.getMessage() + ".");
            return Optional.empty();
        }
    }

    Stream<String> troubles() {
        return troubles.stream();
    }
}
