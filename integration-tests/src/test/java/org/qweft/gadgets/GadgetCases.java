package org.qweft.gadgets;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.ProductCode;
import org.qweft.host.Python;
import org.qweft.stim.StimCircuit;

/**
 * Collects gadgets on physical qubits, each with the logical circuit that it claims to be, for Stim
 * to judge.
 */
final class GadgetCases {
  /** One gadget in the making. Logical qubits are numbered cell by cell, block after block. */
  static final class Case {
    final StringBuilder text = new StringBuilder();
    final Processor processor = new Processor(new StimCircuit(text, 0), 1);
    final List<CodeBlock> blocks = new ArrayList<>();
    final List<String> ideal = new ArrayList<>();
    final List<Parity> outcomes = new ArrayList<>();

    /** Runs the PPM, and states its products. */
    void measure(Ppm ppm) {
      outcomes.addAll(processor.ppm(ppm, blocks));
      List<List<Integer>> cells = blocks.get(0).code().cells();
      int side = blocks.get(0).code().factors().get(0).code().dimension();
      for (List<List<Integer>> edges :
          ProductCode.tuples(ppm.edges().stream().map(Hyperedges::edges).toList())) {
        ideal.add(
            "MPP "
                + ProductCode.tuples(edges).stream()
                    .map(
                        cell ->
                            ppm.basis().name()
                                + (cell.get(ppm.spanning()) / side * cells.size()
                                    + cells.indexOf(
                                        cell.stream().map(line -> line % side).toList())))
                    .collect(Collectors.joining("*")));
      }
    }
  }

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;
  private int count;

  GadgetCases(Path folder) {
    this.folder = folder;
  }

  void add(List<ProductCode> codes, Consumer<Case> gadget) throws IOException {
    Case made = new Case();
    codes.forEach(code -> made.blocks.add(made.processor.prepare(code, Basis.Z)));
    made.processor.idle(0);
    String start = made.text.toString();
    List<?> inputs = cells(made.blocks);
    gadget.accept(made);
    made.processor.idle(1);
    JSON.writeValue(
        folder.resolve("%03d.json".formatted(count)).toFile(),
        Map.of(
            "seed",
            count++,
            "start",
            start,
            "gadget",
            made.text.substring(start.length()),
            "inputs",
            inputs,
            "outputs",
            cells(made.blocks),
            "ideal",
            made.ideal,
            "outcomes",
            made.outcomes.stream().map(GadgetCases::parity).toList()));
  }

  void assertAll(String verdict) throws IOException, InterruptedException {
    assertThat(Python.run("gadgets.py", folder).lines())
        .hasSize(count)
        .isNotEmpty()
        .allMatch(line -> line.endsWith(": " + verdict));
  }

  private static List<?> cells(List<CodeBlock> blocks) {
    return blocks.stream()
        .flatMap(
            block ->
                block.code().cells().stream()
                    .map(
                        cell ->
                            Map.of(
                                "X",
                                block.logical(Basis.X, cell),
                                "Z",
                                block.logical(Basis.Z, cell),
                                "frameX",
                                parity(block.frame(Basis.X, cell)),
                                "frameZ",
                                parity(block.frame(Basis.Z, cell)))))
        .toList();
  }

  private static Map<String, ?> parity(Parity parity) {
    return Map.of("measurements", parity.measurements().toArray(), "flipped", parity.flipped());
  }
}
