package org.qweft.atoms;

import org.qweft.api.floor.FloorPlan;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;

/**
 * Where a grid of slots lies on its lot, in sites. Patches that come in wait on an apron at the end
 * of their row, and those that leave on one above their column. There they lie closed up.
 *
 * @param street the width of the spine, and of the street beyond the right apron
 * @param above the height of what lies above it
 */
record SlotFloor(FloorPlan.Patches patches, PatchMotion motion, int street, int above) {
  /** The units from the first slot's first atom to the nearest patch on an apron. */
  static final int CLEARANCE = 8;

  /** The units that a patch takes on an apron. */
  int spot() {
    return 2 * patches.distance() + 1;
  }

  /** From a street to the first atom, past an apron for so many patches. */
  private int apron(int depth) {
    return depth == 0 ? 1 : (CLEARANCE + depth * spot()) / Routine.SITE + 2;
  }

  /** The first slot's first atom. */
  int left() {
    return street + apron(patches.arrivals());
  }

  int top() {
    return above + apron(patches.departures());
  }

  private boolean isTwoSided() {
    return patches.arrivals() > 0 && new PatchFloor(patches.rows(), patches.columns()).isTwoSided();
  }

  /** Where the street beyond the right apron begins. */
  int rightStreet() {
    return left() + width() + apron(patches.arrivals()) - 1;
  }

  int right() {
    return isTwoSided() ? rightStreet() + street : left() + width() - 1;
  }

  int bottom() {
    return top() + height() - 1;
  }

  private int width() {
    return patches.columns() * motion.pitch();
  }

  private int height() {
    return patches.rows() * motion.pitch();
  }

  /**
   * Adds the way to the farthest apron, from the spine at that distance from the street below the
   * slots.
   */
  Relay approach(Relay way, double spine) {
    return (isTwoSided()
            ? way.go(0, spine).go(1, right()).go(0, height())
            : way.go(0, spine + height()))
        .go(1, left());
  }

  /**
   * Where one field does not cover the slots, each field runs its own rounds and folds, and flights
   * are cut into tiles.
   */
  long aods() {
    Motion aod = motion.motion();
    long own = Math.max(BeatShape.LEAST_AODS, patches.aods());
    if (aod.covers(right() - street, bottom() - above)) {
      return own;
    }
    long rounds =
        aod.tiles(width(), motion.parking() + 1) * aod.tiles(height(), motion.parking() + 1);
    double folded = Math.min(motion.box() / 2.0, motion.stride()) + 1;
    long ofOnePatch = aod.tiles(patches.distance(), motion.stride());
    long flights = Math.min(patches.flying(), own * aod.tiles(width(), motion.stride()));
    return Math.max(
        Math.max(own, BeatShape.LEAST_AODS * rounds),
        Math.max(
            patches.folding() * aod.tiles(width(), folded) * aod.tiles(motion.box(), folded),
            flights * ofOnePatch * ofOnePatch));
  }
}
