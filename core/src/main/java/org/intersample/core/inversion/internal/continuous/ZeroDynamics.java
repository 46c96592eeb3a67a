package org.intersample.core.inversion.internal.continuous;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;

/**
 * The inverse of a square plant, by the structure algorithm (Silverman, IEEE TAC 14(3), 1969). Each output is differentiated until it fixes an input, and
 * each step before that fixes a state. The states η that remain free obey η′ = Aη + Bρ, and [x; u] = Cη + Dρ, where ρ stacks r, r′, r″, …. The poles of
 * this model are the plant's zeros. For a sampled plant, read the forward difference for the derivative.
 *
 * @param derivatives the highest derivative in ρ
 */
public record ZeroDynamics(Realization model, int derivatives) {
    /** For a singular plant, empty. */
    public static Optional<ZeroDynamics> continuous(ContinuousModel plant) {
        return continuous(plant, Realizations.undelayed(plant));
    }

    /** In the states of the given matrices. */
    public static Optional<ZeroDynamics> continuous(ContinuousModel plant, Realization matrices) {
        return of(matrices, plant.isScalar() ? plant.order() - plant.zeros().size() : -1, 1e-10);
    }

    /** Of a hold model with Φ − I as its A. Its first Markov parameter may be as small as hᵈ, so only rounding counts as 0. */
    public static Optional<ZeroDynamics> sampled(Realization plant) {
        return of(plant, -1, 1e-14);
    }

    public static NoSolutionException singular() {
        return new NoSolutionException(
                "the plant is singular: its outputs cannot be steered independently; drop a dependent output and an input");
    }

    /** An equation is a row on [x; u; ρ] whose product is 0. */
    private static Optional<ZeroDynamics> of(Realization given, int knownDegree, double tolerance) {
        int n = given.order();
        int m = given.inputs();
        double[] stateScales = Balancing.scales(given.a(), given.b(), given.c());
        Realization plant = given.scaled(stateScales);
        double[] inputScales = IntStream.range(0, m)
                .mapToDouble(j -> Balancing.nearestPowerOfTwo(
                        1 / plant.b().columns(j, j + 1).norm1()))
                .toArray();
        Matrix flow = Matrix.beside(plant.a(), plant.b().times(Matrix.diagonal(inputScales)));
        Matrix outputs = Matrix.beside(
                plant.c(),
                plant.d().times(Matrix.diagonal(inputScales)),
                Matrix.identity(m).times(-1),
                Matrix.zeros(m, m * n));
        NavigableMap<Integer, double[]> solved = new TreeMap<>();
        for (double[] output : outputs.toArray()) {
            double[] row = output;
            double inputSize = largest(row, n, n + m);
            // Each pass solves for a state, so there are at most n.
            for (int step = 0; ; step++) {
                double stateSize = largest(row, 0, n);
                reduce(row, solved.tailMap(n));
                if (knownDegree >= 0 ? step == knownDegree : largest(row, n, n + m) > tolerance * inputSize) {
                    if (largest(row, n, n + m) == 0) {
                        return Optional.empty();
                    }
                    reduce(row, solved.headMap(n));
                    solve(row, n, n + m, solved);
                    break;
                }
                Arrays.fill(row, n, n + m, 0);
                reduce(row, solved.headMap(n));
                if (largest(row, 0, n) <= (knownDegree >= 0 ? 0 : tolerance * stateSize)) {
                    return Optional.empty();
                }
                solve(row, 0, n, solved);
                row = derivative(row, flow, m);
                inputSize = 1;
            }
        }
        return Optional.of(assemble(
                solved,
                flow,
                DoubleStream.concat(Arrays.stream(stateScales), Arrays.stream(inputScales))
                        .toArray()));
    }

    private static double[] derivative(double[] row, Matrix flow, int m) {
        int size = flow.columns();
        double[] next = Arrays.copyOf(flow.transpose().times(Arrays.copyOf(row, flow.rows())), row.length);
        System.arraycopy(row, size, next, size + m, row.length - size - m);
        return next;
    }

    private static double largest(double[] row, int from, int to) {
        return Arrays.stream(row, from, to).map(Math::abs).max().orElse(0);
    }

    private static void reduce(double[] row, Map<Integer, double[]> solved) {
        solved.forEach((pivot, equation) -> RowKernels.add(row, 0, -row[pivot], equation));
    }

    /** One step of Gauss–Jordan elimination, on the largest entry in the range. Unlike a rotation, it keeps entries that are exactly 0. */
    private static void solve(double[] row, int from, int to, Map<Integer, double[]> solved) {
        int pivot = IntStream.range(from, to)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(row[i])))
                .orElseThrow();
        RowKernels.scale(row, 1 / row[pivot]);
        row[pivot] = 1;
        solved.values().forEach(other -> RowKernels.add(other, 0, -other[pivot], row));
        solved.put(pivot, row);
    }

    private static ZeroDynamics assemble(Map<Integer, double[]> solved, Matrix flow, double[] scales) {
        int n = flow.rows();
        int size = flow.columns();
        int m = size - n;
        int[] free = IntStream.range(0, n).filter(i -> !solved.containsKey(i)).toArray();
        int derivatives = solved.values().stream()
                .flatMapToInt(row -> IntStream.range(size, row.length).filter(j -> row[j] != 0))
                .max()
                .orElse(size);
        int orders = (derivatives - size) / m + 1;
        Matrix.Entries entry = (i, j) -> {
            double[] row = solved.get(i);
            return row != null ? -row[j] : i == j ? 1 : 0;
        };
        Matrix fromFree = Matrix.of(size, free.length, (i, j) -> entry.at(i, free[j]));
        Matrix fromReference = Matrix.of(size, m * orders, (i, j) -> entry.at(i, size + j));
        Matrix rates = Matrix.of(free.length, size, (i, j) -> flow.get(free[i], j));
        Matrix unscale = Matrix.diagonal(scales);
        return new ZeroDynamics(
                new Realization(
                        rates.times(fromFree),
                        rates.times(fromReference),
                        unscale.times(fromFree),
                        unscale.times(fromReference)),
                orders - 1);
    }

    public List<Complex> zeros() {
        return Eigenvalues.of(model.a());
    }

    /** The selected zeros apart from the rest, which keeps D. */
    public Realization.Parts split(Predicate<Complex> select) {
        return model.order() == 0 ? new Realization.Parts(model.times(0), model) : model.split(select);
    }
}
