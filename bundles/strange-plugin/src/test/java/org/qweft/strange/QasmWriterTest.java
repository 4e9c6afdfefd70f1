package org.qweft.strange;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.redfx.strange.Program;
import org.redfx.strange.Step;
import org.redfx.strange.gate.Cnot;
import org.redfx.strange.gate.Hadamard;

class QasmWriterTest {
  @Test
  void gatesKeepTheirOrderAndTheirOperands() {
    Program bell = new Program(3, new Step(new Hadamard(2)), new Step(new Cnot(2, 0)));
    assertThat(QweftEnvironment.toQasm(bell)).containsPattern("(?s)h q\\[2];.*cx q\\[2], ?q\\[0];");
  }
}
