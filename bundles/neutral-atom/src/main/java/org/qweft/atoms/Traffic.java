package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.qweft.api.moves.MovePlan;

/** Keeps two convoys out of the same room at the same time. */
final class Traffic {
  /** Claims are filed under every millisecond that they last into. */
  private static final double BUCKET = 1e6;

  /** How often a span of time is halved to see whether two moving boxes really meet. */
  private static final int HALVINGS = 4;

  /**
   * A box that goes from one place to another. It speeds up for the time {@code ramp}, or for half
   * of its time if that is less, and brakes for as long.
   */
  record Claim(MovePlan.Box start, MovePlan.Box end, double from, double until, double ramp) {
    Claim later(double time) {
      return new Claim(start, end, from + time, until + time, ramp);
    }

    /** How much of its way it has gone by then. */
    private double gone(double time) {
      double part = (time - from) / (until - from);
      double rising = Math.min(0.5, ramp / (until - from));
      double near = Math.min(part, 1 - part);
      double way = (near < rising ? near * near / (2 * rising) : near - rising / 2) / (1 - rising);
      return part < 0.5 ? way : 1 - way;
    }

    /** Whether it stays left of the other, or above it, between these shares of their ways. */
    private boolean staysBefore(
        double first, double last, Claim other, double otherFirst, double otherLast) {
      return Math.max(at(start.right(), end.right(), first), at(start.right(), end.right(), last))
              < Math.min(
                  at(other.start.left(), other.end.left(), otherFirst),
                  at(other.start.left(), other.end.left(), otherLast))
          || Math.max(
                  at(start.bottom(), end.bottom(), first), at(start.bottom(), end.bottom(), last))
              < Math.min(
                  at(other.start.top(), other.end.top(), otherFirst),
                  at(other.start.top(), other.end.top(), otherLast));
    }

    private static double at(int first, int last, double share) {
      return first + share * (last - first);
    }

    /** Whether their ways share a place, at whatever times. */
    boolean crosses(Claim other) {
      return !staysBefore(0, 1, other, 0, 1) && !other.staysBefore(0, 1, this, 0, 1);
    }

    boolean meets(Claim other) {
      double begin = Math.max(from, other.from);
      double stop = Math.min(until, other.until);
      return begin < stop && crosses(other) && meets(other, begin, stop, HALVINGS);
    }

    private boolean meets(Claim other, double begin, double stop, int halvings) {
      if (staysBefore(gone(begin), gone(stop), other, other.gone(begin), other.gone(stop))
          || other.staysBefore(
              other.gone(begin), other.gone(stop), this, gone(begin), gone(stop))) {
        return false;
      }
      double middle = (begin + stop) / 2;
      return halvings == 0
          || meets(other, begin, middle, halvings - 1)
          || meets(other, middle, stop, halvings - 1);
    }
  }

  private final NavigableMap<Long, List<Claim>> taken = new TreeMap<>();

  /** Some claims that are tried at many times, while nothing new is taken. */
  final class Trial {
    private final List<Claim> claims;

    /** By the nanosecond. */
    private final Map<Long, Boolean> known = new HashMap<>();

    Trial(List<Claim> claims) {
      this.claims = claims;
    }

    /** Whether they meet none that is taken and none of the others, if they start then. */
    boolean isFree(double time, List<Claim> others) {
      if (!known.computeIfAbsent(Math.round(time), key -> Traffic.this.isFree(claims, time))) {
        return false;
      }
      for (int i = 0; i < claims.size() && !others.isEmpty(); i++) {
        if (meets(claims.get(i).later(time), others)) {
          return false;
        }
      }
      return true;
    }
  }

  /** Whether these claims meet none that is taken, if they start then. */
  boolean isFree(List<Claim> claims, double time) {
    for (Claim claim : claims) {
      Claim own = claim.later(time);
      for (List<Claim> bucket :
          taken.subMap(bucket(own.from), true, bucket(own.until), true).values()) {
        if (meets(own, bucket)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean meets(Claim own, List<Claim> others) {
    for (Claim other : others) {
      if (own.meets(other)) {
        return true;
      }
    }
    return false;
  }

  private static long bucket(double time) {
    return (long) Math.floor(time / BUCKET);
  }

  void take(List<Claim> claims) {
    for (Claim claim : claims) {
      for (long bucket = bucket(claim.from); bucket <= bucket(claim.until); bucket++) {
        taken.computeIfAbsent(bucket, key -> new ArrayList<>()).add(claim);
      }
    }
  }

  /** When the last claim ends, at the latest. */
  double clear() {
    return taken.isEmpty() ? 0 : (taken.lastKey() + 1) * BUCKET;
  }
}
