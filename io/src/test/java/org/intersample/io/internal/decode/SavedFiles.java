package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.intersample.core.lti.Model;

/** The files that the scripts in the resources' folder {@code saved} write. */
public final class SavedFiles {
    static final String PLANT = "(3s+6)/(s^3+4s^2+9s+10)";

    private SavedFiles() {}

    static byte[] bytes(String name) throws IOException {
        try (InputStream in = new GZIPInputStream(
                SavedFiles.class.getResourceAsStream("/org/intersample/io/saved/" + name + ".gz"))) {
            return in.readAllBytes();
        }
    }

    public static Path unpack(String name, Path folder) throws IOException {
        return Files.write(folder.resolve(name), bytes(name));
    }

    public static void assertSameResponse(Model<?> got, Model<?> want) {
        for (double frequency : new double[] {1e-3, 0.7, 20}) {
            assertThat(got.response(frequency).minus(want.response(frequency)).norm2())
                    .as("the gap at %s rad/s", frequency)
                    .isLessThan(1e-11 * want.gain(frequency));
        }
    }
}
