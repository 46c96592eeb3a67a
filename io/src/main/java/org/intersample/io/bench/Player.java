package org.intersample.io.bench;

import org.intersample.lifting.task.LoopRun;

/** Plays a scenario on a loop, and stops at evenly spaced points and at the end. */
final class Player {
    /** A run has this many points in each tick, and fewer if it would then have more than the next number. */
    private static final int POINTS_PER_TICK = 8;

    private static final double MOST_POINTS = 400_000;

    private final LoopRun run;
    private final double duration;
    private final double spacing;
    private final long last;
    private final int[] inputs;
    private final Scenario.Steps[] steps;
    private final int[] given;
    private long point = -1;

    /** The spacing is in seconds. */
    Player(LoopRun run, Scenario scenario, double spacing) {
        this.run = run;
        this.duration = scenario.duration();
        this.spacing = spacing;
        this.last = (long) Math.max(1, Math.ceil(duration / spacing - 1e-6));
        this.inputs = scenario.inputs().keySet().stream()
                .mapToInt(run.inputs()::indexOf)
                .toArray();
        this.steps = scenario.inputs().values().toArray(Scenario.Steps[]::new);
        this.given = new int[inputs.length];
    }

    /** A spacing that shows what happens between the samples, where the run is short enough for that. */
    static double spacing(Scenario scenario, double tick) {
        return tick
                / Integer.highestOneBit(
                        (int) Math.max(1, Math.min(POINTS_PER_TICK, MOST_POINTS * tick / scenario.duration())));
    }

    /** Every signal of a loop that needs no watching. */
    static Recording record(LoopRun run, Scenario scenario, double spacing) {
        Player player = new Player(run, scenario, spacing);
        Recording recording = new Recording(run, player.points());
        while (player.advance()) {
            recording.add(player.time(), run);
        }
        return recording;
    }

    long points() {
        return last + 1;
    }

    /** Goes on to the next point, if there is one. */
    boolean advance() {
        if (point == last) {
            return false;
        }
        point++;
        double time = time();
        for (int k = 0; k < inputs.length; k++) {
            // The run is told of each step one point early, so that rounding never puts it in the past.
            for (; given[k] < steps[k].times.length && steps[k].times[given[k]] <= time + spacing; given[k]++) {
                run.step(inputs[k], steps[k].times[given[k]], steps[k].values[given[k]]);
            }
        }
        run.advanceTo(time);
        return true;
    }

    double time() {
        return point == last ? duration : point * spacing;
    }
}
