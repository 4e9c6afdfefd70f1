package org.qweft.algorithms.rsa;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.FourierReadout;
import org.qweft.algorithms.circuit.Parameters;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.service.AlgorithmLibrary;

/**
 * One shot of factoring N = pq, as a short discrete logarithm (Ekera and Hastad, arXiv:1702.00249).
 * With h bits less than a factor has, d = (p + q)/2 - 1 - 2^h is the logarithm of y = g^((N - 1)/2
 * - 2^h). A shot computes g^a y^-b for two exponents in superposition, and reads both by Fourier
 * readout.
 */
public final class Rsa implements Algorithm {
  public static final String NAME = "rsa";
  public static final List<AlgorithmLibrary.Parameter> PARAMETERS =
      List.of(
          new AlgorithmLibrary.Parameter(
              NAME,
              "bits",
              "the modulus's",
              "the size of the modulus; without one, a fixed product of two primes is taken"),
          new AlgorithmLibrary.Parameter(
              NAME, "modulus", "from bits", "a product of two primes of one size"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "lanes",
              "1",
              "the small primes that are worked on at once: more atoms for less time"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "tradeoff",
              "8 on one lane, else 2",
              "a larger one gives shorter exponents, and takes more shots"),
          new AlgorithmLibrary.Parameter(NAME, "generator", "2", "the base of the powers"),
          new AlgorithmLibrary.Parameter(
              NAME, "exponentWindow", "fewest Toffolis", "the exponent bits in one lookup"),
          new AlgorithmLibrary.Parameter(
              NAME, "primeBits", "fewest Toffolis", "the size of the small primes"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "residueWindow",
              "fewest Toffolis",
              "the bits of a logarithm, and of a residue, in one lookup"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "outputWindow",
              "fewest Toffolis",
              "the bits of a residue in one addition to the accumulator"),
          new AlgorithmLibrary.Parameter(
              NAME, "keptBits", "1.5% spoilt shots", "the size of the accumulator"),
          new AlgorithmLibrary.Parameter(
              NAME, "maskBits", "fewest spoilt shots", "its low bits that begin in +"),
          new AlgorithmLibrary.Parameter(
              NAME, "primes", "searched", "the small primes, as a list"));

  private static final int LEAST_BITS = 10;
  private static final int MOST_BITS = 8192;

  /** A shot with more Toffolis than this is verified on its first pass. */
  private static final double MOST_VERIFIED = 1e6;

  /** The classical step here tries every logarithm, so it takes none with more bits than this. */
  private static final int MOST_TRIED_BITS = 20;

  private final Parameters parameters;
  private final Sizes sizes;
  private final int maskBits;
  private final Optional<BigInteger> modulus;
  private final BigInteger generator;
  private final List<BigInteger> primes;
  private @Nullable Residues residues;

