package org.intersample.lifting.internal.frame;

import java.util.ArrayDeque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.Recursion;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;

/** Steps a wired loop from event to event. An event is a sample, or a value that arrives in a hold after its delay. */
public final class Stepper implements LoopRun {
    private static final int TICKS_BETWEEN_CHECKS = 4096;

    /** A time in seconds is placed within its tick to this many parts, so that evenly spaced times give few different lengths. */
    private static final double PARTS_OF_TICK = 0x1p30;

    private final Wiring wiring;
    private final Firmware firmware;
    private final List<String> inputs;
    private final List<String> signals;
    private final double tick;
    private final double[][] signalRows;
    private final double[] state;
    private final double[] scratch;
    private final Runner[] runners;
    private final Pipe[] fromSources;
    private final Pipe[] echoes;
    private final Pipe[] pipes;
    private final double[] latestSteps;
    private Ticks now = Ticks.ZERO;
    private Ticks nextSample;

    private record Arrival(Ticks time, double value) {}

    /** The values that are on their way along a link. */
    private final class Pipe {
        final Wiring.Link link;
        final Ticks nominal;
        final ArrayDeque<Arrival> waiting = new ArrayDeque<>(4);

        Pipe(Wiring.Link link, double delay) {
            this.link = link;
            this.nominal = wiring.ticks(delay + link.deadTime());
        }

        void send(Ticks time, double value) {
            Arrival last = waiting.peekLast();
            waiting.add(new Arrival(last != null && last.time().compareTo(time) > 0 ? last.time() : time, value));
        }

        void deliver() {
            while (!waiting.isEmpty() && waiting.element().time().compareTo(now) <= 0) {
                state[link.slot()] = waiting.remove().value();
            }
        }
    }

    /** One job, with its arrays. */
    private final class Runner {
        final int index;
        final int stride;
        final double delay;
        final int[] reads;
        final double[] samples;
        final double[] outputs;
        final Pipe[] outlets;

        Runner(int index) {
            Wiring.Job job = wiring.jobs().get(index);
            this.index = index;
            this.stride = wiring.schedule().strides().get(index);
            this.delay = job.delay();
            this.reads = job.reads().stream().mapToInt(Integer::intValue).toArray();
            this.samples = new double[reads.length];
            this.outputs = new double[job.controller().outputs()];
            this.outlets = pipes(wiring.links(index), delay);
        }

        void run() {
            for (int i = 0; i < reads.length; i++) {
                samples[i] = value(reads[i]);
            }
            firmware.step(index, samples, outputs);
            double drawn = firmware.delay(index, delay);
            for (Pipe pipe : outlets) {
                Ticks lag = drawn == delay
                        ? pipe.nominal
                        : wiring.ticks(Checks.nonNegative("computation_delay", drawn) + pipe.link.deadTime());
                pipe.send(lag.plus(now.whole()), outputs[pipe.link.from()]);
                pipe.deliver();
            }
        }
    }

    /** With the jobs' own linear controllers, and no names. */
    public Stepper(Wiring wiring) {
        this(wiring, linear(wiring), List.of(), List.of());
    }

    /** The names are those of the first sources and signals. */
    public Stepper(Wiring wiring, Firmware firmware, List<String> inputs, List<String> signals) {
        this.wiring = wiring;
        this.firmware = firmware;
        this.inputs = inputs;
        this.signals = signals;
        this.tick = wiring.schedule().tick();
        this.signalRows = wiring.signalMap().toArray();
        this.state = new double[wiring.size()];
        this.scratch = new double[wiring.states()];
        this.runners = wiring.order().stream().map(Runner::new).toArray(Runner[]::new);
        this.fromSources = pipes(wiring.sourceLinks(), 0);
        this.echoes = pipes(wiring.echoLinks(), 0);
        this.pipes = Stream.concat(
                        Stream.of(fromSources, echoes), Stream.of(runners).map(runner -> runner.outlets))
                .flatMap(Stream::of)
                .toArray(Pipe[]::new);
        // Idle ticks would cut evenly spaced readings into ever new lengths, and each length costs a matrix
        // exponential.
        this.nextSample = wiring.sampled ? Ticks.ZERO : new Ticks(Long.MAX_VALUE, 0);
        this.latestSteps = new double[wiring.sources()];
    }

    private Pipe[] pipes(List<Wiring.Link> links, double delay) {
        return links.stream().map(link -> new Pipe(link, delay)).toArray(Pipe[]::new);
    }

