package org.intersample.io.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.io.export.Precision;
import org.intersample.io.export.internal.ActuatorRange;

/**
 * Finds the cause of a limit cycle and its fix. It starts from exact converters and arithmetic, and puts the board's roundings back one at a
 * time. One that brings the cycle back is a cause, and stays out.
 *
 * <p>An integrator hunts between two levels of an actuator unless some level brings the measurement into the reference's own step of the sensor
 * (Peterchev and Sanders, IEEE Trans. Power Electronics 18(1), 2003). One level may do so by luck, so a step counts as fine enough only if
 * the cycle is gone wherever the levels lie.
 */
final class CycleCause {
    /** A rounding is a cause if it brings back this share of the cycle's size. */
    private static final double NOTABLE_SHARE = 0.1;

    private static final int MOST_MORE_BITS = 12;
    private static final int LEVEL_SHIFTS = 4;
    /** The search for a cure takes some twenty probes, and is left out if each has more ticks than this. */
    private static final double MOST_TICKS = 300_000;

    private static final List<Integer> WIDENINGS = List.of(2, 4, 8, 16);

    private final Probes probes;
    private final Rig rig;
    private final Board board;
    private final int error;
    private final double size;
    private final List<String> causes = new ArrayList<>();
    private final List<String> fixes = new ArrayList<>();
    /** The signals that no number of bits was found to put at rest. */
    private final List<String> coarse = new ArrayList<>();

    /** For a board without noise, and the cycle's size in the error of this number. */
    CycleCause(Probes probes, Board board, int error, double size) {
        this.probes = probes;
        this.rig = probes.rig;
        this.board = board;
        this.error = error;
        this.size = size;
    }

    String cause() {
        return "The cause is " + String.join(", and also ", causes) + ".";
    }

    String fix() {
        return "To fix it, " + String.join("; and ", fixes) + ".";
    }

    /** The gauges are those of the limits that the cycle reaches. */
    void find(List<Gauge> reached) {
        if (!rig.stable()) {
            found(
                    "the linear loop, which is unstable on this plant, so that only the limits bound the swing",
                    "choose another design, or a shorter period");
        } else if (!reached.isEmpty() && (!board.rounds() || cycles(board.unrounded(), NOTABLE_SHARE))) {
            blameLimits(reached);
        } else {
            blameRoundings();
        }
    }

    private void blameLimits(List<Gauge> reached) {
        // A rate limit adds lag, and so is the likelier cause where both kinds are reached.
        boolean rate = reached.stream().anyMatch(Gauge::isRate);
        List<String> signals = reached.stream()
                .filter(gauge -> gauge.isRate() == rate)
                .map(gauge -> gauge.signal)
                .distinct()
                .toList();
        Optional<Integer> enough = WIDENINGS.stream()
                .filter(factor -> probes.ticks() <= MOST_TICKS && leavesItsLimits(widened(signals, rate, factor)))
                .findFirst();
        found(
                (rate ? "the rate limit of " : "the range of ") + Words.listed(signals)
                        + ", which the swing keeps reaching",
                enough.map(factor -> "make that " + (rate ? "rate" : "range") + " " + factor
                                        + " times as large, which ends it in this scenario, or ")
                                .orElse("")
                        + "lower the loop's gain or ask for smaller steps");
    }

    private Board widened(List<String> signals, boolean rate, int factor) {
        Map<String, ActuatorRange> limits = rig.limits(board);
        return board.unrounded().with(copy -> {
            if (rate) {
                copy.rates.replaceAll((name, range) ->
                        Collections.disjoint(rig.channels(name), signals) ? range : range.times(factor));
                return;
            }
            copy.outputLimits = Optional.empty();
            limits.forEach((signal, range) -> copy.limits.put(
                    rig.isPlain() && rig.outputs().contains(signal) ? "u" : signal,
                    signals.contains(signal)
                            ? new ActuatorRange(range.at((1 - factor) / 2.0), range.at((1 + factor) / 2.0))
                            : range));
        });
    }

    private boolean leavesItsLimits(Board other) {
        Trial probe = probes.on(other);
        return probe.overflow().isEmpty() && probe.last().reachedLate.isEmpty();
    }

