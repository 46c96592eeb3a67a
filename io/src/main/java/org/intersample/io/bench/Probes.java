package org.intersample.io.bench;

import java.util.Optional;

/** Further runs of a scenario up to one stretch, which is held for longer, on boards that differ in one thing. */
final class Probes {
    /** The stretch becomes this many times as long, and at least the next number of samples of the slowest task. */
    private static final int LONGER = 4;

    private static final int FEWEST_SAMPLES = 2000;
    /** But no more than this many ticks are added. */
    private static final int MOST_ADDED_TICKS = 200_000;

    /** From one quarter to the next, hunting may vary by this factor, and a swing against a limit by the next. */
    private static final double STEADY_HUNTING = 0.7;

    private static final double STEADY_SWING = 0.97;

    final Rig rig;
    final Scenario scenario;

    Probes(Rig rig, Scenario given, Stretch stretch) {
        double length = stretch.end - stretch.start;
        double added = Math.max(LONGER * length, FEWEST_SAMPLES * rig.slowestPeriod()) - length;
        this.rig = rig;
        this.scenario = given.held(stretch.end, stretch.end + Math.min(added, MOST_ADDED_TICKS * rig.tick()));
    }

    Trial on(Board board) {
        return Trial.probe(rig, board, scenario);
    }

    double ticks() {
        return scenario.duration() / rig.tick();
    }

    /** The error's swing at the end of a probe, if it has gone through at least two periods, and neither dies out nor grows. */
    static Optional<Swing> steady(Trial probe, int error) {
        Stretch last = probe.last();
        Swing swing = last.swings.get(error);
        double least = last.reachedLate.isEmpty() ? STEADY_HUNTING : STEADY_SWING;
        return Optional.of(swing)
                .filter(found -> probe.overflow().isEmpty()
                        && swing.rises() >= 3
                        && swing.growth() >= least
                        && swing.growth() <= 1 / STEADY_HUNTING);
    }
}
