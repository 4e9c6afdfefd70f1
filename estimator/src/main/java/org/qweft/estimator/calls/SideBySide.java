package org.qweft.estimator.calls;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/**
 * The form of a program in which long calls and loops on disjoint qubits run at the same time. A
 * call that is kept waits for all before it, so such calls are merged into one.
 */
public final class SideBySide {
  /** The gates that the merged subroutines may have in all. */
  private static final double TEXT = 1_000_000;

  /**
   * One merging may write this many times the gates that its lanes' subroutines have as they are.
   */
  private static final double GROWTH = 3;

  /**
   * The form is worth a search if it takes this part of the gates off the program's longest path.
   */
  private static final double LEAST_GAIN = 0.2;

  /** Statements that must stay in order, with all that they touch. */
  private static final class Lane {
    final List<Statement> statements = new ArrayList<>();
    final BitSet qubits = new BitSet();
    final BitSet read = new BitSet();
    final BitSet written = new BitSet();

    boolean precedes(BitSet otherQubits, Temporaries.Touched slots) {
      return qubits.intersects(otherQubits)
          || written.intersects(slots.read())
          || written.intersects(slots.written())
          || read.intersects(slots.written());
    }
  }

  /** Consecutive statements, sorted into lanes. */
  private static final class Group {
    final List<Statement> inOrder = new ArrayList<>();
    final List<Lane> lanes = new ArrayList<>();

    /** The short statements that wait for no lane, and so can go before all. */
    final List<Statement> early = new ArrayList<>();

    /** Returns false if the statement waits for more than one lane. */
    boolean takes(Statement statement, Temporaries.Touched slots, boolean isLong) {
      BitSet qubits = qubits(statement, false);
      List<Lane> needed = lanes.stream().filter(lane -> lane.precedes(qubits, slots)).toList();
      if (needed.size() > 1) {
        return false;
      }
      inOrder.add(statement);
      // A work qubit is known to be in 0 only where its call stands.
      if (needed.isEmpty()
          && !isLong
          && (lanes.isEmpty() || qubits.equals(qubits(statement, true)))) {
        early.add(statement);
        return true;
      } else if (needed.isEmpty()) {
        lanes.add(new Lane());
      }
      Lane lane = needed.isEmpty() ? lanes.get(lanes.size() - 1) : needed.get(0);
      lane.statements.add(statement);
      lane.qubits.or(qubits);
      lane.read.or(slots.read());
      lane.written.or(slots.written());
      return true;
    }
  }

  private final RunLengths lengths = new RunLengths();
  private final Zipper zipper = new Zipper(lengths);
  private final CallGraph graph;
  private final Temporaries temporaries;
  private double room = TEXT;
  private double gain;

  private SideBySide(Program program) {
    graph = new CallGraph(program, 1);
    temporaries = new Temporaries(program);
  }

  /** It is empty if too little could run side by side. */
  public static Optional<Program> of(Program program) {
    RunLengths lengths = new RunLengths();
    if (program.statedCounts().isPresent()
        || Stream.concat(
                Stream.of(program.body()),
                Statements.subroutines(program.body()).stream().map(Subroutine::body))
            .noneMatch(body -> longStatements(body, lengths) > 1)) {
      return Optional.empty();
    }
    SideBySide merger = new SideBySide(program);
    return BodyRewriter.rewrite(
            program,
            merger.graph.root(),
            (owner, body, work) -> merger.merge(body, work, merger.graph.runs(owner).doubleValue()),
            () -> List.of("Long calls and loops on disjoint qubits run side by side."))
        .filter(any -> merger.gain >= LEAST_GAIN * lengths.of(program.body()))
        .map(
            own ->
                new Program(
                    own.qubits(),
                    own.registers(),
                    merger.temporaries.slots(),
                    own.outputs(),
                    own.body(),
                    own.notes(),
                    Optional.empty()));
  }

  private static int longStatements(List<Statement> body, RunLengths lengths) {
    int[] count = {0};
    Statements.forEach(
        body, statement -> count[0] += lengths.of(statement) > RunLengths.SHORT ? 1 : 0);
    return count[0];
  }

  /** The work qubits that the lanes of one body get, in place of those that their calls shared. */
  private record LaneQubits(WorkQubits work, Map<List<Integer>, Integer> own, BitSet operands) {
    /**
     * Notes the qubits that are ever operands in the body. A lane cannot count on them to be in 0.
     */
    LaneQubits(WorkQubits work, List<Statement> body) {
      this(work, new HashMap<>(), new BitSet());
      body.forEach(statement -> operands.or(qubits(statement, false)));
    }

