package org.qweft.compiler.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.internal.calls.Outline;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.internal.calls.Usage;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * The calling convention. A subroutine that is not written out is compiled for one tuple of places,
 * its <em>home</em>, which is where its first call finds its operands. Before any other call the
 * operands are exchanged with whatever lies there.
 *
 * <p>Qubits stay where a call leaves them, so an operand that is already in place does not move.
 * Only a routine, a loop's pass and a branch's arm end with every qubit where it began. A SWAP gate
 * is just a change of names, and costs nothing until then.
 */
public final class Linker {
  /**
   * The name of the subroutines that exchange two qubits in earnest. Their CNOTs are compiled and
   * priced like any others.
   */
  public static final String EXCHANGE = "(moving operands)";

  /**
   * A subroutine at its home, which has a place for each operand. The call names all that it moves.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Linked(int[] home, Subroutine subroutine, List<Integer> places) {}

  private final int qubits;
  private final UnrollPolicy unrolling;
  private final Usage usage = new Usage();
  private final RunLengths lengths = new RunLengths();
  private final Map<Subroutine, Linked> linked = new HashMap<>();
  private final Map<Subroutine, Boolean> moving = new HashMap<>();
  private final Map<Site, Subroutine> exchanges = new HashMap<>();
  private boolean hasRouted;

  private Linker(Program program) {
    qubits = program.qubits();
    unrolling = new UnrollPolicy(program);
  }

  /** The program itself, if every call finds its operands at home. */
  public static Program link(Program program) {
    Linker linker = new Linker(program);
    if (Statements.subroutines(program.body()).stream().noneMatch(linker::isKept)) {
      return program;
    }
    List<Statement> body = new ArrayList<>();
    linker.new Places().link(program.body(), qubit -> qubit, body);
    return linker.hasRouted ? program.withBody(body) : program;
  }

  private boolean isKept(Subroutine subroutine) {
    return lengths.of(subroutine) > RunLengths.SHORT && !unrolling.inlines(subroutine);
  }

  /** Whether it changes any qubit's place, so that it must be linked statement by statement. */
  private boolean moves(Subroutine subroutine) {
    Boolean known = moving.get(subroutine);
    if (known == null) {
      known = subroutine.known().isEmpty() && subroutine.body().stream().anyMatch(this::moves);
      moving.put(subroutine, known);
    }
    return known;
  }

  private boolean moves(Statement statement) {
    if (statement instanceof Statement.Call call) {
      return isKept(call.subroutine()) || moves(call.subroutine());
    }
    return statement instanceof Statement.Apply apply
        ? apply.gate() == Gate.SWAP
        : Statements.bodies(statement).stream().flatMap(List::stream).anyMatch(this::moves);
  }

  private static Subroutine exchange(Site site) {
    Statement forth = new Statement.Apply(Gate.CX, List.of(0, 1), site);
    return new Subroutine(
        EXCHANGE, List.of(forth, new Statement.Apply(Gate.CX, List.of(1, 0), site), forth));
  }

  /** Where the qubits are within one routine. Each is named by its place at the routine's start. */
  private final class Places {
    private final int[] placeOf = IntStream.range(0, qubits).toArray();
    private final int[] nameAt = placeOf.clone();

    void link(List<Statement> body, IntUnaryOperator name, List<Statement> out) {
      for (Statement statement : body) {
        if (!moves(statement)) {
          out.add(Statements.on(statement, qubit -> placeOf[name.applyAsInt(qubit)]));
        } else if (statement instanceof Statement.Apply swap) {
          rename(
              placeOf[name.applyAsInt(swap.qubits().get(0))],
              placeOf[name.applyAsInt(swap.qubits().get(1))]);
        } else if (statement instanceof Statement.Call call) {
          call(call, call.qubits().stream().mapToInt(name::applyAsInt).toArray(), out);
        } else {
          if (!(statement instanceof Statement.Branch)) {
            prepareLoop(Statements.bodies(statement).get(0), name, out);
          }
          out.add(Statements.withBodies(statement, inner -> closed(inner, name, statement.site())));
        }
      }
    }

    /** Brings the first call's operands home once, and not in every pass. */
    private void prepareLoop(List<Statement> body, IntUnaryOperator name, List<Statement> out) {
      if (body.stream().filter(Linker.this::moves).findFirst().orElse(null)
          instanceof Statement.Call call) {
        bringHome(call, call.qubits().stream().mapToInt(name::applyAsInt).toArray(), out);
      }
    }

    /** The linked body, which ends with every qubit where it began. */
    List<Statement> closed(List<Statement> body, IntUnaryOperator name, Site site) {
      int[] start = placeOf.clone();
      List<Statement> out = new ArrayList<>();
      link(body, name, out);
      Map<Integer, Integer> goals = new HashMap<>();
      for (int qubit = 0; qubit < qubits; qubit++) {
        if (placeOf[qubit] != start[qubit]) {
          goals.put(placeOf[qubit], start[qubit]);
        }
      }
      move(goals, body.isEmpty() ? site : body.get(body.size() - 1).site(), out);
      return out;
    }

    private void call(Statement.Call call, int[] names, List<Statement> out) {
      Subroutine subroutine = call.subroutine();
      out.addAll(call.assignments());
      if (!isKept(subroutine)) {
        link(subroutine.body(), qubit -> names[qubit], out);
        return;
      }
      bringHome(call, names, out);
      Linked routine = linked.get(subroutine);
      if (routine == null) {
        int[] home = Arrays.stream(names).map(qubit -> placeOf[qubit]).toArray();
        Outline own =
            Outline.of(
                new Places().closed(subroutine.body(), qubit -> home[qubit], call.site()),
                List.of(),
                place -> false);
        routine = new Linked(home, new Subroutine(subroutine.name(), own.body()), own.qubits());
        linked.put(subroutine, routine);
      }
      out.add(new Statement.Call(routine.subroutine(), routine.places(), call.site()));
    }

    private void bringHome(Statement.Call call, int[] names, List<Statement> out) {
      Linked routine = linked.get(call.subroutine());
      if (routine != null) {
        Map<Integer, Integer> goals = new HashMap<>();
        for (int operand : usage.operands(call.subroutine())) {
          if (placeOf[names[operand]] != routine.home()[operand]) {
            goals.put(placeOf[names[operand]], routine.home()[operand]);
          }
        }
        hasRouted |= !goals.isEmpty();
        move(goals, call.site(), out);
      }
    }

    private void move(Map<Integer, Integer> goals, Site site, List<Statement> out) {
      for (List<Integer> pair : Exchanges.reaching(goals)) {
        out.add(new Statement.Call(exchanges.computeIfAbsent(site, Linker::exchange), pair, site));
        rename(pair.get(0), pair.get(1));
      }
    }

    private void rename(int a, int b) {
      int first = nameAt[a];
      nameAt[a] = nameAt[b];
      nameAt[b] = first;
      placeOf[nameAt[a]] = a;
      placeOf[first] = b;
    }
  }
}
