package org.intersample.redesign;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.fit.Fit;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.lifting.StepFigures;
import org.intersample.lifting.Trajectory;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopChecks;
import org.intersample.redesign.internal.loop.LoopInput;
import org.intersample.redesign.internal.loop.NaturalLoop;
import org.intersample.redesign.internal.loop.ToleranceBox;
import org.intersample.redesign.internal.method.Settings;
import org.intersample.redesign.internal.verdict.LoopView;

/** The analog loop that is to be matched, with negative feedback on e = r − y. Giving it a {@link #period} makes it a {@link Redesign}. Immutable. */
public final class AnalogLoop {
    /** How near the Padé approximant of a dead time must bring the analog loop, as a share of the weight; and at most this share of ω_b·h, the order of the errors. */
    private static final double DELAY_TOLERANCE = 5e-3;

    private static final double SHARE_OF_ERRORS = 0.02;

    private final LoopInput given;
    private final Lazy<CheckedLoop> checked;
    private final Lazy<NaturalLoop> natural;
    private final Lazy<List<Behaviour>> behaviours =
            new Lazy<>(() -> IntStream.range(0, checked().plants().size())
                    .mapToObj(i -> new Behaviour(
                            new LoopView.Analog(
                                    checked().plants().get(i),
                                    natural().loop().plants().get(i).analog()),
                            List::of,
                            1 / checked().naturalBandwidth()))
                    .toList());

    AnalogLoop(LoopInput given) {
        this(given, () -> LoopChecks.check(given, DELAY_TOLERANCE), Double.POSITIVE_INFINITY);
    }

    /** The natural units are found up to the frequency {@code band}. */
    private AnalogLoop(LoopInput given, Supplier<CheckedLoop> check, double band) {
        this.given = given;
        this.checked = new Lazy<>(() -> FitRefusal.explaining(given, check));
        this.natural = new Lazy<>(() -> NaturalLoop.of(checked(), band));
    }

    /** With an anti-aliasing filter before the sampler. A scalar filter applies to every channel. */
    public AnalogLoop withFilter(ContinuousModel filter) {
        return new AnalogLoop(given.withFilter(filter, given.filterInLoop()));
    }

    /** Whether the filter stands in the analog loop too. By default it does not. */
    public AnalogLoop withFilterInAnalogLoop(boolean inLoop) {
        return new AnalogLoop(given.withFilter(given.filter(), inLoop));
    }

    /**
     * With a weight R on the reference, in place of the step-like ω_b/(s + ω_b/100). A scalar weight applies to every channel.
     * Designs are then ranked by the exact error, and no longer by the degradation.
     */
    public AnalogLoop withWeight(ContinuousModel weight) {
        return new AnalogLoop(given.withWeight(weight));
    }

    /** With a further plant, on which every design is judged and the tuned ones are designed. */
    public AnalogLoop withVariant(String name, ContinuousModel plant) {
        return withVariant(name, () -> DelayedSystem.of(plant));
    }

    /** The same for a plant with a dead time in each entry. */
    public AnalogLoop withVariant(String name, TransferMatrix plant) {
        return withVariant(name, () -> DelayedSystem.of(plant));
    }

    /** The same for a plant that was fitted to a measured response. */
    public AnalogLoop withVariant(String name, Fit plant) {
        return new AnalogLoop(withVariant(name, plant.model()).given.withFit(name, plant));
    }

    private AnalogLoop withVariant(String name, Supplier<DelayedSystem> plant) {
        try {
            return new AnalogLoop(
                    given.withVariants(List.of(new LoopInput.Variant(name, LoopInput.Origin.NAMED, plant.get()))));
        } catch (BadInputException refused) {
            throw new BadInputException("variants", "on the variant \"" + name + "\", " + refused.getMessage());
        }
    }

    /**
     * With the plant at every corner of a box of parameters, and at 16 seeded points inside it, as further plants. These are no proof for the whole box.
     *
     * @param tolerances at most 10
     * @param plant builds the plant from a value for each name
     */
    public AnalogLoop withTolerances(List<Tolerance> tolerances, Function<Map<String, Double>, ContinuousModel> plant) {
        return withBox(tolerances, values -> DelayedSystem.of(plant.apply(values)));
    }

