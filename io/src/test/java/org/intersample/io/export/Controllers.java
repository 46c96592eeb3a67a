package org.intersample.io.export;

import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.core.lti.Models.zpk;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Svd;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.zoh.Discretization;
import org.intersample.io.report.OutputFile;

/** Controllers for the tests. */
final class Controllers {
    private Controllers() {}

    static DiscreteModel fir(int taps) {
        return Models.fir(new Random(1).doubles(taps, -1, 1).toArray(), 0.01);
    }

    /** Stable and dense: damped rotations in random coordinates. */
    static DiscreteModel dense(int pairs, int inputs, int outputs, long seed) {
        Random random = new Random(seed);
        Matrix modes = Matrix.blockDiagonal(IntStream.range(0, pairs)
                .mapToObj(k -> Complex.polar(
                        1 - 0.5 * Math.pow(100, -random.nextDouble()), 3 * Math.pow(100, -random.nextDouble())))
                .map(pole -> Matrix.of(new double[][] {{pole.re(), pole.im()}, {-pole.im(), pole.re()}}))
                .toArray(Matrix[]::new));
        Matrix turn = Svd.of(random(2 * pairs, 2 * pairs, random)).u();
        return ss(
                turn.times(modes).times(turn.transpose()),
                random(2 * pairs, inputs, random),
                random(outputs, 2 * pairs, random),
                random(outputs, inputs, random),
                0.01);
    }

    /** A low-pass at 20 Hz, sampled at 10 kHz, with a DC gain of 1. */
    static DiscreteModel butterworth(int order) {
        List<Complex> poles = IntStream.range(0, order)
                .mapToObj(k -> Complex.polar(40 * Math.PI * 1e-4, Math.PI / 2 + Math.PI * (k + 0.5) / order)
                        .exp())
                .toList();
        return zpk(
                new ZeroPoleGain(
                        List.of(),
                        poles,
                        poles.stream()
                                .mapToDouble(pole -> pole.minus(Complex.ONE).abs())
                                .reduce(1, (a, b) -> a * b)),
                1e-4);
    }

    static DiscreteModel tustin(String expression, double period) {
        return Discretization.tustin(tf(expression), period);
    }

    /** A buck converter's type III compensator at 100 kHz. */
    static DiscreteModel typeThree() {
        return tustin(
                "4*(2*pi*1100/s)*(1+s/(2*pi*1500))*(1+s/(2*pi*5000))/((1+s/(2*pi*4000))*(1+s/(2*pi*45000)))", 1e-5);
    }

    /** A C file with the lines of its comments joined. */
    static String prose(OutputFile file) {
        return file.text().replace("\n * ", " ");
    }

    /** The outputs of the state equations, sample after sample. */
    static double[] simulate(DiscreteModel model, double[] inputs) {
        Matrix x = Matrix.zeros(model.order(), 1);
        DoubleStream.Builder outputs = DoubleStream.builder();
        for (int k = 0; k < inputs.length; k += model.inputs()) {
            Matrix e = Matrix.column(Arrays.copyOfRange(inputs, k, k + model.inputs()));
            Arrays.stream(model.c()
                            .times(x)
                            .plus(model.d().times(e))
                            .transpose()
                            .toArray()[0])
                    .forEach(outputs);
            x = model.a().times(x).plus(model.b().times(e));
        }
        return outputs.build().toArray();
    }

    private static Matrix random(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }
}
