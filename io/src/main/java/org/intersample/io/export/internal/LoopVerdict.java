package org.intersample.io.export.internal;

import java.util.List;
import java.util.Optional;
import org.intersample.core.Norm;

/**
 * What became of the loop with a rounded controller.
 *
 * @param error the exact error, if that was certified
 * @param note a sentence with the loop's figures, or one that says that no loop was checked
 */
public record LoopVerdict(Optional<Norm> error, String note, List<Shortfall> faults) {}
