package org.intersample.io;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.io.internal.model.ModelFile;

/**
 * Reads models from the files that MATLAB, Octave and Python save: {@code .mat} up to v7, Octave's text format, {@code .npz}, JSON, YAML
 * and MATLAB matrix literals. The format is known by the content. A file that cannot be used throws {@link
 * org.intersample.core.BadInputException}.
 *
 * <p>A {@code name} picks one of several models: a struct or key such as {@code plant} or {@code rig.plant}.
 */
public final class ModelFiles {
    private ModelFiles() {}

    /** The file's one model. A file that states a sample period is refused. */
    public static ContinuousModel continuous(Path file) {
        return ModelFile.continuous(file, Optional.empty());
    }

    /** The named model. One that states a sample period is refused. */
    public static ContinuousModel continuous(Path file, String name) {
        return ModelFile.continuous(file, Optional.of(name));
    }

    /** The file's one model, at the period that it states as {@code Ts}, {@code dt} or {@code period}. */
    public static DiscreteModel discrete(Path file) {
        return ModelFile.discrete(file, Optional.empty(), OptionalDouble.empty());
    }

    /** The named model, at the period that it states. */
    public static DiscreteModel discrete(Path file, String name) {
        return ModelFile.discrete(file, Optional.of(name), OptionalDouble.empty());
    }

    /** The file's one model at a period in seconds. A file that states another period is refused. */
    public static DiscreteModel discrete(Path file, double period) {
        return ModelFile.discrete(file, Optional.empty(), OptionalDouble.of(period));
    }

    /** The named model at a period in seconds. One that states another period is refused. */
    public static DiscreteModel discrete(Path file, String name, double period) {
        return ModelFile.discrete(file, Optional.of(name), OptionalDouble.of(period));
    }
}
