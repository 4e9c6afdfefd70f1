package org.qweft.qasm;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qweft.api.internal.Emitter;
import org.qweft.api.program.Expr;

/** The program's defs, which are inlined, and its externs. */
final class Functions {
  /** Quantinuum's random-number calls need no declaration. Each has its number of arguments. */
  private static final Map<String, Integer> RANDOM_NUMBER_CALLS =
      Map.of("RNGseed", 1, "RNGbound", 1, "RNGindex", 1, "RNGnum", 0);

  private final Map<String, Clause.DefineFunction> defined = new HashMap<>();
  private final Deque<Optional<Value>> results = new ArrayDeque<>();
  private final Interpreter interpreter;
  private final Evaluator evaluator;
  private final Emitter emitter;

  Functions(Interpreter interpreter, Evaluator evaluator, Emitter emitter) {
    this.interpreter = interpreter;
    this.evaluator = evaluator;
    this.emitter = emitter;
  }

  boolean defines(String name) {
    return defined.containsKey(name) || RANDOM_NUMBER_CALLS.containsKey(name);
  }

  boolean anyHasBody() {
    return defined.values().stream().anyMatch(function -> function.body() != null);
  }

  void define(Clause.DefineFunction function) {
    if (defined.putIfAbsent(function.at().text(), function) != null) {
      throw function.at().error(function.at().text() + " is already defined");
    }
  }

  Value call(Token at, List<Term> arguments, Scope scope) {
    Clause.DefineFunction function = defined.get(at.text());
    int wanted =
        function == null
            ? requireNonNull(RANDOM_NUMBER_CALLS.get(at.text()))
            : function.parameters().size();
    if (arguments.size() != wanted) {
      throw at.error(at.text() + " takes " + wanted + " argument(s), not " + arguments.size());
    }
    if (function == null) {
      return external(at, arguments, scope, Type.INT);
    }
    Scope inner = new Scope(interpreter.globals());
    Optional<Value> result =
        Optional.ofNullable(function.result()).map(type -> evaluator.variable(type, inner));
    List<Clause> body = function.body();
    if (body == null) {
      Type type = result.orElse(null) instanceof Value.Scalar scalar ? scalar.type() : Type.INT;
      Value value = external(at, arguments, scope, type);
      result.ifPresent(target -> evaluator.conversions.assign(at, target, value));
    } else {
      Set<Integer> given = new HashSet<>();
      for (int i = 0; i < arguments.size(); i++) {
        Clause.Declare parameter = function.parameters().get(i);
        Value value = argument(parameter.type(), arguments.get(i), scope, inner);
        if (value instanceof Value.Qubits own && !own.qubits().stream().allMatch(given::add)) {
          throw arguments.get(i).at().error(at.text() + " is given the same qubit twice");
        }
        inner.declare(
            parameter.at(), parameter.qualifier().equals("readonly") ? readOnly(value) : value);
      }
      results.push(result);
      interpreter.inside(
          at, () -> interpreter.control().function(() -> interpreter.run(body, inner)));
      results.pop();
    }
    return result.orElse(new Value.Array(List.of()));
  }

  /** A value that only the running machine knows. */
  Value external(Token at, List<Term> arguments, Scope scope, Type type) {
    List<Expr> values = new ArrayList<>();
    arguments.forEach(argument -> flatten(at, evaluator.evaluate(argument, scope), values));
    emitter.notes.add("The extern " + at.text() + " is taken to need no time.");
    return new Value.Scalar(type, emitter.snapshot(new Expr.External(at.text(), values)));
  }

  void giveResult(Clause.Jump jump, Scope scope) {
    if (results.isEmpty()) {
      throw jump.at().error("return stands outside a def");
    }
    if (results.element().isPresent() != (jump.value() != null)) {
      throw jump.at()
          .error(
              jump.value() == null ? "this return needs a value" : "this def declares no result");
    }
    if (jump.value() != null) {
      interpreter.assign(jump.at(), results.element().orElseThrow(), jump.value(), scope);
    }
  }

  private Value argument(Term.TypeName type, Term term, Scope scope, Scope inner) {
    if (type.name().equals("qubit")) {
      List<Integer> qubits = evaluator.qubits(term, scope).qubits();
      Conversions.sameSize(
          term.at(),
          type.width() == null ? 1 : evaluator.size(type.width(), inner),
          qubits.size(),
          "qubits");
      return new Value.Qubits(qubits, type.width() != null);
    }
    if (type.array()) {
      if (!(evaluator.evaluate(term, scope) instanceof Value.Array array)) {
        throw term.at().error("an array is needed here");
      }
      return array;
    }
    Value copy = evaluator.variable(type, inner);
    interpreter.assign(term.at(), copy, term, scope);
    return copy;
  }

  /** Items are fixed as they are read, so a long table costs a call nothing. */
  private Value readOnly(Value value) {
    if (!(value instanceof Value.Array array)) {
      return evaluator.conversions.copy(value);
    }
    return new Value.Array(
        new AbstractList<>() {
          @Override
          public Value get(int index) {
            return readOnly(array.items().get(index));
          }

          @Override
          public int size() {
            return array.items().size();
          }
        });
  }

  private static void flatten(Token at, Value value, List<Expr> values) {
    if (value instanceof Value.Array array) {
      array.items().forEach(item -> flatten(at, item, values));
    } else {
      values.add(Conversions.number(at, value));
    }
  }
}
