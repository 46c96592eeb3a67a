package org.intersample.lifting.internal.frame;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.diagram.internal.DelayedSystem;
import org.intersample.core.internal.Checks;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;

/**
 * The steady response of a wired loop to a sinusoid e^{jωt}, for jobs with one output each. With N ticks of h in a frame, and a period of n_t ticks, the
 * output of job t has N/n_t harmonics U_t[m], at ω + 2πm/(Nh). With z_l = e^{j(ωh + 2πl/N)}:
 *
 * <pre>
 * held at the tick:   U_t[l mod N/n_t] · (1/n_t)·Σ_{i&lt;n_t} z_l^{−i}
 * to a signal:        times the hold model at the tick, with the delays, at z_l
 * read by job q:      harmonic m is the sum over all l with l mod N/n_q = m
 * computed:           times K_q at that harmonic
 * </pre>
 *
 * That is one sparse linear system. A fast job's harmonics meet only through slower jobs, so they are eliminated first, and the work grows with N. This
 * class holds what depends on the plant and the timing alone, and {@link HarmonicResponse} adds the controllers.
 */
public final class Harmonics {
    private final Wiring wiring;
    private final Schedule schedule;
    private final int errors;
    private final int jobs;
    private final Aliases aliases;
    private final int[] firstUnknowns;
    private final int unknowns;
    private final List<Coupling> couplings = new ArrayList<>();
    private final int[] drivers;
    private final SparseElimination elimination;
    private final int[][] places;

    /**
     * The way from one job's output to an input of another, or of itself. Harmonics whose numbers agree modulo {@code classes} take it to the same entry.
     *
     * @param signal the plant's output on the way, or −1 if the held output is read itself, {@code lag} ticks after its sample
     */
    record Coupling(int reader, int input, int writer, int signal, long lag, int classes) {}

    /** What the plant and the holds do at one frequency. Complex arrays hold real and imaginary parts in turn. */
    public static final class Sample {
        /** For each job, z − 1 at each of its harmonics. */
        final double[][] points;

        /** For each coupling, its sum over each class. */
        final double[][] gains;

        /** For each error and job, what U[0] puts on the input's own frequency. */
        final double[][] base;

        /** For each pair of the jobs that drive the plant, the weights of the errors' mean square at all other frequencies. */
        final double[][] ripple;

        private Sample(double[][] points, double[][] gains, double[][] base, double[][] ripple) {
            this.points = points;
            this.gains = gains;
            this.base = base;
            this.ripple = ripple;
        }
    }

    /** The errors are the plant's first outputs. Of the jobs, only their periods, delays and what they read count. */
    public Harmonics(Wiring wiring, int errors) {
        this.wiring = wiring;
        this.schedule = wiring.schedule();
        this.errors = errors;
        this.jobs = wiring.jobs().size();
        DelayedSystem driven = wiring.plant()
                .lastInputs(
                        wiring.jobs().stream().mapToDouble(Wiring.Job::delay).toArray());
        this.aliases = new Aliases(driven, errors, schedule.tick());
        this.drivers = driven.lanes().stream()
                .mapToInt(DelayedSystem.Lane::input)
                .distinct()
                .sorted()
                .toArray();
        this.firstUnknowns = new int[jobs];
        int count = 0;
        for (int job : IntStream.range(0, jobs)
                .boxed()
                .sorted(Comparator.comparing(schedule.strides()::get))
                .toList()) {
            firstUnknowns[job] = count;
            count += schedule.samples(job);
        }
        this.unknowns = count;
        findCouplings(driven.rational(), driven.selector());
        List<NavigableSet<Integer>> pattern = Stream.<NavigableSet<Integer>>generate(TreeSet::new)
                .limit(count)
                .toList();
        couplings.forEach(coupling -> IntStream.range(0, coupling.classes()).forEach(c -> {
            int row = unknown(coupling.reader(), c);
            int column = unknown(coupling.writer(), c);
            if (row != column) {
                pattern.get(Math.min(row, column)).add(Math.max(row, column));
            }
        }));
        this.elimination = new SparseElimination(pattern);
        this.places = couplings.stream()
                .map(coupling -> IntStream.range(0, coupling.classes())
                        .map(c -> elimination.place(unknown(coupling.reader(), c), unknown(coupling.writer(), c)))
                        .toArray())
                .toArray(int[][]::new);
    }

