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
import org.intersample.core.lti.DiscreteModel;

/** Warnings about a discrete model. */
final class Pitfalls {
    private static final double NOTABLE_SHIFT = 1e-3;

    private Pitfalls() {}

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
