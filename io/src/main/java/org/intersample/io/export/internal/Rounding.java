package org.intersample.io.export.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/** Chooses the structure of a controller by what rounding does to it, and says what harm remains. */
public final class Rounding {
    /** The relative change of a gain or an error that deserves a warning. */
    public static final double NOTABLE_CHANGE = 1e-3;
    /** A loop's error may grow by this much unremarked, since an exact design has no error to compare with. */
    public static final double NEGLIGIBLE_ERROR = 1e-12;

    private static final double NOTABLE_DECAY_CHANGE = 0.01;
    /** Past this, compilers take minutes over the unrolled sums. */
    private static final int MOST_MULTIPLICATIONS = 50_000;

    private final DiscreteModel controller;
    private final NumberType precision;
    private final DiscreteModel recursion;
    private final boolean stable;
    private final ResponseGrid grid;

    public Rounding(DiscreteModel controller, NumberType precision) {
        this.controller = controller;
        this.precision = precision;
        this.recursion = Realizations.discrete(
                Realizations.of(controller.recursivePart()).pruned(), controller.period());
        this.stable = recursion.poles().stream().allMatch(Poles::decays);
        this.grid = new ResponseGrid(controller, recursion.poles());
    }

    /**
     * A form that keeps the response and the poles, at the cost that the controller states if it can; or else the one that changes them least.
     *
     * @throws NoSolutionException if no form is fit to deploy
     */
    public Deployment best() {
        double tolerance = precision == NumberType.FLOAT ? NOTABLE_CHANGE / 10 : 1e-8;
        List<Deployment> accurate = new ArrayList<>();
        NavigableMap<Double, Deployment> inaccurate = new TreeMap<>();
        String refusal = "a coefficient is too large for a " + precision + "; "
                + (precision == NumberType.FLOAT ? "export in double precision, or " : "")
                + "change the units of the signals";
        for (Supplier<Network> form : CandidateNetworks.of(recursion)) {
            Deployment candidate = rounded(form).orElse(null);
            if (candidate == null) {
                continue;
            }
            if (stable && !poles(candidate).stream().allMatch(pole -> pole.abs() < 1)) {
                refusal =
                        "rounding to " + precision + " makes this stable controller unstable, as its poles come within "
                                + Text.number(margin(recursion.poles())) + " of the unit circle; " + precision.fix();
                continue;
            }
            double change = grid.largestChange(candidate.model()).share()
                    + (poleFault(candidate).isPresent() ? NOTABLE_CHANGE : 0);
            if (change > tolerance) {
                inaccurate.putIfAbsent(change, candidate);
            } else if (candidate.multiplications() <= controller.multiplications()) {
                return shortEnough(candidate);
            } else {
                accurate.add(candidate);
            }
        }
        if (accurate.isEmpty() && inaccurate.isEmpty()) {
            throw new NoSolutionException(refusal);
        }
        return shortEnough(
                accurate.isEmpty()
                        ? inaccurate.firstEntry().getValue()
                        : Collections.min(accurate, Comparator.comparingInt(Deployment::multiplications)));
    }

    /** Each way in which rounding spoils the controller, as a clause. */
    public List<String> faults(Deployment deployment) {
        List<String> faults = new ArrayList<>();
        double dcChange = grid.dcChange(deployment.model());
        if (dcChange > NOTABLE_CHANGE) {
            faults.add("rounding changes the DC gain from " + Text.number(controller.gain(0)) + " to "
                    + Text.number(deployment.model().gain(0)));
        }
        ResponseGrid.Change largest = grid.largestChange(deployment.model());
        if (largest.share() > Math.max(NOTABLE_CHANGE, 2 * dcChange)) {
            faults.add("rounding changes the response by " + percent(largest.share()) + " at "
                    + Text.number(largest.frequency()) + " rad/s");
        }
        poleFault(deployment).ifPresent(faults::add);
        List<Complex> rounded = Poles.withoutIntegrators(poles(deployment));
        // A state stops once its change, speed·(target − x), is below half the last digit of x. In float, x is a sum of
        // two numbers.
        double resolution = precision == NumberType.FLOAT ? 0x1p-48 : 0x1p-53;
        double stall = rounded.isEmpty() ? 0 : resolution / Poles.speed(rounded.get(0));
        if (stall > NOTABLE_CHANGE) {
            faults.add("the slowest state can stall up to " + percent(stall) + " short of its steady value");
        }
        return faults;
    }

    private Optional<Deployment> rounded(Supplier<Network> form) {
        try {
            return Deployment.of(controller, form.get(), precision);
        } catch (NoSolutionException | BadInputException e) {
            // Poles that cannot be separated, or a gain that overflows, rule out this form alone.
            return Optional.empty();
        }
    }

    private static Deployment shortEnough(Deployment deployment) {
        if (deployment.network().multiplications() > MOST_MULTIPLICATIONS) {
            throw new NoSolutionException("its recursive part needs "
                    + deployment.network().multiplications() + " multiplications per sample, past the limit of "
                    + MOST_MULTIPLICATIONS + "; reduce its order");
        }
        return deployment;
    }

    private Optional<String> poleFault(Deployment deployment) {
        List<Complex> designed = Poles.withoutIntegrators(recursion.poles());
        List<Complex> rounded = Poles.withoutIntegrators(poles(deployment));
        if (rounded.size() > designed.size()) {
            return Optional.of("rounding moves an integrator's pole off 1, so that a steady error can remain");
        }
        boolean moved = rounded.size() == designed.size()
                && Math.abs(margin(rounded) - margin(designed))
                        > NOTABLE_DECAY_CHANGE * Math.abs(margin(designed)) + Poles.ON_CIRCLE;
        return moved
                ? Optional.of("rounding moves the outermost pole from a radius of " + (1 - margin(designed)) + " to "
                        + (1 - margin(rounded)))
                : Optional.empty();
    }

    private static List<Complex> poles(Deployment deployment) {
        return Eigenvalues.of(deployment.network().realization().a());
    }

    private static double margin(List<Complex> poles) {
        return 1 - Eigenvalues.largestModulus(poles);
    }

    private static String percent(double share) {
        return Text.number(Math.rint(1e4 * share) / 100) + "%";
    }
}
