package org.qweft.codes.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.MatrixFile;
import org.qweft.codes.QuasiCyclic;

class MatrixReaderTest {
  private static Code read(String text) {
    return new Catalogue().read(Source.of("f", text.replace('~', '\n')), false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3:0+1,0",
        "# mine~3: 0+1 0~",
        "110100~011010~101001",
        "[[1, 1, 0, 1, 0, 0],~[0, 1, 1, 0, 1, 0],~[1, 0, 1, 0, 0, 1]]",
        "1.0 1.0 0.0 1.0 0.0 0.0~0 1 1 0 1 0~1 0 1 0 0 1~",
        "6 3~2 3~2 2 2 1 1 1~3 3 3~1 3~1 2~2 3~1 0~2 0~3 0~1 2 4~2 3 5~1 3 6~",
        "%%MatrixMarket matrix coordinate pattern general~% mine~3 6 9~1 1~1 2~1 4~2 2~2 3~2 5~3 1~3 3~3 6~",
        "%%MatrixMarket matrix array integer general~3 6~1 0 1 1 1 0 0 1 1 1 0 0 0 1 0 0 0 1~",
        "3:0,0+1"
      })
  void everyFormatGivesTheSameCyclicCode(String text) {
    assertThat(read(text)).isEqualTo(QuasiCyclic.parse(3, "0+1,0").square());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      110~0111    | f:2:1: this row has 4 entries
      110~011~101 | f:1:1: the checks must be independent
      10~01       | f:1:1: the checks leave no information bit
      3:0+x,0     | f:1:3: expected - or powers of x
      6 3~2 3~2 2 | f:3:4: the matrix ends too early
      """)
  void aFaultIsNamedWhereItStands(String text, String message) {
    assertThatThrownBy(() -> read(text)).hasMessageStartingWith(message);
  }

  @Test
  void aSpreadsheetsCellsAreReadAndItsBrokenOnesRefused() {
    assertThat(read("sep=;~\"1\";\"1E+00\";0~0;1.00E+00;1")).isEqualTo(read("110~011"));
    assertThatThrownBy(() -> read("#N/A,1,0~0,1,1")).hasMessageContaining("spreadsheet's error");
    assertThatThrownBy(() -> read("1,,1,0~0,,1,1")).hasMessageContaining("empty");
  }

  @Test
  void aCodeIsReadBackFromItsDefinition() {
    Code hamming = read("0001111~0110011~1010101");
    assertThat(read(hamming.definition())).isEqualTo(hamming).hasToString("[[58,16,3]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "15:0+1+4|[[346,16,8]]",
        "21:0+1+5|[[697,25,10]]",
        "31:0+2+5|[[1637,25,16]]",
        "63:0+1+8|[[6994,64,26]]"
      })
  void aCyclicStoreKeepsItsPublishedDistanceWithoutItsDependentChecks(
      String exponents, String code) {
    assertThat(new Catalogue().read(Source.of("f", exponents), true)).hasToString(code);
  }

  @Test
  void aCodeOfManyInformationBitsGetsABoundOnItsDistance() {
    // The Hamming code of 63 bits has distance 3.
    String rows =
        IntStream.range(0, 6)
            .mapToObj(
                bit ->
                    IntStream.rangeClosed(1, 63)
                        .mapToObj(column -> "" + (column >> bit & 1))
                        .collect(Collectors.joining()))
            .collect(Collectors.joining("\n"));
    assertThat(new Catalogue().read(Source.of("f", rows), false)).hasToString("[[4005,3249,3]]");
  }

  @Test
  void anAlistGivesItsColumnsFirstWhateverItsShape() {
    String threeChecksOnTwoBits = "2 3~2 2~2 2~1 2 1~1 2~2 3~1~1 2~2~".replace('~', '\n');
    assertThat(MatrixFile.read(Source.of("f", threeChecksOnTwoBits), 10))
        .isEqualTo(BitMatrix.of(List.of(List.of(0), List.of(0, 1), List.of(1)), 2));
    assertThatThrownBy(() -> read(threeChecksOnTwoBits)).hasMessageContaining("columns first");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket matrix coordinate integer symmetric~3 3 3~1 1 1~2 1 1~3 2 1",
        "%%MatrixMarket matrix coordinate pattern symmetric~3 3 3~1 1~2 1~3 2",
        "%%MatrixMarket matrix array real symmetric~3 3~1 1 0 0 1 0"
      })
  void aSymmetricFileHoldsOneTriangle(String text) {
    assertThat(MatrixFile.read(Source.of("f", text.replace('~', '\n')), 10))
        .isEqualTo(BitMatrix.of(List.of(List.of(0, 1), List.of(0, 2), List.of(1)), 3));
    assertThatThrownBy(() -> read(text.replace("symmetric", "skew-symmetric")))
        .hasMessageContaining("only general and symmetric");
  }
}
