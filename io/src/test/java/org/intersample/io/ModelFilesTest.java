package org.intersample.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.export.ControllerExport;
import org.intersample.io.internal.Section;
import org.intersample.io.report.OutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class ModelFilesTest {
    @TempDir
    Path folder;

    /** Under a name that says nothing of the format. */
    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("model"), content);
    }

    private Path fixture(String name) throws IOException {
        return file(Fixtures.bytes(name));
    }

    private Path text(String content) throws IOException {
        return file(content.getBytes(StandardCharsets.UTF_8));
    }

    private static void assertIsThePlant(ContinuousModel model) {
        assertThat(model.order()).isEqualTo(3);
        for (double w : new double[] {0, 1, 2.5, 40}) {
            Complex exact = new Complex(6, 3 * w).dividedBy(new Complex(10 - 4 * w * w, 9 * w - w * w * w));
            assertThat(model.response(w).get(0, 0).minus(exact).abs()).isLessThan(1e-13 * exact.abs());
        }
    }

    private static void assertRefused(Path file, String words) {
        assertThatThrownBy(() -> ModelFiles.continuous(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file.toString())
                .hasMessageContaining(words);
    }

    static List<String> samePlant() {
        return Fixtures.SAME_PLANT;
    }

    @ParameterizedTest
    @MethodSource("samePlant")
    void everyFormatGivesTheSamePlant(String name) throws IOException {
        assertIsThePlant(ModelFiles.continuous(fixture(name)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"num\": [[[3, 6]]], \"den\": [[[1, 4, 9, 10]]], \"dt\": null, \"made_by\": {\"tool\": 1}}",
                "{\"plant\": {\"tf\": \"3(s+2)/((s+2)(s^2+2s+5))\"}}",
                "num: 3 6\nden: [1, 4, 9, 10]",
                "(3s + 6)/(s^3 + 4s^2 + 9s + 10)",
                "g.num = [3 6], g.den = [1,4, 9 10]\r\n",
                "z = -2; p = [-2, -1+2i, -1-2i]'; k = 3;"
            })
    void typedFiles(String content) throws IOException {
        assertIsThePlant(ModelFiles.continuous(text(content)));
        assertIsThePlant(ModelFiles.continuous(file(content.getBytes(StandardCharsets.UTF_16))));
    }

    @Test
    void bigEndian() throws IOException {
        var numerator = Mat5.newMatrix(1, 2);
        var denominator = Mat5.newMatrix(1, 4);
        IntStream.range(0, 2).forEach(i -> numerator.setDouble(i, 3.0 * (i + 1)));
        IntStream.range(0, 4).forEach(i -> denominator.setDouble(i, new double[] {1, 4, 9, 10}[i]));
        ByteBuffer buffer = ByteBuffer.allocate(1024);
        try (Sink sink = Sinks.wrap(buffer).order(ByteOrder.BIG_ENDIAN)) {
            Mat5.newMatFile()
                    .addArray("g", Mat5.newStruct().set("num", numerator).set("den", denominator))
                    .writeTo(sink);
            assertThat(buffer.get(126)).isEqualTo((byte) 'M');
            assertIsThePlant(ModelFiles.continuous(file(Arrays.copyOf(buffer.array(), (int) sink.position()))));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"several.mat", "several.txt"})
    void severalModelsTakeAName(String name) throws IOException {
        Path file = fixture(name);
        assertRefused(file, "several models; add \"name:\" with one of num, ");
        assertIsThePlant(ModelFiles.continuous(file, "Plant"));
        assertThat(ModelFiles.continuous(file, "num").poles()).containsExactly(Complex.real(-1));
        assertThat(ModelFiles.continuous(file, "lead").delay()).isEqualTo(0.25);
        assertThatThrownBy(() -> ModelFiles.continuous(file, "motor"))
                .hasMessageContaining("nothing here is named \"motor\"; choose one of");
        assertIsThePlant(
                Section.read(Files.writeString(folder.resolve("loop.yaml"), "plant: {file: model, name: plant}"))
                        .continuous("plant"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"discrete.mat", "discrete.txt", "discrete-object.txt"})
    void aPeriodMakesAModelDiscrete(String name) throws IOException {
        Path file = fixture(name);
        assertThat(ModelFiles.discrete(file).period()).isEqualTo(0.1);
        assertThat(ModelFiles.discrete(file, 0.1).gain(0)).isEqualTo(7);
        assertThatThrownBy(() -> ModelFiles.discrete(file, 0.2)).hasMessageContaining("period is 0.1 s, but 0.2 s");
        assertRefused(file, "Ts: this marks the model as discrete");
    }

    @Test
    void exportedControllersReadBackExactly() throws IOException {
        Matrix gain = Matrix.of(new double[][] {{1.0 / 3, -2e-7}, {0, 5}, {Math.PI, 1}});
        for (DiscreteModel controller : List.of(
                Models.tf("(z^2 - 0.3)/(3z^2 - z + 0.7)", 0.1 / 3),
                Models.gain(gain, 0.5),
                Models.fir(List.of(gain, gain.times(0.1)), 1e-5))) {
            ControllerExport export = ControllerExport.of("k", controller);
            for (OutputFile saved : List.of(export.json(), export.mat(), export.matlab())) {
                DiscreteModel read = ModelFiles.discrete(file(saved.bytes()));
                assertThat(Realizations.of(read)).as(saved.name()).isEqualTo(Realizations.of(controller));
                assertThat(read.period()).isEqualTo(controller.period());
            }
        }
    }

    @Test
    void aMissingPeriodMustBeGiven() throws IOException {
        Path file = fixture("open-period.npz");
        assertRefused(file, "discrete");
        assertThatThrownBy(() -> ModelFiles.discrete(file)).hasMessageContaining("states no sample period");
        assertThat(ModelFiles.discrete(file, 2).period()).isEqualTo(2);
        assertThatThrownBy(() -> ModelFiles.discrete(fixture("ss-object.txt"), 1))
                .hasMessageContaining("continuous");
        assertThat(ModelFiles.discrete(text("Ts = 0.5; k.num = 1; k.den = [1 0];"), "k")
                        .period())
                .isEqualTo(0.5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "A = -1; B = 1; C = 1; A = logm(A); | A: logm is not evaluated",
                "A = -1; B = 1; C = 1; if x, A = 2; end | \"if\" may change it",
                "A = -1; B = 1; C = 1; e = 3; | may be the model's E",
                "A = -1; B = 1; C = 1i; | complex",
                "A = [0 1; -2; B = 1; | not closed",
                "A = [0 1; -2]; B = 1; C = 1; | A: row 2 has 1 entry",
                "A = zeros(100000); B = 1; C = 1; | past the limit of 1048576",
                "Ap = -1; Bp = 1; | no model among the names [Ap, Bp]",
                "{\"A\": [[NaN]], \"B\": 1, \"C\": 1} | not finite",
                "MATLAB 7.3 MAT-file | -v7"
            })
    void refusals(String content, String words) throws IOException {
        assertRefused(text(content), words);
    }

    @Test
    void anObjectIsRefusedWithTheLineThatExportsIt() throws IOException {
        assertRefused(fixture("object.mat"), "[A,B,C,D,Ts] = ssdata(motor); save(");
        ByteBuffer opaque = ByteBuffer.allocate(56)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(14)
                .putInt(40)
                .putInt(6)
                .putInt(8)
                .putLong(17);
        for (String word : List.of("pump", "MCOS", "tf")) {
            opaque.putShort((short) 1)
                    .putShort((short) word.length())
                    .put(Arrays.copyOf(word.getBytes(StandardCharsets.US_ASCII), 4));
        }
        assertRefused(compressedMat(Arrays.copyOf(opaque.array(), 48), 0), "ssdata(pump)");
    }

    @Test
    void damageIsFound() throws IOException {
        for (String name : List.of("v6.mat", "v7.mat", "plain.npz")) {
            byte[] whole = Fixtures.bytes(name);
            assertRefused(file(Arrays.copyOf(whole, whole.length - 9)), "damaged or cut short");
        }
        byte[] archive = Fixtures.bytes("plain.npz");
        archive[new String(archive, StandardCharsets.ISO_8859_1).indexOf("NUMPY") + 140] ^= 1;
        assertRefused(file(archive), "checksum");
    }

    @Test
    void forgedSizesAndBombsAreRefusedUnread() throws IOException {
        assertRefused(
                compressedMat(arrayHead(6, 16_000, 2_048_000_000), 4 << 20), "A: the matrix is past the limit of 1000");
        assertRefused(compressedMat(arrayHead(6, 1000, 8_000_000), 16), "damaged or cut short");
        assertRefused(compressedMat(arrayHead(6, 2, 2_048_000_000), 4 << 20), "wrong type or size");
        assertRefused(compressedMat(arrayHead(2, 1, 2_048_000_000), 4 << 20), "unpack past the limit");

        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (90000000000, 90000), }";
            for (String name : List.of("A", "B", "C")) {
                zip.putNextEntry(new ZipEntry(name + ".npy"));
                zip.write(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
                        .getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        assertRefused(file(archive.toByteArray()), "past the limit of 1000");

        Path huge = text("");
        try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength(257L << 20);
        }
        assertRefused(huge, "past the limit of 256 MB");
    }

    /** The start of a square array named A, up to the tag of its data. */
    private static byte[] arrayHead(int kind, int side, int dataBytes) {
        return ByteBuffer.allocate(56)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(14)
                .putInt(48 + dataBytes)
                .putInt(6)
                .putInt(8)
                .putLong(kind)
                .putInt(5)
                .putInt(8)
                .putInt(side)
                .putInt(side)
                .putInt(0x10001)
                .putInt('A')
                .putInt(9)
                .putInt(dataBytes)
                .array();
    }

    /** A compressed variable of these bytes and then zeros. An array named A gets the B and C that make it a model. */
    private Path compressedMat(byte[] start, int zeros) throws IOException {
        ByteArrayOutputStream mat = new ByteArrayOutputStream();
        mat.write(Fixtures.bytes("v7.mat"), 0, 128);
        for (char name : start[44] == 'A' && start[16] == 6 ? "ABC".toCharArray() : new char[] {(char) start[44]}) {
            start[44] = (byte) name;
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = new DeflaterOutputStream(packed)) {
                out.write(start);
                out.write(new byte[zeros]);
            }
            mat.write(ByteBuffer.allocate(8)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(15)
                    .putInt(packed.size())
                    .array());
            packed.writeTo(mat);
        }
        return file(mat.toByteArray());
    }
}
