package org.qweft.api.internal.calls;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Which qubits a statement uses, and which of them it changes in the Z basis. */
public final class Usage {
  /** For the bodies of subroutines and of counted loops, which are asked for again and again. */
  private final IdentityHashMap<List<Statement>, Map<Integer, Boolean>> known =
      new IdentityHashMap<>();

  /** Hears of one use of a qubit. */
  public interface Listener {
    void use(int qubit, boolean written);
  }

  /** Tells the qubits in the order of their first use. One may be told more than once. */
  public void forEach(Statement statement, Listener listener) {
    if (statement instanceof Statement.Apply apply) {
      for (int i = 0; i < apply.qubits().size() && apply.gate() != Gate.BARRIER; i++) {
        listener.use(apply.qubits().get(i), writes(apply.gate(), i));
      }
    } else if (statement instanceof Statement.Phase phase) {
      listener.use(phase.qubit(), false);
    } else if (statement instanceof Statement.Measure measure) {
      listener.use(measure.qubit(), false);
    } else if (statement instanceof Statement.Reset reset) {
      listener.use(reset.qubit(), true);
    } else if (statement instanceof Statement.Call call) {
      remembered(call.subroutine().body())
          .forEach((own, written) -> listener.use(call.qubits().get(own), written));
    } else if (statement instanceof Statement.Repeat loop) {
      remembered(loop.body()).forEach(listener::use);
    } else {
      Statements.bodies(statement).forEach(body -> of(body).forEach(listener::use));
    }
  }

  /**
   * A qubit that takes an even number of X gates, as a negated control does, is only read in the
   * end.
   */
  public Map<Integer, Boolean> of(List<Statement> body) {
    Map<Integer, Boolean> used = new LinkedHashMap<>();
    BitSet flipped = new BitSet();
    // Bit 2q + 1 says that q was written, and 2q that it was read. Most uses are nothing new.
    BitSet told = new BitSet();
    Listener listener =
        (qubit, written) -> {
          if (!told.get(2 * qubit + (written ? 1 : 0))) {
            told.set(2 * qubit + (written ? 1 : 0));
            used.merge(qubit, written, Boolean::logicalOr);
          }
        };
    for (Statement statement : body) {
      if (statement instanceof Statement.Apply apply && apply.gate() == Gate.X) {
        used.putIfAbsent(apply.qubits().get(0), false);
        flipped.flip(apply.qubits().get(0));
      } else {
        forEach(statement, listener);
      }
    }
    flipped.stream().forEach(qubit -> used.put(qubit, true));
    return used;
  }

  private Map<Integer, Boolean> remembered(List<Statement> body) {
    Map<Integer, Boolean> used = known.get(body);
    if (used == null) {
      used = of(body);
      known.put(body, used);
    }
    return used;
  }

  /** The numbers of the subroutine's qubits that it uses. */
  public Set<Integer> operands(Subroutine subroutine) {
    return remembered(subroutine.body()).keySet();
  }

  private static boolean writes(Gate gate, int place) {
    return switch (gate) {
      case X, Y, H, SWAP -> true;
      case CX, AND, UNAND -> place == gate.arity() - 1;
      case Z, CZ, CCZ, BARRIER, MINUS -> false;
    };
  }
}
