package org.intersample.redesign.internal.method;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.zoh.Discretization;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.core.zoh.internal.Prewarping;

/** The methods that convert the controller alone. */
public final class Conversions {
    private Conversions() {}

    /** Prewarped if the settings say so. */
    public static Draft tustin(DesignTask task) {
        double prewarp = task.settings().prewarp;
        return Draft.of(
                Discretization.tustin(
                        task.problem().controller(), task.problem().period(), prewarp),
                prewarp == 0 ? List.of() : List.of("Prewarped at " + Text.number(prewarp) + " rad/s."));
    }

    public static Draft prewarped(DesignTask task) {

        return Draft.of(
                Discretization.tustinPrewarped(
                        task.problem().controller(), task.problem().period()),
                List.of(prewarpedAt(warpedFrequencies(task))));
    }

    static String prewarpedAt(List<Double> frequencies) {
        return frequencies.isEmpty()
                ? "The controller has no resonator or notch below the Nyquist frequency, so nothing is prewarped."
                : "Prewarped at " + NarrowSection.inHertz(frequencies) + ".";
    }

    /** In rad/s. */
    public static List<Double> warpedFrequencies(DesignTask task) {
        return Prewarping.frequencies(
                task.problem().loop().analog().sections(), task.problem().period());
    }

    public static Draft zoh(DesignTask task) {
        return Draft.of(task.problem().zoh(), List.of());
    }

    public static Draft matched(DesignTask task) {
        return Draft.of(
                Discretization.matched(
                        task.problem().controller(), task.problem().period()),
                List.of());
    }

    /** Those that exist for this controller and period, by name. */
    static Map<String, DiscreteModel> all(DesignTask task) {
        Map<String, DiscreteModel> all = new LinkedHashMap<>();
        BiConsumer<String, Function<DesignTask, Draft>> add = (name, method) -> {
            try {
                all.put(name, method.apply(task).controller());
            } catch (NoSolutionException | BadInputException none) {
                // Its own row gives the reason.
            }
        };
        add.accept("tustin", Conversions::tustin);
        if (!warpedFrequencies(task).isEmpty()) {
            add.accept("tustin-prewarped", Conversions::prewarped);
        }
        add.accept("zoh", Conversions::zoh);
        add.accept("matched", Conversions::matched);
        return all;
    }
}
