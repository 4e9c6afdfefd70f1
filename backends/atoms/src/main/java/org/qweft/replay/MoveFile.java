package org.qweft.replay;

import java.util.Arrays;
import java.util.List;

/**
 * A move file as the checker reads it. These types are its own, so that it shares nothing with the
 * planner.
 */
record MoveFile(String format, int version, Rules rules, List<Long> banks, List<Machine> machines) {
  record Rules(
      double unit,
      double minSpacing,
      double interactionRadius,
      double acceleration,
      double topSpeed,
      double aodReach,
      double transferTime,
      double gateTime,
      double readoutTime) {}

  record Machine(
      String name,
      Box area,
      long copies,
      int copiesInRow,
      int street,
      double start,
      List<Integer> feeders,
      double decodingTime,
      List<Zone> zones,
      List<List<Operation>> routines,
      List<Event> events) {}

  record Zone(int x, int y, Box area, int aods, int bank) {}

  record Event(double start, int zone, int routine, long repeat, String label) {}

  record Operation(String kind, double duration, String detail, List<Traps> traps) {}

  record Traps(int aod, List<Integer> xs, List<Integer> ys, int atoms) {}

  record Box(int left, int top, int right, int bottom) {
    static Box around(int[] xs, int[] ys) {
      return new Box(
          Arrays.stream(xs).min().orElse(0),
          Arrays.stream(ys).min().orElse(0),
          Arrays.stream(xs).max().orElse(0),
          Arrays.stream(ys).max().orElse(0));
    }

    Box with(Box other) {
      return new Box(
          Math.min(left, other.left),
          Math.min(top, other.top),
          Math.max(right, other.right),
          Math.max(bottom, other.bottom));
    }

    Box shifted(int x, int y) {
      return new Box(left + x, top + y, right + x, bottom + y);
    }

    boolean holds(Box other) {
      return with(other).equals(this);
    }

    boolean isNearer(Box other, double gap) {
      return left - other.right < gap
          && other.left - right < gap
          && top - other.bottom < gap
          && other.top - bottom < gap;
    }
  }
}
