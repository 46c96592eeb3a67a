package org.intersample.redesign.internal.verdict;

import java.util.List;
import org.intersample.core.internal.PeakSearch;
import org.intersample.redesign.internal.objective.RatioKind;

/** A digital controller's loop with one plant, plain or a diagram, as a search for gains sees it. Frequencies are in rad/s. Costly values are computed on first use. */
public interface JudgedPlant {
    boolean isStable();

    double spectralRadius();

    /** Of the entries of {@link #ratios}. */
    List<RatioKind> kinds();

    double[] ratios(double frequency);

    /** Rising frequencies between which the ratios of a stable loop are smooth. */
    double[] frequencies();

    /** A figure; infinite if the loop is unstable. */
    PeakSearch.Peak peak(RatioKind kind);

    /** The analog loop's peak sensitivity at a task. */
    double analogSensitivity(int task);
}
