package org.qweft.gadgets.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.machine.context.SurfaceErrors;

/** The cost of a hypergraph-product block, and of the ancillas and masks of its gadgets. */
final class ProductCosts implements BlockCosts {
  /**
   * The blocks of a copy or a write-back, of which the last is the patches. A move has two more.
   */
  private static final int PLAIN_PORT = 4;

  /** The place of the patches among the blocks of an intake. */
  private static final int INTAKE_PATCHES = 1;

  /** The lines of a patch that fit into one site while it travels. */
  private static final int CLOSED_UP = 6;

  private final Code code;
  private final HardwareModel.Machine machine;
  private final ErrorModel.Rates rates;
  private final SurfaceErrors surface;
  private final GadgetModel gadgets;
  private final double round;
  private final double failurePerRound;
  private final Map<GppmShape, Ancilla> ancillas = new ConcurrentHashMap<>();
  private final Map<BlockCosts, Ancilla> switches = new ConcurrentHashMap<>();

  ProductCosts(
      Code code,
      HardwareModel.Machine machine,
      ErrorModel.Rates rates,
      SurfaceErrors surface,
      GadgetModel gadgets) {
    this.code = code;
    this.machine = machine;
    this.rates = rates;
    this.surface = surface;
    this.gadgets = gadgets;
    round = machine.round(code.shape());
    failurePerRound = failurePerRound(code.shape());
  }

  @Override
  public Code code() {
    return code;
  }

  @Override
  public long atoms() {
    return code.shape().atoms();
  }

  @Override
  public int lines() {
    return code.shape().lines();
  }

  @Override
  public double round() {
    return round;
  }

  @Override
  public double decoding() {
    return machine.decoding(code.shape());
  }

  @Override
  public Span span() {
    return code.shape().span();
  }

  @Override
  public double rearrangement(InstructionKind kind) {
    return moves(kind).time();
  }

  @Override
  public double rearrangementError(InstructionKind kind) {
    Transit moves = moves(kind);
    return Math.max(0, rounds(moves) - moves.time() / round) * failurePerRound;
  }

  private Transit moves(InstructionKind kind) {
    return switch (kind) {
      case H_SWAP -> machine.hSwap(code.shape());
      case CZ_S -> machine.czS(code.shape());
      case TRANSLATE -> machine.translation(code);
      default -> throw new IllegalArgumentException(kind + " is no rearrangement");
    };
  }

  @Override
  public double rounds(Transit transit) {
    double noise = machine.idleNoise(code.shape());
    return failurePerRound == 0
        ? 0
        : transit.failures(more -> failurePerRound(noise + more)) / failurePerRound;
  }

  @Override
  public double errorRate() {
    return errorRate(machine.idleNoise(code.shape()));
  }

  private double errorRate(double noise) {
    if (code.isPatches()) {
      return surface.errorRate(machine, noise);
    }
    double idleWeight = rates.idleWeight(code);
    return machine.errorRate()
        + rates.blockErasureWeight().orElse(idleWeight) * machine.lossRate()
        + idleWeight * noise;
  }

  @Override
  public double threshold() {
    return code.isPatches() ? surface.threshold() : rates.threshold(code);
  }

  @Override
  public double failurePerRound() {
    return failurePerRound;
  }

  /**
   * An ancilla keeps the code's distance and has no more logical qubits, but idles through its own
   * longer rounds.
   */
  private double failurePerRound(BlockShape shape) {
    return failurePerRound(machine.idleNoise(shape));
  }

  private double failurePerRound(double noise) {
    return code.isPatches()
        ? Math.min(1, surface.perCycle(code.k(), code.d(), errorRate(noise)) / code.d())
        : rates.failurePerRound(code, errorRate(noise));
  }

  @Override
  public List<String> basis() {
    return code.isPatches()
        ? surface.basis(code.d(), errorRate())
        : Stream.concat(
                rates.basis(code, errorRate()).stream(),
                Stream.of("The distance of " + code + " is only an upper bound, from a search.")
                    .filter(any -> code.side() > Code.EXACT_SIDES))
            .toList();
  }

  @Override
  public Ancilla gppm(GppmShape shape) {
    return ancillas.computeIfAbsent(
        shape,
        key -> {
          List<BlockShape> blocks = gadgets.gppm(code, shape);
          Ancilla plain = together(blocks, Collections.nCopies(blocks.size(), this));
          boolean masked = blocks.size() > 1;
          return with(
              plain,
              plain.making() + (masked ? Math.max(plain.round(), machine.readout()) : 0),
              plain.error(),
              masked);
        });
  }

  @Override
  public Ancilla switchTo(BlockCosts other) {
    return switches.computeIfAbsent(other, key -> switchTo((ProductCosts) other));
  }

