package org.qweft.qir;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/** LLVM's arithmetic on classical values. An integer is held signed, and an i1 as 0 or 1. */
final class Operations {
  private Operations() {}

  /** The part of an aggregate that constant indices pick. */
  static Type.Leaf select(Type whole, List<Operand> indices) {
    Type.Leaf part = new Type.Leaf(0, whole);
    for (Operand index : indices) {
      long i = index instanceof Operand.Literal literal ? literal.value().longValue() : 0;
      part = new Type.Leaf(part.offset() + part.type().offset(i), part.type().part(i));
    }
    return part;
  }

  static Expr zero(Type type) {
    return type.kind() == Type.Kind.REAL ? Expr.real(0) : Expr.ZERO;
  }

  static Expr wrap(Expr value, Type type) {
    if (type.kind() == Type.Kind.REAL
        && type.size() < Double.SIZE
        && value instanceof Expr.Constant known) {
      return Expr.real(Reals.round(known.value().doubleValue(), type.size()));
    }
    return type.kind() != Type.Kind.INTEGER
        ? value
        : Expr.of(
            type.size() == 1 ? Operator.UNSIGNED : Operator.SIGNED,
            value,
            Expr.integer(type.size()));
  }

  static Expr cast(String opcode, Expr value, Type from, Type to) {
    return switch (opcode) {
      case "zext", "inttoptr" ->
          from.size() == 64 ? wrap(value, to) : wrap(unsigned(value, from), to);
      case "sext" -> signed(value, from);
      case "uitofp" -> wrap(Expr.of(Operator.REAL, unsigned(value, from)), to);
      case "sitofp" -> wrap(Expr.of(Operator.REAL, signed(value, from)), to);
      case "fptoui", "fptosi" -> wrap(Expr.of(Operator.INTEGER, value), to);
      case "bitcast" -> from.kind() == to.kind() ? value : fromBits(toBits(value, from), to);
      default -> wrap(value, to);
    };
  }

  /** A value's bits, as an integer from 0 up. */
  static Expr toBits(Expr value, Type type) {
    return unsigned(
        type.kind() == Type.Kind.REAL
            ? Expr.integer(Reals.toBits(known(value).doubleValue(), type.size()))
            : value,
        type);
  }

  static Expr fromBits(Expr bits, Type type) {
    return type.kind() == Type.Kind.REAL
        ? Expr.real(Reals.fromBits(known(bits).longValue(), type.size()))
        : wrap(bits, type);
  }

  private static Number known(Expr value) {
    if (value instanceof Expr.Constant constant) {
      return constant.value();
    }
    throw new ArithmeticException(
        "the bits of a real number that depends on a measurement cannot be read");
  }

  static Expr binary(String opcode, Expr a, Expr b, Type type) {
    return switch (opcode) {
      case "and" -> Expr.of(Operator.AND, a, b);
      case "or" -> Expr.of(Operator.OR, a, b);
      case "xor" -> Expr.of(Operator.XOR, a, b);
      case "add", "fadd" -> wrap(Expr.of(Operator.ADD, a, b), type);
      case "sub", "fsub" -> wrap(Expr.of(Operator.SUBTRACT, a, b), type);
      case "mul", "fmul" -> wrap(Expr.of(Operator.MULTIPLY, a, b), type);
      case "sdiv", "fdiv" -> wrap(Expr.of(Operator.DIVIDE, a, b), type);
      case "srem", "frem" -> wrap(Expr.of(Operator.REMAINDER, a, b), type);
      case "udiv" -> wrap(Expr.of(Operator.DIVIDE, unsigned(a, type), unsigned(b, type)), type);
      case "urem" -> wrap(Expr.of(Operator.REMAINDER, unsigned(a, type), unsigned(b, type)), type);
      case "shl" -> wrap(Expr.of(Operator.SHIFT_LEFT, a, b), type);
      case "lshr" -> wrap(Expr.of(Operator.SHIFT_RIGHT, unsigned(a, type), b), type);
      case "ashr" -> Expr.of(Operator.SHIFT_RIGHT, a, b);
      default -> {
        if (!opcode.startsWith("icmp ") && !opcode.startsWith("fcmp ")) {
          throw new ArithmeticException("the instruction " + opcode + " is not supported");
        }
        String test = opcode.substring(5);
        yield opcode.startsWith("icmp u")
            ? compare(test, unsigned(a, type), unsigned(b, type))
            : compare(test, signed(a, type), signed(b, type));
      }
    };
  }

