package org.qweft.simulator.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.qweft.api.Settings;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.service.Verifier;

/** A compiler with a planted fault must be caught, as no real one has any to show. */
class BranchVerifierTest {
  private static Statement gate(Gate gate, int line, Integer... qubits) {
    return new Statement.Apply(gate, List.of(qubits), new Site(line, ""));
  }

  private static Verifier.Verdict verify(Register.Use last, Statement... planted) {
    Program program =
        new Program(
            3,
            List.of(new Register("a", 0, 2, Register.Use.INPUT), new Register("b", 2, 1, last)),
            0,
            List.of(),
            List.of(gate(Gate.CX, 1, 0, 1), gate(Gate.AND, 2, 0, 1, 2)),
            List.of(),
            Optional.empty());
    UnaryOperator<Program> compile =
        given -> {
          List<Statement> body = new ArrayList<>(given.body());
          body.addAll(body.size() - given.qubits(), List.of(planted));
          return given.withBody(body);
        };
    return new BranchVerifier().verify(program, compile, 1, Settings.DEFAULTS);
  }

  @Test
  void aFaithfulCompilerPasses() {
    assertThat(verify(Register.Use.PLAIN).isRight()).isTrue();
  }

  @Test
  void aWrongValueIsNamedWithTheLineThatLastChangesIt() {
    for (Statement fault : List.of(gate(Gate.CX, 0, 0, 1), gate(Gate.X, 0, 1))) {
      assertThat(verify(Register.Use.PLAIN, fault))
          .isEqualTo(
              new Verifier.Verdict(
                  false,
                  1,
                  "a[1] is last changed here, and the compiled gates give it another value"));
    }
  }

  @Test
  void aWrongSignIsFound() {
    assertThat(verify(Register.Use.PLAIN, gate(Gate.CZ, 0, 0, 1)).message())
        .contains("other signs");
  }

  @Test
  void aWorkQubitMustEndInZero() {
    assertThat(verify(Register.Use.WORK))
        .isEqualTo(
            new Verifier.Verdict(
                false, 2, "a work qubit is last changed here, and does not end in 0"));
  }
}
