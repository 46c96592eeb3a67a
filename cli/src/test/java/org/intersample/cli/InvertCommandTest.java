package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.inversion.Reference;
import org.junit.jupiter.api.Test;

class InvertCommandTest extends CommandFixture {
    @Test
    void referenceFromACsvFileTracksLikeTheSameMove() throws IOException {
        Reference move = Reference.move(0.4, 0.4, 1, 3);
        Files.writeString(
                folder.resolve("move.csv"),
                "time;position\n"
                        + IntStream.rangeClosed(0, 240)
                                .mapToObj(k -> k / 200.0 + ";" + move.value(k / 200.0))
                                .collect(Collectors.joining("\n"))
                                .replace('.', ','));
        String problem = "plant: 50/(s^2(s+30))\nperiod: 0.02\nduration: 1.2\nreference: ";
        double exact = json(
                        "invert", problem + "{move: {start: 0.4, duration: 0.4, distance: 1}}", "--method", "optimal")
                .sections("methods")
                .get(0)
                .number("l2");
        assertThat(json("invert", problem + "{file: move.csv}", "--method", "optimal")
                        .sections("methods")
                        .get(0)
                        .number("l2"))
                .isCloseTo(exact, withinPercentage(5));
    }
}
