package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Memo;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.Travel;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.CombHardware;
import org.qweft.api.stores.CombRound;

/** The times and error rates of one setting of the array. docs/floor.md derives them. */
final class AtomArray implements HardwareModel.Machine, PatchHardware, CombHardware {
  private static final int SURFACE_LAYERS = 4;
  private static final int KEPT_FEEDERS = 256;

  /**
   * Half of a block's atoms are data and half are checks, and a move carries only one of the two.
   */
  private static final double CARRIED_SHARE = 0.5;

  private final Map<List<Object>, Transit> rearrangements = new ConcurrentHashMap<>();
  private final Memo<FloorPlan, Lot> feeders = new Memo<>(KEPT_FEEDERS);
  private final Settings settings;
  private final int turns;
  private final int blocksPerAod;

  /** That of blocks, which may take more turns than patches and the streets. */
  private final Motion motion;

  private final Motion patchMotion;
  private final double errorRate;
  private final double coherence;
  private final double decoding;
  private final double decodingPerQubit;
  private final double transferError;
  private final double loss;
  private final double reload;
  private final double refill;

  /** The time that the user gives every round, or 0. */
  private final double statedRound;

  AtomArray(Settings settings) {
    this(settings, 1);
  }

  private AtomArray(Settings settings, int turns) {
    this.settings = settings;
    this.turns = turns;
    blocksPerAod = settings.get(NeutralAtoms.BLOCKS_PER_AOD);
    patchMotion = Motion.of(settings).shared(turns);
    motion = patchMotion.shared(blocksPerAod);
    errorRate = settings.get(NeutralAtoms.ERROR_RATE);
    coherence = settings.get(NeutralAtoms.COHERENCE) * Motion.SECOND;
    decoding = settings.get(NeutralAtoms.DECODING) * Motion.MICROSECOND;
    decodingPerQubit = settings.get(NeutralAtoms.DECODING_PER_QUBIT) * Motion.MICROSECOND;
    transferError = settings.get(NeutralAtoms.TRANSFER_ERROR);
    loss = settings.get(NeutralAtoms.LOSS);
    reload = settings.get(NeutralAtoms.RELOAD) * Motion.MICROSECOND;
    refill = settings.get(NeutralAtoms.REFILL) * Motion.SECOND;
    statedRound = settings.get(NeutralAtoms.ROUND) * Motion.MICROSECOND;
  }

  Motion motion() {
    return motion;
  }

  Motion patchMotion() {
    return patchMotion;
  }

  int blocksPerAod() {
    return blocksPerAod;
  }

  double reload() {
    return reload;
  }

  double refill() {
    return refill;
  }

  @Override
  public AtomArray sharing(int parts) {
    return new AtomArray(settings, parts);
  }

  @Override
  public int turns() {
    return turns;
  }

  /** A stretch of that time, in which one half of a block's atoms make so many transfers. */
  Transit carrying(double time, double transfers) {
    return new Transit(time, time / coherence + CARRIED_SHARE * transfers * transferError);
  }

  /** The time from one convoy to the next on a street of that width. */
  double headway(int street) {
    return patchMotion.transfer() + patchMotion.move(2.0 * street);
  }

  /** So many sites, in square millimetres. */
  double area(double sites) {
    return sites * Math.pow(motion.spacing() / 1000, 2);
  }

  double roundStride() {
    return motion.stride(motion.reach());
  }

  /** A block needs no hand-over if a field covers its round. */
  double roundStride(BlockShape shape) {
    return motion.covers(
            shape.vertical().travel().span().size(), shape.horizontal().travel().span().size())
        ? Double.POSITIVE_INFINITY
        : roundStride();
  }

  @Override
  public double round(BlockShape shape) {
    return wholeRound(shape).time();
  }

  /**
   * With an AOD each, the X and Z checks move together, and they are read out together either way.
   */
  private Transit wholeRound(BlockShape shape) {
    Travel vertical = shape.vertical().travel();
    Travel horizontal = shape.horizontal().travel();
    Travel cut = BlockShape.halved(vertical, horizontal) == 0 ? vertical : horizontal;
    Travel whole = BlockShape.halved(vertical, horizontal) == 0 ? horizontal : vertical;
    double stride = roundStride(shape);
    double sweeps = (2 * cut.half().roots() + whole.whole().roots()) * motion.unit();
    // A lone AOD picks each kind of check up for each of the three sweeps.
    int transfers = motion.aods() == 2 ? 2 : 6;
    int handedOver = 0;
    if (Math.max(cut.half().longest(), whole.whole().longest()) > motion.shortest()
        || Math.max(cut.half().range(), whole.whole().range()) > stride) {
      Relay relay =
          new Relay(motion, stride)
              .sweep(0, cut.half())
              .sweep(1, whole.whole())
              .sweep(0, cut.half());
      sweeps = relay.time();
      handedOver = relay.transfers();
    }
    double gates = (whole.pulses() + (cut.pulses() + 1) / 2 * 2) * motion.gate();
    double planned =
        (3 - motion.aods()) * (sweeps + gates + transfers * motion.transfer())
            + motion.readout()
            + reload;
    return carrying(statedRound > 0 ? statedRound : planned, transfers + handedOver);
  }

  @Override
  public double load(BlockShape shape) {
    return load(shape.lines());
  }

  double load(int lines) {
    return 2 * (motion.lift() + new Relay(motion, motion.stride(lines)).go(0, lines).time());
  }

  @Override
  public Transit hSwap(BlockShape shape) {
    return rearrangement("h-swap", shape.lines(), () -> Folds.hSwap(shape.lines()));
  }

