package org.intersample.io.internal.decode;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Chooses the decoder by what a file holds, never by its name. */
public final class Decoders {
    private static final Pattern JSON_START = Pattern.compile("\\s*+(?:/[/*]|\\{\\s*+[\"/]|\\[\\s*+[\\[\\d-])");
    /** A MAT-file of version 7.3 is an HDF5 file after a header of so many bytes. */
    private static final int HDF5_IN_MAT = 512;

    private Decoders() {}

    /** A file of YAML or JSON. */
    public static Value problem(Path file) {
        return problem(Source.read(file));
    }

    public static Value problem(Source source) {
        if (!source.isText()) {
            throw Messages.refusal(
                    source.file(),
                    0,
                    "this is not a text file; write the problem in YAML or JSON, and name a model file in it as {file: ...}");
        }
        return yamlOrJson(source);
    }

    /** A file in any format that can hold a model. */
    public static Value model(Path file) {
        Source source = Source.read(file);
        if (MatDecoder.recognizes(source)) {
            return MatDecoder.decode(source);
        }
        if (source.holds(0, "MATLAB ") && source.holds(HDF5_IN_MAT + 1, "HDF")) {
            return Hdf5Decoder.decode(source);
        }
        if (source.holds(0, "PK\3\4") || source.holds(0, "PK\5\6")) {
            return NpzDecoder.decode(file);
        }
        if (source.holds(0, "MATLAB ") || !source.isText()) {
            throw Messages.refusal(file, 0, otherFormat(source));
        }
        if (JSON_START.matcher(source.head()).lookingAt()) {
            return yamlOrJson(source);
        }
        String text = source.text();
        if (OctaveDecoder.START.matcher(text).find()) {
            return OctaveDecoder.decode(file, text);
        }
        return ScriptDecoder.START.matcher(text).find()
                ? ScriptDecoder.decode(file, text)
                : YamlDecoder.decode(file, text);
    }

    private static String otherFormat(Source source) {
        String saveAgain = "; in MATLAB or Octave, load it and run save('model.mat','A','B','C','D','-v7')";
        if (source.holds(1, "HDF")) {
            return "this is an HDF5 file, but not a .mat file" + saveAgain;
        }
        if (source.holds(1, "NUMPY")) {
            return "an .npy file holds only one array; save the model with numpy.savez('model.npz', A=A, B=B, C=C, D=D)";
        }
        return "this is not text, .npz, or a whole .mat file of v5 to v7.3" + saveAgain;
    }

    private static Value yamlOrJson(Source source) {
        if (!JSON_START.matcher(source.head()).lookingAt()) {
            return YamlDecoder.decode(source.file(), source.text());
        }
        try {
            return JsonDecoder.decode(source);
        } catch (IOException notJson) {
            return (source.fitsAsText() ? YamlDecoder.attempt(source.file(), source.text()) : Optional.<Value>empty())
                    .orElseThrow(() -> JsonDecoder.refusal(source.file(), notJson));
        }
    }
}
