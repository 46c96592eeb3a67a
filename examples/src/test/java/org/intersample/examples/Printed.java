package org.intersample.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;

/** A command's output, against which the manual's figures are checked. A figure of the manual may have fewer digits than the printed one. */
record Printed(String text) {
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])\\d+(\\.\\d+)?(e-?\\d+)?");

    /** Each line must have been printed, apart from its spacing. */
    void assertQuotes(String block) {
        assertThat(text.replaceAll("\\s+", " "))
                .contains(
                        block.lines().map(line -> line.replaceAll("\\s+", " ")).toList());
    }

    /** A paragraph's numbers may stand anywhere. Those of a table's row must stand in order on a line that starts with the row's first word. */
    void assertHasFigures(String passage) {
        if (!passage.startsWith("|")) {
            assertThat(numbers(passage))
                    .as("the figures of this passage:%n%s%nin this output:%n%s", passage, text)
                    .isNotEmpty()
                    .allMatch(figure -> hasInOrder(text, List.of(figure)));
            return;
        }
        passage.lines().skip(2).forEach(row -> {
            String name = row.replaceFirst("^[| `]*([\\w-]+).*", "$1");
            assertThat(text.lines().filter(line -> line.startsWith(name + " ")))
                    .as("the row %s", row)
                    .anyMatch(line -> hasInOrder(line, numbers(row)));
        });
    }

    private static boolean hasInOrder(String printed, List<BigDecimal> figures) {
        Iterator<BigDecimal> rest = numbers(printed).iterator();
        return figures.stream().allMatch(figure -> {
            while (rest.hasNext()) {
                if (rest.next().subtract(figure).abs().doubleValue()
                        <= figure.ulp().doubleValue() / 2) {
                    return true;
                }
            }
            return false;
        });
    }

    private static List<BigDecimal> numbers(String text) {
        return NUMBER.matcher(text)
                .results()
                .map(number -> new BigDecimal(number.group()))
                .toList();
    }
}
