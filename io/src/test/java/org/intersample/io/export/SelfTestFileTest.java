package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.tf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SelfTestFileTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(Precision.class)
    void itPassesTheCodeAndCatchesABrokenAntiWindup(Precision precision) throws Exception {
        ExportedController exported = ControllerExport.of("k", Controllers.typeThree())
                .withPrecision(precision)
                .withInputRange(2)
                .withLimits(new OutputLimits(0, 0.9))
                .all();
        CompiledController.write(directory, exported.files());
        assertThat(firstWrongSample()).isZero();
        String source = exported.code().orElseThrow().source().text();
        Files.writeString(
                directory.resolve("k.c"), source.replace("cut = output - unlimited", "cut = unlimited - output"));
        assertThat(firstWrongSample()).isPositive();
    }

    static Stream<DiscreteModel> freeControllers() {
        return Stream.of(Controllers.dense(3, 2, 3, 7), tf("1e30/(z - 3)", 1), Models.gain(Matrix.row(0), 1));
    }

    @ParameterizedTest
    @MethodSource("freeControllers")
    void itPassesWithoutLimitsToo(DiscreteModel controller) throws Exception {
        CompiledController.write(
                directory,
                ControllerExport.of("k", controller)
                        .withPrecision(Precision.FLOAT)
                        .all()
                        .files());
        assertThat(firstWrongSample()).isZero();
    }

    private int firstWrongSample() throws Exception {
        Files.writeString(directory.resolve("main.c"), """
                #include <stdio.h>
                #include "k.h"
                int main(void) { return printf("%d", k_selftest()) < 0; }
                """);
        return Integer.parseInt(CompiledController.compileAndRun(directory, "main.c k.c k_selftest.c"));
    }
}
