package org.qweft.estimator.patches;

import java.util.Arrays;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.beats.BeatClock;
import org.qweft.estimator.beats.PackedBeats;

/** The memory of a design: so many blocks of one code, and so many ports. */
record Stores(PackedBeats packed, BlockCosts block, BlockCosts.Port port, int ports) {
  /** A port has room for a move's ancilla and mask only if the program moves any column. */
  private BlockCosts.Passage largest() { return packed.count(Step.Transfer.Mode.MOVE) > 0 ? port.moving() : port.plain(); }

  long storeAtoms() { return packed.stores() * block.atoms(); }

  long portAtoms() { return ports * largest().atoms(); }

  BeatClock.Ports timing() { return new BeatClock.Ports(ports, port.plain().time(), port.moving().time()); }

  double preparation() { return block.code().d() * block.round(); }

  double transfers() { return Arrays.stream(Step.Transfer.Mode.values()).mapToDouble(packed::count).sum(); }

  /** Two for each transfer, and a third for a move. */
  double gppms() { return 2 * transfers() + packed.count(Step.Transfer.Mode.MOVE); }

  double idleError(double nanos) { return packed.stores() * (nanos + preparation()) / block.round() * block.failurePerRound(); }

  double portError() {
    double moves = packed.count(Step.Transfer.Mode.MOVE);
    return moves * port.moving().error() + (transfers() - moves) * port.plain().error();
  }

  Footprint footprint(HardwareModel.Machine machine) {
    return new Footprint((long) Math.ceil((packed.stores() + ports * largest().zones()) * machine.aodsPerBlock()),
        machine.floor(packed.stores(), block.lines(), block.lines()).area() + ports * largest().area());
  }

  SectorDesign sector() {
    Sector own = packed.schedule().architecture().sectorOf(Role.STORE);
    return new SectorDesign(new Sector(own.name(), own.purpose(), block.code().family(), own.grid()), block.code(), packed.stores(), storeAtoms());
  }
}
