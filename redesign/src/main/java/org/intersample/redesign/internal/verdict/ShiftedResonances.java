package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.loop.ShiftedPlant;

/** A design for one plant can be fragile where that plant rings. If no variants were given, its resonances are therefore tried 10% higher and lower. */
public final class ShiftedResonances {
    private final List<Double> resonances;
    private final List<ShiftedPlant> plants;
    private final Map<Realization, List<ShiftedPlant>> known = new ConcurrentHashMap<>();

    public ShiftedResonances(LoopAtPeriod loop) {
        this.resonances = loop.plants().size() > 1
                ? List.of()
                : ShiftedPlant.resonances(loop.analog().nominal().plant());
        this.plants = resonances.isEmpty() ? List.of() : shifted(loop);
    }

    /** None if the plant's factored form is beyond the range of doubles; the report then says that robustness was not checked. */
    private static List<ShiftedPlant> shifted(LoopAtPeriod loop) {
        try {
            return List.of(ShiftedPlant.of(loop, 1.1), ShiftedPlant.of(loop, 0.9));
        } catch (NoSolutionException | BadInputException outOfRange) {
            return List.of();
        }
    }

    /** A sentence if the design turns unstable. */
    public Optional<String> warning(String subject, Assessment design) {
        List<ShiftedPlant> unstable = unstable(design);
        if (unstable.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                subject + " turns unstable if the plant's "
                        + (resonances.size() == 1 ? "resonance at " : "resonances at ")
                        + NarrowSection.inHertz(resonances)
                        + (resonances.size() == 1 ? " is" : " are") + " 10% "
                        + unstable.stream()
                                .map(plant -> plant.factor() > 1 ? "higher" : "lower")
                                .collect(Collectors.joining(" or "))
                        + (unstable.stream().noneMatch(ShiftedPlant::isAnalogStable)
                                ? ", and so does the analog loop."
                                : ", which the analog loop survives; give that range as a tolerance, so that the tuning allows for it."));
    }

    /** One sentence on all the stable designs of a comparison; none if nothing was tried. */
    public Optional<String> summary(List<LoopContender> designs) {
        List<LoopContender> stable =
                designs.stream().filter(Contender::isStable).toList();
        if (plants.isEmpty() || stable.isEmpty()) {
            return Optional.empty();
        }
        List<String> fragile = stable.stream()
                .filter(design -> !unstable(design.assessment()).isEmpty())
                .map(Contender::name)
                .toList();
        return Optional.of("With the plant's resonances 10% higher or lower, "
                + (fragile.isEmpty()
                        ? "no design turns unstable."
                        : fragile.size() == stable.size()
                                ? "every design turns unstable."
                                : "these turn unstable: " + String.join(", ", fragile) + "."));
    }

    private List<ShiftedPlant> unstable(Assessment design) {
        return known.computeIfAbsent(
                Realizations.of(design.controller()),
                matrices -> plants.stream()
                        .filter(plant -> !plant.isStableWith(design.controller()))
                        .toList());
    }
}
