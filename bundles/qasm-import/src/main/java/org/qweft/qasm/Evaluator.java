package org.qweft.qasm;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;

/** Gives an expression's value, as far as it is known before the program runs. */
final class Evaluator {
  private static final Map<String, Value> CONSTANTS =
      Map.of(
          "pi",
          real(Math.PI),
          "π",
          real(Math.PI),
          "tau",
          real(2 * Math.PI),
          "τ",
          real(2 * Math.PI),
          "euler",
          real(Math.E),
          "ℇ",
          real(Math.E),
          "true",
          new Value.Scalar(Type.BOOL, Expr.ONE),
          "false",
          new Value.Scalar(Type.BOOL, Expr.ZERO));

  final Conversions conversions;
  final Arithmetic arithmetic;
  final Indexing indexing;
  final Tables tables;
  private final Interpreter interpreter;
  private final Emitter emitter;
  private final Dialect dialect;

  Evaluator(Interpreter interpreter, Emitter emitter, Dialect dialect) {
    this.interpreter = interpreter;
    this.emitter = emitter;
    this.dialect = dialect;
    conversions = new Conversions(emitter, dialect);
    arithmetic = new Arithmetic(conversions);
    tables = new Tables(emitter);
    indexing = new Indexing(this, conversions, emitter);
  }

  static boolean isConstant(String name) {
    return CONSTANTS.containsKey(name);
  }

  boolean legacy() {
    return dialect.legacy();
  }

  Value evaluate(Term term, Scope scope) {
    return evaluate(term, scope, false);
  }

  /** A real number, such as a gate's angle in radians. */
  Expr real(Term term, Scope scope) {
    return Expr.of(Operator.REAL, Conversions.number(term.at(), evaluate(term, scope, true)));
  }

  private static Value real(double value) {
    return new Value.Scalar(Type.FLOAT, Expr.real(value));
  }

  Expr truth(Term term, Scope scope) {
    return Conversions.truth(term.at(), evaluate(term, scope));
  }

  Value.Qubits qubits(Term term, Scope scope) {
    if (evaluate(term, scope) instanceof Value.Qubits qubits) {
      return qubits;
    }
    throw term.at().error(term.at().text() + " is not a qubit");
  }

  /** With {@code wantsReal}, a fraction of two literals is not rounded. */
  Value evaluate(Term term, Scope scope, boolean wantsReal) {
    try {
      return compute(term, scope, wantsReal);
    } catch (ArithmeticException e) {
      throw term.at().error(String.valueOf(e.getMessage()));
    }
  }

  private Value compute(Term term, Scope scope, boolean wantsReal) {
    Token at = term.at();
    if (term instanceof Term.Literal literal) {
      if (at.kind() == Token.Kind.CYCLES || at.is("durationof")) {
        emitter.notes.add("A dt and a durationof have no known length, and each counts as 1 ns.");
      }
      return new Value.Scalar(
          literal.value() instanceof Double ? Type.FLOAT : Type.INT,
          new Expr.Constant(literal.value()));
    } else if (term instanceof Term.Name) {
      return name(at, scope);
    } else if (term instanceof Term.Index index) {
      return indexing.select(at, evaluate(index.base(), scope), index.indices(), scope);
    } else if (term instanceof Term.Unary unary) {
      return arithmetic.unary(at, evaluate(unary.operand(), scope, wantsReal));
    } else if (term instanceof Term.Binary binary) {
      return binary(binary, scope, wantsReal);
    } else if (term instanceof Term.Call call) {
      return interpreter.functions().defines(at.text())
          ? interpreter.functions().call(at, call.arguments(), scope)
          : arithmetic.function(
              at,
              call.arguments().stream()
                  .map(argument -> evaluate(argument, scope, Arithmetic.takesReal(at.text())))
                  .toList());
    } else if (term instanceof Term.Cast cast) {
      return cast(cast, scope);
    } else if (term instanceof Term.Braces braces) {
      return new Value.Array(
          braces.items().stream().map(item -> evaluate(item, scope, wantsReal)).toList());
    } else if (term instanceof Term.Measure measure) {
      Value.Qubits qubits = qubits(measure.qubits(), scope);
      List<Store> bits = qubits.qubits().stream().map(qubit -> emitter.variable()).toList();
      interpreter.measure(at, qubits, bits);
      return qubits.register() ? new Value.Bits(bits) : new Value.Scalar(Type.BOOL, bits.get(0));
    } else if (term instanceof Term.BitString) {
      return bitString(at);
    }
    throw at.error("a range is not a value");
  }

