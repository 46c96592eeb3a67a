package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.io.internal.decode.SavedFiles.PLANT;
import static org.intersample.io.internal.decode.SavedFiles.assertSameResponse;
import static org.intersample.io.internal.decode.SavedFiles.unpack;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.intersample.core.BadInputException;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.io.ModelFiles;
import org.intersample.io.internal.model.ModelFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MATLAB's and Octave's model objects, against the formulas of their manuals. */
class SavedObjectsTest {
    private static final List<String> MATLAB = List.of("objects-v7.mat", "objects-v6.mat", "objects-v73.mat");

    @TempDir
    Path folder;

    private static DiscreteModel discrete(Path file, String name) {
        return ModelFile.discrete(file, Optional.of(name), OptionalDouble.of(0.1));
    }

    private static ContinuousModel entry(ContinuousModel model, int row, int column) {
        return Models.ss(
                        model.a(),
                        model.b().columns(column, column + 1),
                        model.c().rows(row, row + 1),
                        model.d().block(row, row + 1, column, column + 1))
                .withDelay(model.delay());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tf|" + PLANT + "|3",
                "zpk|" + PLANT + "|3",
                "ss|" + PLANT + "|3",
                "rig.plant|" + PLANT + "|3",
                "dss|exp(-0.75s)" + PLANT + "|3",
                "tf_minutes|2exp(-105s)/(300s+1)|1",
                "zpk_ms|3/(0.001s+2)|1",
                "ss_hours|2exp(-1800s)/(3600s+1)|1",
                "pid|2 + 3/s + 0.5s/(0.25s+1)|2",
                "pi|2 + 3/(60s)|1",
                "pidstd|2(1 + 1/(4s) + 0.5s/(0.05s+1))|2",
                "pd_ideal|2(1 + 0.5s)|0"
            })
    void continuousModelsComeInSeconds(String name, String formula, int order) throws IOException {
        for (String file : MATLAB) {
            ContinuousModel model = ModelFiles.continuous(unpack(file, folder), name);
            assertSameResponse(model, tf(formula));
            assertThat(model.order()).isEqualTo(order);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pid_forward|2 + 3*0.1/(z-1) + 0.5/(0.25 + 0.1/(z-1))",
                "pid_mixed|2 + 3*0.05(z+1)/(z-1) + 0.5/(0.25 + 0.1z/(z-1))",
                "tf_z|2z^-2/(z-0.5)",
                "zpk_z|2z^-1(z-0.25)/(z-0.5)",
                "ss_z|z^-3(3 + 4/(2z-1))"
            })
    void delaysOfDiscreteModelsCountSamples(String name, String formula) throws IOException {
        for (String file : MATLAB) {
            assertSameResponse(discrete(unpack(file, folder), name), tf(formula, 0.1));
        }
    }

    @Test
    void eachEntryOfATransferMatrixKeepsItsPlaceAndItsDelay() throws IOException {
        for (String name : MATLAB) {
            Path file = unpack(name, folder);
            ContinuousModel square = ModelFiles.continuous(file, "tf_matrix");
            assertSameResponse(entry(square, 0, 1), tf("-2e-7exp(-0.25s)/(s+2)"));
            assertSameResponse(entry(square, 1, 0), tf("3s exp(-0.25s)/(s+3)"));
            ContinuousModel row = ModelFiles.continuous(file, "zpk_row");
            assertSameResponse(entry(row, 0, 0), tf(PLANT));
            assertSameResponse(entry(row, 0, 1), tf("-4/s"));
            assertThat(discrete(file, "tf_z_column")
                            .response(3)
                            .get(1, 0)
                            .minus(tf("z^-1/(z+0.25)", 0.1).response(3).get(0, 0))
                            .abs())
                    .isLessThan(1e-14);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "looped|internal delays|pade(looped,4)",
                "months|\"months\"|chgTimeUnit",
                "complex|complex coefficients|real model",
                "fitted|class idtf|ss(fitted)",
                "hollow|field num|ssdata",
                "batch|array of models|sys(:,:,1)",
                "tf_z|discrete, with period 0.1 s|continuous model"
            })
    void whatIsNotUnderstoodIsRefusedWithItsFix(String name, String cause, String fix) throws IOException {
        for (String file : MATLAB) {
            Path path = unpack(file, folder);
            assertThatThrownBy(() -> ModelFiles.continuous(path, name))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(file, cause, fix);
        }
    }

    @Test
    void aLaterLayoutIsRefused() throws IOException {
        Path file = unpack("future.mat", folder);
        assertThatThrownBy(() -> ModelFiles.continuous(file)).hasMessageContainingAll("layout 5", "ssdata");
    }

    @ParameterizedTest
    @ValueSource(strings = {"octave-v6.mat", "octave-v7.mat", "octave-text.mat"})
    void octavesObjectsAreReadInEveryFormat(String name) throws IOException {
        Path file = unpack(name, folder);
        assertSameResponse(ModelFiles.continuous(file, "G"), tf(PLANT));
        assertSameResponse(ModelFiles.continuous(file, "rig.plant"), tf(PLANT));
        assertSameResponse(ModelFiles.continuous(file, "rig.lead"), tf("2(s+1)/(s+5)"));
        assertSameResponse(entry(ModelFiles.continuous(file, "matrix"), 1, 0), tf("3s/(s+3)"));
        assertSameResponse(discrete(file, "sampled"), tf("2/(z-0.5)", 0.1));
        assertSameResponse(discrete(file, "open"), tf("3 + 2/(z-0.5)", 0.1));
    }

    @Test
    void severalObjectsAreListed() throws IOException {
        Path file = unpack("objects-v7.mat", folder);
        assertThatThrownBy(() -> ModelFiles.continuous(file)).hasMessageContainingAll("several", "zpk", "rig.plant");
    }

    @ParameterizedTest
    @ValueSource(strings = {"beside-v7.mat", "octave-beside-v6.mat", "octave-beside-v7.mat", "octave-beside-text.mat"})
    void plainMatricesBesideAnObjectAreRead(String name) throws IOException {
        assertSameResponse(ModelFiles.continuous(unpack(name, folder)), tf(PLANT));
    }

    @ParameterizedTest
    @ValueSource(strings = {"open.mat", "open-v73.mat", "open.npz"})
    void aLogicalPeriodIsLeftOpen(String name) throws IOException {
        assertSameResponse(ModelFiles.discrete(unpack(name, folder), 0.1), tf("3 + 2/(z-0.5)", 0.1));
    }
}
