package org.qweft.estimator.pricing;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Pool;
import org.qweft.estimator.timing.Resources;
import org.qweft.estimator.timing.Timeline;

/**
 * A workload with the machines that serve it.
 *
 * @param lanes how many rotations run at once. Each has a block for its T states, and an equal
 *     share of the other machines.
 */
public record SizedDesign(
    Workload work, int ancillaFactories, int scratchBlocks, List<Feed> feeds, int lanes) {
  /** One rotation at a time. */
  public SizedDesign(Workload work, int ancillaFactories, int scratchBlocks, List<Feed> feeds) {
    this(work, ancillaFactories, scratchBlocks, feeds, 1);
  }

  /** So many copies of one factory. */
  public record Feed(FactoryCost factory, int copies) {}

  /** Leaves out the machines that the workload never uses. */
  public SizedDesign {
    ancillaFactories = work.ancillas().atoms() == 0 ? 0 : ancillaFactories;
    scratchBlocks = work.packed().blocks(Role.SCRATCH) == 0 ? 0 : scratchBlocks;
    lanes = work.tally().of(PackedSchedule.Counted.ROTATION) == 0 ? 0 : lanes;
  }

  /** The AODs and the floor of all its zones, and of its factories. */
  public Footprint footprint() {
    // Half of an ancilla factory's zones hold an ancilla, which has the AODs of two blocks.
    int zones = moreZones() + work.packed().roles.length + firstBlockZone() / 2;
    Footprint all =
        new Footprint(
            (long) Math.ceil(zones * work.models().machine().aodsPerBlock()), floor().area());
    for (Feed feed : feeds) {
      all = all.plus(feed.factory().design().footprint().times(feed.copies()));
    }
    return all;
  }

  private int moreZones() {
    return firstBlockZone() + Math.max(0, scratchBlocks - 1) + lanes;
  }

  private long magicBlocks() {
    return (long) work.blocks(Role.MAGIC) + lanes;
  }

  public long dataQubits() {
    return work.blocks(Role.DATA) * work.processor().atoms()
        + work.blocks(Role.STORE) * work.memory().atoms();
  }

  public long ancillaQubits() {
    return scratchBlocks * work.processor().atoms() + ancillaFactories * work.ancillas().atoms();
  }

  public long magicQubits() {
    long qubits = magicBlocks() * work.processor().atoms();
    for (Feed feed : feeds) {
      qubits += feed.copies() * feed.factory().qubits();
    }
    return qubits;
  }

  public long qubits() {
    return dataQubits() + ancillaQubits() + magicQubits();
  }

  /**
   * The ancilla factories' zones come first, then a zone for each block of the schedule, then the
   * other scratch blocks.
   */
  HardwareModel.Floor floor() {
    return work.floor(moreZones(), work.ancillas().lines());
  }

  public int firstBlockZone() {
    return work.ancillas().zones() * ancillaFactories;
  }

  public Timeline timeline() {
    return timeline(EnumSet.allOf(Timeline.Wait.class), Timeline.Detail.NONE);
  }

  /** A timeline in which only these causes make an instruction wait. */
  public Timeline timeline(Set<Timeline.Wait> waits, Timeline.Detail detail) {
    int[] sizes = new int[Pool.KINDS];
    double[] periods = new double[Pool.KINDS];
    sizes[Pool.ANCILLA] = waits.contains(Timeline.Wait.ANCILLAS) ? ancillaFactories : 0;
    sizes[Pool.SCRATCH] = waits.contains(Timeline.Wait.SCRATCH) ? scratchBlocks : 0;
    for (Feed feed : feeds) {
      int pool = Pool.of(feed.factory().stage().state());
      sizes[pool] = waits.contains(Timeline.Wait.MAGIC) ? feed.copies() : 0;
      periods[pool] = feed.factory().period();
    }
    return new Timeline(
        work.packed(),
        work.tally().whilePasses(),
        work.durations(),
        new Resources(sizes, periods, floor(), firstBlockZone(), Math.max(1, lanes)),
        waits.contains(Timeline.Wait.REACTION),
        detail);
  }

  /** Whether the search times only a sample of the schedule. */
  public boolean isSampled() {
    return work.models().goal().samples() && Timeline.isLong(work.packed());
  }

  /** The ancillas' failures, as they are made and on their way, and those that CNOTs add. */
  public double gadgetError() {
    return work.ancillas().error()
        + work.ancillas().transitError()
            * floor().approach(HardwareModel.Floor.ANYWHERE, HardwareModel.Floor.ANYWHERE);
  }

  /**
   * The blocks of magic states that wait in this code: those in use, and each factory's finished
   * batch.
   */
  public long waitingBlocks() {
    return magicBlocks()
        + feeds.stream()
            .mapToLong(feed -> (long) feed.copies() * feed.factory().stage().state().blocks())
            .sum();
  }

  public long blocks() {
    return (long) work.blocks(Role.DATA)
        + work.blocks(Role.STORE)
        + scratchBlocks
        + magicBlocks()
        + feeds.stream().mapToLong(feed -> feed.copies() * feed.factory().design().blocks()).sum();
  }

  /** The time until every factory has its first batch. */
  public double startUp() {
    double time = 0;
    for (Feed feed : feeds) {
      time = Math.max(time, feed.factory().firstBatch());
    }
    return time;
  }

  /** The GPPMs of one run, with those that make the batches that it takes. */
  public BigDecimal gppms() {
    return feeds.stream()
        .map(
            feed ->
                work.tally()
                    .exact(feed.factory().stage().state())
                    .multiply(feed.factory().design().gppms()))
        .reduce(work.tally().gppms(), BigDecimal::add);
  }

  /** Every stage that feeds it, however indirectly. */
  public Stream<FactoryCost> factories() {
    return feeds.stream()
        .map(Feed::factory)
        .flatMap(factory -> Stream.concat(Stream.of(factory), factory.design().factories()));
  }

  public Design describe() {
    return new Design(
        work.packed().schedule.architecture().name(),
        work.sectors(),
        scratchBlocks,
        ancillaFactories,
        feeds.stream().map(feed -> feed.factory().describe(feed.copies())).toList());
  }
}
