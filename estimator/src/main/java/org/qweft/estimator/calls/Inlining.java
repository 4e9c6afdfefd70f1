package org.qweft.estimator.calls;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.LimitException;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * Writes calls out where that pays, and works out the classical arguments that are known.
 *
 * <p>A call that is kept costs a barrier, the moves of its operands, and every gate that any data
 * could turn on. A call that is written out costs only time to compile. So all calls whose operands
 * or data vary are written out while the program's text stays short. Beyond that, the subroutines
 * with the most gates for each operand are kept, since they lose least.
 */
public final class Inlining {

  /** A text that is this much longer than the shortest is accepted, if it keeps fewer calls. */
  private static final double SLACK = 1.25;

  /** The ratios of gates to operands from which a subroutine may be kept, in the order of trial. */
  private static final double[] RATIOS = {
    Double.POSITIVE_INFINITY, 4096, 1024, 256, 128, 64, 32, 16, 8, 4
  };

  /** The CNOTs that exchange two qubits. */
  private static final int EXCHANGE = 3;

  /** A text beyond this could not be held, and the compiler then refuses it by its line. */
  private static final double MOST_TEXT = 2e7;

  /** How one subroutine is called. */
  private static final class Uses {
    /** On the program's own qubits, and with its arguments worked out. */
    final Statement.Call first;

    boolean dataVaries;

    /** The most operands in which a call differs from the first. */
    int moved;

    Uses(Statement.Call first) {
      this.first = first;
    }
  }

  private final RunLengths lengths = new RunLengths();
  private final Map<Subroutine, Boolean> plain = new HashMap<>();
  private final Map<Subroutine, Uses> uses = new HashMap<>();
  private final Map<Subroutine, Subroutine> kept = new HashMap<>();
  private Set<Subroutine> writtenOut = Set.of();

  /**
   * The slots that more than one statement writes. Any other keeps a value that is known for it.
   */
  private final BitSet rewritten = new BitSet();

  private Inlining() {}

  private void findRewrittenSlots(List<Statement> top) {
    BitSet written = new BitSet();
    Consumer<Statement> note =
        statement -> {
          int slot = Statements.written(statement);
          if (slot >= 0) {
            rewritten.set(slot, written.get(slot));
            written.set(slot);
          }
        };
    Statements.forEach(top, note);
    Statements.subroutines(top).forEach(subroutine -> Statements.forEach(subroutine.body(), note));
  }

  /**
   * The program itself, if it has only short subroutines without arguments.
   *
   * @param gates what the text may grow to
   */
  public static Program of(Program program, int gates) {
    Inlining inlining = new Inlining();
    List<Subroutine> open = new ArrayList<>(Statements.subroutines(program.body()));
    open.removeIf(inlining::isPlain);
    if (open.isEmpty() || program.statedCounts().isPresent()) {
      return program;
    }
    Collections.reverse(open);
    inlining.findRewrittenSlots(program.body());
    inlining.survey(program.body(), qubit -> qubit, Map.of());
    List<Choice> choices =
        Arrays.stream(RATIOS)
            .mapToObj(ratio -> inlining.choose(program.body(), open, ratio))
            .toList();
    double shortest = choices.stream().mapToDouble(Choice::text).min().orElseThrow();
    if (shortest > MOST_TEXT) {
      return program;
    }
    inlining.writtenOut =
        choices.stream()
            .filter(own -> own.text() <= Math.max(gates, SLACK * shortest))
            .findFirst()
            .orElseThrow()
            .writtenOut();
    return program.withBody(inlining.expand(program.body(), qubit -> qubit, Map.of()));
  }

  /** Whether the compiler writes it out anyway, and there is nothing in it to work out. */
  private boolean isPlain(Subroutine subroutine) {
    Boolean known = plain.get(subroutine);
    if (known == null) {
      known =
          subroutine.known().isPresent()
              || (lengths.of(subroutine) <= RunLengths.SHORT
                  && subroutine.parameters().isEmpty()
                  && Statements.subroutines(subroutine.body()).stream().allMatch(this::isPlain));
      plain.put(subroutine, known);
    }
    return known;
  }

  private void survey(List<Statement> body, IntUnaryOperator to, Map<Integer, Expr> known) {
    Statements.forEach(
        body,
        statement -> {
          if (statement instanceof Statement.Call call && !isPlain(call.subroutine())) {
            survey((Statement.Call) resolved(Statements.on(call, to), known));
          }
        });
  }

  /** A body is read again whenever its call shows something new, which happens at most thrice. */
  private void survey(Statement.Call call) {
    boolean isFirst = !uses.containsKey(call.subroutine());
    Uses own = uses.computeIfAbsent(call.subroutine(), key -> new Uses(call));
    Statement.Call first = own.first;
    int moved =
        (int)
            IntStream.range(0, call.qubits().size())
                .filter(i -> !call.qubits().get(i).equals(first.qubits().get(i)))
                .count();
    boolean differs =
        !call.arguments().equals(first.arguments())
            || !call.arguments().stream().allMatch(Inlining::isKnown);
    boolean isNew = isFirst || (moved > 0 && own.moved == 0) || (differs && !own.dataVaries);
    own.moved = Math.max(own.moved, moved);
    own.dataVaries |= differs;
    if (isNew) {

      survey(
          call.subroutine().body(),
          call.qubits()::get,
          own.dataVaries ? Map.of() : knownArguments(call));
    }
  }

