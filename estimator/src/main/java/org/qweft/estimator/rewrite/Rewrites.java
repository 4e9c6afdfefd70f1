package org.qweft.estimator.rewrite;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/** Offers other forms of a program, which the search prices beside it. */
public final class Rewrites {
  /** Subroutines are written out, so a longer program is left alone. */
  private static final int MOST_GATES = 200_000;

  /**
   * A rewrite must reach this part of the Toffolis, or of the rotations, to be worth a second
   * search.
   */
  private static final double LEAST_SHARE = 0.25;

  private final WorkQubits work = new WorkQubits();
  private final ToffoliPairs pairs = new ToffoliPairs(work);
  private final HammingWeights weights = new HammingWeights(work);
  private int gates;

  private Rewrites(int qubits) {
    work.declare(qubits);
  }

  /** None if there is little to gain. Each one's notes say what was done. */
  public static List<Program> of(Program program) {
    if (program.statedCounts().isPresent() || program.body().size() > MOST_GATES) {
      return List.of();
    }
    Rewrites rewrites = new Rewrites(program.qubits());
    Optional<Program> withAnds = rewrites.withAnds(program);
    return rewrites.gates > MOST_GATES
        ? List.of()
        : Stream.concat(withAnds.stream(), inPlace(program).stream()).toList();
  }

  private static Optional<Program> inPlace(Program program) {
    List<Statement> body = InPlaceAdders.rewrite(program.body());
    return body.equals(program.body()) || body.size() > MOST_GATES
        ? Optional.empty()
        : Optional.of(
            changed(
                program,
                program.qubits(),
                body,
                List.of("Adders are compiled as Cuccaro's ripple-carry adder.")));
  }

  private static Program changed(
      Program old, int qubits, List<Statement> body, List<String> notes) {
    return new Program(
        qubits,
        old.registers(),
        old.slots(),
        old.outputs(),
        body,
        Stream.concat(old.notes().stream(), notes.stream()).toList(),
        Optional.empty());
  }

  private Optional<Program> withAnds(Program program) {
    List<Statement> body = rewritten(program.body(), true);
    if (Math.max(pairs.share(), weights.share()) < LEAST_SHARE
        || work.count() > Program.MAX_WIDTH) {
      return Optional.empty();
    }
    List<String> notes = new ArrayList<>();
    if (pairs.share() > 0) {
      notes.add(
          "Toffolis that are done twice on unchanged controls, as in a ripple-carry adder, share a temporary AND.");
    }
    if (weights.share() > 0) {
      notes.add("Layers of equal rotations use Hamming-weight phasing.");
    }
    return Optional.of(changed(program, work.count(), body, notes));
  }

  /** Each run of plain gates is rewritten by itself, and gives its work qubits back. */
  private List<Statement> rewritten(List<Statement> body, boolean atStart) {
    List<Statement> inlined = new ArrayList<>();
    inline(body, qubit -> qubit, inlined);
    List<Statement> out = new ArrayList<>();
    int first = 0;
    for (int i = 0; i <= inlined.size() && gates <= MOST_GATES; i++) {
      if (i == inlined.size() || !isGate(inlined.get(i))) {
        out.addAll(run(inlined.subList(first, i), atStart && first == 0));
        first = i + 1;
        if (i < inlined.size()) {
          out.add(
              inlined.get(i) instanceof Statement.Repeat loop
                  ? new Statement.Repeat(loop.passes(), rewritten(loop.body(), false), loop.site())
                  : inlined.get(i));
        }
      }
    }
    return out;
  }

  private List<Statement> run(List<Statement> gates, boolean atStart) {
    return weights.rewrite(pairs.rewrite(gates, atStart));
  }

  private static boolean isGate(Statement statement) {
    return statement instanceof Statement.Phase phase
        ? phase.angle() instanceof Expr.Constant
        : statement instanceof Statement.Apply apply
            && !EnumSet.of(Gate.BARRIER, Gate.AND, Gate.UNAND).contains(apply.gate());
  }

  private void inline(List<Statement> body, IntUnaryOperator to, List<Statement> out) {
    for (int i = 0; i < body.size() && ++gates <= MOST_GATES; i++) {
      Statement statement = body.get(i);
      if (statement instanceof Statement.Call call && isPlain(call.subroutine())) {
        inline(call.subroutine().body(), qubit -> to.applyAsInt(call.qubits().get(qubit)), out);
      } else if (statement instanceof Statement.Apply apply) {
        out.add(
            new Statement.Apply(
                apply.gate(), apply.qubits().stream().map(to::applyAsInt).toList(), apply.site()));
      } else if (statement instanceof Statement.Phase phase) {
        out.add(new Statement.Phase(to.applyAsInt(phase.qubit()), phase.angle(), phase.site()));
      } else {
        // A plain subroutine has no other statement, so this one's qubits are the program's own.
        out.add(statement);
      }
    }
  }

  private final IdentityHashMap<Subroutine, Boolean> plain = new IdentityHashMap<>();

  private boolean isPlain(Subroutine subroutine) {
    Boolean known = plain.get(subroutine);
    if (known == null) {
      known =
          subroutine.known().isEmpty()
              && subroutine.body().stream()
                  .allMatch(
                      own ->
                          own instanceof Statement.Call call
                              ? isPlain(call.subroutine())
                              : isGate(own));
      plain.put(subroutine, known);
    }
    return known;
  }
}
