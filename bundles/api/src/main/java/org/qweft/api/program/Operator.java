package org.qweft.api.program;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;

/**
 * The operations of classical logic. A value is a {@link BigInteger} or a finite {@link Double};
 * arithmetic on two integers stays integer, and truth values are 0 and 1.
 */
public enum Operator {
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  /** Rounds towards zero on integers. */
  DIVIDE(2),
  /** Has the sign of the dividend. */
  REMAINDER(2),
  POWER(2),
  AND(2),
  OR(2),
  XOR(2),
  SHIFT_LEFT(2),
  SHIFT_RIGHT(2),
  /** The bit of the first operand that the second numbers, in two's complement. */
  BIT(2),
  EQUAL(2),
  LESS(2),
  /** Gives 1 for 0, and 0 for all else. */
  NOT(1),
  /** The second operand if the first is not 0, else the third. */
  SELECT(3),
  /** The low bits of the first operand, as many as the second says. */
  UNSIGNED(2),
  /** The same bits, read in two's complement. */
  SIGNED(2),
  /** The integer whose bits are the operands, lowest first. */
  PACK(-1),
  POPCOUNT(1),
  REAL(1),
  /** Rounds towards zero. */
  INTEGER(1),
  FLOOR(1),
  CEILING(1),
  SIN(1),
  COS(1),
  TAN(1),
  ARCSIN(1),
  ARCCOS(1),
  ARCTAN(1),
  EXP(1),
  LOG(1),
  SQRT(1);

  private static final int MAX_BITS = 1 << 21;
  private final int arity;

  Operator(int arity) {
    this.arity = arity;
  }

  /** Whether the operator takes that many operands. */
  public boolean takes(int operands) {
    return arity < 0 || arity == operands;
  }

  /** Whether a value counts as true. */
  public static boolean isTrue(Number value) {
    return value instanceof BigInteger integer ? integer.signum() != 0 : value.doubleValue() != 0;
  }

  /** Computes the result, or throws {@link ArithmeticException} with the cause. */
  public Number apply(List<Number> operands) {
    if (this == PACK) {
      BigInteger packed = BigInteger.ZERO;
      for (int i = operands.size() - 1; i >= 0; i--) {
        packed = isTrue(operands.get(i)) ? packed.setBit(i) : packed;
      }
      return packed;
    }
    Number a = operands.get(0);
    if (this == SELECT) {
      return operands.get(isTrue(a) ? 1 : 2);
    }
    Number result;
    if (arity == 1) {
      result = unary(a);
    } else if (a instanceof BigInteger x && operands.get(1) instanceof BigInteger y) {
      result = integers(x, y);
    } else {
      result = reals(a.doubleValue(), operands.get(1).doubleValue());
    }
    if (result instanceof Double real && !Double.isFinite(real)) {
      throw new ArithmeticException("the result is not a finite number");
    }
    return result;
  }

  private Number unary(Number a) {
    double x = a.doubleValue();
    return switch (this) {
      case NOT -> truth(!isTrue(a));
      case INTEGER -> integer(a);
      case POPCOUNT -> BigInteger.valueOf(integer(a).bitCount());
      case REAL -> x;
      case FLOOR -> Math.floor(x);
      case CEILING -> Math.ceil(x);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      case ARCSIN -> StrictMath.asin(x);
      case ARCCOS -> StrictMath.acos(x);
      case ARCTAN -> StrictMath.atan(x);
      case EXP -> StrictMath.exp(x);
      case LOG -> StrictMath.log(x);
      default -> Math.sqrt(x);
    };
  }

  private Number integers(BigInteger a, BigInteger b) {
    if ((this == DIVIDE || this == REMAINDER) && b.signum() == 0) {
      throw new ArithmeticException("division by zero");
    }
    return switch (this) {
      case ADD -> a.add(b);
      case SUBTRACT -> a.subtract(b);
      case MULTIPLY -> {
        width(BigInteger.valueOf((long) a.bitLength() + b.bitLength()));
        yield a.multiply(b);
      }
      case DIVIDE -> a.divide(b);
      case REMAINDER -> a.remainder(b);
      case POWER -> {
        if (b.signum() < 0) {
          yield reals(a.doubleValue(), b.doubleValue());
        }
        width(b.multiply(BigInteger.valueOf(Math.max(1, a.bitLength()))));
        yield a.pow(b.intValue());
      }
      case AND -> a.and(b);
      case OR -> a.or(b);
      case XOR -> a.xor(b);
      case SHIFT_LEFT -> a.shiftLeft(width(b));
      case SHIFT_RIGHT -> a.shiftRight(width(b));
      case BIT -> truth(a.testBit(width(b)));
      case EQUAL -> truth(a.equals(b));
      case LESS -> truth(a.compareTo(b) < 0);
      default -> {
        int bits = width(b);
        if (a.bitLength() < bits && (this == SIGNED || a.signum() >= 0)) {
          yield a;
        }
        BigInteger modulus = BigInteger.ONE.shiftLeft(bits);
        BigInteger low = a.and(modulus.subtract(BigInteger.ONE));
        yield this == SIGNED && bits > 0 && low.testBit(bits - 1) ? low.subtract(modulus) : low;
      }
    };
  }

  private Number reals(double a, double b) {
    if ((this == DIVIDE || this == REMAINDER) && b == 0) {
      throw new ArithmeticException("division by zero");
    }
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case REMAINDER -> a % b;
      case POWER -> StrictMath.pow(a, b);
      case EQUAL -> truth(a == b);
      case LESS -> truth(a < b);
      default -> throw new ArithmeticException("an operation on bits needs integers");
    };
  }

  private static int width(BigInteger bits) {
    if (bits.signum() < 0 || bits.compareTo(BigInteger.valueOf(MAX_BITS)) > 0) {
      throw new ArithmeticException("an integer needs from 0 to " + MAX_BITS + " bits");
    }
    return bits.intValue();
  }

  private static BigInteger integer(Number a) {
    return a instanceof BigInteger integer
        ? integer
        : new BigDecimal(a.doubleValue()).toBigInteger();
  }

  private static BigInteger truth(boolean value) {
    return value ? BigInteger.ONE : BigInteger.ZERO;
  }
}
