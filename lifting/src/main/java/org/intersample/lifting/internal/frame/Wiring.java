package org.intersample.lifting.internal.frame;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Graphs;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;

/**
 * A plant and the digital controllers around it. A loop with one controller is the case of one job.
 *
 * <pre>
 * sources ──────────────────────▶┌───────┐
 *     ┌─╱─▶ job ─▶ delay, hold ─┬▶│ plant │──┬─▶ signals
 *     ├─────────────────────────┘ └───────┘  │
 *     └──────────────────────────────────────┘
 * </pre>
 *
 * The plant's inputs are the sources and then the outputs of all jobs. The signals are the plant's outputs and then the jobs' held outputs. What a job reads
 * of the plant has no feedthrough from a job. The loop's continuous state is ξ = [x; the plant's lanes; the held outputs].
 */
public final class Wiring {
    private final DelayedSystem plant;
    private final List<Job> jobs;
    private final Schedule schedule;
    private final Flows flows;
    private final int[] firstOutputs;
    private final List<Integer> order;

    /** False if its one job only stands in for a missing controller, so that nothing happens at a tick. */
    final boolean sampled;

    /**
     * A controller that samples at its own period.
     *
     * @param reads the signal at each of its inputs
     * @param delay seconds from each sample until the outputs change
     */
    public record Job(List<Integer> reads, DiscreteModel controller, double delay) {
        public Job withController(DiscreteModel other) {
            return new Job(reads, other, delay);
        }

        public Job later(double seconds) {
            return new Job(reads, controller, delay + seconds);
        }
    }

    /**
     * The way of one value to an entry of ξ.
     *
     * @param from a source, or an output of a job counted within that job
     * @param deadTime in seconds, beside the job's own delay
     */
    record Link(int from, int slot, double deadTime) {}

    /** The jobs have a {@link Schedule}, and those without a delay read each other in no cycle. */
    public Wiring(DelayedSystem plant, List<Job> jobs) {
        this(plant, jobs, new Flows(plant.rational()), true);
    }

    private Wiring(DelayedSystem plant, List<Job> jobs, Flows flows, boolean sampled) {
        this.sampled = sampled;
        this.plant = plant;
        this.jobs = List.copyOf(jobs);
        this.flows = flows;
        this.schedule = Schedule.find(
                        jobs.stream().map(job -> job.controller().period()).toList())
                .orElseThrow(() -> new IllegalArgumentException("the periods have no common tick"));
        this.firstOutputs = new int[jobs.size() + 1];
        for (int j = 0; j < jobs.size(); j++) {
            firstOutputs[j + 1] = firstOutputs[j] + jobs.get(j).controller().outputs();
        }
        this.order = Graphs.sorted(jobs.size(), this::readsAtOnce)
                .orElseThrow(() -> new IllegalArgumentException("jobs without a delay read each other in a cycle"));
    }

    /** A system with no controller, whose inputs are all sources. The tick, in seconds, only paces the readings of its responses. */
    public static Wiring analog(Realization system, double tick) {
        DelayedSystem plant = DelayedSystem.of(system.append(Realization.gain(Matrix.zeros(0, 1))), 0);
        return new Wiring(
                plant,
                List.of(new Job(List.of(0), Models.gain(Matrix.row(0), tick), 0)),
                new Flows(plant.rational()),
                false);
    }

    /** With other controllers of the same sizes, or other delays. */
    public Wiring withJobs(List<Job> others) {
        return new Wiring(plant, others, flows, true);
    }

    public Wiring withJob(int index, Job other) {
        List<Job> others = new ArrayList<>(jobs);
        others.set(index, other);
        return withJobs(others);
    }

    public DelayedSystem plant() {
        return plant;
    }

    public List<Job> jobs() {
        return jobs;
    }

    public Schedule schedule() {
        return schedule;
    }

    public int sources() {
        return plant.inputs() - heldOutputs();
    }

    public int signals() {
        return plant.outputs() + heldOutputs();
    }

    private int heldOutputs() {
        return firstOutputs[jobs.size()];
    }

    Flows flows() {
        return flows;
    }

    /** The jobs in the order in which they run at one instant. */
    List<Integer> order() {
        return order;
    }

    /** Whether a job sees the other's output of the same instant. */
    private boolean readsAtOnce(int job, int other) {
        return ticks(jobs.get(other).delay()).equals(Ticks.ZERO)
                && jobs.get(job).reads().stream()
                        .map(signal -> signal - plant.outputs())
                        .anyMatch(output -> output >= firstOutputs[other] && output < firstOutputs[other + 1]);
    }

    Ticks ticks(double seconds) {
        return Ticks.of(seconds / schedule.tick());
    }

    int states() {
        return plant.rational().order();
    }

    /** The length of ξ. */
    int size() {
        return states() + plant.lanes().size() + heldOutputs();
    }

    /** From ξ to the signals. */
    Matrix signalMap() {
        return Matrix.blockDiagonal(
                Matrix.beside(plant.rational().c(), plant.rational().d()), Matrix.identity(heldOutputs()));
    }

    List<Link> sourceLinks() {
        return lanes(0, sources());
    }

    /** To the job's held outputs, and to the lanes that they feed. */
    List<Link> links(int job) {
        List<Link> links = lanes(sources() + firstOutputs[job], sources() + firstOutputs[job + 1]);
        for (int output = firstOutputs[job]; output < firstOutputs[job + 1]; output++) {
            links.add(new Link(output - firstOutputs[job], size() - heldOutputs() + output, 0));
        }
        return links;
    }

    private List<Link> lanes(int fromInput, int toInput) {
        List<Link> links = new ArrayList<>();
        for (int k = 0; k < plant.lanes().size(); k++) {
            DelayedSystem.Lane lane = plant.lanes().get(k);
            if (lane.input() >= fromInput && lane.input() < toInput) {
                links.add(new Link(lane.input() - fromInput, states() + k, lane.delay()));
            }
        }
        return links;
    }

    /** From a state to its delayed copy, which is set anew once in each frame. */
    List<Link> echoLinks() {
        return plant.copies().echoes().stream()
                .map(echo -> new Link(echo.original(), echo.copy(), echo.lag()))
                .toList();
    }
}
