package org.qweft.estimator.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import org.qweft.api.program.Gate;
import org.qweft.api.program.GateWriter;
import org.qweft.api.program.Routine;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/**
 * Writes qweft's adders as Cuccaro's (arXiv:quant-ph/0410184). That takes twice the Toffolis, but
 * fewer CNOTs and a single work qubit, which suits a machine whose CNOTs cost as much as its
 * Toffolis.
 */
final class InPlaceAdders {
  private static final Set<Routine> ADDERS =
      Set.of(Routine.ADD, Routine.HALF_ADD, Routine.FULL_ADD);

  private InPlaceAdders() {}

  /** Adders within branches stay as they are. */
  static List<Statement> rewrite(List<Statement> body) {
    List<Statement> out = new ArrayList<>();
    for (Statement statement : body) {
      if (statement instanceof Statement.Repeat loop) {
        out.add(new Statement.Repeat(loop.passes(), rewrite(loop.body()), loop.site()));
      } else if (statement instanceof Statement.Call call
          && call.subroutine()
              .known()
              .filter(known -> ADDERS.contains(known.routine()) && known.width() > 1)
              .isPresent()) {
        add(call, call.subroutine().known().orElseThrow(), out);
      } else {
        out.add(statement);
      }
    }
    return out;
  }

  /** On the way up, each bit of the first register holds the next carry. */
  private static void add(Statement.Call call, Subroutine.Known known, List<Statement> out) {
    Site site = new Site(call.site().line(), known.routine().gateName());
    GateWriter gates = new GateWriter(out, new WorkQubits(), site);
    BiConsumer<Integer, Integer> cx =
        (control, target) -> out.add(new Statement.Apply(Gate.CX, List.of(control, target), site));
    int first = known.routine() == Routine.FULL_ADD ? 1 : 0;
    int width = known.width();
    List<Integer> a = call.qubits().subList(first, first + width);
    List<Integer> b = call.qubits().subList(first + width, first + 2 * width);
    IntUnaryOperator carry =
        bit -> bit > 0 ? a.get(bit - 1) : call.qubits().get(first == 1 ? 0 : known.operands());
    IntConsumer toffoli =
        bit -> {
          gates.h(a.get(bit));
          out.add(
              new Statement.Apply(
                  Gate.CCZ, List.of(carry.applyAsInt(bit), b.get(bit), a.get(bit)), site));
          gates.h(a.get(bit));
        };
    int carries = known.routine() == Routine.ADD ? width - 1 : width;
    for (int bit = 0; bit < carries; bit++) {
      cx.accept(a.get(bit), b.get(bit));
      cx.accept(a.get(bit), carry.applyAsInt(bit));
      toffoli.accept(bit);
    }
    if (carries == width) {
      cx.accept(a.get(width - 1), call.qubits().get(known.operands() - 1));
    } else {
      cx.accept(a.get(carries), b.get(carries));
      cx.accept(carry.applyAsInt(carries), b.get(carries));
    }
    for (int bit = carries - 1; bit >= 0; bit--) {
      toffoli.accept(bit);
      cx.accept(a.get(bit), carry.applyAsInt(bit));
      cx.accept(carry.applyAsInt(bit), b.get(bit));
    }
  }
}
