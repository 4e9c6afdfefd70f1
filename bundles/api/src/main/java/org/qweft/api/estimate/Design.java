package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;
import org.qweft.api.schedule.Sector;

/**
 * The machine that runs a schedule.
 *
 * @param architecture as in {@code qweft.architecture}
 * @param ancillaFactories how many GPPMs can have their ancilla and mask in the making at once
 * @param factories the last stage of each kind of magic-state factory
 */
public record Design(
    String architecture,
    List<SectorDesign> sectors,
    int scratchBlocks,
    int ancillaFactories,
    List<Factory> factories) {
  public Design {
    sectors = List.copyOf(sectors);
    factories = List.copyOf(factories);
  }

  public Optional<SectorDesign> sector(Sector.Purpose purpose) {
    return sectors.stream().filter(own -> own.sector().purpose() == purpose).findFirst();
  }

  /** The sector that runs the gates. */
  public SectorDesign processor() {
    return sector(Sector.Purpose.PROCESSOR).orElseThrow();
  }

  /** The sector in which idle qubits lie: the memory, or else the processor. */
  public SectorDesign home() {
    return sector(Sector.Purpose.MEMORY).orElseGet(this::processor);
  }

  /** The sector of the stores, if any qubit lies in one. */
  public Optional<SectorDesign> memory() {
    return sector(Sector.Purpose.MEMORY).filter(own -> own.blocks() > 0);
  }

  /** Where the data is stored and computed on, in a few words. */
  public String kind() {
    String stored = words(home().code().family());
    String computed = words(processor().code().family());
    return stored.equals(computed) || processor().code().family().equals(Sector.HGP)
        ? computed
        : "stored in " + stored + ", computed in " + computed;
  }

  private static String words(String family) {
    return switch (family) {
      case Sector.HGP -> "HGP blocks";
      case Sector.PATCH_BLOCKS -> "surface patches";
      case Sector.PATCHES -> "surface-code patches";
      case Sector.YOKED -> "yoked patches";
      default -> family + " blocks";
    };
  }
}
