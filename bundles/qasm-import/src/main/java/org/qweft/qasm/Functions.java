package org.qweft.qasm;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;

/**
 * The program's defs and externs. A def is a subroutine where its arguments allow it, and else
 * inlined.
 */
final class Functions {
  /** Quantinuum's random-number calls need no declaration. Each has its number of arguments. */
  private static final Map<String, Integer> RANDOM_NUMBER_CALLS =
      Map.of("RNGseed", 1, "RNGbound", 1, "RNGindex", 1, "RNGnum", 0);

  private static final Value NOTHING = new Value.Array(List.of());

  private final Map<String, Clause.DefineFunction> defined = new HashMap<>();
  private final Deque<Optional<Value>> results = new ArrayDeque<>();
  private final Interpreter interpreter;
  private final Evaluator evaluator;
  private final Emitter emitter;
  private final KeptCalls kept;
  private final Map<String, Reach> reaches = new HashMap<>();

  /** For each def, its parameters that are only {@linkplain DataUse data}. */
  private final Map<String, BitSet> data = new HashMap<>();

  Functions(Interpreter interpreter, Evaluator evaluator, Emitter emitter, KeptCalls kept) {
    this.kept = kept;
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
    // A def may call one that is defined later.
    reaches.clear();
  }

  /**
   * Whether that parameter of the def may be left to run time. In a def that calls itself, none
   * may.
   */
  boolean takesData(Token name, int place) {
    Clause.DefineFunction function = defined.get(name.text());
    if (function == null || function.body() == null) {
      return false;
    } else if (!data.containsKey(name.text())) {
      data.put(name.text(), new BitSet());
      data.put(name.text(), dataParameters(function, function.body()));
    }
    return data.get(name.text()).get(place);
  }

  private BitSet dataParameters(Clause.DefineFunction function, List<Clause> body) {
    List<Clause.Declare> parameters = function.parameters();
    Set<String> tables =
        parameters.stream()
            .filter(Functions::isTable)
            .map(own -> own.at().text())
            .collect(Collectors.toSet());
    Set<String> sizes =
        parameters.stream()
            .flatMap(own -> Syntax.sizes(own.type()))
            .flatMap(Syntax::nested)
            .map(term -> term.at().text())
            .collect(Collectors.toSet());
    DataUse use = interpreter.dataUse(body, interpreter.globals(), tables);
    BitSet own = new BitSet();
    for (int i = 0; i < parameters.size(); i++) {
      Term.TypeName type = parameters.get(i).type();
      String name = parameters.get(i).at().text();
      own.set(
          i,
          (type.array() ? tables.contains(name) : DataUse.isWhole(type))
              && !sizes.contains(name)
              && use.isData(name));
    }
    return own;
  }

  private static boolean isTable(Clause.Declare parameter) {
    return parameter.type().array()
        && parameter.qualifier().equals("readonly")
        && DataUse.isWhole(parameter.type());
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
    if (function.body() == null) {
      Optional<Value> result = result(function, inner);
      Type type = result.orElse(null) instanceof Value.Scalar scalar ? scalar.type() : Type.INT;
      Value value = external(at, arguments, scope, type);
      result.ifPresent(target -> evaluator.conversions.assign(at, target, value));
      return result.orElse(NOTHING);
    }
    List<Value> values = new ArrayList<>();
    Set<Integer> given = new HashSet<>();
    for (int i = 0; i < arguments.size(); i++) {
      Clause.Declare parameter = function.parameters().get(i);
      Value value = argument(parameter, arguments.get(i), scope, inner);
      if (value instanceof Value.Qubits own && !own.qubits().stream().allMatch(given::add)) {
        throw arguments.get(i).at().error(at.text() + " is given the same qubit twice");
      }
      values.add(value);
      inner.declare(parameter.at(), value);
    }
    Reach reach = reaches.computeIfAbsent(at.text(), name -> Reach.of(function, defined));
    if (reach.isOpen()
        || interpreter.inGate()
        || values.stream()
            .anyMatch(
                own ->
                    own instanceof Value.Array array && !(array.items() instanceof TableItems))) {
      return run(at, function, values::get);
    }
    KeptCalls.Arguments passing = new KeptCalls.Arguments();
    List<Function<Iterator<Integer>, Value>> inside =
        IntStream.range(0, values.size())
            .mapToObj(i -> pass(values.get(i), takesData(at, i), passing))
            .toList();
    return evaluator.conversions.copy(
        kept.call(
            at,
            passing,
            reach,
            interpreter.globals(),
            slots -> {
              Iterator<Integer> next = slots.iterator();
              return run(at, function, i -> inside.get(i).apply(next));
            }));
  }

