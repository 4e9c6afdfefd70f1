package org.qweft.estimator.pricing;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.timing.Durations;

/**
 * The cost model of a schedule whose sectors have their codes: all that does not depend on how many
 * ancilla and magic-state factories serve it.
 */
public final class Workload {
  /**
   * What all the ancillas of a run add up to.
   *
   * @param atoms of one ancilla factory, which has room for the largest ancilla and mask
   * @param lines the longest side among them
   * @param zones that one ancilla factory takes on the floor
   * @param error their failures, with those that transversal CNOTs add
   * @param switchError the part of that which switches cause
   * @param transitError the failures for each nanosecond that all of them spend on their way
   * @param work the time to make and deliver them, one after another
   */
  public record Ancillas(
      long atoms,
      int lines,
      int zones,
      double error,
      double switchError,
      double transitError,
      double work) {}

  private final Models models;
  private final Tally tally;
  private final BlockCosts memory;
  private final BlockCosts processor;
  private final Ancillas ancillas;
  private final Durations durations;

  /** Without a memory sector, {@code memory} is the processor's code too. */
  public Workload(Models models, Tally tally, BlockCosts memory, BlockCosts processor) {
    this.models = models;
    this.tally = tally;
    this.memory = memory;
    this.processor = processor;
    List<BlockCosts.Ancilla> byShape = packed().shapes.stream().map(processor::gppm).toList();
    double ins = tally.of(PackedSchedule.Counted.SWITCH_IN);
    double outs = tally.of(PackedSchedule.Counted.SWITCH_OUT);
    BlockCosts.Ancilla in = ins > 0 ? memory.switchTo(processor) : BlockCosts.Ancilla.NONE;
    BlockCosts.Ancilla out = outs > 0 ? processor.switchTo(memory) : BlockCosts.Ancilla.NONE;
    int lines = Math.max(in.lines(), out.lines());
    for (BlockCosts.Ancilla ancilla : byShape) {
      lines = Math.max(lines, ancilla.lines());
    }
    int zones = ins + outs > 0 ? 4 : 2;
    HardwareModel.Floor least = floor(zones, lines);
    double trip = least.approach(ANYWHERE, ANYWHERE);

    double preparation = processor.code().d() * processor.round();
    double switchError = ins * in.error() + outs * out.error();
    long atoms = Math.max(in.atoms(), out.atoms());
    double error =
        switchError
            + tally.of(PackedSchedule.Counted.CNOT)
                * models.errors().cnotRounds()
                * processor.failurePerRound();
    double work = ins * in.making() + outs * out.making();
    double longest = Math.max(Math.max(in.making(), out.making()), preparation);
    double inTransit =
        ins * in.failurePerRound() / Math.max(1, in.round())
            + outs * out.failurePerRound() / Math.max(1, out.round());
    List<Durations.Ancilla> times = new ArrayList<>();
    for (int i = 0; i < byShape.size(); i++) {
      BlockCosts.Ancilla ancilla = byShape.get(i);
      double count = tally.of(packed().shapes.get(i));
      times.add(times(ancilla, least));
      atoms = Math.max(atoms, ancilla.atoms());
      longest = Math.max(longest, times.get(i).making());
      error += count * ancilla.error();
      work += count * (times.get(i).making() + 2 * trip + least.visit());
      // The mask stays behind, so only half of what was made travels.
      inTransit += count * ancilla.failurePerRound() / ancilla.round() / (ancilla.masked() ? 2 : 1);
    }
    ancillas = new Ancillas(atoms, lines, zones, error, switchError, inTransit, work);
    durations =
        new Durations(
            processor.round(),
            preparation,
            memory.code().d() * memory.round(),
            models.machine().readout(),
            Math.max(processor.decoding(), memory.decoding()),
            rearrangement(InstructionKind.H_SWAP),
            rearrangement(InstructionKind.CZ_S),
            rearrangement(InstructionKind.TRANSLATE),
            times,
            times(in, least),
            times(out, least),
            longest);
  }

  private double rearrangement(InstructionKind kind) {
    return packed().kinds.contains(kind) ? processor.rearrangement(kind) : 0;
  }

  private static Durations.Ancilla times(BlockCosts.Ancilla ancilla, HardwareModel.Floor floor) {
    return new Durations.Ancilla(
        ancilla.making() + (ancilla.masked() ? floor.hop() : 0),
        ancilla.round(),
        ancilla.decoding());
  }

  public Models models() {
    return models;
  }

  public Tally tally() {
    return tally;
  }

  public PackedSchedule packed() {
    return tally.packed();
  }

  public BlockCosts memory() {
    return memory;
  }

  public BlockCosts processor() {
    return processor;
  }

  public Ancillas ancillas() {
    return ancillas;
  }

  Durations durations() {
    return durations;
  }

  public int blocks(Role role) {
    return packed().blocks(role);
  }

  /** A floor with a zone for each block of the schedule, and so many more. */
  HardwareModel.Floor floor(int moreZones, int ancillaLines) {
    return models
        .machine()
        .floor(
            moreZones + packed().roles.length,
            Math.max(processor.lines(), memory.lines()),
            ancillaLines);
  }

  /** The failures of so many of the processor's blocks in that time. */
  public double idleError(long blocks, double nanos) {
    return blocks * nanos / processor.round() * processor.failurePerRound();
  }

  /** The stores' failures in that time. */
  public double storeError(double nanos) {
    return blocks(Role.STORE) * nanos / memory.round() * memory.failurePerRound();
  }

  /** The time to prepare all scratch blocks, one after another. */
  public double scratchWork() {
    return tally.of(PackedSchedule.Counted.SCRATCH) * processor.code().d() * processor.round();
  }

  /** Each sector of the schedule's architecture, with its code and its blocks. */
  List<SectorDesign> sectors() {
    return packed().schedule.architecture().sectors().stream()
        .map(
            sector -> {
              boolean stores = sector.purpose() == Sector.Purpose.MEMORY;
              BlockCosts block = stores ? memory : processor;
              int blocks = blocks(stores ? Role.STORE : Role.DATA);
              return new SectorDesign(
                  new Sector(sector.name(), sector.purpose(), block.code().family(), sector.grid()),
                  block.code(),
                  blocks,
                  blocks * block.atoms());
            })
        .toList();
  }
}
