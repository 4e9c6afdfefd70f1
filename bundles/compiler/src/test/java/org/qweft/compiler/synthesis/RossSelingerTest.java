package org.qweft.compiler.synthesis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RossSelingerTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1e-3, 1e-6, 1e-10})
  void aWordIsThatNearItsRotationWithAboutThreeTGatesForEachBit(double accuracy) {
    double[] angles = new Random(1).doubles(20, -10, 10).toArray();
    double mean =
        Arrays.stream(angles)
            .mapToLong(angle -> checkedTCount(angle, accuracy))
            .average()
            .orElseThrow();
    assertThat(mean).isLessThan(-3 * Math.log(accuracy) / Math.log(2) + 10);
  }

  @ParameterizedTest
  @ValueSource(
      doubles = {0, 1e-8, 3e-6, 1e-3, Math.PI / 4 + 2e-6, Math.PI / 2 - 1e-5, Math.PI / 128, 1e6})
  void anglesNearACliffordTakeAtMostAboutFourForEachBit(double angle) {
    assertThat(checkedTCount(angle, 1e-6)).isLessThan(4 * 20 + 12);
  }

  /** Follows the gate's first column, kept at determinant 1. */
  private static long checkedTCount(double angle, double accuracy) {
    String gates = RossSelinger.gates(angle, accuracy);
    double[] v = {1, 0, 0, 0};
    for (char gate : gates.toCharArray()) {
      double r = Math.sqrt(0.5);
      double c = Math.cos(gate == 'T' ? Math.PI / 8 : Math.PI / 4);
      double s = Math.sin(gate == 'T' ? Math.PI / 8 : Math.PI / 4);
      v =
          gate == 'H'
              ? new double[] {
                -r * (v[1] + v[3]), r * (v[0] + v[2]), -r * (v[1] - v[3]), r * (v[0] - v[2])
              }
              : new double[] {
                c * v[0] + s * v[1], c * v[1] - s * v[0], c * v[2] - s * v[3], c * v[3] + s * v[2]
              };
    }
    double sign = Math.signum(v[0] * Math.cos(angle / 2) - v[1] * Math.sin(angle / 2));
    double distance =
        Math.hypot(
            Math.hypot(sign * v[0] - Math.cos(angle / 2), sign * v[1] + Math.sin(angle / 2)),
            Math.hypot(v[2], v[3]));
    assertThat(distance).as("angle %s", angle).isLessThanOrEqualTo(accuracy + 1e-13);
    return gates.chars().filter(gate -> gate == 'T').count();
  }
}
