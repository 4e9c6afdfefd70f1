package org.qweft.beats;

import org.qweft.api.floor.FloorPlan;
import org.qweft.api.patches.PatchFloor;

/** What the busiest beats of a schedule ask of its floor. Each figure is the most in any beat. */
public final class Crowding {
  int arrivals;
  int departures;
  int aods;
  int folding;
  int flying;
  int delivered;

  /** For a floor with so many slots, whose patches have that distance. */
  public FloorPlan.Patches on(int slots, int distance) {
    PatchFloor floor = PatchFloor.of(slots);
    return new FloorPlan.Patches(
        floor.rows(),
        Math.min(slots, floor.columns()),
        distance,
        arrivals,
        departures,
        aods,
        folding,
        flying);
  }

  /** The patches that come from factories and ports at once, or go to a port. */
  public int delivered() {
    return delivered;
  }
}
