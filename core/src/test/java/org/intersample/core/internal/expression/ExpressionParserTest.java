package org.intersample.core.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Set;
import org.intersample.core.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionParserTest {
    private static final Map<String, Double> VALUES =
            Map.of("R", 3.0, "L", 2.0, "C", 5.0, "K", 7.0, "tau", 0.5, "R1", 11.0, "C1", 13.0, "kp", 4.0, "i", 6.0);

    private static Ratio read(String text) {
        return RatioEvaluator.read(text, 's', new Symbols(VALUES, VALUES.keySet(), true));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sL + R|2*s + 3",
                "1/(sC)|1/(5*s)",
                "1/(1 + sRC)|1/(1 + 15*s)",
                "s^2LC + RCs + 1|10*s^2 + 15*s + 1",
                "sR1C1 + stau|143.5*s",
                "sL^2|4*s",
                "e^(-0.5s)/(s+1)|exp(-0.5*s)/(s+1)",
                "2e^-3s/(s+1)|2*exp(-3*s)/(s+1)",
                "Ke^{-sL}|7*exp(-2*s)",
                "Kexp(-taus)|7*exp(-0.5*s)",
                "e**(-s)(s+1)|exp(-s)*(s+1)",
                "e^-sL (s+1)|exp(-2*s)*(s+1)"
            })
    void textbookFormsEqualTheirSpelledOutForms(String typed, String plain) {
        assertThat(read(typed)).isEqualTo(read(plain));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1/sC|above or below",
                "kpi|spelling",
                "e^-2*s|where the power of e ends",
                "e^(2s)|negative",
                "2e|spelling"
            })
    void unclearFormsAreRefused(String typed, String cause) {
        assertThatThrownBy(() -> read(typed))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aWordWithTwoSplitsIsRefused() {
        assertThatThrownBy(() -> ExpressionParser.parse("RCs + 1", "s", Set.of("R", "C", "Cs")))
                .hasMessageContaining("RCs may be R*C*s or R*Cs");
    }

    @Test
    void knownNamesStayWholeAndKnowTheirPlace() {
        Formula formula = ExpressionParser.parse(
                "kp(pos - ws) + e^(-2s) e + w/z", "sz", Set.of("kp", "pos", "po", "ws", "w", "e"));
        assertThat(formula.all(Formula.Named.class))
                .extracting(named -> named.name() + named.at().index())
                .containsExactly("kp0", "pos3", "ws9", "e23", "w27");
        assertThat(formula.all(Formula.Variable.class))
                .extracting(Formula.Variable::letter)
                .containsExactly('s', 'z');
    }

    @Test
    void aTreeIsEvaluatedAgainWithOtherValues() {
        Formula formula = ExpressionParser.parse("1 + 6/K", "s", Set.of("K"));
        assertThat(new RatioEvaluator('s', Map.of("K", 2.0)).evaluate(formula).gain())
                .isEqualTo(4);
        assertThatThrownBy(() -> new RatioEvaluator('s', Map.of("K", 0.0)).evaluate(formula))
                .hasMessageContaining("divides by zero at character 7 of \"1 + 6/K\"");
    }

    @Test
    void longChainsDoNotOverflowTheStack() {
        assertThat(read("1" + "+1".repeat(9000)).gain()).isEqualTo(9001);
        assertThat(read("1" + "/1*1".repeat(1000)).gain()).isEqualTo(1);
        assertThatThrownBy(() -> read("1" + "/1".repeat(9000))).hasMessageContaining("limit");
        assertThatThrownBy(() -> read("e^".repeat(9000) + "1")).hasMessageContaining("limit");
    }
}