  /** No value here is a NaN, so ordered and unordered tests agree. */
  private static Expr compare(String test, Expr a, Expr b) {
    return switch (test.matches("[osu](eq|ne|[gl][te])") ? test.substring(1) : test) {
      case "eq" -> Expr.of(Operator.EQUAL, a, b);
      case "ne" -> Expr.of(Operator.NOT, Expr.of(Operator.EQUAL, a, b));
      case "lt" -> Expr.of(Operator.LESS, a, b);
      case "gt" -> Expr.of(Operator.LESS, b, a);
      case "le" -> Expr.of(Operator.NOT, Expr.of(Operator.LESS, b, a));
      case "ge" -> Expr.of(Operator.NOT, Expr.of(Operator.LESS, a, b));
      case "true", "ord" -> Expr.ONE;
      case "false", "uno" -> Expr.ZERO;
      default -> throw new ArithmeticException("unknown comparison " + test);
    };
  }

  /** A function of LLVM or of the C library that is plain arithmetic, or null. */
  static @Nullable Expr function(String name, List<Expr> arguments) {
    String bare =
        name.replaceFirst("^(llvm\\.|__quantum__qis__)", "")
            .replaceFirst("((\\.[if]\\d+)+|__body)$", "");
    Operator operator =
        switch (bare) {
          case "sin", "cos", "tan", "arcsin", "arccos", "arctan", "exp", "log", "sqrt", "floor" ->
              Operator.valueOf(bare.toUpperCase(Locale.ROOT));
          case "asin", "acos", "atan" ->
              Operator.valueOf("ARC" + bare.substring(1).toUpperCase(Locale.ROOT));
          case "ceil" -> Operator.CEILING;
          case "pow" -> Operator.POWER;
          default -> null;
        };
    if (operator != null) {
      return operator.takes(arguments.size()) ? Expr.of(operator, arguments) : null;
    }
    if (arguments.isEmpty()) {
      return null;
    }
    Expr a = arguments.get(0);
    Expr b = arguments.get(Math.min(1, arguments.size() - 1));
    return switch (bare) {
      case "abs", "fabs" ->
          Expr.of(
              Operator.SELECT,
              Expr.of(Operator.LESS, a, Expr.ZERO),
              Expr.of(Operator.SUBTRACT, Expr.ZERO, a),
              a);
      case "smax" -> Expr.of(Operator.SELECT, Expr.of(Operator.LESS, a, b), b, a);
      case "smin" -> Expr.of(Operator.SELECT, Expr.of(Operator.LESS, a, b), a, b);
      case "umax" -> Expr.of(Operator.SELECT, lessUnsigned(a, b), b, a);
      case "umin" -> Expr.of(Operator.SELECT, lessUnsigned(a, b), a, b);
      case "maxnum", "maximum", "fmax" ->
          Expr.of(Operator.SELECT, Expr.of(Operator.LESS, a, b), b, a);
      case "minnum", "minimum", "fmin" ->
          Expr.of(Operator.SELECT, Expr.of(Operator.LESS, a, b), a, b);
      case "expect" -> a;
      case "fmuladd", "fma" ->
          Expr.of(
              Operator.ADD, Expr.of(Operator.MULTIPLY, a, b), arguments.get(arguments.size() - 1));
      default ->
          arguments.stream().allMatch(Expr.Constant.class::isInstance)
              ? folded(bare, name, arguments.stream().map(Operations::known).toList())
              : null;
    };
  }

  /** Where the signs differ, the negative number is the greater. */
  private static Expr lessUnsigned(Expr a, Expr b) {
    return Expr.of(
        Operator.XOR,
        Expr.of(Operator.LESS, a, b),
        Expr.of(
            Operator.XOR,
            Expr.of(Operator.LESS, a, Expr.ZERO),
            Expr.of(Operator.LESS, b, Expr.ZERO)));
  }

