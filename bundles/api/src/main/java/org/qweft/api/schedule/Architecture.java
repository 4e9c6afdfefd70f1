package org.qweft.api.schedule;

import java.util.List;
import java.util.Optional;

/**
 * The shape of a machine, without its distances: sectors, and the ports between them.
 *
 * @param name as in {@code qweft.architecture}
 */
public record Architecture(String name, List<Sector> sectors, List<Port> ports) {
  /** The paper's machine, which computes by GPPM. */
  public static final String BLOCKS = "blocks";

  /** qLDPC blocks hold the idle qubits, and patches run the gates. */
  public static final String MEMORY = "memory";

  /** Surface-code patches alone. */
  public static final String PATCHES = "patches";

  /** Yoked patches hold the idle qubits, and plain ones run the gates. */
  public static final String YOKED = "yoked";

  /** A way for qubits between two sectors, by one kind of instruction. */
  public record Port(String from, String to, InstructionKind instruction) {}

  public Architecture {
    sectors = List.copyOf(sectors);
    ports = List.copyOf(ports);
  }

  /**
   * HGP blocks of that grid side. With stores, whole blocks are switched into patches for the
   * gates.
   */
  public static Architecture blocks(int side, boolean stores) {
    Grid grid = Grid.square(side);
    Sector processor =
        new Sector(
            "processor", Sector.Purpose.PROCESSOR, stores ? Sector.PATCH_BLOCKS : Sector.HGP, grid);
    return stores
        ? new Architecture(
            BLOCKS,
            List.of(new Sector("memory", Sector.Purpose.MEMORY, Sector.HGP, grid), processor),
            List.of(new Port("memory", "processor", InstructionKind.SWITCH)))
        : new Architecture(BLOCKS, List.of(processor), List.of());
  }

  /** Surface-code patches alone. */
  public static Architecture patches() {
    return new Architecture(
        PATCHES,
        List.of(new Sector("processor", Sector.Purpose.PROCESSOR, Sector.PATCHES, Grid.CELL)),
        List.of());
  }

  /** HGP stores of that grid side, whose columns go through a port to single patches. */
  public static Architecture memory(int side) {
    return memory(Sector.HGP, Grid.square(side));
  }

  /** The same with stores of any family. */
  public static Architecture memory(String family, Grid grid) {
    return new Architecture(
        family.equals(Sector.YOKED) ? YOKED : MEMORY,
        List.of(
            new Sector("memory", Sector.Purpose.MEMORY, family, grid),
            patches().sectorOf(Role.DATA)),
        List.of(new Port("memory", "processor", InstructionKind.TRANSFER)));
  }

  /** Whether the gates run on single patches, in beats. */
  public boolean computesOnPatches() {
    return sectorOf(Role.DATA).family().equals(Sector.PATCHES);
  }

  public Optional<Sector> sector(Sector.Purpose purpose) {
    return sectors.stream().filter(sector -> sector.purpose() == purpose).findFirst();
  }

  /** The sector that the blocks of a role lie in. */
  public Sector sectorOf(Role role) {
    return sector(role == Role.STORE ? Sector.Purpose.MEMORY : Sector.Purpose.PROCESSOR)
        .orElseThrow();
  }
}
