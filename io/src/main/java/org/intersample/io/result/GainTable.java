package org.intersample.io.result;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.intersample.core.internal.Text;
import org.intersample.io.report.Report;
import org.intersample.io.report.Table;
import org.intersample.redesign.Method;
import org.jspecify.annotations.Nullable;

/** A firmware's gains beside new ones. */
final class GainTable {
    private GainTable() {}

    static boolean isRetuned(String method) {
        return method.startsWith(Method.RETUNED.toString());
    }

    /**
     * Adds the table, and one design's values as a line to paste: the recommended one's, or else the first one's.
     *
     * @param designs the gains of each retuned design, by its name; with none, nothing is added
     */
    static Report addTo(
            Report report,
            Map<String, Double> present,
            Map<String, Map<String, Double>> designs,
            Optional<String> recommended) {
        if (designs.isEmpty()) {
            return report;
        }
        List<String> names = designs.values().stream()
                .flatMap(values -> values.keySet().stream())
                .distinct()
                .toList();
        Table table = new Table(
                Figures.row("gain", "now", List.copyOf(designs.keySet())),
                names.stream()
                        .map(name -> Figures.row(
                                name,
                                cell(null, present.get(name)),
                                designs.values().stream()
                                        .map(values -> cell(present.get(name), values.get(name)))
                                        .toList()))
                        .toList());
        Optional<String> taken = recommended.filter(designs::containsKey);
        String chosen = taken.orElse(designs.keySet().iterator().next());
        Map<String, Double> values = designs.getOrDefault(chosen, Map.of());
        String lead = names.size() > present.size()
                ? "A lead adds its value times the output's change since the last sample. "
                : "";
        if (values.equals(present)) {
            return report.table(table).paragraph(lead + "No gain needs to change.");
        }
        return report.table(table)
                .paragraph(lead + "The file keeps its own gains, which define the analog loop to match. "
                        + (taken.isPresent()
                                ? "Paste these gains of " + chosen
                                : "If you want " + chosen + " all the same, paste these")
                        + " into the firmware:")
                .preformatted("  " + line(values));
    }

    /** As the inside of a YAML mapping. */
    static String line(Map<String, Double> values) {
        return values.entrySet().stream()
                .map(gain -> gain.getKey() + ": " + number(gain.getValue()))
                .collect(Collectors.joining(", "));
    }

    private static String cell(@Nullable Double old, @Nullable Double value) {
        if (value == null || old == null) {
            return value == null ? "-" : Text.number(value);
        }
        return Text.number(value)
                + (old.equals(value) ? " (same)" : String.format(Locale.ROOT, " (%+.0f%%)", 100 * (value / old - 1)));
    }

    /** Every digit, since the design was judged with them all. */
    private static String number(double value) {
        return Text.decimal(BigDecimal.valueOf(value).stripTrailingZeros());
    }
}
