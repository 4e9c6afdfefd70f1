package org.qweft.algorithms.curve;

import java.math.BigInteger;
import java.util.List;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Gate;

/**
 * Sums and doublings modulo p. The exact forms serve any odd p. The fast forms are for p = 2^n - c
 * with a small c, and look at only some bits: each is wrong on about 2^-40 of random inputs.
 */
record FieldGates(Adders adders, BigInteger p, int flag) {
  /** A carry runs further than this, or so many top bits are equal, only by a rare chance. */
  static final int MARGIN = 40;

  boolean hasFastForms() {
    return 2 * lowBits() <= p.bitLength();
  }

  private BigInteger gap() {
    return BigInteger.ONE.shiftLeft(p.bitLength()).subtract(p);
  }

  private int lowBits() {
    return gap().bitLength() + MARGIN;
  }

  /** Adds a to the sum. The fast form is also wrong where the plain sum is exactly p. */
  void add(List<Integer> control, List<Integer> a, List<Integer> sum, boolean isFast) {
    if (isFast) {
      adders.add(control, a, sum, List.of(flag));
      reduceFast(sum);
      int from = a.size() - MARGIN;
      adders
          .from(from)
          .compare(control, sum.subList(from, a.size()), a.subList(from, a.size()), flag);
    } else {
      adders.addModulo(control, a, sum, Values.of(p), flag);
    }
  }

  void twice(List<Integer> value) {
    adders.shiftUp(Circuit.joined(value, List.of(flag)));
    if (hasFastForms()) {
      reduceFast(value);
    } else {
      adders.reduce(value, Values.of(p), flag);
    }
    adders.circuit().apply(Gate.CX, value.get(0), flag);
  }

  /** Takes a value other than 0 to p less that value. */
  void negate(List<Integer> value) {
    adders.circuit().each(Gate.X, value);
    adders.add(Adders.NONE, Values.of(p.add(BigInteger.ONE)), value, Adders.NONE);
  }

  /** The flag stands for 2^n, which is c modulo p. */
  private void reduceFast(List<Integer> value) {
    adders.add(List.of(flag), Values.of(gap()), value.subList(0, lowBits()), Adders.NONE);
  }
}
