package org.qweft.blocks.pricing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.GppmShape;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.Tally;
import org.qweft.blocks.timing.Durations;
import org.qweft.machine.context.Context;

/**
 * The cost model of a schedule whose sectors have their codes: all that does not depend on how many
 * machines serve it.
 */
public final class Workload {
  /**
   * What all the ancillas of a run add up to.
   *
   * @param atoms of a factory that has room for the largest ancilla and mask
   * @param narrowAtoms of one that has room only for those of {@linkplain GppmShape#isNarrow
   *     narrow} GPPMs
   * @param rooms the zones of one ancilla factory
   * @param error their failures, with those of the ports and those that transversal CNOTs and
   *     rearrangements add
   * @param travellers the failures in a round of all blocks that make a trip, once for each trip
   */
  public record Ancillas(
      long atoms, long narrowAtoms, List<Room> rooms, double error, double travellers) {
    /** Whether narrow GPPMs could have smaller factories of their own. */
    public boolean areMixed() {
      return narrowAtoms > 0 && atoms > narrowAtoms;
    }
  }

  private static final List<InstructionKind> REARRANGEMENTS =
      List.of(InstructionKind.H_SWAP, InstructionKind.CZ_S, InstructionKind.TRANSLATE);

  private final Context context;
  private final Tally tally;
  private final BlockCosts memory;
  private final BlockCosts processor;
  private final Optional<Ports> ports;
  private final Ancillas ancillas;
  private final List<Room> blockRooms;
  private final Durations durations;
  private final double ancillaTime;

  /** Without a memory sector, {@code memory} is the processor's code too. */
  public Workload(Context context, Tally tally, BlockCosts memory, BlockCosts processor) {
    this(context, tally, memory, processor, Optional.empty());
  }

  public Workload(
      Context context,
      Tally tally,
      BlockCosts memory,
      BlockCosts processor,
      Optional<Ports> ports) {
    this.context = context;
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
    Span span = in.span().max(out.span());
    for (BlockCosts.Ancilla ancilla : byShape) {
      span = span.max(ancilla.span());
    }
    // A switch has two ancillas and a block between its codes. Zones come in pairs.
    Room first = Room.square("ancilla", Room.Kind.ANCILLA, span);
    List<Room> factory =
        ins + outs > 0
            ? List.of(
                first,
                first,
                Room.square("between", Room.Kind.HOST, span),
                Room.square("empty", Room.Kind.HOST, span))
            : List.of(first, Room.square("mask", Room.Kind.TRAVELLER, span));
    Map<Role, Room> byRole = new EnumMap<>(Role.class);
    blockRooms =
        Arrays.stream(packed().roles)
            .map(role -> byRole.computeIfAbsent(role, this::room))
            .toList();
    List<Room> fewest = new ArrayList<>(byShape.isEmpty() ? List.of() : factory);
    ports.ifPresent(own -> fewest.addAll(own.intake().rooms()));
    fewest.addAll(blockRooms);
    HardwareModel.Floor least = context.hardware().floor(fewest);
    double delivery = 2 * least.trip().time() + least.visit();
    double preparation = processor.code().d() * processor.round();
    double parts = ports.isEmpty() ? 0 : tally.portParts().doubleValue();
    double switchError = ins * in.error() + outs * out.error();
    double error =
        switchError
            + parts * intake.error()
            + tally.of(PackedSchedule.Counted.CNOT)
                * context.errors().cnotRounds()
                * processor.failurePerRound();
    for (InstructionKind kind : REARRANGEMENTS) {
      error += tally.of(kind) == 0 ? 0 : tally.of(kind) * processor.rearrangementError(kind);
    }
    long narrowAtoms = 0;
    double time = ins * in.making() + outs * out.making();
    long atoms = Math.max(in.atoms(), out.atoms());
    // While a port makes its blocks, its patches come in.
    Durations.Ancilla made = times(intake, least, 2, false);
    double receiving =
        ports
            .map(
                own ->
                    least.receiving(tally.states().stream().mapToInt(own::patches).max().orElse(0)))
            .orElse(0.0);
    Durations.Ancilla port =
        new Durations.Ancilla(
            Math.max(made.making(), receiving), made.round(), made.decoding(), false);
    double portTime = port.making() + least.visit() + intake.round() + delivery;
    double longest =
        Math.max(
            Math.max(in.making(), out.making()), Math.max(preparation, parts > 0 ? portTime : 0));
    // The traveller of a CNOT goes there and back.
    double inTransit =
        ins * in.failurePerRound()
            + outs * out.failurePerRound()
            + 2 * tally.of(PackedSchedule.Counted.CNOT) * processor.failurePerRound();
    List<Durations.Ancilla> times = new ArrayList<>();
    for (int i = 0; i < byShape.size(); i++) {
      BlockCosts.Ancilla ancilla = byShape.get(i);
      GppmShape shape = packed().shapes.get(i);
      double count = tally.of(shape);
      Durations.Ancilla own =
          times(ancilla, least, shape.blocks(), shape.isNarrow(packed().schedule.side()));
      atoms = Math.max(atoms, ancilla.atoms());
      narrowAtoms = Math.max(narrowAtoms, own.narrow() ? ancilla.atoms() : 0);
      times.add(own);
      time += count * (own.making() + delivery);
      longest = Math.max(longest, own.making());
      error += count * ancilla.error();
      // The mask stays behind, so only half of what was made travels.
      inTransit += count * ancilla.failurePerRound() / (ancilla.masked() ? 2 : 1);
    }
    ancillaTime = time;
    ancillas = new Ancillas(atoms, narrowAtoms, factory, error, inTransit);
    durations =
        new Durations(
            processor.round(),
            preparation,
            memory.code().d() * memory.round(),
            context.hardware().readout(),
            Math.max(processor.decoding(), memory.decoding()),
            rearrangement(InstructionKind.H_SWAP),
            rearrangement(InstructionKind.CZ_S),
            rearrangement(InstructionKind.TRANSLATE),
            times,
            times(in, least, 2, false),
            times(out, least, 2, false),
            port,
            longest);
  }

