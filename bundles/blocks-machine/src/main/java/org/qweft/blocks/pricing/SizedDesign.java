package org.qweft.blocks.pricing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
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
import org.qweft.machine.StateSupply;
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

  /** Its zones with its reservoir and its factories, on the floor. */
  public HardwareModel.Layout layout() {
    HardwareModel.Machine hardware = work.context().hardware();
    long own = qubits();
    double spares = 0;
    int burst = 0;
    double rate = 0;
    for (Feed feed : feeds) {
      MagicState state = feed.factory().state();
      own -= feed.copies() * feed.factory().atoms();
      int parcels = state.blocks();
      if (feed.ports() > 0) {
        Ports ports = work.ports().orElseThrow();
        long corrections = feed.ports() * ports.correctionAtoms(state);
        own -= corrections;
        spares += corrections * hardware.spares(hardware.surfaceRound());
        parcels += StateSupply.corrections(state);
        burst = Math.max(burst, ports.patches(state));
      }
      burst = Math.max(burst, parcels);
      rate += feed.copies() * parcels / feed.factory().period();
    }
    // No ancilla has a shorter round than the blocks that it serves.
    spares += own * hardware.spares(Math.min(work.processor().round(), work.memory().round()));
    return hardware.layout(
        new FloorPlan(
            rooms(),
            Optional.empty(),
            (long) Math.ceil(spares),
            new FloorPlan.Deliveries(burst, rate, work.context().goal().limits().mostAods()),
            feeds.stream()
                .map(feed -> new FloorPlan.Feeder(feed.factory().layout().plan(), feed.copies()))
                .toList()));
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

  /** Without the spare atoms, which its floor plan has. */
  public long qubits() {
    return dataQubits() + ancillaQubits() + magicQubits();
  }

  /**
   * The ancilla factories' zones come first, then the ports', then a zone for each block of the
   * schedule, then the other scratch blocks.
   */
  private List<Room> rooms() {
    List<Room> rooms = new ArrayList<>();
    Collections.nCopies(ancillaFactories + narrowFactories, work.ancillas().rooms())
        .forEach(rooms::addAll);
    for (Feed feed : feeds) {
      if (feed.ports() > 0) {
        Collections.nCopies(feed.ports(), work.ports().orElseThrow().rooms(feed.factory().state()))
            .forEach(rooms::addAll);
      }
    }
    rooms.addAll(work.blockRooms());
    rooms.addAll(Collections.nCopies(Math.max(0, scratchBlocks - 1), work.room(Role.SCRATCH)));
    rooms.addAll(Collections.nCopies(laneBlocks(), work.room(Role.MAGIC)));
    return rooms;
  }

  public HardwareModel.Floor floor() {
    return work.context().hardware().floor(rooms());
  }

  public int firstBlockZone() {
    int zones = work.ancillas().rooms().size() * (ancillaFactories + narrowFactories);
    for (Feed feed : feeds) {
      zones +=
          feed.ports() == 0
              ? 0
              : feed.ports() * work.ports().orElseThrow().rooms(feed.factory().state()).size();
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
    HardwareModel.Floor floor = floor();
    Workload.Ancillas ancillas = work.ancillas();
    return ancillas.error()
        + ancillas.travellers() * floor.meanOfTrips(work.processor()::rounds)
        + work.ports()
            .map(
                ports ->
                    work.tally().portParts().doubleValue()
                        * floor.failures(ports.intake().travellers()))
            .orElse(0.0);
  }

  /** The failures of all magic states on their way from the factories. */
  public double deliveryError(HardwareModel.Layout layout) {
    double error = 0;
    for (int i = 0; i < feeds.size(); i++) {
      MagicState state = feeds.get(i).factory().state();
      error +=
          work.tally().of(state)
              * (feeds.get(i).ports() > 0
                  ? work.ports().orElseThrow().travelling(state, layout.delivery(i))
                  : state.blocks()
                      * work.memory().failurePerRound()
                      * work.memory().rounds(layout.delivery(i)));
    }
    return error;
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

  /** The time until every factory's first batch has come. */
  public double startUp(HardwareModel.Layout layout) {
    double time = 0;
    for (int i = 0; i < feeds.size(); i++) {
      time = Math.max(time, feeds.get(i).factory().latency() + layout.delivery(i).time());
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
