package org.intersample.io.export.internal.routine;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.export.internal.LoopVerdict;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Shortfall;

/** Routines that are fit to run, with the verdict on their loop. */
public record CheckedRoutines(List<Routine> routines, LoopVerdict verdict) {
    /** Gives its verdict on the routines' controllers as rounded to a type. */
    public interface Judge extends BiFunction<List<DiscreteModel>, NumberType, LoopVerdict> {}

    /**
     * Rounds the routines and has the loop checked.
     *
     * @throws NoSolutionException with the reason and the fix, if the code would be unfit to run
     */
    public static CheckedRoutines of(List<RoutinePlan> plans, NumberType type, Judge loop) {
        List<Routine> routines;
        try {
            routines = Routine.of(plans, type);
        } catch (NoSolutionException unscalable) {
            throw type.isFixed() ? tooShort(plans, type, loop, String.valueOf(unscalable.getMessage())) : unscalable;
        }
        Optional<Shortfall> grave = type.isFixed() ? firstGrave(routines) : Optional.empty();
        if (grave.isEmpty()) {
            LoopVerdict verdict = verdict(routines, type, loop);
            grave = Shortfall.firstGrave(verdict.faults());
            if (grave.isEmpty()) {
                return new CheckedRoutines(routines, verdict);
            }
        }
        throw type.isFixed()
                ? tooShort(plans, type, loop, grave.get().clause())
                : new NoSolutionException(grave.get().clause() + "; " + type.fix());
    }

    /** Those of the routines, and then those of the loop. */
    public List<Shortfall> faults() {
        return Stream.concat(routines.stream().flatMap(routine -> routine.faults().stream()), verdict.faults().stream())
                .toList();
    }

    /** Names the next precision that passes the same checks, in place of any fix that the cause gives. */
    private static NoSolutionException tooShort(List<RoutinePlan> plans, NumberType type, Judge loop, String cause) {
        return new NoSolutionException(Stream.of(NumberType.Q31, NumberType.FLOAT, NumberType.DOUBLE)
                .filter(other -> other != type && isFit(plans, other, loop))
                .findFirst()
                .map(other -> type + " is too short, since " + cause.split(";", 2)[0] + "; " + other
                        + " would do, so export in that precision or check the input range and the limits")
                .orElse(cause + "; no other precision does better"));
    }

    private static boolean isFit(List<RoutinePlan> plans, NumberType type, Judge loop) {
        try {
            List<Routine> routines = Routine.of(plans, type);
            return firstGrave(routines).isEmpty()
                    && Shortfall.firstGrave(verdict(routines, type, loop).faults())
                            .isEmpty();
        } catch (NoSolutionException refused) {
            return false;
        }
    }

    private static Optional<Shortfall> firstGrave(List<Routine> routines) {
        return routines.stream()
                .flatMap(routine -> Shortfall.firstGrave(routine.faults()).stream())
                .findFirst();
    }

    private static LoopVerdict verdict(List<Routine> routines, NumberType type, Judge loop) {
        return loop.apply(routines.stream().map(Routine::deployed).toList(), type);
    }
}
