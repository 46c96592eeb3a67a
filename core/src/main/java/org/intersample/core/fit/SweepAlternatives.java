package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.ContinuousModel;

/**
 * Plants that a sweep cannot tell from its fit. Some are fits to the model's own response under fresh noise, which is the parametric bootstrap
 * (Efron and Tibshirani, An Introduction to the Bootstrap, 1993). Others drop a faint resonance, or add one where a matched filter finds its trace in the errors.
 */
final class SweepAlternatives {
    static final int DRAWS = 16;
    /** The fresh noise is this many times the true one, so that the furthest draw lies about three standard deviations out. */
    static final double EXAGGERATION = 1.6;

    private static final int MOST_POINTS_DRAWN = 2000;
    private static final int STEPS = 12;
    private static final int WINDOW = 12;
    /** The damping ratios of the resonances that are looked for. Few machines or circuits have less than the first. */
    private static final double[] DAMPINGS = {0.002, 0.005, 0.015, 0.05};
    /** Noise alone scores about ln(points) somewhere. A suspect scores this much more. */
    private static final double SUSPICIOUS = 3;
    /** Resonances whose scores differ by less than this explain a trace equally well. */
    private static final double AS_LIKELY = 2;

    /** A fitted resonance that scores less than this may be noise. */
    private static final double FAINT = 30;

    private static final int MOST_SUSPECTS = 3;
    /** Errors below this are rounding. */
    private static final double LEAST_NOISE = 1e-4;

    /** The factor 1 + residue/(s − pole), which removes so much of the squared error, in units of the noise. */
    private record Suspect(Complex pole, Complex residue, double score) {
        double height() {
            return residue.abs() / -pole.re();
        }
    }

    private final Samples samples;
    private final Factored model;
    private final Constraints constraints;

    SweepAlternatives(Samples samples, Factored model, Constraints constraints) {
        this.samples = samples;
        this.model = model;
        this.constraints = constraints;
    }

    List<ContinuousModel> all() {
        List<Factored> found = new ArrayList<>(redrawn());
        found.addAll(withoutFaintResonances());
        for (Suspect suspect : suspects()) {
            Complex zero = suspect.pole().minus(suspect.residue());
            if (zero.im() > 0) {
                found.add(model.withPoles(Simplifications.with(model.poles(), suspect.pole()))
                        .withZeros(Simplifications.with(model.zeros(), zero)));
            }
        }
        return found.stream().map(one -> one.model(samples.unit)).toList();
    }

    /** ln(data/model) at each point. */
    private Complex[] errors(Samples points) {
        Estimate estimate = constraints.refinement(points, model).run(0, 0);
        Complex[] errors = new Complex[points.size()];
        Arrays.setAll(errors, i -> estimate.error(i).times(-1 / points.weight[i]));
        return errors;
    }

    /** The size of the noise near each point. The median size of complex Gaussian noise is √(ln 2) of it, and the fit has absorbed a share. */
    private double[] noise(Samples points, Complex[] errors) {
        double absorbed = (2.0 + model.order() + Factored.count(model.zeros())) / (2 * points.size());
        double[] sizes = new double[errors.length];
        Arrays.setAll(sizes, i -> errors[i].abs() * points.weight[i]);
        double[] medians = Samples.runningMedian(sizes, 2 * WINDOW);
        double scale = 1 / Math.sqrt(Math.log(2) * Math.max(0.25, 1 - absorbed));
        Arrays.setAll(sizes, i -> Math.max(LEAST_NOISE, scale * medians[i] / points.weight[i]));
        return sizes;
    }

    private List<Factored> redrawn() {
        Samples points = samples.thinned(MOST_POINTS_DRAWN);
        Complex[] errors = errors(points);
        double[] noise = noise(points, errors);
        Random random = new Random(1);
        // A damping that has gone to zero has no slope left by which to come back.
        Factored start = damped(model, 1e-3);
        List<Factored> draws = new ArrayList<>();
        for (int draw = 0; draw < DRAWS; draw++) {
            Samples fresh = points.plus(i -> new Complex(random.nextGaussian(), random.nextGaussian())
                    .times(EXAGGERATION * noise[i] / Math.sqrt(2))
                    .minus(errors[i]));
            Estimate refitted = constraints.refinement(fresh, start).run(STEPS, Double.POSITIVE_INFINITY);
            if (Double.isFinite(refitted.cost)) {
                draws.add(damped(refitted.model, 1e-5));
            }
        }
        return draws;
    }

