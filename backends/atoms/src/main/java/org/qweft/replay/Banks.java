package org.qweft.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Counts the AODs of each bank that are switched on, over the whole floor and on its clock. */
final class Banks {
  /** So many more AODs are on from then, or fewer. The words say who switches them. */
  private record Change(double time, long aods, Supplier<String> who) {}

  /** One machine's way to its zones' AODs. Times are its own. */
  interface User {
    void use(EventRun run, int aods, double from, double until);
  }

  private final List<Long> sizes;
  private final Map<Integer, List<Change>> changes = new TreeMap<>();

  Banks(List<Long> sizes) {
    this.sizes = sizes;
  }

  /** For a machine whose copies lie in so many fields, each of which needs AODs of its own. */
  User user(MoveFile.Machine machine, long fields) {
    return (run, aods, from, until) -> {
      int bank = run.zone.bank();
      Illegal.unless(bank >= 0 && bank < sizes.size(), "its zone has no bank of AODs");
      int number = run.number;
      String label = run.event.label();
      Supplier<String> who = () -> machine.name() + ": event " + number + " (" + label + ")";
      List<Change> own = changes.computeIfAbsent(bank, key -> new ArrayList<>());
      own.add(new Change(machine.start() + from, fields * aods, who));
      own.add(new Change(machine.start() + until - EventRun.NANOSECOND, -fields * aods, who));
    };
  }

  /** The first moment at which a bank lacks an AOD, in words. */
  Optional<String> overdrawn() {
    for (Map.Entry<Integer, List<Change>> bank : changes.entrySet()) {
      bank.getValue().sort(Comparator.comparingDouble(Change::time));
      long used = 0;
      for (Change change : bank.getValue()) {
        used += change.aods();
        if (used > sizes.get(bank.getKey())) {
          return Optional.of(
              change.who().get()
                  + ": all "
                  + sizes.get(bank.getKey())
                  + " AODs of bank "
                  + bank.getKey()
                  + " are in use");
        }
      }
    }
    return Optional.empty();
  }
}