  private Ancilla switchTo(ProductCosts to) {
    List<BlockShape> blocks = gadgets.codeSwitch(code, to.code);
    boolean grows = code.d() < to.code.d();
    Ancilla made = together(blocks, List.of(this, to, grows ? this : to));
    // The block between has a factor of each code, so it may fail as the larger one does too.
    ProductCosts larger = grows ? to : this;
    double mixed =
        code.isPatches() == to.code.isPatches()
            ? 0
            : (larger.code.d() + 1) * larger.failurePerRound(blocks.get(2));
    return with(
        made,
        Math.max(made.making(), to.code.d() * to.round),
        made.error() + mixed + (to.code.d() + 1) * to.failurePerRound,
        false);
  }

  /** A move's ancilla and mask are made beside the other blocks, or afterwards from their atoms. */
  @Override
  public List<Port> ports(Demand demand) {
    int patchDistance = demand.patchDistance();
    List<BlockShape> blocks = gadgets.port(code, patchDistance);
    if (blocks.isEmpty()) {
      return List.of();
    }
    List<Room> plain = portRooms(blocks.subList(0, PLAIN_PORT), patchDistance, code.side());
    Span moving = blocks.get(PLAIN_PORT).span().max(blocks.get(PLAIN_PORT + 1).span());
    List<Room> beside = new ArrayList<>(plain);
    beside.add(Room.square("ancilla", Room.Kind.ANCILLA, moving));
    beside.add(Room.square("mask", Room.Kind.TRAVELLER, moving));
    // Afterwards, the ancilla and the mask take the zones of the first ancilla and of the strip.
    List<Room> afterwards = new ArrayList<>(plain);
    afterwards.set(0, Room.square("ancilla", Room.Kind.ANCILLA, moving.max(plain.get(0).down())));
    afterwards.set(1, Room.square("strip", Room.Kind.TRAVELLER, moving.max(plain.get(1).down())));
    Passage copy = passage(blocks, 0, PLAIN_PORT, patchDistance, plain);
    Passage rest = passage(blocks, PLAIN_PORT - 1, blocks.size(), patchDistance, afterwards);
    double first = copy.making() + copy.using();
    double second = rest.making() + rest.using();
    return List.of(
        new Port(copy, passage(blocks, 0, blocks.size(), patchDistance, beside)),
        new Port(
            copy,
            new Passage(
                Math.max(copy.atoms(), rest.atoms()),
                afterwards,
                copy.store(),
                copy.gppms() + rest.gppms(),
                copy.making(),
                copy.using() + second,
                (first * copy.errorRate() + second * rest.errorRate()) / (first + second),
                travellers(blocks, patchDistance))));
  }

  /**
   * The zones of the ancilla that visits the block, of the strip, of the ancilla that joins the
   * strip to the patches, and of so many patches. The last two are tall if the patches are a
   * column.
   */
  private List<Room> portRooms(List<BlockShape> blocks, int patchDistance, int count) {
    BlockShape joining = blocks.get(2);
    BlockShape patches = blocks.get(3);
    // The shapes are those of one column. The added check of another reaches up to a side farther.
    Span visiting = blocks.get(0).span().within(code.side() + 2, code.side() + 2);
    Span column = patches.vertical().travel().span();
    Span row = patches.horizontal().travel().span();
    // The patches leave side by side, each with its lines closed up to a sixth of a site.
    row = row.within(0, count * (2 * patchDistance + 1) / CLOSED_UP + 1 - row.lines());
    return List.of(
        Room.square("ancilla", Room.Kind.ANCILLA, visiting),
        Room.square("strip", Room.Kind.HOST, blocks.get(1).span()),
        count == 1
            ? Room.square("ancilla", Room.Kind.ANCILLA, joining.span())
            : new Room(
                "ancilla",
                Room.Kind.ANCILLA,
                Room.Shape.TALL,
                joining.vertical().travel().span().within(code.side() + 2, code.side() + 2),
                joining.horizontal().travel().span(),
                0),
        new Room(
            "patches",
            Room.Kind.HOST,
            count == 1 ? Room.Shape.ORDINARY : Room.Shape.TALL,
            column,
            row,
            count));
  }

