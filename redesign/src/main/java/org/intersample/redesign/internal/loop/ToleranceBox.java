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

    /**
     * The plant at every corner, and then at the points of a Latin hypercube (McKay, Beckman and Conover, Technometrics 21(2), 1979). Each is named by its values.
     *
     * @throws BadInputException if there are too many parameters, or the plant cannot be built at some values
     */
    public static List<LoopInput.Variant> variants(
            List<Range> given, Function<Map<String, Double>, DelayedSystem> plant) {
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
        List<LoopInput.Variant> variants = new ArrayList<>();
        if (ranges.isEmpty()) {
            return variants;
        }
        for (int corner = 0; corner < 1 << ranges.size(); corner++) {
            int bits = corner;
            variants.add(
                    variant(given, ranges, k -> bits >> (ranges.size() - 1 - k) & 1, LoopInput.Origin.CORNER, plant));
        }
        Random random = new Random(SEED);
        List<List<Integer>> strata = new ArrayList<>();
        for (int k = 0; k < ranges.size(); k++) {
            strata.add(new ArrayList<>(IntStream.range(0, POINTS_INSIDE).boxed().toList()));
            Collections.shuffle(strata.get(k), random);
        }
        for (int point = 0; point < POINTS_INSIDE; point++) {
            int index = point;
            variants.add(variant(
                    given,
                    ranges,
                    k -> (strata.get(k).get(index) + 0.5) / POINTS_INSIDE,
                    LoopInput.Origin.INSIDE,
                    plant));
        }
        return variants;
    }

    private static LoopInput.Variant variant(
            List<Range> given,
            List<Range> ranges,
            IntToDoubleFunction share,
            LoopInput.Origin origin,
            Function<Map<String, Double>, DelayedSystem> plant) {
        Map<String, Double> values = new LinkedHashMap<>();
        given.forEach(range -> values.put(range.name(), range.low()));
        List<String> parts = new ArrayList<>();
        for (int k = 0; k < ranges.size(); k++) {
            Range range = ranges.get(k);
            double value = (1 - share.applyAsDouble(k)) * range.low() + share.applyAsDouble(k) * range.high();
            values.put(range.name(), value);
            parts.add(range.name() + "=" + shortest(value, range));
        }
        String name = String.join(" ", parts);
        try {
            return new LoopInput.Variant(name, origin, plant.apply(Collections.unmodifiableMap(values)));
        } catch (BadInputException refused) {
            throw new BadInputException("parameters", "at " + name + ", " + refused.getMessage());
        }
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
