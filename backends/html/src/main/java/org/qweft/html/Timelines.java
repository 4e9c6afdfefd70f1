package org.qweft.html;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qweft.api.estimate.CallCost;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;

/**
 * The stretches of a run that the page can draw: its start, and the start of each costly
 * subroutine.
 */
final class Timelines {

  private static final int SHOWN = 3000;
  private static final int SHOWN_OF_SUBROUTINE = 400;
  private static final int MOST_SUBROUTINES = 60;

  /** How many instructions of the rolled run are searched for subroutines. */
  private static final int SEARCHED = 3_000_000;

  /**
   * Other code may overlap a subroutine, but after so many of its steps in a row the subroutine has
   * ended.
   */
  private static final int MOST_FOREIGN = 2000;

  /**
   * A stretch's bars are shared among at least so many moments, or one beat of a wide floor would
   * take them all.
   */
  private static final int LEAST_MOMENTS = 12;

  /**
   * The bars of a stretch.
   *
   * @param whole false if the stretch goes on beyond these bars
   * @param thinned whether some instructions of a crowded moment are left out
   */
  record Timeline(List<Map<String, Object>> bars, boolean whole, boolean thinned) {}

  private final Timetable timetable;
  private final int zonesOfPort;
  private final int firstStore;
  private final Rolled start;
  private final Set<Integer> lines = new TreeSet<>();

  Timelines(Timetable timetable, long ports) {
    this.timetable = timetable;
    start = timetable.run().roll(Double.POSITIVE_INFINITY, LEAST_MOMENTS * SHOWN);
    firstStore = start.schedule().blocks().indexOf(Role.STORE);
    // A memory's zones are those of its ports, and then its stores.
    int stores = Collections.frequency(start.schedule().blocks(), Role.STORE);
    zonesOfPort =
        timetable
            .beats()
            .flatMap(Timetable.Beats::stores)
            .map(memory -> (int) ((memory.zones().size() - stores) / Math.max(1, ports)))
            .orElse(0);
  }

  /** The source lines of all bars so far. */
  Set<Integer> lines() {
    return lines;
  }

  /** By subroutine. The start of the run has the empty name. */
  Map<String, Timeline> of(Optional<CallCost> calls) {
    Map<String, Timeline> all = new LinkedHashMap<>();

    Stretch first = new Stretch(SHOWN);
    start.main().items().forEach(item -> first.add(item, 0));
    all.put("", new Timeline(first.bars, start.whole() && first.isWhole, first.isThinned));

    Map<String, Set<String>> families = new LinkedHashMap<>();
    calls.stream()
        .flatMap(Timelines::below)
        .sorted(Comparator.comparingDouble(own -> -own.nanos()))
        .filter(own -> !own.subroutine().isEmpty())
        .forEach(
            own -> {
              Set<String> family =
                  families.computeIfAbsent(own.subroutine(), key -> new HashSet<>());
              below(own)
                  .forEach(
                      callee -> {
                        family.add(callee.subroutine());
                        family.addAll(callee.writtenIn());
                      });
            });
    families.keySet().retainAll(families.keySet().stream().limit(MOST_SUBROUTINES).toList());
    if (!families.isEmpty()) {
      Rolled.Body run = timetable.run().roll(0, SEARCHED).main();
      new Search(families, all, List::of).in(run);
      Set<String> stepless = new HashSet<>(families.keySet());
      stepless.removeAll(all.keySet());
      // A subroutine that only calls others, and is written out, has no step of its own.
      new Search(
              families,
              all,
              callee ->
                  stepless.stream()
                      .filter(name -> families.getOrDefault(name, Set.of()).contains(callee))
                      .toList())
          .in(run);
    }
    return all;
  }

  private static Stream<CallCost> below(CallCost call) {
    return Stream.concat(Stream.of(call), call.callees().stream().flatMap(Timelines::below));
  }

  /**
   * Finds a stretch of each subroutine. It begins with a step that is written there, which may be a
   * call. A few of a subroutine's steps may be put off into another body, so a short stretch gives
   * way to a longer one.
   */
  private final class Search {
    final Map<String, Set<String>> families;
    final Map<String, Timeline> found;

    /** Which subroutines a step begins, by the one that it is written in. */
    final Function<String, List<String>> begun;

    final Set<Rolled.Body> seenBodies = new HashSet<>();

    Search(
        Map<String, Set<String>> families,
        Map<String, Timeline> found,
        Function<String, List<String>> begun) {
      this.families = families;
      this.found = found;
      this.begun = begun;
    }

    void in(Rolled.Body body) {
      List<Rolled.Item> items = body.items();
      Set<String> seenNames = new HashSet<>();
      for (int i = 0; i < items.size(); i++) {
        Rolled.Item item = items.get(i);
        if ((item instanceof Rolled.Region || isDrawn(item)) && seenNames.add(subroutine(item))) {
          for (String name : begun.apply(subroutine(item))) {
            Set<String> family = families.get(name);
            Timeline known = found.get(name);
            if (family != null && (known == null || known.whole())) {
              found.merge(
                  name,
                  stretch(items.subList(i, items.size()), family),
                  (old, other) -> other.bars().size() > old.bars().size() ? other : old);
            }
          }
        }
        if (item instanceof Rolled.Region region) {
          region.arms().stream().filter(seenBodies::add).forEach(this::in);
        }
      }
    }
  }