    private void findCouplings(Realization rational, Matrix selector) {
        for (int reader = 0; reader < jobs; reader++) {
            List<Integer> reads = wiring.jobs().get(reader).reads();
            for (int input = 0; input < reads.size(); input++) {
                int signal = reads.get(input);
                for (int writer = 0; writer < jobs; writer++) {
                    int classes = classes(reader, writer);
                    if (signal == rational.outputs() + writer) {
                        long lag =
                                wiring.ticks(wiring.jobs().get(writer).delay()).ceiling();
                        couplings.add(new Coupling(reader, input, writer, -1, lag, classes));
                    } else if (signal < rational.outputs() && reaches(rational, selector, writer, signal)) {
                        couplings.add(new Coupling(reader, input, writer, signal, 0, classes));
                    }
                }
            }
        }
    }

    private static boolean reaches(Realization rational, Matrix selector, int writer, int signal) {
        return IntStream.range(0, selector.rows())
                .anyMatch(lane -> selector.get(lane, writer) != 0
                        && rational.channels(signal, signal + 1, lane, lane + 1)
                                        .pruned()
                                        .order()
                                > 0);
    }

    private int classes(int first, int second) {
        return Schedule.leastCommonMultiple(schedule.samples(first), schedule.samples(second));
    }

    /** The number of a job's harmonic in the linear system. */
    int unknown(int job, int harmonic) {
        return firstUnknowns[job] + harmonic % schedule.samples(job);
    }

    int unknowns() {
        return unknowns;
    }

    Wiring wiring() {
        return wiring;
    }

    List<Coupling> couplings() {
        return couplings;
    }

    /** Where the classes of a coupling stand in the matrix. */
    int[] places(int coupling) {
        return places[coupling];
    }

    SparseElimination elimination() {
        return elimination;
    }

    /** The jobs that the plant reads. */
    int[] drivers() {
        return drivers;
    }

    /** At a frequency in rad/s, above 0 and up to the tick's Nyquist frequency. */
    public Sample at(double frequency) {
        Checks.notInterrupted();
        double turns = frequency * schedule.frame() / (2 * Math.PI);
        // On a multiple of the frame's rate, one harmonic would meet the integrators' poles.
        double angle = frequency
                * schedule.tick()
                * (turns > 0.5 && Math.abs(turns - Math.rint(turns)) < 1e-7 * turns ? 1 - 3e-7 : 1);
        Sample sample = new Sample(
                IntStream.range(0, jobs).mapToObj(job -> points(job, angle)).toArray(double[][]::new),
                couplings.stream()
                        .map(coupling -> new double[2 * coupling.classes()])
                        .toArray(double[][]::new),
                new double[errors][2 * jobs],
                IntStream.range(0, drivers.length * drivers.length)
                        .mapToObj(pair ->
                                new double[2 * classes(drivers[pair / drivers.length], drivers[pair % drivers.length])])
                        .toArray(double[][]::new));
        Aliases.Totals totals = aliases.totals();
        double[] holds = new double[2 * jobs];
        for (int l = 0; l < schedule.ticks(); l++) {
            double harmonic = reduced(angle, l, schedule.ticks());
            Complex point = Resolvent.onCircle(harmonic);
            holds(sample, l, point, holds);
            if (l == 0) {
                addFirst(sample, aliases.at(angle), holds, totals);
            } else {
                totals.moveTo(harmonic, point);
                addRipple(sample, l, totals, holds);
            }
            addGains(sample, l, harmonic, totals, holds);
        }
        return sample;
    }

    /** angle + 2πk/count, between −π and π, and with all its digits for k = 0. */
    private static double reduced(double angle, int k, int count) {
        double turns = Math.rint(angle / (2 * Math.PI) + (double) k / count);
        return angle + 2 * Math.PI * (k - turns * count) / count;
    }

