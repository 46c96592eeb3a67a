package org.intersample.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.fit.FrequencyResponse;
import org.intersample.core.linalg.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every file holds 3/(1 + jf/100) at 21 frequencies from 1 Hz to 100 kHz. */
class ResponseFileTest {
    private static final int POINTS = 21;
    private static final String POLAR = "%1$e,%4$f,%6$f";

    @TempDir
    Path folder;

    /** A row's format takes 1 Hz, 2 kHz, 3 rad/s, 4 dB, 5 ratio, 6 degrees, 7 radians, 8 real part, 9 imaginary part and 10 the row's number. */
    static Stream<Arguments> layouts() {
        return Stream.of(
                Arguments.of("Freq.\tV(out)", "%1$.14e\t(%4$.14edB,%6$.14e°)"),
                Arguments.of("Freq.\tV(phase)/I(L1)\nStep Information: R=1K  (Run: 1/1)", "%1$.14e\t%8$.14e,%9$.14e"),
                Arguments.of(" frequency       v(out)          v(out)", " %1$e  %8$e  %9$e "),
                Arguments.of(
                        "   AC Analysis\n-----\nIndex   frequency       v(out)\n-----", "%10$d\t%1$e\t%8$e,\t%9$e\t"),
                Arguments.of("frequency vdb(out) frequency phase_deg", "%1$e %4$e %1$e %6$e"),
                Arguments.of(
                        "#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)", "%10$d, %1$f, 0.2, %4$f, %6$f"),
                Arguments.of(
                        "Frequency (Hz);Trace 1: Gain: Real ();Trace 1: Gain: Imaginary ();Trace 1: Gain: Magnitude (dB);"
                                + "Trace 2: Gain: Real ();Trace 2: Gain: Imaginary ();Trace 2: Gain: Phase (°)",
                        "%1$f;%8$e;%9$e;%4$f;%8$e;%9$e;%6$f;"),
                Arguments.of(
                        "#Start: 1 Hz\n#Steps: 21\n\nFrequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase (deg)",
                        "%1$f,0.01,%4$f,%6$f"),
                Arguments.of("\"Gain and phase\"\nX,Y,X,Y\nHz,dB,Hz,deg", "%1$f,%4$f,%1$f,%6$f"),
                Arguments.of("Frequency,Gain,Phase\n[kHz],[V/V],[rad]", "%2$e,%5$e,%7$e"),
                Arguments.of(
                        "Start,1,Hz\nPoints,21\nphase_rad,mag_dB,freq_Hz,Coherence,State", "%7$e,%4$f,%1$f,0.99,ok"),
                Arguments.of("% Frequency (rad/s) Magnitude (abs) Phase (deg)", "%3$e %5$e %6$e"),
                Arguments.of("omega,re,im", "%3$e,%8$e,%9$e"),
                Arguments.of("f (Hz),H", "%1$e,(%8$e%9$+ej)"),
                Arguments.of("Frequency (Hz),Magnitude,Phase", "%1$e,%5$e,%6$e"),
                Arguments.of("FreqHz,Gain,Phase", POLAR),
                Arguments.of("sweep of today", "%2$fkHz, %4$f dB, %6$f deg"));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void layoutsAreRead(String header, String row) throws IOException {
        assertIsTheLag(file(header + "\n" + rows(Locale.ROOT, row)).read());
    }

    @ParameterizedTest
    @ValueSource(strings = {"%1$f;%4$f;%6$f", "%1$,.5f\t%4$f\t%6$f", "\"%1$f\",\"%4$f\",\"%6$f\""})
    void decimalCommasAreRead(String row) throws IOException {
        String separator = row.contains(";") ? ";" : row.contains("\t") ? "\t" : ",";
        String header = String.join(separator, "Frequenz [Hz]", "Betrag [dB]", "Phase [Grad]");
        assertIsTheLag(file("Messung 2\n\n" + header + "\n" + rows(Locale.GERMANY, row) + "Ende\n")
                .read());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252", "UTF-16LE", "UTF-16", "GBK", "Shift_JIS"})
    void theEncodingsOfSpiceAreRead(String encoding) throws IOException {
        String text = "Freq.\tV(out)\n" + rows(Locale.ROOT, "%1$e\t(%4$edB,%6$e°)");
        assertIsTheLag(ResponseFile.of(Files.writeString(
                        folder.resolve("ac.txt"), text.replace("\n", "\r\n"), Charset.forName(encoding)))
                .read());
    }

    @Test
    void ambiguousUnitsAreRefusedUntilStated() throws IOException {
        ResponseFile file = file("frequency,magnitude,phase\n" + rows(Locale.ROOT, "%1$e,%4$e,%7$e"));
        assertRefused(file, "frequency_unit", "phase_unit");
        assertRefused(file.withFrequencyUnit("Hz"), "phase_unit");
        assertRefused(file.withFrequencyUnit("furlongs"), "Hz, kHz or rad/s");
        assertIsTheLag(file.withFrequencyUnit("hz").withPhaseUnit("rad").read());
        assertRefused(file("f (Hz),gain,phase (deg)\n" + rows(Locale.ROOT, "%1$e,3.%10$d,%6$e")), "magnitude_unit");
    }

    @Test
    void ambiguousColumnsAreRefusedUntilStated() throws IOException {
        ResponseFile bare = file(rows(Locale.ROOT, "%1$e %8$e %9$e"));
        assertRefused(bare, "columns: {");
        assertIsTheLag(
                bare.withCartesianColumns(1, 2, 3).withFrequencyUnit("Hz").read());
        ResponseFile two = file("Freq.\tV(in)\tV(out)\n" + rows(Locale.ROOT, "%1$e\t(0e0dB,0e0°)\t(%4$edB,%6$e°)"));
        assertRefused(two, "several responses", "4 \"V(out) magnitude (dB)\"");
        assertRefused(two.withPolarColumns(1, 4, 9), "\"9\" is no column");
        assertIsTheLag(two.withPolarColumns(1, 4, 5).read());
    }

    @Test
    void oneOfSeveralSweepsIsChosen() throws IOException {
        ResponseFile file =
                file("f (Hz),dB,deg\n" + rows(Locale.ROOT, "%1$e,0,0") + "Step 2\n" + rows(Locale.ROOT, POLAR));
        assertRefused(file, "2 sweeps", "sweep: 1");
        assertRefused(file.withSweep(3), "from 1 to 2");
        assertIsTheLag(file.withSweep(2).read());
    }

    @ParameterizedTest
    @ValueSource(strings = {"2e5,NaN,-90", "2e5,-56", "2e5,,-90", "2e5,-56,5,-90", "-2e5,-56,-90"})
    void aFaultyRowIsRefusedAtItsLine(String row) throws IOException {
        assertRefused(file("f (Hz),dB,deg\n" + rows(Locale.ROOT, POLAR) + row), "line 23");
        assertThatThrownBy(file("f (Hz),dB,deg\n" + row + "\n" + rows(Locale.ROOT, POLAR))::read)
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void otherTablesAreRefused() throws IOException {
        assertRefused(file("f (Hz),dB\n" + rows(Locale.ROOT, "%1$e,%4$e")), "only 2 columns");
        assertRefused(file("nothing here"), "no table");
        assertRefused(file("f (Hz);dB;deg\n" + "1,234;5,678;-9,012\n".repeat(9)), "decimals or thousands");
    }

    private ResponseFile file(String text) throws IOException {
        return ResponseFile.of(Files.writeString(Files.createTempFile(folder, "sweep", ".csv"), text));
    }

    private static double hertz(int row) {
        return Math.pow(10, row / 4.0);
    }

    private static Complex lag(int row) {
        return Complex.real(3).dividedBy(new Complex(1, hertz(row) / 100));
    }

    private static String rows(Locale locale, String format) {
        return IntStream.range(0, POINTS)
                .mapToObj(i -> String.format(
                        locale,
                        format + "\n",
                        hertz(i),
                        hertz(i) / 1000,
                        2 * Math.PI * hertz(i),
                        20 * Math.log10(lag(i).abs()),
                        lag(i).abs(),
                        Math.toDegrees(lag(i).arg()),
                        lag(i).arg(),
                        lag(i).re(),
                        lag(i).im(),
                        i + 1))
                .collect(Collectors.joining());
    }

    private static void assertIsTheLag(FrequencyResponse response) {
        assertThat(response.values()).hasSize(POINTS);
        for (int i = 0; i < POINTS; i++) {
            assertThat(response.frequencies()[i]).isCloseTo(2 * Math.PI * hertz(i), withinPercentage(0.05));
            assertThat(response.values()
                            .get(i)
                            .dividedBy(lag(i))
                            .minus(Complex.ONE)
                            .abs())
                    .isLessThan(1e-5);
        }
    }

    private static void assertRefused(ResponseFile file, String... parts) {
        assertThatThrownBy(file::read).isInstanceOf(BadInputException.class).hasMessageContainingAll(parts);
    }
}
