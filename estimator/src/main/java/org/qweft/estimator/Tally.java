package org.qweft.estimator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * How often each thing happens in a whole run. A branch counts the larger figure of its two arms.
 */
final class Tally {
  private final Plan plan;
  private final BigDecimal whilePasses;
  private final Map<Integer, BigDecimal> total;
  private final double[] rounded;
  private final BigDecimal gppms;

  Tally(Plan plan, double whilePasses) {
    this.plan = plan;
    this.whilePasses = new BigDecimal(whilePasses, MathContext.DECIMAL64);
    total = count(plan.root, new IdentityHashMap<>());
    rounded = new double[plan.things.items().size()];
    total.forEach((thing, count) -> rounded[thing] = count.doubleValue());
    // A switch is two GPPMs.
    gppms =
        plan.shapes.stream()
            .map(this::exact)
            .reduce(
                exact(Plan.Counted.SWITCH_IN)
                    .add(exact(Plan.Counted.SWITCH_OUT))
                    .multiply(BigDecimal.valueOf(2)),
                BigDecimal::add);
  }

  BigDecimal exact(Object thing) {
    return total.getOrDefault(plan.things.find(thing), BigDecimal.ZERO);
  }

  double of(Object thing) {
    int number = plan.things.find(thing);
    return number < 0 ? 0 : rounded[number];
  }

  BigDecimal gppms() {
    return gppms;
  }

  private Map<Integer, BigDecimal> count(
      Tape tape, IdentityHashMap<Tape, Map<Integer, BigDecimal>> known) {
    Map<Integer, BigDecimal> cached = known.get(tape);
    if (cached != null) {
      return cached;
    }
    Map<Integer, BigDecimal> sum = new HashMap<>();
    for (int thing = 0; thing < tape.counts.length; thing++) {
      if (tape.counts[thing] > 0) {
        sum.put(thing, BigDecimal.valueOf(tape.counts[thing]));
      }
    }
    for (Tape.Region region : tape.regions) {
      Map<Integer, BigDecimal> most = new HashMap<>();
      region
          .arms()
          .forEach(
              arm ->
                  count(arm, known)
                      .forEach((thing, count) -> most.merge(thing, count, BigDecimal::max)));
      BigDecimal passes = Objects.requireNonNullElse(region.passes(), whilePasses);
      most.forEach((thing, count) -> sum.merge(thing, count.multiply(passes), BigDecimal::add));
    }
    known.put(tape, sum);
    return sum;
  }
}
