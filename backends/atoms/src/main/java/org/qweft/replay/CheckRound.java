package org.qweft.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Gates that do no more than measure some commuting products of Paulis. That is so if each gate
 * joins a data atom to a check atom, which is reset and read in one basis and is the gate's control
 * for X and its target for Z, and if each X check meets an even number of atoms before each Z
 * check, and an even number after. The simulator can then measure the products without the check
 * atoms.
 *
 * @param checks the check atoms
 * @param inX whether each is an X check
 * @param supports the data atoms of each
 * @param rest the readouts of data that follow
 */
@SuppressWarnings("ArrayRecordComponent")
record CheckRound(int[] checks, boolean[] inX, int[][] supports, List<Trace.Operation> rest) {
  /** Of so many atoms, some may be hidden, and then take no part. */
  static Optional<CheckRound> of(
      List<Trace.Operation> operations, int atoms, IntPredicate isHidden) {
    Map<Integer, Boolean> bases = new LinkedHashMap<>();
    Map<Integer, Set<Integer>> supports = new HashMap<>();
    List<List<Integer>> met = Stream.<List<Integer>>generate(ArrayList::new).limit(atoms).toList();
    Set<Integer> unread = new HashSet<>();
    List<Trace.Operation> rest = new ArrayList<>();
    int phase = 0;
    for (Trace.Operation operation : operations) {
      int own = List.of("RX", "RZ", "CX", "CX", "MX", "MZ").indexOf(operation.name()) >> 1;
      if (own < phase || operation.when() != MoveFile.NONE) {
        return Optional.empty();
      }
      phase = own;
      Boolean inX = operation.name().endsWith("X");
      int[] on = operation.atoms();
      if (phase == 0) {
        Arrays.stream(on)
            .filter(isHidden.negate())
            .forEach(
                atom -> {
                  bases.put(atom, inX);
                  supports.put(atom, new LinkedHashSet<>());
                  unread.add(atom);
                });
      } else if (phase == 2) {
        if (Arrays.stream(on)
            .anyMatch(
                atom ->
                    bases.containsKey(atom)
                        && (!inX.equals(bases.get(atom)) || !unread.remove(atom)))) {
          return Optional.empty();
        }
        rest.add(
            new Trace.Operation(
                operation.name(),
                MoveFile.NONE,
                operation.time(),
                Arrays.stream(on).filter(atom -> !bases.containsKey(atom)).toArray()));
      }
      for (int i = 0; phase == 1 && i < on.length; i += 2) {
        boolean controlChecks = bases.containsKey(on[i]);
        int check = on[controlChecks ? i : i + 1];
        int data = on[controlChecks ? i + 1 : i];
        if (isHidden.test(check) || isHidden.test(data)) {
          continue;
        } else if (bases.containsKey(data)
            || !Boolean.valueOf(controlChecks).equals(bases.get(check))
            || !requireNonNull(supports.get(check)).add(data)) {
          return Optional.empty();
        }
        met.get(data).add(check);
      }
    }
    if (bases.isEmpty() || !unread.isEmpty() || !commute(met, bases)) {
      return Optional.empty();
    }
    int[] checks = bases.keySet().stream().mapToInt(atom -> atom).toArray();
    boolean[] inX = new boolean[checks.length];
    int[][] data = new int[checks.length][];
    for (int i = 0; i < checks.length; i++) {
      inX[i] = requireNonNull(bases.get(checks[i]));
      data[i] = requireNonNull(supports.get(checks[i])).stream().mapToInt(atom -> atom).toArray();
    }
    return Optional.of(new CheckRound(checks, inX, data, rest));
  }

  private static boolean commute(List<List<Integer>> met, Map<Integer, Boolean> bases) {
    Set<Long> odd = new HashSet<>();
    for (List<Integer> checks : met) {
      for (int second = 0; second < checks.size(); second++) {
        for (int first : checks.subList(0, second)) {
          long pair = (long) first * met.size() + checks.get(second);
          if (!Objects.equals(bases.get(first), bases.get(checks.get(second))) && !odd.add(pair)) {
            odd.remove(pair);
          }
        }
      }
    }
    return odd.isEmpty();
  }
}
