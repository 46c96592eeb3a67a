package org.intersample.redesign.internal.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.lifting.internal.LevelSearch;
import org.jspecify.annotations.Nullable;

/** Checks the parts of an analog loop, and fills in what the user left out. */
public final class LoopChecks {
    /** Of the generalized plant of the exact error, which holds both loops. */
    private static final int MOST_STATES = 600;
    /** How far above the bandwidth an ideal derivative is filtered. */
    private static final double DERIVATIVE_RATIO = 100;

    private LoopChecks() {}

    /**
     * Checks the loop on every plant.
     *
     * @param delayTolerance the {@link PadeStandIn#discrepancy} that is good enough on the nominal plant
     * @throws BadInputException if the sizes do not fit, an analog loop is unstable, or the sampler sees an unfiltered signal
     */
    public static CheckedLoop check(LoopInput given, double delayTolerance) {
        DelayedSystem plant = given.plant();
        int outputs = plant.outputs();
        ContinuousModel givenFilter = given.filter();
        ContinuousModel givenWeight = given.weight();
        requireFit(given);
        Realization filter =
                onEveryChannel("filter", givenFilter == null ? Models.gain(Matrix.row(1)) : givenFilter, outputs);
        Realization analogFilter = given.filterInLoop() ? filter : Realization.gain(Matrix.identity(outputs));
        int states = 2 * plant.rational().order()
                + given.controller().order()
                + 2 * filter.order()
                + (givenWeight == null ? 1 : givenWeight.order()) * outputs;
        if (states > MOST_STATES) {
            throw new BadInputException(
                    "plant",
                    "the two loops have " + states + " states together, past the limit of " + MOST_STATES
                            + "; reduce the plant first");
        }
        List<String> assumptions = new ArrayList<>();
        ContinuousModel controller = given.controller();
        double derivativeFilter = controller.isProper() ? 0 : derivativeFilter(controller, plant.then(analogFilter));
        if (derivativeFilter > 0) {
            controller = controller.withDerivativeFilter(derivativeFilter);
            assumptions.add(
                    "The ideal derivative s is taken as s/(" + Text.number(derivativeFilter)
                            + "s + 1), with its pole 100 times above the bandwidth, in the analog loop and in every conversion.");
        }
        if (givenWeight != null) {
            onEveryChannel("weight", givenWeight, outputs);
        }
        ContinuousModel control = Realizations.continuous(analogFilter.then(Realizations.of(controller)));
        PadeStandIn standIn = PadeStandIn.fit(plant.then(Realizations.of(control)), delayTolerance, loop -> {
            double bandwidth = bandwidth(loop);
            ContinuousModel weight = weightOrDefault(givenWeight, bandwidth);
            return frequency -> weight.gain(frequency) / weight.gain(bandwidth);
        });
        if (plant.longestDelay() > 0 && plant.hasOneDelay()) {
            assumptions.add(standIn.assumption());
        }
        AnalogFeedback nominal = new AnalogFeedback(plant, control, standIn);
        Instability.refuse(nominal);
        double bandwidth = bandwidth(nominal.closed());
        ContinuousModel weight = weightOrDefault(givenWeight, bandwidth);
        Realization weights = onEveryChannel("weight", weight, outputs);
        if (!filter.d().times(weights.d()).isZero()) {
            throw new BadInputException(
                    "weight",
                    "the reference reaches the sampler unfiltered, so the error is infinite; give a strictly proper weight, or the filter before your sampler, as in 1/(Ts+1) with T a fraction of the period");
        }
        requireFiltered(plant, filter);
        List<CheckedLoop.Plant> plants = new ArrayList<>(List.of(
                new CheckedLoop.Plant(CheckedLoop.NOMINAL, LoopInput.Origin.NOMINAL, nominal, OptionalDouble.empty())));
        plants.addAll(VariantChecks.check(given.variants(), nominal, filter));
        return new CheckedLoop(
                List.copyOf(plants),
                controller,
                NarrowSection.of(controller),
                filter,
                weight,
                weights,
                bandwidth,
                plant.outputs() == 1 ? bandwidth : bandwidth(NaturalLoop.balanced(nominal.closed())),
                derivativeFilter,
                List.copyOf(assumptions));
    }

