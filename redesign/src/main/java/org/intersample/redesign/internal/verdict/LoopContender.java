package org.intersample.redesign.internal.verdict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.StepReading;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.internal.loop.LoopSteps;
import org.intersample.redesign.internal.loop.NaturalUnits;
import org.intersample.redesign.internal.structure.AnalogParts;

/** A design for a plain loop, as the ranking and the advice see it. */
public record LoopContender(
        String name,
        Origin origin,
        Assessment assessment,
        AnalogParts parts,
        ShiftedResonances<DiscreteModel> shifted,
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
                        .orElseThrow(),
                ""));
    }

    @Override
    public int multiplications() {
        return assessment.controller().multiplications();
    }

    @Override
    public double exactError() {
        return error.getAsDouble();
    }

    /** In natural units, summed over the channels. */
    @Override
    public Optional<Costs> costs() {
        Assessment.OnPlant nominal = assessment.plants().get(0);
        NaturalUnits units = assessment.loop().units();
        double timeScale = 1 / assessment.loop().analog().naturalBandwidth();
        LoopSteps steps = nominal.feedback().steps(assessment.controller());
        double integral = 0;
        double offset = 0;
        for (int input = 0; input < steps.controls(); input++) {
            List<StepReading> errors = steps.load(input, timeScale);
            for (int output = 0; output < errors.size(); output++) {
                double scale =
                        units.outputs().get(output, output) / units.controls().get(input, input);
                integral += scale * errors.get(output).integral();
                offset += scale * Math.abs(errors.get(output).finalValue());
            }
        }
        return Optional.of(Costs.of(
                nominal.whole().noiseRms(assessment.controller(), assessment::response, nominal.poles()),
                integral,
                offset,
                timeScale));
    }

    @Override
    public List<String> cautions() {
        String subject = "Note that " + name;
        return Stream.of(
                        shortDelayMargin().stream(),
                        shifted.warning(subject, assessment.controller()).stream(),
                        Departures.of(subject, assessment, parts).stream())
                .flatMap(some -> some)
                .toList();
    }

    /** A margin costs too much to find on every plant, so it is taken on the nominal one and on that of the highest peak sensitivity. */
    private Optional<String> shortDelayMargin() {
        double period = assessment.loop().period();
        return IntStream.of(0, assessment.peakSensitivity().plant())
                .distinct()
                .mapToObj(assessment.plants()::get)
                .map(plant -> Map.entry(plant, plant.margins().delay() / period))
                .min(Map.Entry.comparingByValue())
                .filter(least -> least.getValue() < 1)
                .map(least -> Advice.shortDelayMargin(
                        name,
                        Text.rough(least.getValue()) + " of a sample"
                                + (least.getKey().index() == 0
                                        ? ""
                                        : " on the plant \"" + least.getKey().name() + "\"")));
    }
}
