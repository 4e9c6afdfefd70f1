package org.qweft.blocks.packed;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qweft.api.schedule.MagicState;

/**
 * How often each thing happens in a whole run. A branch counts the larger figure of its two arms.
 */
public final class Tally {
  private final PackedSchedule packed;
  private final double loopPasses;
  private final BigDecimal whilePasses;
  private final Map<Integer, BigDecimal> total;
  private final double[] rounded;
  private final BigDecimal gppms;

  public Tally(PackedSchedule packed, double whilePasses) {
    this.packed = packed;
    loopPasses = whilePasses;
    this.whilePasses = new BigDecimal(whilePasses, MathContext.DECIMAL64);
    total = count(packed.root, new IdentityHashMap<>());
    rounded = new double[packed.things.items().size()];
    total.forEach((thing, count) -> rounded[thing] = count.doubleValue());
    // A switch is two GPPMs.
    gppms =
        packed.shapes.stream()
            .map(this::exact)
            .reduce(
                exact(PackedSchedule.Counted.SWITCH_IN)
                    .add(exact(PackedSchedule.Counted.SWITCH_OUT))
                    .multiply(BigDecimal.valueOf(2)),
                BigDecimal::add)
            .add(portParts());
  }

  /**
   * The parts of states that pass a port together. Each takes a GPPM on the data, and one in the
   * port.
   */
  public BigDecimal portParts() {
    return exact(PackedSchedule.Counted.CCZ_PORT)
        .multiply(BigDecimal.valueOf(MagicState.CCZ.blocks()))
        .add(exact(PackedSchedule.Counted.T_PORT));
  }

  public BigDecimal exact(Object thing) {
    return total.getOrDefault(packed.things.find(thing), BigDecimal.ZERO);
  }

  public double of(Object thing) {
    int number = packed.things.find(thing);
    return number < 0 ? 0 : rounded[number];
  }

  /** The kinds of magic state that the run takes. */
  public List<MagicState> states() {
    return Arrays.stream(MagicState.values()).filter(state -> of(state) > 0).toList();
  }

  public BigDecimal gppms() {
    return gppms;
  }

  private Map<Integer, BigDecimal> count(
      PackedSteps sequence, IdentityHashMap<PackedSteps, Map<Integer, BigDecimal>> known) {
    Map<Integer, BigDecimal> cached = known.get(sequence);
    if (cached != null) {
      return cached;
    }
    Map<Integer, BigDecimal> sum = new HashMap<>();
    for (int thing = 0; thing < sequence.counts.length; thing++) {
      if (sequence.counts[thing] > 0) {
        sum.put(thing, BigDecimal.valueOf(sequence.counts[thing]));
      }
    }
    for (PackedSteps.Region region : sequence.regions) {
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
    known.put(sequence, sum);
    return sum;
  }

  /** The schedule that is counted. */
  public PackedSchedule packed() {
    return packed;
  }

  /** The passes at which a loop that ends on an outcome is counted. */
  public double whilePasses() {
    return loopPasses;
  }
}
