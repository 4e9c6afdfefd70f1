package org.qweft.api.program;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * Classical data: whole numbers at the places 0 to {@code size - 1}. A table is compared by
 * identity.
 *
 * <p>A table is either given in full, or makes its entries on demand. Only the simulator and the
 * backends read one of the second kind, so it may be far too large to hold.
 */
public final class Table {
  private static final int MOST_KEPT = 1 << 16;

  private final String name;
  private final long size;
  private final LongFunction<BigInteger> entries;
  private final boolean isGiven;

  /**
   * The coefficients from each first place on. A lookup reads each many times, and lookups that run
   * side by side take turns.
   */
  private final Map<Long, BigInteger[]> kept = new HashMap<>();

  private long keptCount;

  private Table(String name, long size, LongFunction<BigInteger> entries, boolean isGiven) {
    this.name = name;
    this.size = size;
    this.entries = entries;
    this.isGiven = isGiven;
  }

  /** A table with these entries. */
  public static Table of(String name, List<BigInteger> entries) {
    List<BigInteger> own = List.copyOf(entries);
    return new Table(name, own.size(), place -> own.get((int) place), true);
  }

  /** A table whose entries are made when they are read. The function must always give the same. */
  public static Table onDemand(String name, long size, LongFunction<BigInteger> entries) {
    return new Table(name, size, entries, false);
  }

  public String name() {
    return name;
  }

  public long size() {
    return size;
  }

  public boolean isGiven() {
    return isGiven;
  }

  /** The entry, or an {@link ArithmeticException} if the table has no such place. */
  public BigInteger get(long place) {
    if (place < 0 || place >= size) {
      throw new ArithmeticException(
          name + "[" + place + "] is out of range: " + name + " has " + size + " entries");
    }
    return entries.apply(place);
  }

  /**
   * The XOR of the entries at {@code first + a}, for every a whose bits lie within {@code bits}. In
   * turn, the entry at {@code first + a} is the XOR of the coefficients whose bits lie within a.
   */
  public synchronized BigInteger coefficient(long first, int bits) {
    if (bits == 0) {
      return get(first);
    }
    BigInteger[] own = kept.get(first);
    if (own == null || own.length <= bits) {
      get(first + bits);
      own = transformed(first, (int) Math.min(2L * Integer.highestOneBit(bits), size - first));
      keptCount += own.length;
      if (keptCount > MOST_KEPT) {
        kept.clear();
        keptCount = own.length;
      }
      kept.put(first, own);
    }
    return own[bits];
  }

  private BigInteger[] transformed(long first, int count) {
    BigInteger[] values = new BigInteger[count];
    Arrays.setAll(values, place -> get(first + place));
    for (int bit = 1; bit < count; bit *= 2) {
      for (int place = bit; place < count; place++) {
        values[place] = (place & bit) == 0 ? values[place] : values[place].xor(values[place - bit]);
      }
    }
    return values;
  }
}
