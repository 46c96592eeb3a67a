package org.intersample.core.zoh;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.PolynomialRoots;
import org.intersample.core.linalg.internal.Polynomials;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;

/** Warnings about a discrete model. */
final class Pitfalls {
    private static final double NOTABLE_SHIFT = 1e-3;
    /** A pole whose modulus is within this of 1 is on the unit circle, for all that double precision can tell. */
    private static final double ON_CIRCLE = 1e-13;
    /** How far computed poles scatter around a double pole, as a share of the fastest pole. */
    private static final double SCATTER = 1e-7;

    private Pitfalls() {}

    /** Looks for poles outside the circle where forward Euler puts them. The other methods keep the left half-plane within it. */
    static Optional<String> lostStability(ContinuousModel analog, DiscreteModel converted) {
        double radius = Eigenvalues.largestModulus(converted.poles());
        double period = converted.period();
        double fastest = Eigenvalues.largestModulus(analog.poles());
        List<Complex> moving = analog.poles().stream()
                .filter(pole -> pole.abs() > SCATTER * fastest)
                .toList();
        List<Complex> lost = moving.stream()
                .filter(pole -> pole.re() <= ON_CIRCLE * fastest)
                .filter(pole -> {
                    Complex image = pole.times(period).plus(Complex.ONE);
                    boolean damped = pole.re() < -ON_CIRCLE * fastest;
                    return image.abs() > 1 + (damped ? -ON_CIRCLE : ON_CIRCLE)
                            && converted.poles().stream()
                                    .anyMatch(found -> found.minus(image).abs() < (image.abs() - 1) / 2 + ON_CIRCLE);
                })
                .toList();
        if (lost.isEmpty()) {
            return Optional.empty();
        }
        // |1 + ph| < 1 needs h < −2·Re p/|p|².
        double longest = lost.stream()
                .mapToDouble(pole -> pole.re() < -ON_CIRCLE * fastest ? -2 * pole.re() / (pole.abs() * pole.abs()) : 0)
                .min()
                .orElseThrow();
        return Optional.of("the conversion makes " + (analog.isStable() ? "this stable controller" : "the controller")
                + " unstable: the pole at s = " + lost.get(lost.size() - 1)
                + " leaves the unit disk, and the largest pole has a modulus of "
                + Text.number(radius) + "; use tustin"
                + (longest > 0
                        ? ", or a period below " + Text.number(longest) + " s"
                        : ", since no period keeps an undamped pole on the unit circle"));
    }

    static List<String> of(DiscreteModel model) {
        List<String> warnings = new ArrayList<>();
        List<Complex> poles =
                model.poles().stream().filter(pole -> pole.abs() != 0).toList();
        poles.stream()
                .filter(pole -> pole.plus(Complex.ONE).abs() < 0.05)
                .findFirst()
                .ifPresent(
                        pole -> warnings.add(
                                "the pole at z = " + pole
                                        + " rings at the Nyquist frequency; filter the derivative with a time constant of half a period or more, or use backward-euler or matched"));
        if (model.isScalar()) {
            rounding(poles)
                    .ifPresent(cause -> warnings.add(cause
                            + "; use the zeros and poles, second-order sections or the matrices, not num and den"));
        }
        return List.copyOf(warnings);
    }

    private static Optional<String> rounding(List<Complex> poles) {
        if (poles.size() > Limits.degree()) {
            return Optional.of(
                    "a denominator of degree " + poles.size() + " does not determine its poles in double precision");
        }
        List<Complex> rounded;
        try {
            double[] denominator = Polynomials.fromRoots(poles);
            Checks.finite("the denominator", denominator);
            rounded = PolynomialRoots.of(denominator);
        } catch (NoSolutionException | BadInputException outOfRange) {
            return Optional.of("the denominator is beyond the range of double precision");
        }
        double radius = Eigenvalues.largestModulus(rounded);
        if (radius >= 1 && Eigenvalues.largestModulus(poles) < 1 - 1e-12) {
            return Optional.of(
                    "the model is stable, but its denominator rounded to double precision is unstable, with a root of modulus "
                            + Text.number(radius));
        }
        // A shift counts against the pole's distance from 1, which sets its time constant. Integrators are judged on
        // the scale of the slowest other pole.
        double slowest = poles.stream()
                .mapToDouble(pole -> pole.minus(Complex.ONE).abs())
                .filter(gap -> gap > 1e-12)
                .min()
                .orElse(1);
        double shift = rounded.stream()
                .mapToDouble(root -> poles.stream()
                        .mapToDouble(pole -> pole.minus(root).abs()
                                / Math.max(slowest, pole.minus(Complex.ONE).abs()))
                        .min()
                        .orElseThrow())
                .max()
                .orElse(0);
        return shift > NOTABLE_SHIFT
                ? Optional.of("rounding the denominator to double precision moves a pole by "
                        + String.format(Locale.ROOT, "%.1f", 100 * shift) + "% of its distance from z = 1")
                : Optional.empty();
    }
}