    /** The same for a plant with a dead time in each entry. */
    public AnalogLoop withMatrixTolerances(
            List<Tolerance> tolerances, Function<Map<String, Double>, TransferMatrix> plant) {
        return withBox(tolerances, values -> DelayedSystem.of(plant.apply(values)));
    }

    private AnalogLoop withBox(List<Tolerance> tolerances, Function<Map<String, Double>, DelayedSystem> plant) {
        List<ToleranceBox.Range> ranges =
                tolerances.stream().map(AnalogLoop::range).toList();
        return new AnalogLoop(given.withVariants(ToleranceBox.variants(ranges, plant)));
    }

    /**
     * The redesign problem at a sample period in seconds.
     *
     * @throws BadInputException if the sizes do not fit, the analog loop is unstable on any plant, or the sampler sees an unfiltered signal
     */
    public Redesign period(double seconds) {
        return new Redesign(resolving(seconds), seconds, 0, new Settings());
    }

    /** The analog controller, with any ideal derivative filtered: see {@link #assumptions}. */
    public ContinuousModel controller() {
        return checked().controller();
    }

    /** T(K), from r to y, on the nominal plant. Dead time in it is a Padé approximant: see {@link #assumptions}. */
    public ContinuousModel closedLoop() {
        return checked().nominal().closed();
    }

    /** ω_b in rad/s: the highest frequency at which the gain of T(K) falls through min(1, ‖T‖∞)/√2. */
    public double bandwidth() {
        return checked().bandwidth();
    }

    /** The weight in use, as given or by default. */
    public ContinuousModel weight() {
        return checked().weight();
    }

    /** What was assumed about the loop, such as a filter on an ideal derivative. */
    public List<String> assumptions() {
        return checked().assumptions();
    }

    /** The plants that were given as fits, by their names in {@link #behaviours}. */
    public Map<String, Fit> fits() {
        return given.fits();
    }

    /** The analog loop on each plant, the nominal one first. */
    public List<Behaviour> behaviours() {
        return behaviours.get();
    }

    /** The response to a unit step on one reference, on at least {@code points} intervals. Its outputs are y and then u. */
    public Trajectory stepResponse(int input, double duration, int points) {
        Trajectory run = behaviours().get(0).stepResponse(input, duration, points);
        double[][] controls =
                IntStream.range(0, checked().controls()).mapToObj(run::control).toArray(double[][]::new);
        return Trajectory.of(
                run.times()[1],
                Stream.concat(IntStream.range(0, checked().measurements()).mapToObj(run::output), Stream.of(controls))
                        .toArray(double[][]::new),
                controls);
    }

    /** The figures of the step response from one reference to the output of the same number. */
    public StepFigures stepFigures(int channel) {
        return behaviours().get(0).stepFigures(channel);
    }

    /** With a dead time accurate enough for this period, and with its natural units. The weight does not change. */
    AnalogLoop resolving(double period) {
        double tolerance = Math.min(DELAY_TOLERANCE, SHARE_OF_ERRORS * Checks.positive("period", period) * bandwidth());
        boolean resolved = checked().nominal().standIn().discrepancy() <= tolerance;
        return resolved && controller().isScalar()
                ? this
                : new AnalogLoop(
                        given,
                        resolved ? checked : () -> LoopChecks.check(given.withWeight(weight()), tolerance),
                        Math.PI / period);
    }

    /** The same controller and filter on this plant alone. */
    AnalogLoop onPlant(ContinuousModel plant) {
        return new AnalogLoop(
                LoopInput.of(DelayedSystem.of(plant), controller()).withFilter(given.filter(), given.filterInLoop()));
    }

    static ToleranceBox.Range range(Tolerance tolerance) {
        return new ToleranceBox.Range(tolerance.name(), tolerance.low(), tolerance.high());
    }

    AnalogLoop withDelayTolerance(Tolerance delay) {
        return new AnalogLoop(given.withDelayRange(range(delay)));
    }

    boolean hasGivenWeight() {
        return given.weight() != null;
    }

    NaturalLoop natural() {
        return natural.get();
    }

    CheckedLoop checked() {
        return checked.get();
    }
}
