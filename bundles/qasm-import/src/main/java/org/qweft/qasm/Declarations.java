package org.qweft.qasm;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.WorkQubits;

/** The program's registers, variables, inputs and outputs. */
final class Declarations {
  static final Property<String> INPUT =
      Property.text(
          "qweft.input.",
          "",
          "the value of an OpenQASM input or of an algorithm's parameter, such as qweft.input.theta=pi/8");

  private final List<Register> registers = new ArrayList<>();
  private final Map<Integer, Value> physical = new HashMap<>();
  private final Map<Clause.Declare, Value> globals = new LinkedHashMap<>();
  private final Set<String> inputs = new HashSet<>();
  private final BitSet declared = new BitSet();
  private final WorkQubits qubits;
  private final Interpreter interpreter;
  private final Evaluator evaluator;
  private final Settings settings;

  Declarations(WorkQubits qubits, Interpreter interpreter, Evaluator evaluator, Settings settings) {
    this.qubits = qubits;
    this.interpreter = interpreter;
    this.evaluator = evaluator;
    this.settings = settings;
  }

  List<Register> registers() {
    return registers;
  }

  /** Whether the program has declared the qubit. Any other is a work qubit. */
  boolean isDeclared(int qubit) {
    return declared.get(qubit);
  }

  Value physicalQubit(Token at) {
    return physical.computeIfAbsent(
        Integer.parseInt(at.text().substring(1)),
        number -> new Value.Qubits(allocate(at, 1), false));
  }

  void declare(Clause.Declare clause, Scope scope, boolean global) {
    Token at = clause.at();
    Term.TypeName type = clause.type();
    if (type.name().equals("qubit")) {
      if (!global || clause.value() != null || !clause.qualifier().isEmpty()) {
        throw at.error("qubits are declared at the top level, with no value");
      }
      scope.declare(
          at,
          new Value.Qubits(
              allocate(at, type.width() == null ? 1 : evaluator.size(type.width(), scope)),
              type.width() != null));
      return;
    }
    Value variable = evaluator.variable(type, scope);
    if (clause.qualifier().equals("input")) {
      input(at, variable);
    } else if (clause.value() != null) {
      interpreter.assign(at, variable, clause.value(), scope);
    } else if (clause.qualifier().equals("const")) {
      throw at.error("the constant " + at.text() + " needs a value");
    }
    boolean fixed = clause.qualifier().equals("const") || clause.qualifier().equals("input");
    Value declared = fixed ? evaluator.conversions.copy(variable) : variable;
    scope.declare(
        at,
        fixed && declared instanceof Value.Array array
            ? evaluator.tables.of(at, array).<Value>map(Value.Array::new).orElse(array)
            : declared);
    if (global && !type.array()) {
      globals.put(clause, variable);
    }
  }

  private List<Integer> allocate(Token at, int size) {
    if (qubits.count() + size > Program.MAX_WIDTH) {
      throw at.error("a program may have at most " + Program.MAX_WIDTH + " qubits");
    }
    int first = qubits.declare(size);
    declared.set(first, first + size);
    registers.add(new Register(at.text(), first, size));
    return IntStream.range(first, first + size).boxed().toList();
  }

  private void input(Token at, Value variable) {
    String key = INPUT.key() + at.text();
    String text = settings.values().get(key);
    if (text == null) {
      throw at.error(
          "the input " + at.text() + " has no value: give --input " + at.text() + "=VALUE");
    }
    inputs.add(key);
    boolean digits = variable instanceof Value.Bits && text.matches("[01]+");
    Tokens tokens =
        new Tokens(new Lexer(Source.of(key, digits ? '"' + text + '"' : text), at.mainLine()));
    Term term = new TermParser(tokens, new Dialect()).term();
    tokens.expect(Token.Kind.END, "the end of the value");
    interpreter.assign(term.at(), variable, term, new Scope(null));
  }

  /** Refuses a value for an input that the program does not have. */
  void checkInputs() {
    for (String key : settings.values().keySet()) {
      if (key.startsWith(INPUT.key()) && !inputs.contains(key)) {
        throw new InputException(
            key, "the program declares no input " + key.substring(INPUT.key().length()));
      }
    }
  }

  /**
   * The declared outputs; else the bit registers; else the integers that depend on a measurement.
   */
  List<Output> outputs() {
    List<BiPredicate<Clause.Declare, Value>> rules =
        List.of(
            (clause, value) -> clause.qualifier().equals("output"),
            (clause, value) -> clause.qualifier().isEmpty() && clause.type().name().equals("bit"),
            (clause, value) ->
                value instanceof Value.Scalar scalar && scalar.store().state.known() == null);
    List<Output> outputs = new ArrayList<>();
    for (int rule = 0; rule < rules.size() && outputs.isEmpty(); rule++) {
      BiPredicate<Clause.Declare, Value> chosen = rules.get(rule);
      globals.forEach(
          (clause, value) -> {
            if (chosen.test(clause, value)
                && !(value instanceof Value.Scalar scalar && scalar.type().heldAsReal())) {
              outputs.add(
                  new Output(
                      clause.at().text(),
                      evaluator.conversions.bits(clause.at(), value).stream()
                          .map(Store::read)
                          .toList()));
            }
          });
    }
    return outputs;
  }
}
