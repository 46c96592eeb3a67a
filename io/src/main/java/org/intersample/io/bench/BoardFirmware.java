package org.intersample.io.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.CodeModel;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.export.internal.routine.RoutinePlan;
import org.intersample.io.export.internal.routine.RunningCode;
import org.intersample.lifting.task.Firmware;
import org.jspecify.annotations.Nullable;

/** The exported code between its converters. It allocates nothing in a step, and belongs to one run. */
final class BoardFirmware implements Firmware {
    /** A delay is one of this many, evenly spaced, so that the plant's motion over each is computed only once. */
    private static final int DELAYS = 33;

    private final NumberType type;
    private final RunningCode code;
    private final double tick;
    private final Slot[] slots;
    private final List<Gauge> gauges = new ArrayList<>();

    /** One step function with all that stands around it. */
    private static final class Slot {
        Converter[] sensors = {};
        Converter[] actuators = {};
        /** For a plain loop, where the firmware forms each r − y and keeps it within the word. */
        Converter[] differences = {};

        double[] arguments = {};
        double[] argumentUnits = {};
        double outputUnit = 1;
        List<Map<CodeModel.Stop, Gauge>> stops = List.of();
        double period;
        long stride;
        long now;

        @Nullable
        ActuatorRange jitter;

        Random delays = new Random(0);
    }

    BoardFirmware(Rig rig, Board board) {
        List<Routine> routines = rig.code(board);
        this.type = board.type();
        this.code = new RunningCode(routines);
        this.tick = rig.tick();
        Map<String, ActuatorRange> limits = rig.limits(board);
        Map<String, ActuatorRange> rates = rig.byChannel(board.rates);
        Map<String, Double> steps = rig.byChannel(board.resolution);
        Map<String, Double> noise = rig.byChannel(board.noise);
        Map<String, Converter> sensors = new LinkedHashMap<>();
        for (String signal : rig.sampled()) {
            sensors.put(
                    signal,
                    new Converter(
                            signal,
                            limits.getOrDefault(signal, ActuatorRange.UNLIMITED),
                            steps.getOrDefault(signal, 0.0),
                            0,
                            noise.getOrDefault(signal, 0.0),
                            board.seed));
        }
        this.slots = new Slot[routines.size()];
        for (int k = 0; k < slots.length; k++) {
            Rig.Job job = rig.jobs().get(k);
            Slot slot = slot(routines.get(k).plan(), rig);
            slot.sensors = job.reads().stream()
                    .map(signal -> sensors.getOrDefault(signal, exact(signal, ActuatorRange.UNLIMITED)))
                    .toArray(Converter[]::new);
            slot.actuators = job.outputs().stream()
                    .map(signal -> new Converter(
                            signal,
                            limits.getOrDefault(signal, ActuatorRange.UNLIMITED),
                            steps.getOrDefault(signal, 0.0),
                            board.levelShift,
                            0,
                            0))
                    .toArray(Converter[]::new);
            slot.stops = job.outputs().stream()
                    .map(signal -> stops(
                            signal,
                            limits.getOrDefault(signal, ActuatorRange.UNLIMITED),
                            rates.getOrDefault(signal, ActuatorRange.UNLIMITED)))
                    .toList();
            slot.jitter = board.jitter.get(job.name());
            slot.delays = Converter.random(board.seed, "delay of " + job.name());
            slots[k] = slot;
        }
        sensors.values().forEach(sensor -> gauges.addAll(sensor.gauges()));
    }

    private Slot slot(RoutinePlan plan, Rig rig) {
        Slot slot = new Slot();
        slot.period = plan.period();
        slot.stride = Math.round(plan.period() / tick);
        slot.arguments = new double[plan.arguments()];
        slot.argumentUnits = plan.scales().stream()
                .mapToDouble(scale -> Math.scalb(scale, -type.bits()))
                .toArray();
        slot.outputUnit = type.isFixed() ? plan.ranges().outputUnit(type) : 1;
        if (rig.isPlain()) {
            double range = type.isFixed() ? plan.ranges().input().orElseThrow() : Double.POSITIVE_INFINITY;
            slot.differences = rig.errors().stream()
                    .map(error -> exact(error, new ActuatorRange(-range, range)))
                    .toArray(Converter[]::new);
            Stream.of(slot.differences).forEach(difference -> gauges.addAll(difference.gauges()));
        }
        return slot;
    }

    private static Converter exact(String signal, ActuatorRange range) {
        return new Converter(signal, range, 0, 0, 0, 0);
    }

    private Map<CodeModel.Stop, Gauge> stops(String signal, ActuatorRange range, ActuatorRange rate) {
        Map<CodeModel.Stop, Gauge> stops = new EnumMap<>(CodeModel.Stop.class);
        Stream.of(
                        new Gauge(signal, CodeModel.Stop.LOW, range.low()),
                        new Gauge(signal, CodeModel.Stop.HIGH, range.high()),
                        new Gauge(signal, CodeModel.Stop.FALL, rate.low()),
                        new Gauge(signal, CodeModel.Stop.RISE, rate.high()))
                .forEach(gauge -> stops.put(gauge.stop, gauge));
        gauges.addAll(stops.values());
        return stops;
    }

    /** Of every limit that acts on the loop. */
    List<Gauge> gauges() {
        return gauges;
    }

    @Override
    public void step(int task, double[] inputs, double[] outputs) {
        Slot slot = slots[task];
        double time = slot.now * tick;
        int count = slot.arguments.length;
        for (int j = 0; j < count; j++) {
            double value = slot.sensors[j].sample(inputs[j], slot.now, time, slot.period);
            if (slot.differences.length > 0) {
                value = slot.differences[j].watched(
                        value - slot.sensors[count + j].sample(inputs[count + j], slot.now, time, slot.period),
                        time,
                        slot.period);
            }
            slot.arguments[j] = type.stored(type.isFixed() ? Math.rint(value / slot.argumentUnits[j]) : value);
        }
        double[] results = code.step(task, slot.arguments);
        for (int i = 0; i < results.length; i++) {
            outputs[i] = slot.actuators[i].level(results[i] * slot.outputUnit);
            Gauge gauge = slot.stops.get(i).get(code.model(task).stop(i));
            if (gauge != null) {
                gauge.reached(time, slot.period);
            }
        }
        slot.now += slot.stride;
    }

    @Override
    public double delay(int task, double nominal) {
        Slot slot = slots[task];
        return slot.jitter == null ? nominal : slot.jitter.at(slot.delays.nextInt(DELAYS) / (DELAYS - 1.0));
    }
}
