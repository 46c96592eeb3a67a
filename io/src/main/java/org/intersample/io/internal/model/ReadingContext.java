package org.intersample.io.internal.model;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What all the values of one problem share.
 *
 * @param files the model files decoded so far, so that a script is evaluated once however many models come from it
 */
public record ReadingContext(Parameters parameters, Readings readings, Map<Path, ModelFile.Content> files) {
    public static ReadingContext ofProblem() {
        return new ReadingContext(Parameters.EMPTY, new Readings(), new ConcurrentHashMap<>());
    }

    public ReadingContext with(Parameters others) {
        return new ReadingContext(others, readings, files);
    }

    /** With readings of its own, which nobody prints. */
    public ReadingContext unrecorded() {
        return new ReadingContext(parameters, new Readings(), files);
    }
}
