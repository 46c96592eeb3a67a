package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.core.lti.Responses.assertSameResponse;

import java.util.function.Function;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionsTest {

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10/(s(s+1))|10|1 1 0",
                "2.5e3*(s+1)^2/(s^2 (s+10))|2500 5000 2500|1 10 0 0",
                "4 + 10/s + 0.25s|0.25 4 10|1 0",
                "(1/s)/(1+1/s)|1|1 1",
                "−s**2/(S²+2s+5)|-1 0 0|1 2 5",
                "(s^2+1)/((s+1)(s+2))|1 0 1|1 3 2",
                "1/s+2/s|3|1 0",
                "(s+1)(s+2)/(s^2+s+9)|1 3 2|1 1 9"
            })
    void expressionsEqualTheirCoefficients(String expression, String top, String bottom) {
        Function<String, double[]> numbers = text -> Pattern.compile(" ")
                .splitAsStream(text)
                .mapToDouble(Double::parseDouble)
                .toArray();
        ContinuousModel want = tf(numbers.apply(top), numbers.apply(bottom));
        assertSameResponse(tf(expression), want);
        assertThat(tf(expression).order()).isEqualTo(want.order());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10/(s(s+1)|not closed",
                "10/s(s+1)|unclear",
                "1/(s-s)|by zero",
                "0,5s|point",
                "1/(z+1)|write it in s",
                "s^2.5|whole number",
                "1/(s+1)^9999|limit",
                "1e999|not finite",
                "s^2|more zeros",
                "exp(2s)|negative",
                "1 2|operator"
            })
    void faultyExpressionsNameTheCause(String expression, String cause) {
        assertThatThrownBy(() -> tf(expression))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
