package org.intersample.lifting.internal;

import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;

/**
 * How a period is cut into cells of Legendre polynomials. The worst signals are sums of exponentials, so the gain converges geometrically in the terms.
 *
 * @param layers how often the end cells are cut again towards their ends, for modes that die within them
 */
record LegendreMesh(int cells, int terms, int layers) {
    /** The radians of one oscillation that a cell of the most terms resolves. */
    private static final double SWING_PER_CELL = 10;

    private static final int MOST_TERMS = 12;
    private static final int MOST_COARSE_CELLS = 6;
    private static final double LAYER_RATIO = 6;

    private static LegendreMesh coarse(HeldPlant plant) {
        return new LegendreMesh(
                Math.min(MOST_COARSE_CELLS, cellsNeeded(plant)),
                (int) Math.min(MOST_TERMS, 4 + Math.ceil(2 * Math.sqrt(speed(plant)))),
                0);
    }

    /** The coarse compression, or one cell in its place if the plant's fast oscillations do not show in its response. */
    static FiniteLifting forSearches(HeldPlant plant) {
        FiniteLifting coarse = coarse(plant).compress(plant);
        if (fitsOneCell(plant) || !resolves(plant)) {
            return coarse;
        }
        FiniteLifting light = new LegendreMesh(1, MOST_TERMS, 0).compress(plant);
        DoubleStream resonances = plant.poles().stream()
                .mapToDouble(pole -> pole.im() * plant.period())
                .filter(swing -> swing > SWING_PER_CELL)
                .map(Angles::folded);
        return DoubleStream.concat(resonances, DoubleStream.of(0.3, 1.5, 3))
                        .allMatch(angle -> agree(light.blocks(angle), coarse.blocks(angle)))
                ? light
                : coarse;
    }

    private static boolean agree(FiniteLifting.Blocks light, FiniteLifting.Blocks full) {
        return Stream.<ToDoubleFunction<FiniteLifting.Blocks>>of(
                        ParrottBound::at,
                        blocks -> blocks.g11().norm2(),
                        blocks -> blocks.g12().norm2(),
                        blocks -> blocks.g21().norm2())
                .allMatch(size -> size.applyAsDouble(light) >= (1 - 1e-5) * size.applyAsDouble(full));
    }

    static boolean fitsOneCell(HeldPlant plant) {
        return cellsNeeded(plant) == 1;
    }

    static LegendreMesh fine(HeldPlant plant) {
        int layers = (int) Math.max(0, Math.min(8, Math.ceil(Math.log(speed(plant) / 24) / Math.log(LAYER_RATIO))));
        return new LegendreMesh(
                Math.min(3 * MOST_COARSE_CELLS, 2 * cellsNeeded(plant)), Math.min(coarse(plant).terms + 2, 9), layers);
    }

    /** Whether the coarse mesh follows every oscillation of the plant. */
    static boolean resolves(HeldPlant plant) {
        return cellsNeeded(plant) <= MOST_COARSE_CELLS;
    }

    private static double speed(HeldPlant plant) {
        return Eigenvalues.largestModulus(plant.poles()) * plant.period();
    }

    private static int cellsNeeded(HeldPlant plant) {
        double swing = plant.poles().stream()
                        .filter(pole -> pole.im() > -pole.re())
                        .mapToDouble(Complex::im)
                        .max()
                        .orElse(0)
                * plant.period();
        return (int) Math.max(1, Math.min(1000, Math.ceil(swing / SWING_PER_CELL)));
    }

    FiniteLifting compress(HeldPlant plant) {
        return new FiniteLifting(
                plant,
                plant.overPeriod(
                        time -> stretch(plant, time),
                        (first, second) -> LegendreCells.join(first, LegendreCells.after(plant.jump(), second))));
    }

    private Realization stretch(HeldPlant plant, double time) {
        int count = Math.max(layers > 0 ? 2 : 1, (int) Math.ceil(cells * time / plant.period() - 1e-9));
        double length = time / count;
        if (layers == 0) {
            return LegendreCells.repeat(LegendreCells.cell(plant, length, terms), count);
        }
        Realization joined = LegendreCells.repeat(LegendreCells.cell(plant, length, terms), count - 2);
        for (int layer = 0; layer <= layers; layer++, length /= LAYER_RATIO) {
            Realization end = LegendreCells.cell(plant, layer < layers ? length - length / LAYER_RATIO : length, terms);
            joined = LegendreCells.join(LegendreCells.join(end, joined), end);
        }
        return joined;
    }
}
