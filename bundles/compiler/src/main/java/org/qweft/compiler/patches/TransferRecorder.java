package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.lower.GateRecorder;
import org.qweft.compiler.lower.Lowering;
import org.qweft.compiler.memory.Caching;

/**
 * Records a memory's transfers as the gates that they amount to. The stores' cells follow the
 * patches.
 */
record TransferRecorder(GateRecorder recorder, Caching caching) implements Lowering.Routines {
  /** The cell that the written program's qubit starts on, or -1. */
  int start(int qubit) {
    return caching.place(qubit) < 0 ? -1 : caching.program().qubits() + caching.place(qubit);
  }

  @Override
  public boolean write(Lowering.Context context, Subroutine.Known known, int[] qubits, Site site) {
    return false;
  }

  @Override
  public boolean writeIntrinsic(
      Lowering.Context context, Subroutine subroutine, int[] qubits, Site site) {
    Caching.Exchange exchange = caching.exchange(subroutine).orElse(null);
    if (exchange == null) {
      return recorder.writeIntrinsic(context, subroutine, qubits, site);
    }
    List<Operand> buffer = PortWriter.ready(context, qubits, site);
    List<Statement> gates = new ArrayList<>();
    for (int row = 0; row < buffer.size(); row++) {
      int patch = recorder.cell(buffer.get(row));
      int firstRow = caching.program().qubits() + row;
      int old = firstRow + exchange.old().column() * buffer.size();
      if (exchange.old().moved()) {
        gates.add(new Statement.Apply(Gate.SWAP, List.of(patch, old), site));
      } else if (!exchange.old().isEmpty()) {
        int outcome = context.out().slots(1);
        // The Z is a phase here: on a qubit that is still in 0, a Z gate would be read as an X
        // behind its H frame.
        List<Statement> mending =
            List.of(
                new Statement.Apply(Gate.X, List.of(patch), site),
                new Statement.Phase(old, Expr.real(Math.PI), site));
        gates.add(new Statement.Apply(Gate.H, List.of(patch), site));
        gates.add(new Statement.Measure(patch, outcome, site));
        gates.add(new Statement.Branch(Bits.of(outcome), mending, List.of(), site));
      }
      if (!exchange.next().isEmpty()) {
        int next = firstRow + exchange.next().column() * buffer.size();
        gates.add(new Statement.Reset(patch, site));
        gates.add(
            new Statement.Apply(
                exchange.next().moved() ? Gate.SWAP : Gate.CX, List.of(next, patch), site));
      }
    }
    recorder.add(gates);
    return true;
  }
}
