package org.qweft.algorithms.circuit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/** Short names for the classical expressions that the algorithms use. */
public final class Values {
  private Values() {}

  public static Expr of(BigInteger value) {
    return new Expr.Constant(value);
  }

  public static Expr bit(Expr value, int place) {
    return Expr.of(Operator.BIT, value, Expr.integer(place));
  }

  public static Expr xor(Expr a, Expr b) {
    return Expr.of(Operator.XOR, a, b);
  }

  public static Expr plus(Expr value, long more) {
    return Expr.of(Operator.ADD, value, Expr.integer(more));
  }

  public static Expr times(Expr value, long factor) {
    return Expr.of(Operator.MULTIPLY, value, Expr.integer(factor));
  }

  /** The parity of the bits that are set in both. */
  public static Expr parity(Expr a, Expr b) {
    return bit(Expr.of(Operator.POPCOUNT, Expr.of(Operator.AND, a, b)), 0);
  }

  /** A number from 0 to below the bound, all but uniformly. */
  public static BigInteger below(BigInteger bound, RandomGenerator random) {
    byte[] bytes = new byte[bound.bitLength() / Byte.SIZE + Long.BYTES];
    random.nextBytes(bytes);
    return new BigInteger(1, bytes).mod(bound);
  }

  /** The registers of one result of a run, in the order of the program's outputs. */
  public static List<BigInteger> registers(String result) {
    List<BigInteger> values = new ArrayList<>();
    for (String bits : result.split(" ", -1)) {
      values.add(0, new BigInteger(bits, 2));
    }
    return values;
  }
}
