package org.intersample.io.internal.model;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.intersample.core.internal.expression.Dimension;
import org.intersample.io.internal.decode.Value;

/**
 * A time and the ends of its range, in seconds. Without a tolerance all three are equal.
 *
 * @param parameters the names of the parameters whose tolerances give the range; none if it has its own
 */
public record TimeRange(double nominal, double low, double high, List<String> parameters) {
    private static final int MOST_PARAMETERS = 10;

    public boolean varies() {
        return low < high;
    }

    /** From a time with its own tolerance or range, or from the corners of the parameters that it uses. */
    public static TimeRange read(PlacedValue field) {
        Parameters parameters = field.context().parameters();
        if (statesRange(field)) {
            QuantityReader reader = new QuantityReader(field.symbols(), parameters.dimensions(), field::warn);
            ParameterValue own = ParameterValue.read(field, reader);
            Dimension dimension = own.dimension();
            if (dimension.seconds() != 0 && dimension.seconds() != 1) {
                throw field.refusal("this is not a time; give it as in 100 us +-20% or 80..120 us");
            }
            if (parameters.anyVaries(reader.used())) {
                throw field.refusal(
                        "this has a tolerance and also depends on a parameter that has one; put its own on a"
                                + " parameter, as in k: 1 +-10%, and multiply by that");
            }
            return new TimeRange(own.nominal(), own.low(), own.high(), List.of());
        }
        double nominal = field.timing(Timing.TIME);
        List<ParameterRange> ranges = parameters.tolerances().stream()
                .filter(range -> at(field, Map.of(range.name(), range.low())) != nominal
                        || at(field, Map.of(range.name(), range.high())) != nominal)
                .toList();
        if (ranges.size() > MOST_PARAMETERS) {
            throw field.refusal("this depends on more than " + MOST_PARAMETERS
                    + " tolerances; give it one range, as in 80..120 us");
        }
        DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
        seen.accept(nominal);
        for (int corner = 0; !ranges.isEmpty() && corner < 1 << ranges.size(); corner++) {
            Map<String, Double> values = new HashMap<>();
            for (int k = 0; k < ranges.size(); k++) {
                ParameterRange range = ranges.get(k);
                values.put(range.name(), ((corner >> k) & 1) == 0 ? range.low() : range.high());
            }
            seen.accept(at(field, values));
        }
        return new TimeRange(
                nominal,
                seen.getMin(),
                seen.getMax(),
                ranges.stream().map(ParameterRange::name).toList());
    }

    private static boolean statesRange(PlacedValue field) {
        Value value = field.unwrapped().value();
        if (value instanceof Value.Scalar scalar) {
            return ParameterValue.mayVary(scalar.text());
        }
        return !(value instanceof Value.Numbers numbers) || numbers.rows() * numbers.columns() != 1;
    }

    private static double at(PlacedValue field, Map<String, Double> values) {
        ReadingContext context = field.context();
        return field.in(context.with(context.parameters().with(values)).unrecorded())
                .timing(Timing.TIME);
    }
}
