package org.intersample.core.zoh.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.SharedModes;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/**
 * Tustin's substitution takes the frequency ω to (2/h)·atan(ωh/2). A section whose roots are first stretched by tan(ωh/2)/(ωh/2) therefore
 * lands on its own frequency ω (Franklin, Powell and Workman, Digital Control of Dynamic Systems, section 6.1).
 */
public final class Prewarping {
    private Prewarping() {}

    /** The distinct frequencies of the sections that lie below the Nyquist frequency, rising. */
    public static List<Double> frequencies(List<NarrowSection> sections, double period) {
        List<Double> distinct = new ArrayList<>();
        for (NarrowSection section : sections) {
            if (isBelowNyquist(section, period)
                    && distinct.stream().noneMatch(known -> isSame(known, section.frequency()))) {
                distinct.add(section.frequency());
            }
        }
        return distinct;
    }

    /** A section at the Nyquist frequency itself, to within rounding, is not below it. */
    public static boolean isBelowNyquist(NarrowSection section, double period) {
        return section.frequency() * period < (1 - NarrowSection.SAME_ROOT) * Math.PI;
    }

    /** A warning of the sections that no conversion can keep. */
    public static Optional<String> aboveNyquist(List<NarrowSection> sections, double period) {
        List<NarrowSection> above = sections.stream()
                .filter(section -> !isBelowNyquist(section, period))
                .toList();
        if (above.isEmpty()) {
            return Optional.empty();
        }
        String kinds = above.stream()
                .map(section -> section.isNotch() ? "notch" : "resonator")
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "));
        return Optional.of("the controller has a " + kinds + " at "
                + NarrowSection.inHertz(
                        above.stream().map(NarrowSection::frequency).toList())
                + ", not below the Nyquist frequency of " + Text.rough(0.5 / period)
                + " Hz, so the digital one has it at another frequency; sample at a period below "
                + Text.rough(Math.PI / above.get(above.size() - 1).frequency())
                + " s, or take that section out of the controller");
    }

    /** The model whose plain Tustin conversion has each section at its own frequency. Resonators alone are taken as a sum, and with a notch all sections are taken as a product. */
    public static ContinuousModel stretched(ContinuousModel model, List<NarrowSection> all, double period) {
        List<NarrowSection> sections =
                all.stream().filter(section -> isBelowNyquist(section, period)).toList();
        if (sections.stream().anyMatch(NarrowSection::isNotch)) {
            return entryByEntry(model, sections, period).withDelay(model.delay());
        }
        Realization rest = Realizations.undelayed(model);
        Realization warped = Realization.gain(rest.d().times(0));
        for (double frequency : frequencies(sections, period)) {
            Realization.Parts parts = rest.split(pole ->
                    Math.abs(pole.re()) < NarrowSection.LIGHT_DAMPING * pole.abs() && isSame(pole.abs(), frequency));
            warped = warped.plus(faster(parts.selected(), stretch(frequency, period)));
            rest = parts.rest();
        }
        return Realizations.continuous(rest.plus(warped))
                .withDerivative(model.derivative())
                .withDelay(model.delay());
    }

    /** G(s/factor). */
    public static Realization faster(Realization model, double factor) {
        return new Realization(model.a().times(factor), model.b().times(factor), model.c(), model.d());
    }

    /** With each root multiplied by its own factor, and the same gain at low frequencies. */
    public static ZeroPoleGain moved(
            ZeroPoleGain roots, ToDoubleFunction<Complex> ofZero, ToDoubleFunction<Complex> ofPole) {
        return new ZeroPoleGain(
                roots.zeros().stream()
                        .map(zero -> zero.times(ofZero.applyAsDouble(zero)))
                        .toList(),
                roots.poles().stream()
                        .map(pole -> pole.times(ofPole.applyAsDouble(pole)))
                        .toList(),
                roots.gain()
                        * roots.poles().stream().mapToDouble(ofPole).reduce(1, (first, second) -> first * second)
                        / roots.zeros().stream().mapToDouble(ofZero).reduce(1, (first, second) -> first * second));
    }

    private static ContinuousModel entryByEntry(ContinuousModel model, List<NarrowSection> sections, double period) {
        if (model.isScalar()) {
            return entry(model, 0, 0, sections, period);
        }
        Realization sum = Realization.gain(model.d().times(0));
        Matrix derivative = sum.d();
        for (int output = 0; output < model.outputs(); output++) {
            for (int input = 0; input < model.inputs(); input++) {
                ContinuousModel entry = entry(model, output, input, sections, period);
                Matrix from = Matrix.identity(model.inputs()).rows(input, input + 1);
                Matrix to = Matrix.identity(model.outputs()).columns(output, output + 1);
                sum = sum.plus(Realization.gain(from)
                        .then(Realizations.undelayed(entry).balanced())
                        .then(Realization.gain(to)));
                derivative = derivative.plus(to.times(entry.derivative()).times(from));
            }
        }
        return Realizations.continuous(SharedModes.minimal(sum)).withDerivative(derivative);
    }

    /** A pole moves with its section in any entry, so that entries go on sharing it. */
    private static ContinuousModel entry(
            ContinuousModel model, int output, int input, List<NarrowSection> sections, double period) {
        List<NarrowSection> own = sections.stream()
                .filter(section -> section.output() == output && section.input() == input)
                .toList();
        return Models.zpk(moved(
                NarrowSection.roots(model, output, input),
                zero -> factor(zero, own, NarrowSection::zeros, period),
                pole -> factor(pole, sections, NarrowSection::poles, period)));
    }

    private static double factor(
            Complex root, List<NarrowSection> sections, Function<NarrowSection, List<Complex>> roots, double period) {
        Complex upper = new Complex(root.re(), Math.abs(root.im()));
        return sections.stream()
                .filter(section -> roots.apply(section).stream()
                        .anyMatch(other -> other.minus(upper).abs() <= NarrowSection.SAME_ROOT * root.abs()))
                .mapToDouble(section -> stretch(section.frequency(), period))
                .findFirst()
                .orElse(1);
    }

    private static double stretch(double frequency, double period) {
        double half = frequency * period / 2;
        return Math.tan(half) / half;
    }

    private static boolean isSame(double first, double second) {
        return Math.abs(first - second) <= NarrowSection.SAME_ROOT * first;
    }
}
