package org.intersample.redesign.fault;

/** A reason not to ship a design, with a sentence that says what would go wrong on the machine. */
public record DesignFault(FaultKind kind, String sentence) {}
