package org.intersample.redesign.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.lifting.internal.Angles;

/** The angles at which a design is constrained, with the powers of z⁻¹ there. It grows as true peaks are found. */
final class Grid {
    private final ErrorModel model;
    private final Family family;
    private final List<Point> points = new ArrayList<>();
    private final TreeSet<Double> sorted = new TreeSet<>();
    private double[][] cosines = {};
    private double[][] sines = {};
    /** z⁻¹ and z⁻ᴸ at each point, for L taps. */
    private Field shifts = new Field(2, 0);

    private record Point(double angle, ErrorModel.Sample sample, Lmi lmi) {}

    /** A member's FIR part and whole response at every point, and log|det(zI − A)| at the first point if A is free. */
    record Values(Field fir, Field total, double logDenominator) {}

    Grid(ErrorModel model, Family family, List<Complex> loopPoles) {
        this.model = model;
        this.family = family;
        double[] angles = Angles.grid(
                Stream.concat(model.features().stream(), loopPoles.stream()).toList(), 32 + 3 * family.taps());
        // Without feedback, an integrator's response so near 0 would swamp the others in the Hessian.
        angles[0] = model.isAffine() ? angles[1] / 10 : angles[0];
        add(Arrays.stream(angles).boxed().toList());
    }

    void add(List<Double> angles) {
        int before = size();
        List<Double> fresh = angles.stream().filter(sorted::add).toList();
        if (!fresh.isEmpty()) {
            model.at(fresh.get(0));
        }
        points.addAll(fresh.parallelStream()
                .map(angle ->
                        new Point(angle, model.at(angle), model.at(angle).lmi.get()))
                .toList());
        int taps = family.taps();
        cosines = Arrays.copyOf(cosines, size());
        sines = Arrays.copyOf(sines, size());
        shifts = new Field(2, size());
        for (int p = 0; p < size(); p++) {
            double cosine = Math.cos(angle(p));
            double sine = Math.sin(angle(p));
            shifts.set(0, p, cosine, -sine);
            shifts.set(1, p, Math.cos(taps * angle(p)), -Math.sin(taps * angle(p)));
            if (p >= before) {
                cosines[p] = new double[taps];
                sines[p] = new double[taps];
                cosines[p][0] = 1;
                for (int j = 1; j < taps; j++) {
                    cosines[p][j] = cosines[p][j - 1] * cosine - sines[p][j - 1] * sine;
                    sines[p][j] = sines[p][j - 1] * cosine + cosines[p][j - 1] * sine;
                }
            }
        }
    }

    /** Angles across a pole's resonance, if the grid is too coarse there to see it. */
    DoubleStream unresolved(Complex pole) {
        double centre = Math.abs(pole.arg());
        double width = Math.abs(1 - pole.abs());
        double spacing = Objects.requireNonNullElse(sorted.higher(centre), Math.PI)
                - Objects.requireNonNullElse(sorted.lower(centre), 0.0);
        return spacing < width
                ? DoubleStream.empty()
                : DoubleStream.of(0.01, -0.5, 0.5, -1, 1, -3, 3)
                        .map(offset -> centre + offset * width)
                        .filter(angle -> angle > 0 && angle < Math.PI);
    }

    boolean hasFeedback() {
        return !model.isAffine();
    }

    int size() {
        return points.size();
    }

    double angle(int point) {
        return points.get(point).angle();
    }

    ErrorModel.Sample sample(int point) {
        return points.get(point).sample();
    }

    Lmi lmi(int point) {
        return points.get(point).lmi();
    }

    /** The points in rising order of angle. */
    int[] order() {
        return IntStream.range(0, size())
                .boxed()
                .sorted(Comparator.comparingDouble(this::angle))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Runs the action on every point, on all cores where each is costly. */
    void forEach(IntConsumer action) {
        if (family.entries() > 1 || family.states() > 4) {
            IntStream.range(0, size()).parallel().forEach(action);
        } else {
            for (int p = 0; p < size(); p++) {
                action.accept(p);
            }
        }
    }

    Values values(double[] x) {
        int taps = family.taps();
        Field fir = new Field(family.entries(), size());
        for (int e = 0; e < family.entries(); e++) {
            for (int j = taps - 1; j >= 0; j--) {
                hornerStep(fir.re[e], fir.im[e], shifts.re[0], shifts.im[0], x[e * taps + j]);
            }
        }
        if (family.states() == 0) {
            return new Values(fir, fir, 0);
        }
        Field total = new Field(family.entries(), size());
        Realization recursion = family.recursion(x);
        forEach(p -> {
            ComplexMatrix value = family.respond(recursion, angle(p), false).value();
            for (int e = 0; e < family.entries(); e++) {
                total.set(
                        e,
                        p,
                        value.re(e / family.inputs(), e % family.inputs()),
                        value.im(e / family.inputs(), e % family.inputs()));
            }
        });
        total.add(fir);
        return new Values(
                fir,
                total,
                family.isLinear()
                        ? 0
                        : Eigenvalues.of(recursion.a()).stream()
                                .mapToDouble(pole -> Math.log(
                                        Resolvent.onCircle(angle(0)).minus(pole).abs()))
                                .sum());
    }

    /** value ← value·factor + constant, at every point. */
    private static void hornerStep(double[] re, double[] im, double[] factorRe, double[] factorIm, double constant) {
        for (int p = 0; p < re.length; p++) {
            double real = re[p] * factorRe[p] - im[p] * factorIm[p] + constant;
            im[p] = re[p] * factorIm[p] + im[p] * factorRe[p];
            re[p] = real;
        }
    }

    /** Re Σ w·z⁻ʲ over the points, for j below the number of taps. */
    double[] moments(double[] re, double[] im) {
        double[] sums = new double[family.taps()];
        RowKernels.accumulate(sums, re, cosines, 0, size(), 0);
        RowKernels.accumulate(sums, im, sines, 0, size(), 0);
        return sums;
    }

    /** The same for j below twice the number of taps. */
    double[] longMoments(double[] re, double[] im) {
        double[] turnedRe = re.clone();
        double[] turnedIm = im.clone();
        hornerStep(turnedRe, turnedIm, shifts.re[1], shifts.im[1], 0);
        double[] sums = Arrays.copyOf(moments(re, im), 2 * family.taps());
        System.arraycopy(moments(turnedRe, turnedIm), 0, sums, family.taps(), family.taps());
        return sums;
    }
}