  private Timeline stretch(List<Rolled.Item> items, Set<String> family) {
    Stretch stretch = new Stretch(SHOWN_OF_SUBROUTINE);
    int foreign = 0;
    for (int i = 0; i < items.size() && stretch.isWhole && foreign < MOST_FOREIGN; i++) {
      Rolled.Item item = items.get(i);
      // A transfer belongs to no subroutine, and serves the one that runs.
      if (family.contains(subroutine(item))
          || (foreign == 0 && step(item) instanceof Step.Transfer)) {
        stretch.add(item, 0);
        foreign = 0;
      } else if (item instanceof Rolled.Region) {
        break;
      } else if (isDrawn(item)) {
        foreign++;
      }
    }
    return new Timeline(stretch.bars, stretch.isWhole, stretch.isThinned);
  }

  private static String subroutine(Rolled.Item item) {
    return step(item).site().subroutine();
  }

  private static Step step(Rolled.Item item) {
    return item instanceof Rolled.Region region ? region.step() : entry(item).step();
  }

  private static Timetable.Entry entry(Rolled.Item item) {
    return item instanceof Rolled.Passage passage ? passage.entry() : (Timetable.Entry) item;
  }

  private static boolean isDrawn(Rolled.Item item) {
    return !entry(item).zones().isEmpty()
        && (step(item).kind().isInstruction() || step(item) instanceof Step.Supply);
  }

  /** Bars in the making, with loops and calls written out. */
  private final class Stretch {
    final List<Map<String, Object>> bars = new ArrayList<>();
    final int most;
    boolean isWhole = true;
    boolean isThinned;

    /** The bars that begin at each time, and the zones that have any. */
    final Map<Long, Integer> moments = new HashMap<>();

    final Set<Integer> zones = new HashSet<>();

    Stretch(int most) {
      this.most = most;
    }

    void add(Rolled.Item item, double offset) {
      if (item instanceof Rolled.Region region) {
        Rolled.Body arm =
            Collections.max(region.arms(), Comparator.comparingDouble(Rolled.Body::duration));
        double passes = region.passes().doubleValue();
        for (int pass = 0; pass < passes && isWhole; pass++) {
          int before = bars.size();
          double start =
              offset
                  + region.start()
                  + (pass + 1) * (region.end() - region.start()) / passes
                  - arm.duration();
          arm.items().stream().takeWhile(own -> isWhole).forEach(own -> add(own, start));
          if (bars.size() == before) {
            break;
          }
        }
      } else if (isDrawn(item)) {
        isWhole = bars.size() < most;
        if (isWhole && hasRoom(item, Math.round(offset + entry(item).start()))) {
          bars.add(bar(item, offset));
        }
      }
    }

    /** In a crowded moment, the zones that are already drawn go first. */
    private boolean hasRoom(Rolled.Item item, long start) {
      List<Integer> own = entry(item).zones();
      int share = most / LEAST_MOMENTS;
      if (moments.getOrDefault(start, 0)
          >= (Collections.disjoint(zones, own) ? share / 2 : share)) {
        isThinned = true;
        return false;
      }
      moments.merge(start, 1, Integer::sum);
      zones.addAll(own);
      return true;
    }
  }

  private Map<String, Object> bar(Rolled.Item item, double offset) {
    Timetable.Entry entry = entry(item);
    Step step = entry.step();
    lines.add(step.site().line());
    Map<String, Object> bar =
        new TreeMap<>(
            Map.of(
                "op", step.getClass().getSimpleName(),
                "start", Math.round(offset + entry.start()),
                "end", Math.round(offset + entry.end()),
                "zones", item instanceof Rolled.Passage ? List.of() : entry.zones(),
                "site", step.site()));
    if (step instanceof Step.Gppm gppm) {
      bar.putAll(
          Map.of(
              "basis",
              gppm.basis(),
              "rows",
              gppm.rows().edges(),
              "columns",
              gppm.columns().edges(),
              "guarded",
              gppm.guard() != Step.ALWAYS));
    } else if (step instanceof Step.Transfer transfer) {
      bar.putAll(
          Map.of(
              "mode",
              transfer.mode(),
              "store",
              transfer.store() - firstStore,
              "column",
              transfer.column()));
      if (item instanceof Rolled.Passage) {
        bar.put(
            "lanes",
            Stream.concat(
                    Stream.of("store " + (transfer.store() - firstStore)),
                    port(entry.factory()).stream())
                .toList());
      }
    } else if (step instanceof Step.Consume consume) {
      bar.putAll(
          Map.of(
              "state",
              consume.state(),
              "parts",
              consume.parts(),
              "lanes",
              List.of("magic port " + entry.factory())));
    }
    return bar;
  }

  /** The port that begins with that zone of the memory. A yoked store has no ports. */
  private Optional<String> port(int zone) {
    return zonesOfPort == 0 ? Optional.empty() : Optional.of("port " + zone / zonesOfPort);
  }
}
