package org.intersample.io.report;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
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

    private Plot(String fileName, String title, Axis x, Axis y, boolean unitCircle, List<Series> series) {
        if (unitCircle && (x.logarithmic() || y.logarithmic())) {
            throw new BadInputException("the plot '" + title + "' has both a unit circle and a log axis; drop one");
        }
        this.fileName = fileName;
        this.title = title;
        this.x = x;
        this.y = y;
        this.unitCircle = unitCircle;
        this.series = series;
    }

    /**
     * An empty plot with linear axes, whose labels should give their units.
     *
     * @param fileName the name of its image and its data, without {@code .png} and {@code .csv}
     */
    public static Plot of(String fileName, String title, String xLabel, String yLabel) {
        return new Plot(OutputFile.checkedName(fileName), title, new Axis(xLabel), new Axis(yLabel), false, List.of());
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
        return new Plot(fileName, title, x, y, true, series);
    }

    /** This plot with one more series, drawn over the earlier ones. */
    public Plot with(Series added) {
        if (series.stream().anyMatch(other -> other.name.equals(added.name))) {
            throw new BadInputException(
                    "the plot '" + title + "' already has a series '" + added.name + "'; give each its own name");
        }
        return new Plot(
                fileName,
                title,
                x,
                y,
                unitCircle,
                Stream.concat(series.stream(), Stream.of(added)).toList());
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

    /** Every point at full precision, one to a row: the name of its series, x and y. */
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
            String name = Csv.cell(one.name);
            for (int k = 0; k < one.x.length; k++) {
                Checks.notInterrupted();
                out.write(name + "," + one.x[k] + "," + one.y[k] + "\n");
            }
        }
    }

    boolean shows(Series one, int k) {
        return k >= 0 && k < one.x.length && x.shows(one.x[k]) && y.shows(one.y[k]);
    }

    private Plot withAxes(Axis newX, Axis newY) {
        return new Plot(fileName, title, newX, newY, unitCircle, series);
    }
}
