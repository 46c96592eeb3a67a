package org.intersample.core.inversion;

/**
 * The error e = r − y over the window. With several outputs, |e| is the Euclidean length.
 *
 * @param l2 the square root of ∫|e|² dt
 * @param sup the largest |e|, between the samples too
 * @param sampleRms the root mean square of |e| over the samples, both ends of the window included
 * @param sampleMax the largest |e| at a sample
 */
public record TrackingError(double l2, double sup, double sampleRms, double sampleMax) {}
