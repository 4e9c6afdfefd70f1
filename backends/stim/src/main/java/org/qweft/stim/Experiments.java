package org.qweft.stim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.CodeBlock;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;
import org.qweft.gadgets.SyndromeRound;

/**
 * The circuits of a calibration on one code at one error rate, written by the gadgets that the
 * backend uses.
 */
final class Experiments {
  /** A circuit, and what the fit must know about it. */
  record Task(String circuit, Map<String, Object> facts) {
    Task with(String fact, Object value) {
      Map<String, Object> more = new TreeMap<>(facts);
      more.put(fact, value);
      return new Task(circuit, more);
    }
  }

  /** The idle noise of a round, in units of p, that the idle experiment adds. */
  private static final int IDLE = 5;

  private static final int QUITS_ROUNDS = 15;

  /** Fewer rounds would flatter a code, since its first and last are easier to decode. */
  static final int SPECTRUM_ROUNDS = 10;

  /** The experiment on loss loses this many times p of the atoms in a round. */
  private static final int LOSS = 2;

  private final Code code;
  private final ProductCode product;
  private final double errorRate;
  private final int layers;

  Experiments(Code code, double errorRate) {
    this.code = code;
    this.errorRate = errorRate;
    product = ProductCode.power(QuasiCyclic.parse(code.circulant(), code.exponents()).expand(), 2);
    layers = new SyndromeRound(product).layers().size();
  }

  List<Task> named(String name) {
    return switch (name) {
      case "memory" ->
          List.of(memory(name, Basis.X, code.d(), 0), memory(name, Basis.Z, code.d(), 0));
      case "spectrum" -> List.of(spectrum());
      case "loss" -> loss(rate -> new Experiments(code, rate).tenRounds(name, Basis.Z), errorRate);
      case "port" -> List.of(port(Basis.X), port(Basis.Z));
      case "idle" -> List.of(memory(name, Basis.Z, code.d(), IDLE * errorRate));
      // That project depolarises the idle qubits in each layer, and its rounds have fewer layers.
      case "quits" ->
          Stream.of(layers, code.shape().layers())
              .map(noisy -> memory(name, Basis.Z, QUITS_ROUNDS, noisy * errorRate))
              .toList();
      case "cnot" -> List.of(cnots());
      case "gppm" ->
          List.of(gppm("outcome", Basis.Z), gppm("data", Basis.Z), gppm("data", Basis.X));
      default ->
          List.of(
              injection(Basis.X, false),
              injection(Basis.Z, false),
              injection(Basis.X, true),
              injection(Basis.Z, true));
    };
  }

  private Task memory(String name, Basis basis, int rounds, double idle) {
    return task(
        name,
        basis,
        Map.of("rounds", rounds, "idle", idle, "layers", layers),
        processor -> {
          CodeBlock block = processor.prepare(product, basis);
          processor.idle(Math.max(0, rounds - code.d()));
          return read(processor, block, basis);
        });
  }

  /**
   * Memory in both bases. The sampler draws the faults itself, so the rate only sets the decoder's
   * priors.
   */
  private Task spectrum() {
    return spectrum(
        Stream.of(Basis.X, Basis.Z).map(basis -> tenRounds("spectrum", basis)).toList());
  }

  private Task tenRounds(String name, Basis basis) {
    return task(
        name,
        basis,
        Map.of("rounds", SPECTRUM_ROUNDS, "definition", code.definition()),
        SPECTRUM_ROUNDS,
        processor -> read(processor, processor.prepare(product, basis), basis));
  }

  /**
   * Plain memory with lost atoms, and to compare it with, the same without them at two error rates.
   */
  static List<Task> loss(DoubleFunction<Task> memory, double errorRate) {
    return Stream.of(
            memory.apply(errorRate).with("loss", LOSS * errorRate),
            memory.apply(errorRate).with("loss", 0),
            memory.apply(1.5 * errorRate).with("loss", 0))
        .map(task -> task.with("experiment", "loss"))
        .toList();
  }

  /** One task, from that of each basis. */
  static Task spectrum(List<Task> bases) {
    Map<String, Object> facts = new TreeMap<>(bases.get(0).facts());
    facts.remove("basis");
    return new Task(bases.get(0).circuit() + "# next basis\n" + bases.get(1).circuit(), facts);
  }

