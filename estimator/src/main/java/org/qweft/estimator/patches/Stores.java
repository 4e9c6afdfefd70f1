package org.qweft.estimator.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.beats.BeatClock;
import org.qweft.estimator.beats.PackedBeats;

/** The memory of a design: so many blocks of one code, and so many ports. */
record Stores(
    HardwareModel.Machine machine,
    PackedBeats packed,
    BlockCosts block,
    BlockCosts.Port port,
    int ports) {
  private static final List<String> PORT_ZONES =
      List.of("ancilla", "ancilla", "strip", "patches", "ancilla", "mask");

  /** A port has room for a move's ancilla and mask only if the program moves any column. */
  private BlockCosts.Passage largest() {
    return packed.count(Step.Transfer.Mode.MOVE) > 0 ? port.moving() : port.plain();
  }

  long storeAtoms() {
    return packed.stores() * block.atoms();
  }

  long portAtoms() {
    return ports * largest().atoms();
  }

  BeatClock.Ports timing() {
    return new BeatClock.Ports(
        ports, time(port.plain()), time(port.moving()), port.plain().making());
  }

  /**
   * The ports' zones come first, and then the stores'. An ancilla's part for the patches may be its
   * longest side.
   */
  private HardwareModel.Floor floor() {
    return machine.floor(
        ports * largest().zones() + packed.stores(), largest().lines(), largest().lines());
  }

  /** Each ancilla goes to its blocks. The last must also come back, and a move has a mask's hop. */
  double time(BlockCosts.Passage passage) {
    HardwareModel.Floor floor = floor();
    double approach = floor.approach(HardwareModel.Floor.ANYWHERE, HardwareModel.Floor.ANYWHERE);
    return passage.making()
        + passage.using()
        + passage.gppms() * (approach + floor.visit())
        + (passage.gppms() == port.plain().gppms() ? 0 : approach + floor.hop());
  }

  /** The stores' timetable, before it has any entry. */
  Timetable emptyTimetable() {
    List<String> zones = new ArrayList<>();
    IntStream.range(0, ports)
        .forEach(
            own ->
                zones.addAll(
                    bySurgery() ? List.of("port") : PORT_ZONES.subList(0, largest().zones())));
    zones.addAll(Collections.nCopies(packed.stores(), "store"));
    return new Timetable(
        "memory",
        block.code().asCode(),
        block.code().asCode(),
        zones,
        largest().lines(),
        0,
        0,
        List.of(),
        true,
        List.of());
  }

  boolean bySurgery() {
    return block.code() instanceof StoreCode;
  }

  double preparation() {
    return block.code().d() * block.round();
  }

  double transfers() {
    return Arrays.stream(Step.Transfer.Mode.values()).mapToDouble(packed::count).sum();
  }

  double gppms() {
    double moves = packed.count(Step.Transfer.Mode.MOVE);
    return (transfers() - moves) * port.plain().gppms() + moves * port.moving().gppms();
  }

  double idleError(double nanos) {
    return packed.stores() * (nanos + preparation()) / block.round() * block.failurePerRound();
  }

  double portError() {
    double moves = packed.count(Step.Transfer.Mode.MOVE);
    return moves * time(port.moving()) * port.moving().errorRate()
        + (transfers() - moves) * time(port.plain()) * port.plain().errorRate();
  }

  /** Half of an HGP port's zones hold an ancilla, which has the AODs of two blocks. */
  Footprint footprint() {
    return new Footprint(
        (long)
            Math.ceil(
                (packed.stores() + (bySurgery() ? 1 : 1.5) * ports * largest().zones())
                    * machine.aodsPerBlock()),
        floor().area());
  }

  SectorDesign sector() {
    Sector own = packed.schedule().architecture().sectorOf(Role.STORE);
    return new SectorDesign(
        new Sector(own.name(), own.purpose(), block.code().family(), own.grid()),
        block.code(),
        packed.stores(),
        storeAtoms());
  }
}
