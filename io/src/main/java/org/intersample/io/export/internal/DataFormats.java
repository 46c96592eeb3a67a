package org.intersample.io.export.internal;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** A controller's matrices as JSON and as a MAT-file, bit for bit. */
public final class DataFormats {
    private static final int MAT_DESCRIPTION_BYTES = 116;
    /** Room for compression, which makes a tiny matrix larger. */
    private static final int MAT_SPARE_BYTES = 4096;

    private DataFormats() {}

    public static Map<String, Matrix> matrices(DiscreteModel controller) {
        return new TreeMap<>(
                Map.of("A", controller.a(), "B", controller.b(), "C", controller.c(), "D", controller.d()));
    }

    public static String json(ControllerName label, DiscreteModel controller) {
        StringBuilder json = new StringBuilder(
                        "{\n  \"format\": \"intersample-controller\",\n  \"format_version\": 1,\n  \"name\": \"")
                .append(JsonStringEncoder.getInstance().quoteAsString(label.name()))
                .append("\",\n  \"period\": ")
                .append(controller.period());
        matrices(controller)
                .forEach((name, matrix) ->
                        json.append(",\n  \"").append(name).append("\": ").append(nestedLists(matrix, "  ")));
        return json.append("\n}\n").toString();
    }

    /** A list of rows, one to a line, that is both JSON and Python; {@code []} if there are no entries. */
    public static String nestedLists(Matrix matrix, String indent) {
        return matrix.rows() == 0 || matrix.columns() == 0
                ? "[]"
                : rows(matrix)
                        .map(row -> indent + "  [" + row + "]")
                        .collect(Collectors.joining(",\n", "[\n", "\n" + indent + "]"));
    }

    /** Each row with commas between numbers that read back exactly. Zero is short, since a long FIR's A holds little else. */
    public static Stream<String> rows(Matrix matrix) {
        return IntStream.range(0, matrix.rows()).mapToObj(i -> {
            Checks.notInterrupted();
            return IntStream.range(0, matrix.columns())
                    .mapToObj(j -> Double.compare(matrix.get(i, j), 0) == 0 ? "0" : Double.toString(matrix.get(i, j)))
                    .collect(Collectors.joining(", "));
        });
    }

    public static byte[] mat(DiscreteModel controller) {
        try (MatFile file = Mat5.newMatFile()) {
            matrices(controller).forEach((name, matrix) -> {
                var array = Mat5.newMatrix(matrix.rows(), matrix.columns());
                for (int i = 0; i < matrix.rows(); i++) {
                    for (int j = 0; j < matrix.columns(); j++) {
                        array.setDouble(i, j, matrix.get(i, j));
                    }
                }
                file.addArray(name, array);
            });
            file.addArray("Ts", Mat5.newScalar(controller.period()));
            int size = Math.toIntExact(file.getUncompressedSerializedSize());
            ByteBuffer buffer =
                    ByteBuffer.allocate(size + size / 100 + MAT_SPARE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
            try (Sink sink = Sinks.wrap(buffer)) {
                file.writeTo(sink);
            }
            // The library's description holds the time, so that no two runs would give the same file.
            String description = "MATLAB 5.0 MAT-file, written by Intersample";
            buffer.put(
                    0,
                    (description + " ".repeat(MAT_DESCRIPTION_BYTES - description.length()))
                            .getBytes(StandardCharsets.US_ASCII));
            return Arrays.copyOf(buffer.array(), buffer.position());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
