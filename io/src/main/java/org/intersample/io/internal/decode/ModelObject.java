package org.intersample.io.internal.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;

/** A model object of MATLAB or Octave in its own terms, with what the keys of a model do not keep: its class, its gains and its unit of time. */
public sealed interface ModelObject permits PidCall, ModelObject.Call {
    /** The seconds in each unit of time that has a fixed length, by MATLAB's name. */
    Map<String, Double> TIME_UNITS = Map.of(
            "nanoseconds", 1e-9,
            "microseconds", 1e-6,
            "milliseconds", 1e-3,
            "seconds", 1.0,
            "minutes", 60.0,
            "hours", 3600.0,
            "days", 86_400.0,
            "weeks", 604_800.0);

    /** The seconds in the object's unit of time. */
    double unit();

    /**
     * The call of tf, zpk, ss or dss that builds the object again.
     *
     * @param arguments unpacked on demand, with the period and the delays; a cell array is a list of its rows
     */
    record Call(String function, Supplier<List<Value>> arguments, double unit) implements ModelObject {
        /** The call with these fields as its first arguments, then the period, then the delays as properties. */
        static Call of(String kind, ObjectFields fields, double period, double unit, Map<String, Matrix> delays) {
            String function = kind.equals("ss") && !fields.get("e").isEmpty() ? "dss" : kind;
            List<String> parts = switch (function) {
                case "tf" -> List.of("num", "den");
                case "zpk" -> List.of("z", "p", "k");
                case "ss" -> List.of("a", "b", "c", "d");
                default -> List.of("a", "b", "c", "d", "e");
            };
            return new Call(
                    function,
                    () -> {
                        List<Value> arguments = new ArrayList<>();
                        parts.forEach(part -> arguments.add(argument(fields.get(part), part)));
                        arguments.add(Value.Numbers.of(Matrix.row(period), 0));
                        delays.forEach((name, delay) ->
                                arguments.addAll(List.of(new Value.Scalar(name, 0), Value.Numbers.of(delay, 0))));
                        return arguments;
                    },
                    unit);
        }

        private static Value argument(SavedArray array, String name) {
            if (array instanceof SavedArray.Cells cells) {
                return new Value.Sequence(
                        IntStream.range(0, cells.rows())
                                .<Value>mapToObj(i -> new Value.Sequence(
                                        IntStream.range(0, cells.columns())
                                                .mapToObj(j ->
                                                        argument(cells.item().apply(i + j * cells.rows()), name))
                                                .toList(),
                                        0))
                                .toList(),
                        0);
            }
            // Octave wraps each polynomial in an object.
            return array instanceof SavedArray.InlineObject polynomial
                    ? new ObjectFields(polynomial.content()::find).numbers("poly")
                    : ObjectFields.numbers(array, name);
        }
    }
}
