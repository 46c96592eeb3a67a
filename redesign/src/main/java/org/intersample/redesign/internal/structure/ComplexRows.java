package org.intersample.redesign.internal.structure;

import java.util.Arrays;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.ComplexMatrix;

/** Rows of complex values, each with one value for every grid point, so that loops over the grid vectorize. */
public final class ComplexRows {
    public final double[][] re;
    public final double[][] im;

    public ComplexRows(int entries, int points) {
        re = new double[entries][points];
        im = new double[entries][points];
    }

    public void add(int entry, int point, double real, double imaginary) {
        re[entry][point] += real;
        im[entry][point] += imaginary;
    }

    public void set(int entry, int point, double real, double imaginary) {
        re[entry][point] = real;
        im[entry][point] = imaginary;
    }

    public ComplexMatrix matrix(int rows, int point) {
        double[] real = new double[re.length];
        double[] imaginary = new double[re.length];
        for (int e = 0; e < re.length; e++) {
            real[e] = re[e][point];
            imaginary[e] = im[e][point];
        }
        return ComplexMatrix.of(rows, re.length / rows, real, imaginary);
    }

    public void add(ComplexRows other) {
        for (int e = 0; e < re.length; e++) {
            RowKernels.add(re[e], 0, 1, other.re[e]);
            RowKernels.add(im[e], 0, 1, other.im[e]);
        }
    }

    /** A copy with zeros at further points. */
    public ComplexRows widened(int points) {
        ComplexRows wider = new ComplexRows(re.length, 0);
        for (int e = 0; e < re.length; e++) {
            wider.re[e] = Arrays.copyOf(re[e], points);
            wider.im[e] = Arrays.copyOf(im[e], points);
        }
        return wider;
    }
}