  private record Choice(Set<Subroutine> writtenOut, double text) {}

  /** Each subroutine comes after all its callers. */
  private Choice choose(List<Statement> top, List<Subroutine> subroutines, double ratio) {
    Map<Subroutine, Double> sites = new HashMap<>();
    Set<Subroutine> chosen = new HashSet<>();
    double text = text(top, 1, sites);
    for (Subroutine subroutine : subroutines) {
      Uses own = requireNonNull(uses.get(subroutine));
      double count = sites.getOrDefault(subroutine, 0.0);
      double length = lengths.of(subroutine);
      boolean varies = own.moved > 0 || own.dataVaries;
      if (count == 1
          || length <= RunLengths.SHORT
          || (varies && length < ratio * own.first.qubits().size())) {
        chosen.add(subroutine);
        text += text(subroutine.body(), count, sites);
      } else {
        text += text(subroutine.body(), 1, sites) + count * (1 + EXCHANGE * own.moved);
      }
    }
    return new Choice(chosen, text);
  }

  /** The gates in so many copies of the body. Its calls that are still open go to {@code sites}. */
  private double text(List<Statement> body, double copies, Map<Subroutine, Double> sites) {
    double[] gates = {0};
    Statements.forEach(
        body,
        statement -> {
          if (!(statement instanceof Statement.Call call)) {
            gates[0]++;
          } else if (isPlain(call.subroutine())) {
            gates[0] += lengths.of(call);
          } else {
            sites.merge(call.subroutine(), copies, Double::sum);
          }
        });
    return copies * gates[0];
  }

  private List<Statement> expand(
      List<Statement> body, IntUnaryOperator to, Map<Integer, Expr> known) {
    List<Statement> out = new ArrayList<>();
    Map<Integer, Expr> here = known;
    for (Statement given : body) {
      Statement statement = resolved(given, here);
      if (!here.isEmpty()
          && statement instanceof Statement.Assign assign
          && isKnown(assign.value())
          && !rewritten.get(assign.slot())) {
        here = new HashMap<>(here);
        here.put(assign.slot(), assign.value());
      }
      expand(statement, to, here, out);
    }
    return out;
  }

  private void expand(
      Statement statement, IntUnaryOperator to, Map<Integer, Expr> known, List<Statement> out) {
    if (statement instanceof Statement.Branch branch
        && branch.condition() instanceof Expr.Constant test) {
      out.addAll(
          expand(Operator.isTrue(test.value()) ? branch.then() : branch.otherwise(), to, known));
    } else if (!Statements.bodies(statement).isEmpty()) {
      out.add(Statements.withBodies(statement, inner -> expand(inner, to, known)));
    } else if (!(statement instanceof Statement.Call call) || isPlain(call.subroutine())) {
      out.add(Statements.on(statement, to));
    } else if (writtenOut.contains(call.subroutine()) && !call.subroutine().isStated()) {
      List<Integer> qubits = Statements.mapped(call.qubits(), to);
      Map<Integer, Expr> arguments = knownArguments(call);
      call.assignments().stream()
          .filter(own -> !arguments.containsKey(Statements.written(own)))
          .forEach(out::add);
      out.addAll(expand(call.subroutine().body(), qubits::get, arguments));
    } else {
      Subroutine own = kept(call.subroutine());
      out.add(
          new Statement.Call(
              own,
              Statements.mapped(call.qubits(), to),
              own.parameters().isEmpty() ? List.of() : call.arguments(),
              call.site()));
    }
  }

  /** Where all calls give the same data, it goes into the body. */
  private Subroutine kept(Subroutine old) {
    Subroutine own = kept.get(old);
    if (own == null) {
      Uses all = requireNonNull(uses.get(old));
      boolean isFixed = !all.dataVaries;
      own =
          old.with(
              expand(old.body(), qubit -> qubit, isFixed ? knownArguments(all.first) : Map.of()),
              isFixed ? List.of() : old.parameters());
      kept.put(old, own);
    }
    return own;
  }

  private static Statement resolved(Statement statement, Map<Integer, Expr> known) {
    try {
      return known.isEmpty()
          ? statement
          : Statements.withValues(
              statement,
              value -> value.with(slot -> known.getOrDefault(slot, new Expr.Slot(slot))));
    } catch (ArithmeticException e) {
      throw new LimitException(statement.site().line(), String.valueOf(e.getMessage()));
    }
  }

  private static Map<Integer, Expr> knownArguments(Statement.Call call) {
    Map<Integer, Expr> known = new HashMap<>();
    for (int i = 0; i < call.arguments().size(); i++) {
      if (isKnown(call.arguments().get(i))) {
        known.put(call.subroutine().parameters().get(i), call.arguments().get(i));
      }
    }
    return known;
  }

  private static boolean isKnown(Expr value) {
    return value instanceof Expr.Constant || value instanceof Expr.Data;
  }
}
