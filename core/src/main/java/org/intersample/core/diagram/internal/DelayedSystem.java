package org.intersample.core.diagram.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.SharedModes;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.core.lti.internal.Realizations;

/**
 * A linear system whose inputs are delayed, and the one type that keeps dead time. Each lane carries one input,
 * delayed by its own time, into a rational system:
 *
 * <pre>
 * u ──┬─ e^{−sτ₁} ─▶┌──────────┐
 *     └─ e^{−sτ₂} ─▶│ rational │──▶ y
 * v ──── e^{−sτ₃} ─▶└──────────┘
 * </pre>
 */
public final class DelayedSystem {
    /** The order of one Padé section. */
    public static final int PADE_ORDER = 8;

    private final Realization rational;
    private final List<Lane> lanes;
    private final int inputs;
    private final Copies copies;
    private final Lazy<ContinuousModel> undelayed;

    /** One input of the rational system: an input of the whole, and its delay in seconds. */
    public record Lane(int input, double delay) {}

    /**
     * The states that only repeat others at a later time. They arise where a signal inside a plant is used both before and after a dead time, and their
     * modes are not the loop's. Either list is empty.
     *
     * @param poles their modes, where all decay; these are to be left out of the loop's poles
     * @param echoes where a mode does not decay, what each copy is to be set from now and then, so that it cannot drift away
     */
    public record Copies(List<Complex> poles, List<Echo> echoes) {
        static final Copies NONE = new Copies(List.of(), List.of());
    }

    /** The state {@code copy} is the state {@code original} as it was {@code lag} seconds ago. */
    public record Echo(int original, int copy, double lag) {}

    private DelayedSystem(Realization rational, List<Lane> lanes, int inputs) {
        this(rational, lanes, inputs, Copies.NONE);
    }

    DelayedSystem(Realization rational, List<Lane> lanes, int inputs, Copies copies) {
        this.copies = copies;
        this.rational = rational;
        this.lanes = List.copyOf(lanes);
        this.inputs = inputs;
        this.undelayed = new Lazy<>(() -> Realizations.continuous(rational));
    }

    /** One lane for each input, all with this delay. */
    public static DelayedSystem of(Realization rational, double delay) {
        return new DelayedSystem(
                rational,
                IntStream.range(0, rational.inputs())
                        .mapToObj(input -> new Lane(input, delay))
                        .toList(),
                rational.inputs());
    }

    /** From a plant, which must be proper. */
    public static DelayedSystem of(ContinuousModel plant) {
        requireProper(plant);
        return of(Realizations.undelayed(plant), plant.delay());
    }

    /** One lane for each input and distinct delay in its column. Integrators and unstable poles that entries share appear once. */
    public static DelayedSystem of(TransferMatrix plant) {
        Map<Lane, List<Integer>> outputsOfLanes = new LinkedHashMap<>();
        for (int input = 0; input < plant.inputs(); input++) {
            for (int output = 0; output < plant.outputs(); output++) {
                ContinuousModel entry = plant.channel(output, input);
                requireProper(entry);
                Realization path = Realizations.undelayed(entry).pruned();
                if (path.order() > 0 || !path.d().isZero()) {
                    outputsOfLanes
                            .computeIfAbsent(new Lane(input, entry.delay()), lane -> new ArrayList<>())
                            .add(output);
                }
            }
        }
        if (outputsOfLanes.isEmpty()) {
            return of(Realization.gain(Matrix.zeros(plant.outputs(), plant.inputs())), 0);
        }
        List<Lane> lanes = List.copyOf(outputsOfLanes.keySet());
        Realization sum = Realization.gain(Matrix.zeros(plant.outputs(), lanes.size()));
        for (int k = 0; k < lanes.size(); k++) {
            for (int output : outputsOfLanes.getOrDefault(lanes.get(k), List.of())) {
                sum = sum.plus(Realization.gain(Matrix.identity(lanes.size()).rows(k, k + 1))
                        .then(Realizations.undelayed(
                                        plant.channel(output, lanes.get(k).input()))
                                .balanced())
                        .then(Realization.gain(Matrix.identity(plant.outputs()).columns(output, output + 1))));
            }
        }
        return new DelayedSystem(SharedModes.merged(sum), lanes, plant.inputs());
    }

    private static void requireProper(ContinuousModel plant) {
        if (!plant.isProper()) {
            throw new BadInputException(
                    "plant", "the plant has more zeros than poles; add the lag that makes it proper");
        }
    }

    /** From the lanes to the outputs. */
    public Realization rational() {
        return rational;
    }

    public List<Lane> lanes() {
        return lanes;
    }

