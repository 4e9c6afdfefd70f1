package org.qweft.compiler.synthesis;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A four-dimensional lattice, reduced by the LLL algorithm, whose points near a centre can be
 * listed.
 */
final class Lattice {
  static final MathContext PRECISION = new MathContext(90);

  private static final int SIZE = 4;

  private final List<BigDecimal[]> basis;
  private final List<Cyclotomic> labels;
  private final BigDecimal[][] orthogonal = new BigDecimal[SIZE][];
  private final BigDecimal[] lengths = new BigDecimal[SIZE];
  private int visitsLeft;

  /** The lattice of all cyclotomic integers under a linear map. */
  Lattice(Function<Cyclotomic, BigDecimal[]> embedding) {
    labels =
        new ArrayList<>(
            List.of(
                Cyclotomic.ONE,
                Cyclotomic.of(0, 1, 0, 0),
                Cyclotomic.I,
                Cyclotomic.of(0, 0, 0, 1)));
    basis = new ArrayList<>(labels.stream().map(embedding).toList());
    int i = 0;
    while (i < SIZE) {
      for (int j = i - 1; j >= 0; j--) {
        labels.set(
            i,
            labels
                .get(i)
                .minus(labels.get(j).times(Cyclotomic.of(nearest(along(basis.get(i), j))))));
        basis.set(i, embedding.apply(labels.get(i)));
      }
      orthogonal[i] = basis.get(i);
      for (int j = 0; j < i; j++) {
        orthogonal[i] = minus(orthogonal[i], along(orthogonal[i], j), orthogonal[j]);
      }
      lengths[i] = dot(orthogonal[i], orthogonal[i]);
      if (i > 0 && 2 * lengths[i].doubleValue() < lengths[i - 1].doubleValue()) {
        Collections.swap(basis, i, i - 1);
        Collections.swap(labels, i, i - 1);
        i--;
      } else {
        i++;
      }
    }
  }

  /**
   * Tries points of the ball from its centre outwards, until one gives a result or the visits are
   * used up.
   */
  <T> Optional<T> search(
      BigDecimal[] centre,
      double squaredRadius,
      int visits,
      Function<Cyclotomic, Optional<T>> attempt) {
    visitsLeft = visits;
    return search(SIZE - 1, centre, Cyclotomic.ZERO, squaredRadius, attempt);
  }

  private <T> Optional<T> search(
      int level,
      BigDecimal[] offset,
      Cyclotomic point,
      double room,
      Function<Cyclotomic, Optional<T>> attempt) {
    if (level < 0) {
      return attempt.apply(point);
    }
    BigDecimal ideal = along(offset, level);
    BigInteger nearest = nearest(ideal);
    double miss = ideal.subtract(new BigDecimal(nearest)).doubleValue();
    Optional<T> found = Optional.empty();
    for (int turn = 0; found.isEmpty() && visitsLeft-- > 0; turn++) {
      long step = (turn + 1L) / 2 * ((turn % 2 == 1) == (miss >= 0) ? 1 : -1);
      double left = room - (miss - step) * (miss - step) * lengths[level].doubleValue();
      if (left < 0) {
        break;
      }
      BigInteger times = nearest.add(BigInteger.valueOf(step));
      found =
          search(
              level - 1,
              minus(offset, new BigDecimal(times), basis.get(level)),
              point.plus(labels.get(level).times(Cyclotomic.of(times))),
              left,
              attempt);
    }
    return found;
  }

  private BigDecimal along(BigDecimal[] vector, int direction) {
    return dot(vector, orthogonal[direction]).divide(lengths[direction], PRECISION);
  }

  private static BigInteger nearest(BigDecimal value) {
    return value.setScale(0, RoundingMode.HALF_EVEN).toBigInteger();
  }

  private static BigDecimal[] minus(BigDecimal[] a, BigDecimal times, BigDecimal[] b) {
    return IntStream.range(0, SIZE)
        .mapToObj(i -> a[i].subtract(times.multiply(b[i]), PRECISION))
        .toArray(BigDecimal[]::new);
  }

  private static BigDecimal dot(BigDecimal[] a, BigDecimal[] b) {
    return IntStream.range(0, SIZE)
        .mapToObj(i -> a[i].multiply(b[i]))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .round(PRECISION);
  }
}
