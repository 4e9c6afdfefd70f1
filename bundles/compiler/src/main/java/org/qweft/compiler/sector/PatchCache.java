package org.qweft.compiler.sector;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;

/**
 * Rewrites a schedule so that a block is switched into patches when it is needed, and the longest
 * idle one back to its store.
 */
public final class PatchCache {
  private final Schedule source;
  private final int capacity;
  private final List<Role> roles = new ArrayList<>();

  /** The source's blocks that have patches now, from the least recently used. */
  private final LinkedHashMap<Integer, Integer> patches = new LinkedHashMap<>(16, 0.75f, true);

  private final Deque<Integer> free = new ArrayDeque<>();
  private final Map<Integer, Integer> homes = new HashMap<>();
  private final Set<Integer> live = new HashSet<>();
  private final Map<Integer, Set<Integer>> usedByRoutine = new HashMap<>();
  private final Map<List<Object>, Integer> routineNumbers = new HashMap<>();
  private final List<List<Step>> routines = new ArrayList<>();
  private List<Step> out = new ArrayList<>();
  private boolean begun;

  public PatchCache(Schedule source, int capacity) {
    this.source = source;
    this.capacity = capacity;
  }

  /** A program that fits in the patches has nothing to store, and stays as it is. */
  public Schedule schedule() {
    if (Collections.frequency(source.blocks(), Role.DATA) <= capacity) {
      return source;
    }
    IntStream.range(0, capacity).forEach(block -> free.add(add(Role.DATA)));
    source.steps().forEach(this::write);
    Optional<Synthesis> synthesis =
        source
            .synthesis()
            .map(
                rule ->
                    new Synthesis(
                        rule.accuracy(),
                        rule.tCount(),
                        rule.standIn().stream()
                            .map(
                                step -> Renaming.of(step, block -> isData(block) ? 0 : home(block)))
                            .toList()));
    return new Schedule(
        source.side(),
        roles,
        source.variables(),
        source.slots(),
        source.outputs(),
        out,
        routines,
        synthesis);
  }

  private void write(Step step) {
    begun |= !(step instanceof Step.Prepare);
    if (step instanceof Step.Branch branch) {
      enter(step);
      out.add(
          new Step.Branch(
              branch.condition(),
              body(branch.then(), step),
              body(branch.otherwise(), step),
              step.site()));
    } else if (step instanceof Step.Repeat loop) {
      enter(step);
      out.add(new Step.Repeat(loop.passes(), body(loop.body(), step), step.site()));
    } else if (step instanceof Step.While loop) {
      enter(step);
      out.add(new Step.While(loop.condition(), body(loop.body(), step), step.site()));
    } else if (step instanceof Step.Call call) {
      enter(step);
      out.add(new Step.Call(routine(call), step.site()));
    } else {
      // A store can be prepared, read out and corrected where it is.
      if (step instanceof Step.Instruction
          && !(step instanceof Step.Measure)
          && (begun || !free.isEmpty())) {
        step.blocks().stream().filter(this::isData).forEach(block -> load(block, step.site()));
      }
      out.add(
          Renaming.of(
              step,
              block ->
                  patches.containsKey(block) ? requireNonNull(patches.get(block)) : home(block)));
      if (step instanceof Step.Prepare prepare) {
        live.add(prepare.block());
      } else if (step instanceof Step.Measure measure) {
        live.remove(measure.block());
      }
    }
  }

  /**
   * A region must end as it begins: with all its blocks in patches if they fit, and else with none.
   */
  private void enter(Step region) {
    Set<Integer> used = used(List.of(region), new TreeSet<>());
    if (used.size() <= capacity) {
      used.forEach(patches::get);
      used.forEach(block -> load(block, region.site()));
    } else {
      storeAll(region.site());
    }
  }

  private List<Step> body(List<Step> steps, Step region) {
    List<Step> outer = out;
    List<Step> inner = new ArrayList<>();
    out = inner;
    steps.forEach(this::write);
    if (used(List.of(region), new HashSet<>()).size() > capacity) {
      storeAll(region.site());
    }
    out = outer;
    return inner;
  }

  private int routine(Step.Call call) {
    List<Object> key = List.of(call.routine(), Map.copyOf(patches));
    Integer number = routineNumbers.get(key);
    if (number == null) {
      List<Step> steps = body(source.routines().get(call.routine()), call);
      number = routines.size();
      routines.add(steps);
      routineNumbers.put(key, number);
    }
    return number;
  }

  private Set<Integer> used(List<Step> steps, Set<Integer> blocks) {
    for (Step step : steps) {
      if (step instanceof Step.Call call) {
        Set<Integer> known = usedByRoutine.get(call.routine());
        if (known == null) {
          known = used(source.routines().get(call.routine()), new HashSet<>());
          usedByRoutine.put(call.routine(), known);
        }
        blocks.addAll(known);
      }
      step.blocks().stream().filter(this::isData).forEach(blocks::add);
      step.bodies().forEach(body -> used(body, blocks));
    }
    return blocks;
  }

  private void load(int block, Site site) {
    if (patches.get(block) == null) {
      if (free.isEmpty()) {
        store(patches.keySet().iterator().next(), site);
      }
      int place = free.remove();
      patches.put(block, place);
      if (live.contains(block)) {
        out.add(new Step.Switch(home(block), place, site));
      }
    }
  }

  private void storeAll(Site site) {
    List.copyOf(patches.keySet()).forEach(block -> store(block, site));
  }

  private void store(int block, Site site) {
    int place = requireNonNull(patches.remove(block));
    free.add(place);
    if (live.contains(block)) {
      out.add(new Step.Switch(place, home(block), site));
    }
  }

  private int home(int block) {
    return homes.computeIfAbsent(
        block, key -> add(isData(block) ? Role.STORE : source.blocks().get(block)));
  }

  private int add(Role role) {
    roles.add(role);
    return roles.size() - 1;
  }

  private boolean isData(int block) {
    return source.blocks().get(block) == Role.DATA;
  }
}
