package org.intersample.core.lti;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Polynomials;

/** gain·∏(x − zero)/∏(x − pole), where x is s or z. Complex roots come in conjugate pairs, and both lists are sorted by real, then imaginary part. */
public record ZeroPoleGain(List<Complex> zeros, List<Complex> poles, double gain) {
    public ZeroPoleGain {
        Checks.finite("the gain", gain);
        zeros = paired("zero", zeros);
        poles = paired("pole", poles);
    }

    /** Highest power first. At high order, rounding the coefficients moves the roots: prefer the roots themselves. */
    public double[] numerator() {
        return Polynomials.scaled(Polynomials.fromRoots(zeros), gain);
    }

    /** Monic, highest power first. */
    public double[] denominator() {
        return Polynomials.fromRoots(poles);
    }

    private static List<Complex> paired(String kind, List<Complex> roots) {
        List<Complex> result = new ArrayList<>();
        List<Complex> single = new ArrayList<>();
        for (Complex root : roots) {
            Checks.finite("a " + kind, root.re(), root.im());
            Optional<Complex> partner = single.stream()
                    .filter(other -> other.conjugate().minus(root).abs() <= 1e-12 * root.abs())
                    .findFirst();
            if (root.im() == 0) {
                result.add(Complex.real(root.re() + 0.0));
            } else if (partner.isPresent()) {
                single.remove(partner.get());
                result.add(root);
                result.add(root.conjugate());
            } else {
                single.add(root);
            }
        }
        if (!single.isEmpty()) {
            throw new BadInputException("the " + kind + " " + single.get(0) + " has no conjugate; add "
                    + single.get(0).conjugate());
        }
        result.sort(Eigenvalues.ORDER);
        return List.copyOf(result);
    }
}
