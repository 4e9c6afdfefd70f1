package org.qweft.estimator.calls;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.Quantities;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * Merges <em>lanes</em>, lists of statements that share no qubit and no slot, into one list in
 * which they advance together. Calls that meet become one call, and loops that meet become one
 * loop.
 */
final class Zipper {
  /** Unlike lanes fall out of step, and may then have to be written out to keep them together. */
  static final class TooLong extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Calls or passes run together if none is more than this many times as long as another. */
  private static final double ALIKE = 2;

  private final RunLengths lengths;
  private final Map<List<Subroutine>, Subroutine> merged = new HashMap<>();
  private double room;

  Zipper(RunLengths lengths) {
    this.lengths = lengths;
  }

  /** The merged lanes, or {@link TooLong} if that takes more than so many new gates. */
  List<Statement> zip(List<List<Statement>> lanes, double mostGates) {
    room = mostGates;
    return zip(lanes);
  }

  /** What is left of the gates that the latest merging was allowed. */
  double room() {
    return room;
  }

  private List<Statement> zip(List<List<Statement>> all) {
    List<Deque<Statement>> lanes =
        all.stream()
            .<Deque<Statement>>map(ArrayDeque::new)
            .collect(Collectors.toCollection(ArrayList::new));
    List<Statement> out = new ArrayList<>();
    for (lanes.removeIf(Deque::isEmpty); lanes.size() > 1; lanes.removeIf(Deque::isEmpty)) {
      Cancellation.check();
      if (!advanceGates(lanes, out)) {
        advanceRegions(lanes, out);
      }
    }
    lanes.forEach(lane -> lane.forEach(statement -> add(statement, out)));
    return out;
  }

  /**
   * Takes the short statements at the lanes' heads in turn, and returns false if there are none. A
   * lane that waits at a call or a loop opens it, if the others have many gates to go.
   */
  private boolean advanceGates(List<Deque<Statement>> lanes, List<Statement> out) {
    double[] done = new double[lanes.size()];
    boolean any = false;
    for (double due = 1; ; due++) {
      double next = Double.POSITIVE_INFINITY;
      for (int i = 0; i < lanes.size(); i++) {
        Deque<Statement> lane = lanes.get(i);
        while (due > RunLengths.SHORT && !lane.isEmpty() && isRegion(lane.element())) {
          open(lane);
          done[i] = Math.max(done[i], due - 1);
        }
        while (!lane.isEmpty() && !isRegion(lane.element()) && done[i] < due) {
          done[i] += lengths.of(lane.element());
          add(lane.remove(), out);
          any = true;
        }
        next = lane.isEmpty() || isRegion(lane.element()) ? next : Math.min(next, done[i]);
      }
      if (Double.isInfinite(next) || lanes.stream().filter(lane -> !lane.isEmpty()).count() < 2) {
        return any;
      }
      due = next;
    }
  }

  /** Whether it is a long call or counted loop. Branches and the paper's routines stay whole. */
  private boolean isRegion(Statement statement) {
    return (statement instanceof Statement.Repeat
            || (statement instanceof Statement.Call call && call.subroutine().known().isEmpty()))
        && lengths.of(statement) > RunLengths.SHORT;
  }

  private void advanceRegions(List<Deque<Statement>> lanes, List<Statement> out) {
    List<Statement> heads = lanes.stream().map(Deque::element).toList();
    double shortest = heads.stream().mapToDouble(lengths::of).min().orElseThrow();
    if (heads.stream().allMatch(Statement.Repeat.class::isInstance)) {
      loops(lanes, out);
    } else if (heads.stream()
        .allMatch(head -> head instanceof Statement.Call && lengths.of(head) <= ALIKE * shortest)) {
      lanes.forEach(Deque::remove);
      add(calls(heads.stream().map(Statement.Call.class::cast).toList()), out);
    } else {
      open(
          Collections.max(
              lanes.stream().filter(lane -> lane.element() instanceof Statement.Call).toList(),
              Comparator.comparingDouble(lane -> lengths.of(lane.element()))));
    }
  }

