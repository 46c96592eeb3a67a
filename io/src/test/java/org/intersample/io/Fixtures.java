package org.intersample.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The files that make_fixtures.m and make_fixtures.py write. */
final class Fixtures {
    /** Each holds (3s + 6)/(s³ + 4s² + 9s + 10). */
    static final List<String> SAME_PLANT = List.of(
            "v6.mat",
            "v7.mat",
            "text.txt",
            "storage.mat",
            "storage.txt",
            "descriptor.mat",
            "descriptor.txt",
            "cells.mat",
            "cells.txt",
            "roots.mat",
            "roots.txt",
            "struct.mat",
            "struct.txt",
            "ss-object.txt",
            "tf-object.txt",
            "plain.npz",
            "storage.npz",
            "roots.npz",
            "scipy.mat",
            "script.m");

    private Fixtures() {}

    static byte[] bytes(String name) throws IOException {
        try (InputStream in = Fixtures.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }
}
