package org.qweft.compiler.memory;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;

/** Moves statements to other qubits. */
final class Relabel {
  private Relabel() {}

  static Statement of(Statement statement, IntUnaryOperator to) {
    Site site = statement.site();
    if (statement instanceof Statement.Apply apply) {
      return new Statement.Apply(
          apply.gate(), apply.qubits().stream().map(to::applyAsInt).toList(), site);
    } else if (statement instanceof Statement.Phase phase) {
      return new Statement.Phase(to.applyAsInt(phase.qubit()), phase.angle(), site);
    } else if (statement instanceof Statement.Measure measure) {
      return new Statement.Measure(to.applyAsInt(measure.qubit()), measure.slot(), site);
    } else if (statement instanceof Statement.Reset reset) {
      return new Statement.Reset(to.applyAsInt(reset.qubit()), site);
    } else if (statement instanceof Statement.Call call) {
      return new Statement.Call(
          call.subroutine(), call.qubits().stream().map(to::applyAsInt).toList(), site);
    } else if (statement instanceof Statement.Branch branch) {
      return new Statement.Branch(
          branch.condition(), of(branch.then(), to), of(branch.otherwise(), to), site);
    } else if (statement instanceof Statement.Repeat loop) {
      return new Statement.Repeat(loop.passes(), of(loop.body(), to), site);
    } else if (statement instanceof Statement.While loop) {
      return new Statement.While(loop.condition(), of(loop.body(), to), site);
    }
    return statement;
  }

  private static List<Statement> of(List<Statement> body, IntUnaryOperator to) {
    return body.stream().map(statement -> of(statement, to)).toList();
  }
}
