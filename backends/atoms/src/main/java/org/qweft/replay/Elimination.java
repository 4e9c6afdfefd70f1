package org.qweft.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One measurement of commuting products that are not among a {@link Tableau}'s generators. It is
 * Gaussian elimination on the generators near them, which reaches only as far as it must.
 *
 * <p>First the generators that anticommute with a product are combined, until only a few do. Those
 * are dropped. The products then join the generators, which so have too many. Each dependence among
 * them is an equation for the outcomes, and its heaviest old generator is dropped.
 */
final class Elimination {
  /**
   * Numbers the qubits that an elimination meets from 0, in arrays that the next one uses again.
   */
  static final class Numbers {
    private int[] local = new int[0];
    private int[] qubits = new int[16];
    private int count;
    private long eliminations;

    int of(int qubit) {
      local = qubit < local.length ? local : Arrays.copyOf(local, 2 * qubit + 1);
      if (local[qubit] >= count || qubits[local[qubit]] != qubit) {
        qubits = count < qubits.length ? qubits : Arrays.copyOf(qubits, 2 * count);
        qubits[count] = qubit;
        local[qubit] = count++;
      }
      return local[qubit];
    }
  }

  /**
   * An operator i^phase X^x Z^z on those numbers, with tags that say what it is a product of, or
   * what it anticommutes with.
   */
  private static final class Row {
    final BitSet x = new BitSet(0);
    final BitSet z = new BitSet(0);
    final BitSet tags = new BitSet(0);
    int phase;

    void multiply(Row other) {
      phase += other.phase;
      if (z.intersects(other.x)) {
        BitSet both = (BitSet) z.clone();
        both.and(other.x);
        phase += 2 * both.cardinality();
      }
      x.xor(other.x);
      z.xor(other.z);
      tags.xor(other.tags);
    }

    /** Its last bit, numbered as a generator's, or a negative number if it has none. */
    int last() {
      return Math.max(2 * x.length() - 2, 2 * z.length() - 1);
    }
  }

  private static final Comparator<Tableau.Generator> LIGHTEST =
      Comparator.comparingInt(generator -> generator.size);

  private final Tableau state;
  private final Numbers numbers;
  private final List<int[]> products;

  /** Rows in echelon form, by their last bits. */
  private final Map<Integer, Row> pivots = new HashMap<>();

  /**
   * The old generators that have been tried. Each has the tag of its place, after those of the
   * products.
   */
  private final List<Tableau.Generator> tried = new ArrayList<>();

  private final List<Row> dependences = new ArrayList<>();

  /** The products are given by their bits. */
  Elimination(Tableau state, Numbers numbers, List<int[]> products) {
    this.state = state;
    this.numbers = numbers;
    this.products = products;
    numbers.count = 0;
    numbers.eliminations++;
  }

  /** Returns the places of the products that read 1. */
  BitSet measure(@Nullable RandomGenerator random) {
    for (int i = 0; i < products.size(); i++) {
      insert(row(new Tableau.Generator(products.get(i), 0)), i);
    }
    int wanted = products.size() - commute();
    List<Tableau.Generator> layer =
        products.stream().map(bits -> new Tableau.Generator(bits, 0)).toList();
    while (dependences.size() < wanted) {
      layer = neighbours(layer);
      Illegal.unless(!layer.isEmpty(), "it measures products that do not commute");
      for (int i = 0; i < layer.size() && dependences.size() < wanted; i++) {
        insert(row(layer.get(i)), products.size() + tried.size());
        tried.add(layer.get(i));
      }
    }
    return solve(random);
  }

  private Row row(Tableau.Generator generator) {
    Row row = new Row();
    row.phase = generator.phase;
    for (int i = generator.size - 1; i >= 0; i--) {
      (generator.bits[i] % 2 == 0 ? row.x : row.z).set(numbers.of(generator.bits[i] / 2));
    }
    return row;
  }

  private void insert(Row row, int tag) {
    row.tags.set(tag);
    for (int last = row.last(); last >= 0; last = row.last()) {
      Row pivot = pivots.putIfAbsent(last, row);
      if (pivot == null) {
        return;
      }
      row.multiply(pivot);
    }
    dependences.add(row);
  }

