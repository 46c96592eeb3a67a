package org.intersample.core.lti;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.MatrixEquations;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.structure.internal.Roots;
import org.intersample.core.structure.internal.StructureChoice;
import org.jspecify.annotations.Nullable;

/**
 * G(z) = C(zI − A)⁻¹B + D at a sample period. Build one with {@link Models}.
 *
 * <p>Every such model is an FIR part plus a recursive part. The FIR part is D and any shift register on the input that
 * the first states form, so an FIR controller is still known as one after it was saved as matrices.
 */
public final class DiscreteModel extends Model<DiscreteModel> {
    private final double period;
    private final int register;
    private final Lazy<Resolvent> resolvent;
    private final Lazy<Integer> multiplications = new Lazy<>(this::countMultiplications);

    DiscreteModel(Realization realization, double period, @Nullable Supplier<ZeroPoleGain> knownRoots) {
        super(realization, knownRoots);
        this.period = Checks.positive("period", period);
        this.register = registerLength(realization);
        this.resolvent = new Lazy<>(() -> Resolvent.discrete(recursion()));
    }

    private DiscreteModel(
            Realization realization,
            DiscreteModel like,
            @Nullable Supplier<ZeroPoleGain> knownRoots,
            Supplier<List<Complex>> poles) {
        super(realization, knownRoots, poles);
        this.period = like.period;
        this.register = like.register;
        this.resolvent = new Lazy<>(() -> Resolvent.discrete(recursion()));
    }

    /**
     * This scalar model, reporting the given roots in place of those of its matrices, which lose digits at short periods. The caller vouches for them.
     * Each supplier is asked once, on first use, so a question about poles does not pay for the zeros.
     */
    public DiscreteModel withRoots(Supplier<List<Complex>> poles, Supplier<ZeroPoleGain> factored) {
        if (!isScalar()) {
            throw new BadInputException(
                    "a " + d().shape() + " model has no factored form; pick one path with channel(output, input)");
        }
        return new DiscreteModel(
                realization,
                this,
                new Lazy<>(factored),
                () -> poles.get().stream().sorted(Eigenvalues.ORDER).toList());
    }

    /** The sample period in seconds. */
    public double period() {
        return period;
    }

    /** The coefficients of z⁰, z⁻¹, … in the FIR part. The first is D. */
    public List<Matrix> taps() {
        return IntStream.rangeClosed(0, register / inputs())
                .mapToObj(k -> k == 0 ? d() : c().columns((k - 1) * inputs(), k * inputs()))
                .toList();
    }

    /** What the model holds beside its {@link #taps}: strictly proper, and of order 0 for a pure FIR. */
    public DiscreteModel recursivePart() {
        return like(recursion());
    }

    /**
     * Multiplications per sample, as the exported C code does them: one for each FIR coefficient, and one for each coefficient of
     * the recursive part other than 0 and ±1. That is at most two for each state of most scalar models, and one for an integrator.
     */
    public int multiplications() {
        return register == order() ? (inputs() + register) * outputs() : multiplications.get();
    }

    private int countMultiplications() {
        return new StructureChoice(taps(), recursion(), part -> {
                    ZeroPoleGain factored = like(part).zeroPoleGain();
                    return new Roots(factored.zeros(), factored.poles(), factored.gain());
                })
                .preferred()
                .multiplications();
    }

    @Override
    public DiscreteModel times(double factor) {
        return new DiscreteModel(realization.times(factor), this, knownRootsTimes(factor), this::poles);
    }

    @Override
    public DiscreteModel channel(int output, int input) {
        Realization path = channelOf(output, input);
        return isScalar() ? this : like(path);
    }

    @Override
    public double h2Norm() {
        return isStable()
                ? Math.sqrt(impulseEnergy() + Symmetric.trace(Symmetric.gram(d())))
                : Double.POSITIVE_INFINITY;
    }

    private Realization recursion() {
        int n = order();
        return new Realization(
                a().block(register, n, register, n),
                b().rows(register, n),
                c().columns(register, n),
                Matrix.zeros(outputs(), inputs()));
    }

