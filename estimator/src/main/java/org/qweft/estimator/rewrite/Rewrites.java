package org.qweft.estimator.rewrite;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.estimator.calls.BodyRewriter;
import org.qweft.estimator.calls.CallGraph;
import org.qweft.estimator.counts.LogicalCounter;

/**
 * Offers other forms of a program, which the search prices beside it. Each body is rewritten once.
 */
public final class Rewrites {
  /** The note of the form whose adders have no work qubits. */
  public static final String IN_PLACE = "Adders are compiled as Cuccaro's ripple-carry adder.";

  /** A longer body is left alone. Its short subroutines count as written out. */
  private static final int MOST_GATES = 200_000;

  /**
   * A rewrite must reach this part of the Toffolis, or of the rotations, to be worth a second
   * search.
   */
  private static final double LEAST_SHARE = 0.25;

  private final Program program;
  private final CallGraph graph;
  private final RunLengths lengths = new RunLengths();
  private final Map<Subroutine, Boolean> plain = new HashMap<>();

  /** The Toffolis and the rotations of a whole run that have been rewritten. */
  private double paired;

  private double phased;
  private boolean hasAdders;

  private Rewrites(Program program) {
    this.program = program;
    graph = new CallGraph(program, 1);
  }

  /** None if there is little to gain. Each one's notes say what was done. */
  public static List<Program> of(Program program) {
    if (program.statedCounts().isPresent()
        || (program.body().size() > MOST_GATES
            && Statements.subroutines(program.body()).isEmpty())) {
      return List.of();
    }
    Rewrites rewrites = new Rewrites(program);
    return Stream.concat(rewrites.withAnds().stream(), rewrites.inPlace().stream()).toList();
  }

  private Optional<Program> inPlace() {
    BodyRewriter.Pass pass =
        (owner, body, work) -> {
          List<Statement> own = body.size() > MOST_GATES ? body : InPlaceAdders.rewrite(body);
          boolean serves = own.size() <= MOST_GATES && !own.equals(body);
          hasAdders |= serves;
          return serves ? own : body;
        };
    return BodyRewriter.rewrite(program, graph.root(), pass, () -> List.of(IN_PLACE))
        .filter(any -> hasAdders);
  }

  private Optional<Program> withAnds() {
    BodyRewriter.Pass pass =
        (owner, body, work) ->
            gates(body) > MOST_GATES
                ? body
                : new Body(new ToffoliPairs(work), new HammingWeights(work))
                    .rewritten(body, owner.equals(graph.root()), graph.runs(owner).doubleValue());
    return BodyRewriter.rewrite(program, graph.root(), pass, this::notes)
        .filter(any -> paired + phased > 0 && isWorthwhile());
  }

  private boolean isWorthwhile() {
    LogicalCounts counts = new LogicalCounter(1).gates(program.body());
    return paired >= LEAST_SHARE * Math.max(1, counts.cczCount().doubleValue())
        || phased >= LEAST_SHARE * Math.max(1, counts.rotationCount().doubleValue());
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (paired > 0) {
      notes.add(
          "Toffolis that are done twice on unchanged controls, as in a ripple-carry adder, share a temporary AND.");
    }
    if (phased > 0) {
      notes.add("Layers of equal rotations use Hamming-weight phasing.");
    }
    return notes;
  }

  private double gates(List<Statement> body) {
    double[] gates = {0};
    Statements.forEach(
        body,
        own ->
            gates[0] +=
                own instanceof Statement.Call call && isPlain(call.subroutine())
                    ? lengths.of(call)
                    : 1);
    return gates[0];
  }

  /** The rewrites of one body, with their work qubits. */
  private final class Body {
    private final ToffoliPairs pairs;
    private final HammingWeights weights;

    Body(ToffoliPairs pairs, HammingWeights weights) {
      this.pairs = pairs;
      this.weights = weights;
    }

    /** Each run of plain gates is rewritten by itself, and gives its work qubits back. */
    List<Statement> rewritten(List<Statement> body, boolean atStart, double runs) {
      List<Statement> inlined = new ArrayList<>();
      inline(body, inlined);
      List<Statement> out = new ArrayList<>();
      int first = 0;
      for (int i = 0; i <= inlined.size(); i++) {
        if (i == inlined.size() || !isGate(inlined.get(i))) {
          out.addAll(run(inlined.subList(first, i), atStart && first == 0, runs));
          first = i + 1;
          if (i < inlined.size()) {
            out.add(
                inlined.get(i) instanceof Statement.Repeat loop
                    ? Statements.withBodies(
                        loop, inner -> rewritten(inner, false, runs * loop.passes().doubleValue()))
                    : inlined.get(i));
          }
        }
      }
      return out;
    }

    private List<Statement> run(List<Statement> gates, boolean atStart, double runs) {
      int pairedBefore = pairs.paired();
      int phasedBefore = weights.phased();
      List<Statement> own = weights.rewrite(pairs.rewrite(gates, atStart));
      paired += runs * (pairs.paired() - pairedBefore);
      phased += runs * (weights.phased() - phasedBefore);
      return own;
    }
  }

  private static boolean isGate(Statement statement) {
    return statement instanceof Statement.Phase phase
        ? phase.angle() instanceof Expr.Constant
        : statement instanceof Statement.Apply apply
            && !EnumSet.of(Gate.BARRIER, Gate.AND, Gate.UNAND).contains(apply.gate());
  }

  private void inline(List<Statement> body, List<Statement> out) {
    for (Statement statement : body) {
      if (statement instanceof Statement.Call call && isPlain(call.subroutine())) {
        inline(Statements.on(call.subroutine().body(), call.qubits()::get), out);
      } else {
        out.add(statement);
      }
    }
  }

  /** Whether it is short, and has nothing but gates that a rewrite can pass over. */
  private boolean isPlain(Subroutine subroutine) {
    Boolean known = plain.get(subroutine);
    if (known == null) {
      known =
          subroutine.known().isEmpty()
              && lengths.of(subroutine) <= RunLengths.SHORT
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
