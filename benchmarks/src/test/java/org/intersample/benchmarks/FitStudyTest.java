package org.intersample.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.intersample.benchmarks.FitStudy.Trial;
import org.intersample.benchmarks.SimulatedRig.Kind;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FitStudyTest {
    @ParameterizedTest
    @EnumSource
    void noLoopOfASmallSampleIsMissedInSilenceAndMostNeedNoWarning(Kind kind) {
        List<Trial> trials = IntStream.range(0, 8)
                .mapToObj(seed -> FitStudy.trial(kind, seed))
                .toList();
        assertThat(trials).noneMatch(Trial::isRefused).noneMatch(Trial::isMissedInSilence);
        assertThat(trials).filteredOn(Trial::isDoubtedNeedlessly).hasSizeLessThan(4);
    }
}
