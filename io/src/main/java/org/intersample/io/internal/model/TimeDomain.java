package org.intersample.io.internal.model;

import java.util.List;
import java.util.OptionalDouble;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Text;
import org.intersample.core.internal.expression.Ratio;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;

/** Builds models in one time domain, so that each way of writing a model is read by one piece of code. Refusals carry no place unless they come from a field. */
public sealed interface TimeDomain<M extends Model<M>> {
    int orderLimit();

    /** The variable of its transfer functions. */
    char variable();

    M ratio(Ratio ratio);

    M coefficients(double[] numerator, double[] denominator);

    M roots(ZeroPoleGain roots);

    M matrices(Realization model);

    /** The transfer matrix with these entries, whose rational part is {@code joined}. */
    M assembled(Realization joined, List<List<M>> entries);

    M delayed(M model, double seconds);

    /** The domain of a model that states this period: 0 if it is continuous, negative if it is discrete at a period left open. */
    TimeDomain<M> stating(double period);

    record Continuous() implements TimeDomain<ContinuousModel> {
        @Override
        public int orderLimit() {
            return Limits.order();
        }

        @Override
        public char variable() {
            return 's';
        }

        @Override
        public ContinuousModel ratio(Ratio ratio) {
            return roots(new ZeroPoleGain(ratio.zeros(), ratio.poles(), ratio.gain()))
                    .withDelay(ratio.delay());
        }

        @Override
        public ContinuousModel coefficients(double[] numerator, double[] denominator) {
            return Models.tf(numerator, denominator);
        }

        @Override
        public ContinuousModel roots(ZeroPoleGain roots) {
            return Models.zpk(roots);
        }

        @Override
        public ContinuousModel matrices(Realization model) {
            return Realizations.continuous(model);
        }

        @Override
        public ContinuousModel assembled(Realization joined, List<List<ContinuousModel>> entries) {
            double[] delays = ModelGrid.delays(entries);
            if (delays.length > 1) {
                throw new BadInputException(
                        "the entries have different dead times, which only the plant of a redesign may have; give every entry the same, and approximate the differences by Pade fractions");
            }
            return matrices(joined)
                    .withDerivative(Matrix.of(
                            joined.outputs(),
                            joined.inputs(),
                            (i, j) -> entries.get(i).get(j).derivative().get(0, 0)))
                    .withDelay(delays.length == 0 ? 0 : delays[0]);
        }

        @Override
        public ContinuousModel delayed(ContinuousModel model, double seconds) {
            if (model.delay() != 0) {
                throw new BadInputException("the model already has a dead time of " + Text.number(model.delay())
                        + " s; give it in one place only");
            }
            return model.withDelay(seconds);
        }

        @Override
        public TimeDomain<ContinuousModel> stating(double period) {
            if (period != 0) {
                throw new BadInputException(
                        "this marks the model as discrete"
                                + (period > 0 ? ", with period " + Text.number(period) + " s" : "")
                                + ", but a continuous one is needed; give the continuous model, or, if this is one, remove the period or set it to 0");
            }
            return this;
        }
    }

    /** The period is empty while neither the caller nor the file has given one. */
    record Discrete(OptionalDouble period) implements TimeDomain<DiscreteModel> {
        @Override
        public int orderLimit() {
            return Limits.order() + Limits.taps() + Limits.delaySamples();
        }

        @Override
        public char variable() {
            return 'z';
        }

        @Override
        public DiscreteModel ratio(Ratio ratio) {
            return ratio.isFir()
                    ? coefficients(ratio.numerator(), ratio.denominator())
                    : roots(new ZeroPoleGain(ratio.zeros(), ratio.poles(), ratio.gain()));
        }

        @Override
        public DiscreteModel coefficients(double[] numerator, double[] denominator) {
            return Models.tf(numerator, denominator, known());
        }

        @Override
        public DiscreteModel roots(ZeroPoleGain roots) {
            return Models.zpk(roots, known());
        }

        @Override
        public DiscreteModel matrices(Realization model) {
            return Realizations.discrete(model, known());
        }

        @Override
        public DiscreteModel assembled(Realization joined, List<List<DiscreteModel>> entries) {
            return matrices(joined);
        }

        @Override
        public DiscreteModel delayed(DiscreteModel model, double seconds) {
            throw new BadInputException(
                    "a discrete model cannot hold a dead time; multiply it by z^-k, or give computation_delay in the problem file");
        }

        @Override
        public TimeDomain<DiscreteModel> stating(double stated) {
            if (stated == 0) {
                throw new BadInputException(
                        "a period of 0 marks the model as continuous, but a discrete one is needed; discretize it first");
            }
            if (stated > 0 && period.isPresent() && !Checks.samePeriod(stated, period.getAsDouble())) {
                throw new BadInputException("the model's period is " + stated + " s, but " + period.getAsDouble()
                        + " s is asked for; use the model's period, or design it again for the new one");
            }
            return stated > 0 && period.isEmpty() ? new Discrete(OptionalDouble.of(stated)) : this;
        }

        private double known() {
            return period.orElseThrow(() ->
                    new BadInputException("the model states no sample period; save it with Ts, or pass the period"));
        }
    }
}
