package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChartDataTest {
    private static final Plot EMPTY = Plot.of("plot", "Title", "x", "y");

    @Test
    void aLongCurveIsThinnedWithItsPeaksAndGaps() {
        double[] x = IntStream.range(0, 300_000).asDoubleStream().toArray();
        double[] y = Arrays.stream(x).map(k -> 0.001 * Math.sin(k)).toArray();
        y[123_457] = 1;
        y[123_458] = -2;
        y[200_001] = Double.NaN;
        double[] sent = arrays(EMPTY.with(Series.line("e", x, y))).get(1);
        assertThat(sent).hasSizeLessThan(4100).contains(1, -2, Double.NaN);
    }

    @Test
    void aSharedGridIsSentOnceAndFineDetailKeepsItsDigits() {
        double[] x = {0, 1};
        double[] flat = {1, 1 + 1e-12};
        double[] tiny = {1e-200, 1};
        assertThat(arrays(EMPTY.with(Series.line("a", x, flat)).with(Series.line("b", x, tiny))))
                .containsExactly(x, flat, tiny);
    }

    private static List<double[]> arrays(Plot plot) {
        return Pattern.compile("\"([48])([\\w+/=]+)\"")
                .matcher(ChartData.json(plot))
                .results()
                .map(match -> {
                    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(match.group(2)))
                            .order(ByteOrder.LITTLE_ENDIAN);
                    int width = Integer.parseInt(match.group(1));
                    return IntStream.range(0, bytes.capacity() / width)
                            .mapToDouble(k -> width == 4 ? bytes.getFloat(4 * k) : bytes.getDouble(8 * k))
                            .toArray();
                })
                .toList();
    }
}