  public Rsa(Parameters parameters) {
    this.parameters = parameters;
    modulus =
        parameters.has("modulus") ? Optional.of(parameters.whole("modulus")) : Optional.empty();
    int bits =
        modulus.isPresent() && !parameters.has("bits")
            ? parameters.note("bits", modulus.get().bitLength())
            : parameters.count("bits", LEAST_BITS, MOST_BITS);
    generator =
        parameters.has("generator")
            ? parameters.whole("generator")
            : parameters.note("generator", BigInteger.TWO);
    modulus.ifPresent(
        own -> {
          parameters.require(
              own.bitLength() == bits,
              "bits",
              "is not the size of the modulus, which has " + own.bitLength());
          parameters.require(
              bits >= LEAST_BITS && bits <= MOST_BITS && own.testBit(0) && !own.isProbablePrime(16),
              "modulus",
              "must be an odd product of two primes, with "
                  + LEAST_BITS
                  + " to "
                  + MOST_BITS
                  + " bits");
          parameters.require(
              generator.gcd(own).equals(BigInteger.ONE),
              "generator",
              "must share no factor with the modulus");
        });
    parameters.require(
        generator.bitLength() > 1
            && generator.bitLength() < (modulus.isPresent() ? bits : bits / 2),
        "generator",
        "must be above 1, and shorter than the modulus, or than its factors if only bits is given");
    primes = parameters.has("primes") ? parameters.wholes("primes") : List.of();
    parameters.require(
        !parameters.has("primes")
            || (!primes.isEmpty()
                && Set.copyOf(primes).size() == primes.size()
                && primes.stream()
                    .allMatch(
                        own ->
                            own.bitLength() == primes.get(0).bitLength()
                                && own.bitLength() > 2
                                && own.bitLength() <= Sizes.MOST_PRIME_BITS
                                && own.isProbablePrime(32))),
        "primes",
        "must be distinct primes of one size, from 3 to " + Sizes.MOST_PRIME_BITS + " bits");
    parameters.require(
        primes.isEmpty() || !parameters.has("primeBits"),
        "primeBits",
        "cannot be given with the primes");
    sizes = Sizes.of(parameters, bits, primes);
    parameters.require(
        sizes.primes() % sizes.lanes() == 0,
        "primes",
        "must be as many as a multiple of the lanes");
    maskBits = parameters.count("maskBits", 0, sizes.keptBits() - 1, sizes.maskBits());
    parameters.require(
        sizes.suitsMask(maskBits),
        "maskBits",
        "would spoil most shots: " + sizes.maskBits() + " spoils fewest");
    if (!primes.isEmpty()) {
      residues();
    }
  }

  private synchronized Residues residues() {
    if (residues == null) {
      residues =
          new Residues(parameters, sizes, modulus.orElseGet(this::semiprime), generator, primes);
    }
    return residues;
  }

