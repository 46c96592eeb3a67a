package org.intersample.cli;

import java.nio.file.Path;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.decode.Source;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Runs a JShell design script, with the whole library imported.")
final class ScriptCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "Java statements, each ending in a semicolon.")
    private Path file = Path.of("");

    @Override
    public void run() {
        if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
            throw new BadInputException(
                    "scripts need JShell, which this Java runtime lacks; set JAVA_HOME to a full JDK");
        }
        ScriptRunner.run(file.toString(), Source.read(file).text());
    }
}
