package org.intersample.redesign.internal;

import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.ComplexMatrix;

/** Complex values indexed by [entry][grid point], so that loops over the grid vectorize. */
final class Field {
    final double[][] re;
    final double[][] im;

    Field(int entries, int points) {
        re = new double[entries][points];
        im = new double[entries][points];
    }

    void set(int entry, int point, double real, double imaginary) {
        re[entry][point] = real;
        im[entry][point] = imaginary;
    }

    ComplexMatrix matrix(int rows, int point) {
        double[] real = new double[re.length];
        double[] imaginary = new double[re.length];
        for (int e = 0; e < re.length; e++) {
            real[e] = re[e][point];
            imaginary[e] = im[e][point];
        }
        return ComplexMatrix.of(rows, re.length / rows, real, imaginary);
    }

    void add(Field other) {
        for (int e = 0; e < re.length; e++) {
            RowKernels.add(re[e], 0, 1, other.re[e]);
            RowKernels.add(im[e], 0, 1, other.im[e]);
        }
    }
}
