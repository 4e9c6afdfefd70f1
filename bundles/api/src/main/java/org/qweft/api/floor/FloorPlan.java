package org.qweft.api.floor;

import java.util.List;
import java.util.Optional;

/**
 * All that lies on the floor of one machine: a processor, or one stage of a factory. The estimator
 * and the move planner lay it out by the same rule.
 *
 * @param rooms its zones for blocks
 * @param spares the atoms of its own reservoir
 * @param feeders the factories that lie beside it
 */
public record FloorPlan(
    List<Room> rooms,
    Optional<Patches> patches,
    long spares,
    Deliveries deliveries,
    List<Feeder> feeders) {
  /**
   * A grid of slots for single patches. Each count is that of the beat which needs the most.
   *
   * @param arrivals the patches that wait at one end of a row before they fly in
   * @param departures the patches that leave one column for a port
   * @param aods those in use, if one field covers the grid
   * @param folding those of them that make S and H gates
   * @param flying the patches in flight at once
   */
  public record Patches(
      int rows,
      int columns,
      int distance,
      int arrivals,
      int departures,
      int aods,
      int folding,
      int flying) {}

  /**
   * The patches or blocks that come by the streets, from factories and ports.
   *
   * @param burst the most that are due at once
   * @param perNanosecond their mean rate
   * @param mostAods the limit on the AODs that carry them
   */
  public record Deliveries(int burst, double perNanosecond, int mostAods) {
    /** For a source of magic states whose moves are not planned, and which so has no streets. */
    public static final Deliveries UNPLANNED = new Deliveries(0, 0, 0);
  }

  /** So many copies of a factory's last stage, each with its own feeders. */
  public record Feeder(FloorPlan plan, int copies) {}

  /** The same with other zones. */
  public FloorPlan withRooms(List<Room> others) {
    return new FloorPlan(others, patches, spares, deliveries, feeders);
  }

  /** The atoms of all its reservoirs, with those of its feeders. */
  public long allSpares() {
    long all = spares;
    for (Feeder feeder : feeders) {
      all += feeder.copies * feeder.plan.allSpares();
    }
    return all;
  }
}
