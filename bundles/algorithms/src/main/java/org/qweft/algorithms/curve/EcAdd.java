package org.qweft.algorithms.curve;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.qweft.algorithms.circuit.Adders;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.Parameters;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.service.AlgorithmLibrary;

/** One addition of {@code points[address]} to the point in the registers x and y. */
public final class EcAdd implements Algorithm {
  public static final String NAME = "ec-add";
  public static final List<AlgorithmLibrary.Parameter> PARAMETERS =
      List.of(
          new AlgorithmLibrary.Parameter(
              NAME, "p", "needed", "the prime of the curve y^2 = x^3 + 7"),
          new AlgorithmLibrary.Parameter(
              NAME, "points", "needed", "the table: 2, 4, 8 or more pairs [x, y]"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "point",
              "any",
              "the pair [x, y] that a run starts from; the sum is then read out"),
          new AlgorithmLibrary.Parameter(
              NAME, "address", "0", "the entry that a run adds to that point"));

  private final Parameters parameters;
  private final Curve curve;
  private final Euclid euclid;
  private final List<Curve.Point> points;
  private final Map<String, BigInteger> start;

  public EcAdd(Parameters parameters) {
    this.parameters = parameters;
    curve = Curve.of(parameters);
    euclid = new Euclid(curve.p());
    points =
        parameters.rows("points").stream()
            .map(pair -> curve.point(pair, parameters, "points"))
            .toList();
    parameters.require(
        points.size() > 1 && Integer.bitCount(points.size()) == 1,
        "points",
        "must have 2, 4, 8 or another power of 2 of pairs, not " + points.size());
    if (parameters.has("point") || parameters.has("address")) {
      Curve.Point point = curve.point(parameters.wholes("point"), parameters, "point");
      int address = parameters.count("address", 0, points.size() - 1, 0);
      parameters.require(
          PointAdder.sum(curve, euclid, point, points.get(address)).isPresent(),
          "point",
          "is one on which the addition fails, such as 1, -1 or -2 times the entry");
      start = registers(address, point);
    } else {
      start = Map.of();
    }
  }

  @Override
  public Summary summary() {
    return new Summary(NAME, parameters.used(), 1);
  }

  @Override
  public Program program() {
    return program(start);
  }

  private Program program(Map<String, BigInteger> values) {
    Circuit circuit = new Circuit();
    Register.Use use = values.isEmpty() ? Register.Use.INPUT : Register.Use.PLAIN;
    List<Integer> address =
        circuit.register("address", Integer.numberOfTrailingZeros(points.size()), use);
    List<Integer> x = circuit.register("x", curve.bits(), use);
    List<Integer> y = circuit.register("y", curve.bits(), use);

    Stream.of(Map.entry("address", address), Map.entry("x", x), Map.entry("y", y))
        .forEach(
            own ->
                circuit.load(
                    Adders.NONE,
                    Values.of(values.getOrDefault(own.getKey(), BigInteger.ZERO)),
                    own.getValue()));
    new PointAdder(circuit, curve, address, x, y)
        .addition(PointAdder.Tables.of(curve, points.size(), place -> points.get((int) place)))
        .call(Expr.ZERO);
    if (!values.isEmpty()) {
      circuit.output("x", circuit.measure(x), x.size());
      circuit.output("y", circuit.measure(y), y.size());
    }
    return circuit.program(List.of());
  }

  @Override
  public Optional<Arithmetic> arithmetic() {
    return Optional.of(new Arithmetic("one point addition", program(Map.of()), this::example));
  }

  /**
   * The gates follow the chord's formula on any pair below p, so the pair need not lie on the
   * curve.
   */
  private Example example(RandomGenerator random) {
    while (true) {
      int address = random.nextInt(points.size());
      Curve.Point point =
          new Curve.Point(Values.below(curve.p(), random), Values.below(curve.p(), random));
      Optional<Curve.Point> sum = PointAdder.sum(curve, euclid, point, points.get(address));
      if (sum.isPresent()) {
        return new Example(registers(address, point), registers(address, sum.get()));
      }
    }
  }

  private static Map<String, BigInteger> registers(int address, Curve.Point point) {
    return Map.of("address", BigInteger.valueOf(address), "x", point.x(), "y", point.y());
  }

  @Override
  public Map<String, Object> answer(SortedMap<String, Long> counts) {
    return start.isEmpty()
        ? Map.of()
        : Map.of(
            "sum",
            Values.registers(
                    Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey())
                .stream()
                .map(Parameters::shown)
                .toList());
  }
}
