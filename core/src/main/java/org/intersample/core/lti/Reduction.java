package org.intersample.core.lti;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.linalg.internal.Symmetric;

/**
 * Balanced reduction by the square-root method (Tombs and Postlethwaite, Int. J. Control 46(4), 1987), plain or with
 * frequency weights (Enns, CDC 1984). Integrators and unstable poles are kept as they are, and count towards the order.
 *
 * <pre>{@code
 * ContinuousModel small = Reduction.of(model).truncate(4);
 * }</pre>
 */
public final class Reduction<M extends Model<M>> {
    private static final double RANK_THRESHOLD = 1e-12;
    /** Gramians are known to working precision, and Hankel values to its square root. */
    private static final double ROUNDING = 1e-9;

    private final M model;
    private final Realization.Parts parts;
    private final List<Double> hankelValues;
    private final Realization balanced;
    private final boolean weighted;

    private Reduction(M model, Realization outputWeight, Realization inputWeight, boolean weighted) {
        this.model = model;
        this.weighted = weighted;
        this.parts = model.plain().splitUnstable(model instanceof DiscreteModel);
        Realization stable = parts.rest();
        Matrix reach = gramianFactor(model, inputWeight, stable);
        Matrix observe = gramianFactor(model, outputWeight.transpose(), stable.transpose());
        Svd svd = Svd.of(observe.times(reach.transpose()));
        List<Double> values = svd.values();
        this.hankelValues = IntStream.range(0, stable.order())
                .mapToObj(i -> i < values.size() ? values.get(i) : 0.0)
                .toList();
        int rank = values.isEmpty() ? 0 : svd.rank(RANK_THRESHOLD * values.get(0));
        Matrix scale = Matrix.diagonal(IntStream.range(0, rank)
                .mapToDouble(i -> 1 / Math.sqrt(values.get(i)))
                .toArray());
        this.balanced = stable.projected(
                svd.u().columns(0, rank).times(scale).transpose().times(observe),
                reach.transpose().times(svd.v().columns(0, rank)).times(scale));
    }

    /** Aims at a small G − G_r. */
    public static <M extends Model<M>> Reduction<M> of(M model) {
        return new Reduction<>(
                model,
                Realization.gain(Matrix.identity(model.outputs())),
                Realization.gain(Matrix.identity(model.inputs())),
                false);
    }

    /** Aims at a small outputWeight·(G − G_r)·inputWeight, with stable weights. The result need not be stable. */
    public static <M extends Model<M>> Reduction<M> weighted(M model, M outputWeight, M inputWeight) {
        if (outputWeight.inputs() != model.outputs() || inputWeight.outputs() != model.inputs()) {
            throw new BadInputException("weights of " + outputWeight.d().shape() + " and "
                    + inputWeight.d().shape() + " do not fit a " + model.d().shape()
                    + " model; make the product outputWeight*model*inputWeight defined");
        }
        if (!outputWeight.isStable() || !inputWeight.isStable()) {
            throw new BadInputException("a frequency weight is unstable; move its poles into the stable region");
        }
        return new Reduction<>(model, model.partner(outputWeight), model.partner(inputWeight), true);
    }

    /** The Hankel values of the stable part, largest first. Those below about 1e-8 of the largest are rounding. */
    public List<Double> hankelValues() {
        return hankelValues;
    }

    /** How many integrators and unstable poles are kept: the lowest order that can be asked for. */
    public int keptOrder() {
        return parts.selected().order();
    }

    /** The model of at most this order that keeps the gain at infinity. */
    public M truncate(int order) {
        Matrix pick = Matrix.identity(balanced.order()).rows(0, stableOrder(order));
        return model.like(parts.selected().plus(balanced.projected(pick, pick.transpose())));
    }

    /** The model of at most this order that keeps the DC gain: singular perturbation (Liu and Anderson, Int. J. Control 50(4), 1989). */
    public M residualize(int order) {
        int kept = stableOrder(order);
        int all = stableOrder(model.order());
        double dc = model instanceof DiscreteModel ? 1 : 0;
        // The dropped states sit at their equilibrium.
        Realization dropped = new Realization(
                balanced.a().block(kept, all, kept, all),
                Matrix.beside(
                        balanced.a().block(kept, all, 0, kept), balanced.b().rows(kept, all)),
                Matrix.stack(
                        balanced.a().block(0, kept, kept, all), balanced.c().columns(kept, all)),
                Matrix.blocks(
                        balanced.a().block(0, kept, 0, kept),
                        balanced.b().rows(0, kept),
                        balanced.c().columns(0, kept),
                        balanced.d()));
        Matrix system = dropped.at(dc);
        Realization reduced = new Realization(
                system.block(0, kept, 0, kept),
                system.block(0, kept, kept, system.columns()),
                system.block(kept, system.rows(), 0, kept),
                Matrix.zeros(model.outputs(), model.inputs()));
        return model.like(
                parts.selected().plus(reduced.withD(parts.rest().at(dc).minus(reduced.at(dc)))));
    }

    /** Twice the sum of the dropped Hankel values, plus their rounding: a bound on the peak gain of G − G_r. Empty with weights, where there is no such bound. */
    public OptionalDouble errorBound(int order) {
        int kept = stableOrder(order);
        return weighted
                ? OptionalDouble.empty()
                : OptionalDouble.of(2
                        * hankelValues.stream()
                                .skip(kept)
                                .mapToDouble(value -> value + ROUNDING * hankelValues.get(0))
                                .sum());
    }

    private int stableOrder(int order) {
        if (order < keptOrder()) {
            throw new BadInputException(
                    "order",
                    "order " + order + " is below the " + keptOrder()
                            + " integrator(s) and unstable pole(s) that must be kept; ask for at least " + keptOrder());
        }
        return (int) hankelValues.stream()
                .limit(order - keptOrder())
                .filter(value -> value > RANK_THRESHOLD * hankelValues.get(0))
                .count();
    }

    /** A factor of the model's block in the reachability Gramian of model·weight. */
    private static Matrix gramianFactor(Model<?> domain, Realization weight, Realization stable) {
        Realization both = weight.then(stable);
        double[] scales = Balancing.scales(both.a(), both.b(), both.c());
        Realization scaled = both.scaled(scales);
        int from = weight.order();
        int to = both.order();
        Matrix gramian =
                domain.solveGramian(scaled.a(), Symmetric.gram(scaled.b().transpose()));
        return Symmetric.factor(gramian.block(from, to, from, to))
                .times(Matrix.diagonal(Arrays.copyOfRange(scales, from, to)));
    }
}
