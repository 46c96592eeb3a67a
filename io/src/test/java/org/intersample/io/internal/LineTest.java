package org.intersample.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineTest {
    @TempDir
    Path folder;

    private Section read(String text) throws IOException {
        return Section.read(Files.writeString(folder.resolve("p.yaml"), text));
    }

    private static List<String> placed(Section section, String key) {
        return section.lines(key).stream()
                .map(line -> line.refusal("").getMessage().replaceFirst(".*p.yaml\\D+(\\d+).*", "$1 ") + line.text())
                .toList();
    }

    @Test
    void eachLineKnowsItsPlace() throws IOException {
        Section top = read("""
                block: |
                  a = 1

                  b = 2
                dashes:
                  - c = 3
                  - "d = 4"
                plain:
                  e = 5
                  f = 6
                brackets: [g = f(1, 2), h = 7,
                  i = 8]
                escaped: "j = 9\\nk = 10"
                """);
        assertThat(placed(top, "block")).containsExactly("2 a = 1", "4 b = 2");
        assertThat(placed(top, "dashes")).containsExactly("6 c = 3", "7 d = 4");
        assertThat(placed(top, "plain")).containsExactly("9 e = 5", "10 f = 6");
        assertThat(placed(top, "brackets")).containsExactly("11 g = f(1, 2)", "11 h = 7", "12 i = 8");
        assertThat(placed(top, "escaped")).containsExactly("13 j = 9", "13 k = 10");
        assertThat(top.keys().stream().filter(top::isList)).containsExactly("dashes", "brackets");
        assertThat(top.keys().stream().filter(top::isText)).containsExactly("block", "plain", "escaped");
    }

    @Test
    void wordsStayWords() throws IOException {
        Section top = read("a: [y, n, on, 'no']\nb: y\nc: y, off\nd: []\n");
        assertThat(top.words("a")).containsExactly("y", "n", "on", "no");
        assertThat(top.words("b")).containsExactly("y");
        assertThat(top.words("c")).containsExactly("y", "off");
        assertThat(top.words("d")).isEmpty();
    }

    @Test
    void namesDifferByCase() throws IOException {
        Section periods = read("period: {v: 1 ms, V: 20 kHz, w: 1}")
                .namedSection("period")
                .withParameters(Map.of());
        assertThat(periods.period("v")).isEqualTo(1e-3);
        assertThat(periods.period("V")).isEqualTo(5e-5);
        assertThat(periods.has("W")).isFalse();
        assertThatThrownBy(() -> periods.allowOnly("v", "V", "W")).hasMessageContaining("did you mean W?");
    }
}
