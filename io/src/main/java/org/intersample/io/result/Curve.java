package org.intersample.io.result;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.intersample.io.report.Series;

/** Values at rising positions. */
final class Curve {
    final double[] x;
    final double[] y;

    Curve(double[] x, double[] y) {
        this.x = x;
        this.y = y;
    }

    static Curve of(double[] x, DoubleUnaryOperator function) {
        return new Curve(x, Arrays.stream(x).map(function).toArray());
    }

    Curve plus(double offset) {
        return new Curve(x, Arrays.stream(y).map(value -> value + offset).toArray());
    }

    Series line(String name) {
        return Series.line(name, x, y);
    }

    /** By linear interpolation, and level beyond the ends. */
    double at(double position) {
        int found = Arrays.binarySearch(x, position);
        int next = -found - 1;
        if (found >= 0 || next == 0 || next == x.length) {
            return y[found >= 0 ? found : Math.min(next, x.length - 1)];
        }
        return y[next - 1] + (y[next] - y[next - 1]) * (position - x[next - 1]) / (x[next] - x[next - 1]);
    }

    /** The envelope of this curve and others, at this one's positions. */
    Series band(String name, List<Curve> others) {
        double[] low = y.clone();
        double[] high = y.clone();
        for (Curve other : others) {
            for (int i = 0; i < x.length; i++) {
                low[i] = Math.min(low[i], other.at(x[i]));
                high[i] = Math.max(high[i], other.at(x[i]));
            }
        }
        return Series.band(name, x, low, high);
    }
}
