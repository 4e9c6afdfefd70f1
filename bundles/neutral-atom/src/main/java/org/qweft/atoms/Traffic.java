package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.moves.MovePlan;

/** Keeps two convoys out of the same room at the same time. */
final class Traffic {
  private final List<Routine.Claim> taken = new ArrayList<>();

  /** The routine's claims when it starts then, at that zone. */
  static List<Routine.Claim> claims(Routine routine, MovePlan.Zone zone, double start) {
    return routine.claims.stream()
        .filter(claim -> claim.until() > claim.from())
        .map(
            claim ->
                new Routine.Claim(
                    new MovePlan.Box(
                        claim.box().left() + zone.x(),
                        claim.box().top() + zone.y(),
                        claim.box().right() + zone.x(),
                        claim.box().bottom() + zone.y()),
                    start + claim.from(),
                    start + claim.until()))
        .toList();
  }

  static boolean meet(List<Routine.Claim> some, List<Routine.Claim> others) {
    for (Routine.Claim b : others) {
      for (Routine.Claim a : some) {
        if (a.from() < b.until()
            && b.from() < a.until()
            && a.box().left() <= b.box().right()
            && b.box().left() <= a.box().right()
            && a.box().top() <= b.box().bottom()
            && b.box().top() <= a.box().bottom()) {
          return true;
        }
      }
    }
    return false;
  }

  boolean isFree(List<Routine.Claim> claims) {
    return !meet(claims, taken);
  }

  void take(List<Routine.Claim> claims) {
    taken.addAll(claims);
  }

  /** Forgets what no later convoy can meet. */
  void forgetBefore(double time) {
    taken.removeIf(claim -> claim.until() < time);
  }
}
