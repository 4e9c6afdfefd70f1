package org.qweft.api.program;

import java.math.BigInteger;

/** What a program holds as written, under the QDK's names. */
public record LogicalCounts(
    int numQubits,
    BigInteger tCount,
    BigInteger cczCount,
    BigInteger rotationCount,
    BigInteger rotationDepth,
    BigInteger measurementCount) {
  /** Those of a program that does nothing. */
  public static final LogicalCounts NONE =
      new LogicalCounts(
          0, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO);
}
