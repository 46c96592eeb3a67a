package org.intersample.redesign.internal.structure;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.linalg.Matrix;

/**
 * Where the free poles of a controller may lie: right of a vertical line and, unless they stand for unstable poles, inside a disc.
 * The poles belong to diagonal blocks of A − I, so all positions here are z − 1. A block of two states with the characteristic
 * polynomial χ(s) = s² − ts + p has both poles in the region when these are positive (the Schur–Cohn conditions):
 *
 * <pre>χ(left),   t − 2·left,   χ(centre + radius),   radius² − χ(centre).</pre>
 *
 * The disc reaches further left than the line, so its left edge needs no condition.
 */
public record PoleRegion(List<Block> blocks, double left, double centre, double radius) {
    /** Leaves the poles free. */
    public static final PoleRegion ANYWHERE = new PoleRegion(List.of(), 0, 0, 0);

    /** One or two states, from the first on. */
    public record Block(int first, int size, boolean inDisc) {}

    /** A quantity that must stay positive, and its slopes in the entries of its block, row by row. */
    public record Condition(Block block, double value, List<Double> slopes) {}

    /** For the state matrix less I. */
    public List<Condition> conditions(Matrix a) {
        List<Condition> conditions = new ArrayList<>();
        for (Block block : blocks) {
            int i = block.first();
            if (block.size() == 1) {
                conditions.add(new Condition(block, a.get(i, i) - left, List.of(1.0)));
                if (block.inDisc()) {
                    conditions.add(new Condition(block, centre + radius - a.get(i, i), List.of(-1.0)));
                }
                continue;
            }
            conditions.add(characteristic(block, a, left, 1, 0));
            conditions.add(
                    new Condition(block, a.get(i, i) + a.get(i + 1, i + 1) - 2 * left, List.of(1.0, 0.0, 0.0, 1.0)));
            if (block.inDisc()) {
                conditions.add(characteristic(block, a, centre + radius, 1, 0));
                conditions.add(characteristic(block, a, centre, -1, radius * radius));
            }
        }
        return conditions;
    }

    /** constant + sign·χ(s). */
    private static Condition characteristic(Block block, Matrix a, double s, double sign, double constant) {
        int i = block.first();
        double upper = s - a.get(i, i);
        double lower = s - a.get(i + 1, i + 1);
        return new Condition(
                block,
                constant + sign * (upper * lower - a.get(i, i + 1) * a.get(i + 1, i)),
                List.of(-sign * lower, -sign * a.get(i + 1, i), -sign * a.get(i, i + 1), -sign * upper));
    }

    /** Whether no pole can cross the unit circle. */
    public boolean holdsPolesInside() {
        return !blocks.isEmpty() && blocks.stream().allMatch(Block::inDisc);
    }

    /** The region of the poles of K(factor·z). */
    PoleRegion dilated(double factor) {
        return new PoleRegion(blocks, (left + 1) / factor - 1, (centre + 1) / factor - 1, radius / factor);
    }
}