  @Override
  public Transit czS(BlockShape shape) {
    return rearrangement("cz-s", shape.lines(), () -> Folds.czS(shape.lines()));
  }

  /** Every translation is given the time of the longest. */
  @Override
  public Transit translation(Code code) {
    return rearrangement(
        code.side(), code.shape().lines(), () -> Folds.translation(code.side(), 0, 0));
  }

  private Transit rearrangement(Object kind, int lines, Supplier<Rearrangement> stages) {
    return rearrangements.computeIfAbsent(
        List.of(kind, lines), key -> stages.get().transit(this, lines));
  }

  @Override
  public Grid floor(List<Room> rooms) {
    return new Grid(this, rooms, corridor -> 0);
  }

  @Override
  public Footprint footprint(List<Room> rooms) {
    Grid grid = floor(rooms);
    long aods = 0;
    double sites = 0;
    for (int zone = 0; zone < rooms.size(); zone++) {
      aods += grid.aods(zone);
      sites +=
          (double) (grid.corridor + rooms.get(zone).down().size())
              * (grid.corridor + rooms.get(zone).across().size());
    }
    return new Footprint((aods - 1) / blocksPerAod + 1, area(sites));
  }

  @Override
  public Lot layout(FloorPlan plan) {
    return new Lot(this, plan);
  }

  /** A search tries each factory under many users, so its lot is kept. */
  Lot feeder(FloorPlan plan) {
    return feeders.get(plan, this::layout);
  }

  @Override
  public double readout() {
    return motion.readout();
  }

  @Override
  public double decoding(BlockShape shape) {
    return decoding + decodingPerQubit * shape.dataQubits();
  }

  @Override
  public double lossRate() {
    return loss;
  }

  /** The reservoir covers the losses from one refill to the next. */
  @Override
  public double spares(double interval) {
    return loss * Math.max(1, refill / interval);
  }

  @Override
  public double errorRate() {
    return errorRate;
  }

  @Override
  public double idleNoise(BlockShape shape) {
    return wholeRound(shape).noise();
  }

  @Override
  public double idleNoiseRate() {
    return 1 / coherence;
  }

  @Override
  public Costs costs(CombRound code) {
    if (motion.aods() < 2) {
      throw new InfeasibleException(
          "This store's X and Z checks each need an AOD: raise " + NeutralAtoms.AODS.key() + ".");
    }
    Routine moves = CombWriter.round(code, this);
    double round = statedRound > 0 ? statedRound : moves.duration();
    return new Costs(
        round,
        carrying(round, moves.transfers()).noise(),
        code.atoms(),
        CombWriter.span(code, 0),
        CombWriter.span(code, 1),
        load(CombWriter.height(code)),
        decoding + decodingPerQubit * CombRound.size(code.data()));
  }

  /** The checks stay in the AOD for all four layers, and move one site for each. */
  @Override
  public double surfaceRound() {
    if (statedRound > 0) {
      return statedRound;
    }
    return surfaceRound(patchMotion);
  }

  double surfaceRound(Motion own) {
    return SURFACE_LAYERS * (own.move(1) + own.gate())
        + 2 * own.transfer()
        + own.readout()
        + reload;
  }

  @Override
  public double surfaceDecoding() {
    return decoding;
  }

  @Override
  public double surfaceIdleNoise() {
    return carrying(surfaceRound(), 2).noise();
  }

  @Override
  public List<String> assumptions() {
    List<String> all = new ArrayList<>();
    if (statedRound > 0) {
      all.add(
          "Model: every round is taken to last "
              + Quantities.time(statedRound)
              + ", and its moves are not planned.");
    }
    if (turns > 1) {
      all.add(
          "To keep the limit on AODs, "
              + turns
              + " parts of the floor take turns with each set of them.");
    }
    List<String> missing =
        Stream.of(
                Map.entry("a top speed", Double.isInfinite(motion.topSpeed())),
                Map.entry("an AOD's reach", Double.isInfinite(motion.reach())),
                Map.entry("transfer errors beyond p", transferError == 0),
                Map.entry("atom loss", loss == 0),
                Map.entry("the time to replace lost atoms", loss > 0 && reload == 0),
                Map.entry("slower decoding of large blocks", decodingPerQubit == 0),
                Map.entry("traffic", true))
            .filter(Map.Entry::getValue)
            .map(Map.Entry::getKey)
            .toList();
    all.add("Left out: " + String.join(", ", missing) + ".");
    return all;
  }

  @Override
  public Times times(BeatShape beat, PatchCode code) {
    PatchMotion patch = new PatchMotion(patchMotion, code.d());
    double flights = patch.flights(beat);
    double folds = patch.folds(beat.sTurns(), beat.hTurns());
    double waiting = beat.waits() ? decoding : 0;
    double reaction = beat.readsEarly() ? motion.readout() + decoding : 0;
    double decision = decoding + motion.readout();
    double total =
        beat.decisions() * decision + waiting + flights + reaction + folds + surfaceRound();
    return new Times(
        decision,
        beat.decisions(),
        waiting,
        flights,
        reaction,
        folds,
        surfaceRound(),
        // In a beat with folds, all checks are set down once more.
        carrying(total, folds > 0 ? 4 : 2).noise(),
        // Of a CNOT's two patches, one flies.
        carrying(0, patch.flightTransfers(beat) / 2.0).noise(),
        patch.foldTransfers(beat) * transferError);
  }

  @Override
  public Optional<PatchHardware> patches() {
    return Optional.of(this);
  }

  @Override
  public Optional<CombHardware> combs() {
    return Optional.of(this);
  }
}
