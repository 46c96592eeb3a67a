package org.intersample.redesign.internal.loop;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Parallel;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;

/** Checks the analog loop on the plants beside the nominal one. A refusal names the plant. */
final class VariantChecks {
    /** Named variants, corners and points inside the box together. */
    private static final int MOST_VARIANTS = 1200;

    private VariantChecks() {}

    static List<CheckedLoop.Plant> check(List<LoopInput.Variant> variants, AnalogFeedback nominal, Realization filter) {
        requireNames(variants.stream().map(LoopInput.Variant::name).toList());
        return Parallel.map(
                variants,
                variant -> naming(
                        variant.name(),
                        variant.origin(),
                        () -> new CheckedLoop.Plant(
                                variant.name(),
                                variant.origin(),
                                close(variant.plant(), nominal, filter, variant.origin() == LoopInput.Origin.NAMED),
                                variant.delay())));
    }

    static void requireNames(List<String> names) {
        if (names.size() > MOST_VARIANTS) {
            throw new BadInputException(
                    "variants",
                    "there are " + names.size() + " plants, past the limit of " + MOST_VARIANTS
                            + "; keep the extreme ones");
        }
        Set<String> taken = new HashSet<>(Set.of(CheckedLoop.NOMINAL));
        for (String name : names) {
            if (name.isBlank() || !taken.add(name)) {
                throw new BadInputException(
                        "variants",
                        "the name \"" + name
                                + "\" is blank or taken; give each variant its own name, other than nominal");
            }
        }
    }

    /** Runs work on one plant, and puts its name in front of a refusal. */
    static <T> T naming(String name, LoopInput.Origin origin, Supplier<T> work) {
        boolean named = origin == LoopInput.Origin.NAMED;
        try {
            return work.get();
        } catch (BadInputException refused) {
            throw new BadInputException(
                    named ? "variants" : "parameters",
                    (named ? "on the variant \"" + name + "\", " : "at " + name + ", ") + refused.getMessage());
        }
    }

    private static AnalogFeedback close(
            DelayedSystem plant, AnalogFeedback nominal, Realization filter, boolean named) {
        if (!plant.shape().equals(nominal.plant().shape())) {
            throw new BadInputException("the plant is " + plant.shape() + " but the nominal one is "
                    + nominal.plant().shape() + "; give it the same inputs and outputs");
        }
        LoopChecks.requireFiltered(plant, filter);
        ContinuousModel control = nominal.control();
        AnalogFeedback loop = new AnalogFeedback(
                plant,
                control,
                PadeStandIn.fit(
                        plant.then(Realizations.of(control)), Double.POSITIVE_INFINITY, closed -> frequency -> 1));
        Instability.pole(loop.closed()).ifPresent(pole -> {
            throw new BadInputException("the analog loop is itself unstable, with a pole at s = " + pole
                    + "; make the analog controller more robust, or "
                    + (named ? "drop this variant" : "narrow the tolerances, which are absolute unless they end in %"));
        });
        return loop;
    }
}
