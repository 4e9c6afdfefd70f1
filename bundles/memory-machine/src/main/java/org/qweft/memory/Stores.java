package org.qweft.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.qweft.api.InputException;
import org.qweft.api.Quantities;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.beats.BeatClock;
import org.qweft.beats.design.BeatCosts;
import org.qweft.beats.design.Storage;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Options;

/**
 * The memory of a design: the schedule's stores in one code, and so many ports.
 *
 * @param kind the place of the port among those that the code offers
 */
record Stores(BeatCosts patches, BlockCosts block, BlockCosts.Port port, int kind, int ports)
    implements Storage {

  /** The stores with one port, of each kind that can be built between the code and the patches. */
  static List<Stores> withEachPort(BeatCosts patches, BlockCosts block) {
    int d = patches.code().d();
    List<BlockCosts.Port> ports =
        block.ports(
            new BlockCosts.Demand(
                d,
                patches.packed().columns(),
                patches.packed().count(Step.Transfer.Mode.MOVE) > 0,
                patches::roundError));
    if (ports.isEmpty()) {
      throw new InputException(
          Options.MEMORY_CODE.key(), block.code().parameters() + " has no port to single patches");
    }
    return IntStream.range(0, ports.size())
        .mapToObj(kind -> new Stores(patches, block, ports.get(kind), kind, 1))
        .toList();
  }

  Stores withPorts(int count) {
    return new Stores(patches, block, port, kind, count);
  }

  @Override
  public Storage under(BeatCosts other) {
    return withEachPort(other, other.context().codes().costs(block.code()))
        .get(kind)
        .withPorts(ports);
  }

  private HardwareModel.Machine hardware() {
    return patches.context().hardware();
  }

  private int stores() {
    return patches.packed().stores();
  }

  private double moves() {
    return patches.packed().count(Step.Transfer.Mode.MOVE);
  }

  private double transfers() {
    return Arrays.stream(Step.Transfer.Mode.values()).mapToDouble(patches.packed()::count).sum();
  }

  /** The sum of a figure over all transfers. */
  private double total(ToDoubleFunction<BlockCosts.Passage> figure) {
    return moves() * figure.applyAsDouble(port.moving())
        + (transfers() - moves()) * figure.applyAsDouble(port.plain());
  }

  /** A port has room for a move's ancilla and mask only if the program moves any column. */
  private BlockCosts.Passage largest() {
    return moves() > 0 ? port.moving() : port.plain();
  }

  @Override
  public BlockCode code() {
    return block.code();
  }

  @Override
  public double errorRate() {
    return block.errorRate();
  }

  @Override
  public long storeAtoms() {
    return stores() * block.atoms();
  }

  @Override
  public long portAtoms() {
    return ports * largest().atoms();
  }

  @Override
  public BeatClock.Ports timing() {
    Ways ways = ways();
    return new BeatClock.Ports(
        ports, time(port.plain(), ways), time(port.moving(), ways), port.plain().making());
  }

  @Override
  public List<Room> rooms() {
    List<Room> rooms = new ArrayList<>();
    Collections.nCopies(ports, largest().rooms()).forEach(rooms::addAll);
    rooms.addAll(Collections.nCopies(stores(), largest().store()));
    return rooms;
  }

  /** A port is taken to lose atoms as fast as a store, though it often stands idle. */
  @Override
  public double spares() {
    return (storeAtoms() + portAtoms()) * hardware().spares(block.round());
  }

  @Override
  public double patchesCarried() {
    return transfers() * block.code().grid().rows();
  }

  /** The ways among the ports and the stores, and that of a patch from a port to the processor. */
  private record Ways(HardwareModel.Floor floor, Transit patch) {}

  private Ways ways() {
    List<Room> rooms = rooms();
    FloorPlan.Deliveries column =
        new FloorPlan.Deliveries(block.code().grid().rows(), 0, patches.mostAods());
    return new Ways(
        hardware().floor(rooms),
        hardware()
            .layout(new FloorPlan(rooms, Optional.of(patches.slots()), 0, column, List.of()))
            .transfer());
  }

  /**
   * Each ancilla goes to its blocks, and one of them from a long zone. The last must also come
   * back, and a move has a mask's hop. Then the patches travel.
   */
  private double time(BlockCosts.Passage passage, Ways ways) {
    HardwareModel.Floor floor = ways.floor();
    double approach = floor.trip().time();
    return passage.making()
        + passage.using()
        + passage.gppms() * (approach + floor.visit())
        + (passage.gppms() == 0
            ? 0
            : floor.crossing().time() - approach + floor.visit(floor.crossing()) - floor.visit())
        + (passage.gppms() == port.plain().gppms() ? 0 : approach + floor.hop())
        + ways.patch().time();
  }

  private boolean bySurgery() {
    return block.code() instanceof StoreCode;
  }

  @Override
  public double preparation() {
    return block.code().d() * block.round();
  }

  @Override
  public double gppms() {
    return total(BlockCosts.Passage::gppms);
  }

  @Override
  public double idleRate() {
    return stores() / block.round() * block.failurePerRound();
  }

  /** Blocks fail for as long as they are in a port, and more by the noise of their journeys. */
  @Override
  public double portError() {
    Ways ways = ways();

    return total(
            passage ->
                (time(passage, ways) - ways.patch().time()) * passage.errorRate()
                    + ways.floor().failures(passage.travellers()))
        + patchesCarried() * patches.error(ways.patch());
  }

  @Override
  public SectorDesign sector() {
    Sector own = patches.packed().schedule().architecture().sectorOf(Role.STORE);
    return new SectorDesign(
        new Sector(own.name(), own.purpose(), block.code().family(), own.grid()),
        block.code(),
        stores(),
        storeAtoms());
  }

  @Override
  public List<String> assumptions() {
    List<String> all = new ArrayList<>(block.basis());
    all.add(
        "The ports make "
            + Quantities.whole(transfers())
            + " transfers, of "
            + Quantities.time(timing().plain())
            + (port.moving().equals(port.plain())
                ? "."
                : ", or " + Quantities.time(timing().moving()) + " for a move."));
    if (!bySurgery()
        && patches.context().goal().settings().get(Options.MEMORY_CODE).contains(":")) {
      all.add(
          "Any checks of the store's matrix that follow from others are left out. So its logical qubits are all bit x bit, and none lies unused.");
    }
    all.add(
        "A stored qubit takes "
            + block.atoms() / block.code().k()
            + " atoms, and a patch "
            + patches.atoms(1)
            + ".");
    return all;
  }

  @Override
  public List<Replayed.Setting> neighbours() {
    return bySurgery()
        ? List.of(new Replayed.Setting("HGP stores", Options.MEMORY_CODE.key(), "auto"))
        : patches.context().codes().neighbours(block.code()).stream()
            .map(code -> Replayed.Setting.forcing(Options.MEMORY_CODE, code))
            .toList();
  }
}
