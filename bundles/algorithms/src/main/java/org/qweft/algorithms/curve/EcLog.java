package org.qweft.algorithms.curve;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.FourierReadout;
import org.qweft.algorithms.circuit.Parameters;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.service.AlgorithmLibrary;

/**
 * One shot of Shor's algorithm for the key d of a point Q = dG. It computes uG + vQ for two
 * exponents in superposition, a window of bits at a time, and reads each window by Fourier readout.
 */
public final class EcLog implements Algorithm {
  public static final String NAME = "ec-log";
  public static final List<AlgorithmLibrary.Parameter> PARAMETERS =
      List.of(
          new AlgorithmLibrary.Parameter(
              NAME, "curve", "secp256k1", "the only named curve; for another, give the next four"),
          new AlgorithmLibrary.Parameter(
              NAME, "p", "the curve's", "the prime of the curve y^2 = x^3 + 7"),
          new AlgorithmLibrary.Parameter(
              NAME, "generator", "the curve's", "the point G, as [x, y]"),
          new AlgorithmLibrary.Parameter(NAME, "order", "the curve's", "the prime order of G"),
          new AlgorithmLibrary.Parameter(
              NAME, "key", "a fixed one", "the number d. Only the point dG enters the gates"),
          new AlgorithmLibrary.Parameter(
              NAME, "window", "16, or half the bits", "the exponent bits for each point addition"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "searchedBits",
              "48 from 192 bits on, else 0",
              "the bits of the key that are left to a classical search"));

  /**
   * Bits of one exponent. The table's entry at a is the offset plus a times the step. A random
   * offset shifts the sum by a constant, and keeps the point at infinity out of the table.
   */
  private record Window(
      boolean isOfKey,
      int low,
      int bits,
      Optional<Curve.Point> step,
      Optional<Curve.Point> offset) {}

  private static final int MOST_WINDOW = 20;
  private static final int USUAL_WINDOW = 16;
  private static final int SEARCHED_FROM = 192;
  private static final int USUAL_SEARCH = 48;

  /** A search also tries so many roundings on either side of each outcome. */
  private static final int NEIGHBOURS = 32;

  /** The chance that an addition with trimmed steps fails (arXiv:2606.02235). */
  private static final double TRIMMED_FAILURE = 1e-4;

  /** The classical step here tries keys one by one, so it searches no more bits than this. */
  private static final int MOST_TRIED_BITS = 8;

  /** Above an order of so many bits, no table meets infinity but by a negligible chance. */
  private static final int SAFE_BITS = 64;

  private static final int MOST_TRIES = 1000;
  private final Parameters parameters;
  private final Curve curve;
  private final Euclid euclid;
  private final Optional<Curve.Point> generator;
  private final Optional<Curve.Point> target;
  private final BigInteger order;
  private final int width;
  private final int searched;

  public EcLog(Parameters parameters) {
    this.parameters = parameters;
    if (Stream.of("p", "generator", "order").anyMatch(parameters::has)) {
      parameters.require(
          !parameters.has("curve"), "curve", "cannot be given with p, generator or order");
      curve = Curve.of(parameters);
      generator = Optional.of(curve.point(parameters.wholes("generator"), parameters, "generator"));
      order = parameters.whole("order");
      parameters.require(
          order.bitLength() > 3
              && order.bitLength() <= curve.bits() + 1
              && order.isProbablePrime(64)
              && curve.times(order, generator).isEmpty(),
          "order",
          "must be a prime above 7 that takes the generator to infinity");
    } else {
      parameters.require(
          !parameters.has("curve") || parameters.text("curve").equals("secp256k1"),
          "curve",
          "must be secp256k1: for another curve give p, generator and order");
      parameters.note("curve", "secp256k1");
      curve = Curve.SECP256K1;
      generator = Optional.of(Curve.SECP256K1_GENERATOR);
      order = Curve.SECP256K1_ORDER;
    }
    BigInteger key =
        parameters.has("key")
            ? parameters.whole("key")
            : parameters.note(
                "key",
                Values.below(order.subtract(BigInteger.ONE), new SplittableRandom(0))
                    .add(BigInteger.ONE));
    parameters.require(
        key.signum() > 0 && key.compareTo(order) < 0, "key", "must be from 1 to below the order");
    target = curve.times(key, generator);
    euclid = new Euclid(curve.p());
    int bits = order.bitLength();
    width =
        parameters.count(
            "window", 1, Math.min(MOST_WINDOW, bits - 2), Math.min(USUAL_WINDOW, bits / 2));
    searched =
        parameters.count("searchedBits", 0, bits - 1, bits >= SEARCHED_FROM ? USUAL_SEARCH : 0);
  }

