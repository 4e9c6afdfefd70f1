package org.qweft.simulator;

/** A complex number. */
record Amplitude(double re, double im) {
  static final Amplitude ONE = new Amplitude(1, 0);

  Amplitude plus(Amplitude other) {
    return new Amplitude(re + other.re, im + other.im);
  }

  Amplitude times(Amplitude other) {
    return new Amplitude(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Amplitude times(double factor) {
    return new Amplitude(re * factor, im * factor);
  }

  /** Multiplies by a power of i. */
  Amplitude turn(int quarters) {
    return switch (quarters & 3) {
      case 0 -> this;
      case 1 -> new Amplitude(-im, re);
      case 2 -> new Amplitude(-re, -im);
      default -> new Amplitude(im, -re);
    };
  }

  double norm() {
    return re * re + im * im;
  }
}