  /** A block with a factor of each code may fail as this one does, and as the patches do. */
  @Override
  public Optional<Intake> intake(int patchDistance, boolean column) {
    List<BlockShape> blocks =
        code.isPatches() ? List.of() : gadgets.intake(code, patchDistance, column);
    if (blocks.isEmpty()) {
      return Optional.empty();
    }
    Ancilla made = together(blocks, Collections.nCopies(blocks.size(), this));
    int rounds = Math.max(code.d(), patchDistance);
    double making = 0;
    double likeBlocks = 0;
    double likePatches = 0;
    for (int i = 0; i < blocks.size(); i++) {
      BlockShape block = blocks.get(i);
      making = Math.max(making, machine.load(block) + rounds * machine.round(block));
      likeBlocks += i == INTAKE_PATCHES ? 0 : rates.gppmFactor() * failurePerRound(block);
      likePatches += likePatches(block, patchDistance);
    }
    List<BlockShape> asPort =
        List.of(blocks.get(3), blocks.get(0), blocks.get(2), blocks.get(INTAKE_PATCHES));
    List<Room> rooms = new ArrayList<>(portRooms(asPort, patchDistance, column ? code.side() : 1));
    if (column) {
      rooms.addAll(List.of(rooms.get(2).wide(), rooms.get(3).wide()));
    }
    // The strip has a round after each of its two GPPMs.
    int life = rounds + 2;
    return Optional.of(
        new Intake(
            new Ancilla(
                made.atoms(),
                making,
                made.round(),
                made.decoding(),
                life * (likeBlocks + likePatches),
                likeBlocks + likePatches,
                made.span(),
                false),
            rooms,
            travellers(asPort, patchDistance),
            life * likePatches));
  }

  /** The failures in a round of a column of patches, at that block's idle noise. */
  private double likePatches(BlockShape block, int d) {
    return likePatches(machine.idleNoise(block), d);
  }

  private double likePatches(double noise, int d) {
    return rates.gppmFactor()
        * surface.perCycle(code.side(), d, surface.errorRate(machine, noise))
        / d;
  }

  /**
   * All blocks are made at once, and then each GPPM is a visit, a round and a readout. A block with
   * a factor of each code may fail as the store does, and as the patches do.
   */
  private Passage passage(List<BlockShape> all, int from, int to, int d, List<Room> rooms) {
    List<BlockShape> blocks = all.subList(from, to);
    boolean masked = to > PLAIN_PORT;
    Ancilla made = together(blocks, Collections.nCopies(blocks.size(), this));
    int rounds = Math.max(code.d(), d);
    int gppms = (from == 0 ? 2 : 0) + (masked ? 1 : 0);
    double load = blocks.stream().mapToDouble(machine::load).max().orElse(0);
    double using =
        (gppms + (masked ? 1 : 0)) * made.round() + gppms * machine.readout() + made.decoding();
    double error = 0;
    for (int i = from; i < to; i++) {
      BlockShape block = all.get(i);
      double likeStore = i == PLAIN_PORT - 1 ? 0 : failurePerRound(block);
      double failures =
          rates.gppmFactor() * likeStore + (i >= PLAIN_PORT ? 0 : likePatches(block, d));
      error += failures / machine.round(block);
    }
    return new Passage(
        made.atoms(),
        rooms,
        Room.square("store", Room.Kind.HOST, span()),
        gppms,
        load + rounds * made.round(),
        using,
        error,
        travellers(all.subList(0, to), d));
  }

  /** The ancillas among a port's blocks are the first, the third, and a move's fifth. */
  private Travellers travellers(List<BlockShape> blocks, int d) {
    double visiting = machine.idleNoise(blocks.get(0));
    double joining = machine.idleNoise(blocks.get(2));
    DoubleUnaryOperator mixed =
        noise -> rates.gppmFactor() * failurePerRound(noise) + likePatches(noise, d);
    DoubleUnaryOperator moving =
        blocks.size() > PLAIN_PORT
            ? more ->
                rates.gppmFactor()
                    * failurePerRound(machine.idleNoise(blocks.get(PLAIN_PORT)) + more)
            : more -> 0;
    return new Travellers(
        more -> mixed.applyAsDouble(visiting + more) + moving.applyAsDouble(more),
        more -> mixed.applyAsDouble(joining + more));
  }

  /** Each block runs d rounds of its own code, and one more once it has been used. */
  private Ancilla together(List<BlockShape> blocks, List<ProductCosts> codes) {
    Ancilla sum = Ancilla.NONE;
    for (int i = 0; i < blocks.size(); i++) {
      BlockShape block = blocks.get(i);
      int rounds = codes.get(i).code.d();
      double own = machine.round(block);
      double failure = rates.gppmFactor() * codes.get(i).failurePerRound(block);
      sum =
          new Ancilla(
              sum.atoms() + block.atoms(),
              Math.max(sum.making(), machine.load(block) + rounds * own),
              Math.max(sum.round(), own),
              Math.max(sum.decoding(), machine.decoding(block)),
              sum.error() + (rounds + 1) * failure,
              sum.failurePerRound() + failure,
              sum.span().max(block.span()),
              false);
    }
    return sum;
  }

  private static Ancilla with(Ancilla old, double making, double error, boolean masked) {
    return new Ancilla(
        old.atoms(),
        making,
        old.round(),
        old.decoding(),
        error,
        old.failurePerRound(),
        old.span(),
        masked);
  }
}
