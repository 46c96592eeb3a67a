package org.intersample.io.result;

import java.util.List;
import org.intersample.core.internal.Lazy;
import org.intersample.redesign.Comparison;
import org.intersample.redesign.EqualCost;
import org.intersample.redesign.Redesign;

/** The comparison of designs. */
final class RedesignResult {
    private RedesignResult() {}

    static Result of(Redesign problem, Comparison comparison, List<EqualCost> equalCosts, SimulationAdvice bench) {
        Lazy<RedesignRows> rows = new Lazy<>(() -> new RedesignRows(problem, comparison, bench));
        return new Result(
                () -> new RedesignSummary(rows.get())
                        .report()
                        .details(() -> new RedesignDetails(rows.get(), equalCosts).report()),
                () -> new RedesignJson(rows.get(), equalCosts).json(),
                () -> rows.get().stable().stream()
                        .map(row -> Outcomes.export(row.name(), row.design().orElseThrow(), problem))
                        .toList(),
                () -> rows.get().fits.stream().map(FitReport::model).toList());
    }
}