  /** Runs the body on the value of each parameter, and returns its result. */
  private Value run(Token at, Clause.DefineFunction function, IntFunction<Value> values) {
    Scope inner = new Scope(interpreter.globals());
    Optional<Value> result = result(function, inner);
    for (int i = 0; i < function.parameters().size(); i++) {
      Clause.Declare parameter = function.parameters().get(i);
      Value value = values.apply(i);
      inner.declare(
          parameter.at(),
          parameter.qualifier().equals("readonly")
              ? readOnly(value)
              : isVariable(value) ? variable(value) : value);
    }
    results.push(result);
    interpreter.inside(
        at,
        () ->
            interpreter
                .control()
                .function(() -> interpreter.run(requireNonNull(function.body()), inner)));
    results.pop();
    return result.orElse(NOTHING);
  }

  private Optional<Value> result(Clause.DefineFunction function, Scope inner) {
    return Optional.ofNullable(function.result()).map(type -> evaluator.variable(type, inner));
  }

  /**
   * Notes an argument in what is passed, and returns how the body gets it from the parameters'
   * slots. A known value goes into the body itself, unless it is only data.
   */
  private static Function<Iterator<Integer>, Value> pass(
      Value value, boolean isData, KeptCalls.Arguments passing) {
    if (value instanceof Value.Qubits own) {
      passing.key.add(own.qubits().size());
      passing.qubits.addAll(own.qubits());
      return slots -> value;
    } else if (value instanceof Value.Scalar scalar) {
      passing.key.add(scalar.type());
      Function<Iterator<Integer>, Expr> inside = pass(scalar.store().read(), isData, passing);
      return slots -> new Value.Scalar(scalar.type(), inside.apply(slots));
    } else if (value instanceof Value.Bits bits) {
      passing.key.add(bits.stores().size());
      List<Function<Iterator<Integer>, Expr>> inside =
          bits.stores().stream().map(bit -> pass(bit.read(), isData, passing)).toList();
      return slots ->
          new Value.Bits(inside.stream().map(bit -> Store.fixed(bit.apply(slots))).toList());
    }
    TableItems items = (TableItems) ((Value.Array) value).items();
    passing.key.add(List.of(items.type, items.dimensions));
    Function<Iterator<Integer>, Expr> table = pass(items.table, isData, passing);
    Function<Iterator<Integer>, Expr> first = pass(items.first, isData, passing);
    return slots ->
        new Value.Array(
            new TableItems(items.type, table.apply(slots), first.apply(slots), items.dimensions));
  }

  private static Function<Iterator<Integer>, Expr> pass(
      Expr value, boolean isData, KeptCalls.Arguments passing) {
    if (!isData && (value instanceof Expr.Constant || value instanceof Expr.Data)) {
      passing.key.add(value);
      return slots -> value;
    }
    passing.key.add("passed");
    passing.passed.add(value);
    return slots -> new Expr.Slot(slots.next());
  }

  private static boolean isVariable(Value value) {
    return value instanceof Value.Scalar || value instanceof Value.Bits;
  }

  /** The body's own copy of an argument, which it may assign to. */
  private Value variable(Value value) {
    UnaryOperator<Store> copy =
        given -> {
          Store own = emitter.variable();
          emitter.write(own, given.read());
          return own;
        };
    return value instanceof Value.Scalar scalar
        ? new Value.Scalar(scalar.type(), copy.apply(scalar.store()))
        : new Value.Bits(((Value.Bits) value).stores().stream().map(copy).toList());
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

  private Value argument(Clause.Declare parameter, Term term, Scope scope, Scope inner) {
    Term.TypeName type = parameter.type();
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
      return isTable(parameter)
          ? evaluator.tables.of(term.at(), array).map(Value.Array::new).orElse(array)
          : array;
    }
    Value copy = evaluator.variable(type, inner);
    interpreter.assign(term.at(), copy, term, scope);
    return copy;
  }

  /** Items are fixed as they are read, so a long table costs a call nothing. */
  private Value readOnly(Value value) {
    if (!(value instanceof Value.Array array)) {
      return evaluator.conversions.copy(value);
    } else if (array.items() instanceof TableItems) {
      return array;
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