  /** A store's first column is moved to patches of the store's distance, and written back. */
  private Task port(Basis basis) {
    return task(
        "port",
        basis,
        Map.of(),
        processor -> {
          CodeBlock store = processor.prepare(product, basis);
          ColumnPort port = new ColumnPort(product, code.d() | 1);
          port.writeBack(processor, port.fetch(processor, store, 0, true), store, 0);
          return read(processor, store, basis);
        });
  }

  /** d gates, back and forth, with one round after each. */
  private Task cnots() {
    return task(
        "cnot",
        Basis.Z,
        Map.of("rounds", 4 * code.d(), "gates", code.d()),
        processor -> {
          List<CodeBlock> blocks =
              List.of(processor.prepare(product, Basis.Z), processor.prepare(product, Basis.Z));
          IntStream.range(0, code.d())
              .forEach(i -> processor.cnot(blocks.get(i % 2), blocks.get(1 - i % 2)));
          return blocks.stream()
              .flatMap(block -> read(processor, block, Basis.Z).stream())
              .toList();
        });
  }

  /** The usual step of a route: ZZ between the first rows of two blocks, cell by cell. */
  private Task gppm(String part, Basis basis) {
    int side = code.side();
    return task(
        "gppm",
        basis,
        Map.of("part", part, "rounds", 2 * (code.d() + 2), "helperRounds", 2 * (code.d() + 1)),
        processor -> {
          List<CodeBlock> blocks =
              List.of(processor.prepare(product, basis), processor.prepare(product, basis));
          List<Parity> outcomes =
              processor.ppm(
                  Basis.Z,
                  blocks,
                  List.of(
                      Hyperedges.singletons(List.of(0)),
                      new Hyperedges(
                          IntStream.range(0, side)
                              .mapToObj(column -> List.of(column, side + column))
                              .toList())));
          List<Parity> left = read(processor, blocks.get(0), basis);
          List<Parity> right = read(processor, blocks.get(1), basis);
          List<Parity> data = new ArrayList<>();
          for (int cell = 0; cell < code.k(); cell++) {
            data.addAll(
                basis == Basis.X && cell < side
                    ? List.of(left.get(cell).plus(right.get(cell)))
                    : List.of(left.get(cell), right.get(cell)));
          }
          return part.equals("outcome") ? outcomes : data;
        });
  }

  /** Post-selection discards a shot in which a detector of the first two rounds fires. */
  private Task injection(Basis basis, boolean postselect) {
    List<Circuit.Operation> state = basis == Basis.X ? List.of(Circuit.Operation.H) : List.of();
    StringBuilder twoRounds = new StringBuilder();
    Processor counter = new Processor(new StimCircuit(twoRounds, 0), 2);
    counter.inject(product, state);
    counter.idle(0);
    long watched =
        twoRounds
            .toString()
            .lines()
            .filter(line -> postselect && line.startsWith("DETECTOR"))
            .count();
    return task(
        "injection",
        basis,
        Map.of("postselect", watched, "weight", code.logicalWeight()),
        processor -> read(processor, processor.inject(product, state), basis));
  }

  private List<Parity> read(Processor processor, CodeBlock block, Basis basis) {
    return product.cells().stream().map(processor.measure(block, basis)).toList();
  }

  private Task task(
      String name, Basis basis, Map<String, Object> more, Function<Processor, List<Parity>> body) {
    return task(name, basis, more, code.d(), body);
  }

  private Task task(
      String name,
      Basis basis,
      Map<String, Object> more,
      int rounds,
      Function<Processor, List<Parity>> body) {
    StringBuilder text = new StringBuilder();
    StimCircuit circuit = new StimCircuit(text, errorRate);
    List<Parity> observables = body.apply(new Processor(circuit, rounds));
    IntStream.range(0, observables.size()).forEach(i -> circuit.observable(i, observables.get(i)));
    Map<String, Object> facts = new TreeMap<>(more);
    facts.putAll(
        Map.of(
            "experiment",
            name,
            "basis",
            basis.name(),
            "n",
            code.n(),
            "k",
            code.k(),
            "d",
            code.d(),
            "p",
            errorRate,
            "matrix",
            Integer.toHexString(code.definition().hashCode()),
            "cyclic",
            code.cyclic(),
            "checkWeight",
            Math.round(code.checkWeight() * 1000) / 1000.0));
    return new Task(text.toString(), facts);
  }
}
