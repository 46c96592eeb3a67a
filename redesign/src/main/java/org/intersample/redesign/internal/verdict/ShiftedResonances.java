package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.frame.FramePoles;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.loop.SampledDiagram;
import org.intersample.redesign.internal.loop.ShiftedPlant;

/** A design for one plant can be fragile where that plant rings. If no variants were given, its resonances are therefore tried 10% higher and lower. */
public final class ShiftedResonances<C> {
    private final List<Double> resonances;
    private final List<Shift<C>> plants;
    private final Map<C, List<Shift<C>>> known = new ConcurrentHashMap<>();

    /** The plant with its resonances moved by a factor, and the tests of its loops with a digital controller C and with the analog one. */
    private record Shift<C>(double factor, Predicate<C> isStableWith, BooleanSupplier isAnalogStable) {}

    private ShiftedResonances(List<Double> resonances, DoubleFunction<Shift<C>> shift) {
        this.resonances = resonances;
        List<Shift<C>> both;
        try {
            both = resonances.isEmpty() ? List.of() : List.of(shift.apply(1.1), shift.apply(0.9));
        } catch (NoSolutionException | BadInputException outOfRange) {
            // The plant's factored form is beyond the range of doubles. The report then says that robustness was not
            // checked.
            both = List.of();
        }
        this.plants = both;
    }

    public static ShiftedResonances<DiscreteModel> of(LoopAtPeriod loop) {
        return new ShiftedResonances<>(
                loop.plants().size() > 1
                        ? List.of()
                        : ShiftedPlant.resonances(loop.analog().nominal().plant()),
                factor -> {
                    ShiftedPlant plant = ShiftedPlant.of(loop, factor);
                    return new Shift<>(factor, plant::isStableWith, plant::isAnalogStable);
                });
    }

    /** Moving modes would part a delayed copy of a state from its original, so a plant that has one is not tried. */
    public static ShiftedResonances<List<Task>> of(CheckedDiagram checked, SampledDiagram nominal) {
        DelayedSystem open = nominal.analog().open();
        boolean tried = checked.plants().size() == 1 && open.copies().echoes().isEmpty();
        return new ShiftedResonances<>(
                tried ? ShiftedPlant.resonances(open).stream().distinct().toList() : List.of(), factor -> {
                    DelayedSystem plant = ShiftedPlant.shifted(open, factor);
                    return new Shift<>(
                            factor,
                            tasks -> LoopPoles.areStable(FramePoles.of(new Wiring(
                                    plant, nominal.jobs(tasks, checked.diagram().judged())))),
                            () -> nominal.analog().isStableOn(plant));
                });
    }

    /** A sentence if the design turns unstable. */
    public Optional<String> warning(String subject, C design) {
        List<Shift<C>> unstable = unstable(design);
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
                        + (unstable.stream()
                                        .noneMatch(
                                                plant -> plant.isAnalogStable().getAsBoolean())
                                ? ", and so does the analog loop."
                                : ", which the analog loop survives; give that range as a tolerance, so that the tuning allows for it."));
    }

    /** One sentence on all the stable designs of a comparison; none if nothing was tried. */
    public <D extends Contender> Optional<String> summary(List<D> designs, Function<D, C> controller) {
        List<D> stable = designs.stream().filter(Contender::isStable).toList();
        if (plants.isEmpty() || stable.isEmpty()) {
            return Optional.empty();
        }
        List<String> fragile = stable.stream()
                .filter(design -> !unstable(controller.apply(design)).isEmpty())
                .map(Contender::name)
                .toList();
        return Optional.of("With the plant's resonances 10% higher or lower, "
                + (fragile.isEmpty()
                        ? "no design turns unstable."
                        : fragile.size() == stable.size()
                                ? "every design turns unstable."
                                : "these turn unstable: " + String.join(", ", fragile) + "."));
    }

    private List<Shift<C>> unstable(C design) {
        return plants.isEmpty()
                ? plants
                : known.computeIfAbsent(
                        design,
                        unseen -> plants.stream()
                                .filter(plant -> !plant.isStableWith().test(design))
                                .toList());
    }
}
