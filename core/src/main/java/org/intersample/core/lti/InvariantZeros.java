package org.intersample.core.lti;

import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Svd;

/** Zeros of a state-space model. Infinite zeros are deflated first, so none comes back as a huge finite one (Emami-Naeini and Van Dooren, Automatica 18(4), 1982). */
final class InvariantZeros {
    private InvariantZeros() {}

    static List<Complex> of(Realization model) {
        if (model.order() == 0) {
            return List.of();
        }
        Realization scaled =
                withUnitChannels(withUnitChannels(model.balanced()).transpose()).transpose();
        double size = Matrix.blocks(scaled.a(), scaled.b(), scaled.c(), Matrix.zeros(model.outputs(), model.inputs()))
                .norm1();
        Realization square = deflate(deflate(scaled, size).transpose(), size);
        return Eigenvalues.of(square.a().minus(square.b().times(square.d().solve(square.c()))));
    }

    /** The factor that makes ∏(x − zero)/∏(x − pole) equal a scalar model, at a point among its poles. */
    static double gain(Model<?> model, List<Complex> zeros) {
        List<Complex> poles = model.poles();
        double centre = model instanceof DiscreteModel ? 1 : 0;
        double radius = Math.exp(poles.stream()
                .mapToDouble(pole -> pole.minus(Complex.real(centre)).abs())
                .filter(size -> size > 1e-7 * model.a().norm1() * (1 - centre) + 1e-12 * centre)
                .map(Math::log)
                .average()
                .orElse(0));
        Complex point = Complex.polar(radius, 0.9).plus(Complex.real(centre));
        Complex gain = model.valueAt(point).orElseThrow().get(0, 0);
        for (int i = 0; i < Math.max(poles.size(), zeros.size()); i++) {
            gain = gain.times(i < poles.size() ? point.minus(poles.get(i)) : Complex.ONE)
                    .dividedBy(i < zeros.size() ? point.minus(zeros.get(i)) : Complex.ONE);
        }
        return gain.re();
    }

    /** Scales each output to the size of A, so that one threshold serves all. */
    private static Realization withUnitChannels(Realization model) {
        double size = model.a().isZero() ? 1 : model.a().norm1();
        Matrix scale = Matrix.diagonal(IntStream.range(0, model.outputs())
                .mapToDouble(i -> Balancing.nearestPowerOfTwo(
                        size / model.c().rows(i, i + 1).norm1()))
                .toArray());
        return model.then(Realization.gain(scale));
    }

    /** A smaller model with the same finite zeros whose D has full row rank. */
    private static Realization deflate(Realization start, double size) {
        double threshold = 20 * (start.order() + start.inputs()) * Math.ulp(1.0) * size;
        Realization model = start;
        while (true) {
            int n = model.order();
            int outputs = model.outputs();
            Svd feedthrough = Svd.of(model.d());
            int direct = feedthrough.rank(threshold);
            if (direct == outputs) {
                return model;
            }
            Realization turned = model.then(Realization.gain(feedthrough.u().transpose()));
            Svd seen = Svd.of(turned.c().rows(direct, outputs));
            int fixed = seen.rank(threshold);
            if (fixed == 0) {
                return turned.channels(0, direct, 0, model.inputs());
            }
            // A weak coupling magnifies the rounding in all that is deflated after it.
            threshold = Math.min(
                    1e-10 * size, threshold * Math.max(1, size / seen.values().get(fixed - 1)));
            // The outputs without feedthrough hold these states at 0, so their equations become outputs. Each pass
            // lowers the order.
            Realization split = turned.projected(seen.v().transpose(), seen.v());
            model = new Realization(
                    split.a().block(fixed, n, fixed, n),
                    split.b().rows(fixed, n),
                    Matrix.stack(split.a().block(0, fixed, fixed, n), split.c().block(0, direct, fixed, n)),
                    Matrix.stack(split.b().rows(0, fixed), split.d().rows(0, direct)));
        }
    }
}
