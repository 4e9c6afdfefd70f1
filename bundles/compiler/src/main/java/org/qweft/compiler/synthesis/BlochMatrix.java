package org.qweft.compiler.synthesis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Clifford+T gate as a rotation of the Bloch sphere: rows x, y and z, over sqrt(2)^tCount. */
record BlochMatrix(List<Cyclotomic> x, List<Cyclotomic> y, List<Cyclotomic> z, int tCount) {
  private static final List<String> SYLLABLES = List.of("T", "HT", "SHT");

  /** The gate with first column (u, t) / sqrt(2)^k and determinant 1. */
  static BlochMatrix of(Cyclotomic u, Cyclotomic t, int k) {
    Cyclotomic uu = u.conjugate().times(u.conjugate());
    Cyclotomic tt = t.times(t);
    Cyclotomic ut = u.times(t);
    // For each of X, Y and Z: the lower left and the upper left entry of its image.
    List<Cyclotomic> lower =
        List.of(
            uu.minus(tt),
            Cyclotomic.I.times(uu.plus(tt)),
            t.times(u.conjugate()).plus(t.times(u.conjugate())));
    List<Cyclotomic> upper =
        List.of(
            ut.plus(ut.conjugate()).negate(),
            Cyclotomic.I.times(ut.minus(ut.conjugate())),
            u.squaredSize().minus(t.squaredSize()));
    return new BlochMatrix(
            map(lower, entry -> entry.plus(entry.conjugate())),
            map(lower, entry -> Cyclotomic.I.times(entry.conjugate().minus(entry))),
            map(upper, entry -> entry.plus(entry)),
            2 * k + 2)
        .reduced();
  }

  /** The normal form of Matsumoto and Amano, which has the fewest T gates, as a matrix product. */
  String word() {
    StringBuilder word = new StringBuilder();
    BlochMatrix rest = this;
    while (rest.tCount > 0) {
      BlochMatrix before = rest;
      String syllable =
          SYLLABLES.stream()
              .filter(letters -> before.without(letters).tCount < before.tCount)
              .findFirst()
              .orElseThrow();
      word.append(syllable);
      rest = rest.without(syllable);
    }
    Deque<String> cliffords = new ArrayDeque<>(List.of(""));
    while (!rest.without(cliffords.element()).isIdentity()) {
      String shorter = cliffords.remove();
      cliffords.addAll(List.of(shorter + "H", shorter + "S"));
    }
    return word + cliffords.element();
  }

  private boolean isIdentity() {
    return x.get(0).equals(Cyclotomic.ONE) && y.get(1).equals(Cyclotomic.ONE);
  }

  /** Takes these gates off the left. */
  private BlochMatrix without(String letters) {
    BlochMatrix m = this;
    for (int i = 0; i < letters.length(); i++) {
      m =
          switch (letters.charAt(i)) {
            case 'H' -> new BlochMatrix(m.z, map(m.y, Cyclotomic::negate), m.x, m.tCount);
            case 'S' -> new BlochMatrix(m.y, map(m.x, Cyclotomic::negate), m.z, m.tCount);
            default ->
                new BlochMatrix(
                        zip(m.x, m.y, Cyclotomic::plus),
                        zip(m.y, m.x, Cyclotomic::minus),
                        map(m.z, Cyclotomic.ROOT_TWO::times),
                        m.tCount + 1)
                    .reduced();
          };
    }
    return m;
  }

  private BlochMatrix reduced() {
    boolean even = Stream.of(x, y, z).flatMap(List::stream).allMatch(Cyclotomic::hasRootTwo);
    return even
        ? new BlochMatrix(
                map(x, Cyclotomic::overRootTwo),
                map(y, Cyclotomic::overRootTwo),
                map(z, Cyclotomic::overRootTwo),
                tCount - 1)
            .reduced()
        : this;
  }

  private static List<Cyclotomic> map(List<Cyclotomic> row, UnaryOperator<Cyclotomic> change) {
    return row.stream().map(change).toList();
  }

  private static List<Cyclotomic> zip(
      List<Cyclotomic> a, List<Cyclotomic> b, BinaryOperator<Cyclotomic> join) {
    return IntStream.range(0, a.size()).mapToObj(i -> join.apply(a.get(i), b.get(i))).toList();
  }
}