  /** Leaves only generators that commute with all products, and returns how many it has dropped. */
  private int commute() {
    Map<Tableau.Generator, BitSet> syndromes = new LinkedHashMap<>();
    for (int i = 0; i < products.size(); i++) {
      for (int bit : products.get(i)) {
        for (Tableau.Generator generator : state.column(bit ^ 1)) {
          syndromes.computeIfAbsent(generator, key -> new BitSet()).flip(i);
        }
      }
    }
    syndromes.values().removeIf(BitSet::isEmpty);
    // Those that reach least beyond the measured qubits are the ones to multiply the others by.
    int measured = numbers.count;
    Map<Tableau.Generator, Long> beyond = new HashMap<>();
    syndromes
        .keySet()
        .forEach(
            own ->
                beyond.put(
                    own,
                    Arrays.stream(own.bits, 0, own.size)
                        .filter(bit -> numbers.of(bit / 2) >= measured)
                        .count()));
    Map<Integer, Row> dropped = new HashMap<>();
    for (Tableau.Generator generator :
        syndromes.keySet().stream()
            .sorted(
                Comparator.<Tableau.Generator, Long>comparing(beyond::get).thenComparing(LIGHTEST))
            .toList()) {
      state.remove(generator);
      Row row = row(generator);
      row.tags.or(requireNonNull(syndromes.get(generator)));
      for (Row pivot;
          !row.tags.isEmpty() && (pivot = dropped.putIfAbsent(row.tags.length(), row)) != null; ) {
        row.multiply(pivot);
      }
      if (row.tags.isEmpty()) {
        int[] bits =
            IntStream.concat(
                    row.x.stream().map(own -> 2 * numbers.qubits[own]),
                    row.z.stream().map(own -> 2 * numbers.qubits[own] + 1))
                .toArray();
        Arrays.sort(bits);
        state.add(new Tableau.Generator(bits, row.phase & 3));
      }
    }
    return dropped.size();
  }

  /** The generators that share a bit with any of these, and have not been looked at. */
  private List<Tableau.Generator> neighbours(List<Tableau.Generator> layer) {
    List<Tableau.Generator> next = new ArrayList<>();
    for (Tableau.Generator own : layer) {
      for (int i = 0; i < own.size; i++) {
        for (Tableau.Generator other : state.column(own.bits[i])) {
          if (other.seenBy != numbers.eliminations) {
            other.seenBy = numbers.eliminations;
            next.add(other);
          }
        }
      }
    }
    next.sort(LIGHTEST);
    return next;
  }

  private BitSet solve(@Nullable RandomGenerator random) {
    int count = products.size();
    Row[] equations = new Row[count];
    for (Row dependence : dependences) {
      Row equation = new Row();
      equation.phase = dependence.phase;
      equation.tags.or(dependence.tags.get(0, count));
      while (!equation.tags.isEmpty() && equations[equation.tags.length() - 1] != null) {
        equation.multiply(equations[equation.tags.length() - 1]);
      }
      equations[equation.tags.length() - 1] = equation;
    }
    BitSet ones = new BitSet();
    for (int i = 0; i < count; i++) {
      if (equations[i] == null) {
        ones.set(i, random != null && random.nextBoolean());
      } else {
        equations[i].tags.and(ones);
        ones.set(i, (equations[i].tags.cardinality() + equations[i].phase / 2) % 2 == 1);
      }
    }
    replace(ones);
    return ones;
  }

  /**
   * Adds the products, and drops one member of each dependence: its heaviest old generator, or else
   * a product.
   */
  private void replace(BitSet ones) {
    int count = products.size();
    List<Integer> byWeight =
        IntStream.range(0, tried.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> tried.get(i).size))
            .toList();
    int[] ranks = IntStream.range(0, count + tried.size()).toArray();
    IntStream.range(0, tried.size())
        .forEach(rank -> ranks[count + byWeight.get(rank)] = count + rank);
    BitSet[] dropped = new BitSet[ranks.length];
    for (Row dependence : dependences) {
      BitSet members = new BitSet();
      dependence.tags.stream().forEach(tag -> members.set(ranks[tag]));
      while (dropped[members.length() - 1] != null) {
        members.xor(dropped[members.length() - 1]);
      }
      dropped[members.length() - 1] = members;
    }
    for (int rank = 0; rank < ranks.length; rank++) {
      if (rank < count && dropped[rank] == null) {
        state.add(new Tableau.Generator(products.get(rank), ones.get(rank) ? 2 : 0));
      } else if (rank >= count && dropped[rank] != null) {
        state.remove(tried.get(byWeight.get(rank - count)));
      }
    }
  }
}