    /** How many leading states only delay the input and feed no other state. */
    private static int registerLength(Realization model) {
        int inputs = model.inputs();
        int n = model.order();
        int length = 0;
        while (length < n && onlyShifts(model, length)) {
            length++;
        }
        length -= length % inputs;
        while (length > 0 && !model.a().block(length, n, 0, length).isZero()) {
            length -= inputs;
        }
        return length;
    }

    private static boolean onlyShifts(Realization model, int state) {
        return isUnitRow(model.b(), state, state) && isUnitRow(model.a(), state, state - model.inputs());
    }

    /** Whether the row is 1 in that column, if there is one, and 0 elsewhere. */
    private static boolean isUnitRow(Matrix matrix, int row, int column) {
        for (int j = 0; j < matrix.columns(); j++) {
            if (matrix.get(row, j) != (j == column ? 1 : 0)) {
                return false;
            }
        }
        return true;
    }

    @Override
    DiscreteModel like(Realization matrices) {
        return new DiscreteModel(matrices, period, null);
    }

    @Override
    Realization plain() {
        return realization;
    }

    @Override
    Realization partner(DiscreteModel other) {
        if (!Checks.samePeriod(period, other.period)) {
            throw new BadInputException("cannot connect models with periods " + period + " s and " + other.period
                    + " s; give both the same period");
        }
        return other.realization;
    }

    @Override
    double growth(Complex pole) {
        return pole.abs() - 1;
    }

    @Override
    Optional<ComplexMatrix> valueAt(Complex z) {
        return resolvent.get().at(z.minus(Complex.ONE)).map(value -> value.plus(firAt(Complex.ONE.dividedBy(z))));
    }

    @Override
    Optional<ComplexMatrix> responseAt(double frequency) {
        double angle = frequency * period;
        ComplexMatrix fir = firAt(Complex.polar(1, -angle));
        return register == order()
                ? Optional.of(fir)
                : resolvent.get().at(Resolvent.onCircle(angle)).map(fir::plus);
    }

    /** The FIR part by Horner's rule in z⁻¹. */
    private ComplexMatrix firAt(Complex inverse) {
        int inputs = inputs();
        double[] re = new double[outputs() * inputs];
        double[] im = new double[re.length];
        for (int entry = 0; entry < re.length; entry++) {
            double a = 0;
            double b = 0;
            for (int state = register - inputs + entry % inputs; state >= 0; state -= inputs) {
                double sum = a + c().get(entry / inputs, state);
                a = sum * inverse.re() - b * inverse.im();
                b = sum * inverse.im() + b * inverse.re();
            }
            re[entry] = a + d().get(entry / inputs, entry % inputs);
            im[entry] = b;
        }
        return ComplexMatrix.of(outputs(), inputs, re, im);
    }

    @Override
    List<Complex> computedZeros() {
        // At short periods A is near I, and A − I holds the information.
        double shift = realization.shifted(-1).a().norm1() < a().norm1() ? 1 : 0;
        return InvariantZeros.of(realization.shifted(-shift)).stream()
                .map(zero -> zero.plus(Complex.real(shift)))
                .toList();
    }

    @Override
    Norm peakGain(double tolerance) {
        for (Complex pole : poles()) {
            if (growth(pole) == 0) {
                return PeakGain.infinite(Math.abs(pole.arg()) / period);
            }
        }
        DoubleUnaryOperator unwarp = warped -> 2 * Math.atan(warped) / period;
        List<Complex> warpedPoles = poles().stream()
                .map(pole -> pole.minus(Complex.ONE).dividedBy(pole.plus(Complex.ONE)))
                .toList();
        Norm norm = PeakGain.of(
                realization.inverseBilinear(), warpedPoles, warped -> gain(unwarp.applyAsDouble(warped)), tolerance);
        return new Norm(norm.lower(), norm.upper(), unwarp.applyAsDouble(norm.frequency()));
    }

    @Override
    Matrix solveGramian(Matrix a, Matrix q) {
        return MatrixEquations.stein(a, q);
    }

    @Override
    public String toString() {
        return "discrete " + d().shape() + " model of order " + order() + ", period " + Text.number(period) + " s";
    }
}
