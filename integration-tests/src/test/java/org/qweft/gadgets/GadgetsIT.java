package org.qweft.gadgets;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.ProductCode;
import org.qweft.codes.ProductMap;
import org.qweft.codes.QuasiCyclic;
import org.qweft.host.Python;
import org.qweft.stim.StimCircuit;

/** Stim judges what each physical gadget does to the logical qubits. */
class GadgetsIT {
  private static final List<ProductCode> PAPER =
      Stream.of(
              "3:2,2,2;1,2,-",
              "3:2,2,2,-;2,-,2,2;2,2,1,2",
              "4:3,3,-,3;3,2,3,2;3,3,2,-",
              "5:4,-,4,3;-,3,3,4;3,4,-,3")
          .map(GadgetsIT::square)
          .toList();
  private static final ClassicalCode SIX_THREE_THREE = QuasiCyclic.parse(3, "0+1,0").expand();

  private final Random random = new Random(7);
  @TempDir Path folder;
  private GadgetCases cases;

  @BeforeEach
  void begin() {
    cases = new GadgetCases(folder);
  }

  @Test
  void aGppmMeasuresExactlyItsProductsAndKeepsTheDistance() throws Exception {
    for (ProductCode code : PAPER) {
      for (Basis basis : Basis.values()) {
        for (int trial = 0; trial < 2 * side(code); trial++) {
          Ppm ppm = randomPpm(basis, Collections.nCopies(1 + trial % 2, code), 1 + trial / 2);
          for (ProductCode helper : ppm.helpers()) {
            // With dependent checks in both factors there would be logical qubits besides the
            // cells.
            assertThat(helper.factors())
                .anyMatch(
                    factor -> factor.code().generator().rows() == factor.code().dimension(),
                    "has independent checks");
            assertThat(Math.min(helper.distance(Basis.X), helper.distance(Basis.Z)))
                .isGreaterThanOrEqualTo(code.distance(basis));
          }
          add(ppm);
        }
      }
    }
    cases.assertAll("right");
  }

  /** On a grid of side 2 the mask is punctured too, and on one of side 7 nothing is closed up. */
  @ParameterizedTest
  @ValueSource(strings = {"2:1,0,-;-,0+1,0", "3:2,2,2;1,2,-", "7:4+5+6,6"})
  void aNarrowGppmTakesFewerAtomsAndStillMeasuresItsProduct(String definition) throws Exception {
    ProductCode code = square(definition);
    int side = side(code);
    for (Basis basis : Basis.values()) {
      for (List<Integer> edge : List.of(List.of(1), List.of(0, side + 1), List.of(1, side))) {
        List<Hyperedges> edges =
            new ArrayList<>(List.of(Hyperedges.singletons(List.of(random.nextInt(side)))));
        edges.add(basis == Basis.Z ? 1 : 0, new Hyperedges(List.of(edge)));
        Ppm ppm = new Ppm(basis, Collections.nCopies(edge.size(), code), edges);
        assertThat(ppm.ancilla().size(0)).isLessThan(edge.size() * code.size(0));
        add(ppm);
      }
    }
    cases.assertAll("right");
  }

  /**
   * An i-state stands in for a magic state: it gives an S, and touches no other cell of its line.
   */
  @Test
  void theMagicPortJoinsEachPatchToItsCellAlone() throws Exception {
    for (Basis basis : Basis.values()) {
      for (List<Integer> lines : List.of(List.of(0), List.of(2), List.of(0, 1, 2))) {
        addAfterGppms(
            PAPER.get(0),
            1,
            made -> {
              CodeBlock data = made.blocks.get(0);
              MagicPort port = new MagicPort(data.code(), 3, basis, lines);
              List<Parity> products =
                  port.measure(
                      made.processor,
                      data,
                      1,
                      made.processor.inject(
                          port.patches(), List.of(Circuit.Operation.H, Circuit.Operation.S)));
              for (int i = 0; i < lines.size(); i++) {
                List<Integer> cell =
                    basis == Basis.Z ? List.of(lines.get(i), 1) : List.of(1, lines.get(i));
                data.correct(basis, cell, products.get(i));
                made.ideal.add(
                    (basis == Basis.Z ? "S " : "SQRT_X_DAG ") + data.code().cells().indexOf(cell));
              }
            });
      }
    }
    cases.assertAll("right");
  }

