package org.intersample.io.result;

import java.util.List;
import java.util.function.Predicate;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.redesign.Behaviour;
import org.intersample.redesign.Design;
import org.intersample.redesign.EqualCost;
import org.intersample.redesign.Outcome;
import org.intersample.redesign.Peak;
import org.intersample.redesign.Redesign;

/** A comparison as JSON. */
record RedesignJson(RedesignRows rows, List<EqualCost> equalCosts) {
    Json json() {
        rows.complete();
        Redesign problem = rows.problem;
        ContinuousModel weight = problem.analogLoop().weight();
        return new Json()
                .put("period", problem.period())
                .put("upsampling", rows.upsampling())
                .put("bandwidth", problem.analogLoop().bandwidth())
                .put(
                        "weight",
                        new Json()
                                .put("A", weight.a())
                                .put("B", weight.b())
                                .put("C", weight.c())
                                .put("D", weight.d()))
                .put("taps", problem.taps())
                .put("gain_limit", problem.gainLimit())
                .put("noise_limit", problem.noiseLimit())
                .put("sensitivity_limit", problem.sensitivityLimit())
                .put("floor", rows.floor())
                .put("assumptions", problem.analogLoop().assumptions())
                .put("warnings", problem.warnings())
                .put("recommendation", rows.recommended.map(LoopRow::name))
                .put("advice", rows.comparison.advice() + rows.bench.sentences())
                .put("bench", rows.bench.json())
                .put("robustness", rows.robustness())
                .put("analog", analog())
                .put(
                        "designs",
                        rows.comparison.outcomes().stream().map(this::details).toList())
                .put("fits", rows.fits.stream().map(FitReport::json).toList())
                .put(
                        "equal_costs",
                        equalCosts.stream()
                                .map(pair -> new Json()
                                        .put("order", pair.order())
                                        .put("truncation", Outcomes.json(pair.truncation()))
                                        .put("taps", pair.taps())
                                        .put("fir", Outcomes.json(pair.fir())))
                                .toList());
    }

    private Json analog() {
        Peak peak = rows.analog.peakSensitivity();
        Json variants = new Json();
        rows.analog.worstFirst().stream()
                .filter(plant -> !plant.isInsideBox())
                .forEach(plant ->
                        variants.put(plant.plant(), new Json().putPeak("peak_sensitivity", plant.peakSensitivity())));
        return withNominalFigures(
                        new Json().putPeak("peak_sensitivity", peak).put("peak_sensitivity_plant", peak.plant()),
                        rows.analog)
                .put("variants", variants);
    }

    /** A plain loop is a diagram whose one task is u. */
    private Json withNominalFigures(Json json, LoopRow row) {
        Json task = new Json()
                .put("period", rows.problem.period())
                .put("computation_delay", rows.problem.computationDelay());
        row.design().ifPresent(design -> task.put("controller", Json.of(design.controller())));
        task.putPeak("peak_sensitivity", row.peakSensitivity())
                .put("margins", row.margins().map(Json::of));
        return json.put("tasks", new Json().put("u", task))
                .put("parameters", Json.of(row.design().map(Design::parameters).orElseGet(rows.problem::tunedGains)))
                .put("margins", row.margins().map(Json::of))
                .put(
                        "steps",
                        row.steps().map(steps -> steps.stream().map(Json::of).toList()))
                .put(
                        "load_steps",
                        row.loadSteps()
                                .map(steps -> steps.stream().map(Json::of).toList()));
    }

    private Json details(Outcome outcome) {
        Json json = Outcomes.json(outcome);
        if (!(outcome instanceof Design design)) {
            return json.put("controller", null);
        }
        LoopRow row = rows.row(design);
        json.put("degradation_plant", design.degradation().plant())
                .put("noise_ratio_plant", design.noiseRatio().plant())
                .put("peak_sensitivity_plant", design.peakSensitivity().plant())
                .put("ratio_to_optimum", rows.comparison.ratioToOptimum(design))
                .put("spectral_radius", design.spectralRadius())
                .put("order", design.controller().order());
        withNominalFigures(json, row).put("variants", byPlant(row, plant -> !plant.isInsideBox()));
        if (row.plants().stream().anyMatch(Behaviour::isInsideBox)) {
            json.put("inside_tolerances", byPlant(row, Behaviour::isInsideBox));
        }
        design.objective()
                .ifPresent(bounds -> json.put(
                        "objective", new Json().put("lower", bounds.lower()).put("upper", bounds.upper())));
        design.upsampling().ifPresent(steps -> json.put("upsampling", steps));
        if (!design.hankelValues().isEmpty()) {
            json.put("hankel_values", design.hankelValues());
        }
        return json.put("notes", row.notes()).put("controller", Json.of(design.controller()));
    }

    private static Json byPlant(LoopRow row, Predicate<Behaviour> chosen) {
        Json plants = new Json();
        row.worstFirst().stream()
                .filter(chosen)
                .forEach(plant -> plants.put(
                        plant.plant(),
                        new Json()
                                .put("stable", plant.isStable())
                                .putPeak("degradation", plant.degradation())
                                .putPeak("noise_ratio", plant.noiseRatio())
                                .putPeak("peak_sensitivity", plant.peakSensitivity())
                                .put("faults", plant.faults())));
        return plants;
    }
}