    /** The jobs' controllers in double precision, at rest. */
    public static Firmware linear(Wiring wiring) {
        List<Recursion> laws = wiring.jobs().stream()
                .map(job -> new Recursion(Realizations.of(LoopPoles.withoutIdleTaps(job.controller()))))
                .toList();
        return (task, inputs, outputs) -> laws.get(task).next(inputs, outputs);
    }

    @Override
    public List<String> inputs() {
        return inputs;
    }

    @Override
    public List<String> signals() {
        return signals;
    }

    @Override
    public void step(int input, double time, double value) {
        Checks.finite("the step", value);
        if (Checks.nonNegative("time", time) < latestSteps[Checks.inRange("input", input, 0, latestSteps.length - 1)]
                || at(time).compareTo(now) < 0) {
            throw new BadInputException("the step at " + Text.number(time)
                    + " s lies in the past; give the steps of an input in order, before the run reaches them");
        }
        latestSteps[input] = time;
        for (Pipe pipe : fromSources) {
            if (pipe.link.from() == input) {
                pipe.send(wiring.ticks(time + pipe.link.deadTime()), value);
            }
        }
    }

    @Override
    public void advanceTo(double time) {
        advanceTo(at(Checks.nonNegative("time", time)));
    }

    private Ticks at(double time) {
        Ticks exact = wiring.ticks(time);
        return Ticks.of(exact.whole(), Math.rint(exact.fraction() * PARTS_OF_TICK) / PARTS_OF_TICK);
    }

    /** To the time of a point, where each stretch of {@code ticks} ticks has {@code points} evenly spaced ones. */
    void advanceTo(long point, int ticks, int points) {
        advanceTo(Ticks.of(point * ticks / points, (double) (point * ticks % points) / points));
    }

    /**
     * Some signals at the first {@code steps + 1} of such points. At a jump the value is the one just after it.
     *
     * @param atPoint is told each point's number, once the run is there
     * @throws NoSolutionException if an unstable loop overflows
     */
    public double[][] record(int[] chosen, int steps, int ticks, int points, IntConsumer atPoint) {
        double[][] values = new double[chosen.length][steps + 1];
        for (int point = 0; point <= steps; point++) {
            advanceTo(point, ticks, points);
            atPoint.accept(point);
            for (int k = 0; k < chosen.length; k++) {
                values[k][point] = value(chosen[k]);
                if (!Double.isFinite(values[k][point])) {
                    throw new NoSolutionException("the unstable loop overflows at "
                            + Text.number(now.since(Ticks.ZERO) * tick) + " s; simulate a shorter time");
                }
            }
        }
        return values;
    }

    private void advanceTo(Ticks target) {
        // An event that rounding puts just after the target counts as at it.
        Ticks reach = Ticks.of(target.whole(), target.fraction() + 1 / PARTS_OF_TICK);
        for (Ticks next = nextEvent(); next.compareTo(reach) <= 0; next = nextEvent()) {
            flowTo(next);
            for (Pipe pipe : pipes) {
                pipe.deliver();
            }
            if (nextSample.compareTo(now) <= 0) {
                sample();
            }
        }
        flowTo(target);
    }

    private Ticks nextEvent() {
        Ticks next = nextSample;
        for (Pipe pipe : pipes) {
            Arrival first = pipe.waiting.peek();
            if (first != null && first.time().compareTo(next) < 0) {
                next = first.time();
            }
        }
        return next;
    }

    private void flowTo(Ticks time) {
        double length = time.since(now);
        if (length > 0) {
            wiring.flows().advance(state, length * tick, scratch);
            now = time;
        }
    }

    private void sample() {
        long count = now.whole();
        if (count % TICKS_BETWEEN_CHECKS == 0) {
            Checks.notInterrupted();
        }
        if (echoes.length > 0 && count % wiring.schedule().ticks() == 0) {
            for (Pipe echo : echoes) {
                echo.send(echo.nominal.plus(count), state[echo.link.from()]);
            }
        }
        for (Runner runner : runners) {
            if (count % runner.stride == 0) {
                runner.run();
            }
        }
        nextSample = nextSample.plus(1);
    }

    @Override
    public double value(int signal) {
        return RowKernels.dot(signalRows[signal], state);
    }

    /** Overwrites the plant's first states, such as those of a signal generator. */
    public void setStates(double[] values) {
        System.arraycopy(values, 0, state, 0, values.length);
    }
}
