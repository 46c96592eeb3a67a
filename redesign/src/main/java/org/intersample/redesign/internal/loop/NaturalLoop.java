package org.intersample.redesign.internal.loop;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;

/** An analog loop in its natural units, in which the whole loop is judged and tuned. */
public record NaturalLoop(NaturalUnits units, CheckedLoop loop) {
    /** A true gain repeats to this share when it is computed another way, and the rounding of a zero does not. */
    private static final double REPEATS = 1e-3;

    /** From the peaks of SP and of U = KS on the nominal plant, up to a frequency in rad/s. */
    public static NaturalLoop of(CheckedLoop given, double band) {
        if (given.controller().isScalar()) {
            return new NaturalLoop(NaturalUnits.scalar(), given);
        }
        AnalogFeedback nominal = given.nominal();
        int l = given.measurements();
        int m = given.controls();
        double[] grid = DoubleStream.concat(Arrays.stream(nominal.frequencies()), DoubleStream.of(band))
                .filter(frequency -> frequency <= band && Double.isFinite(frequency))
                .distinct()
                .toArray();
        Matrix peaks = peaks(
                grid,
                frequency ->
                        closed(nominal.plant().response(frequency), DelayedSystem.beside(nominal.control(), frequency)),
                frequency -> closed(
                        transposedTwice(nominal.plant().rational(), frequency)
                                .times(nominal.plant().lags(frequency)),
                        transposedTwice(Realizations.of(nominal.control()), frequency)));
        NaturalUnits units = NaturalUnits.ofPeaks(peaks.block(0, l, l, l + m), peaks.block(l, l + m, 0, l));
        return new NaturalLoop(units, scaled(given, units));
    }

    /** The same loop, whose units are now its natural ones. */
    NaturalLoop asGiven() {
        return new NaturalLoop(
                new NaturalUnits(Matrix.identity(loop.measurements()), Matrix.identity(loop.controls())), loop);
    }

    /** A closed loop from r to y, with its outputs scaled so that its gain does not depend on their units. */
    static ContinuousModel balanced(ContinuousModel closed) {
        if (closed.isScalar() || closed.order() == 0) {
            return closed;
        }
        Realization model = Realizations.of(closed);
        double[] grid = closed.poles().stream()
                .mapToDouble(pole -> 1.0731 * pole.abs())
                .filter(size -> size > 0)
                .sorted()
                .distinct()
                .toArray();
        Matrix scales = NaturalUnits.balance(peaks(
                grid,
                frequency -> DelayedSystem.beside(closed, frequency),
                frequency -> transposedTwice(model, frequency)));
        return Realizations.continuous(
                NaturalUnits.between(scales, model, scales).balanced());
    }

    /** The inverse of [I −P; K I], whose corners are SP and −U. */
    private static ComplexMatrix closed(ComplexMatrix p, ComplexMatrix k) {
        int l = p.rows();
        ComplexMatrix all = ComplexMatrix.of(Matrix.identity(l + p.columns()));
        ComplexMatrix outputs = all.block(0, all.rows(), 0, l);
        ComplexMatrix controls = all.block(0, all.rows(), l, all.rows());
        return all.minus(outputs.times(p).times(controls.adjoint()))
                .plus(controls.times(k).times(outputs.adjoint()))
                .solve(all);
    }

    /** The response, computed from the transposed model at a frequency just beside, so with other rounding. */
    private static ComplexMatrix transposedTwice(Realization model, double frequency) {
        return DelayedSystem.beside(Realizations.continuous(model.transpose()), -frequency * (1 + 1e-13))
                .adjoint();
    }

    /** The peak of each entry. No size can tell a zero from a gain in odd units, so an entry counts as zero if a second computation does not repeat it. */
    private static Matrix peaks(
            double[] grid, DoubleFunction<ComplexMatrix> response, DoubleFunction<ComplexMatrix> again) {
        List<ComplexMatrix> values = Arrays.stream(grid).mapToObj(response).toList();
        Map<Double, ComplexMatrix> repeated = new HashMap<>();
        return Matrix.of(values.get(0).rows(), values.get(0).columns(), (i, j) -> {
            int top = IntStream.range(0, grid.length)
                    .boxed()
                    .max(Comparator.comparingDouble(k -> values.get(k).get(i, j).abs()))
                    .orElseThrow();
            Complex peak = values.get(top).get(i, j);
            return repeated.computeIfAbsent(grid[top], again::apply)
                                    .get(i, j)
                                    .minus(peak)
                                    .abs()
                            < REPEATS * peak.abs()
                    ? vertex(grid, k -> values.get(k).get(i, j).abs(), top)
                    : 0;
        });
    }

    /** The top of the parabola through the highest value and its neighbours. */
    private static double vertex(double[] grid, IntToDoubleFunction value, int top) {
        double highest = value.applyAsDouble(top);
        if (top == 0 || top == grid.length - 1) {
            return highest;
        }
        double left = (highest - value.applyAsDouble(top - 1)) / (grid[top] - grid[top - 1]);
        double right = (value.applyAsDouble(top + 1) - highest) / (grid[top + 1] - grid[top]);
        double curvature = (right - left) / (grid[top + 1] - grid[top - 1]);
        double slope = left + curvature * (grid[top] - grid[top - 1]);
        return curvature < 0 ? highest - slope * slope / (4 * curvature) : highest;
    }

    private static CheckedLoop scaled(CheckedLoop given, NaturalUnits units) {
        ContinuousModel control = Realizations.continuous(
                units.controller(Realizations.of(given.nominal().control())).balanced());
        return new CheckedLoop(
                given.plants().stream()
                        .map(plant -> new CheckedLoop.Plant(
                                plant.name(),
                                plant.origin(),
                                new AnalogFeedback(
                                        units.plant(plant.analog().plant()),
                                        control,
                                        plant.analog().standIn()),
                                plant.delay()))
                        .toList(),
                Realizations.continuous(
                        units.controller(Realizations.of(given.controller())).balanced()),
                given.sections(),
                NaturalUnits.between(units.outputs(), given.filter(), units.outputs())
                        .balanced(),
                given.weight(),
                given.weights(),
                given.naturalBandwidth(),
                given.naturalBandwidth(),
                given.derivativeFilter(),
                given.assumptions());
    }
}
