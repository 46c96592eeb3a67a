package org.intersample.redesign.internal.verdict;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.Text;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.lifting.task.Firmware;
import org.intersample.lifting.task.LoopRun;
import org.intersample.redesign.internal.loop.AnalogFeedback;
import org.intersample.redesign.internal.loop.CheckedLoop;
import org.intersample.redesign.internal.loop.LoopSteps;
import org.intersample.redesign.internal.objective.WholeLoop;

/** One closed loop on one plant, analog or digital, with what can be asked of both. Frequencies are in rad/s. */
public sealed interface LoopView {
    String NO_FIRMWARE = "the analog loop runs no firmware; use run(), or the behaviour of a design";

    CheckedLoop.Plant plant();

    boolean isStable();

    /** The three ratios, with frequencies in place of angles. The analog loop's first two are 1. */
    WholeLoop.Figures figures();

    WholeLoop.Ratios ratios(double frequency);

    /** At the plant's input. */
    ComplexMatrix loopGain(double frequency);

    /** Rising frequencies that resolve the loop. */
    double[] frequencies();

    MarginSearch.Found margins();

    /** One that may take steps of about this many seconds, where it has a choice. */
    LoopSteps steps(double spacing);

    /** With other code in place of a digital controller. */
    LoopRun run(Firmware firmware);

    /** The analog loop, and the same in natural units. */
    record Analog(CheckedLoop.Plant plant, AnalogFeedback natural) implements LoopView {
        @Override
        public boolean isStable() {
            return true;
        }

        @Override
        public WholeLoop.Figures figures() {
            return new WholeLoop.Figures(
                    new PeakSearch.Peak(0, 1), new PeakSearch.Peak(0, 1), natural.peakSensitivity());
        }

        @Override
        public WholeLoop.Ratios ratios(double frequency) {
            return new WholeLoop.Ratios(1, 1, natural.sensitivity(frequency));
        }

        @Override
        public ComplexMatrix loopGain(double frequency) {
            return plant.analog().loopGain(frequency);
        }

        @Override
        public double[] frequencies() {
            return plant.analog().frequencies();
        }

        @Override
        public MarginSearch.Found margins() {
            return plant.analog().margins();
        }

        @Override
        public LoopSteps steps(double spacing) {
            return plant.analog().steps(spacing);
        }

        @Override
        public LoopRun run(Firmware firmware) {
            throw new BadInputException(NO_FIRMWARE);
        }
    }

    /** A digital loop, whose responses end at the Nyquist frequency. */
    record Digital(Assessment design, Assessment.OnPlant loop) implements LoopView {
        @Override
        public CheckedLoop.Plant plant() {
            return design.loop().analog().plants().get(loop.index());
        }

        @Override
        public boolean isStable() {
            return loop.isStable();
        }

        @Override
        public WholeLoop.Figures figures() {
            UnaryOperator<PeakSearch.Peak> inFrequency =
                    peak -> new PeakSearch.Peak(peak.at() / design.loop().period(), peak.value());
            WholeLoop.Figures figures = loop.figures();
            return new WholeLoop.Figures(
                    inFrequency.apply(figures.degradation()),
                    inFrequency.apply(figures.noiseRatio()),
                    inFrequency.apply(figures.sensitivity()));
        }

        @Override
        public WholeLoop.Ratios ratios(double frequency) {
            return loop.whole()
                    .ratios(
                            angle(frequency),
                            design.loop().units().controller(Angles.response(design.controller(), angle(frequency))));
        }

        @Override
        public ComplexMatrix loopGain(double frequency) {
            return Angles.response(design.controller(), angle(frequency))
                    .times(loop.feedback().held(angle(frequency)).discrete());
        }

        private double angle(double frequency) {
            double angle = frequency * design.loop().period();
            if (angle > Math.PI * (1 + 1e-12)) {
                throw new BadInputException("the frequency " + Text.number(frequency)
                        + " rad/s is above the Nyquist frequency; give at most "
                        + Text.number(Math.PI / design.loop().period()));
            }
            return angle;
        }

        @Override
        public double[] frequencies() {
            return Arrays.stream(loop.whole().angles(design.controller(), loop.poles()))
                    .map(angle -> angle / design.loop().period())
                    .toArray();
        }

        @Override
        public MarginSearch.Found margins() {
            return loop.margins();
        }

        @Override
        public LoopSteps steps(double spacing) {
            return loop.feedback().steps(design.controller());
        }

        @Override
        public LoopRun run(Firmware firmware) {
            return loop.feedback().run(firmware);
        }
    }
}
