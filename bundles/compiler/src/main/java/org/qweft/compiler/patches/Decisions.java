package org.qweft.compiler.patches;

import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;

/**
 * Gadgets in which an outcome decides no gate, but only the basis of a readout (Fowler,
 * arXiv:1210.4626; Gidney and Fowler, arXiv:1905.08916). All their CNOTs can run before it is
 * known.
 */
final class Decisions {
  private final StepWriter out;
  private final TaskGraph graph;
  private final Relays relays;

  Decisions(StepWriter out, TaskGraph graph, Relays relays) {
    this.relays = relays;
    this.out = out;
    this.graph = graph;
  }

  /**
   * A CNOT or CZ that runs if the guard is on, through a <em>correction pair</em>: two patches that
   * are coupled to each other, and each to one operand. Read about the axes of those couplings they
   * leave only Paulis. Read about the other axes they join the operands. The pair is made once the
   * slot {@code start} is known.
   */
  void couple(TaskGraph.Use a, TaskGraph.Use b, int guard, int start, Site site) {
    TaskGraph.Use first = new TaskGraph.Use(Patch.near(a.patch().slot()), a.axis().other());
    TaskGraph.Use second = new TaskGraph.Use(Patch.near(b.patch().slot()), b.axis().other());
    Patch.prepare(List.of(first.patch()), a.axis(), Expr.ZERO, site);
    Patch.prepare(List.of(second.patch()), first.axis(), Expr.ZERO, site);
    graph.together(
        List.of(a, b),
        List.of(start),
        () -> {
          relays.couple(first, new TaskGraph.Use(second.patch(), a.axis()), Step.ALWAYS, site);
          if (a.axis() == b.axis()) {
            graph.hadamard(second.patch(), site);
          }
          graph.couple(a, first, Step.ALWAYS, site);
          graph.couple(b, second, Step.ALWAYS, site);
        });
    Expr one = decide(first, guard, site);
    Expr other = decide(second, guard, site);
    graph.pauli(a, Expr.of(Operator.SELECT, Bits.of(guard), other, one), site);
    graph.pauli(b, Expr.of(Operator.SELECT, Bits.of(guard), one, other), site);
  }

  /** Reads the patch out, about the other axis if the selector is on, and returns the outcome. */
  Expr decide(TaskGraph.Use on, int selector, Site site) {
    int outcome = out.slots(1);
    graph.decide(on, selector, outcome, site);
    return Bits.of(outcome);
  }
}
