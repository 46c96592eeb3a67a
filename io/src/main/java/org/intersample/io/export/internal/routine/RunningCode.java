package org.intersample.io.export.internal.routine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.intersample.core.linalg.Matrix;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.CodeModel;
import org.intersample.io.export.internal.NumberType;

/** All step functions of one C file as they run on one state after a reset. In fixed point every number is a count. */
public final class RunningCode {
    private final List<Running> routines = new ArrayList<>();

    /** What an inner task tells an outer one: the lowest and highest value that it can follow. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and written in every step.
    private record Told(int argument, DoubleSupplier miss, double[] bounds) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Running(
            NumberType type, ActuatorRange span, double[][] weights, double[] sums, CodeModel model, Told[] told) {}

    /** The code, bit for bit. */
    public RunningCode(List<Routine> code) {
        this(code, code.stream().map(routine -> routine.program().model()).toList());
    }

    /** The same wiring around other models of the routines' sums. */
    public RunningCode(List<Routine> code, List<? extends CodeModel> models) {
        List<String> names = code.stream().map(routine -> routine.plan().name()).toList();
        for (Routine routine : code) {
            CodeModel model = models.get(routines.size());
            NumberType type = routine.program().type();
            List<Told> told = new ArrayList<>();
            for (Routine.Reach reach : routine.reaches()) {
                double[] bounds = {type.span().low(), type.span().high()};
                models.get(names.indexOf(routine.listener(reach))).heldWithin(bounds);
                told.add(new Told(reach.argument(), model.cutTimes(reach.factor()), bounds));
            }
            Matrix sums = routine.plan().sums();
            routines.add(new Running(
                    type, type.span(), sums.toArray(), new double[sums.rows()], model, told.toArray(Told[]::new)));
        }
    }

    /** The outputs, in an array that the routine's next step overwrites. */
    public double[] step(int routine, double[] arguments) {
        Running running = routines.get(routine);
        double[] outputs = running.model.step(sums(running, arguments));
        for (Told told : running.told) {
            double miss = told.miss.getAsDouble();
            double reach = running.type.stored(arguments[told.argument] + miss);
            told.bounds[0] = miss > 0 ? reach : running.span.low();
            told.bounds[1] = miss < 0 ? reach : running.span.high();
        }
        return outputs;
    }

    public void start(int routine, double[] arguments, double[] outputs) {
        Running running = routines.get(routine);
        running.model.start(sums(running, arguments), outputs);
        for (Told told : running.told) {
            told.bounds[0] = running.span.low();
            told.bounds[1] = running.span.high();
        }
    }

    public CodeModel model(int routine) {
        return routines.get(routine).model;
    }

    /** Floating point rounds each addition, and fixed point saturates the whole sum. */
    private static double[] sums(Running running, double[] arguments) {
        for (int row = 0; row < running.sums.length; row++) {
            double sum = 0;
            for (int j = 0; j < arguments.length; j++) {
                if (running.weights[row][j] != 0) {
                    sum += running.weights[row][j] * arguments[j];
                    sum = running.type.isFixed() ? sum : running.type.stored(sum);
                }
            }
            running.sums[row] = running.type.stored(sum);
        }
        return running.sums;
    }
}