    private static void requireFit(LoopInput given) {
        DelayedSystem plant = given.plant();
        ContinuousModel controller = given.controller();
        if (Math.max(plant.inputs(), plant.outputs()) > Limits.channels()) {
            throw new BadInputException(
                    "plant",
                    "the plant is " + plant.shape() + ", past the limit of " + Limits.channels()
                            + " inputs or outputs; keep only those in the loop");
        }
        if (controller.inputs() != plant.outputs() || controller.outputs() != plant.inputs()) {
            throw new BadInputException(
                    "controller",
                    "the controller is " + controller.d().shape() + " but the plant is " + plant.shape()
                            + "; make the controller " + plant.inputs() + "x" + plant.outputs());
        }
        if (controller.delay() > 0) {
            throw new BadInputException(
                    "controller",
                    "the controller has a dead time; give it as the plant's delay, or as computation_delay");
        }
        if (given.filterInLoop() && given.filter() == null) {
            throw new BadInputException(
                    "filter_in_analog_loop",
                    "there is no filter to put in the analog loop; give a filter, or drop filter_in_analog_loop");
        }
    }

    /** The time constant with which an ideal derivative is filtered, in a loop with this plant. */
    public static double derivativeFilter(ContinuousModel controller, DelayedSystem forward) {
        ContinuousModel open =
                controller.then(Realizations.continuous(forward.padeLags(1).then(forward.rational())));
        if (!open.isProper()) {
            throw new BadInputException(
                    "controller",
                    "an ideal derivative on a plant with direct feedthrough gives an infinite loop gain; add a filter to the derivative");
        }
        return 1 / (DERIVATIVE_RATIO * bandwidth(NaturalLoop.balanced(closed(open))));
    }

    static void requireFiltered(DelayedSystem plant, Realization filter) {
        if (!filter.d().times(plant.rational().d()).isZero()) {
            throw new BadInputException(
                    "plant",
                    "the plant has direct feedthrough, so the held control reaches the sampler unfiltered; give the strictly proper filter before your sampler, as in filter: 1/(Ts+1) with T a fraction of the period");
        }
    }

    public static Realization onEveryChannel(String key, ContinuousModel model, int channels) {
        if (!model.isProper() || model.delay() > 0) {
            throw new BadInputException(
                    key,
                    "the " + key + " has " + (model.isProper() ? "a dead time" : "more zeros than poles")
                            + "; give a proper rational one");
        }
        if (!model.isStable()) {
            throw new BadInputException(
                    key,
                    "the " + key
                            + " is not stable; move its poles into the left half-plane, for instance 1/(s+0.01) in place of 1/s");
        }
        if (model.d().isZero() && (model.b().isZero() || model.c().isZero())) {
            throw new BadInputException(key, "the " + key + " is zero; give one that lets the signal pass");
        }
        if (!model.isScalar() && (model.inputs() != channels || model.outputs() != channels)) {
            throw new BadInputException(
                    key,
                    "the " + key + " is " + model.d().shape() + " but the plant has " + channels
                            + " output(s); make it scalar or " + channels + "x" + channels);
        }
        return Realizations.of(model).repeated(model.isScalar() ? channels : 1);
    }

    public static ContinuousModel weightOrDefault(@Nullable ContinuousModel given, double bandwidth) {
        return given != null ? given : Models.tf(new double[] {bandwidth}, new double[] {1, bandwidth / 100});
    }

    static ContinuousModel closed(ContinuousModel open) {
        try {
            return open.feedback();
        } catch (BadInputException illPosed) {
            throw new BadInputException("controller", String.valueOf(illPosed.getMessage()));
        }
    }

    static double bandwidth(ContinuousModel closed) {
        double peak = closed.peakGain().lower();
        if (peak == 0 || closed.order() == 0) {
            throw new BadInputException(
                    "controller",
                    "the analog loop is " + (peak == 0 ? "open" : "static")
                            + ", so there is nothing to redesign; check the plant and the controller");
        }
        double level = Math.min(1, peak) / Math.sqrt(2);
        double fastest = Eigenvalues.largestModulus(closed.poles());
        double slowest = closed.poles().stream().mapToDouble(Complex::abs).min().orElseThrow();
        FrequencyGrid points = new FrequencyGrid().geometric(slowest / 100, 1e3 * fastest, 1.1);
        closed.poles().forEach(pole -> points.with(pole.im()));
        double[] grid = points.between(0, Double.POSITIVE_INFINITY);
        for (int i = grid.length - 2; i >= 0; i--) {
            if (closed.gain(grid[i]) >= level && closed.gain(grid[i + 1]) < level) {
                return LevelSearch.bisect(grid[i], grid[i + 1], 1e-10, frequency -> closed.gain(frequency) < level)
                        .lower();
            }
        }
        // With feedthrough the gain may never fall.
        return fastest;
    }
}
