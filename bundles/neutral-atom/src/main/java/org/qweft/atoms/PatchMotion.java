package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qweft.api.patches.BeatShape;

/**
 * The room and the times of a rotated patch's moves. Lengths are in sites.
 *
 * <p>Half-way through a round, a patch's data and inner checks hold the unrotated code. There H is
 * an H on each atom and a transposition, and S is a CZ between mirrored atoms. An AOD cannot turn,
 * so a transposition exchanges each digit of the row with that of the column.
 */
record PatchMotion(Motion motion, int d) {
  private static final double SIXTH = 1.0 / Routine.SITE;

  /** By the side of the box. Every beat that is priced asks for them. */
  private static final Map<Integer, List<Exchange>> EXCHANGES = new ConcurrentHashMap<>();

  /**
   * Atoms whose row has digit {@code high} and whose column has {@code low} swap with their mirror.
   */
  record Exchange(int weight, int radix, int high, int low) {
    int shift() {
      return weight * (high - low);
    }

    int digit(int line) {
      return line / weight % radix;
    }
  }

  /**
   * The side of the square that a transposition passes through: a power of 2, or three times one.
   */
  int box() {
    int power = Integer.highestOneBit(2 * d - 1);
    return power / 4 * 3 >= d ? power / 4 * 3 : power;
  }

  /** The outer checks lie beside the box. */
  int pitch() {
    return box() + 2;
  }

  List<Exchange> exchanges() {
    return EXCHANGES.computeIfAbsent(box(), PatchMotion::exchanges);
  }

  private static List<Exchange> exchanges(int box) {
    List<Exchange> all = new ArrayList<>();
    int weight = 1;
    if (box % 3 == 0) {
      all.addAll(
          List.of(new Exchange(1, 3, 1, 0), new Exchange(1, 3, 2, 0), new Exchange(1, 3, 2, 1)));
      weight = 3;
    }
    for (; weight < box; weight *= 2) {
      all.add(new Exchange(weight, 2, 1, 0));
    }
    return List.copyOf(all);
  }

  /** Into a lane, along a row, down a column, beside the partner, and the same way back. */
  double[] legs(BeatShape.Reach reach) {
    double lane = (reach.wide() ? 2 : 1) * SIXTH;
    return new double[] {
      lane, reach.across() * pitch() + lane, reach.down() * pitch() + lane, lane - SIXTH
    };
  }

  /** How far a patch flies before it is handed over. */
  double stride() {
    return motion.stride(pitch());
  }

  private Relay outward(BeatShape.Reach reach) {
    double[] legs = legs(reach);
    return new Relay(motion, stride())
        .go(0, 0, legs[0])
        .go(1, reach.across() * pitch(), legs[1])
        .go(0, reach.down() * pitch(), legs[2])
        .go(1, 0, legs[3]);
  }

  double flights(BeatShape beat) {
    double waves = 0;
    for (BeatShape.Reach reach : beat.waves()) {
      waves += 2 * (motion.transfer() + outward(reach).time()) + motion.gate();
    }
    double delivery =
        beat.delivery() == 0
            ? 0
            : 2 * motion.transfer()
                + motion.move(SIXTH)
                + new Relay(motion, stride()).go(1, (double) beat.delivery() * pitch()).time();
    return beat.deliveryTurns() == 0
        ? Math.max(waves, delivery)
        : waves + beat.deliveryTurns() * delivery;
  }

  /** The pick-ups and drop-offs of the data that fly farthest to a CNOT. */
  int flightTransfers(BeatShape beat) {
    int most = 0;
    for (BeatShape.Reach reach : beat.waves()) {
      most = Math.max(most, 2 + 2 * outward(reach).transfers());
    }
    return most;
  }

  /** A fold stays within its slot. */
  double foldStride() {
    return motion.stride(pitch(), pitch());
  }

  private Relay across(Exchange exchange) {
    return new Relay(motion, foldStride()).go(1, exchange.shift(), Math.sqrt(2) * exchange.shift());
  }

  /** The way of the farthest check to where it is set down for a fold. */
  double parking() {
    return Math.hypot(box() - d + 1 + 2 * SIXTH, box() - d + 1 + 2 * SIXTH);
  }

  double folds(int sTurns, int hTurns) {
    if (sTurns + hTurns == 0) {
      return 0;
    }
    double aside = 2 * motion.transfer() + motion.move(Math.sqrt(2) * SIXTH);
    double transposition = 0;
    for (Exchange exchange : exchanges()) {
      transposition += aside + motion.move(Math.sqrt(2) * SIXTH) + across(exchange).time();
    }
    double s =
        2 * (triangleStages() * aside + transposition) + 2 * motion.transfer() + 4 * motion.gate();
    return 2 * (motion.transfer() + motion.move(parking()))
        + sTurns * s
        + hTurns * (transposition + motion.gate());
  }

  /** The atoms below the diagonal step aside for an S, one row in each AOD. */
  int triangleStages() {
    return (d - 2) / BeatShape.LEAST_AODS + 1;
  }

  /**
   * The pick-ups and drop-offs of a folded patch's mean atom. An exchange moves the atoms whose two
   * digits are its pair. An S moves only those below the diagonal: aside, across, to the pulse, and
   * back.
   */
  double foldTransfers(BeatShape beat) {
    double transposition = 0;
    for (Exchange exchange :
        beat.sTurns() + beat.hTurns() == 0 ? List.<Exchange>of() : exchanges()) {
      transposition +=
          2.0 / exchange.radix() / exchange.radix() * (2 + across(exchange).transfers());
    }
    return beat.sTurns() == 0 ? transposition : (6 + 2 * transposition) / 2;
  }
}