  /** Factors near the square root of the range give a product of just that many bits. */
  private BigInteger semiprime() {
    RandomGenerator random = new SplittableRandom(sizes.bits());
    BigInteger least = BigInteger.ONE.shiftLeft(sizes.bits() - 1).sqrt();
    BigInteger most = BigInteger.ONE.shiftLeft(sizes.bits()).sqrt();
    return Stream.generate(
            () -> least.add(Values.below(most.subtract(least), random)).nextProbablePrime())
        .filter(prime -> prime.compareTo(most) <= 0)
        .distinct()
        .limit(2)
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  @Override
  public Summary summary() {
    return new Summary(NAME, parameters.used(), sizes.shots(maskBits));
  }

  @Override
  public Program program() {
    Circuit circuit = new Circuit();
    List<Integer> exponent = circuit.register("exponent", sizes.exponentBits(), Register.Use.PLAIN);
    List<Lane> lanes = lanes(circuit, Register.Use.PLAIN);
    Exponentiation power =
        new Exponentiation(
            circuit, sizes, new Tables(sizes, this::residues, sizes.passes()), exponent, lanes);
    circuit.each(Gate.H, exponent);
    circuit.each(Gate.H, lanes.get(0).accumulator.subList(0, maskBits));
    lanes.subList(1, lanes.size()).forEach(lane -> spread(circuit, lane, power.range()));
    power.shareMask();
    power.write(sizes.passes());
    circuit.together(lanes, lane -> circuit.measure(lane.accumulator));
    int split = sizes.logarithmBits() + sizes.extraBits();
    for (boolean isFirst : List.of(true, false)) {
      FourierReadout readout = new FourierReadout(circuit);
      readout.read(isFirst ? exponent.subList(0, split) : exponent.subList(split, exponent.size()));
      readout.output(isFirst ? "j" : "k");
    }
    return circuit.program(List.of());
  }

  private List<Lane> lanes(Circuit circuit, Register.Use use) {
    return IntStream.range(0, sizes.lanes())
        .mapToObj(number -> new Lane(circuit, sizes, number, use))
        .toList();
  }

  /**
   * Puts an accumulator in a uniform superposition below its range. Each try succeeds at least half
   * of the time.
   */
  private static void spread(Circuit circuit, Lane lane, Expr range) {
    List<Integer> bound = lane.word.subList(0, lane.accumulator.size());
    int isBelow = circuit.slot();
    circuit.repeatWhile(
        Expr.of(Operator.NOT, new Expr.Slot(isBelow)),
        () -> {
          circuit.discard(lane.accumulator);
          circuit.each(Gate.H, lane.accumulator);
          circuit.within(
              () -> circuit.load(Adders.NONE, range, bound),
              () -> lane.adders.compare(Adders.NONE, lane.accumulator, bound, lane.flag));
          circuit.assign(isBelow, circuit.discard(List.of(lane.flag)));
        });
  }

  @Override
  public Optional<Arithmetic> arithmetic() {
    int passes = sizes.toffolis() <= MOST_VERIFIED ? sizes.passes() : 1;
    Circuit circuit = new Circuit();
    List<Integer> exponent = circuit.register("exponent", sizes.exponentBits(), Register.Use.INPUT);
    Exponentiation power =
        new Exponentiation(
            circuit,
            sizes,
            new Tables(sizes, this::residues, passes),
            exponent,
            lanes(circuit, Register.Use.INPUT));
    power.shareMask();
    power.write(passes);
    return Optional.of(
        new Arithmetic(
            passes == sizes.passes()
                ? "the whole exponentiation"
                : "the first of "
                    + sizes.passes()
                    + " passes over the primes, which differ only in their tables",
            circuit.program(List.of()),
            random -> example(passes, random)));
  }

  private Example example(int passes, RandomGenerator random) {
    BigInteger exponent = Values.below(BigInteger.ONE.shiftLeft(sizes.exponentBits()), random);
    BigInteger range = residues().range();
    List<BigInteger> starts =
        Stream.generate(() -> Values.below(range, random)).limit(sizes.lanes()).toList();
    Map<String, BigInteger> before = new HashMap<>(Map.of("exponent", exponent));
    Map<String, BigInteger> after = new HashMap<>(before);
    for (int lane = 0; lane < sizes.lanes(); lane++) {
      BigInteger value =
          lane > 0 ? starts.get(lane) : starts.stream().reduce(BigInteger::subtract).orElseThrow();
      for (int pass = 0; pass < passes; pass++) {
        value = value.add(residues().contribution(pass * sizes.lanes() + lane, exponent));
      }
      before.put(Lane.accumulatorName(lane), starts.get(lane));
      after.put(Lane.accumulatorName(lane), value.mod(range));
    }
    return new Example(before, after);
  }

  /**
   * A shot's pair is good for d if dj + 2^h k is within 2^(h - 1) of a multiple of 2^(h + e), where
   * the second exponent has e bits. Only the d with the most good pairs are tried as the logarithm.
   */
  @Override
  public Map<String, Object> answer(SortedMap<String, Long> counts) {
    int h = sizes.logarithmBits();
    parameters.require(
        h <= MOST_TRIED_BITS,
        "bits",
        "may be at most " + (2 * MOST_TRIED_BITS + 2) + " for the classical step of a run");
    long[] good = new long[1 << h];
    counts.forEach(
        (result, count) -> {
          List<BigInteger> pair = Values.registers(result);
          for (int d = 0; d < good.length; d++) {
            long sum =
                d * pair.get(0).longValue() + (pair.get(1).longValue() << h) + good.length / 2;
            good[d] += sum % (1L << (h + sizes.extraBits())) < good.length ? count : 0;
          }
        });
    long most = Arrays.stream(good).max().orElseThrow();
    Map<String, Object> answer = new LinkedHashMap<>();
    IntStream.range(0, good.length)
        .filter(d -> good[d] == most)
        .mapToObj(this::factors)
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            factors -> answer.put("factors", factors.stream().map(Parameters::shown).toList()));
    answer.put("goodShots", most);
    return answer;
  }

  private Optional<List<BigInteger>> factors(int logarithm) {
    BigInteger mean = BigInteger.valueOf(logarithm + 1 + (1L << sizes.logarithmBits()));
    BigInteger square = mean.pow(2).subtract(residues().modulus);
    return Optional.of(square)
        .filter(own -> own.signum() >= 0 && own.sqrt().pow(2).equals(own))
        .map(own -> List.of(mean.subtract(own.sqrt()), mean.add(own.sqrt())));
  }
}
