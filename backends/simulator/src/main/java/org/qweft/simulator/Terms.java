package org.qweft.simulator;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The terms of a {@link Group}: distinct sets of destabilisers, each with an amplitude. A gate of
 * arithmetic passes over thousands of them, so they lie in flat arrays.
 */
final class Terms {
  /** A Pauli as i^phase D^flips S^signs, in the group's destabilisers D and stabilisers S. */
  record Action(BitSet flips, BitSet signs, int phase) {
    /** Whether every term is an eigenstate of the Pauli. */
    boolean isDiagonal() {
      return flips.isEmpty();
    }
  }

  private static final double NEGLIGIBLE = 1e-22;
  private static final Amplitude[] TURNS =
      IntStream.range(0, 4).mapToObj(Amplitude.ONE::turn).toArray(Amplitude[]::new);

  /** Term t has its set in the {@code words} longs from {@code t * words} on. */
  private final long[] sets;

  private final int words;
  private final double[] re;
  private final double[] im;

  /** While terms are added: a hash table, with open addressing, of each term's number plus 1. */
  private int[] places = {};

  private int count;

  /** The destabilisers that any term has. */
  private BitSet support = new BitSet();

  private Terms(int capacity, int words) {
    this.words = words;
    sets = new long[(capacity + 1) * words];
    re = new double[capacity + 1];
    im = new double[capacity + 1];
  }

  /** The stabiliser state itself. */
  static Terms one() {
    Terms one = new Terms(1, 1);
    one.re[one.count++] = 1;
    return one;
  }

  int count() {
    return count;
  }

  /** One of those destabilisers, and if possible one that no term has. */
  int pivot(BitSet among) {
    BitSet unused = (BitSet) among.clone();
    unused.andNot(support);
    return (unused.isEmpty() ? among : unused).length() - 1;
  }

  boolean has(int destabiliser) {
    return support.get(destabiliser);
  }

  boolean hasAny(BitSet destabilisers) {
    return support.intersects(destabilisers);
  }

  Map<BitSet, Amplitude> asMap() {
    Map<BitSet, Amplitude> map = new LinkedHashMap<>();
    for (int term = 0; term < count; term++) {
      map.put(
          BitSet.valueOf(Arrays.copyOfRange(sets, term * words, (term + 1) * words)),
          new Amplitude(re[term], im[term]));
    }
    return map;
  }

  /** The tensor product with terms on other destabilisers. */
  Terms times(Terms other) {
    if (other.support.isEmpty() || support.isEmpty()) {
      return support.isEmpty() ? other : this;
    }
    Terms product = new Terms(count * other.count, Math.max(words, other.words));
    for (int theirs = 0; theirs < other.count; theirs++) {
      long[] set =
          Arrays.copyOf(
              Arrays.copyOfRange(other.sets, theirs * other.words, (theirs + 1) * other.words),
              product.words);
      Amplitude factor = new Amplitude(other.re[theirs], other.im[theirs]);
      for (int term = 0; term < count; term++) {
        product.add(this, term, set, factor);
      }
    }
    return product.finished();
  }

  /** After exp(-i angle P / 2). */
  Terms rotated(Action pauli, double angle) {
    Terms sum = next(pauli, pauli.isDiagonal() ? count : 2 * count, !pauli.isDiagonal());
    long[] none = new long[sum.words];
    long[] flips = sum.padded(pauli.flips());
    long[] signs = padded(pauli.signs());
    Amplitude stays = Amplitude.ONE.times(Math.cos(angle / 2));
    Amplitude[] moves =
        Arrays.stream(TURNS)
            .map(turn -> turn.turn(pauli.phase() + 3).times(Math.sin(angle / 2)))
            .toArray(Amplitude[]::new);
    for (int term = 0; term < count; term++) {
      Amplitude moved = moves[2 * parity(term, signs)];
      if (pauli.isDiagonal()) {
        sum.add(this, term, none, stays.plus(moved));
      } else {
        sum.add(this, term, none, stays);
        sum.add(this, term, flips, moved);
      }
    }
    return sum.finished();
  }

  /** After the Pauli has acted on the terms where both of two diagonal Paulis are -1. */
  Terms controlled(Action first, Action second, Action pauli) {
    Terms result = next(pauli, count, false);
    long[] none = new long[result.words];
    long[] flips = result.padded(pauli.flips());
    long[] signs = padded(pauli.signs());
    long[] a = padded(first.signs());
    long[] b = padded(second.signs());
    for (int term = 0; term < count; term++) {
      boolean acts = parity(term, a) != first.phase() / 2 && parity(term, b) != second.phase() / 2;
      result.add(
          this,
          term,
          acts ? flips : none,
          TURNS[acts ? (pauli.phase() + 2 * parity(term, signs)) % 4 : 0]);
    }
    return result.finished();
  }

