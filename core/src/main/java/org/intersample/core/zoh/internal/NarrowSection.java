package org.intersample.core.zoh.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.ZeroPoleGain;

/**
 * A resonator or a notch in one entry of a model: a factor that acts only near its own frequency, which a conversion must therefore not move.
 *
 * @param frequency in rad/s
 * @param poles the factor's poles; a complex pair is given by its upper member
 * @param zeros the same for its zeros
 */
public record NarrowSection(
        boolean isNotch, int output, int input, double frequency, List<Complex> poles, List<Complex> zeros) {
    /** Frequencies within this share of each other are neighbours. */
    public static final double NEAR = 0.3;
    /** Poles with less damping resonate. */
    public static final double LIGHT_DAMPING = 0.1;

    private static final double NOTCH_DAMPING = 0.45;
    /** A section changes the gain by more than this factor, against the geometric mean of the gains an octave to either side. */
    private static final double DEPTH = 3;
    /** Roots within this share of each other are the same. */
    static final double SAME_ROOT = 1e-6;

    /** Those of every entry, by rising frequency. The zeros beside a resonator belong to it, and are no notch. */
    public static List<NarrowSection> of(ContinuousModel model) {
        List<NarrowSection> found = new ArrayList<>();
        for (int output = 0; output < model.outputs(); output++) {
            for (int input = 0; input < model.inputs(); input++) {
                if (model.channel(output, input).order() >= 2) {
                    found.addAll(inEntry(model, output, input));
                }
            }
        }
        return found.stream()
                .sorted(Comparator.comparingDouble(NarrowSection::frequency))
                .toList();
    }

    /** None where the factored form is beyond the range of doubles, which must not stop a conversion. */
    private static List<NarrowSection> inEntry(ContinuousModel model, int output, int input) {
        try {
            return inEntry(roots(model, output, input), output, input);
        } catch (NoSolutionException | BadInputException outOfRange) {
            return List.of();
        }
    }

    /** Of one entry, without the modes that belong to other entries only. */
    static ZeroPoleGain roots(ContinuousModel model, int output, int input) {
        ContinuousModel entry = model.isScalar() ? model : model.channel(output, input);
        ZeroPoleGain all = entry.zeroPoleGain();
        if (all.gain() == 0) {
            return new ZeroPoleGain(List.of(), List.of(), 0);
        }
        List<Complex> poles = new ArrayList<>(all.poles());
        List<Complex> zeros = new ArrayList<>();
        for (Complex zero : all.zeros()) {
            poles.stream()
                    .filter(pole ->
                            pole.im() * zero.im() > 0 && pole.minus(zero).abs() <= 1e-3 * SAME_ROOT * pole.abs())
                    .findFirst()
                    .ifPresentOrElse(poles::remove, () -> zeros.add(zero));
        }
        return new ZeroPoleGain(zeros, poles, all.gain());
    }

    private static List<NarrowSection> inEntry(ZeroPoleGain roots, int output, int input) {
        List<Complex> poles = new ArrayList<>(
                roots.poles().stream().filter(root -> root.im() >= 0).toList());
        List<Complex> zeros = new ArrayList<>(
                roots.zeros().stream().filter(root -> root.im() > 0).toList());
        List<NarrowSection> found = new ArrayList<>();
        for (Complex pole : closestFirst(poles, LIGHT_DAMPING, zeros)) {
            List<Complex> beside = nearest(zeros, pole, 1 + NEAR).stream().toList();
            if (depth(List.of(pole), beside, pole.abs()) > DEPTH) {
                found.add(new NarrowSection(false, output, input, pole.abs(), List.of(pole), beside));
                poles.remove(pole);
                beside.forEach(zeros::remove);
            }
        }
        for (Complex zero : closestFirst(zeros, NOTCH_DAMPING, poles)) {
            List<Complex> beside = nearest(poles, zero, 2).map(List::of).orElseGet(() -> realPair(poles, zero.abs()));
            if (depth(List.of(zero), beside, zero.abs()) > DEPTH) {
                found.add(new NarrowSection(true, output, input, zero.abs(), beside, List.of(zero)));
                beside.forEach(poles::remove);
            }
        }
        return found;
    }

    /** The complex roots with less than this damping. Those that have a partner close by come first, so that no other takes it. */
    private static List<Complex> closestFirst(List<Complex> roots, double damping, List<Complex> partners) {
        double fastest = Eigenvalues.largestModulus(
                Stream.concat(roots.stream(), partners.stream()).toList());
        return roots.stream()
                // Rounding can split a double integrator into a tiny pair.
                .filter(root -> root.im() > 1e-7 * fastest && Math.abs(root.re()) < damping * root.abs())
                .sorted(Comparator.comparingDouble(root -> partners.stream()
                        .mapToDouble(other -> Math.abs(Math.log(other.abs() / root.abs())))
                        .min()
                        .orElse(0)))
                .toList();
    }

    /** The complex root whose frequency is nearest to that of the given one, within a factor. */
    private static Optional<Complex> nearest(List<Complex> roots, Complex to, double factor) {
        ToDoubleFunction<Complex> distance = root -> Math.abs(Math.log(root.abs() / to.abs()));
        return roots.stream()
                .filter(root -> root.im() > 0 && distance.applyAsDouble(root) <= Math.log(factor))
                .min(Comparator.comparingDouble(distance));
    }

    /** The two real poles of a wide notch, whose geometric mean is its frequency. None if no pair comes near that. */
    private static List<Complex> realPair(List<Complex> poles, double frequency) {
        List<Complex> real =
                poles.stream().filter(pole -> pole.im() == 0 && pole.re() < 0).toList();
        ToDoubleFunction<List<Complex>> distance = pair ->
                Math.abs(Math.log(Math.sqrt(pair.get(0).re() * pair.get(1).re()) / frequency));
        return IntStream.range(0, real.size())
                .boxed()
                .flatMap(i -> real.stream().skip(i + 1L).map(second -> List.of(real.get(i), second)))
                .filter(pair -> distance.applyAsDouble(pair) <= Math.log(1 + NEAR))
                .min(Comparator.comparingDouble(distance))
                .orElse(List.of());
    }

    /** How far the ratio of two products of factors s − root dips at a frequency. */
    private static double depth(List<Complex> top, List<Complex> bottom, double frequency) {
        DoubleUnaryOperator gain = at -> magnitude(top, at) / magnitude(bottom, at);
        return Math.sqrt(gain.applyAsDouble(frequency / 2) * gain.applyAsDouble(2 * frequency))
                / gain.applyAsDouble(frequency);
    }

    private static double magnitude(List<Complex> roots, double frequency) {
        Complex s = new Complex(0, frequency);
        return roots.stream()
                .mapToDouble(root -> s.minus(root).abs()
                        * (root.im() > 0 ? s.minus(root.conjugate()).abs() : 1))
                .reduce(1, (first, second) -> first * second);
    }

    /** Frequencies in rad/s as a list in hertz, such as "50, 250 Hz". A long one is cut short. */
    public static String inHertz(List<Double> frequencies) {
        List<String> all = frequencies.stream()
                .map(frequency -> Text.rough(frequency / (2 * Math.PI)))
                .distinct()
                .toList();
        return String.join(", ", all.subList(0, Math.min(6, all.size()))) + " Hz"
                + (all.size() > 6 ? " and " + (all.size() - 6) + " more" : "");
    }
}
