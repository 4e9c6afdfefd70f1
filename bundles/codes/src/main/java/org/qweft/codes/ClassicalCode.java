package org.qweft.codes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;

/** A binary linear code, given by its checks. */
public final class ClassicalCode {
  private static final int MAX_ENUMERATED = Code.EXACT_SIDES;
  private static final int INFORMATION_SETS = 200;

  private final BitMatrix checks;

  /**
   * The code that this one was punctured or augmented from, and the numbers that its bits and
   * checks have there.
   */
  private final @Nullable ClassicalCode origin;

  private final List<Integer> bitNumbers;

  private final List<Integer> checkNumbers;

  /** The added checks' edges, by those numbers. */
  private final List<Sweep.Edge> added;

  /** The codes that this one is the direct sum of. With none, {@code sites} lays it out. */
  private final List<ClassicalCode> parts;

  private final Supplier<Sites> sites;

  /** The sweeps of the sums that begin with this code. The empty sum stands for the plain sweep. */
  private final Map<List<ClassicalCode>, Sweep> sweeps = new ConcurrentHashMap<>();

  public ClassicalCode(BitMatrix checks) {
    this(checks, List.of(), () -> Sites.separate(checks));
  }

  ClassicalCode(BitMatrix checks, List<ClassicalCode> parts, Supplier<Sites> sites) {
    this.checks = checks;
    this.parts = parts;
    this.sites = sites;
    origin = null;
    bitNumbers = IntStream.range(0, checks.columns()).boxed().toList();
    checkNumbers = IntStream.range(0, checks.rows()).boxed().toList();
    added = List.of();
  }

  private ClassicalCode(
      BitMatrix checks,
      ClassicalCode origin,
      List<Integer> bitNumbers,
      List<Integer> checkNumbers,
      List<Sweep.Edge> added) {
    this.checks = checks;
    this.origin = origin;
    this.bitNumbers = bitNumbers;
    this.checkNumbers = checkNumbers;
    this.added = added;
    parts = List.of();
    sites = () -> Sites.separate(checks);
  }

  public BitMatrix checks() {
    return checks;
  }

  private ClassicalCode origin() {
    return origin == null ? this : origin;
  }

  /** The place of an information bit among those of all the parts. */
  private int informationNumber(int bit) {
    int number = bit;
    int end = 0;
    for (ClassicalCode part : parts) {
      end += part.length();
      number -= bit >= end ? part.checks.rows() : 0;
    }
    return number;
  }

  /**
   * The lightest codewords other than 0.
   *
   * @param meanInformationBits how many information bits they set, on average
   */
  public record Lightest(int distance, double meanInformationBits) {}

  /** The number of bits. */
  public int length() {
    return checks.columns();
  }

  /** The canonical codewords: row i is the one that sets information bit i alone. */
  public BitMatrix generator() {
    return checks.kernel();
  }

  /** The number of information bits, if the checks are independent. */
  public int dimension() {
    return length() - checks.rows();
  }

  /** Whether the checks are independent and the information bits come first, as products need. */
  public boolean isCanonical() {
    BitMatrix generator = generator();
    return generator.rows() == dimension()
        && IntStream.range(0, dimension()).allMatch(i -> generator.row(i).nextSetBit(0) == i);
  }

  /**
   * The code with more checks. For {@link #lines()} each support begins at an information bit of
   * its own.
   */
  public ClassicalCode augment(List<List<Integer>> supports) {
    List<Integer> lines = new ArrayList<>(checkNumbers);
    List<Sweep.Edge> edges = new ArrayList<>(added);
    for (List<Integer> support : supports) {
      int line =
          origin().checks.rows() + origin().informationNumber(bitNumbers.get(support.get(0)));
      lines.add(line);
      support.forEach(bit -> edges.add(new Sweep.Edge(line, bitNumbers.get(bit))));
    }
    return new ClassicalCode(
        checks.above(BitMatrix.of(supports, length())),
        origin(),
        bitNumbers,
        List.copyOf(lines),
        edges);
  }

  /** The same code without the checks that follow from earlier ones. */
  public ClassicalCode withIndependentChecks() {
    Map<Integer, BitSet> pivots = new HashMap<>();
    List<List<Integer>> kept = new ArrayList<>();
    for (int row = 0; row < checks.rows(); row++) {
      BitSet rest = (BitSet) checks.row(row).clone();
      while (!rest.isEmpty() && pivots.containsKey(rest.nextSetBit(0))) {
        rest.xor(pivots.get(rest.nextSetBit(0)));
      }
      if (!rest.isEmpty()) {
        pivots.put(rest.nextSetBit(0), rest);
        kept.add(checks.support(row));
      }
    }
    return new ClassicalCode(BitMatrix.of(kept, length()));
  }

