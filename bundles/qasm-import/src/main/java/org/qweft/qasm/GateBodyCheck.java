package org.qweft.qasm;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the faults in a gate's body where it is defined, whether or not it is ever called. */
final class GateBodyCheck {
  private final Set<String> qubits = new HashSet<>();
  private final Set<String> numbers = new HashSet<>();
  private final Scope globals;
  private final Consumer<Clause.GateCall> checkCall;

  GateBodyCheck(Clause.DefineGate gate, Scope globals, Consumer<Clause.GateCall> checkCall) {
    this.globals = globals;
    this.checkCall = checkCall;
    Set<String> names = new HashSet<>();
    Stream.concat(gate.parameters().stream(), gate.qubits().stream())
        .forEach(
            name -> {
              if (!names.add(name.text())) {
                throw name.error(name.text() + " is already declared");
              }
            });
    gate.qubits().forEach(qubit -> qubits.add(qubit.text()));
    gate.parameters().forEach(parameter -> numbers.add(parameter.text()));
  }

  void run(List<Clause> body) {
    for (Clause clause : body) {
      if (clause instanceof Clause.GateCall call) {
        checkCall.accept(call);
        call.angles().forEach(this::number);
        call.modifiers().forEach(modifier -> number(modifier.argument()));
        call.operands().forEach(this::qubit);
      } else if (clause instanceof Clause.Uncontrolled marked) {
        run(List.of(marked.statement()));
      } else if (clause instanceof Clause.Ignored ignored) {
        ignored.operands().forEach(this::qubit);
      } else if (clause instanceof Clause.Block block) {
        run(block.body());
      } else if (clause instanceof Clause.For loop) {
        number(loop.values());
        numbers.add(loop.index().text());
        run(loop.body());
      } else {
        throw clause.at().error("a gate's body holds only gates, barriers and for loops");
      }
    }
  }

  private void qubit(Term term) {
    if (!(term instanceof Term.Name) || !qubits.contains(term.at().text())) {
      throw term.at()
          .error(term.at().text() + " is not one of this gate's qubits, which take no index");
    }
  }

  private void number(@Nullable Term term) {
    if (term instanceof Term.Name) {
      String name = term.at().text();
      Value global = globals.find(name);
      boolean constant =
          (global instanceof Value.Scalar scalar && scalar.store().slot < 0)
              || (global instanceof Value.Array array && array.items() instanceof TableItems);
      if (!numbers.contains(name) && !constant && !Evaluator.isConstant(name)) {
        throw term.at().error(name + " is neither a parameter of this gate nor a constant");
      }
    } else if (term instanceof Term.Unary unary) {
      number(unary.operand());
    } else if (term instanceof Term.Cast cast) {
      number(cast.operand());
    } else if (term instanceof Term.Binary binary) {
      number(binary.left());
      number(binary.right());
    } else if (term instanceof Term.Call call) {
      call.arguments().forEach(this::number);
    }
  }
}
