package org.intersample.redesign.internal.objective;

/**
 * Which figure a ratio over frequency belongs to. A figure is the peak of all its ratios.
 *
 * @param task whose sensitivity it is; 0 for the other figures, and in a plain loop
 */
public record RatioKind(Figure figure, int task) {
    public static final RatioKind DEGRADATION = new RatioKind(Figure.DEGRADATION, 0);
    public static final RatioKind NOISE = new RatioKind(Figure.NOISE, 0);

    public enum Figure {
        DEGRADATION,
        NOISE,
        SENSITIVITY
    }

    public static RatioKind sensitivity(int task) {
        return new RatioKind(Figure.SENSITIVITY, task);
    }
}