  private Statement calls(List<Statement.Call> calls) {
    List<Subroutine> key = calls.stream().map(Statement.Call::subroutine).toList();
    Subroutine all = merged.get(key);
    if (all == null) {
      List<List<Statement>> bodies = new ArrayList<>();
      int width = 0;
      for (Statement.Call call : calls) {
        int first = width;
        bodies.add(Statements.on(call.subroutine().body(), qubit -> first + qubit));
        width += call.qubits().size();
      }
      all =
          new Subroutine(
              key.get(0).name(),
              zip(bodies),
              key.stream().flatMap(own -> own.parameters().stream()).toList(),
              0);
      merged.put(key, all);
    }
    return new Statement.Call(
        all,
        calls.stream().flatMap(call -> call.qubits().stream()).toList(),
        calls.stream().flatMap(call -> call.arguments().stream()).toList(),
        calls.get(0).site());
  }

  /** A pass of the merged loop has as many passes of each lane as match the longest body. */
  private void loops(List<Deque<Statement>> lanes, List<Statement> out) {
    List<Statement.Repeat> loops =
        lanes.stream().map(lane -> (Statement.Repeat) lane.remove()).toList();
    double longest =
        loops.stream().mapToDouble(loop -> lengths.of(loop.body())).max().orElseThrow();
    List<BigInteger> each =
        loops.stream()
            .map(
                loop ->
                    Quantities.whole(longest / Math.max(1, lengths.of(loop.body())))
                        .max(BigInteger.ONE)
                        .min(loop.passes()))
            .toList();
    BigInteger passes =
        IntStream.range(0, loops.size())
            .mapToObj(i -> loops.get(i).passes().divide(each.get(i)))
            .reduce(BigInteger::min)
            .orElseThrow();
    List<List<Statement>> bodies = new ArrayList<>();
    for (int i = 0; i < loops.size(); i++) {
      bodies.add(repeated(loops.get(i), each.get(i)));
      prepend(
          repeated(loops.get(i), loops.get(i).passes().subtract(passes.multiply(each.get(i)))),
          lanes.get(i));
    }
    if (passes.equals(BigInteger.ONE)) {
      IntStream.range(0, lanes.size()).forEach(i -> prepend(bodies.get(i), lanes.get(i)));
    } else {
      out.add(new Statement.Repeat(passes, zip(bodies), loops.get(0).site()));
    }
  }

  /** Puts a call's body, or a loop's first pass, in its place. */
  private void open(Deque<Statement> lane) {
    Statement head = lane.remove();
    if (head instanceof Statement.Call call) {
      prepend(Statements.on(call.subroutine().body(), call.qubits()::get), lane);
      prepend(call.assignments(), lane);
    } else {
      Statement.Repeat loop = (Statement.Repeat) head;
      prepend(repeated(loop, loop.passes().subtract(BigInteger.ONE)), lane);
      prepend(loop.body(), lane);
    }
    spend(1);
  }

  private static List<Statement> repeated(Statement.Repeat loop, BigInteger passes) {
    return passes.signum() == 0
        ? List.of()
        : passes.equals(BigInteger.ONE)
            ? loop.body()
            : List.of(new Statement.Repeat(passes, loop.body(), loop.site()));
  }

  private static void prepend(List<Statement> statements, Deque<Statement> lane) {
    for (int i = statements.size() - 1; i >= 0; i--) {
      lane.addFirst(statements.get(i));
    }
  }

  private void add(Statement statement, List<Statement> out) {
    spend(isRegion(statement) ? 1 + Statements.qubits(statement).size() : lengths.of(statement));
    out.add(statement);
  }

  private void spend(double gates) {
    room -= gates;
    if (room < 0) {
      throw new TooLong();
    }
  }
}
