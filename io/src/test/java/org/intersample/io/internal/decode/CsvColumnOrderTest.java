package org.intersample.io.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvColumnOrderTest {
    @TempDir
    Path folder;

    private List<double[]> read(String header) throws IOException {
        return CsvSamples.read(Files.writeString(folder.resolve("move.csv"), header + "\n0,1,2\n1,3,4\n"))
                .values();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,y2,y1",
                "t,r10,r9",
                "time,Output 2 (m/s2),Output 1 (m)",
                "t,r[1],r[0]",
                "t,y (mm),x (mm)",
                "t,ref_z,ref_x",
                "t,y1,x1"
            })
    void namesThatSayAnOrderGiveIt(String header) throws IOException {
        assertThat(read(header)).containsExactly(new double[] {2, 4}, new double[] {1, 3});
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,y1,y2",
                "t,speed,angle",
                "t,x1,theta2",
                "t,yaw,roll",
                "t,y,y",
                "t,10 mm,5 mm",
                "t,a (m/s2),b (1/s)"
            })
    void otherNamesKeepTheOrderOfTheFile(String header) throws IOException {
        assertThat(read(header)).containsExactly(new double[] {1, 3}, new double[] {2, 4});
    }

    @Test
    void unlikeNamesOutOfOrderAreRefused() {
        assertThatThrownBy(() -> read("t,angle2,speed1")).hasMessageContainingAll("line 1", "y1, y2");
    }
}
