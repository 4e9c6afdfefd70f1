package org.qweft.gadgets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;

class SyndromeRoundTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"3|2,2,2;1,2,-", "5|4,-,4,3;-,3,3,4;3,4,-,3", "6|4,1+2,5,-;0,4,4,4;5,-,5,5"})
  void noAtomHasTwoGatesInALayer(int side, String exponents) {
    QuasiCyclic matrix = QuasiCyclic.parse(side, exponents);
    List<List<SyndromeRound.Contact>> layers =
        new SyndromeRound(ProductCode.power(matrix.expand(), 2)).layers();
    assertThat(layers.size())
        .isBetween(
            matrix.square().shape().layers(),
            2 * matrix.square().shape().vertical().travel().pulses() + 1);
    for (List<SyndromeRound.Contact> together : layers) {
      assertThat(together.stream().map(SyndromeRound.Contact::qubit))
          .isNotEmpty()
          .doesNotHaveDuplicates();
      assertThat(together.stream().map(contact -> contact.basis() + " " + contact.check()))
          .doesNotHaveDuplicates();
    }
  }
}
