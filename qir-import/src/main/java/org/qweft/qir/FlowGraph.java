package org.qweft.qir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A function's control flow as nested loops. Inside a loop, each inner loop is one node, and every
 * edge that leaves the loop or returns to its header goes to the end.
 */
final class FlowGraph {
  /** Where a region's paths end. */
  static final int END = Integer.MAX_VALUE;

  /** A loop, or the whole function, which has no header. */
  static final class Region {
    final int header;
    final BitSet members = new BitSet();
    final Set<Integer> exits = new TreeSet<>();
    final Map<Integer, Integer> joins = new HashMap<>();

    Region(int header) {
      this.header = header;
    }
  }

  /** The reachable blocks, in reverse postorder: only a loop's back edges go to a lower number. */
  final List<String> labels = new ArrayList<>();

  final List<List<Instruction>> blocks = new ArrayList<>();
  final Map<Integer, Region> loops = new TreeMap<>();
  final Region whole = new Region(-1);

  /** The values that are used after the loop that defines them. */
  final Set<String> escaping = new HashSet<>();

  private final Map<String, Integer> definedIn = new HashMap<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<List<Integer>> predecessors = new ArrayList<>();
  private final Region[] innermost;

  FlowGraph(LlvmModule.Definition function) {
    order(function);
    innermost = new Region[labels.size()];
    Arrays.fill(innermost, whole);
    whole.members.set(0, labels.size());
    labels.forEach(label -> predecessors.add(new ArrayList<>()));
    for (int block = 0; block < labels.size(); block++) {
      for (int next : successors(block)) {
        predecessors.get(next).add(block);
      }
      for (Instruction instruction : blocks.get(block)) {
        definedIn.put(instruction.result(), block);
      }
    }
    for (int block = 0; block < labels.size(); block++) {
      findLoop(block);
    }
    findJoins(whole);
    loops.values().forEach(this::findJoins);
    findEscaping();
  }

  int number(String label) {
    return requireNonNull(numbers.get(label));
  }

  Instruction last(int block) {
    return blocks.get(block).get(blocks.get(block).size() - 1);
  }

  List<Integer> successors(int block) {
    return last(block).labels().stream().map(this::number).toList();
  }

  private void order(LlvmModule.Definition function) {
    record Visit(String label, Iterator<String> next) {}
    Function<String, Instruction> end =
        label ->
            requireNonNull(function.blocks().get(label))
                .get(requireNonNull(function.blocks().get(label)).size() - 1);
    String entry = function.blocks().keySet().iterator().next();
    Set<String> seen = new HashSet<>(Set.of(entry));
    Deque<Visit> path =
        new ArrayDeque<>(List.of(new Visit(entry, end.apply(entry).labels().iterator())));
    while (!path.isEmpty()) {
      if (!path.element().next().hasNext()) {
        labels.add(path.pop().label());
        continue;
      }
      String label = path.element().next().next();
      if (!function.blocks().containsKey(label) || label.equals(entry)) {
        throw end.apply(path.element().label())
            .at()
            .error("there is no block %" + label + " to go to");
      }
      if (seen.add(label)) {
        path.push(new Visit(label, end.apply(label).labels().iterator()));
      }
    }
    Collections.reverse(labels);
    for (String label : labels) {
      numbers.put(label, blocks.size());
      blocks.add(requireNonNull(function.blocks().get(label)));
    }
  }

  private void findLoop(int header) {
    Deque<Integer> open =
        predecessors.get(header).stream()
            .filter(block -> block >= header)
            .collect(Collectors.toCollection(ArrayDeque::new));
    if (open.isEmpty()) {
      return;
    }
    Region loop = new Region(header);
    loop.members.set(header);
    while (!open.isEmpty()) {
      int block = open.pop();
      if (block < header) {
        throw last(header).at().error("a loop with more than one entry is not supported");
      }
      if (!loop.members.get(block)) {
        loop.members.set(block);
        open.addAll(predecessors.get(block));
      }
    }
    loop.members.stream()
        .forEach(
            block -> {
              innermost[block] = loop;
              successors(block).stream()
                  .filter(next -> !loop.members.get(next))
                  .forEach(loop.exits::add);
            });
    loops.put(header, loop);
  }

  /** Each node's immediate post-dominator: where the arms of its branch meet again. */
  private void findJoins(Region region) {
    for (int block = region.members.length() - 1;
        block >= 0;
        block = region.members.previousSetBit(block - 1)) {
      Region inner = block == region.header ? null : loops.get(block);
      if (inner != null || innermost[block].header == region.header) {
        region.joins.put(
            block,
            (inner == null ? successors(block) : inner.exits)
                .stream()
                    .map(next -> next != region.header && region.members.get(next) ? next : END)
                    .reduce((a, b) -> meet(region, a, b))
                    .orElse(END));
      }
    }
  }

  private static int meet(Region region, int first, int second) {
    int a = first;
    int b = second;
    while (a != b) {
      if (a < b) {
        a = region.joins.getOrDefault(a, END);
      } else {
        b = region.joins.getOrDefault(b, END);
      }
    }
    return a;
  }

  private void findEscaping() {
    for (int block = 0; block < blocks.size() && !loops.isEmpty(); block++) {
      for (Instruction instruction : blocks.get(block)) {
        for (Operand operand : instruction.operands()) {
          if (operand instanceof Operand.Local local
              && !innermost[definedIn.getOrDefault(local.name(), 0)].members.get(block)) {
            escaping.add(local.name());
          }
        }
      }
    }
  }
}
