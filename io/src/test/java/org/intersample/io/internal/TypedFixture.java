package org.intersample.io.internal;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.intersample.io.internal.decode.Source;

/** Problem files from text, with ¶ for a line break. */
final class TypedFixture {
    private TypedFixture() {}

    static Section read(String text) {
        byte[] bytes = text.replace('¶', '\n').getBytes(StandardCharsets.UTF_8);
        return Section.read(Source.read(new ByteArrayInputStream(bytes), Path.of("typed.yaml")));
    }
}
