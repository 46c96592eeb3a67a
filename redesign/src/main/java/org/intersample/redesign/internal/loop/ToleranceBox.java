package org.intersample.redesign.internal.loop;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Text;

/** The corners of a box of parameters, and seeded points inside it. */
public final class ToleranceBox {
    /** So there are at most 1,024 corners. */
    private static final int MOST_PARAMETERS = 10;

    private static final int POINTS_INSIDE = 16;
    private static final long SEED = 1;

    private ToleranceBox() {}

    /** One side of the box. */
    public record Range(String name, double low, double high) {}

    /** A value for each side, and a name made of them. */
    record Place(String name, LoopInput.Origin origin, Map<String, Double> values) {}

    /**
     * The plant at each of the {@link #places}.
     *
     * @throws BadInputException if there are too many parameters, or the plant cannot be built at some values
     */
    public static List<LoopInput.Variant> variants(
            List<Range> given, Function<Map<String, Double>, DelayedSystem> plant) {
        return places(given).stream()
                .map(place -> VariantChecks.naming(
                        place.name(),
                        place.origin(),
                        () -> new LoopInput.Variant(place.name(), place.origin(), plant.apply(place.values()))))
                .toList();
    }

    /** Every corner, and then the points of a Latin hypercube (McKay, Beckman and Conover, Technometrics 21(2), 1979). */
    static List<Place> places(List<Range> given) {
        if (given.stream().map(Range::name).distinct().count() < given.size()) {
            throw new BadInputException("parameters", "a parameter has two tolerances; give each one");
        }
        List<Range> ranges =
                given.stream().filter(range -> range.low() < range.high()).toList();
        if (ranges.size() > MOST_PARAMETERS) {
            throw new BadInputException(
                    "parameters",
                    ranges.size() + " parameters of the plant have tolerances, past the limit of " + MOST_PARAMETERS
                            + " (" + (1 << MOST_PARAMETERS)
                            + " corners); keep the tolerances that matter most, or put one on a product such as L*C");
        }
        List<Place> places = new ArrayList<>();
        if (ranges.isEmpty()) {
            return places;
        }
        for (int corner = 0; corner < 1 << ranges.size(); corner++) {
            int bits = corner;
            places.add(place(given, ranges, k -> bits >> (ranges.size() - 1 - k) & 1, LoopInput.Origin.CORNER));
        }
        Random random = new Random(SEED);
        List<List<Integer>> strata = new ArrayList<>();
        for (int k = 0; k < ranges.size(); k++) {
            strata.add(new ArrayList<>(IntStream.range(0, POINTS_INSIDE).boxed().toList()));
            Collections.shuffle(strata.get(k), random);
        }
        for (int point = 0; point < POINTS_INSIDE; point++) {
            int index = point;
            places.add(place(
                    given, ranges, k -> (strata.get(k).get(index) + 0.5) / POINTS_INSIDE, LoopInput.Origin.INSIDE));
        }
        return places;
    }

    private static Place place(
            List<Range> given, List<Range> ranges, IntToDoubleFunction share, LoopInput.Origin origin) {
        Map<String, Double> values = new LinkedHashMap<>();
        given.forEach(range -> values.put(range.name(), range.low()));
        List<String> parts = new ArrayList<>();
        for (int k = 0; k < ranges.size(); k++) {
            Range range = ranges.get(k);
            double value = (1 - share.applyAsDouble(k)) * range.low() + share.applyAsDouble(k) * range.high();
            values.put(range.name(), value);
            parts.add(range.name() + "=" + shortest(value, range));
        }
        return new Place(String.join(" ", parts), origin, Collections.unmodifiableMap(values));
    }

    /** With enough digits to tell the points of this range apart. */
    private static String shortest(double value, Range range) {
        int digits = 3
                + (int) Math.max(
                        0,
                        Math.ceil(Math.log10(Math.max(Math.abs(range.low()), Math.abs(range.high()))
                                / (range.high() - range.low())
                                / 2)));
        return Text.decimal(new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros());
    }
}
