package org.qweft.compiler.memory;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Which qubits a statement uses, and which of them it changes in the Z basis. */
final class Usage {
  /** For the bodies of subroutines and of counted loops, which are asked for again and again. */
  private final IdentityHashMap<List<Statement>, Map<Integer, Boolean>> known =
      new IdentityHashMap<>();

  private final IdentityHashMap<Subroutine, Double> sizes = new IdentityHashMap<>();

  interface Listener {
    void use(int qubit, boolean written);
  }

  /** Tells the qubits in the order of their first use. One may be told more than once. */
  void forEach(Statement statement, Listener listener) {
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
      bodies(statement).forEach(body -> of(body).forEach(listener::use));
    }
  }

  /**
   * A qubit that takes an even number of X gates, as a negated control does, is only read in the
   * end.
   */
  Map<Integer, Boolean> of(List<Statement> body) {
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

  /** How many gates the statement runs. */
  double gates(Statement statement) {
    if (statement instanceof Statement.Call call) {
      Double size = sizes.get(call.subroutine());
      if (size == null) {
        size = call.subroutine().body().stream().mapToDouble(this::gates).sum();
        sizes.put(call.subroutine(), size);
      }
      return size;
    }
    double inner = 0;
    for (List<Statement> body : bodies(statement)) {
      inner += body.stream().mapToDouble(this::gates).sum();
    }
    return statement instanceof Statement.Repeat loop
        ? loop.passes().doubleValue() * inner
        : 1 + inner;
  }

  private static boolean writes(Gate gate, int place) {
    return switch (gate) {
      case X, Y, H, SWAP -> true;
      case CX, AND, UNAND -> place == gate.arity() - 1;
      case Z, CZ, CCZ, BARRIER -> false;
    };
  }

  private static List<List<Statement>> bodies(Statement statement) {
    return statement instanceof Statement.Branch branch
        ? List.of(branch.then(), branch.otherwise())
        : statement instanceof Statement.Repeat loop
            ? List.of(loop.body())
            : statement instanceof Statement.While loop ? List.of(loop.body()) : List.of();
  }
}
