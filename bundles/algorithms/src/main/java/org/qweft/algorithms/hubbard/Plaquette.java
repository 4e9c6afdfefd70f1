package org.qweft.algorithms.hubbard;

import java.util.Arrays;

/**
 * The torus of side 2, which is small enough to solve. Its four sites form a ring whose bonds count
 * twice.
 */
final class Plaquette {
  private static final int SITES = 4;
  private static final int STATES = 1 << (2 * SITES);
  private static final int ROUNDS = 4000;

  /** Up spins on the even sites of the ring, in the low bits, and down spins on the odd ones. */
  private static final int NEEL = 0b1010_0101;

  private Plaquette() {}

  /** The Neel state's squared overlap with the lowest level that it meets, by the power method. */
  static double neelOverlap(double u) {
    double[] state = new double[STATES];
    state[NEEL] = 1;
    for (int round = 0; round < ROUNDS; round++) {
      double[] next = shifted(state, u);
      double norm = Math.sqrt(Arrays.stream(next).map(amplitude -> amplitude * amplitude).sum());
      state = Arrays.stream(next).map(amplitude -> amplitude / norm).toArray();
    }
    return state[NEEL] * state[NEEL];
  }

  /** Applies c - H, where c is above H's norm, so that the lowest level grows fastest. */
  private static double[] shifted(double[] state, double u) {
    double[] next = new double[STATES];
    for (int from = 0; from < STATES; from++) {
      int single = Integer.bitCount((from ^ (from >> SITES)) % (1 << SITES));
      next[from] += (2 * SITES + u - u / 4 * (SITES - 2 * single)) * state[from];
      for (int mode = 0; mode < 2 * SITES; mode++) {
        boolean closesRing = mode % SITES == SITES - 1;
        int bond = 1 << mode | 1 << (closesRing ? mode - SITES + 1 : mode + 1);
        if (Integer.bitCount(from & bond) == 1) {
          // Of a spin's two particles, one that closes the ring passes the other.
          next[from ^ bond] += (closesRing ? -2 : 2) * state[from];
        }
      }
    }
    return next;
  }
}
