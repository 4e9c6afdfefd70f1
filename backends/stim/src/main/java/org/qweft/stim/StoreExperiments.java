package org.qweft.stim;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.StoreCode;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/**
 * The circuits of a calibration on a store of another family than HGP. Their facts name the family,
 * which keeps them out of the fit.
 */
record StoreExperiments(StoreCode code, double errorRate) {
  static final List<String> NAMES = List.of("spectrum", "memory", "port");

  List<Experiments.Task> named(String name) {
    int rounds = name.equals("spectrum") ? Experiments.SPECTRUM_ROUNDS : code.d();
    Map<String, Object> facts =
        Map.of(
            "experiment",
            name,
            "family",
            code.family(),
            "definition",
            code.definition(),
            "n",
            code.n(),
            "k",
            code.k(),
            "d",
            code.d(),
            "p",
            errorRate,
            "rounds",
            rounds,
            "checkWeight",
            Arrays.stream(Basis.values())
                .flatMap(basis -> code.round().supports(basis).stream())
                .mapToInt(List::size)
                .average()
                .orElseThrow());
    List<Experiments.Task> bases =
        Stream.of(Basis.X, Basis.Z)
            .map(
                basis -> {
                  Map<String, Object> own = new TreeMap<>(facts);
                  own.put("basis", basis.name());
                  return new Experiments.Task(circuit(basis, rounds, name.equals("port")), own);
                })
            .toList();
    return name.equals("spectrum") ? List.of(Experiments.spectrum(bases)) : bases;
  }

  /**
   * Memory. With {@code port}, the first cell is then moved to a patch of the store's distance, and
   * written back.
   */
  private String circuit(Basis basis, int rounds, boolean port) {
    StringBuilder text = new StringBuilder();
    StimCircuit circuit = new StimCircuit(text, errorRate);
    SurgeryStore store =
        new SurgeryStore(
            circuit, new Processor(circuit, rounds), code, basis, rounds, code.d() | 1);
    if (port) {
      store.writeBack(store.fetch(0, true), 0);
    }
    List<Parity> bits = store.measure(basis);
    IntStream.range(0, bits.size()).forEach(cell -> circuit.observable(cell, bits.get(cell)));
    return text.toString();
  }
}