  /**
   * Patches in the measured basis show a wrong outcome, and those in the other a wrong correction.
   */
  @Test
  void theMagicPortKeepsTheSmallerOfTheTwoDistances() throws Exception {
    ProductCode code = square("2:1,0,-;-,0+1,0");
    for (int d : new int[] {3, 5}) {
      for (Basis basis : Basis.values()) {
        StringBuilder text = new StringBuilder();
        StimCircuit circuit = new StimCircuit(text, 1e-3);
        Processor processor = new Processor(circuit, 4);
        MagicPort port = new MagicPort(code, d, Basis.Z, d == 3 ? List.of(0, 1) : List.of(1));
        CodeBlock data = processor.prepare(code, basis);
        List<Parity> known =
            new ArrayList<>(
                port.measure(processor, data, 1, processor.prepare(port.patches(), basis)));
        known.removeIf(outcome -> basis == Basis.X);
        code.cells().stream().map(processor.measure(data, basis)).forEach(known::add);
        IntStream.range(0, known.size()).forEach(i -> circuit.observable(i, known.get(i)));
        Files.writeString(folder.resolve("distance" + d + basis + ".stim"), text);
      }
    }
    JsonNode found = new ObjectMapper().readTree(Python.run("circuits.py", folder));
    for (int d : new int[] {3, 5}) {
      assertThat(
              Math.min(
                  found.at("/distance" + d + "X/distance").intValue(),
                  found.at("/distance" + d + "Z/distance").intValue()))
          .isEqualTo(Math.min(d, 4));
    }
  }

  private static ProductCode square(String definition) {
    return ProductCode.power(
        QuasiCyclic.parse(definition.charAt(0) - '0', definition.substring(2)).expand(), 2);
  }

  @Test
  void horizontalAndVerticalPpmsNeedNoMask() throws Exception {
    Hyperedges all = Hyperedges.singletons(List.of(0, 1, 2));
    Hyperedges pair = new Hyperedges(List.of(List.of(2, 0)));
    for (Ppm ppm :
        List.of(
            new Ppm(Basis.Z, PAPER.subList(0, 1), List.of(all, pair)),
            new Ppm(Basis.X, PAPER.subList(0, 1), List.of(pair, all)))) {
      assertThat(ppm.masks()).isEmpty();
      add(ppm);
    }
    cases.assertAll("right");
  }

  @ParameterizedTest
  @CsvSource({"2, right", "3, a logical operator is lost"})
  void thePrintedMaskWorksForTwoRowsAndFailsForThree(int rows, String verdict) throws Exception {
    List<Hyperedges> edges =
        List.of(
            new Hyperedges(List.of(IntStream.range(0, rows).boxed().toList())),
            Hyperedges.singletons(List.of(1)));
    add(new Ppm(Basis.Z, PAPER.subList(0, 1), edges, Ppm::chain));
    cases.assertAll(verdict);
  }

  @ParameterizedTest
  @CsvSource({"3, X, 3", "3, Z, 3", "4, Z, 1"})
  void cubePpmsMeasureExactlyTheirProducts(int dimensions, Basis basis, int trials)
      throws Exception {
    for (int trial = 0; trial < trials; trial++) {
      add(
          randomPpm(
              basis, List.of(ProductCode.power(SIX_THREE_THREE, dimensions)), 1 + (trial + 1) % 3));
    }
    cases.assertAll("right");
  }

  @Test
  void foldsTranslationsAndCnotsActAsThePapersTableSays() throws Exception {
    for (ProductCode code : PAPER) {
      int side = side(code);
      int k = side * side;
      IntUnaryOperator mirror = cell -> cell % side * side + cell / side;
      addAfterGppms(
          code,
          1,
          made -> {
            made.processor.hSwap(made.blocks.get(0));
            IntStream.range(0, k).forEach(cell -> made.ideal.add("H " + cell));
            IntStream.range(0, k)
                .filter(cell -> cell < mirror.applyAsInt(cell))
                .forEach(cell -> made.ideal.add("SWAP " + cell + " " + mirror.applyAsInt(cell)));
          });
      addAfterGppms(
          code,
          1,
          made -> {
            made.processor.czS(made.blocks.get(0));
            IntStream.range(0, k)
                .filter(cell -> cell <= mirror.applyAsInt(cell))
                .forEach(
                    cell ->
                        made.ideal.add(
                            cell == mirror.applyAsInt(cell)
                                ? "S " + cell
                                : "CZ " + cell + " " + mirror.applyAsInt(cell)));
          });
      addAfterGppms(
          code,
          1,
          made -> {
            made.processor.translate(made.blocks.get(0), 1, 2);
            IntStream.range(0, k - side)
                .forEach(i -> made.ideal.add("SWAP " + (k - 1 - i) + " " + (k - 1 - i - side)));
            IntStream.range(0, 2 * k)
                .map(i -> k - 1 - i % k)
                .filter(cell -> cell % side > 0)
                .forEach(cell -> made.ideal.add("SWAP " + cell + " " + (cell - 1)));
          });
      addAfterGppms(
          code,
          2,
          made -> {
            made.processor.cnot(made.blocks.get(0), made.blocks.get(1));
            IntStream.range(0, k).forEach(cell -> made.ideal.add("CX " + cell + " " + (k + cell)));
          });
    }
    cases.assertAll("right");
  }

