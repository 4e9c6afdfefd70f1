package org.qweft.codes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A subspace over GF(2) that grows by one vector at a time. */
public final class Span {
  /** By its lowest one, which no other has as its lowest. */
  private final List<@Nullable BitSet> basis = new ArrayList<>();

  private int rank;

  public static Span ofRows(BitMatrix matrix) {
    Span span = new Span();
    IntStream.range(0, matrix.rows()).forEach(row -> span.add(matrix.row(row)));
    return span;
  }

  public static BitSet vector(IntStream ones) {
    BitSet vector = new BitSet();
    ones.forEach(vector::flip);
    return vector;
  }

  public int rank() {
    return rank;
  }

  public boolean contains(BitSet vector) {
    return reduce(vector).isEmpty();
  }

  /** Returns whether the span has grown. */
  public boolean add(BitSet vector) {
    BitSet rest = reduce(vector);
    if (rest.isEmpty()) {
      return false;
    }
    basis.addAll(Collections.nCopies(Math.max(0, rest.nextSetBit(0) + 1 - basis.size()), null));
    basis.set(rest.nextSetBit(0), rest);
    rank++;
    return true;
  }

  /** The vector plus members of the span, so that its lowest one is as high as can be. */
  public BitSet reduce(BitSet vector) {
    BitSet rest = (BitSet) vector.clone();
    for (int one = rest.nextSetBit(0); one >= 0 && one < basis.size(); one = rest.nextSetBit(one)) {
      BitSet member = basis.get(one);
      if (member == null) {
        break;
      }
      rest.xor(member);
    }
    return rest;
  }
}
