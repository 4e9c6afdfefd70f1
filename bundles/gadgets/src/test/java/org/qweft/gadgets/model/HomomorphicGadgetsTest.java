package org.qweft.gadgets.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.codes.QuasiCyclic;

class HomomorphicGadgetsTest {
  private final Code code = QuasiCyclic.parse(3, "2,2,2;1,2,-").square();

  @Test
  void twoPairedBlocksNeedAnAncillaOf252AndAOneRowMaskOf234() {
    assertThat(new HomomorphicGadgets().gppm(code, new GppmShape(2, List.of(2, 2, 2), List.of(1))))
        .extracting(BlockShape::dataQubits)
        .containsExactly(252L, 234L);
  }

  @Test
  void allRowsNeedNoMask() {
    assertThat(new HomomorphicGadgets().gppm(code, new GppmShape(1, List.of(1), List.of(1, 1, 1))))
        .hasSize(1);
  }
}
