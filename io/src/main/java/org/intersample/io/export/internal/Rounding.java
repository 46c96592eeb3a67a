package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.structure.internal.PoleChange;
import org.intersample.core.structure.internal.Poles;
import org.intersample.core.structure.internal.ResponseGrid;
import org.intersample.core.structure.internal.Roots;
import org.intersample.core.structure.internal.Structure;
import org.intersample.core.structure.internal.StructureChoice;

/** What rounding the coefficients does to one controller, judged by its own response and poles. */
public final class Rounding {
    /** The relative change of a gain or an error that deserves a warning. */
    public static final double NOTABLE_CHANGE = 1e-3;
    /** A response that is off by more is another controller: 5% of gain is 3° of phase. */
    private static final double UNFIT_CHANGE = 0.05;
    /** Past this, compilers take minutes over the unrolled sums. */
    private static final int MOST_MULTIPLICATIONS = 50_000;

    private final DiscreteModel controller;
    private final StructureChoice choice;
    private final Lazy<Structure> preferred;

    public Rounding(DiscreteModel controller) {
        this.controller = controller;
        this.choice = new StructureChoice(
                controller.taps(),
                Realizations.of(controller.recursivePart()),
                recursion -> roots(Realizations.discrete(recursion, controller.period())));
        this.preferred = new Lazy<>(choice::preferred);
    }

    public static Roots roots(DiscreteModel scalar) {
        ZeroPoleGain factored = scalar.zeroPoleGain();
        return new Roots(factored.zeros(), factored.poles(), factored.gain());
    }

    public DiscreteModel controller() {
        return controller;
    }

    /** The structure whose multiplications the controller states, with its exact coefficients. */
    public Structure preferred() {
        return preferred.get();
    }

    /** The preferred structure and then the others that are accurate before rounding. */
    public Stream<Structure> candidates() {
        return Stream.concat(
                Stream.of(preferred()),
                choice.candidates()
                        .filter(other ->
                                !other.equals(preferred()) && choice.harm(other) <= StructureChoice.SINGLE_TOLERANCE));
    }

    /**
     * The structure for code in double or float, as rounded. It is the preferred one unless another is more accurate in float.
     *
     * @throws NoSolutionException if no structure is fit to deploy
     */
    public Structure inFloatingPoint(NumberType type) {
        Structure usual = preferred().rounded(type::round);
        if (type == NumberType.DOUBLE || choice.harm(usual) <= StructureChoice.SINGLE_TOLERANCE) {
            return shortEnough(usual);
        }
        return shortEnough(choice.best(type::round, StructureChoice.SINGLE_TOLERANCE)
                .orElseThrow(() -> new NoSolutionException(
                        usual.isFinite()
                                ? "rounding to " + type + " " + destabilizes() + "; " + type.fix()
                                : "a coefficient is too large for a float; export in double precision, or change the"
                                        + " units of the signals")));
    }

    public DiscreteModel model(Structure structure) {
        return Realizations.discrete(structure.realization(), controller.period());
    }

    /** Each way in which rounding spoils the controller. Lost poles and a response that is off by 5% are grave. */
    public List<Shortfall> faults(Structure rounded) {
        return faults(rounded, ResponseGrid.LOCAL_FLOOR);
    }

    /** The same, with a change in a notch counted against at least this share of the gain around it. */
    public List<Shortfall> faults(Structure rounded, double localFloor) {
        List<Shortfall> faults = new ArrayList<>();
        double dcChange = choice.grid().dcChange(rounded);
        if (dcChange > NOTABLE_CHANGE) {
            faults.add(new Shortfall(
                    "rounding changes the DC gain from "
                            + Text.number(model(preferred()).gain(0)) + " to "
                            + Text.number(model(rounded).gain(0)),
                    dcChange > UNFIT_CHANGE));
        }
        ResponseGrid.Change largest = choice.grid().largestChange(rounded, localFloor);
        if (largest.share() > Math.max(NOTABLE_CHANGE, 2 * dcChange)) {
            faults.add(new Shortfall(
                    "rounding changes the response by " + Shortfall.percent(largest.share()) + " at "
                            + Text.number(largest.angle() / controller.period()) + " rad/s",
                    largest.share() > UNFIT_CHANGE));
        }
        poleFault(rounded.poles()).ifPresent(faults::add);
        return faults;
    }

    /** A state stops once its change, speed·(target − x), is below half its last digit. In float it is a sum of two numbers. */
    public static Optional<Shortfall> stall(Structure rounded, NumberType type) {
        List<Complex> poles = Poles.withoutIntegrators(rounded.poles());
        double stall = poles.isEmpty() ? 0 : (type == NumberType.FLOAT ? 0x1p-48 : 0x1p-53) / Poles.speed(poles.get(0));
        return stall > NOTABLE_CHANGE
                ? Optional.of(Shortfall.mild(
                        "the slowest state can stall up to " + Shortfall.percent(stall) + " short of its steady value"))
                : Optional.empty();
    }

    /** The structure, if it is not too long to unroll. */
    public static Structure shortEnough(Structure structure) {
        if (structure.network().multiplications() > MOST_MULTIPLICATIONS) {
            throw new NoSolutionException("its recursive part needs "
                    + structure.network().multiplications() + " multiplications per sample, past the limit of "
                    + MOST_MULTIPLICATIONS + "; reduce its order");
        }
        return structure;
    }

    private Optional<Shortfall> poleFault(List<Complex> rounded) {
        return switch (PoleChange.between(choice.poles(), rounded)) {
            case NONE -> Optional.empty();
            case MOVED ->
                Optional.of(Shortfall.mild("rounding moves the outermost pole from a radius of "
                        + (1 - margin(choice.poles())) + " to " + (1 - margin(rounded))));
            case RESONATOR_LOST ->
                Optional.of(Shortfall.grave("rounding moves a resonator's poles off the unit circle"));
            case INTEGRATOR_LOST ->
                Optional.of(Shortfall.grave(
                        "rounding moves an integrator's pole off 1, so that a steady error can remain"));
            case UNSTABLE -> Optional.of(Shortfall.grave("rounding " + destabilizes()));
        };
    }

    private String destabilizes() {
        return (choice.poles().stream().allMatch(Poles::decays)
                        ? "makes this stable controller unstable"
                        : "makes a stable pole unstable")
                + ", as its poles come within " + Text.number(margin(choice.poles())) + " of the unit circle";
    }

    private static double margin(List<Complex> poles) {
        return Poles.margin(Poles.withoutIntegrators(poles));
    }
}
