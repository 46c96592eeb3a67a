package org.intersample.core.zoh;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.SampleDelay;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Balancing;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.HoldRoots;
import org.intersample.core.zoh.internal.HoldStep;
import org.intersample.core.zoh.internal.NarrowSection;
import org.intersample.core.zoh.internal.Prewarping;

/**
 * Converts a continuous model alone, with no regard to the loop around it (Franklin, Powell and Workman, Digital Control of Dynamic Systems, chapter 6).
 *
 * <p>Dead time of whole periods is exact in every method; only {@link #zoh} takes a fraction of a period. A scalar result gets its poles, zeros and gain
 * from the continuous ones, on first use, so they keep their digits at any period.
 */
public final class Discretization {
    private Discretization() {}

    /** The zero-order-hold model, exact at the samples for held inputs. Without dead time it keeps the model's states. */
    public static DiscreteModel zoh(ContinuousModel model, double period) {
        SampleDelay delay = SampleDelay.of(model.delay(), Checks.positive("period", period));
        requireProper(model, "zoh");
        double[] scales = Balancing.scales(model.a(), model.b(), model.c());
        Realization plant = Realizations.undelayed(model).scaled(scales);
        HoldStep step = HoldStep.of(plant, period);
        if (delay.remainder() == 0) {
            Realization sampled = new Realization(step.phi(), step.gamma(), plant.c(), plant.d())
                    .scaled(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
            return held(
                    model,
                    period,
                    delayed(sampled, delay.whole()),
                    delay.whole(),
                    roots -> HoldRoots.zeroOrder(roots, period, 0));
        }
        // x[k+1] = Φx[k] + Γ(h − τ)u[k] + Φ(h − τ)Γ(τ)u[k−1], and y[k] = Cx[k] + Du[k−1].
        HoldStep late = HoldStep.of(plant, period - delay.remainder());
        Matrix early = late.phi().times(HoldStep.of(plant, delay.remainder()).gamma());
        Matrix identity = Matrix.identity(plant.inputs());
        Matrix none = identity.times(0);
        Realization sampled = Realization.fir(List.of(Matrix.stack(identity, none), Matrix.stack(none, identity)))
                .then(new Realization(
                        step.phi(),
                        Matrix.beside(late.gamma(), early),
                        plant.c(),
                        Matrix.beside(plant.d().times(0), plant.d())));
        return held(
                model,
                period,
                delayed(sampled, delay.whole()),
                delay.whole() + 1,
                roots -> HoldRoots.zeroOrder(roots, period, 1 - delay.remainder() / period));
    }

    /** The first-order (triangle) hold model, exact at the samples for inputs that are linear between them. */
    public static DiscreteModel foh(ContinuousModel model, double period) {
        int delay = wholeDelay(model, period, "foh");
        requireProper(model, "foh");
        Realization plant = Realizations.undelayed(model).balanced();
        int inputs = plant.inputs();
        int n = plant.order();
        // With the input as a state that its slope drives, x[k+1] = Φx[k] + Γu[k] + Λ(u[k+1] − u[k]). The new state is
        // x − Λu.
        Matrix identity = Matrix.identity(inputs);
        Matrix none = Matrix.zeros(inputs, inputs);
        HoldStep step =
                HoldStep.change(new Realization(none, identity.times(1 / period), identity, none).then(plant), period);
        Matrix change = step.phi().block(inputs, inputs + n, inputs, inputs + n);
        Matrix gamma = step.phi().block(inputs, inputs + n, 0, inputs);
        Matrix ramp = step.gamma().rows(inputs, inputs + n);
        Realization sampled = new Realization(
                        change,
                        gamma.plus(change.times(ramp)),
                        plant.c(),
                        plant.d().plus(plant.c().times(ramp)))
                .shifted(1);
        return held(model, period, delayed(sampled, delay), delay, roots -> HoldRoots.triangle(roots, period));
    }

    /** The substitution s = (2/h)(z − 1)/(z + 1). An ideal derivative becomes a pole at z = −1. */
    public static DiscreteModel tustin(ContinuousModel model, double period) {
        return tustin(model, period, 0);
    }

    /** Tustin's substitution, scaled so that the response is exact at {@code prewarp} rad/s. */
    public static DiscreteModel tustin(ContinuousModel model, double period, double prewarp) {
        int delay = wholeDelay(model, period, "tustin");
        if (Checks.nonNegative("prewarp", prewarp) * period >= Math.PI) {
            throw new BadInputException(
                    "prewarp",
                    "prewarp is " + Text.number(prewarp) + " rad/s; give a frequency below the Nyquist frequency, "
                            + Text.number(Math.PI / period) + " rad/s");
        }
        double angle = prewarp * period / 2;
        return substituted(
                model, period, delay, new Substitution(angle == 0 ? 2 / period : prewarp / Math.tan(angle), 1));
    }

    /**
     * Tustin's substitution, prewarped at the frequency of the model's resonator or notch. If there are several, each section is warped at its
     * own frequency, and the rest is not warped. Those that are not below the Nyquist frequency are left as they are: see {@link #warnings}.
     */
    public static DiscreteModel tustinPrewarped(ContinuousModel model, double period) {
        List<NarrowSection> sections = NarrowSection.of(model);
        List<Double> frequencies = Prewarping.frequencies(sections, Checks.positive("period", period));
        return frequencies.size() > 1
                ? tustin(Prewarping.stretched(model, sections, period), period)
                : tustin(model, period, frequencies.isEmpty() ? 0 : frequencies.get(0));
    }

    /** The substitution s = (z − 1)/(hz). An ideal derivative becomes a difference. */
    public static DiscreteModel backwardEuler(ContinuousModel model, double period) {
        return substituted(model, period, wholeDelay(model, period, "backward-euler"), new Substitution(1 / period, 0));
    }

    /**
     * The substitution s = (z − 1)/h. A pole p goes to 1 + ph, so a fast or lightly damped one becomes unstable.
     *
     * @throws BadInputException for an ideal derivative, which would need the next sample
     */
    public static DiscreteModel forwardEuler(ContinuousModel model, double period) {
        int delay = wholeDelay(model, period, "forward-euler");
        requireProper(model, "forward-euler");
        Realization analog = Realizations.undelayed(model).balanced();
        Realization sampled =
                new Realization(analog.a().times(period), analog.b().times(period), analog.c(), analog.d()).shifted(1);
        Supplier<List<Complex>> poles = () -> MatchedRoots.withDelay(stepped(model.poles(), period), delay);
        return withRoots(Realizations.discrete(delayed(sampled, delay), period), poles, () -> {
            // s − root = (z − 1 − root·h)/h
            ZeroPoleGain roots = model.zeroPoleGain();
            return new ZeroPoleGain(
                    stepped(roots.zeros(), period),
                    poles.get(),
                    MatchedRoots.gain(roots, root -> Complex.real(1 / period)));
        });
    }

    private static List<Complex> stepped(List<Complex> roots, double period) {
        return roots.stream().map(root -> root.times(period).plus(Complex.ONE)).toList();
    }

    /**
     * Maps each pole and zero by z = e^{sh} and matches the low-frequency asymptote, so roots at the origin are allowed. All but one of the zeros at infinity
     * go to z = −1, and an ideal derivative gets a pole at z = 0. Several channels are matched one by one, and must share no state.
     */
    public static DiscreteModel matched(ContinuousModel model, double period) {
        return MatchedRoots.of(model, period, wholeDelay(model, period, "matched"));
    }

    /**
     * The continuous model whose {@link #zoh} this is, with its poles below the Nyquist frequency. Poles of a scalar model at z = 0 become dead time.
     *
     * @throws NoSolutionException for any other pole on the negative real axis or at 0
     */
    public static ContinuousModel inverseZoh(DiscreteModel model) {
        return HoldInverse.of(model);
    }

    /** What to know before using a discrete model: that it rings, or that its denominator does not survive rounding to doubles. */
    public static List<String> warnings(DiscreteModel model) {
        return Pitfalls.of(model);
    }

    /** The same, after warnings if the conversion has more unstable poles than {@code analog} has, or if a resonator or notch lies above the Nyquist frequency. */
    public static List<String> warnings(ContinuousModel analog, DiscreteModel converted) {
        return Stream.of(
                        Pitfalls.lostStability(analog, converted).stream(),
                        Prewarping.aboveNyquist(NarrowSection.of(analog), converted.period()).stream(),
                        warnings(converted).stream())
                .flatMap(some -> some)
                .toList();
    }

    private static DiscreteModel substituted(ContinuousModel model, double period, int delay, Substitution rule) {
        Supplier<List<Complex>> poles = () -> MatchedRoots.withDelay(rule.poles(model), delay);
        return withRoots(
                Realizations.discrete(delayed(rule.matrices(model), delay), period),
                poles,
                () -> rule.factored(model.zeroPoleGain(), poles.get()));
    }

    private static DiscreteModel held(
            ContinuousModel model,
            double period,
            Realization sampled,
            int delay,
            Function<ZeroPoleGain, HoldRoots> hold) {
        DiscreteModel plain = Realizations.discrete(sampled, period);
        Supplier<List<Complex>> poles = () -> MatchedRoots.withDelay(MatchedRoots.mapped(model.poles(), period), delay);
        return withRoots(plain, poles, () -> {
            if (model.order() > Limits.degree()) {
                return plain.zeroPoleGain();
            }
            HoldRoots roots = hold.apply(model.zeroPoleGain());
            return new ZeroPoleGain(roots.zeros(), poles.get(), roots.gain());
        });
    }

    /** Where the roots cannot be mapped, those of the matrices remain. */
    private static DiscreteModel withRoots(
            DiscreteModel plain, Supplier<List<Complex>> poles, Supplier<ZeroPoleGain> factored) {
        if (!plain.isScalar()) {
            return plain;
        }
        return plain.withRoots(poles, () -> {
            try {
                return factored.get();
            } catch (NoSolutionException | BadInputException outOfRange) {
                return plain.zeroPoleGain();
            }
        });
    }

    private static Realization delayed(Realization model, int samples) {
        if ((long) samples * model.inputs() > Limits.taps() + Limits.delaySamples()) {
            throw new BadInputException(
                    "period",
                    "a delay of " + samples + " periods on " + model.inputs() + " inputs needs more than "
                            + (Limits.taps() + Limits.delaySamples()) + " states; use a longer period");
        }
        return samples == 0 ? model : Realization.delay(samples, model.inputs()).then(model);
    }

    private static int wholeDelay(ContinuousModel model, double period, String method) {
        SampleDelay delay = SampleDelay.of(model.delay(), Checks.positive("period", period));
        if (delay.remainder() != 0) {
            throw new BadInputException(method + " needs a dead time of whole periods, but "
                    + Text.number(model.delay()) + " s is " + Text.number(model.delay() / period)
                    + " periods; use zoh, which is exact for any dead time, or replace it with a Padé approximant");
        }
        return delay.whole();
    }

    private static void requireProper(ContinuousModel model, String method) {
        if (!model.isProper()) {
            throw new BadInputException(
                    method
                            + " has no causal model of an ideal derivative; add a derivative filter, as in s/(0.01s+1), or use tustin, matched or backward-euler");
        }
    }
}
