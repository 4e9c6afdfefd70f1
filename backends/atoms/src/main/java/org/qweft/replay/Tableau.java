package org.qweft.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stabiliser state, kept as sparse generators with no destabilisers. The checks that were
 * measured last are among the generators, so a gate or a repeated round costs the same on a floor
 * of any size.
 */
final class Tableau {
  /** X or Z on each of some qubits. One that is listed twice drops out. */
  @SuppressWarnings("ArrayRecordComponent")
  record Product(boolean inX, int[] qubits) {}

  /** The operator i^phase X^x Z^z. Bit 2q is the X of qubit q, and bit 2q + 1 its Z. */
  static final class Generator {
    int[] bits;
    int size;
    int phase;

    /** The number of the latest {@link Elimination} that has looked at it. */
    long seenBy;

    Generator(int[] bits, int phase) {
      this.bits = bits;
      this.phase = phase;
      size = bits.length;
    }

    boolean has(int bit) {
      return Arrays.binarySearch(bits, 0, size, bit) >= 0;
    }
  }

  /** For each bit, the generators that have it. */
  private final List<List<Generator>> columns = new ArrayList<>();

  private final BitSet free = new BitSet();
  private final Elimination.Numbers numbers = new Elimination.Numbers();

  List<Generator> column(int bit) {
    return columns.get(bit);
  }

  static int bit(int qubit, boolean inX) {
    return 2 * qubit + (inX ? 0 : 1);
  }

  /** A new qubit in 0. */
  int create() {
    int qubit = free.length() - 1;
    if (qubit >= 0) {
      free.clear(qubit);
      set(qubit, false, false);
      return qubit;
    }
    qubit = columns.size() / 2;
    Collections.addAll(columns, new ArrayList<>(4), new ArrayList<>(4));
    add(new Generator(new int[] {bit(qubit, false)}, 0));
    return qubit;
  }

  void release(int[] qubits, RandomGenerator random) {
    isolate(qubits, random);
    Arrays.stream(qubits).forEach(free::set);
  }

  /** Reads in Z those of the qubits that may be entangled. */
  void isolate(int[] qubits, RandomGenerator random) {
    int[] entangled = Arrays.stream(qubits).filter(qubit -> !isAlone(qubit)).toArray();
    if (entangled.length > 0) {
      read(false, entangled, random);
    }
  }

  private boolean isAlone(int qubit) {
    List<Generator> xs = column(2 * qubit);
    List<Generator> zs = column(2 * qubit + 1);
    return xs.size() + zs.size() == 1 && (xs.isEmpty() ? zs : xs).get(0).size == 1;
  }

  /** Gives a qubit that has been isolated the value in that basis. */
  void set(int qubit, boolean inX, boolean value) {
    List<Generator> other = column(bit(qubit, !inX));
    List<Generator> own = column(bit(qubit, inX));
    if (own.isEmpty()) {
      own.add(other.remove(0));
      own.get(0).bits[0] = bit(qubit, inX);
    }
    own.get(0).phase = value ? 2 : 0;
  }

  void add(Generator generator) {
    for (int i = 0; i < generator.size; i++) {
      column(generator.bits[i]).add(generator);
    }
  }

  void remove(Generator generator) {
    for (int i = 0; i < generator.size; i++) {
      column(generator.bits[i]).remove(generator);
    }
  }

  private void toggle(Generator generator, int bit) {
    int place = Arrays.binarySearch(generator.bits, 0, generator.size, bit);
    if (place >= 0) {
      System.arraycopy(generator.bits, place + 1, generator.bits, place, --generator.size - place);
      column(bit).remove(generator);
    } else {
      place = -place - 1;
      generator.bits =
          generator.size < generator.bits.length
              ? generator.bits
              : Arrays.copyOf(generator.bits, 2 * generator.size + 1);
      System.arraycopy(generator.bits, place, generator.bits, place + 1, generator.size++ - place);
      generator.bits[place] = bit;
      column(bit).add(generator);
    }
  }

  void pauli(boolean isX, int[] qubits) {
    for (int qubit : qubits) {
      for (Generator generator : column(bit(qubit, !isX))) {
        generator.phase ^= 2;
      }
    }
  }

  void cnot(int control, int target) {
    for (Generator generator : column(2 * control)) {
      toggle(generator, 2 * target);
    }
    for (Generator generator : column(2 * target + 1)) {
      toggle(generator, 2 * control + 1);
    }
  }

  void cz(int a, int b) {
    hadamard(b);
    cnot(a, b);
    hadamard(b);
  }

  void hadamard(int qubit) {
    int x = 2 * qubit;
    Stream.concat(column(x).stream(), column(x + 1).stream().filter(generator -> !generator.has(x)))
        .toList()
        .forEach(
            generator -> {
              if (generator.has(x) && generator.has(x + 1)) {
                generator.phase ^= 2;
              } else {
                generator
                        .bits[
                        Arrays.binarySearch(
                            generator.bits, 0, generator.size, generator.has(x) ? x : x + 1)] ^=
                    1;
              }
            });
    Collections.swap(columns, x, x + 1);
  }

  /** An S gate. */
  void phase(int qubit) {
    for (Generator generator : column(2 * qubit)) {
      generator.phase = (generator.phase + 1) & 3;
      toggle(generator, 2 * qubit + 1);
    }
  }

  /** Measures each of the qubits, which then stand alone. */
  boolean[] read(boolean inX, int[] qubits, @Nullable RandomGenerator random) {
    boolean[] values =
        measure(
            Arrays.stream(qubits).mapToObj(qubit -> new Product(inX, new int[] {qubit})).toList(),
            random);
    for (int i = 0; i < qubits.length; i++) {
      int bit = bit(qubits[i], inX);
      for (Generator other : isAlone(qubits[i]) ? List.<Generator>of() : List.copyOf(column(bit))) {
        if (other.size > 1) {
          toggle(other, bit);
          other.phase ^= values[i] ? 2 : 0;
        }
      }
    }
    return values;
  }

  /**
   * Measures products that commute. With no generator of random numbers, each outcome that is free
   * is 0.
   */
  boolean[] measure(List<Product> products, @Nullable RandomGenerator random) {
    boolean[] values = new boolean[products.size()];
    List<int[]> open = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      int[] bits = bits(products.get(i));
      Generator same = bits.length == 0 ? null : find(bits);
      if (same != null) {
        values[i] = same.phase == 2;
      } else if (bits.length > 0) {
        open.add(bits);
        places.add(i);
      }
    }
    if (!open.isEmpty()) {
      BitSet ones = new Elimination(this, numbers, open).measure(random);
      ones.stream().forEach(i -> values[places.get(i)] = true);
    }
    return values;
  }

  private static int[] bits(Product product) {
    int[] bits = product.qubits().clone();
    Arrays.sort(bits);
    int size = 0;
    for (int qubit : bits) {
      int bit = bit(qubit, product.inX());
      if (size > 0 && bits[size - 1] == bit) {
        size--;
      } else {
        bits[size++] = bit;
      }
    }
    return size == bits.length ? bits : Arrays.copyOf(bits, size);
  }

  private @Nullable Generator find(int[] bits) {
    for (Generator generator : column(bits[0])) {
      if (Arrays.equals(generator.bits, 0, generator.size, bits, 0, bits.length)) {
        return generator;
      }
    }
    return null;
  }
}
