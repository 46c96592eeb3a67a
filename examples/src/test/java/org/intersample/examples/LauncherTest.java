package org.intersample.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shell launchers, in a made-up checkout that needs no build. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path home;

    @BeforeEach
    void layOutACheckout() throws IOException {
        Path root = folder.resolve("my checkout");
        home = root.resolve("target/intersample");
        Shell.script(root.resolve("intersample"), Files.readString(Path.of("intersample")));
        Shell.script(home.resolve("bin/intersample"), Files.readString(Path.of("examples/src/dist/bin/intersample")));
        Files.copy(Path.of("examples/src/dist/bin/java-options.txt"), home.resolve("bin/java-options.txt"));
        Files.createFile(root.resolve("target/built"));
        Shell.script(folder.resolve("echoing/bin/java"), "#!/bin/sh\nprintf '<%s>' \"$@\"\n");
    }

    /** The real Java starts, prints the settings that it arrived at, and stops at --version. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JAVA_OPTS         | -Dplain=1                 | UseSerialGC += true
            JAVA_OPTS         | -Xmx64m                   | MaxHeapSize += 67108864
            JAVA_OPTS         | -XX:MaxHeapSize=64m       | MaxHeapSize += 67108864
            JAVA_OPTS         | -XX:+UseG1GC              | UseG1GC += true
            JAVA_OPTS         | -XX:VMOptionsFile=options | UseParallelGC += true
            JAVA_TOOL_OPTIONS | -XX:+UseParallelGC        | UseParallelGC += true
            JAVA_TOOL_OPTIONS | -XX:MaxRAMPercentage=20   | MaxRAMPercentage += 20
            JAVA_TOOL_OPTIONS | -Xms32m                   | InitialHeapSize += 33554432
            JDK_JAVA_OPTIONS  | @options                  | MaxHeapSize += 67108864
            _JAVA_OPTIONS     | -Xmx64m -XX:+UseG1GC      | UseG1GC += true
            """)
    void theUsersOptionsWin(String variable, String options, String setting) throws Exception {
        Files.writeString(folder.resolve("options"), "-XX:+UseParallelGC -Xmx64m\n");
        String print = " -XX:+PrintFlagsFinal --version";
        Map<String, String> environment = variable.equals("JAVA_OPTS")
                ? Map.of(variable, options + print)
                : Map.of(variable, options, "JAVA_OPTS", print);
        assertThat(Shell.run(
                        folder, environment, home.resolve("bin/intersample").toString()))
                .containsPattern(" " + setting);
    }

    @Test
    void anOptionOfOneKindKeepsTheOtherDefaults() throws Exception {
        Files.createFile(folder.resolve("-Xlog:gc.txt"));
        assertThat(Shell.run(
                        folder,
                        Map.of("JAVA_HOME", folder + "/echoing", "JAVA_OPTS", "-Xmx64m -Xlog:gc*"),
                        home.resolve("bin/intersample").toString()))
                .contains("<-XX:+UseSerialGC>", "<-XX:TypeProfileLevel=0>", "<-Xmx64m><-Xlog:gc*>")
                .doesNotContain("-Xms");
    }

    /** The chain passes through a linked folder, whose parent is not the one that its name suggests. */
    @ParameterizedTest
    @CsvSource({
        "intersample,true",
        "intersample,false",
        "target/intersample/bin/intersample,true",
        "target/intersample/bin/intersample,false"
    })
    void findsItsHomeThroughRelativeLinks(String launcher, boolean hasReadlink) throws Exception {
        Path deep = Files.createDirectories(folder.resolve("opt/a -> b"));
        Files.createSymbolicLink(deep.resolve("first"), Path.of("../../my checkout", launcher));
        Files.createSymbolicLink(deep.resolve("second"), Path.of("first"));
        Files.createSymbolicLink(folder.resolve("linked"), Path.of("opt/a -> b"));
        Files.createSymbolicLink(folder.resolve("third"), Path.of("linked/second"));
        Shell.script(folder.resolve("broken/readlink"), "#!/bin/sh\nexit 127\n");
        String path = (hasReadlink ? "" : folder + "/broken:") + System.getenv("PATH");
        assertThat(Shell.run(
                        folder,
                        Map.of("JAVA_HOME", folder + "/echoing", "PATH", path, "CDPATH", "."),
                        "sh",
                        "third",
                        "two words",
                        "*"))
                .endsWith("<" + home.toRealPath() + "/lib/*><org.intersample.cli.Main><two words><*>");
    }
}
