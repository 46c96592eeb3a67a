package org.intersample.io.report;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;

/**
 * An immutable chart of named series.
 *
 * <pre>{@code
 * Plot.of("gain", "Error gain", "Frequency (rad/s)", "Gain").logX().logY().with(Series.line("fir", w, gain))
 * }</pre>
 */
public final class Plot {
    final String fileName;
    final String title;
    final Axis x;
    final Axis y;
    final boolean unitCircle;
    final List<Series> series;
    final List<Mark> marks;

    private Plot(
            String fileName, String title, Axis x, Axis y, boolean unitCircle, List<Series> series, List<Mark> marks) {
        if (unitCircle && (x.logarithmic() || y.logarithmic())) {
            throw new BadInputException("the plot '" + title + "' has both a unit circle and a log axis; drop one");
        }
        this.fileName = fileName;
        this.title = title;
        this.x = x;
        this.y = y;
        this.unitCircle = unitCircle;
        this.series = series;
        this.marks = marks;
    }

    /**
     * An empty plot with linear axes, whose labels should give their units.
     *
     * @param fileName the name of its image and its data, without {@code .png} and {@code .csv}
     */
    public static Plot of(String fileName, String title, String xLabel, String yLabel) {
        return new Plot(
                OutputFile.checkedName(fileName),
                title,
                new Axis(xLabel),
                new Axis(yLabel),
                false,
                List.of(),
                List.of());
    }

    public Plot logX() {
        return withAxes(x.asLogarithmic(), y);
    }

    public Plot logY() {
        return withAxes(x, y.asLogarithmic());
    }

    /** Shows this range of x instead of all the data. The CSV still holds every point. */
    public Plot xRange(double low, double high) {
        return withAxes(x.between(low, high), y);
    }

    /** Shows this range of y instead of all the data. The CSV still holds every point. */
    public Plot yRange(double low, double high) {
        return withAxes(x, y.between(low, high));
    }

    /** Draws the unit circle, and widens one axis until both have the same scale. */
    public Plot withUnitCircle() {
        return new Plot(fileName, title, x, y, true, series, marks);
    }

    /** This plot with one more series, drawn over the earlier ones. Bands lie under all curves. Only a band may share its name with another series. */
    public Plot with(Series added) {
        if (series.stream().anyMatch(other -> other.name.equals(added.name) && other.isBand() == added.isBand())) {
            throw new BadInputException(
                    "the plot '" + title + "' already has a series '" + added.name + "'; give each its own name");
        }
        return new Plot(
                fileName,
                title,
                x,
                y,
                unitCircle,
                Stream.concat(series.stream(), Stream.of(added)).toList(),
                marks);
    }

    /** This plot with a labelled point. {@link Series#marking} adds one that belongs to a series. */
    public Plot marking(double atX, double atY, String label) {
        return with(Mark.point(atX, atY, label));
    }

    /** This plot with a labelled vertical line, such as the Nyquist frequency. */
    public Plot marking(double atX, String label) {
        return with(Mark.line(atX, label));
    }

    /**
     * The image.
     *
     * @throws NoSolutionException if this Java runtime cannot draw, as when it has no fonts
     */
    public byte[] png() {
        try {
            return PlotImage.png(this);
        } catch (LinkageError e) {
            throw cannotDraw(e);
        }
    }

    /** Every point at full precision, one to a row: the name of its series, x and y. The edges of a band are "NAME (low)" and "NAME (high)". */
    public String csv() {
        StringWriter text = new StringWriter();
        try {
            writeCsv(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    static NoSolutionException cannotDraw(Throwable cause) {
        NoSolutionException failure =
                new NoSolutionException("this Java runtime cannot draw; install fontconfig and a font such as"
                        + " DejaVu, and run with -Djava.awt.headless=true where there is no display");
        failure.initCause(cause);
        return failure;
    }

    void writeCsv(Writer out) throws IOException {
        out.write(Csv.line(List.of("series", x.label(), y.label())));
        for (Series one : series) {
            if (one.isBand()) {
                writeRows(out, one.name + " (low)", one.x, one.y);
                writeRows(out, one.name + " (high)", one.x, one.high);
            } else {
                writeRows(out, one.name, one.x, one.y);
            }
        }
    }

    private static void writeRows(Writer out, String name, double[] x, double[] y) throws IOException {
        String cell = Csv.cell(name);
        for (int k = 0; k < x.length; k++) {
            Checks.notInterrupted();
            out.write(cell + "," + x[k] + "," + y[k] + "\n");
        }
    }

    /** The series in the order of drawing, each with a style of its own or, for a band, with that of the curve of its name. */
    List<Series> styled() {
        BitSet taken = new BitSet();
        series.stream()
                .filter(one -> one.style >= 0 && one.style < series.size())
                .forEach(one -> taken.set(one.style));
        Map<String, Series> leaders = new LinkedHashMap<>();
        for (Series one : series) {
            if (leads(one)) {
                int free = taken.nextClearBit(0);
                if (one.style == Series.ANY_STYLE) {
                    taken.set(free);
                }
                leaders.put(one.name, one.style == Series.ANY_STYLE ? one.withStyle(free) : one);
            }
        }
        return Stream.concat(
                        series.stream()
                                .filter(Series::isBand)
                                .map(band -> band.following(leaders.getOrDefault(band.name, band))),
                        leaders.values().stream().filter(one -> !one.isBand()))
                .toList();
    }

    /** Whether the series has an entry in the legend, as all do but the band around a curve. */
    boolean leads(Series one) {
        return !one.isBand() || series.stream().noneMatch(other -> !other.isBand() && other.name.equals(one.name));
    }

    boolean shows(Series one, int k) {
        return k >= 0 && k < one.x.length && x.shows(one.x[k]) && y.shows(one.y[k]) && y.shows(one.high[k]);
    }

    private Plot withAxes(Axis newX, Axis newY) {
        return new Plot(fileName, title, newX, newY, unitCircle, series, marks);
    }

    private Plot with(Mark mark) {
        return new Plot(
                fileName,
                title,
                x,
                y,
                unitCircle,
                series,
                Stream.concat(marks.stream(), Stream.of(mark)).toList());
    }
}
