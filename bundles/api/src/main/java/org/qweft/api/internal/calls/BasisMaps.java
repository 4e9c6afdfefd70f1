package org.qweft.api.internal.calls;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.qweft.api.LimitException;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * The edges of a program that maps basis states to basis states, as reversible arithmetic does: the
 * Hadamards that open it, and the readout that closes it.
 */
public final class BasisMaps {
  /** The name of an extern that stands for a classical input bit begins so. */
  public static final String INPUT = "input ";

  private BasisMaps() {}

  /**
   * Whether the H at that place, on a qubit that is still as it began, makes the qubit an input. It
   * does not if it is part of a Toffoli onto the qubit, or of its measurement in X.
   */
  public static boolean opens(List<Statement> body, int place) {
    int qubit = Statements.qubits(body.get(place)).get(0);
    int next =
        skipping(
            body, place + 1, qubit, own -> is(own, Gate.H) || own instanceof Statement.Measure);
    if (next < body.size() && body.get(next) instanceof Statement.Measure) {
      return false;
    }
    int toffoli = skipping(body, place + 1, qubit, own -> is(own, Gate.AND));
    int end = skipping(body, toffoli + 1, qubit, own -> is(own, Gate.UNAND));
    return !(end < body.size()
        && is(body.get(toffoli), Gate.CCZ)
        && is(body.get(end), Gate.H)
        && Statements.qubits(body.get(end)).contains(qubit));
  }

  /**
   * The first place from {@code first} on whose statement is of another kind, or is on the qubit.
   */
  private static int skipping(
      List<Statement> body, int first, int qubit, Predicate<Statement> kind) {
    int place = first;
    while (place < body.size()
        && kind.test(body.get(place))
        && !Statements.qubits(body.get(place)).contains(qubit)) {
      place++;
    }
    return place;
  }

  /**
   * The statements without the measurements and the assignments that nothing but H gates follow.
   */
  public static List<Statement> withoutReadout(List<Statement> body) {
    Deque<Statement> last = new ArrayDeque<>();
    BitSet turned = new BitSet();
    int end = body.size();
    for (; end > 0; end--) {
      Statement statement = body.get(end - 1);
      if (is(statement, Gate.H)) {
        turned.set(Statements.qubits(statement).get(0));
        last.push(statement);
      } else if (statement instanceof Statement.Measure measure
          ? turned.get(measure.qubit())
          : !(statement instanceof Statement.Assign) && !is(statement, Gate.BARRIER)) {
        break;
      }
    }
    return Stream.concat(body.subList(0, end).stream(), last.stream()).toList();
  }

  /** Refuses a program with a stated cost, which computes nothing. */
  public static void requireGates(Program program) {
    Optional<Subroutine> stated =
        Statements.subroutines(program.body()).stream().filter(Subroutine::isStated).findFirst();
    if (program.statedCounts().isPresent()) {
      throw new LimitException(0, "logical counts can be estimated, but hold no program to run");
    } else if (stated.isPresent()) {
      throw new LimitException(
          stated.get().body().get(0).site().line(),
          "a stated cost can be estimated, but has no gates to run");
    }
  }

  private static boolean is(Statement statement, Gate gate) {
    return statement instanceof Statement.Apply apply && apply.gate() == gate;
  }
}
