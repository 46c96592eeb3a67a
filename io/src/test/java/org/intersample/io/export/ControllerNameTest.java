package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControllerNameTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fir-first-order|fir_first_order",
                "2nd Régler|controller_2nd_regler",
                "stdio|controller_stdio",
                "制御|controller",
                "../a */ #error %s @name ??/|a_error_s_name"
            })
    void anyNameAndCommentCompile(String name, String identifier) throws Exception {
        CCode code = ControllerExport.of(name, Controllers.fir(2))
                .withComment("*/*/ x\n#error ???/\n\\\n\u202e e = r − y")
                .c();
        assertThat(code.source().name()).isEqualTo(identifier + ".c");
        assertThat(code.header().text()).contains("e = r - y");
        assertThat(CompiledController.outputs(directory, code, new double[] {0}))
                .containsExactly(0);
    }
}
