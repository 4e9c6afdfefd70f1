package org.qweft.estimator.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.estimator.counts.LogicalCounter;
import org.qweft.qasm.QasmImporter;

class InliningTest {
  /** 300 Toffolis for each of four calls, two of which run a guarded CNOT too. */
  private static final Program PROGRAM =
      new QasmImporter()
          .read(
              Source.of(
                  "f",
                  """
      OPENQASM 3; qubit[3] a; qubit[3] b;
      def f(qubit[3] q, int k) { for int i in [0:299] ccx q[i % 3], q[(i + 1) % 3], q[(i + 2) % 3]; if (k == 1) cx q[0], q[1]; }
      f(a, 0); f(b, 1); f(a, 1); f(b, 2);
      """),
              Settings.DEFAULTS);

  @Test
  void withinTheBudgetCallsAreWrittenOutWithTheirData() {
    List<Statement> body = Inlining.of(PROGRAM, 10_000).body();
    assertThat(body)
        .noneMatch(own -> own instanceof Statement.Call || own instanceof Statement.Branch);
    assertThat(body)
        .filteredOn(own -> own instanceof Statement.Apply apply && apply.gate() == Gate.CX)
        .hasSize(2);
  }

  @Test
  void beyondItOneSubroutineServesAllOperandsAndData() {
    List<Statement> body = Inlining.of(PROGRAM, 1000).body();
    assertThat(body).filteredOn(Statement.Call.class::isInstance).hasSize(4);
    assertThat(Statements.subroutines(body))
        .singleElement()
        .satisfies(own -> assertThat(own.parameters()).hasSize(1));
  }

  @Test
  void callsOnDisjointQubitsAreMergedWithAllTheirGates() {
    Program merged = SideBySide.of(PROGRAM).orElseThrow();
    assertThat(new LogicalCounter(1).gates(merged.body()).cczCount()).isEqualTo(1200);
    assertThat(merged.body()).filteredOn(Statement.Call.class::isInstance).hasSizeLessThan(4);
  }
}