    private void blameRoundings() {
        Map<String, Double> steps = rig.byChannel(board.resolution);
        Board clean = board.unrounded();
        // The references come first, since a sensor can rest only on a reference that lies on one of its levels.
        for (String signal : Stream.concat(rig.references().stream(), rig.sampled().stream())
                .distinct()
                .toList()) {
            Double step = steps.get(signal);
            clean = step == null ? clean : withSensor(clean, signal, step);
        }
        Board rounded = clean.withPrecision(board.precision);
        if (board.precision != Precision.DOUBLE && cycles(rounded, NOTABLE_SHARE)) {
            found(
                    "the rounding of the code to " + board.precision,
                    board.type().isFixed() ? board.type().fix() : "export in double precision");
        } else {
            clean = rounded;
        }
        for (String task : rig.outputs()) {
            Double step = steps.get(task);
            clean = step == null ? clean : withActuator(clean, task, step);
        }
        if (!coarse.isEmpty()) {
            found(
                    "the resolution of " + Words.listed(coarse),
                    "give " + Words.listed(coarse) + " more bits, each of which about halves the cycle");
        }
        if (causes.isEmpty()) {
            found("the rounding of several signals together", "use finer converters, or a higher precision");
        }
    }

    private Board withSensor(Board clean, String signal, double step) {
        Board next = clean.withResolution(signal, step);
        if (!cycles(next, NOTABLE_SHARE)) {
            return next;
        }
        for (String reference : rig.references()) {
            Board aligned = next.withResolution(reference, step);
            if (!cycles(aligned, NOTABLE_SHARE)) {
                found(
                        "the reference " + reference + ", which lies between two levels of " + signal
                                + " so that the measured error is never zero",
                        "round " + reference + " to a multiple of " + Text.number(step) + " in the firmware");
                return aligned;
            }
        }
        coarse.add(signal);
        return clean;
    }

    private Board withActuator(Board clean, String task, double step) {
        Board next = clean.withResolution(task, step);
        if (!cycles(next, NOTABLE_SHARE)) {
            return next;
        }
        boolean canRest = clean.type().isFixed() || !Collections.disjoint(clean.resolution.keySet(), rig.sampled());
        OptionalInt more = canRest && probes.ticks() <= MOST_TICKS ? moreBits(clean, task, step) : OptionalInt.empty();
        if (more.isEmpty()) {
            coarse.add(task);
            return clean;
        }
        double finer = Math.scalb(step, -more.getAsInt());
        ActuatorRange range = rig.limits(board).get(task);
        found(
                "the resolution of " + task + ", none of whose levels brings the measured error to zero",
                "give " + task + " "
                        + (range == null
                                ? more.getAsInt() + (more.getAsInt() == 1 ? " more bit" : " more bits")
                                : bits(range, finer) + " bits in place of " + bits(range, step))
                        + ", which is a step of " + Text.rough(finer) + ", or dither it that finely");
        return clean;
    }

    /** The fewest with which the cycle is gone, by bisection. */
    private OptionalInt moreBits(Board clean, String task, double step) {
        int tooFew = 0;
        int enough = MOST_MORE_BITS + 1;
        while (enough - tooFew > 1) {
            int bits = (tooFew + enough) / 2;
            // A cycle that only shrinks with the step is not gone.
            double least = Math.scalb(NOTABLE_SHARE, -bits);
            Board finer = clean.withResolution(task, Math.scalb(step, -bits));
            boolean hunts = IntStream.range(0, LEVEL_SHIFTS)
                    .anyMatch(shift ->
                            cycles(finer.with(copy -> copy.levelShift = (double) shift / LEVEL_SHIFTS), least));
            tooFew = hunts ? bits : tooFew;
            enough = hunts ? enough : bits;
        }
        return enough > MOST_MORE_BITS ? OptionalInt.empty() : OptionalInt.of(enough);
    }

    private static int bits(ActuatorRange range, double step) {
        return (int) Math.ceil(Math.log((range.high() - range.low()) / step) / Math.log(2) - 1e-9);
    }

    /** Whether that board has a steady swing of more than this share of the cycle. */
    private boolean cycles(Board other, double share) {
        return Probes.steady(probes.on(other), error)
                .filter(swing -> swing.late.range() > share * size)
                .isPresent();
    }

    private void found(String cause, String fix) {
        causes.add(cause);
        fixes.add(fix);
    }
}
