package org.intersample.benchmarks;

import static org.intersample.core.lti.Models.tf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.intersample.core.Bounds;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.fastsample.Approximant;
import org.intersample.fastsample.Reading;
import org.intersample.lifting.SampledPlant;

/** Solves the servo's first-order FIR problem, 64 taps at N = 5, with Intersample and as one sparse bounded-real LMI with CSDP. */
public final class CsdpComparison {
    private static final int TAPS = 64;
    private static final int UPSAMPLING = 5;

    private CsdpComparison() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        for (int run = 1; run <= 100; run++) {
            long start = System.nanoTime();
            Bounds objective = Timed.servo().firFirstOrder(TAPS).objective().orElseThrow();
            if (run == 1 || run == 100) {
                System.out.printf(
                        Locale.ROOT,
                        "Intersample, run %d: %s in %.3f s%n",
                        run,
                        objective,
                        (System.nanoTime() - start) / 1e9);
            }
        }
        Path problem = Path.of("benchmarks/target/servo.dat-s");
        Path log = problem.resolveSibling("csdp.log");
        Files.writeString(problem, sdpa(firstOrderPlant()));
        long start = System.nanoTime();
        try {
            Process csdp = new ProcessBuilder("csdp", problem.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            if (!csdp.waitFor(10, TimeUnit.MINUTES)) {
                csdp.destroy();
                System.out.println("CSDP was stopped after 10 minutes.");
            }
        } catch (IOException missing) {
            System.err.println("csdp could not be started; install it, on Debian as coinor-csdp");
            System.exit(2);
        }
        System.out.printf(Locale.ROOT, "CSDP: %.3f s%n", (System.nanoTime() - start) / 1e9);
        Files.readAllLines(log).stream()
                .filter(line -> line.matches("(?i).*(success|failure|objective value).*"))
                .forEach(line -> System.out.println("  " + line));
    }

    /** z = W(K·e − u) and y = e, with e = VRw. */
    private static Realization firstOrderPlant() {
        ContinuousModel plant = tf("10/(s(s+1))");
        ContinuousModel controller = tf("(0.416s+1)/(0.139s+1)");
        Realization error =
                Realizations.of(Timed.servo().analogLoop().weight().then(tf("1").feedback(controller.then(plant))));
        Realization both = Realization.gain(Matrix.column(1, 1)).then(Realizations.of(controller.append(tf("1"))));
        Realization model = error.then(both)
                .append(Realization.gain(Matrix.row(1)))
                .then(Realization.gain(Matrix.of(new double[][] {{1, 0, -1}, {0, 1, 0}})))
                .then(Realizations.of(plant.feedback(controller).append(tf("1"))));
        return Realizations.of(Approximant.of(
                        SampledPlant.of(Realizations.continuous(model), 1, 1, 0.157), UPSAMPLING, Reading.SAMPLED)
                .model());
    }

    /**
     * The states are the plant's, a delay line on y, and G₂'s under the oldest sample. G₂'s state under any later sample is linear in
     * those, so the taps enter only C. The gain limit does not bind here, and is left out.
     */
    private static String sdpa(Realization plant) {
        Realization g2 =
                plant.channels(0, UPSAMPLING, UPSAMPLING, UPSAMPLING + 1).pruned();
        Realization line =
                plant.channels(UPSAMPLING, UPSAMPLING + 1, 0, UPSAMPLING).then(Realization.delay(TAPS - 1, 1));
        Realization joint = line.then(g2);
        int n = joint.order();
        int size = n + 2 * UPSAMPLING;
        Matrix identity = Matrix.identity(size);
        Function<Matrix, Matrix> symmetric = half -> half.plus(half.transpose());
        Function<Matrix, Matrix> coupling =
                row -> symmetric.apply(Matrix.stack(Matrix.zeros(n + UPSAMPLING, size), row));
        // The first term is the constant, which SDPA subtracts, and the second is that of γ.
        List<String> terms = new ArrayList<>();
        Consumer<Matrix> add = term -> terms.add(entries(terms.size(), term));
        add.accept(coupling.apply(Matrix.beside(
                        plant.c().rows(0, UPSAMPLING),
                        Matrix.zeros(UPSAMPLING, n - plant.order()),
                        plant.d().block(0, UPSAMPLING, 0, UPSAMPLING),
                        Matrix.zeros(UPSAMPLING, UPSAMPLING)))
                .times(-1));
        add.accept(Matrix.blockDiagonal(Matrix.zeros(n, n), Matrix.identity(2 * UPSAMPLING)));
        Matrix state = identity.rows(line.order(), n);
        for (int tap = TAPS - 1; tap >= 0; tap--) {
            Matrix sample = tap == 0
                    ? plant.c().rows(UPSAMPLING, UPSAMPLING + 1).times(identity.rows(0, plant.order()))
                    : identity.rows(plant.order() + tap - 1, plant.order() + tap);
            add.accept(coupling.apply(g2.c().times(state).plus(g2.d().times(sample))));
            state = g2.a().times(state).plus(g2.b().times(sample));
        }
        Matrix step = Matrix.beside(joint.a(), joint.b(), Matrix.zeros(n, UPSAMPLING));
        for (int i = 0; i < n; i++) {
            for (int j = i; j < n; j++) {
                add.accept(symmetric.apply(identity.columns(i, i + 1)
                        .times(identity.rows(j, j + 1))
                        .minus(step.rows(i, i + 1).transpose().times(step.rows(j, j + 1)))));
            }
        }
        return (terms.size() - 1) + "\n1\n" + size + "\n1" + " 0".repeat(terms.size() - 2) + "\n"
                + String.join("", terms);
    }

    private static String entries(int index, Matrix term) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < term.rows(); i++) {
            for (int j = i; j < term.rows(); j++) {
                if (term.get(i, j) != 0) {
                    text.append(index + " 1 " + (i + 1) + " " + (j + 1) + " " + term.get(i, j) + "\n");
                }
            }
        }
        return text.toString();
    }
}
