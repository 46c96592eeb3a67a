package org.intersample.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.intersample.core.fit.TimeLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every file holds a step and its response, in rows half a second apart that run through midnight. */
class LogFileTest {
    private static final int ROWS = 40;
    private static final LocalDateTime START = LocalDateTime.of(2024, 1, 31, 23, 59, 50);

    @TempDir
    Path folder;

    /** A row's format takes 1 seconds, 2 the input, 3 the output, 4 milliseconds, 5 the date and time, 6 minutes and 7 milliseconds since 1970. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time (s),heater,temperature (C) | %1$f,%2$f,%3$f",
                "t,valve,oven | %1$f,%2$f %%,%3$f °C",
                "t,u,y | %1$f,%2$f,%3$f",
                "Time [min],y,u | %6$.12f,%3$f,%2$f",
                "millis,PWM,Speed (rad/s) | %4$d,%2$f,%3$f",
                "T (C),Q (W),t_ms | %3$f,%2$f,%4$d",
                "time V(in) V(out) | %1$e %2$e %3$e",
                "time,f (Hz),angle (deg) | %1$f,%2$f,%3$f",
                ",Time (s),SP,PV,OP,Mode | %4$d,%1$f,25,%3$f,%2$f,manual",
                "timestamp,CH1,CH2 | %7$d,%3$f,%2$f",
                "when,input,output | %5$tFT%5$tT.%5$tL+01:00,%2$f,%3$f",
                "Time input output | %5$tF %5$tT.%5$tL %2$f %3$f",
                "Date,Time,valve,level | %5$tm/%5$td/%5$tY,%5$tI:%5$tM:%5$tS.%5$tL %5$Tp,%2$f,%3$f",
                "Zeit;Stellgröße;Istwert | %1$f;%2$f;%3$f",
                "Datum;Uhrzeit;Eingang;Ausgang | %5$td.%5$tm.%5$tY;%5$tT,%5$tL;%2$f;%3$f",
                "Zeitstempel;u;y | %5$td.%5$tm.%5$tY %5$tT,%5$tL;%2$f;%3$f"
            })
    void layoutsAreRead(String header, String row) throws IOException {
        assertIsTheStep(file(header, rows(row)).read());
    }

    @Test
    void theNewestRowMayComeFirstAndAMissedReadingIsLeftOut() throws IOException {
        List<String> rows = rows("%5$tT.%5$tL,%2$f,%3$f");
        rows.add(30, "00:00:04.700,2,NaN");
        Collections.reverse(rows);
        assertIsTheStep(file("time,u,y", rows).read());
    }

    @ParameterizedTest
    @CsvSource({"0, line 2", "20, line 22"})
    void aFaultyRowIsNamedWhereverItStands(int row, String place) throws IOException {
        for (String faulty : List.of("%5$tFT%5$tT.%5$tL,about 2,%3$f", "soon,%2$f,%3$f")) {
            List<String> rows = rows(faulty.startsWith("%") ? "%5$tFT%5$tT.%5$tL,%2$f,%3$f" : "%1$f,%2$f,%3$f");
            rows.set(row, rows(faulty).get(row));
            assertThatThrownBy(file("time,u,y", rows)::read).hasMessageContaining(place);
        }
    }

    @Test
    void rowsThatShareATimestampAreSpreadEvenly() throws IOException {
        assertIsTheStep(file("time,u,y", rows("%5$tT,%2$f,%3$f")).read());
    }

    @Test
    void whatIsStatedOverridesTheHeader() throws IOException {
        assertIsTheStep(file("time (s),u,y", rows("%4$d,%3$f,%2$f"))
                .withTimeUnit("ms")
                .withColumns(1, 3, 2)
                .read());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,Input,Output | %1$f,%3$f,%2$f | moves in steps",
                "time,setpoint,temperature | %1$f,%2$f,%3$f | not a setpoint",
                "time,u,y1,y2 | %1$f,%2$f,%3$f,%3$f | the plant's output",
                "time,temperature | %1$f,%3$f | only 2 columns",
                "time,temperature | %5$tT,%3$f | only 2 columns",
                "time,u,y | %1$f sec,%2$f,%3$f | not a finite number",
                "a,b,c | %1$f,%2$f,%3$f | holds the time",
                "time (ticks),u,y | %4$d,%2$f,%3$f | time_unit",
                "time,u,y | 45000.%4$08d,%2$f,%3$f | count days",
                "time,u,y | %5$tM:%5$tS,%2$f,%3$f | hours and minutes",
                "time,u,y | %5$tS.%5$tL,%2$f,%3$f | line 22"
            })
    void whatIsAmbiguousIsRefused(String header, String row, String cause) throws IOException {
        assertThatThrownBy(file(header, rows(row))::read).hasMessageContainingAll("step.csv", cause);
    }

    private static double input(int row) {
        return row < 8 ? 0.5 : 2;
    }

    private static double output(int row) {
        return 20 - 5 * Math.expm1(-Math.max(0, row - 9) / 12.0);
    }

    private static List<String> rows(String format) {
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < ROWS; i++) {
            rows.add(String.format(
                    format.contains(";") ? Locale.GERMANY : Locale.US,
                    format,
                    i / 2.0,
                    input(i),
                    output(i),
                    500 * i,
                    START.plusNanos(500_000_000L * i),
                    i / 120.0,
                    1_700_000_000_000L + 500L * i));
        }
        return rows;
    }

    private LogFile file(String header, List<String> rows) throws IOException {
        return LogFile.of(
                Files.writeString(folder.resolve("step.csv"), header + "\n" + String.join("\n", rows) + "\n"));
    }

    private static void assertIsTheStep(TimeLog log) {
        assertThat(log.times())
                .containsExactly(
                        IntStream.range(0, ROWS).mapToDouble(i -> i / 2.0).toArray(), within(1e-6));
        assertThat(log.input())
                .containsExactly(
                        IntStream.range(0, ROWS).mapToDouble(LogFileTest::input).toArray());
        assertThat(log.output())
                .containsExactly(
                        IntStream.range(0, ROWS)
                                .mapToDouble(LogFileTest::output)
                                .toArray(),
                        within(1e-5));
    }
}
