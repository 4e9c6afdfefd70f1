package org.qweft.blocks.pricing;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.Turns;
import org.qweft.blocks.timing.Resources;
import org.qweft.blocks.timing.Timeline;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.context.Context;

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

  /** So many copies of one factory, and so many ports for its states. */
  public record Feed(MagicFactory factory, int copies, int ports) {
    /** A factory that delivers in blocks. */
    public Feed(MagicFactory factory, int copies) {
      this(factory, copies, 0);
    }
  }

  /** Leaves out the machines that the workload never uses. */
  public SizedDesign {
    ancillaFactories = work.ancillas().atoms() == 0 ? 0 : ancillaFactories;
    scratchBlocks = work.packed().blocks(Role.SCRATCH) == 0 ? 0 : scratchBlocks;
    lanes = work.tally().of(PackedSchedule.Counted.ROTATION) == 0 ? 0 : lanes;
  }

  /** The same pools for the same codes under other error rates. */
  SizedDesign under(Context other) {
    return new SizedDesign(
        work.under(other), ancillaFactories, narrowFactories, scratchBlocks, feeds, lanes);
  }

  /** The AODs and the floor of all its zones, and of its factories. */
  public Footprint footprint() {
    // Half of an ancilla factory's zones hold an ancilla, which has the AODs of two blocks.
    int zones = moreZones() + work.packed().roles.length + firstBlockZone() / 2;
    Footprint all =
        new Footprint(
            (long) Math.ceil(zones * work.context().hardware().aodsPerBlock()), floor().area());
    for (Feed feed : feeds) {
      all = all.plus(feed.factory().footprint(feed.copies()));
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
        + ancillaFactories * work.ancillas().atoms()
        + narrowFactories * work.ancillas().narrowAtoms();
  }

  public long magicQubits() {
    long qubits = magicBlocks() * work.processor().atoms();
    for (Feed feed : feeds) {
      qubits += feed.copies() * feed.factory().atoms() + portQubits(feed);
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
    int[] sizes = new int[Turns.KINDS];
    double[] periods = new double[Turns.KINDS];
    int[] stocks = new int[Turns.KINDS];
    sizes[Turns.ANCILLA] = waits.contains(Timeline.Wait.ANCILLAS) ? ancillaFactories : 0;
    sizes[Turns.NARROW] = waits.contains(Timeline.Wait.ANCILLAS) ? narrowFactories : 0;
    sizes[Turns.SCRATCH] = waits.contains(Timeline.Wait.SCRATCH) ? scratchBlocks : 0;
    for (Feed feed : feeds) {
      int pool = Turns.of(feed.factory().state());
      // Factories on patches fill one stock, or one for each lane of rotations.
      int units =
          feed.ports() == 0
              ? feed.copies()
              : feed.factory().state() == MagicState.T ? Math.max(1, lanes) : 1;
      sizes[pool] = waits.contains(Timeline.Wait.MAGIC) ? units : 0;
      stocks[pool] = feed.ports() == 0 ? 0 : feed.copies() / units;
      periods[pool] = feed.factory().period();
      sizes[Turns.portOf(feed.factory().state())] +=
          waits.contains(Timeline.Wait.PORTS) ? feed.ports() : 0;
    }
    return new Timeline(
        work.packed(),
        work.tally().whilePasses(),
        work.durations(),
        new Resources(sizes, periods, stocks, floor(), firstBlockZone(), Math.max(1, lanes)),
        waits.contains(Timeline.Wait.REACTION),
        detail);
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
