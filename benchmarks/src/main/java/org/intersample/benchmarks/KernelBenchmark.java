package org.intersample.benchmarks;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.intersample.core.linalg.Matrix;
import org.openjdk.jmh.annotations.Benchmark;

/** The dense kernels of {@link Matrix} beside EJML's, which they replace. */
public class KernelBenchmark extends Timed {
    private final Random random = new Random(1);
    private final Matrix matrix = Matrix.of(150, 150, (i, j) -> random.nextGaussian());
    private final DMatrixRMaj flat = new DMatrixRMaj(matrix.toArray());

    @Benchmark
    public Matrix product() {
        return matrix.times(matrix);
    }

    @Benchmark
    public DMatrixRMaj productByEjml() {
        return CommonOps_DDRM.mult(flat, flat, null);
    }

    @Benchmark
    public Matrix solve() {
        return matrix.solve(matrix);
    }

    @Benchmark
    public DMatrixRMaj solveByEjml() {
        DMatrixRMaj solution = new DMatrixRMaj(flat.numRows, flat.numCols);
        CommonOps_DDRM.solve(flat, flat, solution);
        return solution;
    }
}
