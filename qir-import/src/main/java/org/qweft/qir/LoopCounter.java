package org.qweft.qir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The instructions that count a loop's passes, where nothing else in the loop uses them.
 *
 * @param test the comparison that ends the loop
 * @param state the header's phis and the stores that carry the count from pass to pass
 */
record LoopCounter(Instruction test, List<Instruction> state) {
  private static final Set<String> LINEAR = Set.of("add", "sub", "sext", "zext");

  static Optional<LoopCounter> find(FlowGraph graph, FlowGraph.Region loop) {
    IdentityHashMap<Instruction, Integer> blockOf = new IdentityHashMap<>();
    Map<String, Instruction> definitions = new HashMap<>();
    loop.members.stream()
        .forEach(
            block ->
                graph
                    .blocks
                    .get(block)
                    .forEach(
                        instruction -> {
                          blockOf.put(instruction, block);
                          definitions.put(instruction.result(), instruction);
                        }));
    for (int block : loop.members.stream().toArray()) {
      Instruction end = graph.last(block);
      Instruction test =
          end.is("br") && !end.operands().isEmpty()
              ? definitions.get(name(end.operands().get(0)))
              : null;
      if (test != null
          && test.opcode().startsWith("icmp")
          && graph.successors(block).stream().filter(loop.exits::contains).count() == 1
          && loop.members.stream()
                  .filter(other -> !Collections.disjoint(graph.successors(other), loop.exits))
                  .count()
              == 1) {
        Set<Instruction> slice = slice(end, definitions, blockOf.keySet());
        boolean simple =
            slice.stream()
                .allMatch(
                    instruction ->
                        graph.runsOnce(loop, requireNonNull(blockOf.get(instruction)))
                            && (instruction.equals(end)
                                || instruction.equals(test)
                                || LINEAR.contains(instruction.opcode())
                                || isPrivate(graph, instruction, definitions)
                                || (instruction.is("phi")
                                    && Objects.equals(blockOf.get(instruction), loop.header))));
        Set<String> names =
            slice.stream()
                .map(
                    instruction ->
                        instruction.is("store") ? address(instruction) : instruction.result())
                .collect(Collectors.toSet());
        boolean unused =
            blockOf.keySet().stream()
                .filter(instruction -> !slice.contains(instruction))
                .flatMap(instruction -> instruction.operands().stream())
                .noneMatch(
                    operand ->
                        operand instanceof Operand.Local local && names.contains(local.name()));
        if (simple && unused) {
          return Optional.of(
              new LoopCounter(
                  test,
                  slice.stream()
                      .filter(instruction -> instruction.is("phi") || instruction.is("store"))
                      .toList()));
        }
      }
    }
    return Optional.empty();
  }

  /** All that the branch depends on within the loop, through values and through memory. */
  private static Set<Instruction> slice(
      Instruction end, Map<String, Instruction> definitions, Set<Instruction> all) {
    Set<Instruction> slice = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Instruction> open = new ArrayDeque<>(List.of(end));
    while (!open.isEmpty()) {
      Instruction instruction = open.pop();
      if (slice.add(instruction)) {
        instruction.operands().stream()
            .map(operand -> definitions.get(name(operand)))
            .filter(Objects::nonNull)
            .forEach(open::add);
        if (instruction.is("load")) {
          all.stream()
              .filter(other -> other.is("store") && address(other).equals(address(instruction)))
              .forEach(open::add);
        }
      }
    }
    return slice;
  }

  /** Whether it loads or stores a local variable whose address goes nowhere else. */
  private static boolean isPrivate(
      FlowGraph graph, Instruction access, Map<String, Instruction> inLoop) {
    String address = address(access);
    List<Instruction> all = graph.blocks.stream().flatMap(List::stream).toList();
    return !inLoop.containsKey(address)
        && all.stream()
            .anyMatch(
                instruction -> instruction.is("alloca") && instruction.result().equals(address))
        && all.stream()
            .allMatch(
                instruction ->
                    instruction.operands().stream()
                            .filter(operand -> name(operand).equals(address))
                            .count()
                        == (address(instruction).equals(address) ? 1 : 0));
  }

  private static String address(Instruction instruction) {
    return (instruction.is("load") || instruction.is("store")) && !instruction.operands().isEmpty()
        ? name(instruction.operands().get(instruction.operands().size() - 1))
        : "@";
  }

  private static String name(Operand operand) {
    return operand instanceof Operand.Local local ? local.name() : "@";
  }
}
