package org.qweft.simulator.verify;

/** A matrix on one qubit. Each entry has its real and then its imaginary part, row by row. */
final class Unitary {
  private static final double TOLERANCE = 1e-9;
  private static final double ROOT = Math.sqrt(0.5);
  static final Unitary H = new Unitary(ROOT, 0, ROOT, 0, ROOT, 0, -ROOT, 0);
  static final Unitary X = new Unitary(0, 0, 1, 0, 1, 0, 0, 0);
  static final Unitary Z = phase(Math.PI);

  private final double[] parts;

  private Unitary(double... parts) {
    this.parts = parts;
  }

  static Unitary phase(double angle) {
    return new Unitary(1, 0, 0, 0, 0, 0, Math.cos(angle), Math.sin(angle));
  }

  /** The product in which {@code first} acts first. */
  Unitary after(Unitary first) {
    double[] product = new double[parts.length];
    for (int row = 0; row < 2; row++) {
      for (int column = 0; column < 2; column++) {
        for (int k = 0; k < 2; k++) {
          int left = at(row, k);
          int right = at(k, column);
          product[at(row, column)] +=
              parts[left] * first.parts[right] - parts[left + 1] * first.parts[right + 1];
          product[at(row, column) + 1] +=
              parts[left] * first.parts[right + 1] + parts[left + 1] * first.parts[right];
        }
      }
    }
    return new Unitary(product);
  }

  Unitary inverse() {
    return new Unitary(
        parts[0], -parts[1], parts[4], -parts[5], parts[2], -parts[3], parts[6], -parts[7]);
  }

  /** Whether it takes 0 and 1 to basis states. */
  boolean isBasisMap() {
    return weight(0, 0) < TOLERANCE * TOLERANCE || weight(0, 1) < TOLERANCE * TOLERANCE;
  }

  /** Whether a measurement after it gives each outcome equally often. */
  boolean isUnbiased() {
    return Math.abs(weight(0, 0) - 0.5) < TOLERANCE;
  }

  double weight(int row, int column) {
    return Math.pow(parts[at(row, column)], 2) + Math.pow(parts[at(row, column) + 1], 2);
  }

  double angle(int row, int column) {
    return Math.atan2(parts[at(row, column) + 1], parts[at(row, column)]);
  }

  private static int at(int row, int column) {
    return 4 * row + 2 * column;
  }
}
