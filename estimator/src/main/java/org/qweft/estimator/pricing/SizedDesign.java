package org.qweft.estimator.pricing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Pool;
import org.qweft.estimator.timing.Resources;
import org.qweft.estimator.timing.Timeline;

/**
 * A workload with the machines that serve it.
 *
 * @param narrowFactories the further ancilla factories that serve only narrow GPPMs
 * @param lanes how many rotations run at once. Each has a block for its T states, and an equal
 *     share of the other machines.
 */
public record SizedDesign(
    Workload work,
    int ancillaFactories,
    int narrowFactories,
    int scratchBlocks,
    List<Feed> feeds,
    int lanes) {
  /** One rotation at a time. */
  public SizedDesign(Workload work, int ancillaFactories, int scratchBlocks, List<Feed> feeds) {
    this(work, ancillaFactories, 0, scratchBlocks, feeds, 1);
  }

  /**
   * So many copies of one factory, and so many ports for its states. With no copy, a search's bound
   * has the states always at hand.
   */
  public record Feed(MagicFactory factory, int copies, int ports) {
    /** A factory that delivers in blocks. */
    public Feed(MagicFactory factory, int copies) {
      this(factory, copies, 0);
    }
  }

  /** Leaves out the machines that the workload never uses. */
  public SizedDesign {
    ancillaFactories = work.ancillas().all().atoms() == 0 ? 0 : ancillaFactories;
    scratchBlocks = work.packed().blocks(Role.SCRATCH) == 0 ? 0 : scratchBlocks;
    lanes = work.tally().of(PackedSchedule.Counted.ROTATION) == 0 ? 0 : lanes;
  }

  /** The same machines for another workload, with one of any kind that only it needs. */
  public SizedDesign serving(Workload other) {
    return new SizedDesign(
        other,
        Math.max(1, ancillaFactories),
        narrowFactories,
        Math.max(1, scratchBlocks),
        feeds,
        Math.max(1, lanes));
  }

  /** The same machines with other factories. */
  public SizedDesign fedBy(List<Feed> others) {
    return new SizedDesign(work, ancillaFactories, narrowFactories, scratchBlocks, others, lanes);
  }

  /** The number of each kind of machine, but for the factories of magic states. */
  public List<Integer> counts() {
    List<Integer> counts =
        new ArrayList<>(List.of(lanes, narrowFactories, ancillaFactories, scratchBlocks));
    for (Feed feed : feeds) {
      counts.add(feed.ports());
    }
    return counts;
  }

  /** Whether none of those is above one. */
  public boolean isLeanest() {
    return Collections.max(counts()) <= 1;
  }

  /** The AODs and the floor of all its zones, and of its factories. */
  public Footprint footprint() {
    // Half of an ancilla factory's zones hold an ancilla, which has the AODs of two blocks.
    int zones = moreZones() + work.packed().roles.length + firstBlockZone() / 2;
    Footprint all =
        new Footprint(
            (long) Math.ceil(zones * work.models().machine().aodsPerBlock()), floor().area());
    for (Feed feed : feeds) {
      all = feed.copies() == 0 ? all : all.plus(feed.factory().footprint(feed.copies()));
    }
    return all;
  }

  private int moreZones() {
    return firstBlockZone() + Math.max(0, scratchBlocks - 1) + laneBlocks();
  }

  private long magicBlocks() {
    return (long) work.blocks(Role.MAGIC) + laneBlocks();
  }

  /** The blocks for the T states of rotations, which a port does not need. */
  public int laneBlocks() {
    return work.packed().hasPorts() ? 0 : lanes;
  }

  public long dataQubits() {
    return work.blocks(Role.DATA) * work.processor().atoms()
        + work.blocks(Role.STORE) * work.memory().atoms();
  }

  public long ancillaQubits() {
    return scratchBlocks * work.processor().atoms()
        + ancillaFactories * work.ancillas().all().atoms()
        + narrowFactories * work.ancillas().narrow().atoms();
  }

  public long magicQubits() {
    long qubits = magicBlocks() * work.processor().atoms();
    for (Feed feed : feeds) {
      qubits += feed.copies() * feed.factory().qubits() + portQubits(feed);
    }
    return qubits;
  }

  private long portQubits(Feed feed) {
    return feed.ports() == 0
        ? 0
        : feed.ports() * work.ports().orElseThrow().atoms(feed.factory().state());
  }

  public long qubits() {
    return dataQubits() + ancillaQubits() + magicQubits();
  }

  /**
   * The ancilla factories' zones come first, then the ports', then a zone for each block of the
   * schedule, then the other scratch blocks.
   */
  public HardwareModel.Floor floor() {
    return work.floor(moreZones(), work.ancillas().lines());
  }

  public int firstBlockZone() {
    int zones = work.ancillas().zones() * (ancillaFactories + narrowFactories);
    for (Feed feed : feeds) {
      zones += feed.ports() * Ports.zones(feed.factory().state());
    }
    return zones;
  }

  public Timeline timeline() {
    return timeline(EnumSet.allOf(Timeline.Wait.class), Timeline.Detail.NONE);
  }

  /** A timeline in which only these causes make an instruction wait. */
  public Timeline timeline(Set<Timeline.Wait> waits, Timeline.Detail detail) {
    int[] sizes = new int[Pool.KINDS];
    double[] periods = new double[Pool.KINDS];
    sizes[Pool.ANCILLA] = waits.contains(Timeline.Wait.ANCILLAS) ? ancillaFactories : 0;
    sizes[Pool.NARROW] = waits.contains(Timeline.Wait.ANCILLAS) ? narrowFactories : 0;
    sizes[Pool.SCRATCH] = waits.contains(Timeline.Wait.SCRATCH) ? scratchBlocks : 0;
    for (Feed feed : feeds) {
      int pool = Pool.of(feed.factory().state());
      sizes[pool] = waits.contains(Timeline.Wait.MAGIC) ? feed.copies() : 0;
      periods[pool] = feed.factory().period();
      sizes[Pool.portOf(feed.factory().state())] +=
          waits.contains(Timeline.Wait.PORTS) ? feed.ports() : 0;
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
            .filter(feed -> feed.ports() == 0)
            .mapToLong(feed -> (long) feed.copies() * feed.factory().state().blocks())
            .sum();
  }

  public long blocks() {
    return (long) work.blocks(Role.DATA)
        + work.blocks(Role.STORE)
        + scratchBlocks
        + magicBlocks()
        + feeds.stream().mapToLong(feed -> feed.copies() * feed.factory().blocks()).sum();
  }

  /** The time until every factory has its first batch. */
  public double startUp() {
    double time = 0;
    for (Feed feed : feeds) {
      time = Math.max(time, feed.factory().firstBatch(feed.copies()));
    }
    return time;
  }

  /** The GPPMs of one run, with those that make the batches that it takes. */
  public BigDecimal gppms() {
    return feeds.stream()
        .map(feed -> work.tally().exact(feed.factory().state()).multiply(feed.factory().gppms()))
        .reduce(work.tally().gppms().add(work.tally().portParts()), BigDecimal::add);
  }

  public Design describe() {
    return new Design(
        work.packed().schedule.architecture().name(),
        Stream.concat(
                work.sectors().stream(),
                feeds.stream().filter(feed -> feed.ports() > 0).map(this::portSector))
            .toList(),
        scratchBlocks,
        ancillaFactories + narrowFactories,
        feeds.stream().map(feed -> feed.factory().describe(feed.copies())).toList());
  }

  private SectorDesign portSector(Feed feed) {
    return new SectorDesign(
        new Sector(
            feed.factory().state() + " ports", Sector.Purpose.FACTORY, Sector.PATCHES, Grid.CELL),
        work.ports().orElseThrow().patch(),
        feed.ports(),
        portQubits(feed));
  }
}