    public Copies copies() {
        return copies;
    }

    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return rational.outputs();
    }

    public String shape() {
        return outputs() + "x" + inputs;
    }

    public double longestDelay() {
        return lanes.stream().mapToDouble(Lane::delay).max().orElse(0);
    }

    public boolean hasOneDelay() {
        return lanes.stream().allMatch(lane -> lane.delay() == lanes.get(0).delay());
    }

    /** The rational system as a model, for its poles and zeros. */
    public ContinuousModel undelayed() {
        return undelayed.get();
    }

    public List<Complex> poles() {
        return undelayed().poles();
    }

    /** Which input feeds each lane: a matrix of zeros and ones. */
    public Matrix selector() {
        return Matrix.of(lanes.size(), inputs, (lane, input) -> lanes.get(lane).input() == input ? 1 : 0);
    }

    /**
     * The rational system from the inputs, for a caller that applies {@link #longestDelay} to all of them.
     *
     * @throws NoSolutionException if the delays differ
     */
    public Realization withOneDelayLeftOut() {
        if (!hasOneDelay()) {
            throw new NoSolutionException(
                    "the plant's entries have different dead times, and the exact error is defined here for one dead time only; use tuned, tuned-lead, or fir with the objective degradation");
        }
        return withoutDelays();
    }

    /** The rational system from the inputs, which is right at DC. */
    public Realization withoutDelays() {
        return Realization.gain(selector()).then(rational);
    }

    /** Another rational system on the same lanes. */
    public DelayedSystem withRational(Realization other) {
        return new DelayedSystem(other, lanes, inputs);
    }

    /** The delays at a frequency in rad/s: from the inputs to the lanes. */
    public ComplexMatrix lags(double frequency) {
        double[] re = new double[lanes.size() * inputs];
        double[] im = new double[re.length];
        for (int k = 0; k < lanes.size(); k++) {
            re[k * inputs + lanes.get(k).input()] =
                    Math.cos(frequency * lanes.get(k).delay());
            im[k * inputs + lanes.get(k).input()] =
                    -Math.sin(frequency * lanes.get(k).delay());
        }
        return ComplexMatrix.of(lanes.size(), inputs, re, im);
    }

    /** The response with the exact delays. */
    public ComplexMatrix response(double frequency) {
        return beside(undelayed(), frequency).times(lags(frequency));
    }

    /** A model's response, taken just beside the frequency if a pole lies exactly on it. */
    public static ComplexMatrix beside(ContinuousModel model, double frequency) {
        try {
            return model.response(frequency);
        } catch (BadInputException atPole) {
            return model.response(frequency * (1 + 1e-12));
        }
    }

    /** A rational stand-in for {@link #lags}: this many Padé sections in series on each lane. */
    public Realization padeLags(int sections) {
        Realization all = Realization.gain(Matrix.zeros(0, 0));
        for (Lane lane : lanes) {
            all = all.append(pade(lane.delay(), sections));
        }
        return Realization.gain(selector()).then(all);
    }

    /** This many Padé sections in series, for one delay. */
    static Realization pade(double delay, int sections) {
        Realization section = Realizations.of(
                Models.gain(Matrix.row(1)).withDelay(delay / sections).pade(PADE_ORDER));
        return Collections.nCopies(sections, section).stream()
                .reduce(Realization::then)
                .orElseThrow();
    }

    /** From the last inputs alone, of which each is later by its own seconds. */
    public DelayedSystem lastInputs(double[] delays) {
        int first = inputs - delays.length;
        int[] kept = IntStream.range(0, lanes.size())
                .filter(k -> lanes.get(k).input() >= first)
                .toArray();
        return new DelayedSystem(
                Realization.gain(Matrix.of(lanes.size(), kept.length, (i, j) -> i == kept[j] ? 1 : 0))
                        .then(rational),
                Arrays.stream(kept)
                        .mapToObj(lanes::get)
                        .map(lane -> new Lane(lane.input() - first, lane.delay() + delays[lane.input() - first]))
                        .toList(),
                delays.length);
    }

    /** This system feeding a rational one. */
    public DelayedSystem then(Realization next) {
        return new DelayedSystem(rational.then(next), lanes, inputs, copies);
    }

    /** With further delay on every lane; negative seconds shorten the delays, but not below 0. */
    public DelayedSystem later(double seconds) {
        return new DelayedSystem(
                rational,
                lanes.stream()
                        .map(lane -> new Lane(lane.input(), Math.max(0, lane.delay() + seconds)))
                        .toList(),
                inputs);
    }

    /** With the inputs given twice, as [load; control], and added. The control is later by the given seconds. */
    public DelayedSystem withLoad(double controlDelay) {
        Matrix one = Matrix.identity(lanes.size());
        return new DelayedSystem(
                Realization.gain(Matrix.beside(one, one)).then(rational), lanesBeside(later(controlDelay)), 2 * inputs);
    }

    /** Both systems side by side, with separate inputs and outputs. */
    public DelayedSystem append(DelayedSystem other) {
        return new DelayedSystem(rational.append(other.rational), lanesBeside(other), inputs + other.inputs);
    }

    /** With further outputs, which are the last inputs after a delay. */
    public DelayedSystem showingLastInputs(int count, double delay) {
        return new DelayedSystem(
                rational.append(Realization.gain(Matrix.identity(count))),
                Stream.concat(
                                lanes.stream(),
                                IntStream.range(inputs - count, inputs).mapToObj(input -> new Lane(input, delay)))
                        .toList(),
                inputs);
    }

    private List<Lane> lanesBeside(DelayedSystem other) {
        return Stream.concat(
                        lanes.stream(), other.lanes.stream().map(lane -> new Lane(inputs + lane.input(), lane.delay())))
                .toList();
    }

    /** Whether both have the same matrices and delays. */
    public boolean isSameAs(DelayedSystem other) {
        return rational.equals(other.rational) && lanes.equals(other.lanes);
    }
}
