package org.intersample.io.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.io.export.internal.ActuatorRange;

/**
 * Whether the loop comes back from its limits. A stable linear loop always recovers, so the question arises only if a limit is reached late in
 * the last stretch. The last inputs are then held for longer, beside the same loop without limits.
 *
 * @param sentence empty if there is nothing to say
 */
record Recovery(boolean failed, String sentence) {
    /** An error within this share of its peak of the linear loop's has recovered. */
    private static final double BAND = 0.02;
    /** An error that shrinks by this share in a quarter of the probe is still on its way. */
    private static final double PROGRESS = 1e-3;

    private static final Recovery PLAIN = new Recovery(false, "");

    static Recovery of(Rig rig, Board board, Scenario scenario, Trial seen) {
        if (!rig.stable()) {
            return failure(
                    "it is unstable on this plant even without limits. Choose another design, or a shorter period.");
        }
        if (seen.overflow().isPresent()) {
            return lost(seen, "its error grows without bound");
        }
        if (seen.last().reached.isEmpty()) {
            return PLAIN;
        }
        Probes probes = new Probes(rig, scenario, seen.last());
        Trial held = probes.on(board);
        String until = "with the last inputs held until " + Words.seconds(probes.scenario.duration());
        if (held.overflow().isPresent()) {
            return lost(held, "with the last inputs held, its error grows without bound");
        }
        if (held.last().reachedLate.isEmpty()) {
            return seen.last().reachedLate.isEmpty()
                    ? PLAIN
                    : new Recovery(
                            false, "A limit is still reached near the end, but " + until + " the loop comes off it.");
        }
        Trial linear = new Trial(rig, board.linear(), probes.scenario);
        Recording needs = linear.record();
        for (int k = 0; k < rig.errors().size(); k++) {
            Swing swing = held.last().swings.get(k);
            Swing.Part ideal = linear.last().swings.get(k).late;
            double noise = Math.sqrt(ideal.variance());
            double miss = Math.hypot(swing.late.mean() - ideal.mean(), Math.sqrt(swing.late.variance()));
            if (miss > BAND * seen.peak(swing.error) + 3 * noise) {
                return stuck(held, swing, until, outOfReach(rig, board, needs));
            }
        }
        return PLAIN;
    }

    private static Recovery stuck(Trial held, Swing swing, String until, Optional<String> outOfReach) {
        String state = until + ", " + swing.error + " is still as large as " + Text.rough(swing.late.largest());
        if (outOfReach.isPresent()) {
            return failure(state + ". " + outOfReach.get());
        }
        return swing.late.largest() < (1 - PROGRESS) * swing.earlier.largest()
                        && Probes.steady(held, held.last().swings.indexOf(swing))
                                .isEmpty()
                ? new Recovery(
                        false,
                        "The loop recovers slowly if at all: " + state
                                + ", though it shrinks. Lengthen the scenario to see the end.")
                : lost(held, state);
    }

    /** By the linear loop's mean over the last twentieth of its run, which noise does not move. */
    private static Optional<String> outOfReach(Rig rig, Board board, Recording linear) {
        Map<String, ActuatorRange> limits = rig.limits(board);
        for (String signal :
                Stream.concat(rig.outputs().stream(), rig.sampled().stream()).toList()) {
            double[] samples = linear.samples(signal);
            double needed = Arrays.stream(samples, samples.length - samples.length / 20 - 1, samples.length)
                    .average()
                    .orElseThrow();
            ActuatorRange range = limits.getOrDefault(signal, ActuatorRange.UNLIMITED);
            if (needed < range.low() || needed > range.high()) {
                return Optional.of("These inputs need " + signal + " = " + Text.rough(needed) + ", past its limit of "
                        + Text.number(needed < range.low() ? range.low() : range.high())
                        + ". Widen that limit, or ask for less.");
            }
        }
        return Optional.empty();
    }

    private static Recovery lost(Trial trial, String state) {
        List<String> signals = trial.gauges().stream()
                .filter(gauge -> gauge.seconds > 0)
                .map(gauge -> gauge.signal)
                .distinct()
                .toList();
        return failure(state
                + (signals.isEmpty()
                        ? ". Check the jitter and the precision, since no limit was reached."
                        : ", once " + Words.listed(signals) + (signals.size() == 1 ? " has" : " have")
                                + " been at a limit. Widen the limits, or ask for smaller steps."));
    }

    private static Recovery failure(String rest) {
        return new Recovery(true, "The loop does not recover: " + rest);
    }
}