    int of(int lane, int number) {
      return own.computeIfAbsent(List.of(lane, number), key -> work.declare(1));
    }
  }

  private List<Statement> merge(List<Statement> body, WorkQubits work, double runs) {
    if (longStatements(body, lengths) < 2) {
      return body;
    }
    LaneQubits spare = new LaneQubits(work, body);
    BitSet ownSlots = Temporaries.named(body);
    List<Statement> out = new ArrayList<>();
    Group group = new Group();
    for (Statement given : body) {
      boolean isLong = lengths.of(given) > RunLengths.SHORT;
      double passes = given instanceof Statement.Repeat loop ? loop.passes().doubleValue() : 1;
      Statement statement =
          isLong ? Statements.withBodies(given, inner -> merge(inner, work, runs * passes)) : given;
      Temporaries.Touched slots = temporaries.ordering(statement, ownSlots);
      if (!group.takes(statement, slots, isLong)) {
        finish(group, spare, runs, out);
        group = new Group();
        group.takes(statement, slots, isLong);
      }
    }
    finish(group, spare, runs, out);
    return out;
  }

  /** All its qubits, with or without the work qubits of its calls. */
  private static BitSet qubits(Statement outer, boolean withWork) {
    BitSet all = new BitSet();
    Statements.forEach(
        List.of(outer),
        statement -> {
          List<Integer> qubits = Statements.qubits(statement);
          int work =
              !withWork && statement instanceof Statement.Call call
                  ? call.subroutine().workQubits()
                  : 0;
          qubits.subList(0, qubits.size() - work).forEach(all::set);
        });
    return all;
  }

  private void finish(Group group, LaneQubits spare, double runs, List<Statement> out) {
    DoubleSummaryStatistics gates =
        group.lanes.stream().mapToDouble(lane -> lengths.of(lane.statements)).summaryStatistics();
    Optional<List<Statement>> zipped =
        gates.getCount() < 2 || gates.getSum() - gates.getMax() < LEAST_GAIN * gates.getSum()
            ? Optional.empty()
            : zipped(group.lanes, spare);
    gain += zipped.isPresent() ? runs * (gates.getSum() - gates.getMax()) : 0;
    out.addAll(zipped.isPresent() ? group.early : group.inOrder);
    zipped.ifPresent(out::addAll);
  }

  private Optional<List<Statement>> zipped(List<Lane> lanes, LaneQubits spare) {
    if (room <= 0) {
      return Optional.empty();
    }
    BitSet taken = (BitSet) spare.operands().clone();
    double allowed =
        Math.min(room, GROWTH * lanes.stream().mapToDouble(lane -> text(lane.statements)).sum());
    List<List<Statement>> own = new ArrayList<>();
    for (int i = 0; i < lanes.size(); i++) {
      BitSet mine = new BitSet();
      own.add(temporaries.withCallees(apart(lanes.get(i).statements, i, taken, mine, spare), i));
      taken.or(mine);
    }
    try {
      return Optional.of(zipper.zip(own, allowed));
    } catch (Zipper.TooLong e) {
      return Optional.empty();
    } finally {
      room -= allowed - Math.max(0, zipper.room());
    }
  }

  /**
   * The gates in the statements and in all that they call, with each long subroutine counted once.
   */
  private double text(List<Statement> statements) {
    double[] gates = {0};
    Consumer<Statement> count =
        statement ->
            gates[0] +=
                statement instanceof Statement.Call call
                        && (call.subroutine().known().isPresent()
                            || lengths.of(call) <= RunLengths.SHORT)
                    ? lengths.of(call)
                    : 1 + Statements.qubits(statement).size();
    Statements.forEach(statements, count);
    Statements.subroutines(statements)
        .forEach(subroutine -> Statements.forEach(subroutine.body(), count));
    return gates[0];
  }

  /**
   * Gives the lane's calls other work qubits in place of those that are taken, and notes all that
   * they get in {@code mine}.
   */
  private static List<Statement> apart(
      List<Statement> statements, int lane, BitSet taken, BitSet mine, LaneQubits spare) {
    List<Statement> all = new ArrayList<>();
    for (Statement statement : statements) {
      if (statement instanceof Statement.Call call) {
        List<Integer> qubits = new ArrayList<>(call.qubits());
        int first = qubits.size() - call.subroutine().workQubits();
        for (int i = first; i < qubits.size(); i++) {
          qubits.set(i, taken.get(qubits.get(i)) ? spare.of(lane, i - first) : qubits.get(i));
          mine.set(qubits.get(i));
        }
        all.add(call.on(qubits));
      } else {
        all.add(Statements.withBodies(statement, inner -> apart(inner, lane, taken, mine, spare)));
      }
    }
    return all;
  }
}
