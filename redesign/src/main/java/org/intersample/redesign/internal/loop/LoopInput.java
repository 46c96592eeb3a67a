package org.intersample.redesign.internal.loop;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

    /** A plant beside the nominal one. */
    public record Variant(String name, Origin origin, DelayedSystem plant) {}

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

    public LoopInput withFit(String name, Fit fit) {
        Map<String, Fit> all = new LinkedHashMap<>(fits);
        all.put(name, fit);
        return new LoopInput(
                plant, controller, filter, filterInLoop, weight, variants, Collections.unmodifiableMap(all));
    }
}
