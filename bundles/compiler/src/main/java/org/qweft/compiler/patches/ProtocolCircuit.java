package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
  final Protocol protocol;
  private final List<Statement> body = new ArrayList<>();

  /** The parity that each qubit holds, as a mask. */
  private final int[] held;

  /**
   * The networks of CNOTs came from a search for the least depth.
   *
   * @param first the protocol's turns that the qubits begin with. Any will do, for they are all in
   *     +.
   * @param networks between the layers of T gates and after the last, as controls and targets
   */
  private ProtocolCircuit(Protocol protocol, List<Integer> first, String... networks) {
    this.protocol = protocol;
    held = first.stream().mapToInt(turn -> mask(protocol.turns.get(turn))).toArray();
    IntStream.range(0, held.length).forEach(qubit -> gate(Gate.H, qubit));
    for (String network : networks) {
      IntStream.range(0, held.length).forEach(this::turn);
      for (String pair : network.split(" ", -1)) {
        held[pair.charAt(1) - '0'] ^= held[pair.charAt(0) - '0'];
        gate(Gate.CX, pair.charAt(0) - '0', pair.charAt(1) - '0');
      }
    }
    if (protocol.state == MagicState.T) {
      // The protocol leaves T's inverse on +, which an X turns into a T state.
      gate(Gate.X, outputs().get(0));
    }
    List<Integer> checks =
        IntStream.range(0, held.length)
            .filter(qubit -> !outputs().contains(qubit))
            .boxed()
            .toList();
    for (int check : checks) {
      gate(Gate.H, check);
      body.add(new Statement.Measure(check, checks.indexOf(check), Site.NONE));
    }
  }

  static ProtocolCircuit of(MagicState state) {
    return state == MagicState.T
        ? new ProtocolCircuit(
            Protocol.FIFTEEN_TO_ONE,
            List.of(8, 3, 13, 0, 10),
            "13 32 40 01 34 13 20",
            "10 03 41 04 12 20 31",
            "12 24")
        : new ProtocolCircuit(
            Protocol.EIGHT_T_TO_CCZ, List.of(5, 1, 0, 6), "01 23 12 30 01 23", "21 30 23");
  }

  /** The qubits that hold the state at the end. */
  List<Integer> outputs() {
    List<Integer> masks = Arrays.stream(held).boxed().toList();
    return IntStream.range(0, protocol.state.blocks())
        .mapToObj(bit -> masks.indexOf(1 << bit))
        .toList();
  }

  /** Its result has a 1 for each check that fails, and the state is then lost. */
  Program program() {
    int checks = held.length - protocol.state.blocks();
    return new Program(
        held.length,
        List.of(new Register("q", 0, held.length)),
        checks,
        List.of(new Output("checks", IntStream.range(0, checks).mapToObj(Bits::of).toList())),
        body,
        List.of(),
        Optional.empty());
  }

  private void turn(int qubit) {
    Protocol.Turn turn =
        protocol.turns.stream().filter(own -> mask(own) == held[qubit]).findFirst().orElseThrow();
    body.add(
        new Statement.Phase(qubit, Expr.real((turn.inverse() ? -1 : 1) * Math.PI / 4), Site.NONE));
  }

  private static int mask(Protocol.Turn turn) {
    return turn.support().stream().mapToInt(qubit -> 1 << qubit).sum();
  }

  private void gate(Gate gate, Integer... qubits) {
    body.add(new Statement.Apply(gate, List.of(qubits), Site.NONE));
  }
}
