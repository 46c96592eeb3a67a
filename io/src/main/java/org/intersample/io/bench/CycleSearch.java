package org.intersample.io.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;

/**
 * Tells a limit cycle from a transient and from noise, by experiment. A swing is a limit cycle if it is still there at about its size when the
 * inputs are held for longer without noise, if the linear loop has no such swing by then, and if noise does not drown it.
 *
 * @param later a sentence on a cycle that a transient still hid in the scenario
 */
record CycleSearch(Optional<LimitCycle> cycle, Optional<String> later) {
    /** What is left of the swing that was seen must be at least this share of it. */
    private static final double SAME_SWING = 0.3;
    /** The linear loop may have this share of the swing. */
    private static final double LINEAR_SHARE = 0.5;
    /** With noise, the cycle must raise the error's variance by this factor. */
    private static final double ABOVE_NOISE = 1.5;

    static CycleSearch of(Rig rig, Board board, Scenario scenario, Trial seen) {
        // Noise can hide hunting between levels, but not a swing that keeps reaching a limit.
        if ((!board.rounds() && seen.suspects().isEmpty()) || seen.overflow().isPresent()) {
            return new CycleSearch(Optional.empty(), Optional.empty());
        }
        Trial quiet = board.hasNoise() ? Trial.probe(rig, board.quiet(), scenario) : seen;
        Optional<String> later = Optional.empty();
        for (Stretch stretch : quiet.suspects()) {
            Probes probes = new Probes(rig, scenario, stretch);
            Trial held = probes.on(board.quiet());
            for (int error : lasting(probes, board, held)) {
                Swing swing = held.last().swings.get(error);
                double size = swing.late.range();
                if (size >= SAME_SWING * stretch.swings.get(error).late.range()) {
                    CycleCause cause = new CycleCause(probes, board.quiet(), error, size);
                    cause.find(held.last().reachedLate);
                    return new CycleSearch(
                            Optional.of(new LimitCycle(
                                    swing.error,
                                    size,
                                    swing.period(),
                                    stretch.start,
                                    stretch.end,
                                    cause.cause(),
                                    cause.fix())),
                            Optional.empty());
                }
                later = later.or(() -> Optional.of("The loop has not settled by " + Words.seconds(stretch.end)
                        + ". With those inputs held until " + Words.seconds(probes.scenario.duration()) + ", "
                        + swing.error
                        + " goes on swinging by " + Text.rough(size) + "; lengthen the scenario to see that."));
            }
        }
        return new CycleSearch(Optional.empty(), later);
    }

    /** The numbers of the errors that swing on in a probe for a reason other than a transient or noise, the largest swing first. */
    private static List<Integer> lasting(Probes probes, Board board, Trial held) {
        if (!probes.rig.stable() && held.last().reachedLate.isEmpty()) {
            return List.of();
        }
        Lazy<Trial> linear = new Lazy<>(() -> probes.on(board.quiet().linear()));
        return IntStream.range(0, held.last().swings.size())
                .boxed()
                .filter(error -> Probes.steady(held, error)
                        .filter(held::matters)
                        .filter(swing -> !probes.rig.stable()
                                || (late(linear.get(), error).range() < LINEAR_SHARE * swing.late.range()
                                        && standsOut(probes, board, error, swing)))
                        .isPresent())
                .sorted(Comparator.comparingDouble(
                        error -> -held.share(held.last().swings.get(error))))
                .toList();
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
