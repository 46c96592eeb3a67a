package org.intersample.lifting.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.internal.Realizations;

/**
 * One frame of a wired loop as a chain of jumps and flows on the state [ξ; past outputs; controllers' states]. The frame starts just before a tick at
 * which every job samples. Most ticks are alike, so the chain is joined in pairs and each pair that recurs is joined once. The work then grows with the
 * logarithm of the number of ticks.
 */
final class FrameChain {
    private final Wiring wiring;
    private final List<Sampler> samplers = new ArrayList<>();
    private final List<Arrival> arrivals = new ArrayList<>();
    private final int size;

    /** What pieces of time are made into, such as matrices of the state. */
    interface Algebra<T> {
        T jump(Matrix map);

        T flow(double seconds);

        T join(T first, T second);
    }

    /**
     * A job or an echo. It keeps its latest outputs, the newest first, from the entry {@code past} of the state on.
     *
     * @param reads from ξ to its inputs
     */
    private record Sampler(int stride, Realization law, Matrix reads, int past, int depth, List<Wiring.Link> atOnce) {
        int outputs() {
            return law.outputs();
        }

        int states() {
            return past + depth * outputs();
        }
    }

    /** One entry of the state is copied to another, this long after each sample. */
    private record Arrival(int stride, Ticks lag, int from, int slot) {}

    FrameChain(Wiring wiring) {
        this.wiring = wiring;
        Matrix signals = wiring.signalMap();
        int end = wiring.size();
        for (Wiring.Link echo : wiring.echoLinks()) {
            end = add(
                    wiring.schedule().ticks(),
                    Realization.gain(Matrix.row(1)),
                    Matrix.of(1, wiring.size(), (i, j) -> j == echo.from() ? 1 : 0),
                    List.of(new Wiring.Link(0, echo.slot(), echo.deadTime())),
                    0,
                    end);
        }
        for (int index : wiring.order()) {
            Wiring.Job job = wiring.jobs().get(index);
            end = add(
                    wiring.schedule().strides().get(index),
                    Realizations.of(job.controller()),
                    Matrix.of(
                            job.reads().size(),
                            wiring.size(),
                            (i, j) -> signals.get(job.reads().get(i), j)),
                    wiring.links(index),
                    job.delay(),
                    end);
        }
        this.size = end;
    }

    /** Returns the end of the sampler's part of the state. */
    private int add(int stride, Realization law, Matrix reads, List<Wiring.Link> links, double delay, int past) {
        List<Wiring.Link> atOnce = new ArrayList<>();
        int depth = 0;
        for (Wiring.Link link : links) {
            Ticks lag = wiring.ticks(delay + link.deadTime());
            if (lag.equals(Ticks.ZERO)) {
                atOnce.add(link);
            } else {
                // What arrives on a tick does so before that tick's sample.
                int age = (int) ((lag.ceiling() - 1) / stride);
                arrivals.add(new Arrival(stride, lag, past + age * law.outputs() + link.from(), link.slot()));
                depth = Math.max(depth, age + 1);
            }
        }
        Sampler sampler = new Sampler(stride, law, reads, past, depth, atOnce);
        samplers.add(sampler);
        return sampler.states() + law.order();
    }

    /** The length of the state. */
    int size() {
        return size;
    }

    /** The map of the state over the frame. */
    Matrix map() {
        int n = wiring.states();
        return fold(new Algebra<>() {
            @Override
            public Matrix jump(Matrix map) {
                return map;
            }

            @Override
            public Matrix flow(double seconds) {
                Matrix moved = wiring.flows().over(seconds);
                return Matrix.of(
                        size, size, (i, j) -> i >= n ? (i == j ? 1 : 0) : j < moved.columns() ? moved.get(i, j) : 0);
            }

            @Override
            public Matrix join(Matrix first, Matrix second) {
                return second.times(first);
            }
        });
    }

