package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.schedule.MagicState;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.magic.Protocol;

/**
 * A distillation protocol as plain gates. The qubits hold as many of its parities at once as they
 * can, take their T gates together, and go on to the next parities by CNOTs.
 */
final class ProtocolCircuit {
  private final Protocol protocol;
  private final List<Statement> body = new ArrayList<>();

  /** The parity that each qubit holds, as a mask. */
  private final int[] held;

  ProtocolCircuit(Protocol protocol) {
    this.protocol = protocol;
    held = IntStream.range(0, protocol.qubits).map(qubit -> 1 << qubit).toArray();
  }

  /** The outputs are the first qubits. Slot i is 1 if check i fails, and the batch is then lost. */
  Program program() {
    IntStream.range(0, held.length).forEach(qubit -> gate(Gate.H, qubit));
    List<Protocol.Turn> left = new ArrayList<>(protocol.turns);
    for (boolean first = true; !left.isEmpty(); first = false) {
      int before = body.size();
      Map<Integer, Protocol.Turn> layer = gather(left);
      if (first) {
        // CNOTs do nothing to qubits that are all in +.
        body.subList(before, body.size()).clear();
      }
      layer.forEach((qubit, turn) -> body.add(new Statement.Phase(qubit, Expr.real((turn.inverse() ? -1 : 1) * Math.PI / 4), Site.NONE)));
    }
    restore();
    int outputs = protocol.state.blocks();
    if (protocol.state == MagicState.T) {
      // The protocol leaves T's inverse on +, which an X turns into a T state.
      gate(Gate.X, 0);
    }
    for (int qubit = outputs; qubit < held.length; qubit++) {
      gate(Gate.H, qubit);
      body.add(new Statement.Measure(qubit, qubit - outputs, Site.NONE));
    }
    int checks = held.length - outputs;
    return new Program(held.length, List.of(new Register("q", 0, held.length)), checks,
        List.of(new Output("checks", IntStream.range(0, checks).mapToObj(Bits::of).toList())), body, List.of(), Optional.empty());
  }

  /** Gives each qubit the parity that takes the fewest CNOTs, for as long as one is independent. */
  private Map<Integer, Protocol.Turn> gather(List<Protocol.Turn> left) {
    Map<Integer, Protocol.Turn> layer = new TreeMap<>();
    for (int taken = 0; ; ) {
      int done = taken;
      Optional<Protocol.Turn> next = left.stream().filter(turn -> (terms(mask(turn)) & ~done) != 0).min(Comparator.comparingInt(turn -> Integer.bitCount(terms(mask(turn)))));
      if (next.isEmpty()) {
        return layer;
      }
      int terms = terms(mask(next.get()));
      int qubit = Integer.numberOfTrailingZeros(terms & ~taken);
      IntStream.range(0, held.length).filter(other -> other != qubit && (terms >> other & 1) == 1).forEach(other -> cnot(other, qubit));
      left.remove(next.get());
      layer.put(qubit, next.get());
      taken |= 1 << qubit;
    }
  }

  /** Gaussian elimination, until each qubit holds its own bit again. */
  private void restore() {
    for (int qubit = 0; qubit < held.length; qubit++) {
      for (int other = qubit + 1; (held[qubit] >> qubit & 1) == 0; other++) {
        if ((held[other] >> qubit & 1) == 1) {
          cnot(other, qubit);
        }
      }
      for (int other = 0; other < held.length; other++) {
        if (other != qubit && (held[other] >> qubit & 1) == 1) {
          cnot(qubit, other);
        }
      }
    }
  }

  /** The set of qubits whose parities add up to this one. */
  private int terms(int parity) {
    return IntStream.range(1, 1 << held.length).filter(set -> IntStream.range(0, held.length).map(qubit -> (set >> qubit & 1) * held[qubit]).reduce(0, (a, b) -> a ^ b) == parity).findFirst().orElseThrow();
  }

  private static int mask(Protocol.Turn turn) { return turn.support().stream().mapToInt(qubit -> 1 << qubit).sum(); }

  private void cnot(int control, int target) {
    held[target] ^= held[control];
    gate(Gate.CX, control, target);
  }

  private void gate(Gate gate, Integer... qubits) { body.add(new Statement.Apply(gate, List.of(qubits), Site.NONE)); }
}
