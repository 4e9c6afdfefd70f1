package org.qweft.estimator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.qweft.api.code.GppmShape;
import org.qweft.api.program.Site;

/**
 * How often each thing happens in a whole run. A branch counts the larger figure of its two arms.
 */
final class Tally {
  private final IdentityHashMap<Tape, Map<Object, BigDecimal>> known = new IdentityHashMap<>();
  private final BigDecimal whilePasses;
  private final Map<Object, BigDecimal> total;

  Tally(Plan plan, double whilePasses) {
    this.whilePasses = new BigDecimal(whilePasses, MathContext.DECIMAL64);
    total = count(plan.root);
  }

  BigDecimal exact(Object key) {
    return total.getOrDefault(key, BigDecimal.ZERO);
  }

  double of(Object key) {
    return exact(key).doubleValue();
  }

  /** A switch is two GPPMs. */
  BigDecimal gppms() {
    return total.keySet().stream()
        .filter(GppmShape.class::isInstance)
        .map(this::exact)
        .reduce(
            exact(Plan.Counted.SWITCH_IN)
                .add(exact(Plan.Counted.SWITCH_OUT))
                .multiply(BigDecimal.valueOf(2)),
            BigDecimal::add);
  }

  private Map<Object, BigDecimal> count(Tape tape) {
    Map<Object, BigDecimal> cached = known.get(tape);
    if (cached != null) {
      return cached;
    }
    Map<Object, BigDecimal> sum = new HashMap<>();
    tape.counts.forEach((key, count) -> sum.put(key, BigDecimal.valueOf(count)));
    for (Tape.Region region : tape.regions) {
      Map<Object, BigDecimal> most = new HashMap<>();
      region
          .arms()
          .forEach(
              arm -> count(arm).forEach((key, count) -> most.merge(key, count, BigDecimal::max)));
      if (region.rotation()) {
        most.remove(Site.NONE);
      }
      BigDecimal passes = Objects.requireNonNullElse(region.passes(), whilePasses);
      most.forEach((key, count) -> sum.merge(key, count.multiply(passes), BigDecimal::add));
    }
    known.put(tape, sum);
    return sum;
  }
}