  @Override
  public Summary summary() {
    int additions =
        Circuit.windows(order.bitLength(), width)
            + Circuit.windows(order.bitLength() - searched, width)
            - 1;
    // An addition fails on 3 points, and a failing share f of the branches leaves (1 - f)^2 of a
    // peak.
    double right =
        Math.pow(
            1 - 3 / order.doubleValue() - (euclid.isTrimmed() ? TRIMMED_FAILURE : 0),
            2.0 * additions);
    double reach =
        BigInteger.ONE.shiftLeft(order.bitLength() + Integer.SIZE).divide(order).doubleValue()
            / (1L << Integer.SIZE)
            * (neighbours() + 0.5);
    return new Summary(NAME, parameters.used(), 1 / (right * Math.pow(within(reach), 2)));
  }

  private int neighbours() {
    return searched > 0 ? NEIGHBOURS : 0;
  }

  /**
   * The chance that a Fourier readout lies within that many units of the true phase: the integral
   * of sinc^2.
   */
  private static double within(double reach) {
    int parts = 1000;
    return 2
        * reach
        / parts
        * IntStream.range(0, parts)
            .mapToDouble(i -> Math.PI * reach * (i + 0.5) / parts)
            .map(x -> Math.pow(Math.sin(x) / x, 2))
            .sum();
  }

  /**
   * In the order of their additions: those of u and then those of v, each from the highest down.
   */
  private List<Window> windows() {
    RandomGenerator random = new SplittableRandom(1);
    List<Window> windows = new ArrayList<>();
    for (boolean isOfKey : List.of(false, true)) {
      int bits = order.bitLength() - (isOfKey ? searched : 0);
      for (int low = (bits - 1) / width * width; low >= 0; low -= width) {
        Optional<Curve.Point> step =
            curve.times(BigInteger.ONE.shiftLeft(low), isOfKey ? target : generator);
        Window window;
        do {
          window =
              new Window(
                  isOfKey,
                  low,
                  Math.min(width, bits - low),
                  step,
                  curve.times(Values.below(order, random), generator));
        } while (order.bitLength() <= SAFE_BITS && meetsInfinity(window));
        windows.add(window);
      }
    }
    return windows;
  }

  private boolean meetsInfinity(Window window) {
    return Stream.iterate(window.offset(), point -> curve.add(point, window.step()))
        .limit(1L << width)
        .anyMatch(Optional::isEmpty);
  }

  private Curve.Point entry(Window window, long address) {
    return curve
        .add(window.offset(), curve.times(BigInteger.valueOf(address), window.step()))
        .orElseThrow();
  }

  /** Writes the additions. The action gets each window, its qubits, and what adds its point. */
  private void add(Circuit circuit, List<Window> windows, WindowAction action) {
    List<Integer> address = circuit.work("window", width);
    PointAdder adder =
        new PointAdder(
            circuit,
            curve,
            address,
            circuit.register("x", curve.bits(), Register.Use.PLAIN),
            circuit.register("y", curve.bits(), Register.Use.PLAIN));
    PointAdder.Tables tables =
        PointAdder.Tables.of(
            curve,
            (long) windows.size() << width,
            place -> entry(windows.get((int) (place >> width)), place % (1L << width)));
    Circuit.Block addition = adder.addition(tables);
    for (int i = 0; i < windows.size(); i++) {
      Expr first = Expr.integer((long) i << width);
      action.run(
          windows.get(i),
          address.subList(0, windows.get(i).bits()),
          i == 0 ? () -> adder.load(tables, first) : () -> addition.call(first));
    }
  }

