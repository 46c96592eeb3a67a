package org.intersample.io.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.intersample.core.fit.Fit;
import org.intersample.core.fit.Fitting;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.io.ModelFiles;
import org.intersample.io.report.OutputFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitReportTest {
    private static final ContinuousModel PLANT = Models.tf("exp(-0.01s)*(100-s)/(s(s^2+3s+900))");
    private static final double[] BAND = FrequencyGrid.logarithmic(1, 1000, 80);
    private static final Fit FIT = Fitting.of(FrequencyResponse.of(
                    BAND,
                    Arrays.stream(BAND)
                            .mapToObj(w -> PLANT.response(w).get(0, 0))
                            .toList()))
            .fit();

    @Test
    void dataThatStopShortAreNamed() {
        assertThat(new FitReport("plant", FIT, 20, 1000).warnings()).isEmpty();
        assertThat(new FitReport("hot", FIT, 20, 3000).warnings())
                .singleElement()
                .asString()
                .contains("'hot'", "end at 1000 rad/s", "Nyquist frequency, 3000");
        assertThat(new FitReport("plant", FIT, 2000, 9000).warnings())
                .singleElement()
                .asString()
                .contains("extrapolation");
        assertThat(new FitReport("plant", FIT, 3, 1000).warnings())
                .singleElement()
                .asString()
                .contains("start at 1 rad/s");
    }

    @Test
    void theSavedModelReadsBackExactlyAndThePhaseIsUnwrapped(@TempDir Path folder) throws IOException {
        FitReport report = new FitReport("plant", FIT, 20, 1000);
        OutputFolder.open(folder, "fit").write(report.section(), List.of(report.model()));
        ContinuousModel saved = ModelFiles.continuous(folder.resolve("fit/fit-plant.yaml"));
        assertThat(List.of(saved.a(), saved.b(), saved.c(), saved.delay()))
                .isEqualTo(List.of(
                        FIT.model().a(),
                        FIT.model().b(),
                        FIT.model().c(),
                        FIT.model().delay()));
        String last =
                Files.readAllLines(folder.resolve("fit/fit-plant-phase.csv")).get(BAND.length);
        double lag = 10 + Math.atan(10) + Math.PI / 2 + Math.atan2(3000, 900 - 1e6);
        assertThat(Double.parseDouble(last.substring(last.lastIndexOf(',') + 1)))
                .isCloseTo(-Math.toDegrees(lag), within(1e-6));
        assertThat(report.summary()).startsWith("order 3 with an integrator and a dead time of 0.01 s");
        assertThat(report.json().text()).contains("\"integrators\": 1", "\"points\": 80");
    }

    @Test
    void withoutAPlainLoopAResonanceBetweenThePointsIsStillNamed() {
        ContinuousModel flexible = Models.tf("(s^2+2s+3700)/(s(s^2+0.1s+3700))");
        Random random = new Random(1);
        Fit coarse = Fitting.of(FrequencyResponse.of(
                        BAND,
                        Arrays.stream(BAND)
                                .mapToObj(w -> flexible.response(w)
                                        .get(0, 0)
                                        .times(new Complex(random.nextGaussian(), random.nextGaussian())
                                                .times(0.02)
                                                .exp()))
                                .toList()))
                .fit();
        assertThat(new FitReport("shaft", coarse, 20, 1000).warnings())
                .anyMatch(warning -> warning.contains("resonance near 60"));
    }

    @Test
    void variantsGetFilesOfTheirOwn() {
        assertThat(List.of("C +30%", "C -30%", "c +30%", "熱", "x".repeat(200)))
                .extracting(name -> new FitReport(name, FIT, 20, 1000).model().name())
                .doesNotHaveDuplicates();
    }
}
