package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.report.OutputFile;
import org.intersample.io.report.Programs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cross-compiles exported code, and runs its self-test on an emulated Cortex-M. */
class CortexMTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "DOUBLE, mps2-an386, -mcpu=cortex-m4",
        "FLOAT, mps2-an386, -mcpu=cortex-m4 -mfloat-abi=hard -ffp-contract=fast",
        "Q15, mps2-an386, -mcpu=cortex-m4",
        "Q31, mps2-an386, -mcpu=cortex-m4",
        "FLOAT, microbit, -mcpu=cortex-m0",
        "Q15, microbit, -mcpu=cortex-m0",
        "Q31, microbit, -mcpu=cortex-m0"
    })
    void theSelfTestsOfAControllerAndOfACascadePassOnTheTarget(Precision precision, String board, String target)
            throws Exception {
        DiscreteModel controller = Controllers.typeThree().plus(Controllers.tustin("900s/(s^2 + 6e5)", 1e-5));
        runSelfTest(
                ControllerExport.of("k", controller)
                        .withPrecision(precision)
                        .withInputRange(0.5)
                        .withLimits(new OutputLimits(0, 0.9))
                        .all()
                        .files(),
                board,
                target);
        runSelfTest(Cascades.rangedDrive().withPrecision(precision).all().files(), board, target);
    }

    private void runSelfTest(List<OutputFile> files, String board, String target) throws Exception {
        String compiler = Programs.find("arm-none-eabi-gcc");
        String emulator = Programs.find("qemu-system-arm");
        CompiledController.write(directory, files);
        for (String file : List.of("cortex-m.c", "cortex-m.ld")) {
            Files.copy(
                    Path.of(CortexMTest.class.getResource(file).toURI()),
                    directory.resolve(file),
                    StandardCopyOption.REPLACE_EXISTING);
        }
        Programs.run(
                directory,
                CompiledController.command(
                        compiler,
                        target + " -mthumb -O2 " + CompiledController.STRICT
                                + " -nostartfiles -T cortex-m.ld -DK_SELFTEST_MAIN cortex-m.c k.c k_selftest.c -o k.elf"));
        // The emulator's exit status is the self-test's, and anything but 0 fails here.
        assertThat(Programs.run(
                        directory,
                        CompiledController.command(
                                emulator,
                                "-M " + board
                                        + " -display none -monitor none -serial none -semihosting -kernel k.elf")))
                .isEmpty();
    }
}
