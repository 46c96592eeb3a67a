package org.intersample.redesign.internal.verdict;

import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.lifting.internal.StepReading;
import org.intersample.lifting.internal.frame.StepResponses;
import org.intersample.lifting.internal.frame.Wiring;
import org.intersample.redesign.internal.loop.AnalogDiagram;
import org.intersample.redesign.internal.loop.CheckedDiagram;
import org.intersample.redesign.internal.objective.RatioKind;

/** One closed loop of a diagram on one plant, analog or digital, with what can be asked of both. Frequencies are in rad/s, and tasks count from 0. */
public sealed interface DiagramView {
    CheckedDiagram.Case plant();

    boolean isStable();

    /** The analog loop's degradation and noise ratio are 1. */
    PeakSearch.Peak peak(RatioKind kind);

    double ratio(RatioKind kind, double frequency);

    double[] frequencies();

    MarginSearch.Found margins(int task);

    /** In degrees. It costs far less than the other margins. */
    double phaseMargin(int task);

    /** Its signals are those of {@link AnalogDiagram#signals}. */
    StepResponses steps();

    /** Its signals are all of the diagram's, and then the tasks. */
    Wiring shown();

    /** From a step in a reference to what follows it, which is w for the error r − w. Empty if the reference stands in no error. */
    default Optional<StepReading> following(StepResponses steps, int reference) {
        Matrix direct = CheckedDiagram.feedthrough(plant().analog());
        return IntStream.range(0, plant().analog().diagram().errors().size())
                .filter(error -> direct.get(error, reference) != 0)
                .mapToObj(error -> steps.following(reference, error).asRemainderOf(direct.get(error, reference)))
                .findFirst();
    }

    /** The analog loop, whose responses are read at about this many seconds apart. */
    record Analog(CheckedDiagram.Case plant, double spacing) implements DiagramView {
        @Override
        public boolean isStable() {
            return true;
        }

        @Override
        public PeakSearch.Peak peak(RatioKind kind) {
            return kind.figure() == RatioKind.Figure.SENSITIVITY
                    ? plant.analog().peakSensitivity(kind.task())
                    : new PeakSearch.Peak(0, 1);
        }

        @Override
        public double ratio(RatioKind kind, double frequency) {
            return kind.figure() == RatioKind.Figure.SENSITIVITY
                    ? plant.analog().sensitivity(kind.task(), frequency).abs()
                    : 1;
        }

        @Override
        public double[] frequencies() {
            return plant.analog().frequencies();
        }

        @Override
        public MarginSearch.Found margins(int task) {
            return plant.analog().margins(task);
        }

        @Override
        public double phaseMargin(int task) {
            return margins(task).phase();
        }

        @Override
        public StepResponses steps() {
            return new StepResponses(
                    Wiring.analog(Realizations.of(plant.analog().closed()), spacing));
        }

        @Override
        public Wiring shown() {
            return Wiring.analog(plant.analog().shownClosed(), spacing);
        }
    }

    /** A digital loop. */
    record Digital(DiagramAssessment.OnCase loop) implements DiagramView {
        @Override
        public CheckedDiagram.Case plant() {
            return loop.loop().plant();
        }

        @Override
        public boolean isStable() {
            return loop.isStable();
        }

        @Override
        public PeakSearch.Peak peak(RatioKind kind) {
            return loop.peak(kind);
        }

        @Override
        public double ratio(RatioKind kind, double frequency) {
            return loop.ratio(kind, frequency);
        }

        @Override
        public double[] frequencies() {
            return loop.frequencies();
        }

        @Override
        public MarginSearch.Found margins(int task) {
            return loop.margins(task).all();
        }

        @Override
        public double phaseMargin(int task) {
            return loop.margins(task).phase();
        }

        @Override
        public StepResponses steps() {
            return loop.steps();
        }

        @Override
        public Wiring shown() {
            AnalogDiagram analog = plant().analog();
            return new Wiring(
                    analog.shown(),
                    loop.loop().jobs(loop.tasks(), analog.diagram().shown()));
        }
    }
}