  private interface WindowAction {
    void run(Window window, List<Integer> qubits, Runnable addition);
  }

  @Override
  public Program program() {
    Circuit circuit = new Circuit();
    FourierReadout j = new FourierReadout(circuit);
    FourierReadout k = new FourierReadout(circuit);
    add(
        circuit,
        windows(),
        (window, qubits, addition) -> {
          circuit.each(Gate.H, qubits);
          addition.run();
          (window.isOfKey() ? k : j).read(qubits);
        });
    j.output("j");
    k.output("k");
    return circuit.program(List.of());
  }

  @Override
  public Optional<Arithmetic> arithmetic() {
    Circuit circuit = new Circuit();
    List<Integer> u = circuit.register("u exponent", order.bitLength(), Register.Use.INPUT);
    List<Integer> v =
        circuit.register("v exponent", order.bitLength() - searched, Register.Use.INPUT);
    List<Window> windows = windows();
    add(
        circuit,
        windows,
        (window, qubits, addition) ->
            circuit.within(
                () ->
                    circuit.each(
                        Gate.CX,
                        Circuit.window(window.isOfKey() ? v : u, window.low() / width, width),
                        qubits),
                addition));
    return Optional.of(
        new Arithmetic(
            "all the point additions, without the Fourier readout",
            circuit.program(List.of()),
            random -> example(windows, random)));
  }

  private Example example(List<Window> windows, RandomGenerator random) {
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      BigInteger u = Values.below(BigInteger.ONE.shiftLeft(order.bitLength()), random);
      BigInteger v = Values.below(BigInteger.ONE.shiftLeft(order.bitLength() - searched), random);
      List<Curve.Point> points =
          windows.stream()
              .map(
                  window ->
                      entry(
                          window,
                          (window.isOfKey() ? v : u).shiftRight(window.low()).longValue()
                              & ((1L << width) - 1)))
              .toList();
      Optional<Curve.Point> sum = Optional.of(points.get(0));
      for (Curve.Point point : points.subList(1, points.size())) {
        sum = sum.flatMap(own -> PointAdder.sum(curve, euclid, own, point));
      }
      if (sum.isPresent()) {
        return new Example(
            Map.of("u exponent", u, "v exponent", v),
            Map.of("u exponent", u, "v exponent", v, "x", sum.get().x(), "y", sum.get().y()));
      }
    }
    throw parameters.error(
        "order", "is so small that nearly every branch meets a point on which an addition fails");
  }

  /** The outcomes j and k lie near multiples J and K of 2^bits / order, and the key is K / J. */
  @Override
  public Map<String, Object> answer(SortedMap<String, Long> counts) {
    parameters.require(
        searched <= MOST_TRIED_BITS,
        "searchedBits",
        "may be at most " + MOST_TRIED_BITS + " for the classical step of a run");
    Map<String, Object> answer = new LinkedHashMap<>();
    Map<BigInteger, Boolean> tested = new HashMap<>();
    long successes = 0;
    for (Map.Entry<String, Long> result : counts.entrySet()) {
      List<BigInteger> outcomes = Values.registers(result.getKey());
      Optional<BigInteger> key =
          near(outcomes.get(0), order.bitLength(), neighbours())
              .filter(j -> j.signum() > 0)
              .flatMap(
                  j ->
                      near(outcomes.get(1), order.bitLength() - searched, neighbours() << searched)
                          .map(k -> k.multiply(j.modInverse(order)).mod(order)))
              .filter(
                  candidate ->
                      tested.computeIfAbsent(
                          candidate, own -> curve.times(own, generator).equals(target)))
              .findFirst();
      key.ifPresent(own -> answer.put("key", Parameters.shown(own)));
      successes += key.isPresent() ? result.getValue() : 0;
    }
    answer.put("successes", successes);
    return answer;
  }

  private Stream<BigInteger> near(BigInteger outcome, int bits, int reach) {
    BigInteger nearest =
        outcome.multiply(order).shiftRight(bits - 1).add(BigInteger.ONE).shiftRight(1);
    return IntStream.rangeClosed(-reach, reach)
        .mapToObj(step -> nearest.add(BigInteger.valueOf(step)).mod(order));
  }
}