  /** The code without these bits: its codewords are those that had 0 there. */
  public ClassicalCode puncture(Set<Integer> bits) {
    int[] place = new int[length()];
    int kept = 0;
    for (int bit = 0; bit < place.length; bit++) {
      place[bit] = bits.contains(bit) ? -1 : kept++;
    }
    return new ClassicalCode(
        checks.moveColumns(bit -> place[bit], kept),
        origin(),
        IntStream.range(0, place.length)
            .filter(bit -> place[bit] >= 0)
            .mapToObj(bitNumbers::get)
            .toList(),
        checkNumbers,
        added);
  }

  /** The same code with only these of its checks, in rising order. */
  ClassicalCode withChecks(List<Integer> kept) {
    return new ClassicalCode(
        BitMatrix.of(kept.stream().map(checks::support).toList(), length()),
        origin(),
        bitNumbers,
        kept.stream().map(checkNumbers::get).toList(),
        added);
  }

  /** The same code with its lines closed up and pulses of its own, which shortens its sweep. */
  ClassicalCode closedUp() {
    return new ClassicalCode(checks, List.of(), () -> Sites.closedUp(lines()));
  }

  /** The two codes side by side. */
  public ClassicalCode directSum(ClassicalCode other) {
    return new ClassicalCode(
        checks.directSum(other.checks),
        Stream.of(this, other).flatMap(code -> code.summands().stream()).toList(),
        sites);
  }

  private List<ClassicalCode> summands() {
    return parts.isEmpty() ? List.of(this) : parts;
  }

  /** The sizes that a hypergraph product's cost depends on. */
  public BlockShape.Factor size() {
    BitMatrix first = origin().checks;
    return new BlockShape.Factor(
        length(),
        checks.rows(),
        Math.max(first.heaviestRow(), first.transpose().heaviestRow()),
        lines().travel());
  }

  /** Where the bits and checks lie in a block, and the pulses that join them. */
  public Lines lines() {
    Sweep base = origin().sweep(!added.isEmpty());
    List<Sweep.Edge> edges =
        added.stream()
            .map(edge -> new Sweep.Edge(base.checkLine(edge.check()), base.bitLine(edge.bit())))
            .toList();
    return new Lines(
        base,
        bitNumbers.stream().map(base::bitLine).toList(),
        checkNumbers.stream().map(base::checkLine).toList(),
        base.pulses(edges),
        edges.stream().map(base::gap).distinct().sorted().toList());
  }

  private Sweep sweep(boolean spares) {
    if (parts.isEmpty() && !spares) {
      return sweeps.computeIfAbsent(List.of(), key -> Sweep.of(checks, sites.get()));
    }
    List<ClassicalCode> all = summands();
    return all.get(0)
        .sweeps
        .computeIfAbsent(
            all,
            key ->
                Sweep.of(
                    checks, Sites.joined(all.stream().map(part -> part.sites.get()).toList())));
  }

  /**
   * A light codeword has few bits in a random information set. So this tries each row of seeded
   * random systematic generators, and each pair of rows.
   */
  private Lightest bounded() {
    Random random = new Random(0);
    List<Integer> places = new ArrayList<>(IntStream.range(0, length()).boxed().toList());
    Lightest best = new Lightest(Integer.MAX_VALUE, 0);
    for (int trial = 0; trial < INFORMATION_SETS; trial++) {
      Collections.shuffle(places, random);
      BitMatrix words = checks.moveColumns(places::get, length()).kernel();
      for (int i = 0; i < words.rows(); i++) {
        for (int j = i; j < words.rows(); j++) {
          BitSet word = (BitSet) words.row(i).clone();
          word.xor(i == j ? new BitSet() : words.row(j));
          if (word.cardinality() < best.distance()) {
            best =
                new Lightest(
                    word.cardinality(),
                    (double) places.subList(0, words.rows()).stream().filter(word::get).count());
          }
        }
      }
    }
    return best;
  }

  /**
   * Visits every codeword, in Gray-code order. With too many for that, the distance is an upper
   * bound.
   */
  public Lightest lightest() {
    BitMatrix generator = generator();
    if (generator.rows() > MAX_ENUMERATED) {
      return bounded();
    }
    int words = length() / Long.SIZE + 1;
    long[][] basis =
        IntStream.range(0, generator.rows())
            .mapToObj(i -> Arrays.copyOf(generator.row(i).toLongArray(), words))
            .toArray(long[][]::new);
    long[] word = new long[words];
    int distance = Integer.MAX_VALUE;
    long count = 0;
    long informationBits = 0;
    for (int i = 1; i < 1 << basis.length; i++) {
      long[] row = basis[Integer.numberOfTrailingZeros(i)];
      int weight = 0;
      for (int w = 0; w < words; w++) {
        word[w] ^= row[w];
        weight += Long.bitCount(word[w]);
      }
      if (weight < distance) {
        distance = weight;
        count = 0;
        informationBits = 0;
      }
      if (weight == distance) {
        count++;
        informationBits += Integer.bitCount(i ^ (i >> 1));
      }
    }
    return new Lightest(distance, (double) informationBits / count);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ClassicalCode code && checks.equals(code.checks);
  }

  @Override
  public int hashCode() {
    return checks.hashCode();
  }
}
