package org.qweft.compiler.beats;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qweft.api.patches.PatchFloor;
import org.qweft.compiler.placement.Placement;

/** Knows which slots are free, and finds berths for short-lived patches. */
final class Berths {
  private static final long TAKEN = Long.MAX_VALUE;

  private final Placement placement;
  private final PatchFloor floor;
  private final int most;

  /** The first beat in which each slot may take a new patch. */
  private final long[] freeAt;

  private int taken;
  private long lastFreed;

  Berths(Placement placement, int most) {
    this.placement = placement;
    this.most = most;
    floor = placement.floor();
    freeAt = new long[floor.slots()];
  }

  boolean isFree(int slot, long beat) {
    return freeAt[slot] <= beat;
  }

  /**
   * Takes a berth within the radius of each slot, or none at all. If nothing else is under way that
   * could free a near one, any berth will do.
   */
  int @Nullable [] take(int[] near, IntUnaryOperator radius, long beat) {
    if (taken + near.length > most) {
      return null;
    }
    boolean anywhere = taken == 0 && lastFreed <= beat;
    int[] found = new int[near.length];
    for (int i = 0; i < near.length; i++) {
      found[i] = nearest(near[i], anywhere ? floor.columns() : radius.applyAsInt(i), beat);
      if (found[i] < 0) {
        Arrays.stream(found, 0, i).forEach(slot -> freeAt[slot] = beat);
        return null;
      }
      freeAt[found[i]] = TAKEN;
    }
    taken += near.length;
    return found;
  }

  /** The slot's patch is read out in that beat. */
  void release(int slot, long beat) {
    freeAt[slot] = beat + 1;
    if (placement.isBerth(slot)) {
      taken--;
      lastFreed = beat + 1;
    }
  }

  /** Looks in growing rings. Within a ring, a straight flight is quicker than one that turns. */
  private int nearest(int centre, int radius, long beat) {
    for (int ring = 0; ring <= radius; ring++) {
      for (int aside = 0; aside <= ring; aside++) {
        for (int turn = 0; turn < 8; turn++) {
          int across = (turn < 4 ? ring : aside) * (turn % 2 == 0 ? 1 : -1);
          int down = (turn < 4 ? aside : ring) * (turn % 4 < 2 ? 1 : -1);
          int row = floor.row(centre) + down;
          int column = floor.column(centre) + across;
          int slot = row * floor.columns() + column;
          if (row >= 0
              && row < floor.rows()
              && column >= 0
              && column < floor.columns()
              && placement.isBerth(slot)
              && isFree(slot, beat)) {
            return slot;
          }
        }
      }
    }
    return -1;
  }
}