  /** The functions that a schedule has no operator for, on known arguments. */
  private static @Nullable Expr folded(String bare, String name, List<Number> values) {
    Number first = values.get(0);
    Number second = values.get(Math.min(1, values.size() - 1));
    if (first instanceof BigInteger signed
        && values.stream().allMatch(BigInteger.class::isInstance)
        && name.matches("llvm\\.[\\w.]+\\.i[1-9]\\d{0,3}")) {
      int width = Integer.parseInt(name.substring(name.lastIndexOf('i') + 1));
      BigInteger modulus = BigInteger.ONE.shiftLeft(width);
      BigInteger bits = signed.mod(modulus);
      BigInteger other = ((BigInteger) second).mod(modulus);
      return switch (bare) {
        case "bitreverse" -> permuted(bits, width, bit -> width - 1 - bit);
        case "bswap" ->
            permuted(
                bits,
                width,
                bit -> width - Byte.SIZE - bit / Byte.SIZE * Byte.SIZE + bit % Byte.SIZE);
        case "fshl", "fshr" -> {
          int shift =
              ((BigInteger) values.get(values.size() - 1))
                  .mod(modulus)
                  .mod(BigInteger.valueOf(width))
                  .intValue();
          yield new Expr.Constant(
              bits.shiftLeft(width)
                  .or(other)
                  .shiftRight(bare.equals("fshl") ? width - shift : shift));
        }
        case "uadd.sat" -> new Expr.Constant(bits.add(other).min(modulus.subtract(BigInteger.ONE)));
        case "usub.sat" -> new Expr.Constant(bits.subtract(other).max(BigInteger.ZERO));
        case "sadd.sat", "ssub.sat" -> {
          BigInteger half = modulus.shiftRight(1);
          BigInteger exact =
              bare.equals("sadd.sat")
                  ? signed.add((BigInteger) second)
                  : signed.subtract((BigInteger) second);
          yield new Expr.Constant(exact.max(half.negate()).min(half.subtract(BigInteger.ONE)));
        }
        case "ctpop" -> Expr.integer(bits.bitCount());
        case "ctlz" -> Expr.integer((long) width - bits.bitLength());
        case "cttz" -> Expr.integer(bits.signum() == 0 ? width : bits.getLowestSetBit());
        default -> null;
      };
    }
    double x = first.doubleValue();
    double y = second.doubleValue();
    double value =
        first instanceof BigInteger
            ? Double.NaN
            : switch (bare.replaceFirst("\\.f\\d+$", "")) {
              case "trunc" -> x < 0 ? Math.ceil(x) : Math.floor(x);
              case "round" -> Math.copySign(Math.floor(Math.abs(x) + 0.5), x);
              case "rint", "nearbyint", "roundeven" -> Math.rint(x);
              case "copysign" -> Math.copySign(x, y);
              case "powi" -> Math.pow(x, y);
              case "exp2" -> Math.pow(2, x);
              case "log2" ->
                  Math.getExponent(x) + Math.log(Math.scalb(x, -Math.getExponent(x))) / Math.log(2);
              case "log10" -> Math.log10(x);
              case "atan2" -> Math.atan2(x, y);
              case "fmod" -> x % y;
              case "hypot" -> Math.hypot(x, y);
              case "sinh" -> Math.sinh(x);
              case "cosh" -> Math.cosh(x);
              case "tanh" -> Math.tanh(x);
              default -> Double.NaN;
            };
    return Double.isFinite(value) ? Expr.real(value) : null;
  }

  private static Expr permuted(BigInteger bits, int width, IntUnaryOperator source) {
    return Expr.of(
        Operator.PACK,
        IntStream.range(0, width)
            .mapToObj(
                bit ->
                    bits.testBit(Math.floorMod(source.applyAsInt(bit), width))
                        ? Expr.ONE
                        : Expr.ZERO)
            .toList());
  }

  private static Expr unsigned(Expr value, Type type) {
    return type.size() == 1 ? value : Expr.of(Operator.UNSIGNED, value, Expr.integer(type.size()));
  }

  private static Expr signed(Expr value, Type type) {
    return type.size() == 1 ? Expr.of(Operator.SUBTRACT, Expr.ZERO, value) : value;
  }
}
