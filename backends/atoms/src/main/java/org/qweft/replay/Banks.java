package org.qweft.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Counts the AODs of each bank that are switched on, on one clock. */
final class Banks {
  /** So many more AODs are on from then, or fewer. The words say who switches them. */
  private record Change(double time, long aods, Supplier<String> who) {}

  private final List<Long> sizes;
  private final Map<Integer, List<Change>> changes = new TreeMap<>();

  Banks(List<Long> sizes) {
    this.sizes = sizes;
  }

  void use(int bank, long aods, double from, double until, Supplier<String> who) {
    Illegal.unless(bank >= 0 && bank < sizes.size(), "its zone has no bank of AODs");
    List<Change> own = changes.computeIfAbsent(bank, key -> new ArrayList<>());
    own.add(new Change(from, aods, who));
    own.add(new Change(until - EventRun.NANOSECOND, -aods, who));
  }

  /** Rejects the first moment at which a bank lacks an AOD. */
  void requireEnough() {
    changes.forEach(
        (bank, own) -> {
          own.sort(Comparator.comparingDouble(Change::time));
          long used = 0;
          for (Change change : own) {
            used += change.aods();
            if (used > sizes.get(bank)) {
              throw new Illegal(
                  change.who().get()
                      + ": all "
                      + sizes.get(bank)
                      + " AODs of bank "
                      + bank
                      + " are in use");
            }
          }
        });
  }
}
