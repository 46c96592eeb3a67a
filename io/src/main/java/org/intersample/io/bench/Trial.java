package org.intersample.io.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.lifting.task.LoopRun;
import org.jspecify.annotations.Nullable;

/** One scenario on one board, with what is needed to judge it. Its memory does not grow with its length. */
final class Trial {
    /** An error past this has overflowed, or would in its square. */
    private static final double HUGE = 1e100;
    /** A swing below this share of the error's peak is not looked into. Float arithmetic alone hunts by less. */
    private static final double NEGLIGIBLE_SWING = 1e-5;
    /** An earlier stretch is watched if it has at least this many samples of the slowest task. */
    static final int FEWEST_SAMPLES = 40;

    private static final int MOST_SUSPECTS = 3;
    /** A swing that shrinks to less than this from one quarter to the next is dying out. */
    private static final double DYING = 0.3;

    private final Rig rig;
    private final Board board;
    private final Scenario scenario;
    private final BoardFirmware firmware;
    private final LoopRun run;
    private final double[] peaks;
    private final List<Stretch> suspects = new ArrayList<>();
    private final List<Gauge> watched = new ArrayList<>();
    private Stretch last;
    private boolean rested;
    private OptionalDouble overflow = OptionalDouble.empty();

    Trial(Rig rig, Board board, Scenario scenario) {
        this.rig = rig;
        this.board = board;
        this.scenario = scenario;
        this.firmware = new BoardFirmware(rig, board);
        this.run = rig.digital().apply(firmware);
        this.peaks = new double[rig.errors().size()];
        this.last = new Stretch(0, scenario.duration(), rig.errors());
    }

    /** Runs it and keeps no samples. */
    static Trial probe(Rig rig, Board board, Scenario scenario) {
        Trial trial = new Trial(rig, board, scenario);
        // Two points in a tick also show a swing that is hidden at the samples.
        trial.play(
                new Player(trial.run, scenario, Math.max(rig.tick() / 2, Player.spacing(scenario, rig.tick()))),
                time -> {});
        return trial;
    }

    /** Runs it and keeps the samples. */
    Recording record() {
        double spacing = Player.spacing(scenario, rig.tick());
        Player player = new Player(run, scenario, spacing);
        Recording recording = new Recording(run, player.points());
        Map<String, ActuatorRange> others = new LinkedHashMap<>(rig.limits(board));
        rig.sampled().forEach(others::remove);
        rig.outputs().forEach(others::remove);
        int[] places = others.keySet().stream().mapToInt(run.signals()::indexOf).toArray();
        Converter[] watchers = others.entrySet().stream()
                .map(entry -> new Converter(entry.getKey(), entry.getValue(), 0, 0, 0, 0))
                .toArray(Converter[]::new);
        Stream.of(watchers).forEach(watcher -> watched.addAll(watcher.gauges()));
        play(player, time -> {
            recording.add(time, run);
            for (int k = 0; k < places.length; k++) {
                watchers[k].watched(run.value(places[k]), time, spacing);
            }
        });
        return recording;
    }

    private void play(Player player, DoubleConsumer atPoint) {
        int[] places = rig.errors().stream().mapToInt(run.signals()::indexOf).toArray();
        double[] errors = new double[places.length];
        double[] boundaries = scenario.boundaries();
        double shortest = FEWEST_SAMPLES * rig.slowestPeriod();
        // A point that rounding puts just before a step already shows it.
        double slack = 1e-6 * rig.tick();
        int next = 0;
        Stretch open = null;
        while (player.advance()) {
            double time = player.time();
            for (; next < boundaries.length - 1 && time + slack >= boundaries[next]; next++) {
                close(open);
                boolean isLong = boundaries[next + 1] - boundaries[next] >= shortest;
                rested |= isLong;
                open = isLong || next == boundaries.length - 2
                        ? new Stretch(boundaries[next], boundaries[next + 1], rig.errors())
                        : null;
            }
            for (int k = 0; k < errors.length; k++) {
                errors[k] = run.value(places[k]);
                if (!(Math.abs(errors[k]) < HUGE)) {
                    overflow = OptionalDouble.of(time);
                    return;
                }
                peaks[k] = Math.max(peaks[k], Math.abs(errors[k]));
            }
            atPoint.accept(time);
            if (open != null) {
                open.add(time, errors);
            }
        }
        close(open);
    }

    private void close(@Nullable Stretch stretch) {
        if (stretch == null) {
            return;
        }
        stretch.close(firmware.gauges());
        last = stretch;
        // Without rounding or a limit the loop is linear, and has no limit cycle.
        if ((board.rounds() || !stretch.reached.isEmpty()) && suspicion(stretch) > 0) {
            suspects.add(stretch);
            suspects.sort(Comparator.comparingDouble(this::suspicion).reversed());
            suspects.subList(Math.min(MOST_SUSPECTS, suspects.size()), suspects.size())
                    .clear();
        }
    }

    /** A swing that goes on comes first. But hunting may also have begun only at the end of a transient. */
    private double suspicion(Stretch stretch) {
        return stretch.swings.stream()
                .filter(this::matters)
                .mapToDouble(swing -> swing.rises() >= 1 && swing.growth() >= DYING
                        ? 2 + share(swing)
                        : board.rounds() ? share(swing) : 0)
                .max()
                .orElse(0);
    }

    boolean matters(Swing swing) {
        return share(swing) > NEGLIGIBLE_SWING;
    }

    /** The late range over the error's peak. */
    double share(Swing swing) {
        return swing.late.range() / peak(swing.error);
    }

    /** The largest magnitude of an error. */
    double peak(String error) {
        return peaks[rig.errors().indexOf(error)];
    }

    /** The stretches that may hold a limit cycle, the likeliest first. */
    List<Stretch> suspects() {
        return suspects;
    }

    /** The stretch at the end, unless the loop overflowed. */
    Stretch last() {
        return last;
    }

    /** Whether the inputs ever rested for long enough to be watched. */
    boolean rested() {
        return rested;
    }

    /** The time at which the run was given up. */
    OptionalDouble overflow() {
        return overflow;
    }

    List<Gauge> gauges() {
        return firmware.gauges();
    }

    /** Of the limits on signals that the code does not see. */
    List<Gauge> watched() {
        return watched;
    }
}
