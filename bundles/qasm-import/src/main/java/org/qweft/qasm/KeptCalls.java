package org.qweft.qasm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qweft.api.internal.ControlFlow;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.internal.calls.Outline;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/**
 * Reads a def's body once for all the calls that give the same statements, and makes it a
 * subroutine.
 */
final class KeptCalls {
  /** The classical side of one call: what its body is read for, and what is passed at run time. */
  static final class Arguments {
    final List<Object> key = new ArrayList<>();
    final List<Expr> passed = new ArrayList<>();
    final List<Integer> qubits = new ArrayList<>();
  }

  /**
   * A body that has been read.
   *
   * @param globals the qubits that it names beside its operands
   * @param states what it leaves in the program's variables
   */
  private record Kept(
      Subroutine subroutine, List<Integer> globals, Map<Store, Store.State> states, Value result) {}

  private final Emitter emitter;
  private final ControlFlow control;
  private final WorkQubits work;
  private final Declarations declarations;
  private final Map<List<Object>, Kept> known = new HashMap<>();

  KeptCalls(Emitter emitter, ControlFlow control, WorkQubits work, Declarations declarations) {
    this.emitter = emitter;
    this.control = control;
    this.work = work;
    this.declarations = declarations;
  }

  /**
   * Emits the call, and returns the def's result, which the next call overwrites.
   *
   * @param body reads the body, given a slot for each argument that is passed
   */
  Value call(
      Token at,
      Arguments arguments,
      Reach reach,
      Scope globals,
      Function<List<Integer>, Value> body) {
    List<Object> key = new ArrayList<>(List.of(at.text(), arguments.key, control.state()));
    for (String name : reach.names()) {
      Value value = globals.find(name);
      if (value instanceof Value.Qubits || name.startsWith("$")) {
        // An operand may then also be named in the body, so the body holds only for these operands.
        key.add(arguments.qubits);
      } else if (value != null) {
        addStates(value, key);
      }
    }
    emitter.spend(at, (key.size() + arguments.qubits.size()) / 16);
    Kept kept = known.get(key);
    if (kept == null) {
      kept = read(at, arguments, body);
      known.put(key, kept);
    }
    kept.states().forEach(emitter::set);
    if (!kept.subroutine().body().isEmpty()) {
      List<Integer> operands =
          Stream.concat(arguments.qubits.stream(), kept.globals().stream()).toList();
      emitter.out().add(work.lendTo(kept.subroutine(), operands, arguments.passed, emitter.site()));
    }
    return kept.result();
  }

  private Kept read(Token at, Arguments arguments, Function<List<Integer>, Value> body) {
    List<Integer> parameters =
        arguments.passed.stream().map(any -> emitter.variable().slot).toList();
    List<Value> result = new ArrayList<>();
    Emitter.Trial trial = emitter.attempt(() -> result.add(body.apply(parameters)));
    Outline outline =
        Outline.of(trial.statements(), arguments.qubits, qubit -> !declarations.isDeclared(qubit));
    List<Integer> globals =
        outline.qubits().stream()
            .skip(arguments.qubits.size())
            .filter(declarations::isDeclared)
            .toList();
    int workQubits = outline.qubits().size() - arguments.qubits.size() - globals.size();
    return new Kept(
        new Subroutine(at.text(), outline.body(), parameters, workQubits),
        globals,
        trial.states(),
        result.get(0));
  }

  /** What is known of a variable decides the statements that read it. */
  private static void addStates(Value value, List<Object> key) {
    if (value instanceof Value.Scalar scalar) {
      key.add(scalar.store().state);
    } else if (value instanceof Value.Bits bits) {
      bits.stores().forEach(store -> key.add(store.state));
    } else if (value instanceof Value.Array array && !(array.items() instanceof TableItems)) {
      array.items().forEach(item -> addStates(item, key));
    }
  }
}
