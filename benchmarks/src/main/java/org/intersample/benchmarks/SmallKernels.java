package org.intersample.benchmarks;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.intersample.core.internal.RealFourier;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.LeastDistance;
import org.intersample.core.linalg.internal.RightSingularVectors;
import org.ojalgo.data.transform.DiscreteFourierTransform;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.store.GenericStore;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;
import org.ojalgo.scalar.ComplexNumber;
import org.openjdk.jmh.annotations.Benchmark;

/** The kernels that a design calls at every frequency or cut, beside ojAlgo's, which they replace. */
public class SmallKernels extends Timed {
    private static final int SIZE = 12;
    private static final int UNKNOWNS = 64;
    private static final int CUTS = 200;
    /** The length of the transforms in a design with 2,048 taps. */
    private static final int SAMPLES = 16_384;

    private final Random random = new Random(1);
    private final double[] re = gaussians(SIZE * SIZE);
    private final double[] im = gaussians(SIZE * SIZE);
    private final ComplexMatrix block = ComplexMatrix.of(SIZE, SIZE, re, im);
    private final ComplexMatrix identity = ComplexMatrix.of(Matrix.identity(SIZE));
    private final GenericStore<ComplexNumber> stored = GenericStore.C128.make(SIZE, SIZE);
    private final double[][] slopes =
            Stream.generate(() -> gaussians(UNKNOWNS)).limit(CUTS).toArray(double[][]::new);
    /** Each cut leaves room around the point whose entries are all 1, so together they have a solution. */
    private final double[] room = Stream.of(slopes)
            .mapToDouble(row -> Arrays.stream(row).sum() + random.nextDouble())
            .toArray();

    private final double[] sequence = gaussians(SAMPLES);
    private final RealFourier fourier = new RealFourier(SAMPLES);
    private final DiscreteFourierTransform fourierOfOjAlgo = DiscreteFourierTransform.newInstance(SAMPLES);

    public SmallKernels() {
        for (int i = 0; i < SIZE * SIZE; i++) {
            stored.set(i / SIZE, i % SIZE, ComplexNumber.of(re[i], im[i]));
        }
    }

    private double[] gaussians(int count) {
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }

    @Benchmark
    public RightSingularVectors singularVectors() {
        return RightSingularVectors.of(block, identity);
    }

    @Benchmark
    public MatrixStore<ComplexNumber> singularVectorsByOjAlgo() {
        SingularValue<ComplexNumber> decomposition = SingularValue.C128.make(stored);
        decomposition.decompose(stored);
        return decomposition.getV();
    }

    @Benchmark
    public double[][] fourier() {
        return fourier.transform(sequence);
    }

    @Benchmark
    public MatrixStore<ComplexNumber> fourierByOjAlgo() {
        return fourierOfOjAlgo.transform(sequence);
    }

    @Benchmark
    public Optional<double[]> leastDistance() {
        return LeastDistance.solve(slopes, room, UNKNOWNS);
    }

    @Benchmark
    public Optimisation.Result leastDistanceByOjAlgo() {
        return ConvexSolver.newBuilder()
                .objective(R064Store.FACTORY.makeEye(UNKNOWNS, UNKNOWNS), R064Store.FACTORY.make(UNKNOWNS, 1))
                .inequalities(RawStore.wrap(slopes), R064Store.FACTORY.column(room))
                .build()
                .solve();
    }
}
