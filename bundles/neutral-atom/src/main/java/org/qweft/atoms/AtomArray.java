package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.Travel;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.CombHardware;
import org.qweft.api.stores.CombRound;

/** The times and error rates of one setting of the array. docs/atoms.md derives them. */
final class AtomArray implements HardwareModel.Machine, PatchHardware, CombHardware {
  private static final int SURFACE_LAYERS = 4;

  private final Map<Integer, Double> hSwaps = new ConcurrentHashMap<>();
  private final Map<Integer, Double> czSs = new ConcurrentHashMap<>();
  private final Motion motion;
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
    motion = Motion.of(settings);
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

  double reload() {
    return reload;
  }

  /**
   * With an AOD each, the X and Z checks move together, and they are read out together either way.
   */
  @Override
  public double round(BlockShape shape) {
    if (statedRound > 0) {
      return statedRound;
    }
    Travel vertical = shape.vertical().travel();
    Travel horizontal = shape.horizontal().travel();
    Travel cut = BlockShape.halved(vertical, horizontal) == 0 ? vertical : horizontal;
    Travel whole = BlockShape.halved(vertical, horizontal) == 0 ? horizontal : vertical;
    double sweeps =
        (cut.halved() + whole.whole()) * motion.move(1)
            + (whole.pulses() + (cut.pulses() + 1) / 2 * 2) * motion.gate();
    return motion.turns()
            * ((3 - motion.aods()) * sweeps + (motion.aods() == 2 ? 2 : 12) * motion.transfer())
        + motion.readout()
        + reload;
  }

  @Override
  public double load(BlockShape shape) {
    return load(shape.lines());
  }

  double load(int lines) {
    return motion.turns() * 2 * (motion.lift() + motion.move(lines));
  }

  @Override
  public double hSwap(BlockShape shape) {
    return motion.turns()
        * hSwaps.computeIfAbsent(shape.lines(), lines -> Folds.hSwap(lines).duration(motion));
  }

  @Override
  public double czS(BlockShape shape) {
    return motion.turns()
        * czSs.computeIfAbsent(shape.lines(), lines -> Folds.czS(lines).duration(motion));
  }

  /** Every translation is given the time of the longest. */
  @Override
  public double translation(Code code) {
    return motion.turns() * Folds.translation(code.side(), 0, 0).duration(motion);
  }

  @Override
  public Grid floor(int zones, int lines, int ancillaLines, int hostLines) {
    int hosts = Math.max(lines, hostLines);
    return new Grid(motion, zones, lines, Math.max(hosts, ancillaLines), hosts);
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
  public long atoms(BlockShape shape) {
    return loss == 0
        ? shape.atoms()
        : shape.atoms() + (long) Math.ceil(shape.atoms() * spares(round(shape)));
  }

  /** The reservoir covers the losses from one refill to the next. */
  private double spares(double round) {
    return loss * Math.max(1, refill / round);
  }

  @Override
  public double errorRate() {
    return errorRate;
  }

  @Override
  public double idleNoise(BlockShape shape) {
    return idleNoise(round(shape));
  }

  private double idleNoise(double round) {
    return round / coherence + (motion.aods() == 2 ? 2 : 6) * transferError + loss;
  }

  @Override
  public Costs costs(CombRound code) {
    if (motion.aods() < 2) {
      throw new InfeasibleException(
          "This store's X and Z checks each need an AOD: raise " + NeutralAtoms.AODS.key() + ".");
    }
    double round =
        statedRound > 0 ? statedRound : motion.turns() * CombWriter.round(code, this).duration();
    return new Costs(
        round,
        idleNoise(round),
        code.atoms() + (long) Math.ceil(code.atoms() * spares(round)),
        CombWriter.lines(code),
        load(CombWriter.height(code)),
        decoding + decodingPerQubit * CombRound.size(code.data()));
  }

  /** The checks stay in the AOD for all four layers, and move one site for each. */
  @Override
  public double surfaceRound() {
    if (statedRound > 0) {
      return statedRound;
    }
    return SURFACE_LAYERS * (motion.move(1) + motion.gate())
        + 2 * motion.transfer()
        + motion.readout()
        + reload;
  }

  @Override
  public double surfaceDecoding() {
    return decoding;
  }

  @Override
  public double surfaceIdleNoise() {
    return surfaceRound() / coherence + 2 * transferError + loss;
  }

  @Override
  public double surfaceSpares() {
    return spares(surfaceRound());
  }

  @Override
  public List<String> assumptions() {
    List<String> missing = new ArrayList<>();
    if (loss == 0 && reload == 0) {
      missing.add("atom loss");
    }
    if (transferError == 0) {
      missing.add("transfer errors beyond p");
    }
    if (decodingPerQubit == 0) {
      missing.add("slower decoding of large blocks");
    }

    missing.add("traffic");
    String leftOut = "Left out: " + String.join(", ", missing) + ".";
    return statedRound == 0
        ? List.of(leftOut)
        : List.of(
            "Model: every round is taken to last "
                + Quantities.time(statedRound)
                + ", and its moves are not planned.",
            leftOut);
  }

  @Override
  public double aodsPerBlock() {
    return (double) motion.aods() / motion.turns();
  }

  @Override
  public Times times(BeatShape beat, PatchCode code) {
    PatchMotion patch = new PatchMotion(motion, code.d());
    double flights = patch.flights(beat);
    double folds = patch.folds(beat.sTurns(), beat.hTurns());
    double waiting = beat.waits() ? decoding : 0;
    double reaction = beat.readsEarly() ? motion.readout() + decoding : 0;
    double total = waiting + flights + reaction + folds + surfaceRound();
    return new Times(
        waiting,
        flights,
        reaction,
        folds,
        surfaceRound(),
        total / coherence + patch.transfers(beat) * transferError + loss);
  }

  @Override
  public double slotSide(PatchCode code) {
    return new PatchMotion(motion, code.d()).pitch() * motion.spacing() / 1000;
  }

  @Override
  public double flight(double millimetres) {
    return 2 * motion.lift() + motion.move(1000 * millimetres / motion.spacing());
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
