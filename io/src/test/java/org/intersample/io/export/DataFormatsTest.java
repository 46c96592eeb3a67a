package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.tf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.ModelFiles;
import org.intersample.io.report.OutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DataFormatsTest {
    private static final DiscreteModel PI_WITH_TAPS =
            Models.fir(new double[] {2.5, -1.0 / 3}, 0.02).plus(tf("1e-5/(z - 1)", 0.02));

    @TempDir
    Path directory;

    static Stream<DiscreteModel> controllers() {
        return Stream.of(
                PI_WITH_TAPS,
                Controllers.fir(64),
                Controllers.dense(3, 2, 3, 7),
                Models.gain(Matrix.row(Double.MIN_VALUE, -0.0, Double.MAX_VALUE, Math.nextUp(1.0)), 1.0 / 3));
    }

    @ParameterizedTest
    @MethodSource("controllers")
    void filesReadBackBitForBit(DiscreteModel controller) throws IOException {
        ControllerExport export =
                ControllerExport.of("a \"name\"\n\\", controller).withComment("A = 1\nB = 2");
        for (OutputFile file : List.of(export.json(), export.mat(), export.matlab())) {
            DiscreteModel read = ModelFiles.discrete(Files.write(directory.resolve(file.name()), file.bytes()));
            assertThat(Realizations.of(read)).as(file.name()).isEqualTo(Realizations.of(controller));
            assertThat(read.period()).isEqualTo(controller.period());
        }
    }

    @Test
    void formatVersion1IsStillWrittenAndRead() throws Exception {
        Path saved =
                Path.of(DataFormatsTest.class.getResource("controller-v1.json").toURI());
        assertThat(ControllerExport.of("speed", PI_WITH_TAPS).json().text()).isEqualTo(Files.readString(saved));
        assertThat(ModelFiles.discrete(saved).taps()).containsExactly(Matrix.row(2.5), Matrix.row(-1.0 / 3));
    }

    @Test
    void aGainHasEmptyMatrices() {
        ControllerExport export =
                ControllerExport.of("k", Models.gain(Matrix.row(1.5, 2), 0.1)).withComment("coding: utf-7\nimport os");
        assertThat(export.json().text()).contains("\"A\": [],", "\"B\": [],", "\"C\": [],");
        assertThat(export.matlab().text()).contains("B = zeros(0, 2);", "C = zeros(1, 0);");
        assertThat(export.python().text().lines().filter(line -> !line.startsWith("#")))
                .containsExactly("A = []", "B = []", "C = []", "D = [", "  [1.5, 2.0]", "]", "Ts = 0.1");
        assertThat(export.python().text().lines().limit(2)).noneMatch(line -> line.contains("coding"));
    }
}
