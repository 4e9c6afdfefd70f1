package org.qweft.qasm;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;

/** OpenQASM's operators and built-in functions, on typed values. */
final class Arithmetic {
  private static final Map<String, Operator> REAL_FUNCTIONS =
      Map.ofEntries(
          Map.entry("sin", Operator.SIN),
          Map.entry("cos", Operator.COS),
          Map.entry("tan", Operator.TAN),
          Map.entry("arcsin", Operator.ARCSIN),
          Map.entry("arccos", Operator.ARCCOS),
          Map.entry("arctan", Operator.ARCTAN),
          Map.entry("asin", Operator.ARCSIN),
          Map.entry("acos", Operator.ARCCOS),
          Map.entry("atan", Operator.ARCTAN),
          Map.entry("exp", Operator.EXP),
          Map.entry("ln", Operator.LOG),
          Map.entry("log", Operator.LOG),
          Map.entry("sqrt", Operator.SQRT),
          Map.entry("floor", Operator.FLOOR),
          Map.entry("ceiling", Operator.CEILING));

  private final Conversions conversions;

  Arithmetic(Conversions conversions) {
    this.conversions = conversions;
  }

  /** Whether a function's argument is a real number, as an angle is. */
  static boolean takesReal(String function) {
    return REAL_FUNCTIONS.containsKey(function);
  }

  Value unary(Token at, Value operand) {
    return switch (at.text()) {
      case "+" -> operand;
      case "-" -> binary(at, "*", new Value.Scalar(Type.INT, Expr.integer(-1)), operand);
      case "!" -> bool(not(Conversions.number(at, operand)));
      default -> {
        Value.Scalar scalar = Conversions.scalar(at, operand);
        yield sameKind(at, operand, Expr.of(Operator.XOR, scalar.store().read(), Expr.integer(-1)));
      }
    };
  }

  Value binary(Token at, String sign, Value left, Value right) {
    return switch (sign) {
      case "++" -> concatenate(at, left, right);
      case "&" -> bitwise(at, Operator.AND, left, right);
      case "|" -> bitwise(at, Operator.OR, left, right);
      case "^" -> bitwise(at, Operator.XOR, left, right);
      case "<<" -> sameKind(at, left, Expr.of(Operator.SHIFT_LEFT, raw(at, left), raw(at, right)));
      case ">>" -> sameKind(at, left, Expr.of(Operator.SHIFT_RIGHT, raw(at, left), raw(at, right)));
      case "==" -> bool(equal(at, left, right));
      case "!=" -> bool(not(equal(at, left, right)));
      case "<" -> bool(less(at, left, right));
      case ">" -> bool(less(at, right, left));
      case "<=" -> bool(not(less(at, right, left)));
      case ">=" -> bool(not(less(at, left, right)));
      case "+" -> numeric(at, Operator.ADD, left, right);
      case "-" -> numeric(at, Operator.SUBTRACT, left, right);
      case "*" -> numeric(at, Operator.MULTIPLY, left, right);
      case "/" -> numeric(at, Operator.DIVIDE, left, right);
      case "%" -> numeric(at, Operator.REMAINDER, left, right);
      default -> numeric(at, Operator.POWER, left, right);
    };
  }

  Value function(Token at, List<Value> arguments) {
    String name = at.text();
    Operator real = REAL_FUNCTIONS.get(name);
    int wanted =
        real != null || name.equals("popcount") || (name.equals("sizeof") && arguments.size() < 2)
            ? 1
            : 2;
    if (real == null
        && !Set.of("popcount", "sizeof", "mod", "pow", "rotl", "rotr").contains(name)) {
      throw at.error("unknown function " + name);
    }
    if (arguments.size() != wanted) {
      throw at.error(name + " takes " + wanted + " argument(s), not " + arguments.size());
    }
    Value first = arguments.get(0);
    if (real != null) {
      return new Value.Scalar(Type.FLOAT, Expr.of(real, Conversions.number(at, first)));
    }
    return switch (name) {
      case "popcount" ->
          new Value.Scalar(
              Type.INT,
              Expr.of(Operator.POPCOUNT, raw(at, new Value.Bits(conversions.bits(at, first)))));
      case "sizeof" ->
          new Value.Scalar(
              Type.INT,
              Expr.integer(
                  size(
                      at,
                      first,
                      wanted == 1 ? 0 : Indexing.known(at, arguments.get(1)).intValue())));
      case "mod" -> binary(at, "%", first, arguments.get(1));
      case "pow" -> binary(at, "**", first, arguments.get(1));
      default -> {
        List<Store> bits = new ArrayList<>(conversions.bits(at, first));
        int distance =
            Indexing.known(at, arguments.get(1)).mod(BigInteger.valueOf(bits.size())).intValue();
        Collections.rotate(bits, name.equals("rotl") ? distance : -distance);
        yield sameKind(at, first, raw(at, new Value.Bits(bits)));
      }
    };
  }

  int size(Token at, Value value, int dimension) {
    if (value instanceof Value.Array array && !array.items().isEmpty()) {
      return dimension == 0 ? array.items().size() : size(at, array.items().get(0), dimension - 1);
    }
    if (dimension != 0) {
      throw at.error("the array has no such dimension");
    }
    return value instanceof Value.Qubits qubits
        ? qubits.qubits().size()
        : conversions.bits(at, value).size();
  }

