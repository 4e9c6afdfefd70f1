package org.qweft.atoms;

import java.util.Arrays;
import org.qweft.api.code.Legs;

/**
 * Times the way of a load that may leave its AOD's field. There it stops, is set down, and is
 * picked up by the AOD of the next field. {@link Routine} follows the same rule with each line's
 * own way, which is no longer than the one that is given here.
 */
final class Relay {
  /** A stop on the way lies on a whole unit, which may lengthen a piece by this many sites. */
  static final double ROUNDING = 0.25;

  private final Motion motion;
  private final double stride;

  /** How far the load has gone along each axis since it was last picked up. */
  private final double[] gone = new double[2];

  private double time;
  private int handOvers;

  /** See {@link Motion#stride}. */
  Relay(Motion motion, double stride) {
    this.motion = motion;
    this.stride = stride;
  }

  /** Axis 0 runs down, and axis 1 across. */
  Relay go(int axis, double sites) {
    return go(axis, sites, sites);
  }

  /** A move of that length, of which so many sites are along the axis. */
  Relay go(int axis, double sites, double length) {
    int pieces = Math.max(1, (int) Math.ceil(sites / stride));
    int stops = pieces - 1 + (gone[axis] + sites / pieces > stride ? 1 : 0);
    if (stops > 0) {
      Arrays.fill(gone, 0);
    }
    gone[axis] += sites / pieces;
    handOvers += stops;
    time +=
        pieces * motion.move(length / pieces + (pieces > 1 ? ROUNDING : 0))
            + 2 * stops * motion.transfer();
    return this;
  }

  /** A sweep goes to and fro, so it needs no hand-over while its places lie within one stride. */
  Relay sweep(int axis, Legs legs) {
    for (int leg = 0; leg < legs.size(); leg++) {
      if (legs.range(leg) <= stride) {
        time += motion.move(legs.length(leg));
        gone[axis] = legs.range(leg);
      } else {
        go(axis, legs.length(leg));
      }
    }
    return this;
  }

  /** Without the first pick-up and the last drop-off. */
  double time() {
    return time;
  }

  /** The same for its transfers. */
  int transfers() {
    return 2 * handOvers;
  }
}
