package org.qweft.estimator.pricing;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.GppmShape;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.timing.Durations;

/**
 * The cost model of a schedule whose sectors have their codes: all that does not depend on how many
 * machines serve it.
 */
public final class Workload {
  /**
   * What one kind of ancilla factory has to do in a run.
   *
   * @param atoms of one factory, which has room for the largest ancilla and mask
   * @param work the time to make and deliver them all, one after another
   */
  public record Load(long atoms, double work) {
    static final Load NONE = new Load(0, 0);

    Load plus(Load other) {
      return new Load(Math.max(atoms, other.atoms), work + other.work);
    }
  }

  /**
   * What all the ancillas of a run add up to.
   *
   * @param narrow those of {@linkplain GppmShape#isNarrow narrow} GPPMs, which smaller factories
   *     can make
   * @param lines the longest side among them
   * @param zones that one ancilla factory takes on the floor
   * @param error their failures, with those of the ports and those that transversal CNOTs add
   * @param switchError the part of that which switches cause
   * @param transitError the failures for each nanosecond that all of them spend on their way
   */
  public record Ancillas(
      Load narrow,
      Load wide,
      int lines,
      int zones,
      double error,
      double switchError,
      double transitError) {
    /** The load if one kind of factory makes them all. */
    public Load all() {
      return narrow.plus(wide);
    }
  }

  private final Models models;
  private final Tally tally;
  private final BlockCosts memory;
  private final BlockCosts processor;
  private final Optional<Ports> ports;
  private final Ancillas ancillas;
  private final Durations durations;
  private final double portTime;

  /** Without a memory sector, {@code memory} is the processor's code too. */
  public Workload(Models models, Tally tally, BlockCosts memory, BlockCosts processor) {
    this(models, tally, memory, processor, Optional.empty());
  }

  public Workload(
      Models models, Tally tally, BlockCosts memory, BlockCosts processor, Optional<Ports> ports) {
    this.models = models;
    this.tally = tally;
    this.memory = memory;
    this.processor = processor;
    this.ports = ports;
    List<BlockCosts.Ancilla> byShape = packed().shapes.stream().map(processor::gppm).toList();
    double ins = tally.of(PackedSchedule.Counted.SWITCH_IN);
    double outs = tally.of(PackedSchedule.Counted.SWITCH_OUT);
    BlockCosts.Ancilla in = ins > 0 ? memory.switchTo(processor) : BlockCosts.Ancilla.NONE;
    BlockCosts.Ancilla out = outs > 0 ? processor.switchTo(memory) : BlockCosts.Ancilla.NONE;
    BlockCosts.Ancilla intake =
        ports.map(own -> own.intake().blocks()).orElse(BlockCosts.Ancilla.NONE);
    int lines = Math.max(intake.lines(), Math.max(in.lines(), out.lines()));
    for (BlockCosts.Ancilla ancilla : byShape) {
      lines = Math.max(lines, ancilla.lines());
    }
    int zones = ins + outs > 0 ? 4 : 2;
    HardwareModel.Floor least = floor(byShape.isEmpty() ? 0 : zones, lines);
    double delivery = 2 * least.approach(ANYWHERE, ANYWHERE) + least.visit();
    double preparation = processor.code().d() * processor.round();
    double parts = ports.isEmpty() ? 0 : tally.portParts().doubleValue();
    double switchError = ins * in.error() + outs * out.error();
    double error =
        switchError
            + parts * intake.error()
            + tally.of(PackedSchedule.Counted.CNOT)
                * models.errors().cnotRounds()
                * processor.failurePerRound();
    Load narrow = Load.NONE;
    Load wide =
        new Load(Math.max(in.atoms(), out.atoms()), ins * in.making() + outs * out.making());
    portTime = times(intake, least, 2, false).making() + least.visit() + intake.round() + delivery;
    double longest =
        Math.max(
            Math.max(in.making(), out.making()), Math.max(preparation, parts > 0 ? portTime : 0));
    double inTransit =
        ins * perNanosecond(in) + outs * perNanosecond(out) + parts * perNanosecond(intake);
    List<Durations.Ancilla> times = new ArrayList<>();
    for (int i = 0; i < byShape.size(); i++) {
      BlockCosts.Ancilla ancilla = byShape.get(i);
      GppmShape shape = packed().shapes.get(i);
      double count = tally.of(shape);
      Durations.Ancilla own =
          times(ancilla, least, shape.blocks(), shape.isNarrow(packed().schedule.side()));
      Load load = new Load(ancilla.atoms(), count * (own.making() + delivery));
      narrow = own.narrow() ? narrow.plus(load) : narrow;
      wide = own.narrow() ? wide : wide.plus(load);
      times.add(own);
      longest = Math.max(longest, own.making());
      error += count * ancilla.error();
      // The mask stays behind, so only half of what was made travels.
      inTransit += count * perNanosecond(ancilla) / (ancilla.masked() ? 2 : 1);
    }
    ancillas = new Ancillas(narrow, wide, lines, zones, error, switchError, inTransit);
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
            times(in, least, 2, false),
            times(out, least, 2, false),
            times(intake, least, 2, false),
            longest);
  }

  /** The same codes, under other models. */
  public Workload under(Models other) {
    BlockCosts block = other.families().costs(processor.code());
    return new Workload(
        other,
        tally,
        other.families().costs(memory.code()),
        block,
        ports.flatMap(own -> Ports.of(other, packed(), block, own.patch().d())));
  }

  private static double perNanosecond(BlockCosts.Ancilla ancilla) {
    return ancilla.failurePerRound() / Math.max(1, ancilla.round());
  }

  private double rearrangement(InstructionKind kind) {
    return packed().kinds.contains(kind) ? processor.rearrangement(kind) : 0;
  }

  /** An ancilla's parts lie shuffled into one another, so they leave its zone in turn. */
  private static Durations.Ancilla times(
      BlockCosts.Ancilla ancilla, HardwareModel.Floor floor, int parts, boolean narrow) {
    return new Durations.Ancilla(
        ancilla.making()
            + (ancilla.masked() ? floor.hop() : 0)
            + (parts > 1 ? floor.visit() / 2 : 0),
        ancilla.round(),
        ancilla.decoding(),
        narrow);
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

  public Optional<Ports> ports() {
    return ports;
  }

  public Ancillas ancillas() {
    return ancillas;
  }

  public Durations durations() {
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
            ancillaLines,
            ports.map(own -> own.intake().hostLines()).orElse(0));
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

  /** What the ports of a state have to do. */
  public Load portLoad(MagicState state) {
    return ports
        .map(
            own ->
                new Load(
                    own.atoms(state), tally.of(PackedSchedule.Counted.portOf(state)) * portTime))
        .orElse(Load.NONE);
  }

  /** The states of a kind that the run takes. */
  public double states(MagicState state) {
    return tally.of(state) * (packed().hasPorts() ? 1 : state.count(packed().schedule.side()));
  }

  /** The failures of rotations that are only approximate. */
  public double rotationError() {
    double rotations =
        Math.max(packed().writtenRotations, tally.of(PackedSchedule.Counted.ROTATION));
    return rotations * packed().schedule.synthesis().map(Synthesis::accuracy).orElse(0.0);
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
