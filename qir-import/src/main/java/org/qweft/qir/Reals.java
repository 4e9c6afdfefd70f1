package org.qweft.qir;

/**
 * LLVM's half, float and double: their rounding and their bits. Every value is held as a double.
 */
final class Reals {
  private static final int HALF_FRACTION = 10;
  private static final int HALF_LEAST_EXPONENT = -14;
  private static final int HALF_INFINITY = 0x7C00;
  private static final int HALF_SIGN = 0x8000;

  private Reals() {}

  /** The nearest value that a real of so many bits can hold. */
  static double round(double value, long width) {
    return fromBits(toBits(value, width), width);
  }

  static long toBits(double value, long width) {
    if (width != Short.SIZE) {
      return width == Float.SIZE
          ? Float.floatToRawIntBits((float) value) & 0xFFFFFFFFL
          : Double.doubleToRawLongBits(value);
    }
    int exponent = Math.max(HALF_LEAST_EXPONENT, Math.getExponent(value));
    // The leading 1 of a normal number carries into the exponent's field.
    long bits =
        ((long) (exponent - HALF_LEAST_EXPONENT) << HALF_FRACTION)
            + (long) Math.rint(Math.scalb(Math.abs(value), HALF_FRACTION - exponent));
    return Math.min(HALF_INFINITY, bits) | (Math.copySign(1, value) < 0 ? HALF_SIGN : 0);
  }

  static boolean isFinite(long bits, long width) {
    return Double.isFinite(decode(bits, width));
  }

  static double fromBits(long bits, long width) {
    if (!isFinite(bits, width)) {
      throw new ArithmeticException("the result is not a finite number");
    }
    return decode(bits, width);
  }

  private static double decode(long bits, long width) {
    return width == Short.SIZE
        ? half((int) bits)
        : width == Float.SIZE ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }

  private static double half(int bits) {
    int field = (bits & HALF_INFINITY) >> HALF_FRACTION;
    int fraction = (bits & ((1 << HALF_FRACTION) - 1)) | (field == 0 ? 0 : 1 << HALF_FRACTION);
    double size =
        (bits & HALF_INFINITY) == HALF_INFINITY
            ? Double.NaN
            : Math.scalb(
                (double) fraction, Math.max(1, field) - 1 + HALF_LEAST_EXPONENT - HALF_FRACTION);
    return (bits & HALF_SIGN) == 0 ? size : -size;
  }
}
