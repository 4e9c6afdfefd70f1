package org.qweft.estimator.patches;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;

/**
 * The designs for one workload and one choice of factories. Each has the copies that keep up with
 * some run time, and those times rise in small steps. A range of them is halved only where its
 * quickest design, on the atoms of its smallest, could still be the best.
 */
final class Copies {
  /** The first run time, as a part of the critical path. */
  private static final double FASTEST = 1.0 / 64;

  private static final double STEP = 1.03;
  private static final int MAX_COPIES = 10_000_000;

  private final PatchWorkload work;
  private final List<PatchFactory> factories;
  private final double rotationError;
  private final double allowed;
  private final Function<PatchDesign, Designs<PatchDesign>> finish;
  private final Map<List<Integer>, PatchDesign> timed = new HashMap<>();

  /** Designs whose error is above {@code allowed} are left out. */
  Copies(
      PatchWorkload work,
      List<PatchFactory> factories,
      double rotationError,
      double allowed,
      Function<PatchDesign, Designs<PatchDesign>> finish) {
    this.work = work;
    this.factories = factories;
    this.rotationError = rotationError;
    this.allowed = allowed;
    this.finish = finish;
  }

  Designs<PatchDesign> designs() {
    double slowest =
        factories.stream()
            .mapToDouble(own -> work.packed.count(own.state()) * own.period())
            .max()
            .orElse(0);
    return range(0, (int) Math.ceil(Math.log(Math.max(1, slowest / time(0))) / Math.log(STEP)));
  }

  private double time(int step) {
    return Math.max(1, FASTEST * work.critical()) * Math.pow(STEP, step);
  }

  private List<Integer> copies(int step) {
    return factories.stream()
        .map(
            own ->
                (int)
                    Math.max(
                        1,
                        Math.min(
                            MAX_COPIES,
                            Math.round(
                                work.packed.count(own.state()) / (1 + time(step) / own.period())))))
        .toList();
  }

  /** With the least time that its rates allow. */
  private PatchDesign untimed(List<Integer> copies) {
    return PatchDesign.bound(
        work,
        IntStream.range(0, copies.size())
            .mapToObj(i -> new PatchFactory.Feed(factories.get(i), copies.get(i)))
            .toList(),
        rotationError);
  }

  private Designs<PatchDesign> range(int first, int last) {
    List<Integer> most = copies(first);
    PatchDesign lean = untimed(copies(last));
    return Designs.of(
        bound(timed.getOrDefault(most, untimed(most)), lean),
        () -> {
          PatchDesign quickest = timed.computeIfAbsent(most, key -> untimed(key).timed());
          if (most.equals(copies(last))) {
            return List.of(finish.apply(quickest));
          }
          int middle = (first + last) / 2;
          return List.of(
              Designs.of(
                  bound(quickest, lean),
                  () -> List.of(range(first, middle), range(middle + 1, last))));
        });
  }

  private Bound bound(PatchDesign quickest, PatchDesign lean) {
    if (quickest.error() > allowed) {
      return Bound.EMPTY;
    }
    double volume =
        factories.stream().mapToDouble(own -> work.packed.count(own.state()) * own.volume()).sum();
    return new Bound(
        (double) lean.atoms(),
        (double) (lean.atoms() - lean.magicAtoms()),
        volume,
        lean.startUp() + quickest.running().total(),
        Double.POSITIVE_INFINITY,
        lean.aods());
  }
}