    private double[] points(int job, double angle) {
        int count = schedule.samples(job);
        double own = angle * schedule.strides().get(job);
        double[] points = new double[2 * count];
        for (int m = 0; m < count; m++) {
            Complex point = Resolvent.onCircle(reduced(own, m, count));
            points[2 * m] = point.re();
            points[2 * m + 1] = point.im();
        }
        return points;
    }

    /** (1 − z^{−n})/(n·(1 − z⁻¹)) for each job. On the unit circle, 1 − z⁻¹ is minus the conjugate of z − 1. */
    private void holds(Sample sample, int l, Complex point, double[] holds) {
        double squared = point.re() * point.re() + point.im() * point.im();
        for (int job = 0; job < jobs; job++) {
            double[] own = sample.points[job];
            int m = 2 * l % own.length;
            double scale = own.length / (2 * squared * schedule.ticks());
            holds[2 * job] = (own[m] * point.re() + own[m + 1] * point.im()) * scale;
            holds[2 * job + 1] = (own[m] * point.im() - own[m + 1] * point.re()) * scale;
        }
    }

    /** The input's own harmonic, where the errors nearly cancel, so that a₀ and the ripple must be kept apart. It leaves the hold model in the totals. */
    private void addFirst(Sample sample, Aliases.At parts, double[] holds, Aliases.Totals totals) {
        for (int job = 0; job < jobs; job++) {
            for (int row = 0; row < parts.base().rows(); row++) {
                totals.re[row][job] = parts.base().re(row, job) + parts.folded().re(row, job);
                totals.im[row][job] = parts.base().im(row, job) + parts.folded().im(row, job);
            }
            for (int row = 0; row < errors; row++) {
                add(
                        sample.base[row],
                        job,
                        parts.base().re(row, job),
                        parts.base().im(row, job),
                        holds,
                        job);
            }
        }
        for (int pair = 0; pair < sample.ripple.length; pair++) {
            int first = drivers[pair / drivers.length];
            int second = drivers[pair % drivers.length];
            addWeight(
                    sample,
                    pair,
                    0,
                    parts.ripple().re(first, second),
                    parts.ripple().im(first, second),
                    holds);
        }
    }

    private void addRipple(Sample sample, int l, Aliases.Totals totals, double[] holds) {
        for (int pair = 0; pair < sample.ripple.length; pair++) {
            int first = drivers[pair / drivers.length];
            int second = drivers[pair % drivers.length];
            double re = 0;
            double im = 0;
            for (int row = wiring.plant().outputs(); row < totals.re.length; row++) {
                re += totals.re[row][first] * totals.re[row][second] + totals.im[row][first] * totals.im[row][second];
                im += totals.re[row][first] * totals.im[row][second] - totals.im[row][first] * totals.re[row][second];
            }
            addWeight(sample, pair, l, re, im, holds);
        }
    }

    /** Adds the weight, times the first job's conjugate hold and the second's hold. */
    private void addWeight(Sample sample, int pair, int l, double re, double im, double[] holds) {
        int first = 2 * drivers[pair / drivers.length];
        add(
                sample.ripple[pair],
                l,
                re * holds[first] + im * holds[first + 1],
                im * holds[first] - re * holds[first + 1],
                holds,
                drivers[pair % drivers.length]);
    }

    private void addGains(Sample sample, int l, double harmonic, Aliases.Totals totals, double[] holds) {
        for (int k = 0; k < couplings.size(); k++) {
            Coupling coupling = couplings.get(k);
            int writer = coupling.writer();
            if (coupling.signal() < 0) {
                double phase = -harmonic * coupling.lag();
                add(sample.gains[k], l, Math.cos(phase), Math.sin(phase), holds, writer);
            } else {
                add(
                        sample.gains[k],
                        l,
                        totals.re[coupling.signal()][writer],
                        totals.im[coupling.signal()][writer],
                        holds,
                        writer);
            }
        }
    }

    /** Adds a number times a job's hold to the class of harmonic l. */
    private static void add(double[] sums, int l, double re, double im, double[] holds, int job) {
        int place = 2 * l % sums.length;
        sums[place] += re * holds[2 * job] - im * holds[2 * job + 1];
        sums[place + 1] += re * holds[2 * job + 1] + im * holds[2 * job];
    }
}
