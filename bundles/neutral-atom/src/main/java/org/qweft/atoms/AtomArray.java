package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;
import org.qweft.api.service.HardwareModel;

/** The times and error rates of one setting of the array. docs/cost-model.md derives them. */
final class AtomArray implements HardwareModel.Machine {
  private static final double MICROSECOND = 1e3;
  private static final double SECOND = 1e9;
  private static final int SURFACE_LAYERS = 4;

  /** A cyclic shift of strips: atoms may not cross, so those that wrap around go separately. */
  private static final int MOVES_PER_SHIFT = 2;

  private final double errorRate;
  private final double coherence;
  private final double spacingMetres;
  private final double acceleration;
  private final double transfer;
  private final double gate;
  private final double readout;
  private final double decoding;
  private final double decodingPerQubit;
  private final double transferError;
  private final double loss;
  private final double reload;
  private final int blocksPerAod;

  AtomArray(Settings settings) {
    errorRate = settings.get(NeutralAtoms.ERROR_RATE);
    coherence = settings.get(NeutralAtoms.COHERENCE) * SECOND;
    spacingMetres = settings.get(NeutralAtoms.SPACING) * 1e-6;
    acceleration = settings.get(NeutralAtoms.ACCELERATION);
    transfer = settings.get(NeutralAtoms.TRANSFER) * MICROSECOND;
    gate = settings.get(NeutralAtoms.GATE) * MICROSECOND;
    readout = settings.get(NeutralAtoms.READOUT) * MICROSECOND;
    decoding = settings.get(NeutralAtoms.DECODING) * MICROSECOND;
    decodingPerQubit = settings.get(NeutralAtoms.DECODING_PER_QUBIT) * MICROSECOND;
    transferError = settings.get(NeutralAtoms.TRANSFER_ERROR);
    loss = settings.get(NeutralAtoms.LOSS);
    reload = settings.get(NeutralAtoms.RELOAD) * MICROSECOND;
    blocksPerAod = settings.get(NeutralAtoms.BLOCKS_PER_AOD);
  }

  /** X and Z checks move together, half a round apart, so each kind has its own readout. */
  @Override
  public double round(BlockShape shape) {
    return sweep(shape.vertical()) + sweep(shape.horizontal()) + 2 * readout + reload;
  }

  private double sweep(BlockShape.Factor code) {
    return code.degree() * (MOVES_PER_SHIFT * carry(width(code)) + gate);
  }

  @Override
  public double transversal(BlockShape shape, long floorAtoms) {
    double sites =
        Math.max(
            Math.sqrt((double) floorAtoms) / 2,
            shape.vertical().bits() + shape.vertical().checks());
    return 2 * carry(sites) + gate;
  }

  /**
   * Swaps the off-diagonal quarters in three moves, then the quarters of the quarters, and so on.
   */
  @Override
  public double fold(BlockShape shape) {
    double time = gate;
    for (double width = width(shape.vertical()); width > 1; width /= 2) {
      time += 3 * carry(width / Math.sqrt(2));
    }
    return time;
  }

  @Override
  public double translation(int side) {
    return 2 * MOVES_PER_SHIFT * carry(side);
  }

  @Override
  public double readout() {
    return readout;
  }

  @Override
  public double decoding(BlockShape shape) {
    return decoding + decodingPerQubit * shape.dataQubits();
  }

  @Override
  public double errorRate() {
    return errorRate;
  }

  @Override
  public double errorRate(BlockShape shape) {
    return errorRate
        + 2 * MOVES_PER_SHIFT * transferError
        + (round(shape) / coherence + loss) / shape.layers();
  }

  /** The checks stay in the AOD for all four layers, and move one site for each. */
  @Override
  public double surfaceRound() {
    return SURFACE_LAYERS * (move(1) + gate) + 2 * transfer + readout + reload;
  }

  @Override
  public double surfaceDecoding() {
    return decoding;
  }

  @Override
  public double surfaceErrorRate() {
    return errorRate + (surfaceRound() / coherence + 2 * transferError + loss) / SURFACE_LAYERS;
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
    if (blocksPerAod == 1) {
      missing.add("contention for AODs");
    }
    return missing.isEmpty() ? List.of() : List.of("Left out: " + String.join(", ", missing) + ".");
  }

  private static int width(BlockShape.Factor code) {
    return Math.max(code.bits(), code.checks());
  }

  private double carry(double sites) {
    return blocksPerAod * (2 * transfer + move(sites));
  }

  private double move(double sites) {
    return 2 * Math.sqrt(sites * spacingMetres / acceleration) * SECOND;
  }
}
