package org.intersample.io.bench;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.Lazy;

/**
 * Tells a limit cycle from a transient and from noise, by experiment. A swing is a limit cycle if it is still there at about its size when the
 * inputs are held for longer without noise, if the linear loop has no such swing by then, and if noise does not drown it.
 */
final class CycleSearch {
    /** What is left of the swing that was seen must be at least this share of it. */
    private static final double SAME_SWING = 0.3;
    /** The linear loop may have this share of the swing. */
    private static final double LINEAR_SHARE = 0.5;
    /** With noise, the cycle must raise the error's variance by this factor. */
    private static final double ABOVE_NOISE = 1.5;

    private CycleSearch() {}

    static Optional<LimitCycle> find(Rig rig, Board board, Scenario scenario, Trial seen) {
        // Noise can hide hunting between levels, but not a swing that keeps reaching a limit.
        if ((!board.rounds() && seen.suspects().isEmpty()) || seen.overflow().isPresent()) {
            return Optional.empty();
        }
        Trial quiet = board.hasNoise() ? Trial.probe(rig, board.quiet(), scenario) : seen;
        for (Stretch stretch : quiet.suspects()) {
            Optional<LimitCycle> cycle = confirm(new Probes(rig, scenario, stretch), board, stretch);
            if (cycle.isPresent()) {
                return cycle;
            }
        }
        return Optional.empty();
    }

    private static Optional<LimitCycle> confirm(Probes probes, Board board, Stretch seen) {
        Trial held = probes.on(board.quiet());
        boolean limited = !held.last().reachedLate.isEmpty();
        if (!probes.rig.stable() && !limited) {
            return Optional.empty();
        }
        Lazy<Trial> linear = new Lazy<>(() -> probes.on(board.quiet().linear()));
        return IntStream.range(0, seen.swings.size())
                .boxed()
                .filter(error -> Probes.steady(held, error)
                        .filter(held::matters)
                        .filter(swing -> swing.late.range()
                                >= SAME_SWING * seen.swings.get(error).late.range())
                        .filter(swing -> !probes.rig.stable()
                                || (late(linear.get(), error).range() < LINEAR_SHARE * swing.late.range()
                                        && standsOut(probes, board, error, swing)))
                        .isPresent())
                .max(Comparator.comparingDouble(
                        error -> held.share(held.last().swings.get(error))))
                .map(error -> {
                    Swing swing = held.last().swings.get(error);
                    CycleCause cause = new CycleCause(probes, board.quiet(), error, swing.late.range());
                    cause.find(held.last().reachedLate);
                    return new LimitCycle(
                            swing.error, swing.late.range(), swing.period(), seen.start, cause.cause(), cause.fix());
                });
    }

    private static boolean standsOut(Probes probes, Board board, int error, Swing quiet) {
        if (!board.hasNoise()) {
            return true;
        }
        double withBoth = late(probes.on(board), error).variance();
        double ofNoise = late(probes.on(board.linear()), error).variance();
        // Noise can also dither the cycle away.
        return withBoth > ABOVE_NOISE * ofNoise && withBoth - ofNoise > quiet.late.variance() / 4;
    }

    private static Swing.Part late(Trial probe, int error) {
        return probe.last().swings.get(error).late;
    }
}
