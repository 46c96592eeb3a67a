package org.intersample.core.zoh.internal;

import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.Realization;

/** One step under a held input: exp([A B; 0 0]t) = [Φ Γ; 0 I]. */
public record HoldStep(Matrix phi, Matrix gamma) {
    public static HoldStep of(Realization plant, double time) {
        return split(plant, Exponential.of(generator(plant).times(time)));
    }

    /** The same with Φ − I in place of Φ, obtained without subtraction. */
    public static HoldStep change(Realization plant, double time) {
        return split(plant, Exponential.minusIdentity(generator(plant).times(time)));
    }

    /** [A B; 0 0]. */
    public static Matrix generator(Realization plant) {
        return Matrix.stack(
                Matrix.beside(plant.a(), plant.b()), Matrix.zeros(plant.inputs(), plant.order() + plant.inputs()));
    }

    /** The plant's output {@code time} after a sample, as a row on the state and the held input. */
    public static Matrix output(Realization plant, double time) {
        return Matrix.beside(plant.c(), plant.d())
                .times(Exponential.of(generator(plant).times(time)));
    }

    private static HoldStep split(Realization plant, Matrix flow) {
        int n = plant.order();
        return new HoldStep(flow.block(0, n, 0, n), flow.block(0, n, n, flow.columns()));
    }
}
