package org.intersample.core.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Runs independent long tasks on all cores. Results keep the order of the tasks, so the number of threads changes nothing. */
public final class Parallel {
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    /** The long tasks that are running, in the whole process. */
    private static final AtomicInteger RUNNING = new AtomicInteger();

    private Parallel() {}

    /**
     * The indices below a count, for short steps whose order does not matter. They are shared between threads if that is worth it and
     * long tasks leave a core idle; otherwise the threads would only wait for each other.
     */
    public static IntStream indices(int count, boolean worthThreads) {
        IntStream all = IntStream.range(0, count);
        return worthThreads && hasIdleCore() ? all.parallel() : all;
    }

    public static boolean hasIdleCore() {
        return Math.max(1, RUNNING.get()) < CORES;
    }

    /** Plain threads are used, since tasks may wait for each other's shared results and use the common pool themselves. */
    public static <T, R> List<R> map(List<T> items, Function<T, R> task) {
        if (items.size() <= 1) {
            return items.stream().map(task).toList();
        }
        ExecutorService pool = Executors.newFixedThreadPool(Math.min(items.size(), CORES));
        try {
            List<Future<R>> futures = items.stream()
                    .map(item -> pool.submit(() -> {
                        RUNNING.incrementAndGet();
                        try {
                            return task.apply(item);
                        } finally {
                            RUNNING.decrementAndGet();
                        }
                    }))
                    .toList();
            List<R> results = new ArrayList<>();
            for (Future<R> future : futures) {
                results.add(future.get());
            }
            return List.copyOf(results);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
        } finally {
            pool.shutdownNow();
        }
    }
}
