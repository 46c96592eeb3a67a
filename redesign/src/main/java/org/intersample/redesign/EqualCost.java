package org.intersample.redesign;

/** A truncation, and the FIR design with as many taps as fit in the same multiplications per sample. */
public record EqualCost(int order, Outcome truncation, int taps, Outcome fir) {}
