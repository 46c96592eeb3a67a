package org.intersample.io;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.intersample.io.internal.ProblemKeys;
import org.intersample.io.internal.Section;
import org.intersample.io.internal.model.TimeRange;
import org.intersample.redesign.AnalogLoop;
import org.intersample.redesign.Redesign;

/** The keys of a problem file that describe a redesign. */
record RedesignKeys(Section file) {
    Redesign problem(DoubleSupplier period) {
        refuseOthers();
        return file.locating(() -> {
            AnalogLoop loop = new PlantKeys(file)
                    .loop()
                    .withFilterInAnalogLoop(
                            file.optionalFlag("filter_in_analog_loop").orElse(false));
            loop = file.optionalContinuous("filter").map(loop::withFilter).orElse(loop);
            loop = file.optionalContinuous("weight").map(loop::withWeight).orElse(loop);
            Redesign problem = loop.period(period.getAsDouble())
                    .withKeepDcGain(file.optionalFlag("keep_dc_gain").orElse(false));
            if (file.has("computation_delay")) {
                TimeRange delay = file.secondsRange("computation_delay");
                problem = problem.withComputationDelay(delay.nominal());
                problem = delay.varies() ? problem.withDelayTolerance(delay.low(), delay.high()) : problem;
            }
            DoubleSupplier own = () -> file.has("period") ? file.period("period") : period.getAsDouble();
            problem = file.has("tune") ? TuneKey.of(file, own).appliedTo(problem, own) : problem;
            problem = file.optionalWholeNumber("taps").map(problem::withTaps).orElse(problem);
            problem = file.optionalWholeNumber("upsampling")
                    .map(problem::withUpsampling)
                    .orElse(problem);
            problem = file.optionalWholeNumber("order").map(problem::withOrder).orElse(problem);
            problem = file.optionalNumber("noise_limit")
                    .map(problem::withNoiseLimit)
                    .orElse(problem);
            problem = file.optionalNumber("sensitivity_limit")
                    .map(problem::withSensitivityLimit)
                    .orElse(problem);
            problem = prewarp().map(problem::withPrewarp).orElse(problem);
            return file.optionalNumber("gain_limit").map(problem::withGainLimit).orElse(problem);
        });
    }

    Optional<Double> prewarp() {
        return file.has("prewarp") ? Optional.of(file.frequency("prewarp")) : Optional.empty();
    }

    /** Refuses a key that a redesign does not know. */
    void refuseOthers() {
        if (EquationKeys.areIn(file)) {
            throw file.refusal(
                    "controller",
                    "this loop is written as equations, which only redesign, sweep and simulate read; use one of those, or ProblemFile.diagram() in a script");
        }
        file.allowOnly(ProblemKeys.REDESIGN, ProblemKeys.BENCH);
    }
}
