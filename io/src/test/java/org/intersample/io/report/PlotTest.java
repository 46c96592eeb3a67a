package org.intersample.io.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlotTest {
    private static final Plot EMPTY = Plot.of("plot", "Title", "Time (s)", "y");
    private static final int BLUE = 0x0072B2;
    private static final int VERMILION = 0xD55E00;
    /** The legend lies to the right of this pixel. */
    private static final int LEGEND = 1660;

    @Test
    void pngHoldsEveryPixel() throws IOException {
        BufferedImage image = new BufferedImage(37, 11, BufferedImage.TYPE_INT_RGB);
        Random random = new Random(1);
        int[] pixels = random.ints(37 * 11, 0, 64)
                .map(shade -> 0xFF000000 | 85 * (0x10000 * (shade / 16) + 0x100 * ((shade / 4) % 4) + (shade % 4)))
                .toArray();
        image.setRGB(0, 0, 37, 11, pixels, 0, 37);
        BufferedImage read = ImageIO.read(new ByteArrayInputStream(Png.of(Palette.indexed(image))));
        assertThat(read.getRGB(0, 0, 37, 11, null, 0, 37)).isEqualTo(pixels);
    }

    @Test
    void csvHoldsEveryPointExactly() {
        double[] y = {Math.PI, Double.NaN, -1e-300};
        assertThat(EMPTY.logY()
                        .with(Series.line("=a,b", new double[] {0, 0.1, 2}, y))
                        .csv())
                .isEqualTo("""
                series,Time (s),y
                "'=a,b",0.0,3.141592653589793
                "'=a,b",0.1,NaN
                "'=a,b",2.0,-1.0E-300
                """);
    }

    @Test
    void thinningKeepsAPeakOfOnePoint() throws IOException {
        double[] x = IntStream.range(0, 300_000).asDoubleStream().toArray();
        double[] y = Arrays.stream(x)
                .map(k -> k == 123_457 ? 1 : 0.001 * Math.sin(k))
                .toArray();
        assertThat(extent(image(EMPTY.with(Series.line("e", x, y))), BLUE).height)
                .isGreaterThan(650);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, 0, -1})
    void aPointThatCannotBeShownIsAGap(double value) throws IOException {
        BufferedImage image = image(
                EMPTY.logY().with(Series.line("e", new double[] {0, 1, 2, 3, 4}, new double[] {1, 2, value, 50, 100})));
        assertThat(extent(image, BLUE).width).isGreaterThan(1300);
        assertThat(extent(image.getSubimage(700, 0, 400, image.getHeight()), BLUE)
                        .isEmpty())
                .isTrue();
    }

    @Test
    void theUnitCircleIsRoundAndAStyleIsKept() throws IOException {
        Series cross = Series.markers("z", new double[] {-1, 1, 0, 0}, new double[] {0, 0, -1, 1})
                .withStyle(1);
        Rectangle drawn = extent(image(EMPTY.withUnitCircle().with(cross)), VERMILION);
        assertThat(drawn.width).isGreaterThan(600).isCloseTo(drawn.height, within(3));
    }

    @Test
    void seriesWithoutAStyleAvoidThoseTaken() {
        double[] none = {};
        Plot plot = EMPTY;
        for (int i = 0; i < 9; i++) {
            plot = plot.with(Series.line("free " + i, none, none));
        }
        List<Pen> pens = plot
                .with(Series.line("first", none, none).withStyle(0))
                .with(Series.line("reference", none, none).asReference())
                .styled()
                .stream()
                .map(one -> Pen.of(one.style))
                .toList();
        assertThat(pens).extracting(pen -> pen.colour).doesNotHaveDuplicates();
        assertThat(pens).extracting(pen -> pen.line).doesNotHaveDuplicates();
    }

    @Test
    void aHiddenSeriesAndItsBandAreOnlyInTheCsv() {
        double[] x = {0, 1};
        Plot shown = EMPTY.with(Series.line("a", x, x));
        Plot both = shown.with(Series.band("b", x, new double[] {4, 5}, new double[] {8, 9}))
                .with(Series.line("b", x, new double[] {6, 7})
                        .marking(0.5, 0.5, "margin")
                        .hidden());
        assertThat(both.png()).isEqualTo(shown.png());
        assertThat(both.csv()).contains("b (low),1.0,5.0", "b (high),0.0,8.0", "b,1.0,7.0");
    }

    @Test
    void aBandIsAWashOfItsCurvesColour() throws IOException {
        double[] x = {0, 1};
        Color inside = new Color(image(EMPTY.with(Series.band("a", x, new double[] {0, 0}, new double[] {9, 9}))
                        .with(Series.line("a", x, x).withStyle(1)))
                .getRGB(777, 333));
        assertThat(inside.getRed()).isGreaterThan(inside.getBlue() + 20);
        assertThat(inside.getBlue()).isGreaterThan(150);
    }

    @Test
    void aMarkIsDrawnAtItsPoint() throws IOException {
        Plot plot = EMPTY.xRange(0, 1).yRange(0, 1);
        Series empty = Series.line("a", new double[0], new double[0]);
        Rectangle left = extent(image(plot.with(empty.marking(0.1, 0.1, "margin"))), BLUE);
        Rectangle right = extent(image(plot.with(empty.marking(0.6, 0.6, "margin"))), BLUE);
        assertThat(right.x - left.x).isBetween(650, 850);
        assertThat(left.y - right.y).isBetween(300, 420);
    }

    @ParameterizedTest
    @CsvSource({"0,0", "5,5", "1,1.0000000000000002", "1,1.00000001", "1e-17,3e-17", "-1e308,1e308", "4.9e-324,1e300"})
    void extremeRangesAreDrawn(double low, double high) throws IOException {
        Plot plot = EMPTY.with(Series.line("e", new double[] {0, 1}, new double[] {low, high}));
        assertThat(extent(image(low > 0 ? plot.logY() : plot), BLUE).isEmpty()).isFalse();
    }

    @Test
    void aPlotWithNothingToShowIsAnEmptyFrame() throws IOException {
        Plot plot = EMPTY.logX().with(Series.stairs("e", new double[] {0}, new double[] {1}));
        assertThat(extent(image(plot), BLUE).isEmpty()).isTrue();
    }

    @Test
    void faultsAreNamed() {
        Series series = Series.line("a", new double[1], new double[1]);
        assertThatThrownBy(() -> Series.line("a", new double[1], new double[2]))
                .hasMessageContaining("1 x values but 2");
        assertThatThrownBy(() -> EMPTY.with(series).with(series)).hasMessageContaining("already has");
        assertThatThrownBy(() -> EMPTY.yRange(0, 1).logY()).hasMessageContaining("above 0");
        assertThatThrownBy(() -> EMPTY.logX().withUnitCircle()).hasMessageContaining("unit circle");
    }

    private static BufferedImage image(Plot plot) throws IOException {
        return ImageIO.read(new ByteArrayInputStream(plot.png()));
    }

    private static Rectangle extent(BufferedImage image, int colour) {
        Rectangle box = new Rectangle(0, 0, -1, -1);
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < Math.min(LEGEND, image.getWidth()); x++) {
                if ((image.getRGB(x, y) & 0xFFFFFF) == colour) {
                    box.add(x, y);
                }
            }
        }
        return box;
    }
}