    <T> T fold(Algebra<T> algebra) {
        List<T> parts = new ArrayList<>();
        Map<BitSet, Integer> kinds = new HashMap<>();
        Map<Double, T> flows = new HashMap<>();
        int[] chain = new int[wiring.schedule().ticks()];
        for (int tick = 0; tick < chain.length; tick++) {
            int first = tick;
            chain[tick] = kinds.computeIfAbsent(events(tick), kind -> {
                parts.add(tick(first, algebra, flows));
                return parts.size() - 1;
            });
        }
        Map<Long, Integer> pairs = new HashMap<>();
        for (int length = chain.length; length > 1; length = (length + 1) / 2) {
            Checks.notInterrupted();
            for (int k = 0; k < length; k += 2) {
                int first = chain[k];
                int second = k + 1 < length ? chain[k + 1] : -1;
                chain[k / 2] = second < 0
                        ? first
                        : pairs.computeIfAbsent((long) first << 32 | second, pair -> {
                            parts.add(algebra.join(parts.get(first), parts.get(second)));
                            return parts.size() - 1;
                        });
            }
        }
        return parts.get(chain[0]);
    }

    /** Which samplers run in a tick, and which values arrive in it. */
    private BitSet events(int tick) {
        BitSet events = new BitSet();
        for (int k = 0; k < samplers.size(); k++) {
            events.set(k, tick % samplers.get(k).stride() == 0);
        }
        for (int k = 0; k < arrivals.size(); k++) {
            events.set(samplers.size() + k, arrives(arrivals.get(k), tick));
        }
        return events;
    }

    private static boolean arrives(Arrival arrival, int tick) {
        return (tick - arrival.lag().whole()) % arrival.stride() == 0;
    }

    private <T> T tick(int tick, Algebra<T> algebra, Map<Double, T> flows) {
        TreeSet<Double> fractions = new TreeSet<>(List.of(1.0));
        arrivals.stream()
                .filter(arrival -> arrives(arrival, tick) && arrival.lag().fraction() > 0)
                .forEach(arrival -> fractions.add(arrival.lag().fraction()));
        T whole = algebra.jump(onTick(tick));
        double now = 0;
        for (double fraction : fractions) {
            whole = algebra.join(
                    whole,
                    flows.computeIfAbsent((fraction - now) * wiring.schedule().tick(), algebra::flow));
            if (fraction < 1) {
                whole = algebra.join(whole, algebra.jump(Matrix.of(arrived(tick, fraction))));
            }
            now = fraction;
        }
        return whole;
    }

    /** The rows of the jump that the arrivals of one instant make. */
    private double[][] arrived(int tick, double fraction) {
        double[][] rows = Matrix.identity(size).toArray();
        for (Arrival arrival : arrivals) {
            if (arrives(arrival, tick) && arrival.lag().fraction() == fraction) {
                rows[arrival.slot()] = rows[arrival.from()];
            }
        }
        return rows;
    }

    private Matrix onTick(int tick) {
        double[][] rows = arrived(tick, 0);
        // The sources are no part of the loop.
        wiring.sourceLinks().forEach(link -> rows[link.slot()] = new double[size]);
        for (Sampler sampler : samplers) {
            if (tick % sampler.stride() == 0) {
                sample(sampler, rows);
            }
        }
        return Matrix.of(rows);
    }

    private void sample(Sampler sampler, double[][] rows) {
        Realization law = sampler.law();
        int order = law.order();
        Matrix inputs = sampler.reads().times(Matrix.of(Arrays.copyOf(rows, wiring.size())));
        Matrix states = Matrix.of(order, size, (i, j) -> rows[sampler.states() + i][j]);
        double[][] next = Matrix.blocks(law.a(), law.b(), law.c(), law.d())
                .times(Matrix.stack(states, inputs))
                .toArray();
        System.arraycopy(next, 0, rows, sampler.states(), order);
        if (sampler.depth() > 0) {
            int width = sampler.outputs();
            System.arraycopy(rows, sampler.past(), rows, sampler.past() + width, (sampler.depth() - 1) * width);
            System.arraycopy(next, order, rows, sampler.past(), width);
        }
        for (Wiring.Link link : sampler.atOnce()) {
            rows[link.slot()] = next[order + link.from()];
        }
    }
}