  @Test
  void aSwitchKeepsEveryCellBothWays() throws Exception {
    for (int from = 0; from < 2; from++) {
      ProductCode to = PAPER.get(1 - from);
      addAfterGppms(
          PAPER.get(from),
          1,
          made -> made.blocks.set(0, made.processor.codeSwitch(made.blocks.get(0), to)));
    }
    cases.assertAll("right");
  }

  @Test
  void injectionPutsTheStateInEveryCell() throws Exception {
    for (ProductCode code : PAPER) {
      for (int gates = 0; gates <= 3; gates++) {
        List<Circuit.Operation> state =
            List.of(Circuit.Operation.H, Circuit.Operation.S, Circuit.Operation.S)
                .subList(0, gates);
        cases.add(
            List.of(),
            made -> {
              made.blocks.add(made.processor.inject(code, state));
              state.forEach(
                  gate ->
                      IntStream.range(0, code.cells().size())
                          .forEach(cell -> made.ideal.add(gate + " " + cell)));
            });
      }
    }
    cases.assertAll("right");
  }

  @Test
  void theJudgeNoticesAWrongSign() throws Exception {
    cases.add(
        PAPER.subList(0, 1),
        made -> made.blocks.get(0).correct(Basis.X, List.of(1, 2), Parity.ONE));
    cases.assertAll("a sign is wrong");
  }

  @Test
  void metachecksPrepareAFourDimensionalCodeInOneFaultyRound() throws Exception {
    ProductCode code = ProductCode.power(SIX_THREE_THREE, 4);
    StringBuilder text = new StringBuilder();
    Processor processor = new Processor(new StimCircuit(text, 0), 1);
    processor.prepare(code, Basis.Z);
    processor.idle(0);
    processor.idle(1);
    Function<BitMatrix, List<?>> rows =
        matrix -> IntStream.range(0, matrix.rows()).mapToObj(matrix::support).toList();
    ObjectMapper json = new ObjectMapper();
    json.writeValue(
        folder.resolve("case").toFile(),
        Map.of(
            "circuit",
            text,
            "qubits",
            code.size(0),
            "checks",
            rows.apply(code.checks(Basis.X)),
            "metachecks",
            rows.apply(code.metachecks(Basis.X))));
    JsonNode residual = json.readTree(Python.run("single_shot.py", folder.resolve("case")));
    System.out.println("Mean residual weight, with and without metachecks: " + residual);
    assertThat(residual.get("with").doubleValue())
        .isLessThan(residual.get("without").doubleValue() / 2);
  }

  /** The GPPMs fill the frame and randomise the checks, which the gadget must then carry along. */
  private void addAfterGppms(ProductCode code, int blocks, Consumer<GadgetCases.Case> gadget)
      throws IOException {
    List<ProductCode> codes = Collections.nCopies(blocks, code);
    cases.add(
        codes,
        made -> {
          made.measure(
              new Ppm(
                  Basis.Z,
                  codes,
                  List.of(
                      new Hyperedges(List.of(List.of(0, 1))),
                      new Hyperedges(List.of(List.of(0, 2))))));
          made.measure(
              new Ppm(
                  Basis.X,
                  codes,
                  List.of(
                      new Hyperedges(List.of(List.of(0, 1))),
                      new Hyperedges(List.of(List.of(1, 2))))));
          gadget.accept(made);
        });
  }

  private void add(Ppm ppm) throws IOException {
    assertThat(ppm.toBlocks()).allMatch(ProductMap::commutes);
    assertThat(ppm.masks()).allMatch(mask -> mask.map().commutes());
    cases.add(ppm.toBlocks().stream().map(ProductMap::to).toList(), made -> made.measure(ppm));
  }

  /** Each factor's first edge has the given size. */
  private Ppm randomPpm(Basis basis, List<ProductCode> blocks, int size) {
    List<Hyperedges> edges = new ArrayList<>();
    for (ProductCode.Factor factor : blocks.get(0).factors()) {
      List<Integer> lines =
          new ArrayList<>(
              IntStream.range(
                      0,
                      factor.code().dimension() * (factor.carries() == basis ? blocks.size() : 1))
                  .boxed()
                  .toList());
      Collections.shuffle(lines, random);
      List<List<Integer>> chosen = new ArrayList<>();
      for (int from = 0, to = size; to <= lines.size(); from = to, to += 1 + random.nextInt(3)) {
        chosen.add(lines.subList(from, to));
      }
      edges.add(new Hyperedges(chosen));
    }
    return new Ppm(basis, blocks, edges);
  }

  private static int side(ProductCode code) {
    return code.factors().get(0).code().dimension();
  }
}
