package org.intersample.redesign.internal.loop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.fit.Fit;
import org.intersample.core.lti.ContinuousModel;
import org.jspecify.annotations.Nullable;

/**
 * An analog loop as the user gave it, before any check. A null stands for what was left out.
 *
 * @param variants further plants on which every design must work
 * @param fits by name, the plants that were fitted to measurements
 */
public record LoopInput(
        DelayedSystem plant,
        ContinuousModel controller,
        @Nullable ContinuousModel filter,
        boolean filterInLoop,
        @Nullable ContinuousModel weight,
        List<Variant> variants,
        Map<String, Fit> fits) {
    /** Where a plant comes from. */
    public enum Origin {
        NOMINAL,
        NAMED,
        /** A corner of the box of tolerances. */
        CORNER,
        /** A seeded point inside that box. */
        INSIDE
    }

    /** A plant beside the nominal one, with its own computation delay if that varies. */
    public record Variant(String name, Origin origin, DelayedSystem plant, OptionalDouble delay) {
        public Variant(String name, Origin origin, DelayedSystem plant) {
            this(name, origin, plant, OptionalDouble.empty());
        }
    }

    public static LoopInput of(DelayedSystem plant, ContinuousModel controller) {
        return new LoopInput(plant, controller, null, false, null, List.of(), Map.of());
    }

    public LoopInput withFilter(@Nullable ContinuousModel given, boolean inLoop) {
        return new LoopInput(plant, controller, given, inLoop, weight, variants, fits);
    }

    public LoopInput withWeight(ContinuousModel given) {
        return new LoopInput(plant, controller, filter, filterInLoop, given, variants, fits);
    }

    public LoopInput withVariants(List<Variant> more) {
        return new LoopInput(
                plant,
                controller,
                filter,
                filterInLoop,
                weight,
                Stream.concat(variants.stream(), more.stream()).toList(),
                fits);
    }

    /** With a further side to the box of tolerances. Each corner appears at both ends of it, and each point inside at one delay. */
    public LoopInput withDelayRange(ToleranceBox.Range range) {
        if (variants.stream().anyMatch(variant -> variant.delay().isPresent())) {
            throw new BadInputException("computation_delay", "the delay has two tolerances; give it one");
        }
        List<Variant> all = new ArrayList<>(from(Origin.NAMED));
        int inside = 0;
        for (ToleranceBox.Place place : ToleranceBox.places(List.of(range))) {
            List<Variant> alike = from(place.origin());
            if (place.origin() == Origin.INSIDE && !alike.isEmpty()) {
                // The box's own points have the same strata, so they are taken in another order.
                alike = List.of(alike.get(5 * inside++ % alike.size()));
            }
            for (Variant variant : alike.isEmpty() ? List.of(new Variant("", place.origin(), plant)) : alike) {
                all.add(new Variant(
                        (variant.name() + " " + place.name()).strip(),
                        place.origin(),
                        variant.plant(),
                        OptionalDouble.of(place.values().getOrDefault(range.name(), 0.0))));
            }
        }
        return range.low() < range.high()
                ? new LoopInput(plant, controller, filter, filterInLoop, weight, all, fits)
                : this;
    }

    private List<Variant> from(Origin origin) {
        return variants.stream().filter(variant -> variant.origin() == origin).toList();
    }

    public LoopInput withFit(String name, Fit fit) {
        Map<String, Fit> all = new LinkedHashMap<>(fits);
        all.put(name, fit);
        return new LoopInput(
                plant, controller, filter, filterInLoop, weight, variants, Collections.unmodifiableMap(all));
    }
}