  /** The same codes, under other context. */
  public Workload under(Context other) {
    BlockCosts block = other.codes().costs(processor.code());
    return new Workload(
        other,
        tally,
        other.codes().costs(memory.code()),
        block,
        ports.flatMap(own -> Ports.of(other, packed(), block, own.patch().d())));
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

  public Context context() {
    return context;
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

  /** A zone for each block of the schedule. */
  List<Room> blockRooms() {
    return blockRooms;
  }

  /** The zone of a block. A fold needs half a side free around it, and an H-SWAP a power of two. */
  public Room room(Role role) {
    String name = role.name().toLowerCase(Locale.ROOT);
    if (role == Role.STORE) {
      return Room.square(name, Room.Kind.HOST, memory.span());
    }
    int lines = processor.lines();
    Span span = processor.span();
    if (packed().kinds.contains(InstructionKind.CZ_S)) {
      span = span.within(lines / 2 + 1, lines / 2 + 1);
    }
    if (packed().kinds.contains(InstructionKind.H_SWAP)) {
      span = span.within(1, Integer.highestOneBit(2 * lines - 1) - lines);
    }
    return Room.square(name, Room.Kind.TRAVELLER, span);
  }

  /** The failures of so many of the processor's blocks in that time. */
  public double idleError(long blocks, double nanos) {
    return blocks * nanos / processor.round() * processor.failurePerRound();
  }

  /** The stores' failures in that time. */
  public double storeError(double nanos) {
    return blocks(Role.STORE) * nanos / memory.round() * memory.failurePerRound();
  }

  /** The time to make and deliver all ancillas, one after another. */
  public double ancillaTime() {
    return ancillaTime;
  }

  /** The states of a kind that the run takes. */
  public double states(MagicState state) {
    return tally.of(state) * (packed().hasPorts() ? 1 : state.count(packed().schedule.side()));
  }

  /** The failures of rotations that are only approximate. */
  public double rotationError() {
    return rotationError(tally);
  }

  /** The same, which is known before any code is chosen. */
  public static double rotationError(Tally tally) {
    PackedSchedule packed = tally.packed();
    double rotations = Math.max(packed.writtenRotations, tally.of(PackedSchedule.Counted.ROTATION));
    return rotations * packed.schedule.synthesis().map(Synthesis::accuracy).orElse(0.0);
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