  private Value name(Token at, Scope scope) {
    Value value = scope.find(at.text());
    if (value == null) {
      value = CONSTANTS.get(at.text());
    }
    if (value != null) {
      return value;
    }
    if (at.text().matches("\\$\\d{1,9}")) {
      return interpreter.physicalQubit(at);
    }
    // Quantinuum's machines number the shots of a job.
    if (at.is("JOB_shotnum")) {
      return interpreter.functions().external(at, List.of(), scope, Type.INT);
    }
    throw at.error(at.text() + " is not declared");
  }

  private Value binary(Term.Binary term, Scope scope, boolean wantsReal) {
    String sign = term.sign();
    if (sign.equals("&&") || sign.equals("||")) {
      return logical(term, scope);
    }
    boolean real = wantsReal && Set.of("+", "-", "*", "/", "**").contains(sign);
    Value left = evaluate(term.left(), scope, real);
    Value right = evaluate(term.right(), scope, real);
    if (real && sign.equals("/") && isInteger(term.left()) && isInteger(term.right())) {
      if (Indexing.known(term.at(), arithmetic.binary(term.at(), "%", left, right)).signum() != 0) {
        emitter.notes.add(
            "A fraction of two integer literals in a real value, such as 3/5, is not rounded to an integer.");
      }
      left = new Value.Scalar(Type.FLOAT, Conversions.convert(term.at(), left, Type.FLOAT));
    }
    return arithmetic.binary(term.at(), sign, left, right);
  }

  private static boolean isInteger(Term term) {
    return term instanceof Term.Unary unary
        ? isInteger(unary.operand())
        : term instanceof Term.Literal literal && literal.value() instanceof BigInteger;
  }

  /** The right side may measure, so it runs only if the left side leaves the answer open. */
  private Value logical(Term.Binary term, Scope scope) {
    Store result = emitter.variable();
    emitter.write(result, truth(term.left(), scope));
    Expr open = term.sign().equals("&&") ? result.read() : Expr.of(Operator.NOT, result.read());
    interpreter
        .control()
        .branch(open, () -> emitter.write(result, truth(term.right(), scope)), () -> {});
    return new Value.Scalar(Type.BOOL, result.read());
  }

  private Value cast(Term.Cast cast, Scope scope) {
    Term.TypeName type = cast.type();
    if (type.array() || type.name().equals("qubit")) {
      throw cast.at().error("nothing can be cast to " + cast.at().text());
    }
    Value operand =
        evaluate(cast.operand(), scope, type.name().equals("float") || type.name().equals("angle"));
    if (type.name().equals("bit") && type.width() != null) {
      return new Value.Bits(conversions.bits(cast.at(), operand, size(type.width(), scope)));
    }
    Type target = type(type, scope);
    return new Value.Scalar(target, Conversions.convert(cast.at(), operand, target));
  }

  private static Value bitString(Token at) {
    String digits = at.text().replace("_", "");
    if (!digits.matches("[01]+")) {
      throw at.error("a bit string holds only 0 and 1");
    }
    return new Value.Bits(
        new StringBuilder(digits)
            .reverse()
            .chars()
            .mapToObj(digit -> Store.fixed(Expr.integer(digit - '0')))
            .toList());
  }

  /** A new variable of the type, at 0. */
  Value variable(Term.TypeName type, Scope scope) {
    return variable(type, 0, scope);
  }

  private Value variable(Term.TypeName type, int dimension, Scope scope) {
    if (dimension < type.dimensions().size()) {
      int size = size(type.dimensions().get(dimension), scope);
      emitter.spend(type.at(), size);
      return new Value.Array(
          IntStream.range(0, size).mapToObj(i -> variable(type, dimension + 1, scope)).toList());
    }
    if (type.name().equals("bit") && type.width() != null) {
      int size = size(type.width(), scope);
      emitter.spend(type.at(), size);
      return new Value.Bits(IntStream.range(0, size).mapToObj(i -> emitter.variable()).toList());
    }
    return new Value.Scalar(type(type, scope), emitter.variable());
  }

  private Type type(Term.TypeName type, Scope scope) {
    int width = type.width() == null ? 0 : size(type.width(), scope);
    return switch (type.name()) {
      case "bit", "bool" -> Type.BOOL;
      case "int" -> new Type(Type.Kind.INT, width);
      case "uint" -> new Type(Type.Kind.UINT, width);
      case "angle" -> new Type(Type.Kind.ANGLE, width);
      case "qubit" -> throw type.at().error("a classical type is needed here");
      default -> Type.FLOAT;
    };
  }

  int size(Term term, Scope scope) {
    BigInteger size = indexing.known(term, scope);
    if (size.signum() < 0 || size.compareTo(BigInteger.valueOf(Program.MAX_WIDTH)) > 0) {
      throw term.at().error("a size must be from 0 to " + Program.MAX_WIDTH + ", not " + size);
    }
    return size.intValue();
  }
}
