package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Architecture;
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

  /** The paper's machine, with a second code for its stores if it has any. */
  public Design(
      Code code,
      Code storeCode,
      int dataBlocks,
      int storeBlocks,
      int scratchBlocks,
      int ancillaFactories,
      List<Factory> factories) {
    this(
        Architecture.BLOCKS,
        Architecture.blocks(code.side(), storeBlocks > 0 || !storeCode.equals(code))
            .sectors()
            .stream()
            .map(
                sector ->
                    sector.purpose() == Sector.Purpose.MEMORY
                        ? new SectorDesign(
                            sector, storeCode, storeBlocks, storeBlocks * storeCode.shape().atoms())
                        : new SectorDesign(
                            sector, code, dataBlocks, dataBlocks * code.shape().atoms()))
            .toList(),
        scratchBlocks,
        ancillaFactories,
        factories);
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

  /** The processor's code. */
  public Code code() {
    return processor().code().asCode();
  }

  /** The code in which idle qubits lie. */
  public Code storeCode() {
    return home().code().asCode();
  }

  public int dataBlocks() {
    return processor().blocks();
  }

  public int storeBlocks() {
    return sector(Sector.Purpose.MEMORY).map(SectorDesign::blocks).orElse(0);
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
      default -> family + " blocks";
    };
  }
}
