package org.intersample.io.internal.model;

/** The values that a parameter may take: {@code low <= nominal <= high} and {@code low < high}. */
public record ParameterRange(String name, double nominal, double low, double high) {}