    /** The model without a resonance and its nearest pair of zeros, wherever noise might have made them. */
    private List<Factored> withoutFaintResonances() {
        Samples points = samples.thinned(MOST_POINTS_DRAWN);
        double cost = constraints.refinement(points, model).cost();
        List<Factored> simpler = new ArrayList<>();
        for (Complex pole : model.poles()) {
            model.zeros().stream()
                    .filter(zero -> zero.im() > 0 && zero.minus(pole).abs() < pole.im() / 5)
                    .min(Comparator.comparingDouble(zero -> zero.minus(pole).abs()))
                    .map(zero -> model.withZeros(Simplifications.without(model.zeros(), zero))
                            .withPoles(Simplifications.without(model.poles(), pole)))
                    .map(start -> constraints.refinement(points, start).run(STEPS, Double.POSITIVE_INFINITY))
                    .filter(other -> (other.cost - cost) * points.size() < FAINT * cost)
                    .ifPresent(other -> simpler.add(other.model));
        }
        return simpler;
    }

    /** With at least this damping ratio in each stable pole. */
    private static Factored damped(Factored model, double least) {
        return model.withPoles(model.poles().stream()
                .map(pole -> pole.re() > 0 ? pole : new Complex(Math.min(pole.re(), -least * pole.im()), pole.im()))
                .toList());
    }

    /** For each of the clearest traces, the highest resonance that explains it. */
    private List<Suspect> suspects() {
        Complex[] errors = errors(samples);
        double[] noise = noise(samples, errors);
        double threshold = Math.log(samples.size()) + SUSPICIOUS;
        List<Suspect> open = new ArrayList<>();
        for (double damping : DAMPINGS) {
            for (double at = samples.lowest();
                    at < samples.highest();
                    at += Math.max(samples.spacing(at) / 5, damping * at / 2)) {
                Suspect suspect = match(new Complex(-damping * at, at), errors, noise);
                if (suspect.score() > threshold - AS_LIKELY) {
                    open.add(suspect);
                }
            }
        }
        open.sort(Comparator.comparingDouble(Suspect::score).reversed());
        List<Suspect> chosen = new ArrayList<>();
        while (!open.isEmpty() && open.get(0).score() > threshold && chosen.size() < MOST_SUSPECTS) {
            Suspect clearest = open.get(0);
            double near = reach(clearest.pole());
            List<Suspect> same = open.stream()
                    .filter(other ->
                            Math.abs(other.pole().im() - clearest.pole().im()) < near)
                    .toList();
            chosen.add(same.stream()
                    .filter(other -> other.score() > clearest.score() - AS_LIKELY)
                    .max(Comparator.comparingDouble(Suspect::height))
                    .orElse(clearest));
            open.removeIf(other -> Math.abs(other.pole().im() - clearest.pole().im()) < near);
        }
        return chosen;
    }

    /** How far to each side a resonance shows. */
    private double reach(Complex pole) {
        return 6 * Math.max(samples.spacing(pole.im()), -pole.re());
    }

    /** Least squares for the residue, on the points near the pole. */
    private Suspect match(Complex pole, Complex[] errors, double[] noise) {
        double reach = reach(pole);
        int found = Arrays.binarySearch(samples.frequency, pole.im() - reach);
        Complex product = Complex.ZERO;
        double energy = 0;
        for (int i = found < 0 ? -found - 1 : found;
                i < samples.size() && samples.frequency[i] < pole.im() + reach;
                i++) {
            Complex distance = new Complex(-pole.re(), samples.frequency[i] - pole.im());
            double weight = 1 / (noise[i] * noise[i] * (distance.re() * distance.re() + distance.im() * distance.im()));
            product = product.plus(errors[i].times(distance).times(weight));
            energy += weight;
        }
        return new Suspect(pole, product.times(1 / energy), product.abs() * product.abs() / energy);
    }
}
