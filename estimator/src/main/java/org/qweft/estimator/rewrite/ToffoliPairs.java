package org.qweft.estimator.rewrite;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.WorkQubits;

/**
 * Finds Toffolis that are done twice on one target while their controls keep their values, as the
 * carries of a ripple-carry adder are. One temporary AND then serves both (Gidney,
 * arXiv:1709.06648).
 */
final class ToffoliPairs {
  /** A Toffoli by its target, its controls, and how often each control had been changed. */
  private record Toffoli(int target, Set<List<Integer>> controls) {}

  /** A Toffoli is a CCZ between two H gates on its target. */
  private static final int LENGTH = 3;

  private final Spares spares;

  private int paired;

  ToffoliPairs(WorkQubits work) {
    spares = new Spares(work);
  }

  /** How many Toffolis have been paired so far. */
  int paired() {
    return paired;
  }

  /** With {@code atStart}, all qubits begin in 0. */
  List<Statement> rewrite(List<Statement> gates, boolean atStart) {
    Map<Integer, Integer> firstOf = pairs(gates, atStart);
    Set<Integer> firsts = Set.copyOf(firstOf.values());
    Map<Integer, Integer> ands = new HashMap<>();
    List<Statement> out = new ArrayList<>();
    for (int i = 0; i < gates.size(); i++) {
      if (!firsts.contains(i) && !firstOf.containsKey(i)) {
        out.add(gates.get(i));
        continue;
      }
      List<Integer> on = toffoliAt(gates, i);
      Site site = gates.get(i + 1).site();
      int and = ands.computeIfAbsent(firstOf.getOrDefault(i, i), key -> spares.borrow());
      Statement copy = new Statement.Apply(Gate.CX, List.of(and, on.get(2)), site);
      List<Integer> product = List.of(on.get(0), on.get(1), and);
      if (firsts.contains(i)) {
        Collections.addAll(out, new Statement.Apply(Gate.AND, product, site), copy);
      } else {
        Collections.addAll(out, copy, new Statement.Apply(Gate.UNAND, product, site));
        spares.giveBack(and);
      }
      i += LENGTH - 1;
    }
    return out;
  }

  /** For the place of each pair's second Toffoli, that of its first. */
  private Map<Integer, Integer> pairs(List<Statement> gates, boolean atStart) {
    Map<Integer, Integer> changes = new HashMap<>();
    Map<Toffoli, Integer> open = new HashMap<>();
    Map<Integer, Integer> firstOf = new HashMap<>();
    BitSet used = new BitSet();
    BitSet onZero = new BitSet();
    for (int i = 0; i < gates.size(); i++) {
      List<Integer> on = toffoliAt(gates, i);
      if (on.isEmpty()) {
        if (gates.get(i) instanceof Statement.Apply apply) {
          apply.qubits().forEach(used::set);
          changed(apply).forEach(qubit -> changes.merge(qubit, 1, Integer::sum));
        }
        continue;
      }
      int target = on.get(2);
      Toffoli toffoli =
          new Toffoli(
              target,
              on.subList(0, 2).stream()
                  .map(qubit -> List.of(qubit, changes.getOrDefault(qubit, 0)))
                  .collect(Collectors.toSet()));
      Integer first = open.remove(toffoli);
      onZero.set(i, atStart && !used.get(target));
      on.forEach(used::set);
      if (first == null) {
        open.put(toffoli, i);
      } else if (onZero.get(first)) {
        // A target in 0 is itself the AND, which the compiler sees. It is then likely in 0 again.
        used.clear(target);
      } else {
        firstOf.put(i, first);
      }
      changes.merge(target, 1, Integer::sum);

      i += LENGTH - 1;
    }
    paired += 2 * firstOf.size();
    return firstOf;
  }

  /** The qubits whose Z value the gate may change. */
  private static List<Integer> changed(Statement.Apply apply) {
    return switch (apply.gate()) {
      case Z, CZ, CCZ -> List.of();
      case CX -> apply.qubits().subList(1, 2);
      default -> apply.qubits();
    };
  }

  /** The controls and the target of the Toffoli that begins there, or nothing. */
  private static List<Integer> toffoliAt(List<Statement> gates, int place) {
    if (place + LENGTH <= gates.size()
        && gates.get(place) instanceof Statement.Apply before
        && before.gate() == Gate.H
        && gates.get(place + 1) instanceof Statement.Apply ccz
        && ccz.gate() == Gate.CCZ
        && gates.get(place + 2) instanceof Statement.Apply after
        && after.gate() == Gate.H
        && before.qubits().equals(after.qubits())
        && ccz.qubits().containsAll(before.qubits())) {
      return Stream.concat(
              ccz.qubits().stream().filter(qubit -> !before.qubits().contains(qubit)),
              before.qubits().stream())
          .toList();
    }
    return List.of();
  }
}
