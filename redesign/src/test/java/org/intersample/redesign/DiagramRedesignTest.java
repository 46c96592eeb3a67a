package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.intersample.core.lti.Models.tf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.intersample.core.BadInputException;
import org.intersample.core.Norm;
import org.intersample.core.diagram.Diagram;
import org.intersample.core.internal.Text;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.lifting.Margins;
import org.intersample.lifting.task.LoopRun;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.fault.DesignFault;
import org.intersample.redesign.fault.FaultKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiagramRedesignTest {
    private static final String PLANT = """
            i = (v - Kt*w)/(L*s + R)
            w = (Kt*i - load)/(J*s + b)
            wf = w/(0.0005*s + 1)""";
    private static final String CONTROLLER = """
            iref = (kpw + kiw/s)*(r - wf)
            v = (kpi + kii/s)*(iref - i)""";

    private static Diagram drive(String plant, String controller) {
        return Diagram.of(plant, controller)
                .withInputs("r", "load")
                .withErrors("r - w")
                .withParameters(Map.of("L", 1.2e-3, "R", 0.6, "Kt", 0.08, "J", 1.5e-4, "b", 1e-4))
                .withParameters(Map.of("kpi", 4.5, "kii", 2260.0, "kpw", 0.75, "kiw", 75.0));
    }

    private static DiagramRedesign timed(Diagram drive) {
        return DiagramRedesign.of(drive, Map.of("iref", 1e-3, "v", 1e-4))
                .withComputationDelay("iref", 5e-4)
                .withComputationDelay("v", 1e-4);
    }

    private static final DiagramRedesign DRIVE = timed(drive(PLANT, CONTROLLER));

    private static void assertNear(double found, double expected, double share) {
        assertThat(found).isCloseTo(expected, within(share * Math.abs(expected)));
    }

    /** The values were computed apart from this code. To have them again, solve the harmonic system of docs/theory.md on a fine grid. */
    @Test
    void driveHasItsReferenceFigures() {
        DiagramDesign tustin = DRIVE.withWeight(tf("100/(s + 100)")).design(Method.TUSTIN);
        assertNear(DRIVE.analog().get(0).peakSensitivity("iref").value(), 1.27871, 1e-4);
        assertNear(tustin.spectralRadius(), 0.870349, 1e-5);
        assertNear(tustin.degradation().value(), 1.74172, 1e-4);
        assertNear(tustin.noiseRatio().value(), 1.8504, 1e-4);
        assertNear(tustin.peakSensitivity("iref").value(), 2.07408, 1e-4);
        assertNear(tustin.peakSensitivity("v").value(), 1.73292, 1e-4);
        Norm error = tustin.error().orElseThrow();
        assertThat(0.167144).isBetween(error.lower() * (1 - 1e-5), error.upper() * (1 + 1e-5));
        assertThat(error.upper() / error.lower()).isLessThan(1 + 2e-5);
    }

    @ParameterizedTest
    @CsvSource({
        "250/(s(s+2)), 20 + 250/s + 0.36s/(0.002s+1), 0.005, 0.001",
        "10/(s(s+1)), (0.416s+1)/(0.139s+1), 0.157, 0",
        "1/(0.002s+0.1), 4 + 300/s, 1e-4, 1.5e-4",
        "1/(s^2-4), 40(s+2.5)(s+0.5)/(s(0.02s+1)(s+8)), 0.01, 0.004",
        "2exp(-3.3s)/(20s+1), 1.2 + 0.06/s, 1, 0.4",
        "1/(0.004s+0.2), 8 + 900s/(s^2+314^2), 1e-4, 1e-4"
    })
    void oneLoopInBothFormsHasTheSameFigures(String plant, String controller, double period, double delay) {
        Design plain = Redesign.of(tf(plant), tf(controller))
                .period(period)
                .withComputationDelay(delay)
                .tustin();
        Diagram diagram = Diagram.of("y = (" + plant + ")*u", "u = (" + controller + ")*(r - y)")
                .withInputs("r")
                .withErrors("r - y");
        DiagramDesign named = DiagramRedesign.of(diagram, period)
                .withComputationDelay("u", delay)
                .design(Method.TUSTIN);

        assertNear(named.spectralRadius(), plain.spectralRadius(), 1e-9);
        assertNear(named.degradation().value(), plain.degradation().value(), 1e-3);
        assertNear(named.noiseRatio().value(), plain.noiseRatio().value(), 1e-4);
        assertNear(named.peakSensitivity("u").value(), plain.peakSensitivity().value(), 1e-4);
        assertThat(named.faults())
                .extracting(DesignFault::kind)
                .isEqualTo(
                        plain.faultsWithKinds().stream().map(DesignFault::kind).toList());
        if (!plant.contains("exp")) {
            assertNear(named.error().orElseThrow().upper(), plain.error().upper(), 2e-5);
        }
        Behaviour one = plain.behaviours().get(0);
        DiagramBehaviour other = named.behaviours().get(0);
        assertNear(other.margins("u").phase(), one.margins().phase(), 1e-6);
        assertNear(other.margins("u").gainIncrease(), one.margins().gainIncrease(), 1e-4);
        assertNear(other.margins("u").gainDecrease(), one.margins().gainDecrease(), 1e-4);
        assertNear(other.margins("u").delay(), one.margins().delay(), 1e-4);
        assertThat(other.stepFigures("r").orElseThrow().overshoot())
                .isCloseTo(one.stepFigures(0).overshoot(), within(1e-4));
        assertNear(other.loadStep("load at u").peak(), one.loadStep(0).peak(), 1e-4);
    }

    @Test
    void marginsWithSeveralRatesAreWhereTheLoopTurnsUnstable() {
        DiagramDesign tustin = DRIVE.design(Method.TUSTIN);
        for (Task task : tustin.tasks()) {
            Margins margins = tustin.behaviours().get(0).margins(task.name());
            for (double side : new double[] {0.999, 1.001}) {
                List<Task> louder = tustin.tasks().stream()
                        .map(one -> one.equals(task)
                                ? one.withController(one.controller().times(side * margins.gainIncrease()))
                                : one)
                        .toList();
                assertThat(DRIVE.assess("louder", louder).isStable()).isEqualTo(side < 1);
                assertThat(DRIVE.withComputationDelay(task.name(), task.delay() + side * margins.delay())
                                .design(Method.TUSTIN)
                                .isStable())
                        .isEqualTo(side < 1);
            }
        }
    }

    @Test
    void retunedGainsMeetTheirLimitsAndAreJudgedAsPrinted() {
        DiagramComparison comparison =
                DRIVE.withTune("kpi", "kii", "kpw", "kiw").withNoiseLimit(2).compare();
        DiagramDesign retuned = comparison.recommendation().orElseThrow();
        DiagramDesign lead = comparison.designs().get(2);
        assertThat(retuned.method()).isEqualTo("retuned");
        assertThat(retuned.faults()).isEmpty();
        // A sequential linear program attains 1.52656 and 1.45832.
        assertThat(retuned.degradation().value()).isLessThan(1.005 * 1.52656);
        assertThat(lead.degradation().value()).isLessThan(1.005 * 1.45832);
        assertThat(lead.parameters()).containsKeys("lead_iref", "lead_v");
        assertThat(comparison.advice()).contains("retuned-lead would reach");

        DiagramDesign pasted = timed(drive(PLANT, CONTROLLER).withParameters(retuned.parameters()))
                .design(Method.TUSTIN);
        assertThat(pasted.spectralRadius()).isEqualTo(retuned.spectralRadius());
    }

    @Test
    void presentGainsStayIfTheyAreGoodEnough() {
        DiagramComparison comparison =
                DRIVE.withTune("kpi", "kpw", "kiw").withSensitivityLimit(2.1).compare();
        assertThat(comparison.recommendation().orElseThrow().method()).isEqualTo("tustin");
        assertThat(comparison.advice()).contains("good enough", "Tuning (retuned)");
        assertThat(DRIVE.compare().advice()).contains("under tune");
    }

    @Test
    void unstableGainsAreRetunedOverAllPlants() {
        DiagramRedesign slow = DRIVE.withComputationDelay("v", 5e-4)
                .withDelayTolerance("iref", 3e-4, 8e-4)
                .withTolerances(List.of(new Tolerance("J", 1.2e-4, 2e-4)))
                .withTune("kpi", "kii", "kpw", "kiw");
        assertThat(slow.design(Method.TUSTIN).isStable()).isFalse();
        DiagramDesign retuned = slow.design(Method.RETUNED);
        assertThat(retuned.behaviours()).hasSize(1 + 4 + 16).allMatch(DiagramBehaviour::isStable);
        assertThat(retuned.faults()).isEmpty();
    }

    @Test
    void aTaskHasOneIntegratorHoweverItIsWritten() {
        DiagramDesign spread = timed(drive(
                        PLANT, "iref = kpw*r - kpw*wf + kiw/s*r - kiw/s*wf\nv = v/(kpi/kii*s + 1) + kpi*(iref - i)"))
                .design(Method.TUSTIN);
        assertThat(spread.tasks()).allMatch(task -> task.controller().order() == 1);
        assertNear(spread.degradation().value(), 1.74172, 1e-4);
    }

    @Test
    void equationsInZAreJudgedAsTheyStand() {
        String tustin = "iref = iref/z + (kpw*(1 - 1/z) + kiw*0.0005*(1 + 1/z))*(r - wf)";
        assertNear(
                timed(drive(PLANT, CONTROLLER).withDigitalController(tustin))
                        .digitalController()
                        .orElseThrow()
                        .degradation()
                        .value(),
                1.74172,
                1e-4);
        Function<String, List<FaultKind>> kinds =
                line -> timed(drive(PLANT, CONTROLLER).withDigitalController(line))
                        .digitalController()
                        .orElseThrow()
                        .faults()
                        .stream()
                        .map(DesignFault::kind)
                        .toList();
        assertThat(kinds.apply("iref = (kpw + kiw*0.001/(z - 0.99))*(r - wf)")).contains(FaultKind.LOST_INTEGRATOR);
        assertThat(kinds.apply("iref = (kpw + kiw*0.001/(z - 1))*(0.9*r - wf)")).contains(FaultKind.STEADY_ERROR);
    }

    /** The analog cross errors are exactly 0 here, so their rounding must neither scale the errors nor count as a steady error. */
    @Test
    void exactDecouplingIsJudgedLikeItsSeparateAxes() {
        Diagram axes = Diagram.of(
                        "id = (vd + we*Lq*iq)/(Ld*s + 0.05)\niq = (vq - we*Ld*id - emf)/(Lq*s + 0.05)",
                        "vd = (0.9 + 250/s)*(rd - id) - we*Lq*iq\nvq = (1.2 + 250/s)*(rq - iq) + we*Ld*id")
                .withInputs("rd", "rq", "emf")
                .withErrors("rd - id", "rq - iq")
                .withParameters(Map.of("Ld", 180e-6, "Lq", 240e-6, "we", 1500.0));
        DiagramDesign tustin = DiagramRedesign.of(axes, 5e-5)
                .withComputationDelay("vd", 5e-5)
                .withComputationDelay("vq", 5e-5)
                .design(Method.TUSTIN);
        Design alone = Redesign.of(tf("1/(180e-6s + 0.05)"), tf("0.9 + 250/s"))
                .period(5e-5)
                .withComputationDelay(5e-5)
                .tustin();
        assertThat(tustin.faults()).extracting(DesignFault::kind).doesNotContain(FaultKind.STEADY_ERROR);
        assertNear(tustin.degradation().value(), alone.degradation().value(), 0.1);
    }

    /** A task that models the plant cancels the loop at the task's output. At the plant's input the loop is still 4/(s + 1)². */
    @Test
    void namesTheSensitivityAtThePlantsInputWhereATaskReadsTheControl() {
        Diagram modelled = Diagram.of(
                        "y = u/(s + 1)^2", "model = u/(s + 1)^2\nu = 4*(s + 1)^2/((s + 1)^2 + 4)*(r - y + model)")
                .withInputs("r")
                .withErrors("r - y");
        DiagramRedesign problem = DiagramRedesign.of(modelled, 1e-3).withComputationDelay("model", 1e-3);
        double analog = tf("(s + 1)^2/((s + 1)^2 + 4)").peakGain().lower();
        assertNear(problem.analog().get(0).peakSensitivity("u").value(), 1, 1e-6);
        assertThat(problem.compare(List.of(Method.TUSTIN)).advice())
                .contains("Other tasks read u", "against the analog " + Text.rough(analog));
    }

    @Test
    void unitsMoveNoFigure() {
        Diagram amperes = drive(PLANT, CONTROLLER).withErrors("r - w", "iref - i");
        Diagram other = drive(
                        PLANT + "\nrpm = 9.55*wf\nmA = 1000*i",
                        "iref = 1000*(kpw + kiw/s)*(r - rpm)/9.55\nv = (kpi + kii/s)*(iref - mA)/1000")
                .withErrors("r - 9.55*w", "iref - mA");
        DiagramDesign first = timed(amperes).design(Method.TUSTIN);
        DiagramDesign second = timed(other).design(Method.TUSTIN);
        assertNear(second.degradation().value(), first.degradation().value(), 1e-4);
        assertNear(second.noiseRatio().value(), first.noiseRatio().value(), 1e-4);
    }

    /** The jacket's temperature is read at once and acts 30 s later. Neither that nor the two paths into the reactor may add a pole of the open plant. */
    @Test
    void spectralRadiusIsTheRateAtWhichErrorsDie() {
        Diagram reactor = Diagram.of(
                        "jacket = 0.8*exp(-6*s)*valve/(45*s + 1)\nreactor = (exp(-30*s)*jacket + feed)/((400*s + 1)*(40*s + 1))",
                        "wanted = 5*(0.5*r - reactor) + 5/(330*s)*(r - reactor) - 125*s/(12*s + 1)*reactor\nvalve = 4*(1 + 1/(40*s))*(wanted - jacket)")
                .withInputs("r", "feed")
                .withErrors("r - reactor");
        DiagramDesign tustin = DiagramRedesign.of(reactor, Map.of("wanted", 30.0, "valve", 5.0))
                .design(Method.TUSTIN);
        LoopRun run = tustin.behaviours().get(0).run();
        run.step(1, 0, 1);
        int error = run.signals().indexOf("r - reactor");
        run.advanceTo(30 * 150);
        double before = run.value(error);
        run.advanceTo(30 * 151);
        assertNear(tustin.spectralRadius(), run.value(error) / before, 1e-5);
        assertThat(tustin.error()).isEmpty();
    }

    /** A multicopter's position hold reads a chain of integrators at every depth. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 200})
    void fourNestedLoopsHaveTheirSteadyStateOnAnyScaleOfTime(double speed) {
        Diagram hold = Diagram.of(
                        "q = 2*u/s\nth = q/s\nv = (th + wind)/s\nx = v/s",
                        "vr = 0.25*c*(r - x)\nthr = c*(vr - v)\nqr = 4*c*(thr - th)\nu = (10*c + 40*c^2/s)*(qr - q)")
                .withParameters(Map.of("c", speed))
                .withInputs("r", "wind")
                .withErrors("r - x");
        double h = 0.008 / speed;
        DiagramDesign tustin = DiagramRedesign.of(hold, Map.of("vr", 20 * h, "thr", 10 * h, "qr", 2 * h, "u", h))
                .design(Method.TUSTIN);
        assertThat(tustin.faults()).isEmpty();
        // At rest th = thr = −wind, so r − x = −wind/(0.25·c²).
        assertNear(Math.abs(tustin.behaviours().get(0).loadStep("wind").offset()), 4 / (speed * speed), 1e-9);
    }

    /** The analog estimate of the load does not respond to noise on x at all, so no digital one could be within a factor of it. */
    @Test
    void exactObserverIsNoNoiseFault() {
        Diagram servo = Diagram.of("v = (u - d)/s\nx = v/s", "guess = 3/(s + 3)*(u - s*v)\nu = r - x - 1.8*v + guess")
                .withInputs("r", "d")
                .withErrors("r - x");
        DiagramDesign tustin = DiagramRedesign.of(servo, 0.002)
                .withComputationDelay("u", 0.001)
                .design(Method.TUSTIN);
        assertNear(tustin.noiseRatio().value(), 1, 0.05);
    }

    /** Feedforward makes the analog error 0, and yet the degradation must tend to 1 with the period. */
    @Test
    void referenceThatATaskShapesIsNoReasonToRetune() {
        Diagram axis = Diagram.of(
                        "v = (u - d)/s\nx = v/s",
                        "rf = r/(2*s + 1)^2\nvr = 0.2*(rf - x) + s/(2*s + 1)^2*r\nu = (1 + 0.2/s)*(vr - v) + s^2/(2*s + 1)^2*r")
                .withInputs("r", "d")
                .withErrors("rf - x");
        DiagramRedesign problem = DiagramRedesign.of(axis, 0.002).withComputationDelay("u", 0.002);
        assertNear(problem.design(Method.TUSTIN).degradation().value(), 1, 0.01);
    }

    /** Stretched 3,000 times, the derivative would act as a proportional gain, and the figures would be better still. */
    @Test
    void noGainIsStretchedIntoAnother() {
        Map<String, Double> gains = Map.of("kp", 25.0, "ti", 0.4, "td", 0.02);
        Diagram pid = Diagram.of(
                        "y = 0.04*exp(-0.04*s)*u/(0.4*s + 1)",
                        "u = kp*(0.5*r - y) + kp/(ti*s)*(r - y) - kp*td*s/(td/5*s + 1)*y")
                .withParameters(gains)
                .withInputs("r")
                .withErrors("r - y");
        DiagramDesign retuned =
                DiagramRedesign.of(pid, 0.18).withTune("kp", "ti", "td").design(Method.RETUNED);
        assertThat(retuned.faults()).isEmpty();
        assertThat(retuned.parameters().get("td")).isLessThan(5 * 0.02);
    }

    @Test
    void anUnstablePlantMayBeReadBeforeAndAfterADeadTime() {
        Diagram robot = Diagram.of(
                        "rate = (49*tilt + u)/s\ntilt = rate/s\nseen = exp(-0.013*s)*tilt",
                        "u = 200*(r - seen) - 25*rate")
                .withInputs("r")
                .withErrors("r - tilt");
        DiagramDesign tustin = DiagramRedesign.of(robot, 0.005).design(Method.TUSTIN);
        assertThat(tustin.isStable()).isTrue();
        LoopRun run = tustin.behaviours().get(0).run();
        run.step(0, 0, 1);
        run.advanceTo(60);
        assertNear(run.value(run.signals().indexOf("seen")), 200.0 / 151, 1e-9);
        assertNear(tustin.behaviours().get(0).stepFigures("r").orElseThrow().finalValue(), 200.0 / 151, 1e-9);
    }

    @Test
    void blocksStandInEquations() {
        TransferMatrix column = TransferMatrix.of(List.of(
                List.of(tf("12.8exp(-s)/(16.7s+1)"), tf("-18.9exp(-3s)/(21s+1)")),
                List.of(tf("6.6exp(-7s)/(10.9s+1)"), tf("-19.4exp(-3s)/(14.4s+1)"))));
        ContinuousModel top = tf("0.375 + 0.045/s");
        ContinuousModel bottom = tf("-0.075 - 0.0032/s");
        Diagram diagram = Diagram.of("[y1, y2] = G*[u1, u2]", "u1 = K1*(r1 - y1)\nu2 = K2*r2 - K2*y2")
                .withInputs("r1", "r2")
                .withErrors("r1 - y1", "r2 - y2")
                .withBlock("G", column)
                .withBlock("K1", top)
                .withBlock("K2", bottom);
        Design plain = Redesign.of(column, top.append(bottom)).period(1).tustin();
        DiagramDesign named = DiagramRedesign.of(diagram, 1).design(Method.TUSTIN);
        assertNear(named.spectralRadius(), plain.spectralRadius(), 1e-9);
        assertNear(
                named.behaviours().get(0).margins("u2").phase(),
                plain.behaviours().get(0).margins(1).phase(),
                1e-6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(r - wf)|(r - wff)|controller:1|wff is not known",
                "(r - wf)|(r - ws)|controller:1|ws is not known",
                "wf = w/|w = w/|plant:3|defined twice",
                "Kt*i - load|w*i - load|plant:2|not linear",
                "Kt*i - load|Kt*i/w - load|plant:2|not linear",
                "Kt*i - load|Kt*i - 3|plant:2|no signal",
                "w/(0.0005*s + 1)|w + 0.5*wf|plant:3|algebraic loop",
                "w/(0.0005*s + 1)|w*s|plant:3|improper",
                "w/(0.0005*s + 1)|w + v|plant:3|direct feedthrough",
                "Kt*w|Kt*exp(-0.001*s)*w|plant:1|inside a feedback loop",
                "(iref - i)|(iref - i)*exp(-s)|controller:2|computation_delay",
                "(r - wf)|(r - wf) + v|controller:1|algebraic loop",
                "(r - wf)|(r + wf)|controller|unstable",
                "wf = w|wf w|plant:3|does not define"
            })
    void badEquationsAreRefusedWithTheirLine(String right, String wrong, String key, String cause) {
        assertThatThrownBy(() -> timed(drive(PLANT.replace(right, wrong), CONTROLLER.replace(right, wrong)))
                        .compare())
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        refusal -> assertThat(refusal.key()).contains(key))
                .hasMessageContaining(cause);
    }

    @Test
    void badTimingAndGainsAreRefused() {
        Diagram drive = drive(PLANT, CONTROLLER);
        assertThatThrownBy(() -> DiagramRedesign.of(drive, Map.of("v", 1e-4)))
                .hasMessageContaining("iref has no period");
        assertThatThrownBy(() -> DRIVE.withPeriods(Map.of("v", 3.33e-4)).compare())
                .hasMessageContaining("no common tick");
        assertThatThrownBy(() -> DRIVE.withComputationDelay("w", 1)).hasMessageContaining("w is no task");
        assertThatThrownBy(() -> DRIVE.withTune("kpx")).hasMessageContaining("kpx is no parameter");
        assertThatThrownBy(() -> DRIVE.withTune("J")).hasMessageContaining("J does not change the controller");
        Diagram cycle = drive(PLANT, CONTROLLER.replace("(r - wf)", "(r - wf) + 0.001*v/(s + 1)"));
        assertThatThrownBy(() -> DiagramRedesign.of(cycle, 1e-4).compare()).hasMessageContaining("none has a delay");
        assertThat(timed(cycle).design(Method.TUSTIN).isStable()).isTrue();
        assertThat(DRIVE.compare(List.of(Method.TUSTIN, Method.FIR)).failures())
                .singleElement()
                .matches(row -> row.reason().contains("plain loop"));
    }

    @Test
    void aSignalThatNothingUsesIsNamedAndChangesNothing() {
        DiagramRedesign problem = timed(drive(PLANT + "\nangle = w/s", CONTROLLER));
        assertThat(problem.unusedSignals()).singleElement().asString().contains("angle");
        assertNear(problem.design(Method.TUSTIN).spectralRadius(), 0.870349, 1e-5);
    }

    /** Sixteen separate loops, so the frame's radius is the slowest one's own to the power of its samples. */
    @Test
    void takesSixteenTasksTwoHundredSignalsAndTwoThousandTicks() {
        StringBuilder plant = new StringBuilder();
        StringBuilder controller = new StringBuilder();
        Map<String, Double> periods = new HashMap<>();
        for (int k = 0; k < 16; k++) {
            plant.append("y%d_0 = u%d/s%n".formatted(k, k));
            for (int link = 1; link < 12; link++) {
                plant.append("y%d_%d = y%d_%d%n".formatted(k, link, k, link - 1));
            }
            controller.append("u%d = %s*(r - y%d_11)%n".formatted(k, 0.1 + 0.01 * k, k));
            periods.put("u" + k, k == 0 ? 1e-3 : 2.0 / (1 + k % 2));
        }
        Diagram diagram = Diagram.of(plant.toString(), controller.toString())
                .withInputs("r")
                .withErrors("r - y0_11");
        assertNear(
                DiagramRedesign.of(diagram, periods).design(Method.TUSTIN).spectralRadius(),
                Math.pow(1 - 1e-4, 2000),
                1e-9);
    }

    @Test
    void sweepFindsHowSlowlyEachTaskMayRun() {
        DiagramSweep sweep = DiagramSweep.overPeriods(DRIVE, "iref", List.of(Method.TUSTIN), 5e-4, 1e-3);
        assertNear(sweep.points().get(1).design().orElseThrow().degradation().value(), 1.74172, 1e-4);
        double period = sweep.slowest(Method.TUSTIN, "iref", 1.8).orElseThrow().value();
        assertThat(DRIVE.withPeriods(Map.of("iref", period))
                        .design(Method.TUSTIN)
                        .degradation()
                        .value())
                .isLessThanOrEqualTo(1.8);
        assertThat(DRIVE.withPeriods(Map.of("iref", period + 1e-4))
                        .design(Method.TUSTIN)
                        .degradation()
                        .value())
                .isGreaterThan(1.8);
        DiagramRedesign together =
                sweep.slowest(Method.TUSTIN, 1.8).orElseThrow().problem();
        assertNear(together.period("iref"), 10 * together.period("v"), 1e-12);
        assertThat(sweep.slowest(Method.TUSTIN, 1.01)).isEmpty();
    }

    @Test
    void gainsOfAPlainLoopAreRetunedAsInItsDiagram() {
        Map<String, Double> gains = new TreeMap<>(Map.of("kp", 20.0, "ki", 250.0, "kd", 0.36));
        String law = "kp + ki/s + kd*s/(0.002*s + 1)";
        Comparison plain = Redesign.of(tf("250/(s(s+2))"), tf("20 + 250/s + 0.36s/(0.002s + 1)"))
                .period(0.005)
                .withComputationDelay(0.002)
                .withTune(
                        gains,
                        values -> tf(values.get("kp") + " + " + values.get("ki") + "/s + " + values.get("kd")
                                + "*s/(0.002s + 1)"))
                .compare(List.of(Method.TUSTIN, Method.TUNED, Method.RETUNED));
        Diagram diagram = Diagram.of("y = 250*u/(s*(s + 2))", "u = (" + law + ")*(r - y)")
                .withInputs("r")
                .withErrors("r - y")
                .withParameters(gains);
        DiagramDesign named = DiagramRedesign.of(diagram, 0.005)
                .withComputationDelay("u", 0.002)
                .withTune("kd", "ki", "kp")
                .design(Method.RETUNED);

        Design retuned = plain.recommendation().orElseThrow();
        assertThat(retuned.method()).isEqualTo("retuned");
        assertNear(retuned.degradation().value(), named.degradation().value(), 5e-3);
        assertNear(retuned.parameters().get("kd"), named.parameters().get("kd"), 0.03);
    }

    @Test
    void aDelayToleranceGivesCornersInAPlainLoop() {
        Redesign problem = Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)"))
                .period(0.1)
                .withComputationDelay(0.03);
        Design varied = problem.withDelayTolerance(0.01, 0.06).tustin();
        assertThat(varied.degradation().plant()).isEqualTo("delay=0.06");
        assertNear(
                varied.degradation().value(),
                problem.withComputationDelay(0.06).tustin().degradation().value(),
                1e-9);
    }
}
