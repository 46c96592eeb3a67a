package org.intersample.redesign;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.internal.FitWording;
import org.intersample.core.fit.internal.FittedLoops;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopInput;

/** Words the refusal of an analog loop that is unstable on a fitted plant. There the measurement is as likely at fault as the controller. */
final class FitRefusal {
    private FitRefusal() {}

    /** The checked loop. Any other refusal passes unchanged. */
    static CheckedLoop explaining(LoopInput given, Supplier<CheckedLoop> check) {
        try {
            return check.get();
        } catch (BadInputException refused) {
            ContinuousModel filter = given.filterInLoop() ? given.filter() : null;
            if (!given.controller().isScalar() || (filter != null && !filter.isScalar())) {
                throw refused;
            }
            ContinuousModel control = filter == null ? given.controller() : filter.then(given.controller());
            for (Map.Entry<String, Fit> fit : given.fits().entrySet()) {
                boolean nominal = fit.getKey().equals(CheckedLoop.NOMINAL);
                if (refused.key()
                                .filter((nominal ? "controller" : "variants")::equals)
                                .isPresent()
                        && control.delay() == 0
                        && !FittedLoops.isStable(fit.getValue().model(), control)) {
                    throw new BadInputException(
                            nominal ? "plant" : "variants",
                            "the analog loop is unstable on the fit of "
                                    + (nominal ? "the plant" : "\"" + fit.getKey() + "\"")
                                    + cause(fit.getValue(), control)
                                    + fit.getValue().notes().stream()
                                            .map(note -> ". In the fit, " + note)
                                            .collect(Collectors.joining()));
                }
            }
            throw refused;
        }
    }

    private static String cause(Fit fit, ContinuousModel control) {
        if (FittedLoops.isStable(fit.model().times(-1), control)) {
            return ", and stable with its sign reversed, so the measurement is probably off by 180 degrees; add \"gain: -1\" beside its file if it"
                    + " includes the minus sign of the feedback or an inverting probe, and otherwise reverse the controller's sign";
        }
        OptionalDouble oscillation = FittedLoops.unstableFrequency(fit.model(), control);
        OptionalDouble resonance =
                oscillation.isEmpty() ? oscillation : FittedLoops.resonanceNear(fit.model(), oscillation.getAsDouble());
        String advice = "check the measurement's scale, its \"measures\" and the controller";
        if (resonance.isPresent()) {
            return ", through its resonance at " + FitWording.frequency(resonance.getAsDouble())
                    + "; measure more points there, and " + advice;
        }
        return (oscillation.isEmpty()
                        ? ""
                        : ", where it oscillates at " + FitWording.frequency(oscillation.getAsDouble()))
                + "; " + advice;
    }
}
