package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.decode.SavedFiles;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MATLAB's PID controllers, against the formulas of its manual. */
class PidCallTest {
    private static final double PERIOD = 0.1;

    @TempDir
    Path folder;

    private Section read(String value) throws IOException {
        Files.writeString(folder.resolve("rig.m"), """
                C = pid2(2, 3); C.b = 0.5; set(C, 'Kd', 1, 'Tf', 0.25); C.c = C.b/2;
                reference = C(1); twice = 2*pid(1, 1);
                load objects-v7.mat pid2_weighted
                loaded = pid2_weighted; loaded.Kp = 4;
                """);
        SavedFiles.unpack("objects-v7.mat", folder);
        return Section.read(Files.writeString(folder.resolve("loop.yaml"), "parameters: {K: 4}\nC: " + value));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            pid2(2, 3, 0.5, 0.25, 0.7, 0.1) => 1.4 + 3/s + 0.05s/(0.25s+1) => 2 + 3/s + 0.5s/(0.25s+1)
            pid2(K, 3, 0.5, 0.25, 0, 0) => 3/s => 4 + 3/s + 0.5s/(0.25s+1)
            pid2(2, 3) => 2 + 3/s => 2 + 3/s
            pidstd2(2, 4, 0.5, 10, 0.5, 0) => 1 + 0.5/s => 2(1 + 1/(4s) + 0.5s/(0.05s+1))
            pidstd2(2, Inf, 0.5, 10, 0.5, 1) => 1 + s/(0.05s+1) => 2 + s/(0.05s+1)
            pid2(2, 3, 1, 0.5, 0.5, 0, 'TimeUnit', 'minutes') => 1 + 0.05/s => 2 + 0.05/s + 60s/(30s+1)
            {file: rig.m, name: C} => 1 + 3/s + 0.25s/(0.25s+1) => 2 + 3/s + s/(0.25s+1)
            {file: rig.m, name: loaded} => 2 + 3/s => 4 + 3/s + 0.5s/(0.25s+1)
            {file: objects-v7.mat, name: pid2_weighted} => 1 + 3/s => 2 + 3/s + 0.5s/(0.25s+1)
            {file: objects-v7.mat, name: pidstd2_minutes} => 1 + 1/(120s) + 15s/(3s+1) => 2 + 1/(120s) + 60s/(3s+1)
            """)
    void twoDegreesGiveOneModelAndOneEquation(String value, String fromReference, String fromOutput)
            throws IOException {
        Section top = read(value);
        PidCall pid = top.pid("C").orElseThrow();
        assertThat(pid.hasTwoDegrees()).isTrue();
        assertThat(top.continuous("C").poles())
                .as("one integrator for both inputs")
                .filteredOn(pole -> pole.abs() < 1e-9)
                .hasSizeLessThan(2);
        for (int input = 0; input < 2; input++) {
            ContinuousModel wanted = Models.tf(input == 0 ? fromReference : "-(" + fromOutput + ")");
            SavedFiles.assertSameResponse(top.continuous("C").channel(0, input), wanted);
            SavedFiles.assertSameResponse(Models.tf(channel(pid, input)), wanted);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            pid2(2, 3, 0.5, 0.25, 0.5, 0, 0.1) => 1 + 0.3/(z-1) => 2 + 0.3/(z-1) + 0.5/(0.25 + 0.1/(z-1))
            pid2(2, 3, 0.5, 0, 1, 0, 0.1, 'IFormula', 'Trapezoidal', 'DFormula', 'BackwardEuler') => 2 + 0.15(z+1)/(z-1) => 2 + 0.15(z+1)/(z-1) + 5(z-1)/z
            pidstd2(2, 4, 0.5, 5, 0, 0, 100, 'IFormula', 'BackwardEuler', 'TimeUnit', 'milliseconds') => 50z/(z-1) => 2 + 50z/(z-1) + 1/(0.1 + 100/(z-1))
            """)
    void discreteOnesFollowTheirFormulas(String value, String fromReference, String fromOutput) throws IOException {
        Section top = read(value);
        PidCall pid = top.discretePid("C", PERIOD).orElseThrow();
        for (int input = 0; input < 2; input++) {
            DiscreteModel wanted = Models.tf(input == 0 ? fromReference : "-(" + fromOutput + ")", PERIOD);
            SavedFiles.assertSameResponse(top.discrete("C", PERIOD).channel(0, input), wanted);
            SavedFiles.assertSameResponse(Models.tf(channel(pid, input), PERIOD), wanted);
        }
        assertThatThrownBy(() -> top.discretePid("C", 2 * PERIOD)).hasMessageContaining("period");
    }

    /** The equation with numbers for the gains, 1 for one signal and 0 for the other. */
    private static String channel(PidCall pid, int input) {
        return Pattern.compile("\\b(?:[KT][a-z]|[Nbc])\\b")
                .matcher(input == 0 ? pid.equation("1", "0") : pid.equation("0", "1"))
                .replaceAll(name -> "(" + pid.gainsInUse().get(name.group()) + ")");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            pid2(1, 2, 3, 4, 5, 6) => Kp*(b*r - y) + Ki/s*(r - y) + Kd*s/(Tf*s + 1)*(c*r - y) => Kp Ki Kd Tf b c
            pid2(1, 2, 3, 0, 1, 0) => Kp*(b*r - y) + Ki/s*(r - y) + Kd*s*(c*r - y) => Kp Ki Kd b c
            pid(K, 2) => Kp*(r - y) + Ki/s*(r - y) => Kp Ki
            pidstd(1, Inf, 3) => Kp*(r - y) + Kp*Td*s*(r - y) => Kp Td
            {file: objects-v7.mat, name: pidstd} => Kp*(r - y) + Kp/Ti/s*(r - y) + Kp*Td*s/(Td/N*s + 1)*(r - y) => Kp Ti Td N
            """)
    void theEquationNamesTheGainsInUse(String value, String equation, String names) throws IOException {
        PidCall pid = read(value).pid("C").orElseThrow();
        assertThat(pid.equation("r", "y")).isEqualTo(equation);
        assertThat(pid.gainsInUse().keySet()).containsExactly(names.split(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2 + 3/s",
                "pid(1, 1)/(s + 1)",
                "{file: rig.m, name: reference}",
                "{file: rig.m, name: twice}",
                "{file: rig.m, name: C, delay: 0.1}",
                "pid(1, 1, 'InputDelay', 2)",
                "[\"pid(1, 1)\", 2]"
            })
    void whatIsMadeOfAPidIsNone(String value) throws IOException {
        assertThat(read(value).pid("C")).isEmpty();
    }
}