  private Value concatenate(Token at, Value left, Value right) {
    if (left instanceof Value.Qubits a && right instanceof Value.Qubits b) {
      List<Integer> joined = join(at, a.qubits(), b.qubits());
      if (new HashSet<>(joined).size() < joined.size()) {
        throw at.error("the joined registers share a qubit");
      }
      return new Value.Qubits(joined, true);
    }
    if (left instanceof Value.Array a && right instanceof Value.Array b) {
      return new Value.Array(join(at, a.items(), b.items()));
    }
    return new Value.Bits(join(at, conversions.bits(at, left), conversions.bits(at, right)));
  }

  private static <T> List<T> join(Token at, List<T> a, List<T> b) {
    if (a.size() + b.size() > Program.MAX_WIDTH) {
      throw at.error("a register may hold at most " + Program.MAX_WIDTH + " items");
    }
    return Stream.concat(a.stream(), b.stream()).toList();
  }

  private Value bitwise(Token at, Operator operator, Value left, Value right) {
    Expr result = Expr.of(operator, raw(at, left), raw(at, right));
    Type a = Conversions.scalar(at, left).type();
    Type b = Conversions.scalar(at, right).type();
    if (a.equals(Type.BOOL) && b.equals(Type.BOOL)) {
      return bool(result);
    }
    return a.equals(b) ? sameKind(at, left, result) : new Value.Scalar(Type.INT, result);
  }

  /** The integer cut to the model's type. */
  private Value sameKind(Token at, Value model, Expr integer) {
    if (model instanceof Value.Bits bits) {
      return new Value.Bits(
          conversions.bits(at, new Value.Scalar(Type.INT, integer), bits.stores().size()));
    }
    Type type = Conversions.scalar(at, model).type();
    return new Value.Scalar(
        type, type.equals(Type.INT) ? integer : Conversions.wrap(integer, type));
  }

  /**
   * Angles are fixed-point fractions of a turn: they wrap around, and divide as integers do. Null
   * for other operands.
   */
  private static @Nullable Value ofAngles(Token at, Operator operator, Value left, Value right) {
    Type a = Conversions.scalar(at, left).type();
    Type b = Conversions.scalar(at, right).type();
    if (isSized(a)
        && isSized(b)
        && Set.of(Operator.ADD, Operator.SUBTRACT, Operator.DIVIDE).contains(operator)) {
      Type wider = a.width() > b.width() ? a : b;
      Expr result =
          Expr.of(
              operator,
              Conversions.convert(at, left, wider),
              Conversions.convert(at, right, wider));
      return new Value.Scalar(
          operator == Operator.DIVIDE ? new Type(Type.Kind.UINT, wider.width()) : wider,
          Conversions.wrap(result, wider));
    }
    boolean scaled =
        (isSized(a)
                && b.isInteger()
                && (operator == Operator.MULTIPLY || operator == Operator.DIVIDE))
            || (a.isInteger() && isSized(b) && operator == Operator.MULTIPLY);
    Type angle = isSized(a) ? a : b;
    return scaled
        ? new Value.Scalar(
            angle, Conversions.wrap(Expr.of(operator, raw(at, left), raw(at, right)), angle))
        : null;
  }

  private static boolean isSized(Type type) {
    return type.kind() == Type.Kind.ANGLE && type.width() > 0;
  }

  private static Value numeric(Token at, Operator operator, Value left, Value right) {
    Value angle = ofAngles(at, operator, left, right);
    if (angle != null) {
      return angle;
    }
    boolean integer =
        Conversions.scalar(at, left).type().isInteger()
            && Conversions.scalar(at, right).type().isInteger();
    Expr a = Conversions.number(at, left);
    Expr result =
        Expr.of(operator, integer ? a : Expr.of(Operator.REAL, a), Conversions.number(at, right));
    boolean real =
        !integer
            || (result instanceof Expr.Constant constant && constant.value() instanceof Double);
    return new Value.Scalar(real ? Type.FLOAT : Type.INT, result);
  }

  private static Expr equal(Token at, Value left, Value right) {
    Type type = Conversions.scalar(at, left).type();
    Expr other = Conversions.number(at, right);
    Type second = Conversions.scalar(at, right).type();
    if (isSized(type) != isSized(second)) {
      Type angle = isSized(type) ? type : second;
      return Expr.of(
          Operator.EQUAL,
          Conversions.convert(at, left, angle),
          Conversions.convert(at, right, angle));
    }
    // The specification's own examples test int[2](bits) == 3, and mean the bit pattern.
    if (type.kind() == Type.Kind.INT
        && type.width() > 0
        && other instanceof Expr.Constant constant
        && constant.value() instanceof BigInteger n
        && n.signum() > 0
        && n.bitLength() == type.width()) {
      other = Conversions.wrap(other, type);
    }
    return Expr.of(Operator.EQUAL, Conversions.number(at, left), other);
  }

  private static Expr less(Token at, Value left, Value right) {
    return Expr.of(Operator.LESS, Conversions.number(at, left), Conversions.number(at, right));
  }

  private static Expr raw(Token at, Value value) {
    Value.Scalar scalar = Conversions.scalar(at, value);
    if (scalar.type().heldAsReal()) {
      throw at.error("an operation on bits needs integers; a power is written **");
    }
    return scalar.store().read();
  }

  private static Expr not(Expr value) {
    return Expr.of(Operator.NOT, value);
  }

  private static Value bool(Expr value) {
    return new Value.Scalar(Type.BOOL, value);
  }
}
