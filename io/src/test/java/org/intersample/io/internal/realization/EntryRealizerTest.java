package org.intersample.io.internal.realization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.Models;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntryRealizerTest {
    @TempDir
    Path folder;

    /** The orders are McMillan degrees from the ranks of the residues, plus one state for each stable pole of each entry. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1/s, 2/s | 1",
                "1e7, 1e-10/s^2; 1e4/s^2, 1e-13/s^4 | 4",
                "1/s; 2/s | 1",
                "1/s, 0; 0, 1/s | 2",
                "1/s, 2/s; 3/s, 6/s | 1",
                "1/s, 1/s; 1/s, 1.0001/s | 2",
                "1e9/s, 1/s; 1/s, 2e-9/s | 2",
                "1/s^2, 1/s | 2",
                "1/s^2, 1/s; 1/s, 1 | 2",
                "1/s^2, 1/s; 1/s, 1/s | 3",
                "(s+2000)/s^2; 1e-6/(s^2(s+5000)) | 3",
                "1/(s(s+1)), 1/(s(s+2)) | 3",
                "1/(s-1), (s+3)/(s^2-1) | 2",
                "1/(s-1), 1/(s-1.00001) | 2",
                "1/(s-1)^3, 1/(s^3-3s^2+3s-1) | 3",
                "1/(s^2+4); s/(s^2+4) | 2",
                "1/(s^2-s+4), s/(s^2-s+4); 2/(s^2-s+4), 1/s | 5",
                "2 + 1/s + 3s, 1/s; 0, 4 + s | 1",
                "1/(s+1), 1/(s+2) | 2",
                "1/(z-1), z/(z-1) | 1",
                "1/(z^2-1.9z+0.9); 1/(z-1)^2 | 3",
                "z/(z+1.5), 1/(z+1.5); z^-1, 0 | 2"
            })
    void sharedUnstablePolesAppearOnce(String matrix, int order) throws IOException {
        Section top = Section.read(Files.writeString(folder.resolve("m.yaml"), "m: [" + matrix + "]"));
        boolean discrete = matrix.contains("z");
        Model<?> model = discrete ? top.discrete("m", 0.01) : top.continuous("m");
        assertThat(model.order()).isEqualTo(order);
        String[] rows = matrix.split(";", -1);
        for (double w : new double[] {0.03, 0.7, 3, 50}) {
            for (int i = 0; i < rows.length; i++) {
                String[] entries = rows[i].split(",", -1);
                for (int j = 0; j < entries.length; j++) {
                    Complex exact = (discrete ? Models.tf(entries[j], 0.01) : Models.tf(entries[j]))
                            .response(w)
                            .get(0, 0);
                    assertThat(model.response(w).get(i, j).minus(exact).abs()).isLessThanOrEqualTo(1e-9 * exact.abs());
                }
            }
        }
    }

    @Test
    void aWeakChainOfIntegratorsIsKeptOrRefused() throws IOException {
        // The determinant has 1/s⁴, which is faint at the rate of the stable pole.
        Section top = Section.read(Files.writeString(
                folder.resolve("m.yaml"),
                "near: [1/s^3, 1/s; 1/s, 100/(s(s+100))]\nfar: [1/s^3, 1/s; 1/s, 1e6/(s(s+1e6))]"));
        ContinuousModel model = top.continuous("near");
        assertThat(model.order()).isEqualTo(5);
        assertThat(model.response(0.1).get(0, 0).minus(new Complex(0, 1000)).abs())
                .isLessThan(1e-3);
        assertThatThrownBy(() -> top.continuous("far")).hasMessageContaining("give A, B, C and D");
    }

    /** A column times a row of scalar models has rank 1, so its degree at 0 is that of its longest chain of integrators. */
    @Test
    void randomProductsKeepTheirResponseAndExactIntegrators() throws IOException {
        Random random = new Random(3);
        int refused = 0;
        for (int round = 0; round < 60; round++) {
            int[] powers = random.ints(4, 0, 3).toArray();
            String[] factors = IntStream.range(0, 4)
                    .mapToObj(k -> "(" + Math.pow(10, 3 * random.nextGaussian()) + "*(s+"
                            + Math.pow(10, random.nextDouble(-1, 2)) + ")/(s^" + powers[k] + "*(s+"
                            + Math.pow(10, random.nextDouble(-1, 3)) + ")))")
                    .toArray(String[]::new);
            IntFunction<String> entry = k -> factors[k / 2] + "*" + factors[2 + k % 2];
            String matrix =
                    "[" + entry.apply(0) + ", " + entry.apply(1) + "; " + entry.apply(2) + ", " + entry.apply(3) + "]";
            int chain = Math.max(powers[0], powers[1]) + Math.max(powers[2], powers[3]);
            ContinuousModel model;
            try {
                model = Section.read(Files.writeString(folder.resolve("m.yaml"), "m: " + matrix))
                        .continuous("m");
            } catch (BadInputException refusal) {
                // Only a long chain may be refused, and seldom.
                assertThat(chain).as(matrix).isGreaterThan(2);
                assertThat(++refused).isLessThan(3);
                continue;
            }
            assertThat(model.poles().stream().filter(pole -> pole.abs() < 1e-9))
                    .as(matrix)
                    .hasSize(chain);
            for (int k = 0; k < 4; k++) {
                for (double w : new double[] {0.1, 1, 10}) {
                    Complex exact = Models.tf(entry.apply(k)).response(w).get(0, 0);
                    assertThat(model.response(w).get(k / 2, k % 2).minus(exact).abs())
                            .as(matrix)
                            .isLessThan(1e-6 * exact.abs());
                }
            }
        }
    }

    @Test
    void feedbackStabilizesAPlantWithASharedIntegrator() throws IOException {
        Section top = Section.read(
                Files.writeString(folder.resolve("m.yaml"), "plant: [[1/(s(s+1))], [1/s]]\ncontroller: [1, 1]"));
        assertThat(top.continuous("plant").poles()).containsExactly(Complex.real(-1), Complex.ZERO);
        assertThat(top.continuous("plant")
                        .feedback(top.continuous("controller"))
                        .isStable())
                .isTrue();
    }
}
