package org.qweft.estimator.calls;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * The slots that carry nothing from one call to another: every body that reads one has written it
 * before, or gets it as a parameter. Calls that run side by side can each have their own copies.
 */
final class Temporaries {
  /** The slots that some statements read or write, with those of the subroutines that they call. */
  record Touched(BitSet read, BitSet written) {}

  private final BitSet shared = new BitSet();
  private final Map<Subroutine, Touched> known = new HashMap<>();
  private final List<Map<Integer, Integer>> copies = new ArrayList<>();
  private final List<Map<Subroutine, Subroutine>> copiedSubroutines = new ArrayList<>();
  private final Map<Integer, Integer> originals = new HashMap<>();
  private int slots;

  Temporaries(Program program) {
    slots = program.slots();
    survey(program.body(), new BitSet());
    program.outputs().forEach(output -> output.bits().forEach(bit -> bit.forEachSlot(shared::set)));
    for (Subroutine subroutine : Statements.subroutines(program.body())) {
      BitSet fresh = new BitSet();
      subroutine.parameters().forEach(fresh::set);
      survey(subroutine.body(), fresh);
    }
  }

  /** How many slots the program has, with the copies so far. */
  int slots() {
    return slots;
  }

  /** A slot is fresh if this body has surely written it, and no callee has since. */
  private void survey(List<Statement> body, BitSet fresh) {
    for (Statement statement : body) {
      Statements.values(statement)
          .forEach(
              value ->
                  value.forEachSlot(
                      slot -> shared.set(slot, shared.get(slot) || !fresh.get(slot))));
      if (statement instanceof Statement.Call call) {
        fresh.andNot(of(call.subroutine()).written());
      } else if (Statements.written(statement) >= 0) {
        fresh.set(Statements.written(statement));
      }
      for (List<Statement> inner : Statements.bodies(statement)) {
        Statements.subroutines(inner).forEach(callee -> fresh.andNot(of(callee).written()));
        survey(inner, (BitSet) fresh.clone());
      }
    }
  }

  private Touched of(Subroutine subroutine) {
    Touched own = known.get(subroutine);
    if (own == null) {
      own = touched(subroutine.body(), slot -> true);
      subroutine.parameters().forEach(own.written()::set);
      known.put(subroutine, own);
    }
    return own;
  }

  /**
   * The slots on which the statement's order among its neighbours depends.
   *
   * @param named those that the body around it names itself
   */
  Touched ordering(Statement statement, BitSet named) {
    return touched(List.of(statement), slot -> named.get(slot) || isShared(slot));
  }

  /** The slots that the statements read or write, without those of their callees. */
  static BitSet named(List<Statement> body) {
    BitSet all = new BitSet();
    Statements.forEach(
        body,
        statement -> {
          Statements.values(statement).forEach(value -> value.forEachSlot(all::set));
          all.set(Math.max(0, Statements.written(statement)), Statements.written(statement) + 1);
        });
    return all;
  }

  private boolean isShared(int slot) {
    return shared.get(originals.getOrDefault(slot, slot));
  }

  /** Of the callees' slots, only those that pass the test count. */
  private Touched touched(List<Statement> body, IntPredicate counts) {
    Touched all = new Touched(new BitSet(), new BitSet());
    Statements.forEach(
        body,
        statement -> {
          Statements.values(statement).forEach(value -> value.forEachSlot(all.read()::set));
          if (statement instanceof Statement.Call call) {
            of(call.subroutine()).read().stream().filter(counts).forEach(all.read()::set);
            of(call.subroutine()).written().stream().filter(counts).forEach(all.written()::set);
          } else if (Statements.written(statement) >= 0) {
            all.written().set(Statements.written(statement));
          }
        });
    return all;
  }

  /** A copy of the subroutine, whose temporary slots no other lane has. */
  Subroutine forLane(Subroutine subroutine, int lane) {
    if (of(subroutine).written().isEmpty()) {
      return subroutine;
    }
    while (copies.size() <= lane) {
      copies.add(new HashMap<>());
      copiedSubroutines.add(new HashMap<>());
    }
    Subroutine copy = copiedSubroutines.get(lane).get(subroutine);
    if (copy == null) {
      IntUnaryOperator to =
          slot -> isShared(slot) ? slot : copies.get(lane).computeIfAbsent(slot, this::copyOf);
      copy =
          subroutine.with(
              withCallees(Statements.withSlots(subroutine.body(), to), lane),
              Statements.mapped(subroutine.parameters(), to));
      copiedSubroutines.get(lane).put(subroutine, copy);
    }
    return copy;
  }

  private int copyOf(int slot) {
    originals.put(slots, originals.getOrDefault(slot, slot));
    return slots++;
  }

  /** The statements, with the lane's copy of each subroutine that they call. */
  List<Statement> withCallees(List<Statement> body, int lane) {
    return body.stream()
        .map(
            statement ->
                statement instanceof Statement.Call call
                    ? new Statement.Call(
                        forLane(call.subroutine(), lane),
                        call.qubits(),
                        call.arguments(),
                        call.site())
                    : Statements.withBodies(statement, inner -> withCallees(inner, lane)))
        .toList();
  }
}
