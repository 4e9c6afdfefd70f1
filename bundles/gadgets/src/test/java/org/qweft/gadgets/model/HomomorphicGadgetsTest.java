package org.qweft.gadgets.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.floor.Span;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;
import org.qweft.codes.catalogue.Catalogue;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Ppm;

class HomomorphicGadgetsTest {
  @Test
  void aPortHasRoomForTheSweepsOfEveryColumn() {
    for (Code store :
        new Catalogue()
            .catalogue().stream().filter(own -> own.side() <= 4 && own.d() <= 16).toList()) {
      List<BlockShape> sized = new HomomorphicGadgets().port(store, 5);
      ColumnPort port =
          new ColumnPort(
              ProductCode.power(
                  QuasiCyclic.parse(store.circulant(), store.exponents()).expand(), 2),
              5);
      for (int column = 0; column < store.side(); column++) {
        List<ProductCode> blocks = port.blocks(column);
        for (int i = 0; i < blocks.size(); i++) {
          Span room = sized.get(i).span();
          for (ProductCode.Factor factor : blocks.get(i).factors()) {
            assertThat(room.max(factor.code().size().travel().span()).size())
                .as("%s", store)
                .isEqualTo(room.size());
          }
        }
      }
    }
  }

  private final Code code = QuasiCyclic.parse(3, "2,2,2;1,2,-").square();

  @Test
  void twoPairedBlocksNeedAnAncillaOf252AndAOneRowMaskOf234() {
    assertThat(
            new HomomorphicGadgets()
                .gppm(
                    code,
                    shape(
                        2,
                        List.of(List.of(0)),
                        List.of(List.of(0, 3), List.of(1, 4), List.of(2, 5)))))
        .extracting(BlockShape::dataQubits)
        .containsExactly(252L, 234L);
  }

  @Test
  void allRowsNeedNoMask() {
    assertThat(
            new HomomorphicGadgets()
                .gppm(
                    code,
                    shape(1, List.of(List.of(0), List.of(1), List.of(2)), List.of(List.of(0)))))
        .hasSize(1);
  }

  @Test
  void theSizesAndSweepsAreThoseOfTheCodesThatTheCircuitBuilds() {
    Random random = new Random(1);
    ProductCode block =
        ProductCode.power(QuasiCyclic.parse(code.circulant(), code.exponents()).expand(), 2);
    for (int i = 0; i < 200; i++) {
      int blocks = 1 + random.nextInt(3);
      List<List<Integer>> rows = edges(3, random);
      List<List<Integer>> columns = edges(3 * blocks, random);
      assertThat(new HomomorphicGadgets().gppm(code, shape(blocks, rows, columns)))
          .isEqualTo(
              new Ppm(
                      Basis.Z,
                      Collections.nCopies(blocks, block),
                      List.of(new Hyperedges(rows), new Hyperedges(columns)))
                  .helpers().stream()
                      .map(
                          helper ->
                              new BlockShape(
                                  helper.factors().get(0).code().size(),
                                  helper.factors().get(1).code().size()))
                      .toList());
    }
  }

  private static List<List<Integer>> edges(int lines, Random random) {
    return List.copyOf(
        IntStream.range(0, lines)
            .filter(line -> line == 1 || random.nextBoolean())
            .boxed()
            .collect(Collectors.groupingBy(line -> random.nextInt(lines)))
            .values());
  }

  private static GppmShape shape(
      int blocks, List<List<Integer>> rows, List<List<Integer>> columns) {
    return GppmShape.of(
        new Step.Gppm(
            Basis.Z,
            IntStream.range(0, blocks).boxed().toList(),
            new Hyperedges(rows),
            new Hyperedges(columns),
            0,
            Step.ALWAYS,
            Site.NONE),
        3);
  }
}
