package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.intersample.redesign.fault.DesignFault;

/** A design for a plain loop, as the ranking and the advice see it. */
public record LoopContender(
        String name,
        Origin origin,
        Assessment assessment,
        Supplier<List<DesignFault>> foundFaults,
        DoubleSupplier error)
        implements Contender {
    @Override
    public boolean isStable() {
        return assessment.isStable();
    }

    @Override
    public List<DesignFault> faults() {
        return foundFaults.get();
    }

    @Override
    public double degradation() {
        return assessment.degradation().value();
    }

    @Override
    public double noiseRatio() {
        return assessment.noiseRatio().value();
    }

    @Override
    public List<Sensitivity> sensitivities() {
        return List.of(new Sensitivity(
                assessment.peakSensitivity().value(),
                assessment.plants().stream()
                        .mapToDouble(plant ->
                                plant.whole().loop().analog().peakSensitivity().value())
                        .max()
                        .orElseThrow()));
    }

    @Override
    public int multiplications() {
        return assessment.controller().multiplications();
    }

    @Override
    public double exactError() {
        return error.getAsDouble();
    }

    @Override
    public List<String> cautions() {
        return Departures.of(assessment).stream().toList();
    }
}
