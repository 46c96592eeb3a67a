package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;

/**
 * The plant's part of a measured response, with the controller and the known path divided out. Each point is weighted by the noise of what was
 * measured: a relative error δ of the closed loop T is one of δ/|1 − T| in the plant.
 */
final class PlantData {
    /** Where a closed loop leaves more relative noise than this in the plant, the logarithm would bias the fit. */
    private static final double HIDDEN = 0.2;

    private static final int FEWEST_POINTS = 8;

    final Samples samples;
    final List<Screening.RoughEnd> roughEnds;
    final List<String> notes = new ArrayList<>();
    final List<String> assumptions = new ArrayList<>();

    private final Setup setup;
    private final double[] frequency;
    private final List<Complex> values;

    PlantData(FrequencyResponse measured, Setup setup, boolean seekFloors) {
        this.setup = setup;
        double[] all = measured.frequencies();
        boolean closed = setup.kind() == Setup.Kind.CLOSED_LOOP;
        List<Complex> shown = closed ? withPositiveStart(measured.values()) : measured.values();
        DoubleFunction<Complex> controller = Setup.response(setup.running());
        DoubleFunction<Complex> path = setup.path();
        List<Complex> divided = IntStream.range(0, all.length)
                .mapToObj(i -> (closed ? shown.get(i).dividedBy(Complex.ONE.minus(shown.get(i))) : shown.get(i))
                        .dividedBy(controller.apply(all[i]).times(path.apply(all[i]))))
                .toList();
        // Nothing is left of the plant at a root of the controller, or where the closed loop was rounded to 1.
        int[] usable = enough(belowNyquist(all).filter(i -> FrequencyResponse.isInRange(divided.get(i))));
        frequency = Samples.pick(all, usable);
        values = pick(divided, usable);
        Screening screening = new Screening(frequency, pick(shown, usable), seekFloors);
        roughEnds = screening.roughEnds;
        notes.addAll(screening.notes);
        double[] growth = Arrays.stream(usable)
                .mapToDouble(i -> closed ? 1 / Complex.ONE.minus(shown.get(i)).abs() : 1)
                .toArray();
        samples = samples(closed ? visible(screening, growth) : screening.kept, screening.noise, growth);
        if (setup.convertsController()) {
            assumptions.add("the controller ran as its Tustin conversion at " + Text.number(setup.period()) + " s");
        }
    }

    /** A closed loop follows its reference at low frequencies, so one that starts near −1 was shown with the opposite sign. */
    private List<Complex> withPositiveStart(List<Complex> shown) {
        double[] start = shown.stream().limit(5).mapToDouble(Complex::re).toArray();
        if (Samples.median(start, 0, start.length) > -0.5) {
            return shown;
        }
        assumptions.add("the data are minus the closed loop, since they start near -1");
        return shown.stream().map(value -> value.times(-1)).toList();
    }

    private IntStream belowNyquist(double[] all) {
        double nyquist = Math.PI / setup.period();
        if (all[all.length - 1] > 1.001 * nyquist) {
            notes.add("the data above the Nyquist frequency, " + FitWording.frequency(nyquist)
                    + ", were left out; firmware cannot measure there, so check its period");
        }
        return IntStream.range(0, all.length).filter(i -> all[i] < 0.999 * nyquist);
    }

    private int[] visible(Screening screening, double[] growth) {
        double[] spread = new double[growth.length];
        Arrays.setAll(spread, i -> growth[i] * (screening.noise[i] > 0 ? screening.noise[i] : Screening.QUIET / 2));
        double[] around = Samples.runningMedian(spread, 3);
        return enough(Arrays.stream(screening.kept).filter(i -> around[i] < HIDDEN && spread[i] < 2 * HIDDEN));
    }

    private int[] enough(IntStream points) {
        int[] found = points.toArray();
        if (found.length < FEWEST_POINTS) {
            throw new BadInputException("only " + found.length + " points show the plant, where " + FEWEST_POINTS
                    + " are needed; measure "
                    + (setup.kind() == Setup.Kind.CLOSED_LOOP ? "around and above the loop's bandwidth" : "more")
                    + (setup.isSampled()
                            ? ", below the Nyquist frequency, " + FitWording.frequency(Math.PI / setup.period())
                            : ""));
        }
        return found;
    }

    private Samples samples(int[] kept, double[] noise, double[] growth) {
        double[] used = Samples.pick(frequency, kept);
        double unit = Math.sqrt(used[0] * used[used.length - 1]);
        double[] scaled = Arrays.stream(used).map(w -> w / unit).toArray();
        DoubleFunction<Complex> path = setup.path();
        return new Samples(
                unit,
                scaled,
                Arrays.stream(kept)
                        .mapToDouble(i -> Math.log(values.get(i).abs()))
                        .toArray(),
                Screening.unwrapped(used, pick(values, kept)),
                Arrays.stream(kept)
                        .mapToDouble(i -> 1 / (Math.max(Screening.QUIET, noise[i]) * growth[i]))
                        .toArray(),
                setup.isSampled()
                        ? Images.of(scaled, 2 * Math.PI / setup.period() / unit, w -> path.apply(w * unit))
                        : Images.NONE);
    }

    private static List<Complex> pick(List<Complex> all, int[] points) {
        return Arrays.stream(points).mapToObj(all::get).toList();
    }

    /** The points without this model's further images, so that its errors against them are those of its exact sampled response. */
    Samples completed(Samples points, Factored model) {
        if (!setup.isSampled()) {
            return points;
        }
        DoubleFunction<Complex> exact = folded(model);
        return points.plus(i -> Samples.logarithm(points.images
                .sum(model, i, points.frequency[i])
                .dividedBy(exact.apply(points.frequency[i] * points.unit))));
    }

    /** The sum of all the model's images, in units of the path. */
    private DoubleFunction<Complex> folded(Factored model) {
        DoubleFunction<Complex> sampled = setup.sampled(model.model(samples.unit));
        DoubleFunction<Complex> path = setup.path();
        return w -> sampled.apply(w).dividedBy(path.apply(w));
    }

    /** The response of the continuous plant at every point, where the model tells what the images added. */
    FrequencyResponse response(Factored model, boolean reversed) {
        List<Complex> bare = new ArrayList<>(values);
        bare.replaceAll(value -> reversed ? value.times(-1) : value);
        if (setup.isSampled()) {
            DoubleFunction<Complex> exact = folded(model);
            for (int i = 0; i < frequency.length; i++) {
                bare.set(
                        i,
                        bare.get(i).times(model.at(frequency[i] / samples.unit)).dividedBy(exact.apply(frequency[i])));
            }
        }
        return FrequencyResponse.of(frequency, bare);
    }
}
