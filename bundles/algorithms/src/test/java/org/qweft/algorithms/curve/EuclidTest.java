package org.qweft.algorithms.curve;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qweft.algorithms.circuit.Values;

class EuclidTest {
  @Test
  void theTrimmedStepsOnSecp256k1FailOnFewInputs() {
    Euclid euclid = new Euclid(Curve.SECP256K1.p());
    RandomGenerator random = new SplittableRandom(1);
    assertThat(euclid.steps()).isEqualTo(402);
    assertThat(
            Stream.generate(() -> Values.below(Curve.SECP256K1.p(), random))
                .limit(20_000)
                .filter(x -> !euclid.ends(x))
                .count())
        .isLessThan(5);
    assertThat(euclid.ends(BigInteger.ZERO)).isFalse();
  }

  @Test
  void theGeneratorOfSecp256k1HasItsOrder() {
    Optional<Curve.Point> generator = Optional.of(Curve.SECP256K1_GENERATOR);
    assertThat(Curve.SECP256K1.times(Curve.SECP256K1_ORDER, generator)).isEmpty();
    assertThat(Curve.SECP256K1.times(Curve.SECP256K1_ORDER.add(BigInteger.ONE), generator))
        .isEqualTo(generator);
  }
}