  /**
   * The same state once the Pauli has taken the place of the pivot's stabiliser. The terms that
   * then have the pivot are those where the Pauli is -1.
   */
  Terms split(Action pauli, int pivot) {
    Terms both = next(pauli, 2 * count, has(pivot) && !pauli.isDiagonal());
    long[] signs = padded(pauli.signs());
    long[] none = new long[both.words];
    long[] marked = both.padded(bit(pivot));
    long[] flips = both.padded(pauli.flips());
    long[] flipsMarked =
        IntStream.range(0, both.words).mapToLong(word -> flips[word] ^ marked[word]).toArray();
    long[] own = padded(bit(pivot));
    for (int term = 0; term < count; term++) {
      int quarters = (pauli.phase() + 2 * parity(term, signs)) % 4;
      boolean hasPivot = parity(term, own) == 1;
      if (pauli.isDiagonal()) {
        both.add(this, term, hasPivot == (quarters == 2) ? none : marked, Amplitude.ONE);
      } else {
        both.add(this, term, hasPivot ? flips : none, TURNS[hasPivot ? quarters : 0]);
        both.add(
            this, term, hasPivot ? flipsMarked : marked, TURNS[hasPivot ? (quarters + 2) % 4 : 0]);
      }
    }
    return both.finished();
  }

  /** The chance of the terms that have that destabiliser. */
  double weight(int destabiliser) {
    long[] own = padded(bit(destabiliser));
    double weight = 0;
    for (int term = 0; term < count; term++) {
      weight += parity(term, own) * norm(term);
    }
    return weight;
  }

  /** The terms that have that destabiliser, or those that lack it, all without it. */
  Terms where(int destabiliser, boolean has) {
    Terms kept = new Terms(count, words);
    long[] own = padded(bit(destabiliser));
    long[] change = has ? own : new long[words];
    for (int term = 0; term < count; term++) {
      if ((parity(term, own) == 1) == has) {
        kept.add(this, term, change, Amplitude.ONE);
      }
    }
    return kept.finished();
  }

  /** Room for the terms that the Pauli leads to. With {@code merges}, several may have one set. */
  private Terms next(Action pauli, int capacity, boolean merges) {
    int length = Math.max(pauli.flips().length(), pauli.isDiagonal() ? pauli.signs().length() : 0);
    Terms next = new Terms(capacity, Math.max(support.length(), length) / Long.SIZE + 1);
    next.places = new int[merges ? 4 * Integer.highestOneBit(capacity) : 0];
    return next;
  }

  /** Adds another's term, with those destabilisers flipped and its amplitude multiplied. */
  private void add(Terms from, int term, long[] flips, Amplitude factor) {
    long hash = 0;
    for (int word = 0; word < words; word++) {
      long set = (word < from.words ? from.sets[term * from.words + word] : 0) ^ flips[word];
      sets[count * words + word] = set;
      hash = (Long.rotateLeft(hash, 29) ^ set) * 0x9E3779B97F4A7C15L;
    }
    int own = places.length == 0 ? count : find(hash);
    re[own] += from.re[term] * factor.re() - from.im[term] * factor.im();
    im[own] += from.re[term] * factor.im() + from.im[term] * factor.re();
    count += own == count ? 1 : 0;
  }

  /**
   * The number of the term whose set equals the one just past the last, which is that one if it is
   * new.
   */
  private int find(long hash) {
    int place = (int) (hash >>> (Long.SIZE - Integer.numberOfTrailingZeros(places.length)));
    for (; places[place] != 0; place = (place + 1) & (places.length - 1)) {
      int other = places[place] - 1;
      if (Arrays.equals(
          sets, other * words, (other + 1) * words, sets, count * words, (count + 1) * words)) {
        return other;
      }
    }
    places[place] = count + 1;
    return count;
  }

  /** Normalises the terms, and drops those that have cancelled. */
  private Terms finished() {
    double weight = 0;
    for (int term = 0; term < count; term++) {
      weight += norm(term);
    }
    double scale = 1 / Math.sqrt(weight);
    long[] any = new long[words];
    int kept = 0;
    for (int term = 0; term < count; term++) {
      if (norm(term) >= NEGLIGIBLE * weight) {
        for (int word = 0; word < words; word++) {
          sets[kept * words + word] = sets[term * words + word];
          any[word] |= sets[kept * words + word];
        }
        re[kept] = scale * re[term];
        im[kept++] = scale * im[term];
      }
    }
    count = kept;
    support = BitSet.valueOf(any);
    places = new int[0];
    return this;
  }

  private double norm(int term) {
    return re[term] * re[term] + im[term] * im[term];
  }

  private int parity(int term, long[] mask) {
    long odd = 0;
    for (int word = 0; word < words; word++) {
      odd ^= sets[term * words + word] & mask[word];
    }
    return Long.bitCount(odd) & 1;
  }

  private long[] padded(BitSet set) {
    return Arrays.copyOf(set.toLongArray(), words);
  }

  private static BitSet bit(int place) {
    BitSet set = new BitSet();
    set.set(place);
    return set;
  }
}
